//! Porosity logs: reading them, blocking them into beds, and making a scenario of the beds.

mod blocking;
mod cells;
mod curve;
mod depth;
mod file;
mod las;
mod permeability;
mod rows;
mod samples;
mod scenario;
mod sheet;
mod units;

use std::path::Path;

use crate::error::{Error, Result};
use crate::input::page::Page;
use crate::input::pages;
pub use blocking::Bed;
use curve::Quantity;

/// The number of beds unless the user asks for another.
pub const USUAL_LAYERS: usize = 8;

/// The columns to read, by name. Those left open are recognised.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Columns {
    pub porosity: Option<String>,
    pub depth: Option<String>,
    /// `none` leaves permeability out.
    pub permeability: Option<String>,
    /// In place of the one that the file states.
    pub depth_unit: Option<String>,
    pub permeability_unit: Option<String>,
    /// In a table of several.
    pub well: Option<String>,
    /// In a workbook, by name or number.
    pub sheet: Option<String>,
}

/// The columns that could be read, the likeliest first.
#[derive(Clone, Debug, Default)]
pub struct Candidates {
    pub porosity: Vec<String>,
    pub depth: Vec<String>,
    pub permeability: Vec<String>,
    pub wells: Vec<String>,
    /// With the hidden ones.
    pub sheets: Vec<String>,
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
    /// Its column, and its depths in m with their values in m², in any order.
    pub permeability: Option<(String, Vec<[f64; 2]>)>,
    /// Which of several it is.
    pub well: Option<String>,
    /// That of a workbook.
    pub sheet: Option<String>,
    /// The file's name.
    pub name: String,
    /// What was assumed, converted or left out, for the user to check.
    pub notes: Vec<String>,
}

/// Whether a column of this name would be taken for a log's porosity.
pub fn names_porosity(name: &str) -> bool {
    curve::Curve::named(name).rank(Quantity::Porosity).is_some()
}

/// The columns whose names suggest each quantity; where none suggests porosity or depth, all that hold numbers.
pub fn candidates(path: &Path, columns: &Columns) -> Result<Candidates> {
    let pages = pages::read_all(path)?;
    let sheet_names = pages::names(&pages);
    let Ok(mut sheets) = file::sheets(pages, columns) else {
        return Ok(Candidates { sheets: sheet_names, ..Candidates::default() });
    };
    let wells = rows::wells(&sheets[0]);
    rows::tidy(&mut sheets[0], None)?;
    let names = |quantity| {
        let mut names: Vec<String> = Vec::new();
        for name in
            sheets.iter().flat_map(|sheet| sheet.names(&depth::ordered(sheet, quantity, sheet.recognised(quantity))))
        {
            names.extend((!names.contains(&name)).then_some(name));
        }
        if names.is_empty() && quantity != Quantity::Permeability {
            sheets[0].names(&sheets[0].numeric_columns())
        } else {
            names
        }
    };
    let [porosity, depth, permeability] = [Quantity::Porosity, Quantity::Depth, Quantity::Permeability].map(names);
    Ok(Candidates { porosity, depth, permeability, wells, sheets: sheet_names })
}

impl Log {
    /// Reads a LAS file, a workbook, a GSLIB file or a delimited table. Of several tables in it, the first that serves.
    pub fn read(path: &Path, columns: &Columns) -> Result<Self> {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let pages = pages::read_all(path)?;
        let hidden = pages.iter().find(|page| page.is_hidden && columns.sheet.is_none()).map(|page| page.name.clone());
        Self::of_pages(pages, columns, &name).map_err(|error| match hidden {
            Some(hidden) => {
                Error::input(format!("{error}. The hidden sheet `{hidden}` is read only if --sheet names it"))
            }
            None => error,
        })
    }

    fn of_pages(pages: Vec<Page>, columns: &Columns, name: &str) -> Result<Self> {
        let mut sheets = file::sheets(pages, columns)?;
        let others = sheets.len() - 1;
        let mut attempts = sheets.iter_mut().map(|sheet| {
            let well = rows::tidy(sheet, columns.well.as_deref())?;
            sheet.notes.extend(
                (others > 0)
                    .then(|| format!("The file has {} tables, of which {} was read.", others + 1, sheet.table.source)),
            );
            Ok(Self { well, ..samples::log(sheet, columns, name.to_owned())? })
        });
        let first = attempts.next().expect("a file that is read has a sheet");
        first.or_else(|error| attempts.find(Result::is_ok).unwrap_or(Err(error)))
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
