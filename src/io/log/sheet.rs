//! All columns of a log file, and which of them to read.

use std::collections::HashMap;

use super::curve::{Curve, Quantity};
use super::{Columns, units};
use crate::error::{Error, Result};
use crate::input::page::Page;
use crate::input::table::{Table, plain_name};
use crate::input::{number, suggest};

/// Numbers that mean no value, declared or not.
const USUAL_NULLS: [f64; 10] =
    [-999.25, -999.0, -999.9, -999.99, -9999.0, -9999.25, -9999.9, -9999.99, -99999.0, -32767.0];

type HeaderTest<'a> = dyn Fn(&[String]) -> bool + 'a;

pub struct Sheet {
    pub table: Table,
    /// One for each of the table's columns.
    pub curves: Vec<Curve>,
    /// The number that is declared to mean no value.
    pub null: Option<f64>,
    pub is_las: bool,
    /// Whether a cell that shows 25 % reads as 0.25.
    pub hides_percent: bool,
    pub notes: Vec<String>,
}

impl Sheet {
    pub fn is_null(&self, value: f64) -> bool {
        // GSLIB's programs write 1e21.
        Some(value) == self.null || USUAL_NULLS.contains(&value) || !value.is_finite() || value.abs() >= 1e20
    }

    /// Tells equal names apart. `garbled` is the first line with a byte that is no letter, counted from 0.
    pub fn finished(mut self, garbled: Option<usize>) -> Self {
        let mut seen = HashMap::new();
        for curve in self.curves.iter_mut().filter(|curve| !curve.name.is_empty()) {
            let count = seen.entry(curve.name.to_lowercase()).and_modify(|count| *count += 1).or_insert(1);
            if *count > 1 {
                curve.name += &format!(":{count}");
            }
        }
        let note = |line| {
            format!(
                "Line {} has a byte that is no letter, and became U+FFFD; check that name, unit or value.",
                line + 1
            )
        };
        self.notes.extend(garbled.map(note));
        self
    }

    pub fn delimited(page: &Page, columns: &Columns) -> Result<Self> {
        let (text, source) = (page.text.as_str(), page.source.as_str());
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
        let tests: [&HeaderTest; 3] = [&has_both, &has_one, &are_names];
        let mut tables = tests.into_iter().filter_map(|is_header| Table::find(text, source, is_header));
        let table = tables.find(|table| !table.rows.is_empty()).ok_or_else(|| {
            Error::input(format!(
                "{source} is neither a LAS file nor a table of values under a header; begin it with a line such as \
                 `depth (m),porosity`, and give one sample a line"
            ))
        })?;
        let curves = table.header.iter().map(|name| Curve::named(name)).collect();
        let mut sheet =
            Self { table, curves, null: None, is_las: false, hides_percent: page.hides_percent, notes: Vec::new() };
        let disabled = sheet.table.remarks.iter().filter(|row| row.is_numeric()).count();
        sheet.notes.extend((disabled > 0).then(|| format!("Rows left out as they begin with #: {disabled}.")));
        sheet.take_unit_rows();
        for column in 0..sheet.curves.len() {
            sheet.take_unit_suffix(column);
            sheet.take_unit_column(column);
        }
        sheet.take_feet_from_titles(text);
        Ok(sheet)
    }

    /// Takes units from the rows between the header and the first number.
    fn take_unit_rows(&mut self) {
        let is_value = |cell: &String| cell != "1" && split_unit(cell).is_some();
        let count = self.table.rows.iter().take(3).take_while(|row| !row.cells.iter().any(is_value)).count();
        for row in self.table.rows.drain(..count).chain(self.table.remarks.drain(..).take(1)) {
            for (curve, cell) in self.curves.iter_mut().zip(row.cells) {
                if units::is_known(&cell) && curve.unit.is_empty() && cell.split_whitespace().count() <= 2 {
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

    /// Takes the unit from a column such as `depth unit` that follows.
    fn take_unit_column(&mut self, column: usize) {
        let is_unit = |curve: &Curve| ["unit", "units", "uom"].iter().any(|end| plain_name(&curve.name).ends_with(end));
        if !self.curves.get(column + 1).is_some_and(is_unit) {
            return;
        }
        let mut given = self.table.rows.iter().map(|row| row.cell(column + 1)).filter(|cell| !cell.is_empty());
        let Some(first) = given.next().filter(|first| units::is_known(first)) else { return };
        match given.find(|other| !other.eq_ignore_ascii_case(first)) {
            None => self.curves[column].unit = first.to_owned(),
            Some(other) => self.notes.push(format!(
                "`{}` is given both in {first} and in {other}, which was not heeded; convert it to one unit.",
                self.curves[column].name
            )),
        }
    }

    /// Heeds a title such as "depths in feet" for depths that state no unit themselves.
    fn take_feet_from_titles(&mut self, text: &str) {
        let says_feet = |line: &&str| {
            let words = units::words(line);
            words.iter().any(|word| word.starts_with("depth"))
                && words.iter().any(|word| word == "ft" || word == "feet")
        };
        let above_header = self.table.rows.first().map_or(0, |row| row.line.saturating_sub(2));
        let Some(title) = text.lines().take(above_header).find(says_feet) else { return };
        if let Some(&column) = self.recognised(Quantity::Depth).first().filter(|&&c| self.curves[c].metres().is_none())
        {
            self.curves[column].unit = "ft".into();
            self.notes.push(format!("The unit of depth was taken from the line \"{}\".", title.trim()));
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
    let is_known = unit.is_empty() || units::is_known(unit);
    (is_known && number::parse(value).is_some()).then_some((value, unit))
}
