//! All columns of a log file, and which of them to read.

use std::collections::HashMap;
use std::path::Path;

use super::curve::{Curve, Quantity};
use super::{Columns, las, units};
use crate::error::{Error, Result};
use crate::input::table::{MAX_TABLE_MB, Table, plain_name};
use crate::input::{number, read_text, suggest};

pub struct Sheet {
    pub table: Table,
    /// One for each of the table's columns.
    pub curves: Vec<Curve>,
    /// The number that is declared to mean no value.
    pub null: Option<f64>,
    pub is_las: bool,
    pub notes: Vec<String>,
}

impl Sheet {
    /// `columns` helps to find the header of a table whose names are unusual.
    pub fn read(path: &Path, columns: &Columns) -> Result<Self> {
        let (text, source) = (read_text(path, MAX_TABLE_MB)?, path.display().to_string());
        let mut sheet =
            if las::is_las(&text) { las::read(&text, &source)? } else { Self::delimited(&text, &source, columns)? };
        let mut seen = HashMap::new();
        for curve in sheet.curves.iter_mut().filter(|curve| !curve.name.is_empty()) {
            let count = seen.entry(curve.name.to_lowercase()).and_modify(|count| *count += 1).or_insert(1);
            if *count > 1 {
                curve.name += &format!(":{count}");
            }
        }
        Ok(sheet)
    }

    fn delimited(text: &str, source: &str, columns: &Columns) -> Result<Self> {
        let holds = |cell: &String, quantity, given: &Option<String>| {
            let curve = Curve::named(cell);
            curve.rank(quantity).is_some() || given.as_ref().is_some_and(|name| answers_to(&curve, name))
        };
        let is_depth = |cell: &String| holds(cell, Quantity::Depth, &columns.depth);
        let is_porosity = |cell: &String| holds(cell, Quantity::Porosity, &columns.porosity);
        let are_names = |row: &[String]| {
            let names = row.iter().filter(|cell| !cell.is_empty() && number::parse(cell).is_none()).count();
            names >= 2 && 2 * names > row.iter().filter(|cell| !cell.is_empty()).count()
        };
        let has_both = |row: &[String]| {
            let either = || row.iter().filter(|cell| is_depth(cell) || is_porosity(cell)).count();
            row.iter().any(is_depth) && row.iter().any(is_porosity) && either() >= 2
        };
        let has_one = |row: &[String]| are_names(row) && row.iter().any(|cell| is_depth(cell) || is_porosity(cell));
        let tests: [&dyn Fn(&[String]) -> bool; 3] = [&has_both, &has_one, &are_names];
        let mut tables = tests.into_iter().filter_map(|is_header| Table::find(text, source, is_header));
        let table = tables.find(|table| !table.rows.is_empty()).ok_or_else(|| {
            Error::input(format!(
                "{source} is neither a LAS file nor a table of values under a header; begin it with a line such as \
                 `depth (m),porosity`, and give one sample a line"
            ))
        })?;
        let curves = table.header.iter().map(|name| Curve::named(name)).collect();
        let mut sheet = Self { table, curves, null: None, is_las: false, notes: Vec::new() };
        sheet.take_unit_rows();
        (0..sheet.curves.len()).for_each(|column| sheet.take_unit_suffix(column));
        Ok(sheet)
    }

    /// Takes units from the rows between the header and the first number.
    fn take_unit_rows(&mut self) {
        let is_value = |cell: &String| cell != "1" && split_unit(cell).is_some();
        let count = self.table.rows.iter().take(3).take_while(|row| !row.cells.iter().any(is_value)).count();
        for row in self.table.rows.drain(..count).chain(self.table.remark.take()) {
            for (curve, cell) in self.curves.iter_mut().zip(row.cells) {
                let is_unit = units::metres(&cell).is_some() || units::share(&cell).is_some();
                if is_unit && curve.unit.is_empty() && cell.split_whitespace().count() <= 2 {
                    curve.unit = cell;
                }
            }
        }
    }

    /// Takes a unit that follows every number of a column, as in `17 %`.
    fn take_unit_suffix(&mut self, column: usize) {
        let mut suffixes = self.table.rows.iter().filter_map(|row| Some(split_unit(row.cell(column))?.1));
        let Some(unit) = suffixes.next().filter(|first| !first.is_empty() && suffixes.all(|unit| unit == *first))
        else {
            return;
        };
        self.curves[column].unit = unit.to_owned();
        for cell in self.table.rows.iter_mut().filter_map(|row| row.cells.get_mut(column)) {
            cell.truncate(split_unit(cell).map_or(cell.len(), |(value, _)| value.len()));
        }
    }

    pub fn names(&self, columns: &[usize]) -> Vec<String> {
        columns.iter().map(|&column| self.curves[column].name.clone()).collect()
    }

    fn is_numeric(&self, column: usize) -> bool {
        self.table.rows.iter().any(|row| number::parse(row.cell(column)).is_some_and(f64::is_finite))
    }

    pub fn numeric_columns(&self) -> Vec<usize> {
        (0..self.curves.len()).filter(|&c| !self.curves[c].name.is_empty() && self.is_numeric(c)).collect()
    }

    /// The columns that seem to hold a quantity, the likeliest first. Those without numbers count only if all are so.
    pub fn recognised(&self, quantity: Quantity) -> Vec<usize> {
        let rank = |column: usize| {
            let is_index = self.is_las && column == 0 && self.curves[0].metres().is_some();
            if is_index { (quantity == Quantity::Depth).then_some(0) } else { self.curves[column].rank(quantity) }
        };
        let mut columns: Vec<usize> = (0..self.curves.len()).filter(|&column| rank(column).is_some()).collect();
        columns.sort_by_cached_key(|&column| rank(column));
        if columns.iter().any(|&column| self.is_numeric(column)) {
            columns.retain(|&column| self.is_numeric(column));
        }
        columns
    }

    /// The columns to try for a quantity: the one that was named, or else those recognised. There is at least one.
    pub fn choices(&self, quantity: Quantity, name: Option<&str>) -> Result<Vec<usize>> {
        let (source, what, recognised) = (&self.table.source, quantity.name(), self.recognised(quantity));
        let Some(name) = name else {
            return if recognised.is_empty() {
                let names = match &self.numeric_columns()[..] {
                    [] => "no column holds numbers, so check the separators".to_owned(),
                    numeric => format!("name it with --{what}, from {}", self.listed(numeric)),
                };
                Err(Error::input(format!("{source}: no column looks like {what}; {names}")))
            } else {
                Ok(recognised)
            };
        };
        let tests: [&dyn Fn(&Curve) -> bool; 3] = [
            &|curve| curve.name.to_lowercase() == name.trim().to_lowercase(),
            &|curve| answers_to(curve, name),
            &|curve| !plain_name(name).is_empty() && plain_name(&curve.name).contains(&plain_name(name)),
        ];
        let matching = |test: &dyn Fn(&Curve) -> bool| -> Vec<usize> {
            (0..self.curves.len()).filter(|&column| test(&self.curves[column])).collect()
        };
        let remedy = match tests.into_iter().map(matching).find(|found| !found.is_empty()) {
            Some(found) if found.len() == 1 => return Ok(found),
            Some(found) => format!("give one of {} in full", self.listed(&found)),
            None => {
                let names = self.names(&self.numeric_columns());
                let nearest = suggest(name, &names.iter().map(String::as_str).collect::<Vec<_>>());
                match recognised.is_empty() {
                    true => nearest,
                    false => format!("{nearest} (likely for {what}: {})", self.listed(&recognised)),
                }
            }
        };
        Err(Error::input(format!("{source}: no single column is named `{name}`; {remedy}")))
    }

    pub fn listed(&self, columns: &[usize]) -> String {
        format!("`{}`", self.names(columns).join("`, `"))
    }
}

fn answers_to(curve: &Curve, name: &str) -> bool {
    let name = plain_name(name);
    !name.is_empty() && (plain_name(&curve.name) == name || plain_name(&curve.bare_name()) == name)
}

/// A cell's number and the unit after it, which may be empty.
fn split_unit(cell: &str) -> Option<(&str, &str)> {
    let value = cell.trim_end_matches(|c: char| c.is_alphabetic() || c.is_whitespace() || c == '%');
    let unit = cell[value.len()..].trim();
    let is_known = unit.is_empty() || units::metres(unit).is_some() || units::share(unit).is_some();
    (is_known && number::parse(value).is_some()).then_some((value, unit))
}
