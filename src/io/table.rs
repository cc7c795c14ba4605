//! Tables of sampled values as CSV.

use std::io::{self, Write};

use crate::input::number;
use crate::scenario::Scenario;
use crate::solution::Solution;
use crate::tracer::Sample;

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

/// The columns of the tracers: `tracer` for the first, and `tracer_NAME` for the others.
pub fn tracer_columns(scenario: &Scenario) -> impl Iterator<Item = String> {
    let further = scenario.tracers.iter().skip(1).map(|tracer| format!("tracer_{}", tracer.name));
    ["tracer".to_owned()].into_iter().chain(further)
}

/// Writes one row for each point `[time_myr, x1_km, x2_km]` and its sample.
pub fn write_samples(
    out: &mut dyn Write,
    scenario: &Scenario,
    points: &[[f64; 3]],
    samples: &[Sample],
) -> io::Result<()> {
    let fixed = ["time_myr", "x1_km", "x2_km", "porosity", "pressure_mpa"].map(str::to_owned);
    let rows = points.iter().zip(samples).map(|(point, sample)| {
        let values = [sample.porosity, sample.pressure_mpa].into_iter().chain(sample.tracers.iter().copied());
        point.iter().map(|&given| number::exact(given)).chain(values.map(|value| number::short(value, 9))).collect()
    });
    write_rows(out, [fixed.into_iter().chain(tracer_columns(scenario)).collect()].into_iter().chain(rows))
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
