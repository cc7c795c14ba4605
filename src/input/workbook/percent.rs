//! Which cells show their number times 100. calamine tells it only for `.xlsx`.

use std::io::{BufReader, Cursor, Read};
use std::ops::Range;

use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use super::cells::Position;

/// Whether a number format has a percent sign that scales. One in quotes or brackets, or after `\`, `_` or `*`, is only
/// printed or only takes up room.
pub fn is_percent_format(code: &str) -> bool {
    let mut chars = code.chars();
    while let Some(c) = chars.next() {
        match c {
            '%' => return true,
            // What follows is for negative numbers, zero and text.
            ';' => return false,
            '\\' | '_' | '*' => drop(chars.next()),
            '"' => drop(chars.find(|&c| c == '"')),
            '[' => drop(chars.find(|&c| c == ']')),
            _ => {}
        }
    }
    false
}

/// Those of one sheet: runs of rows in order, each with its runs of columns in order.
#[derive(Default)]
pub struct PercentCells(Vec<(Range<u32>, Vec<Range<u32>>)>);

impl PercentCells {
    pub fn contains(&self, (row, column): Position) -> bool {
        let rows = self.0.get(self.0.partition_point(|(rows, _)| rows.end <= row));
        rows.filter(|(rows, _)| rows.contains(&row)).is_some_and(|(_, runs)| {
            runs.get(runs.partition_point(|run| run.end <= column)).is_some_and(|run| run.contains(&column))
        })
    }

    fn add(&mut self, rows: Range<u32>, columns: Range<u32>) {
        match self.0.last_mut() {
            Some((last, runs)) if *last == rows => runs.push(columns),
            _ => self.0.push((rows, vec![columns])),
        }
    }
}

/// For each sheet of an OpenDocument workbook, in order.
pub fn of_ods(bytes: &[u8]) -> Option<Vec<PercentCells>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).ok()?;
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(archive.by_name("content.xml").ok()?));
    let attribute = |tag: &BytesStart, name: &str| Some(tag.try_get_attribute(name).ok()??.value.into_owned());
    let repeats = |tag: &BytesStart, name: &str| attribute(tag, name).and_then(|count| count.parse().ok()).unwrap_or(1);
    let (mut sheets, mut buffer) = (Vec::<PercentCells>::new(), Vec::new());
    let (mut rows, mut columns) = (0..0_u32, 0..0_u32);
    loop {
        buffer.clear();
        let tag = match reader.read_event_into(&mut buffer).ok()? {
            Event::Start(tag) | Event::Empty(tag) => tag,
            Event::Eof => return Some(sheets),
            _ => continue,
        };
        match tag.name().0 {
            "table:table" => {
                sheets.push(PercentCells::default());
                rows = 0..0;
            }
            "table:table-row" => {
                rows = rows.end..rows.end.saturating_add(repeats(&tag, "table:number-rows-repeated"));
                columns = 0..0;
            }
            "table:table-cell" | "table:covered-table-cell" => {
                columns = columns.end..columns.end.saturating_add(repeats(&tag, "table:number-columns-repeated"));
                if attribute(&tag, "office:value-type").is_some_and(|kind| kind == "percentage") {
                    sheets.last_mut()?.add(rows.clone(), columns.clone());
                }
            }
            _ => {}
        }
    }
}

/// The kinds of record that matter here, by their names in [MS-XLS].
mod record {
    pub const FORMULA: u16 = 0x0006;
    pub const EOF: u16 = 0x000a;
    pub const BOUND_SHEET: u16 = 0x0085;
    pub const MUL_RK: u16 = 0x00bd;
    pub const XF: u16 = 0x00e0;
    pub const NUMBER: u16 = 0x0203;
    pub const RK: u16 = 0x027e;
    pub const FORMAT: u16 = 0x041e;
}

/// The built-in formats `0%` and `0.00%`.
const BUILT_IN_PERCENT: [u16; 2] = [9, 10];

fn word(bytes: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

/// The kinds and contents of the records from the start of a stream to its first end mark.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let kind = word(stream, 0).filter(|&kind| kind != record::EOF)?;
        let (data, rest) = stream.get(4..)?.split_at_checked(word(stream, 2)?.into())?;
        stream = rest;
        Some((kind, data))
    })
}

/// For each sheet of a workbook of Excel 97 to 2003, in order.
pub fn of_xls(bytes: &[u8]) -> Option<Vec<PercentCells>> {
    let mut stream = Vec::new();
    cfb::CompoundFile::open(Cursor::new(bytes)).ok()?.open_stream("Workbook").ok()?.read_to_end(&mut stream).ok()?;
    let mut formats: FxHashMap<u16, bool> = BUILT_IN_PERCENT.into_iter().map(|format| (format, true)).collect();
    let (mut style_formats, mut sheet_starts) = (Vec::new(), Vec::new());
    for (kind, data) in records(&stream) {
        match kind {
            record::FORMAT => {
                let bytes_per_letter = 1 + usize::from(data.get(4)? & 1);
                let code: String = data[5..].iter().step_by(bytes_per_letter).map(|&byte| char::from(byte)).collect();
                formats.insert(word(data, 0)?, is_percent_format(&code));
            }
            record::XF => style_formats.push(word(data, 2)?),
            record::BOUND_SHEET => sheet_starts.push(u32::from_le_bytes(*data.first_chunk()?) as usize),
            _ => {}
        }
    }
    let is_percent = |style: u16| style_formats.get(usize::from(style)).and_then(|own| formats.get(own)) == Some(&true);
    let sheet = |start: usize| {
        let mut positions: Vec<Position> = Vec::new();
        for (kind, data) in records(stream.get(start..)?) {
            let count = match kind {
                record::NUMBER | record::RK | record::FORMULA => 1,
                record::MUL_RK => data.len().saturating_sub(6) / 6,
                _ => continue,
            };
            let (row, first) = (u32::from(word(data, 0)?), u32::from(word(data, 2)?));
            let own = (0..count).filter(|index| word(data, 4 + 6 * index).is_some_and(is_percent));
            positions.extend(own.map(|index| (row, first + index as u32)));
        }
        positions.sort_unstable();
        let mut cells = PercentCells::default();
        positions.into_iter().for_each(|(row, column)| cells.add(row..row + 1, column..column + 1));
        Some(cells)
    };
    sheet_starts.into_iter().map(sheet).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_sign_that_scales_makes_a_percent_format() {
        assert!(["0%", "0.00%", "[Red]0.0 %;-0.0 %", "\"φ \"0%"].into_iter().all(is_percent_format));
        assert!(!["0.0_%", "0.0\\%", "0.0\" %\"", "0*%", "[$%-409]0", "General"].into_iter().any(is_percent_format));
    }
}
