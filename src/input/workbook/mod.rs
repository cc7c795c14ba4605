//! Excel and OpenDocument workbooks.

use std::io::Cursor;

use calamine::{Data, Reader, Sheets};

use super::number;
use super::page::{MAX_TABLE_MB, Page};
use crate::error::{Error, Result, contain_panic};

/// What lies further to the right is no part of a table.
const MOST_COLUMNS: usize = 4096;

/// They are zip archives, or for the old Excel compound files.
pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

/// Cells by row and column.
#[derive(Default)]
struct Cells {
    rows: std::collections::BTreeMap<usize, Vec<String>>,
    size: usize,
}

impl Cells {
    fn put(&mut self, row: usize, column: usize, value: &Data, is_percent: bool) -> Result<(), String> {
        let text = match value {
            Data::Float(share) if is_percent => format!("{} %", number::short(100.0 * share, 14)),
            Data::Float(value) => number::exact(*value),
            // A date's serial number must not pass for a measurement.
            Data::DateTime(_) => "date".into(),
            other => other.to_string().replace(['\t', '\n', '\r'], " ").replace('"', "'"),
        };
        if !text.is_empty() && column < MOST_COLUMNS && row < 1 << 21 {
            let cells = self.rows.entry(row).or_default();
            self.size += text.len() + 24 * (column + 1).saturating_sub(cells.len());
            cells.resize(cells.len().max(column + 1), String::new());
            cells[column] = text;
        }
        match self.size as u64 > 4 * (MAX_TABLE_MB << 20) {
            true => Err("it is too large".into()),
            false => Ok(()),
        }
    }

    /// Without the empty columns on the left.
    fn text(&self) -> String {
        let skipped =
            self.rows.values().filter_map(|cells| cells.iter().position(|cell| !cell.is_empty())).min().unwrap_or(0);
        let width = self.rows.values().map(Vec::len).max().unwrap_or(0);
        let (mut text, mut line) = (String::new(), 0);
        for (&row, cells) in &self.rows {
            text += &"\n".repeat(row - std::mem::replace(&mut line, row));
            text += &(cells[skipped..].join("\t") + &"\t".repeat(width - cells.len()));
        }
        text
    }
}

fn cells(book: &mut Sheets<Cursor<&[u8]>>, name: &str) -> Result<Cells, String> {
    let mut cells = Cells::default();
    if let Sheets::Xlsx(book) = book {
        let mut reader = book.worksheet_cells_reader(name).map_err(|error| error.to_string())?;
        while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(|error| error.to_string())? {
            let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
            // A sign in quotes or after a backslash is only printed.
            let scales = |code: &str| code.split('"').step_by(2).any(|part| part.replace("\\%", "").contains('%'));
            let (row, column) = cell.get_position();
            let is_percent = format.is_some_and(|format| scales(&format.format_code));
            cells.put(row as usize, column as usize, &cell.get_value().clone().into(), is_percent)?;
        }
        return Ok(cells);
    }
    let range = book.worksheet_range(name).map_err(|error| error.to_string())?;
    let (top, left) = range.start().unwrap_or_default();
    range
        .used_cells()
        .try_for_each(|(row, column, value)| cells.put(top as usize + row, left as usize + column, value, false))?;
    Ok(cells)
}

/// The sheets that are not empty.
pub fn pages(bytes: &[u8], source: &str) -> Result<Vec<Page>> {
    let refusal = |cause: &str| {
        Error::input(format!("{source} cannot be read as a workbook ({cause}); save it as .xlsx, .ods or CSV"))
    };
    let read = || {
        let mut book =
            calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(|error| refusal(&error.to_string()))?;
        let (hides_percent, mut pages, mut failure) = (!matches!(book, Sheets::Xlsx(_)), Vec::new(), None);
        for name in book.sheet_names() {
            // A sheet that holds only a chart has no cells to read.
            let text = cells(&mut book, &name).map_err(|cause| failure = Some(cause)).unwrap_or_default().text();
            pages.extend((!text.is_empty()).then(|| Page {
                source: format!("{source}[{name}]"),
                text,
                hides_percent,
                grid: None,
            }));
        }
        if pages.is_empty() { Err(refusal(failure.as_deref().unwrap_or("its sheets are empty"))) } else { Ok(pages) }
    };
    contain_panic(|| Ok(read())).unwrap_or_else(|_| Err(refusal("it is damaged")))
}
