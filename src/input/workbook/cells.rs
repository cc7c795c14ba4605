//! The cells of one sheet, as text with tabs.

use std::collections::BTreeMap;

use calamine::Data;

use crate::input::number;
use crate::input::page::MAX_TABLE_MB;

/// What lies further to the right is no part of a table.
const MOST_COLUMNS: u32 = 16_384;

/// A row and a column, counted from 0.
pub type Position = (u32, u32);

#[derive(Default)]
pub struct Cells {
    rows: BTreeMap<usize, Vec<String>>,
    size: usize,
}

impl Cells {
    pub fn put(&mut self, (row, column): Position, value: &Data, is_percent: bool) -> Result<(), String> {
        let text = match value {
            Data::Float(share) if is_percent => format!("{} %", number::short(100.0 * share, 14)),
            Data::Int(share) if is_percent => format!("{} %", share.saturating_mul(100)),
            Data::Float(value) => number::exact(*value),
            // A date's serial number must not pass for a measurement.
            Data::DateTime(_) => "date".into(),
            other => other.to_string().replace(['\t', '\n', '\r'], " ").replace('"', "'"),
        };
        if !text.is_empty() && column < MOST_COLUMNS && row < 1 << 21 {
            let (cells, column) = (self.rows.entry(row as usize).or_default(), column as usize);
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
    pub fn text(&self) -> String {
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
