//! The Log ASCII Standard: versions 1.2 and 2.0, and the log, core and other tables of 3.0.

use super::curve::Curve;
use super::sheet::Sheet;
use super::units;
use crate::error::{Error, Result};
use crate::input::table::{Row, Table};
use crate::input::{label, number};

#[derive(Clone, PartialEq)]
enum Section {
    /// The version and the well.
    Settings,
    /// Each with the table that it belongs to, such as `log` or `core[2]`.
    Curves(String),
    Data(String),
    Other,
}

const LOG: &str = "log";

impl Section {
    fn titled(title: &str, version: f64) -> Self {
        let title = title.to_lowercase();
        let (own, linked) =
            title.split_once('|').map_or((title.trim(), None), |(own, linked)| (own.trim(), Some(linked.trim())));
        let table = |title: &str| match title.split_whitespace().next().unwrap_or("") {
            "curve" => LOG.to_owned(),
            name => name.replace("_definition", "").replace("_data", ""),
        };
        match own.chars().next() {
            _ if own.starts_with("log_def") || (version >= 3.0 && own.contains("_definition")) => {
                Self::Curves(table(own))
            }
            _ if own.starts_with("log_data") || (version >= 3.0 && (own.contains("_data") || linked.is_some())) => {
                Self::Data(table(linked.unwrap_or(own)))
            }
            _ if version >= 3.0 && own.contains("_parameter") => Self::Other,
            Some('v' | 'w') => Self::Settings,
            Some('c') if !own.starts_with("co") => Self::Curves(LOG.into()),
            Some('a') => Self::Data(LOG.into()),
            _ => Self::Other,
        }
    }
}

/// A header line, `MNEMONIC.UNIT VALUE : DESCRIPTION`.
struct Entry<'a> {
    mnemonic: &'a str,
    unit: &'a str,
    value: &'a str,
    description: &'a str,
}

impl<'a> Entry<'a> {
    fn new(line: &'a str) -> Self {
        let (fields, description) = match line.split_once('.') {
            // Some programs number repeated curves as in "NPHI:1.V/V".
            Some((name, rest)) if !name.contains(':') || !name.trim().contains(' ') => {
                line.split_at(name.len() + 1 + rest.find(':').unwrap_or(rest.len()))
            }
            _ => line.split_once(':').unwrap_or((line, "")),
        };
        let (mnemonic, rest) = fields.split_once('.').unwrap_or((fields, ""));
        let (unit, value) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
        Self { mnemonic: mnemonic.trim(), unit, value: value.trim(), description: description.trim_matches([':', ' ']) }
    }

    /// The value, also where it stands in the place of the unit or, as version 1.2 has it, of the description.
    fn places(&self) -> [&'a str; 3] {
        [self.value, self.unit, self.description]
    }

    fn curve(&self) -> Curve {
        let spaced = self.value.split_whitespace().next().unwrap_or("");
        let unit = if self.unit.is_empty() && units::is_known(spaced) { spaced } else { self.unit };
        Curve { name: self.mnemonic.to_owned(), unit: unit.to_owned(), description: self.description.to_owned() }
    }
}

#[derive(Default)]
struct Header {
    version: f64,
    wrapped: bool,
    null: Option<f64>,
    /// The unit of the first depth.
    start_unit: String,
    delimiter: Option<char>,
}

/// One table of the file.
#[derive(Default)]
struct Part<'a> {
    name: String,
    curves: Vec<Curve>,
    /// Each line with its number.
    data: Vec<(usize, &'a str)>,
}

impl Header {
    fn take_setting(&mut self, entry: &Entry) {
        let number = || entry.places().into_iter().find_map(number::parse);
        match entry.mnemonic.to_uppercase().as_str() {
            "VERS" => self.version = number().unwrap_or(2.0),
            "WRAP" => self.wrapped = entry.places().iter().any(|text| text.eq_ignore_ascii_case("yes")),
            "DLM" => {
                let is_named = |name: &str| entry.places()[..2].iter().any(|text| text.eq_ignore_ascii_case(name));
                self.delimiter =
                    [("comma", ','), ("tab", '\t')].into_iter().find(|(name, _)| is_named(name)).map(|(_, own)| own);
            }
            "NULL" => self.null = number(),
            "STRT" => self.start_unit = entry.curve().unit,
            _ => {}
        }
    }
}

pub fn is_las(text: &str) -> bool {
    let mut titles = text.lines().take(500).filter_map(|line| line.trim_start().strip_prefix('~'));
    titles.any(|title| matches!(Section::titled(title, 2.0), Section::Settings | Section::Curves(_)))
}

/// Each table of the file, the log first. There is at least one, or the reason why there is none.
pub fn read(text: &str, source: &str) -> Vec<Result<Sheet>> {
    let (mut header, mut section, mut parts, mut notes) =
        (Header::default(), Section::Other, Vec::<Part>::new(), Vec::new());
    let lines = text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty() && !line.trim().starts_with('#'));
    let mut part = 0;
    for (line, number) in lines {
        match (line.trim().strip_prefix('~'), &section) {
            (Some(title), _) => {
                section = Section::titled(title, header.version);
                let (Section::Curves(name) | Section::Data(name)) = &section else { continue };
                // "Core_Data[2]" may follow one definition for all cores.
                let named = |name: &str| parts.iter().position(|part| part.name == name);
                let shared = || named(name.split('[').next()?).filter(|_| matches!(section, Section::Data(_)));
                part = named(name).or_else(shared).unwrap_or(parts.len());
                if part == parts.len() {
                    parts.push(Part { name: name.clone(), ..Part::default() });
                } else if matches!(section, Section::Curves(_)) && !parts[part].data.is_empty() {
                    notes.push(format!("A second log begins on line {number}; only the first was read."));
                    break;
                }
            }
            (None, Section::Settings) => header.take_setting(&Entry::new(line.trim())),
            (None, Section::Curves(_)) if line.contains(char::is_alphanumeric) => {
                parts[part].curves.push(Entry::new(line.trim()).curve());
            }
            (None, Section::Data(_)) => parts[part].data.push((number, line.trim_matches(' '))),
            (None, _) => {}
        }
    }
    if parts.iter().any(|part| !part.data.is_empty() && !part.curves.is_empty()) {
        parts.retain(|part| !part.data.is_empty() && !part.curves.is_empty());
    }
    parts.sort_by_key(|part| !part.name.starts_with(LOG));
    parts.resize_with(parts.len().max(1), Part::default);
    parts.into_iter().map(|part| sheet(part, &header, source, notes.clone())).collect()
}

fn sheet(
    Part { name, mut curves, data }: Part,
    header: &Header,
    source: &str,
    mut notes: Vec<String>,
) -> Result<Sheet> {
    let source = &if name.is_empty() || name == LOG { source.to_owned() } else { format!("{source}[{name}]") };
    let lacks = |what| Error::input(format!("{source} has no {what}; it may be cut short, so export the log again"));
    let index = curves.first_mut().ok_or_else(|| lacks("curves under a line ~Curve"))?;
    match (index.metres(), label::metres(&header.start_unit)) {
        (None, Some(_)) if index.unit.is_empty() => index.unit.clone_from(&header.start_unit),
        (Some(own), Some(start)) if own != start => notes.push(format!(
            "`{}` is in {} but STRT in {}; the curve's unit was taken.",
            index.name, index.unit, header.start_unit
        )),
        _ => {}
    }
    // Names and units are often repeated above the values.
    let is_heading = |line: &str| line.split([' ', '\t', ',', ';']).all(|word| number::parse(word).is_none());
    let data = &data[data.iter().take_while(|(_, line)| is_heading(line)).count()..];
    if data.is_empty() {
        return Err(lacks("values under a line ~ASCII"));
    }
    let rows = rows(data, header, curves.len(), source, &mut notes)?;
    let table = Table::new(source, curves.iter().map(|curve| curve.name.clone()).collect(), rows);
    Ok(Sheet { null: header.null, is_las: true, notes, ..Sheet::new(table, curves) })
}

/// One row for each depth. A row of the wrong length is an error, since its values would fall to other curves.
fn rows<'a>(
    data: &[(usize, &'a str)],
    header: &Header,
    width: usize,
    source: &str,
    notes: &mut Vec<String>,
) -> Result<Vec<Row>> {
    // Version 3.0 has columns of text, where `#` is a letter like any other.
    let without_comment = |&(number, line): &(usize, &'a str)| match line.split_once(" #") {
        Some((before, _)) if header.version < 3.0 || is_after_values(before, width, header.delimiter) => {
            (number, before)
        }
        _ => (number, line),
    };
    let data: &Vec<(usize, &str)> = &data.iter().map(without_comment).collect();
    // Without DLM, a delimiter that suits every line holds, unless blanks suit them all too.
    let suits_all = |count: &dyn Fn(&str) -> usize| data.iter().all(|(_, line)| count(line) == width);
    let by_blanks = suits_all(&|line| split(line, char::is_whitespace).filter(|cell| !cell.is_empty()).count());
    let evident =
        || ['\t', ';', ','].into_iter().find(|&own| !by_blanks && suits_all(&|line| split(line, |c| c == own).count()));
    let delimiter = header.delimiter.or_else(evident);
    let values = |line, width| values(line, width, delimiter);
    let length = |index: usize| data.get(index).map_or(0, |(_, line)| values(line, width).len());
    let depth_stands_alone = length(0) == 1 && (2..width).contains(&length(1));
    let wrapped = header.wrapped || depth_stands_alone;
    let misfit = |row: &Row| {
        Error::input(format!(
            "{source}:{}: {} values for the {width} curves under ~Curve; mend or remove the row, or list every curve",
            row.line,
            row.cells.len()
        ))
    };
    let mut rows: Vec<Row> = Vec::new();
    for &(line, text) in data {
        let cells = values(text, width);
        match rows.last_mut() {
            Some(row) if wrapped && row.cells.len() < width => row.cells.extend(cells),
            Some(row) if row.cells.len() != width => return Err(misfit(row)),
            Some(row) if depth_stands_alone && cells.len() != 1 => {
                // The row above has swallowed this one's depth.
                row.cells.pop();
                return Err(misfit(row));
            }
            _ => rows.push(Row { line, cells }),
        }
    }
    if let Some(last) = rows.pop_if(|last| last.cells.len() != width) {
        if rows.is_empty() || last.cells.len() > width {
            return Err(misfit(&last));
        }
        notes.push(format!("The last row, on line {}, is cut short and was left out.", last.line));
    }
    Ok(rows)
}

/// Whether what follows `before` on a line can only be a comment: it comes after a whole row that ends in a number.
fn is_after_values(before: &str, width: usize, delimiter: Option<char>) -> bool {
    let cells = values(before, width, delimiter);
    let ends_in_number = cells.last().is_some_and(|cell| number::parse(cell).is_some());
    cells.len() == width && ends_in_number && before.matches('"').count().is_multiple_of(2)
}

/// The values on a line. Files often misstate their delimiter, so another serves if theirs yields no `width` values.
fn values(line: &str, width: usize, stated: Option<char>) -> Vec<String> {
    let by_blanks = split(line, char::is_whitespace).filter(|cell| !cell.is_empty());
    let by_blanks: Vec<&str> = by_blanks.map(|cell| cell.trim_end_matches([',', ';'])).collect();
    let delimited = |delimiter: char| {
        let mut cells: Vec<&str> = split(line, |c| c == delimiter).collect();
        cells.pop_if(|last| last.is_empty() && line.matches(delimiter).count() >= width);
        (cells.len() == width).then_some(cells)
    };
    let cells = match stated.and_then(delimited) {
        Some(cells) => cells,
        None if by_blanks.len() == width && !by_blanks.contains(&"") => by_blanks,
        None => ['\t', ';', ','].into_iter().find_map(delimited).unwrap_or_else(|| {
            let has_comma_delimiters = line.contains('.') && line.contains(',');
            let cells = by_blanks.into_iter().flat_map(|cell| cell.split(move |c| c == ',' && has_comma_delimiters));
            cells.flat_map(part_run_ons).collect()
        }),
    };
    cells.into_iter().map(|cell| cell.trim_matches('"').to_owned()).collect()
}

/// Splits a line, though not within quotes.
fn split(line: &str, is_delimiter: impl Fn(char) -> bool) -> impl Iterator<Item = &str> {
    let mut quoted = false;
    line.split(move |c| {
        quoted ^= c == '"';
        !quoted && is_delimiter(c)
    })
    .map(str::trim)
}

/// Columns of fixed width leave no blank before a long negative number, as in `0.25-999.25`.
fn part_run_ons(mut cell: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    let is_joint = |pair: &[u8]| pair[0].is_ascii_digit() && pair[1] == b'-';
    while let Some(at) = cell.as_bytes().windows(2).position(is_joint).filter(|&at| cell[..at].contains('.')) {
        parts.push(&cell[..=at]);
        cell = &cell[at + 1..];
    }
    parts.push(cell);
    parts
}
