//! All columns of a log file, and which of them to read.

use std::collections::HashMap;

use super::cells::{CellMarks, split_unit};
use super::curve::{Curve, Quantity};
use super::{Columns, units};
use crate::error::{Error, Result};
use crate::input::label::words;
use crate::input::page::{Page, UNCALCULATED};
use crate::input::table::{Table, plain_name};
use crate::input::{number, suggest};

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
    /// That in its workbook.
    pub name: String,
    pub notes: Vec<String>,
    /// One for each curve, once it is [finished](Self::finished).
    pub marks: Vec<CellMarks>,
}

impl Sheet {
    pub fn new(table: Table, curves: Vec<Curve>) -> Self {
        let name = String::new();
        Self {
            table,
            curves,
            null: None,
            is_las: false,
            hides_percent: false,
            name,
            notes: Vec::new(),
            marks: Vec::new(),
        }
    }

    /// A column's numbers in the unit of its curve, with `None` for a cell that holds none.
    pub fn numbers(&self, column: usize) -> Result<Vec<Option<f64>>> {
        let cells = self.table.optional_numbers(column)?.into_iter().zip(&self.table.rows);
        let converted =
            |value: f64, row| if self.is_null(value) { Some(value) } else { self.marks[column].converted(row, value) };
        Ok(cells.map(|(value, row)| converted(value?, row)).collect())
    }

    /// Of the cells in a column that were left out, converted or taken for their bound.
    pub fn cell_notes(&self, column: usize) -> Vec<String> {
        let name = &self.curves[column].name;
        let cells = self.table.rows.iter().zip(self.numbers(column).unwrap_or_default());
        let unread = cells.filter(|(_, value)| value.is_none()).map(|(row, _)| row);
        let mut unread = unread.filter(|row| !number::is_blank(row.cell(column)));
        let of_unread = unread.next().map(|first| {
            format!(
                "Cells of `{name}` left out as they are no numbers in a unit that fits: {}, the first being \"{}\" on line {}.",
                1 + unread.count(),
                first.cell(column),
                first.line
            )
        });
        of_unread.into_iter().chain(self.marks[column].notes(&self.table.rows, name)).collect()
    }

    pub fn is_null(&self, value: f64) -> bool {
        Some(value) == self.null || number::is_null(value)
    }

    /// Takes units and bounds off the cells, and tells equal names apart. `garbled` is the first line with a byte that is no letter, counted from 0.
    pub fn finished(mut self, garbled: Option<usize>) -> Self {
        for column in 0..self.curves.len() {
            self.marks.push(CellMarks::take(&mut self.table.rows, column, &mut self.curves));
        }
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
        let upright = |is_header: &HeaderTest| Table::find(page, is_header).filter(|table| !table.rows.is_empty());
        let plain = upright(&has_both);
        let on_its_side = plain.is_none().then(|| Table::find_on_its_side(page, has_both)).flatten();
        let is_on_its_side = on_its_side.is_some();
        let table =
            plain.or(on_its_side).or_else(|| upright(&has_one)).or_else(|| upright(&are_names)).ok_or_else(|| {
                Error::input(format!(
                    "{source} is neither a LAS file nor a table of values under a header; begin it with a line such as \
                 `depth (m),porosity`, and give one sample a line"
                ))
            })?;
        let curves = table.header.iter().map(|name| Curve::named(name)).collect();
        let mut sheet = Self { hides_percent: page.hides_percent, name: page.name.clone(), ..Self::new(table, curves) };
        sheet.notes.extend(is_on_its_side.then(|| "Each column was read as a sample.".to_owned()));
        let disabled = sheet.table.remarks.iter().filter(|row| row.is_numeric()).count();
        sheet.notes.extend((disabled > 0).then(|| format!("Rows left out as they begin with #: {disabled}.")));
        sheet.take_unit_rows();
        sheet.take_feet_from_titles(text);
        Ok(sheet)
    }

    /// Takes units from the rows between the header and the first number.
    fn take_unit_rows(&mut self) {
        let is_value = |cell: &String| {
            cell == UNCALCULATED || (cell != "1" && !is_scaled_unit(cell) && split_unit(cell).is_some())
        };
        let count = self.table.rows.iter().take(3).take_while(|row| !row.cells.iter().any(is_value)).count();
        for row in self.table.rows.drain(..count).chain(self.table.remarks.drain(..).take(1)) {
            let is_of_units =
                row.cells.iter().any(|cell| units::is_known(cell) && cell.split_whitespace().count() == 1);
            for (curve, cell) in self.curves.iter_mut().zip(row.cells) {
                // A unit that is not known must not pass for none.
                let is_unit = units::is_known(&cell) || is_of_units;
                if is_unit && !units::is_known(&curve.unit) && !cell.is_empty() && cell.split_whitespace().count() <= 3
                {
                    curve.unit = cell;
                }
            }
        }
    }

    /// Heeds a title such as "depths in feet" for depths that state no unit themselves.
    fn take_feet_from_titles(&mut self, text: &str) {
        let says_feet = |line: &&str| {
            let words = words(line);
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
        let is_value = |cell: &str| cell == UNCALCULATED || number::parse(cell).is_some_and(f64::is_finite);
        self.table.rows.iter().any(|row| is_value(row.cell(column)))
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

/// Such as `10^-3 um2` or `1e-15 m2`, in a row of units.
fn is_scaled_unit(cell: &str) -> bool {
    let plain = number::in_ascii(cell).to_lowercase();
    ["10^", "10-", "1e-"].iter().any(|power| plain.starts_with(power)) && number::parse(cell).is_none()
}
