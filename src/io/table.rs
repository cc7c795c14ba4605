//! Tables of sampled values as CSV.

use std::io::{self, Write};

use crate::input::number;
use crate::measure::{LabelledTable, Precision, Table};
use crate::solution::Solution;

/// Text that a spreadsheet will not run as a formula.
pub fn inert(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) && text.parse::<f64>().is_err();
    if is_formula { format!("'{text}") } else { text.to_owned() }
}

/// The version, the warnings and the scenario, as `#` lines.
pub fn write_provenance(out: &mut dyn Write, solution: &Solution) -> io::Result<()> {
    super::provenance(solution).lines().try_for_each(|line| writeln!(out, "{}", comment(line)))
}

/// A line behind `#`. A spreadsheet still splits it into cells, of which none may open a formula or a quotation.
fn comment(line: &str) -> String {
    const SEPARATORS: [char; 3] = [',', ';', '\t'];
    let mut text = String::from("# ");
    for (index, cell) in line.split_inclusive(SEPARATORS).enumerate() {
        let is_number = cell.trim_end_matches([',', ']']).trim().parse::<f64>().is_ok();
        if index > 0 && !is_number && cell.trim_start().starts_with(['=', '+', '-', '@', '"']) {
            text.push('\'');
        }
        text += cell;
    }
    text.trim_end().to_owned()
}

/// A value as a cell. One that is missing leaves it empty.
pub fn cell(value: f64, precision: Precision) -> String {
    match precision {
        _ if value.is_nan() => String::new(),
        Precision::Exact => number::exact(value),
        Precision::Count => format!("{value:.0}"),
        Precision::Digits(digits) => number::short(value, digits),
    }
}

pub fn write(out: &mut dyn Write, table: &Table) -> io::Result<()> {
    let header = table.series.iter().map(|series| series.name.clone()).collect();
    let row = |row: usize| table.series.iter().map(|series| cell(series.values[row], series.precision)).collect();
    write_rows(out, [header].into_iter().chain((0..table.row_count()).map(row)))
}

pub fn write_labelled(out: &mut dyn Write, LabelledTable { labels, numbers }: &LabelledTable) -> io::Result<()> {
    let names = labels.iter().map(|(name, _)| (*name).to_owned());
    let header = names.chain(numbers.series.iter().map(|series| series.name.clone())).collect();
    let row = |row: usize| {
        let cells = numbers.series.iter().map(|series| cell(series.values[row], series.precision));
        labels.iter().map(|(_, words)| words[row].clone()).chain(cells).collect()
    };
    write_rows(out, [header].into_iter().chain((0..numbers.row_count()).map(row)))
}

pub fn write_rows(out: &mut dyn Write, rows: impl IntoIterator<Item = Vec<String>>) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    for row in rows {
        writer.write_record(row.iter().map(|cell| inert(cell))).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })?;
    }
    writer.flush()
}
