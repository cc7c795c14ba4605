//! Delimited tables as spreadsheets and scripts write them.

use std::path::Path;

use super::number;
use crate::error::{Error, Result};

/// The largest table or log that is read, in megabytes.
pub const MAX_TABLE_MB: u64 = 256;
/// How far down the header may stand.
const HEADER_SEARCH_ROWS: usize = 200;

/// A table of text cells with named columns.
pub struct Table {
    /// What messages call the table.
    pub source: String,
    pub header: Vec<String>,
    pub rows: Vec<Row>,
    delimiter: u8,
}

pub struct Row {
    /// The line in the file, counted from 1.
    pub line: usize,
    pub cells: Vec<String>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }
}

/// A column's name without letter case, blanks and punctuation.
pub fn plain_name(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

impl Table {
    /// Reads a table whose header has the column `key`.
    pub fn read(path: &Path, key: &str) -> Result<Self> {
        let text = super::read_text(path, MAX_TABLE_MB)?;
        let source = path.display().to_string();
        Self::find(&text, &source, |row| row.iter().any(|cell| plain_name(cell) == plain_name(key)))
            .ok_or_else(|| Error::input(format!("{source}: no header row with a column `{key}`; add one")))
    }

    /// Finds the delimiter and the first row that `is_header`. Titles above it, blank rows and `#` lines are dropped.
    pub fn find(text: &str, source: &str, is_header: impl Fn(&[String]) -> bool) -> Option<Self> {
        let candidates = b" |,;\t".iter().filter_map(|&delimiter| {
            let mut rows = split(text, delimiter).take(HEADER_SEARCH_ROWS);
            let mut header = rows.find(|row| is_header(&row.cells))?;
            let width = header.cells.len();
            let fitting = rows.take(20).filter(|row| row.cells.len() == width).count();
            if let Some(first) = header.cells.first_mut() {
                *first = first.trim_start_matches('#').trim().to_owned();
            }
            Some(((delimiter != b' ' && width > 1, fitting, width), delimiter, header))
        });
        let (_, delimiter, header) = candidates.max_by_key(|(score, ..)| *score)?;
        let is_data = |row: &Row| row.line > header.line && !row.cell(0).starts_with('#') && row.cells != header.cells;
        let rows = split(text, delimiter).filter(is_data).collect();
        Some(Self { source: source.to_owned(), header: header.cells, rows, delimiter })
    }

    /// The column of that name, if there is one.
    pub fn column(&self, name: &str) -> Result<Option<usize>> {
        let mut found = (0..self.header.len()).filter(|&c| plain_name(&self.header[c]) == plain_name(name));
        match (found.next(), found.next()) {
            (Some(_), Some(_)) => {
                Err(Error::input(format!("{}: two columns are named `{name}`; remove or rename one", self.source)))
            }
            (first, _) => Ok(first),
        }
    }

    /// A column's numbers, with `None` for a cell that holds none.
    pub fn optional_numbers(&self, column: usize) -> Result<Vec<Option<f64>>> {
        let overflows = |row: &&Row| row.cells.iter().skip(self.header.len()).any(|cell| !cell.is_empty());
        if let Some(row) = self.rows.iter().find(overflows) {
            return Err(self.fault(
                row,
                format!(
                    "{} values under {} column names; with decimal commas, separate the columns by semicolons",
                    row.cells.len(),
                    self.header.len()
                ),
            ));
        }
        let marks = self.decimal_marks();
        self.rows.iter().map(|row| self.number(row, column, marks)).collect()
    }

    /// The numbers of the column `name`, which must exist and have a finite number in every row.
    pub fn numbers(&self, name: &str) -> Result<Vec<f64>> {
        let Some(column) = self.column(name)? else {
            let names = self.header.join(", ");
            return Err(Error::input(format!("{}: no column `{name}` among {names}; add it", self.source)));
        };
        let cells = self.optional_numbers(column)?.into_iter().zip(&self.rows);
        cells
            .map(|(value, row)| {
                value.filter(|v| v.is_finite()).ok_or_else(|| match row.cell(column) {
                    "" => self.fault(row, format!("`{name}` is empty; fill it in or remove the row")),
                    cell => self.fault(row, format!("`{name}` is \"{cell}\"; write a finite number")),
                })
            })
            .collect()
    }

    /// An error about one row.
    pub fn fault(&self, row: &Row, message: String) -> Error {
        Error::input(format!("{}:{}: {message}", self.source, row.line))
    }

    /// Whether some number in the table proves the comma, or the point, to be a decimal mark.
    fn decimal_marks(&self) -> (bool, bool) {
        let proves = |mark: char| {
            self.rows.iter().flat_map(|row| &row.cells).any(|cell| {
                cell.rfind([',', '.']).is_some_and(|at| cell[at..].starts_with(mark))
                    && !number::is_ambiguous(cell, mark)
                    && number::parse(cell).is_some()
            })
        };
        (proves(','), proves('.'))
    }

    fn number(&self, row: &Row, column: usize, (comma, point): (bool, bool)) -> Result<Option<f64>> {
        let cell = row.cell(column);
        let grouped = |mark| Ok(number::parse(&cell.replace(mark, "")));
        if number::is_ambiguous(cell, ',') {
            match (comma, point) {
                (true, false) => {}
                (false, true) => return grouped(','),
                (false, false) if self.delimiter == b';' => {}
                _ => {
                    let (decimal, whole) = (cell.replace(',', "."), cell.replace(',', ""));
                    return Err(self.fault(row, format!("\"{cell}\" may mean {decimal} or {whole}; write one of them")));
                }
            }
        } else if number::is_ambiguous(cell, '.') && comma && !point {
            let (decimal, whole) = (cell.replace('.', ","), cell.replace('.', ""));
            let message = format!("among decimal commas, \"{cell}\" may mean {decimal} or {whole}; write one of them");
            return Err(self.fault(row, message));
        }
        Ok(number::parse(cell))
    }
}

/// The rows that are not blank, with trimmed cells.
fn split(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    // A row is one line, so that a stray quote in a title or a comment cannot swallow the rows below it.
    text.lines().enumerate().filter_map(move |(index, line)| {
        let tidy = |cell: &str| cell.trim().trim_matches('"').trim().to_owned();
        let mut cells: Vec<String> = if line.contains('"') {
            let mut reader =
                csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).from_reader(line.as_bytes());
            reader.records().next()?.ok()?.iter().map(tidy).collect()
        } else {
            line.split(char::from(delimiter)).map(tidy).collect()
        };
        if delimiter == b' ' {
            cells.retain(|cell| !cell.is_empty());
        }
        cells.iter().any(|cell| !cell.is_empty()).then_some(Row { line: index + 1, cells })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn heights(text: &str) -> Result<Vec<f64>> {
        let is_header = |row: &[String]| row.iter().any(|cell| plain_name(cell) == "x2km");
        Table::find(text, "points.csv", is_header).expect("a header").numbers("x2_km")
    }

    #[test]
    fn dialects_read_alike() {
        for text in [
            "time_myr,x2_km\n0.5,1.25\n1,10\n",
            "My \"points\n\nTIME_MYR;X2_KM\n0,5;1,25\n;\n1;10\n",
            "# note, with a comma\ntime_myr\tx2 (km)\n0.5\t 1.25 \n# more\n1\t10",
            "sep=,\n\"time_myr\", \"x2_km\"\n\"0,5\",\"1,250\"\n1,10,\n",
            "time_myr   x2_km\n 0.5  1.25\n 1  10\n",
        ] {
            assert_eq!(heights(text).unwrap(), [1.25, 10.0], "{text}");
        }
    }

    #[test]
    fn doubtful_cells_are_refused_by_line() {
        let message = |text| heights(text).unwrap_err().to_string();
        assert!(message("t,x2_km\n1,\"1,250\"\n").contains("points.csv:2: \"1,250\" may mean 1.250 or 1250"));
        assert!(message("t,x2_km\n1,2\n0,5,1,25\n").contains("points.csv:3: 4 values under 2 column names"));
        assert!(message("t,x2_km\n1,nan\n").contains("write a finite number"));
    }
}
