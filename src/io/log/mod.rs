//! Porosity logs: reading them, blocking them into beds, and making a scenario of the beds.

mod blocking;
mod curve;
mod las;
mod samples;
mod scenario;
mod sheet;
mod units;

use std::path::Path;

use crate::error::Result;
pub use blocking::Bed;
use curve::Quantity;
use sheet::Sheet;

/// The number of beds unless the user asks for another.
pub const USUAL_LAYERS: usize = 8;

/// The columns to read, by name. Those left open are recognised.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Columns {
    pub porosity: Option<String>,
    pub depth: Option<String>,
}

/// The columns that could be read, the likeliest first.
#[derive(Clone, Debug, Default)]
pub struct Candidates {
    pub porosity: Vec<String>,
    pub depth: Vec<String>,
}

/// The usable samples of a log: those with a depth, and a porosity strictly between 0 and 1.
#[derive(Clone, Debug)]
pub struct Log {
    /// Ascending, and not all equal.
    pub depth_m: Vec<f64>,
    /// As fractions.
    pub porosity: Vec<f64>,
    pub porosity_column: String,
    pub depth_column: String,
    /// The file's name.
    pub name: String,
    /// What was assumed, converted or left out, for the user to check.
    pub notes: Vec<String>,
}

/// The columns whose names suggest porosity or depth; where none does, all that hold numbers.
pub fn candidates(path: &Path) -> Result<Candidates> {
    let sheet = Sheet::read(path, &Columns::default())?;
    let names = |quantity| {
        let recognised = sheet.recognised(quantity);
        sheet.names(&if recognised.is_empty() { sheet.numeric_columns() } else { recognised })
    };
    Ok(Candidates { porosity: names(Quantity::Porosity), depth: names(Quantity::Depth) })
}

impl Log {
    /// Reads a LAS file or a delimited table.
    pub fn read(path: &Path, columns: &Columns) -> Result<Self> {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        samples::log(&Sheet::read(path, columns)?, columns, name)
    }

    pub fn top_m(&self) -> f64 {
        self.depth_m.first().copied().unwrap_or(0.0)
    }

    pub fn bottom_m(&self) -> f64 {
        self.depth_m.last().copied().unwrap_or(0.0)
    }

    pub fn median_porosity(&self) -> f64 {
        let mut sorted = self.porosity.clone();
        sorted.sort_by(f64::total_cmp);
        sorted.get(sorted.len() / 2).map_or(f64::NAN, |upper| (upper + sorted[(sorted.len() - 1) / 2]) / 2.0)
    }
}

#[cfg(test)]
mod tests;
