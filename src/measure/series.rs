//! Named lists of numbers with their units.

use crate::geometry::Point;

/// A named list of numbers. NaN stands for no value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Series {
    /// Its column in files, such as `pressure_mpa`.
    pub name: String,
    /// What it is, in words.
    pub label: String,
    /// Empty for a pure number.
    pub unit: &'static str,
    /// One for each row.
    pub values: Vec<f64>,
    pub(crate) precision: Precision,
}

/// How much of a value is worth writing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Precision {
    Exact,
    Count,
    Digits(usize),
}

impl Series {
    pub(crate) fn new(name: &str, label: &str, unit: &'static str, values: impl IntoIterator<Item = f64>) -> Self {
        let values = values.into_iter().collect();
        Self { name: name.to_owned(), label: label.to_owned(), unit, values, precision: Precision::Exact }
    }

    pub(crate) fn times(values: impl IntoIterator<Item = f64>) -> Self {
        Self::new("time_myr", "time since the start", "Myr", values)
    }

    pub(crate) fn with_precision(self, precision: Precision) -> Self {
        Self { precision, ..self }
    }

    /// The points of its curve over another series.
    pub(crate) fn against(&self, abscissa: &Self) -> Vec<Point> {
        abscissa.values.iter().zip(&self.values).map(|(&x, &y)| Point::new(x, y)).collect()
    }
}

/// Series of one length. `table["porosity"]` gives the values of one, and panics if there is none of that name.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Table {
    /// From left to right.
    pub series: Vec<Series>,
}

impl Table {
    /// The series of this name.
    pub fn get(&self, name: &str) -> Option<&Series> {
        self.series.iter().find(|series| series.name == name)
    }

    /// The length of each series.
    pub fn row_count(&self) -> usize {
        self.series.first().map_or(0, |series| series.values.len())
    }
}

impl std::ops::Index<&str> for Table {
    type Output = [f64];

    fn index(&self, name: &str) -> &[f64] {
        &self.get(name).unwrap_or_else(|| panic!("the table has no series `{name}`")).values
    }
}

/// A table whose rows are told apart by words.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LabelledTable {
    /// The columns of words, each with its name. They stand before the numbers.
    pub labels: Vec<(&'static str, Vec<String>)>,
    /// As many rows.
    pub numbers: Table,
}
