//! Copying the table of elements, and pasting into it.

use super::columns::{Column, Host};
use super::header::{self, Kind};
use super::text::{BLANKS, ElementSheet, Taken, element_in, has_value};
use crate::error::{Error, Result};
use crate::input::number;
use crate::input::table::{self, Row, Table};
use crate::scenario::Scenario;

impl Scenario {
    /// Takes cells from the clipboard. Titles say where those go. Cells without
    /// usable titles fill the given `columns` in turn: in the rows that they name, or else from `first_tracer` down.
    pub(crate) fn paste_elements(&mut self, text: &str, columns: &[Column], first_tracer: usize) -> Result<Taken> {
        const SOURCE: &str = "the clipboard";
        let known = self.tracer_names();
        let titled = ElementSheet::from_text(text, SOURCE, &known);
        let sheet = match titled {
            Ok(sheet) if columns.is_empty() || sheet.named_columns(self).is_ok() => return sheet.apply(self),
            Err(error) if columns.is_empty() => return Err(error),
            Ok(sheet) if sheet.elements.iter().any(|(label, _)| element_in(label, &known).is_some()) => sheet,
            _ => {
                let mut rows = table::pasted_rows(text);
                let is_named =
                    |row: &Row| !row.cell(0).is_empty() && !has_value(&row.cells[..1]) && row.cells.len() > 1;
                let is_title =
                    |row: &Row| !has_value(&row.cells) && !BLANKS.contains(&row.cell(0).to_lowercase().as_str());
                rows.drain(..usize::from(rows.first().is_some_and(is_title)));
                if !rows.first().is_some_and(is_named) {
                    let names = &known[first_tracer.min(known.len())..];
                    if rows.len() > names.len() {
                        let why = format!(
                            "{SOURCE} has {} rows, and {} are left from that cell down",
                            rows.len(),
                            names.len()
                        );
                        return Err(Error::input(why + "; copy the elements' symbols along with them"));
                    }
                    rows.iter_mut().zip(names).for_each(|(row, name)| row.cells.insert(0, name.clone()));
                }
                let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(1);
                ElementSheet::of(&Table::new(SOURCE, vec![String::new(); width], rows), &known)?
            }
        };
        if sheet.titles.len() > columns.len() {
            let why = format!(
                "{SOURCE} has {} columns, and {} are left from that cell on",
                sheet.titles.len(),
                columns.len()
            );
            return Err(Error::input(why));
        }
        let target = |(title, &column): (&String, &Column)| {
            let said = header::readings(title).last().map(|(_, kind)| kind.or(Kind::default())).unwrap_or_default();
            match said.property.is_some_and(|own| own != column.property) {
                true => {
                    Err(Error::input(format!("`{title}` would land in `{}`; paste it elsewhere", column.title(self))))
                }
                false => Ok((vec![column], said)),
            }
        };
        let targets = sheet.titles.iter().zip(columns).map(target).collect::<Result<Vec<_>>>()?;
        sheet.apply_to(self, &targets, Taken::default())
    }

    /// The table as cells, which [`Self::paste_elements`] reads back. One that inherits its value is empty.
    pub(crate) fn element_rows(&self) -> Vec<Vec<String>> {
        let tracers = 0..self.tracers.len();
        let is_used = |column: &Column| {
            !matches!(column.host, Host::Inflow(_)) || tracers.clone().any(|tracer| column.own(self, tracer).is_some())
        };
        let columns: Vec<Column> = self.tracer_columns().into_iter().filter(is_used).collect();
        let first = ["Element", header::UNIT, header::BASIS].map(str::to_owned);
        let titles = first.into_iter().chain(columns.iter().map(|column| column.title(self))).collect();
        let row = |tracer: usize| {
            let kinds = header::kinds_of(self, tracer).map(str::to_owned);
            let values = columns.iter().map(|column| column.own(self, tracer).map(number::exact).unwrap_or_default());
            [self.tracers[tracer].name.clone()].into_iter().chain(kinds).chain(values).collect()
        };
        [titles].into_iter().chain(tracers.clone().map(row)).collect()
    }
}
