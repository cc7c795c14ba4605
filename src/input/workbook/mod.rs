//! Excel and OpenDocument workbooks.

mod cells;
mod percent;

use std::io::{Cursor, Read};

use calamine::{Data, Reader, SheetVisible, Sheets};

use super::page::{Page, UNCALCULATED, UNCALCULATED_REMEDY};
use crate::error::{Error, Result, contain_panic};
use cells::{Cells, Position};
use percent::PercentCells;

type Book<'a> = Sheets<Cursor<&'a [u8]>>;

/// They are zip archives, or for the old Excel compound files.
pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

fn cells(book: &mut Book, name: &str, percent: Option<&PercentCells>) -> Result<Cells, String> {
    let mut cells = Cells::default();
    if let Sheets::Xlsx(book) = book {
        let mut reader = book.worksheet_cells_reader(name).map_err(|error| error.to_string())?;
        while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(|error| error.to_string())? {
            let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
            let is_percent = format.is_some_and(|format| percent::is_percent_format(&format.format_code));
            cells.put(cell.get_position(), &cell.get_value().clone().into(), is_percent)?;
        }
        return Ok(cells);
    }
    let range = book.worksheet_range(name).map_err(|error| error.to_string())?;
    let (top, left) = range.start().unwrap_or_default();
    for (row, column, value) in range.used_cells() {
        let position = (top + row as u32, left + column as u32);
        cells.put(position, value, percent.is_some_and(|percent| percent.contains(position)))?;
    }
    Ok(cells)
}

/// The formulas of a sheet, if none of them has a result, as when a script has written it.
fn uncalculated(book: &mut Book, name: &str, zero_is_no_result: bool) -> Option<Vec<Position>> {
    let is_xls = matches!(book, Sheets::Xls(_));
    let is_result = |value: &Data| match value {
        Data::Empty => false,
        Data::Float(value) => *value != 0.0 || !zero_is_no_result,
        Data::String(text) => !text.is_empty() || !is_xls,
        _ => true,
    };
    let mut positions = Vec::new();
    if let Sheets::Xlsx(book) = book {
        let mut reader = book.worksheet_cells_reader(name).ok()?;
        while let Some(cell) = reader.next_cell_with_formula().ok()? {
            if cell.formula.is_some() {
                positions.push((!is_result(&cell.value.into())).then_some(cell.pos)?);
            }
        }
        return Some(positions);
    }
    let (values, formulas) = (book.worksheet_range(name).ok()?, book.worksheet_formula(name).ok()?);
    let (top, left) = formulas.start()?;
    positions.extend(formulas.used_cells().map(|(row, column, _)| (top + row as u32, left + column as u32)));
    (!positions.iter().filter_map(|&position| values.get_value(position)).any(is_result)).then_some(positions)
}

/// XlsxWriter stores 0 for each result, and asks for all to be calculated on opening.
fn awaits_calculation(bytes: &[u8]) -> Option<bool> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).ok()?;
    let mut settings = String::new();
    archive.by_name("xl/workbook.xml").ok()?.take(1 << 22).read_to_string(&mut settings).ok()?;
    Some(settings.contains("fullCalcOnLoad=\"1\""))
}

/// The sheets that are not empty.
pub fn pages(bytes: &[u8], source: &str) -> Result<Vec<Page>> {
    let refusal = |cause: &str| {
        Error::input(format!("{source} cannot be read as a workbook ({cause}); save it as .xlsx, .ods or CSV"))
    };
    let read = || {
        let mut book =
            calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(|error| refusal(&error.to_string()))?;
        let percent = match book {
            Sheets::Xlsx(_) => Some(Vec::new()),
            Sheets::Ods(_) => percent::of_ods(bytes),
            Sheets::Xls(_) => percent::of_xls(bytes),
            Sheets::Xlsb(_) => None,
        };
        let zero_is_no_result = awaits_calculation(bytes).unwrap_or(false);
        let (mut pages, mut failure) = (Vec::new(), refusal("its sheets are empty"));
        for (index, sheet) in book.sheets_metadata().to_vec().into_iter().enumerate() {
            let own_percent = percent.as_ref().and_then(|all| all.get(index));
            // A sheet that holds only a chart has no cells to read.
            let read = cells(&mut book, &sheet.name, own_percent);
            let mut cells = read.map_err(|cause| failure = refusal(&cause)).unwrap_or_default();
            for position in uncalculated(&mut book, &sheet.name, zero_is_no_result).unwrap_or_default() {
                cells.put(position, &Data::String(UNCALCULATED.into()), false).map_err(|cause| refusal(&cause))?;
            }
            let page = Page {
                is_hidden: sheet.visible != SheetVisible::Visible,
                hides_percent: percent.is_none(),
                ..Page::sheet(source, &sheet.name, cells.text())
            };
            if page.has_only_formulas() {
                failure = Error::input(format!("{} {UNCALCULATED_REMEDY}", page.source));
            } else if !page.text.is_empty() {
                pages.push(page);
            }
        }
        if pages.is_empty() { Err(failure) } else { Ok(pages) }
    };
    contain_panic(|| Ok(read())).unwrap_or_else(|_| Err(refusal("it is damaged")))
}
