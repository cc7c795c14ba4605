//! Delimited tables as spreadsheets and scripts write them.

use std::path::Path;

use super::number;
use super::page::{Page, UNCALCULATED, UNCALCULATED_REMEDY};
use super::pages;
use crate::error::{Error, Result};

/// How far down the header may stand.
const HEADER_SEARCH_ROWS: usize = 500;
/// How many line breaks a quoted cell may hold.
const MAX_CELL_LINES: usize = 8;

/// A table of text cells with named columns.
pub struct Table {
    /// What messages call the table.
    pub source: String,
    /// The cells of the row above the header, if there is one.
    pub title: Vec<String>,
    pub header: Vec<String>,
    pub rows: Vec<Row>,
    /// The `#` lines under the header that have a cell for each column, without the `#`: units, or disabled rows.
    pub remarks: Vec<Row>,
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

    fn is_remark(&self) -> bool {
        // A spreadsheet's error, such as #N/A or #DIV/0!, stands in a row of data.
        let first = self.cell(0);
        let is_error =
            first == "#N/A" || (first.ends_with(['!', '?']) && !first.contains(|c: char| c.is_lowercase() || c == ' '));
        (first.starts_with('#') && !is_error) || first.starts_with("```")
    }

    pub fn is_numeric(&self) -> bool {
        self.cells.iter().any(|cell| number::with_percent(cell).is_some() || cell == UNCALCULATED)
    }
}

/// A column's name without letter case, blanks and punctuation.
pub fn plain_name(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

impl Table {
    /// Reads a table whose header has the column `key`.
    pub fn read(path: &Path, key: &str) -> Result<Self> {
        Self::with_column(&pages::read(path, None)?, key)
            .ok_or_else(|| Error::input(format!("{}: no header row with a column `{key}`; add one", path.display())))
    }

    /// The first of some pages whose header has the column `key`.
    pub fn with_column(pages: &[Page], key: &str) -> Option<Self> {
        let is_header = |row: &[String]| row.iter().any(|cell| plain_name(cell) == plain_name(key));
        pages.iter().find_map(|page| Self::find(page, is_header))
    }

    /// A table of cells that are already apart.
    pub fn new(source: &str, header: Vec<String>, rows: Vec<Row>) -> Self {
        Self { source: source.to_owned(), title: Vec::new(), header, rows, remarks: Vec::new(), delimiter: b';' }
    }

    /// Finds the delimiter and the row that `is_header`. Titles above it, blank rows and `#` lines are dropped.
    pub fn find(page: &Page, is_header: impl Fn(&[String]) -> bool) -> Option<Self> {
        let (text, source) = (page.text.as_str(), &page.source);
        let candidates = delimiters(page).iter().filter_map(|&delimiter| {
            let rows: Vec<Row> = split(text, delimiter).take(HEADER_SEARCH_ROWS).collect();
            let is_header =
                |row: &Row| is_header(&row.cells) && (delimiter != b' ' || !is_delimited_data(text, row.line));
            let first = rows.iter().position(is_header)?;
            // A title may use the header's words, so all such rows down to the first of numbers compete.
            let wordy = rows[first + 1..].iter().take_while(|row| row.is_remark() || !row.is_numeric()).count();
            let score = |index: usize| {
                let width = rows[index].cells.len();
                let below = rows[index + 1..].iter().filter(|row| row.is_numeric()).take(20);
                let fitting = below.filter(|row| row.cells.len() == width).count();
                (delimiter != b' ' && width > 1 && fitting > 0, fitting, !rows[index].is_remark(), width)
            };
            let best = (first..=first + wordy).filter(|&i| is_header(&rows[i])).max_by_key(|&i| score(i))?;
            Some((score(best), delimiter, rows[best].line))
        });
        let (_, delimiter, line) = candidates.max_by_key(|(score, ..)| *score)?;
        let title = split(text, delimiter).take_while(|row| row.line < line).last().map_or(Vec::new(), |row| row.cells);
        let mut rows = split(text, delimiter).skip_while(|row| row.line < line);
        let unmarked = |mut row: Row| {
            row.cells[0] = row.cells[0].trim_start_matches('#').trim().to_owned();
            row.cells.retain(|cell| delimiter != b' ' || !cell.is_empty());
            row
        };
        let header = unmarked(rows.next()?).cells;
        let (remarks, rows): (Vec<Row>, _) = rows.filter(|row| row.cells != header).partition(Row::is_remark);
        let remarks = remarks.into_iter().map(unmarked).filter(|row| row.cells.len() == header.len()).collect();
        Some(Self { source: source.to_owned(), title, header, rows, remarks, delimiter })
    }

    /// The same for a table that lies on its side, with the names down a column. Its rows count the columns.
    pub fn find_on_its_side(page: &Page, is_header: impl Fn(&[String]) -> bool) -> Option<Self> {
        delimiters(page).iter().rev().find_map(|&delimiter| {
            let rows: Vec<Row> =
                split(&page.text, delimiter).filter(|row| !row.is_remark()).take(HEADER_SEARCH_ROWS).collect();
            let column = |index: usize| Row {
                line: index + 1,
                cells: rows.iter().map(|row| row.cell(index).to_owned()).collect(),
            };
            let width = rows.iter().map(|row| row.cells.len()).max()?;
            let names = (0..width.min(3)).find(|&index| is_header(&column(index).cells))?;
            let samples = (names + 1..width).map(column).filter(|row| row.cells.iter().any(|cell| !cell.is_empty()));
            let table = Self { delimiter, ..Self::new(&page.source, column(names).cells, samples.collect()) };
            (table.rows.iter().filter(|row| row.is_numeric()).count() > 1).then_some(table)
        })
    }

    /// Adds a row of units under the header to the columns' names, if the first row `is_of_units`.
    pub fn adopt_row_of_units(&mut self, is_of_units: impl Fn(&Row) -> bool) {
        if self.rows.first().is_some_and(is_of_units) {
            let units = self.rows.remove(0);
            // A name that spans several columns stands over the first of them.
            let mut name = String::new();
            for (title, unit) in self.header.iter_mut().zip(units.cells).skip(1) {
                if !title.is_empty() {
                    name.clone_from(title);
                }
                *title = format!("{name} {unit}").trim().to_owned();
            }
        }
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
        let has_gap = |row: &&Row| self.delimiter == b' ' && row.cells.len() < self.header.len() && row.is_numeric();
        if let Some(row) = self.rows.iter().find(has_gap) {
            let (values, names) = (row.cells.len(), self.header.len());
            let message = format!("{values} values under {names} column names; separate the columns by commas or tabs");
            return Err(self.fault(row, message));
        }
        if let Some(row) = self.rows.iter().find(|row| row.cell(column) == UNCALCULATED) {
            return Err(self.fault(row, format!("`{}` {UNCALCULATED_REMEDY}", self.header[column])));
        }
        // The other columns count only if this one leaves its mark open.
        let marks = match decimal_marks(self.rows.iter().map(|row| row.cell(column))) {
            (false, false) => decimal_marks(self.rows.iter().flat_map(|row| &row.cells).map(String::as_str)),
            own => own,
        };
        let shows_grouping = |row: &Row| row.cell(column).contains('.') && row.cell(column).contains(',');
        if marks == (true, false) && self.rows.iter().any(shows_grouping) {
            // Beside "1.234,5" the point in "1.234" groups thousands too.
            return Ok(self.rows.iter().map(|row| number::parse(&row.cell(column).replace('.', ""))).collect());
        }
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
                let in_percent = || number::with_percent(row.cell(column));
                value.or_else(in_percent).filter(|v| v.is_finite()).ok_or_else(|| match row.cell(column) {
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

/// Whether one of some cells proves the comma, and whether one proves the point, to be a decimal mark.
fn decimal_marks<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> (bool, bool) {
    let proves = |mark: char| {
        cells.clone().any(|cell| {
            cell.rfind([',', '.']).is_some_and(|at| cell[at..].starts_with(mark))
                && !number::is_ambiguous(cell, mark)
                && number::parse(cell).is_some()
        })
    };
    (proves(','), proves('.'))
}

/// Those that may part a page's cells, the blank first.
fn delimiters(page: &Page) -> &'static [u8] {
    if page.has_cells { b"\t" } else { b" |,;\t" }
}

/// Whether a line has a number between delimiters other than blanks. The words of its other cells are then no header.
fn is_delimited_data(text: &str, line: usize) -> bool {
    let line = text.lines().nth(line - 1).unwrap_or("");
    let has_number = |cells: Vec<String>| cells.len() > 1 && cells.iter().any(|cell| number::parse(cell).is_some());
    ['|', ',', ';', '\t'].into_iter().any(|delimiter| has_number(cells(line, delimiter)))
}

/// The rows of a page that has numbers and no header, by the delimiter that leaves the fewest other cells. Lines of `#`
/// and titles of one cell are dropped.
pub fn bare_rows(page: &Page) -> Option<Vec<Row>> {
    let text = page.text.as_str();
    let is_number = |cell: &&String| number::with_percent(cell).is_some() || *cell == UNCALCULATED;
    let rows_by = |&delimiter: &u8| {
        // Rows of "0,1 0,2" hold decimal commas, and one without this delimiter could read "1 200" as one number.
        let is_used = delimiter == b' '
            || page.has_cells
            || text.lines().any(|line| !line.starts_with('#') && line.contains(char::from(delimiter)));
        let is_title = |row: &Row| row.cells.iter().skip(1).all(String::is_empty) && !row.is_numeric();
        let mut rows: Vec<Row> = split(text, delimiter).filter(|row| !row.is_remark()).skip_while(is_title).collect();
        rows.iter_mut().for_each(|row| drop(row.cells.pop_if(|last| last.is_empty())));
        let cells = || rows.iter().flat_map(|row| &row.cells);
        let (numbers, all) = (cells().filter(is_number).count(), cells().count());
        (is_used && 2 * numbers > all).then(|| (all - numbers, rows))
    };
    let delimiters = delimiters(page).iter().rev().filter(|&&delimiter| delimiter != b'|');
    delimiters.filter_map(rows_by).min_by_key(|(others, _)| *others).map(|(_, rows)| rows)
}

/// The cells that a spreadsheet has put on the clipboard. Blank rows keep their place.
pub fn pasted_rows(text: &str) -> Vec<Row> {
    let delimiter = ['\t', ';'].into_iter().find(|&mark| text.contains(mark));
    // In a lone column of numbers, a comma is a decimal mark.
    let is_one_column = || text.lines().skip(1).all(|line| line.trim().is_empty() || number::parse(line).is_some());
    let delimiter = delimiter.unwrap_or_else(|| {
        if is_one_column() {
            '\t'
        } else if text.contains(',') {
            ','
        } else {
            ' '
        }
    });
    let row = |(text, line): (&str, usize)| Row { line, cells: cells(text, delimiter) };
    text.trim_end().lines().zip(1..).map(row).collect()
}

/// The rows that are not blank, with trimmed cells.
fn split(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    let mut lines = text.lines().zip(1..);
    let rows = std::iter::from_fn(move || {
        let (first, line) = lines.next()?;
        let further = continuation(first, lines.clone().map(|(text, _)| text), char::from(delimiter));
        let text = lines.by_ref().take(further).fold(first.to_owned(), |text, (more, _)| text + " " + more);
        Some(Row { line, cells: cells(&text, char::from(delimiter)) })
    });
    rows.filter(|row| row.cells.iter().any(|cell| !cell.is_empty()))
}

/// How many further lines a quoted cell runs over. A stray quote in a title or a comment must not swallow rows.
fn continuation<'a>(first: &str, rest: impl Iterator<Item = &'a str>, delimiter: char) -> usize {
    let is_odd = |line: &str| line.matches('"').count() % 2 == 1;
    let opens = || first.starts_with('"') || first.contains(&format!("{delimiter}\""));
    if !is_odd(first) || first.starts_with('#') || !opens() {
        return 0;
    }
    let closes = |line: &str| line.trim_end().ends_with('"') || line.contains(&format!("\"{delimiter}"));
    let mut following = rest.take(MAX_CELL_LINES).zip(1..);
    following.find(|(line, _)| is_odd(line)).filter(|(line, _)| closes(line)).map_or(0, |(_, count)| count)
}

fn cells(line: &str, delimiter: char) -> Vec<String> {
    let (mut cells, mut cell, mut quoted) = (Vec::new(), String::new(), false);
    let (mut chars, mut is_blank) = (line.chars().peekable(), true);
    while let Some(c) = chars.next() {
        match c {
            '"' if quoted && chars.next_if_eq(&'"').is_some() => cell.push('"'),
            '"' if quoted || is_blank => quoted = !quoted,
            _ if !quoted && (c == delimiter || (delimiter == ' ' && c == '\t')) => {
                cells.push(tidy(&cell));
                cell.clear();
            }
            _ => cell.push(c),
        }
        is_blank = cell.is_empty() || (is_blank && c.is_whitespace());
    }
    cells.push(tidy(&cell));
    if delimiter == ' ' {
        cells.retain(|cell| !cell.is_empty());
        // In "depth (m)", "k (1e-3 D)" and "17 %" the unit is no column of its own.
        cells.dedup_by(|unit, name| {
            let is_open = name.matches(['(', '[']).count() > name.matches([')', ']']).count() && !name.starts_with('#');
            let is_percent = unit == "%" && number::parse(name).is_some();
            let belongs = is_open || is_percent || unit.starts_with(['(', '[']) && !name.starts_with(['(', '[', '#']);
            if belongs {
                *name += &format!(" {unit}");
            }
            belongs
        });
    }
    cells
}

/// A cell without the blanks around it, visible or not, and without a spreadsheet's marks for text.
fn tidy(cell: &str) -> String {
    let cell = cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200f}' | '\u{feff}'));
    let forced = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    forced.or(cell.strip_prefix('\'').map(|rest| rest.trim_end_matches('\''))).unwrap_or(cell).to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn heights(text: &str) -> Result<Vec<f64>> {
        let is_header = |row: &[String]| row.iter().any(|cell| plain_name(cell) == "x2km");
        Table::find(&Page::of_text("points.csv", text.into()), is_header).expect("a header").numbers("x2_km")
    }

    #[test]
    fn dialects_read_alike() {
        for text in [
            "time_myr,x2_km\n0.5,1.25\n1,10\n",
            "My \"points\n\nTIME_MYR;X2_KM\n0,5;1,25\n;\n1;10\n",
            "# note, with a comma\ntime_myr\tx2 (km)\n0.5\t 1.25 \n# more\n1\t10",
            "sep=,\n\"time_myr\", \"x2_km\"\n\"0,5\",\"1,250\"\n1,10,\n",
            "time_myr   x2_km\n 0.5  1.25\n 1  10\n",
            "# at time_myr,x2_km\nnote,x2_km\n\"two\nlines\",１．２５\n#N/A,10\n",
        ] {
            assert_eq!(heights(text).unwrap(), [1.25, 10.0], "{text}");
        }
    }

    #[test]
    fn one_cell_with_both_marks_settles_its_column() {
        assert_eq!(heights("t;x2_km\n1;1.234,5\n2;2.000\n").unwrap(), [1234.5, 2000.0]);
        assert_eq!(heights("t;x2_km\n0.5;1.234,5\n2;2.000\n").unwrap(), [1234.5, 2000.0]);
    }

    #[test]
    fn doubtful_cells_are_refused_by_line() {
        let message = |text| heights(text).unwrap_err().to_string();
        assert!(message("t,x2_km\n1,\"1,250\"\n").contains("points.csv:2: \"1,250\" may mean 1.250 or 1250"));
        assert!(message("t,x2_km\n1,2\n0,5,1,25\n").contains("points.csv:3: 4 values under 2 column names"));
        assert!(message("t,x2_km\n1,nan\n").contains("write a finite number"));
    }
}
