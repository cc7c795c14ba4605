//! Cells that hold more than a number: a unit, as `17 %` does, or the sign of a bound, as `<0.01` does.

use super::curve::Curve;
use super::units::{self, Share};
use crate::input::table::{Row, plain_name};
use crate::input::{label, number};

const BOUND_SIGNS: [char; 7] = ['<', '>', '≤', '≥', '=', '＜', '＞'];

/// What was taken off the cells of one column, by line.
#[derive(Clone, Default)]
pub struct CellMarks {
    /// What brings a cell's number to the column's unit.
    factors: rustc_hash::FxHashMap<usize, f64>,
    /// As they were written.
    bounds: rustc_hash::FxHashMap<usize, String>,
}

/// A cell's number and the unit after it, which may be empty.
pub fn split_unit(cell: &str) -> Option<(&str, &str)> {
    let cell = cell.trim_start_matches(BOUND_SIGNS).trim_start();
    if number::parse(cell).is_some() {
        return Some((cell, ""));
    }
    let is_unit = |unit: &str| units::is_known(unit) && unit.split_whitespace().count() <= 2;
    let units = number::prefixes(cell)
        .map(|(_, unit)| unit)
        .filter(|unit| !unit.starts_with(|c: char| ".,".contains(c) || c.is_ascii_digit()));
    let unit = units.last().filter(|unit| is_unit(unit))?;
    Some((cell.strip_suffix(unit)?.trim_end(), unit))
}

impl CellMarks {
    /// Leaves bare numbers in a column, and gives its curve the unit of the first cell that has one. The next column
    /// may hold each row's unit.
    pub fn take(rows: &mut [Row], column: usize, curves: &mut [Curve]) -> Self {
        let names_units =
            |curve: &Curve| ["unit", "units", "uom"].iter().any(|end| plain_name(&curve.name).ends_with(end));
        let has_unit_column = curves.get(column + 1).is_some_and(names_units);
        let (mut marks, mut cell_units) = (Self::default(), Vec::new());
        for row in rows.iter_mut() {
            let Some((digits, own_unit)) = split_unit(row.cell(column)) else { continue };
            let unit = if own_unit.is_empty() && has_unit_column { row.cell(column + 1) } else { own_unit };
            cell_units.push((row.line, number::parse(digits).unwrap_or(0.0), unit.to_owned()));
            let digits = digits.to_owned();
            let written = std::mem::replace(&mut row.cells[column], digits);
            if written.starts_with(BOUND_SIGNS) {
                marks.bounds.insert(row.line, written);
            }
        }
        let Some((.., first)) = cell_units.iter().find(|(.., unit)| units::is_known(unit)) else {
            let unknown = cell_units.iter().find(|(.., unit)| unit.contains(char::is_alphabetic));
            unknown.into_iter().for_each(|(.., unit)| curves[column].unit.clone_from(unit));
            return marks;
        };
        let (column_size, bare_size) = (units::size(first), bare_size(&cell_units, first, &curves[column]));
        for (line, _, unit) in cell_units.iter().filter(|(.., unit)| unit != first) {
            let size = if unit.is_empty() { bare_size } else { size_like(unit, first) };
            let factor = size.zip(column_size).map_or(f64::NAN, |(size, column_size)| size / column_size);
            marks.factors.extend((factor != 1.0).then_some((*line, factor)));
        }
        curves[column].unit.clone_from(first);
        marks
    }

    /// `None` if the cell's unit does not fit its column.
    pub fn converted(&self, row: &Row, value: f64) -> Option<f64> {
        let converted = self.factors.get(&row.line).map_or(value, |factor| number::round(value * factor, 14));
        (!converted.is_nan()).then_some(converted)
    }

    pub fn notes(&self, rows: &[Row], name: &str) -> Vec<String> {
        let bounds: Vec<&String> = rows.iter().filter_map(|row| self.bounds.get(&row.line)).collect();
        let of_bounds = bounds.first().map(|first| {
            format!(
                "Cells of `{name}` that give a bound, as \"{first}\" does, count as that bound; there are {}.",
                bounds.len()
            )
        });
        let converted =
            rows.iter().filter(|row| self.factors.get(&row.line).is_some_and(|factor| !factor.is_nan())).count();
        let of_units = (converted > 0)
            .then(|| format!("Cells of `{name}` in another unit than the rest, which were converted: {converted}."));
        of_bounds.into_iter().chain(of_units).collect()
    }
}

/// The size of a unit, if it is of the same kind as `other`.
fn size_like(unit: &str, other: &str) -> Option<f64> {
    use crate::input::unit::{AREA, LENGTH, SPEED};
    let kind = |unit: &str| [LENGTH, AREA, SPEED].map(|kind| label::unit("", unit, &[kind]).size().is_some());
    units::size(unit).filter(|_| kind(unit) == kind(other))
}

/// The size of the unit of the bare numbers among cells with a unit. Beside percent they are fractions or percent,
/// whichever brings them nearer to those: a spreadsheet shows 14 % as 0.14 in a cell that has lost its format.
fn bare_size(cell_units: &[(usize, f64, String)], first: &str, curve: &Curve) -> Option<f64> {
    if units::share(first) != Some(Share::Percent) {
        let of_header = curve.metres().or(curve.permeability_unit().size());
        return of_header.or(units::size(first));
    }
    let median = |is_bare: bool| {
        let own = cell_units.iter().filter(|(_, value, unit)| unit.is_empty() == is_bare && *value > 0.0);
        let mut values: Vec<f64> = own.map(|(_, value, _)| *value).collect();
        values.sort_by(f64::total_cmp);
        values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
    };
    let are_fractions = median(true) < 1.0 && median(false) > 10.0 * median(true);
    Some(if are_fractions { 1.0 } else { 0.01 })
}
