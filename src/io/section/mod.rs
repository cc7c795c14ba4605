//! Sections from other programs: tables of picks, drawings and grids of facies.

mod bands;
mod drawing;
mod facies;
mod filling;
mod geology;
mod patches;
mod pick_columns;
mod picks;
mod scenario;
mod svg;

use std::path::Path;

use crate::error::{Error, Result};
use crate::input::grid_file::GridFile;
use crate::input::matrix::{Matrix, MatrixChoices};
use crate::input::page::MAX_TABLE_MB;
use crate::input::{self, image, number, table};
pub use filling::Filling;
pub use geology::{Extent, Geology};
pub use pick_columns::{PickChoices, Vertical};
pub use scenario::Placement;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Picks,
    Drawing,
    Facies,
}

impl Kind {
    pub fn name(self) -> &'static str {
        ["picks", "drawing", "facies"][self as usize]
    }
}

/// What a file leaves open. The sheet of a table of picks is that of `matrix`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Choices {
    pub picks: PickChoices,
    pub matrix: MatrixChoices,
    /// Smaller patches of a grid of facies join their neighbours.
    pub least_cells: usize,
}

/// What kind of section a file that is no log seems to hold, if any.
pub fn kind_of(path: &Path, choices: &Choices) -> Option<Kind> {
    let bytes = input::read_bytes(path, MAX_TABLE_MB).ok()?;
    if svg::is_svg(&bytes) {
        return Some(Kind::Drawing);
    }
    let file = GridFile::of_bytes(&bytes, "").ok()?;
    let pages = file.tables(&choices.matrix).ok()?;
    let table = pick_columns::headed_table(&pages, &choices.picks);
    let has_matrix =
        matches!(&file, GridFile::Arrays { arrays, .. } if arrays.iter().any(|array| array.shape.len() > 1));
    if table.is_some_and(|table| !table.header.iter().any(|name| super::log::names_porosity(name))) && !has_matrix {
        return Some(Kind::Picks);
    }
    let is_grid =
        has_matrix || matches!(&file, GridFile::Listed(_, listing) if *listing != input::page::Listing::Unsized);
    // Whole numbers under no header may be a log that lacks one. A grid repeats them.
    let repeats = |values: Vec<f64>| {
        let matrix = Matrix { columns: 1, values };
        facies::numbers(&matrix).is_ok_and(|numbers| !numbers.is_empty() && 2 * numbers.len() <= matrix.values.len())
    };
    let values = match file.matrix(&choices.matrix, &facies::STEMS) {
        Ok(matrix) => matrix.map(|matrix| matrix.values),
        // The reader will name the cell that is at fault.
        Err(_) => pages.iter().find_map(table::bare_rows).map(|rows| {
            let numbers = rows.iter().flat_map(|row| &row.cells).filter_map(|cell| number::parse(cell));
            numbers.filter(|number| number.is_finite()).collect()
        }),
    };
    (is_grid || values.is_some_and(repeats)).then_some(Kind::Facies)
}

/// The columns of a table of picks.
#[cfg(feature = "gui")]
pub fn pick_columns(path: &Path, choices: &Choices) -> Result<Vec<String>> {
    let pages = input::pages::read(path, choices.matrix.sheet.as_deref())?;
    Ok(pick_columns::table(&pages, &choices.picks)?.header)
}

impl Geology {
    pub fn read(path: &Path, kind: Kind, choices: &Choices) -> Result<Self> {
        let (bytes, source) = (input::read_bytes(path, MAX_TABLE_MB)?, path.display().to_string());
        let refusal = |cause: String| Error::input(format!("{source} {cause}"));
        if image::is_image(&bytes) {
            return Err(refusal(
                "is a picture; draw over it in the window, or trace it and save the paths as SVG".into(),
            ));
        }
        let geology = match kind {
            Kind::Drawing => svg::read(&bytes).and_then(drawing::read).map_err(refusal)?,
            Kind::Picks => {
                let pages =
                    input::pages::chosen(input::pages::of_bytes(&bytes, &source)?, choices.matrix.sheet.as_deref())?;
                picks::read(&pick_columns::table(&pages, &choices.picks)?, &choices.picks)?
            }
            Kind::Facies => {
                let file = GridFile::of_bytes(&bytes, &source)?;
                let is_unsized = matches!(file, GridFile::Listed(_, input::page::Listing::Unsized))
                    && choices.matrix.columns.is_none();
                if is_unsized {
                    return Err(refusal("states no size; give its cells across with --columns".into()));
                }
                let matrix = file.matrix(&choices.matrix, &facies::STEMS)?;
                let matrix = matrix
                    .ok_or_else(|| refusal("has no grid of numbers alone; remove its header and labels".into()))?;
                facies::read(&matrix, choices.least_cells).map_err(refusal)?
            }
        };
        Ok(Self { name: path.file_name().unwrap_or_default().to_string_lossy().into_owned(), ..geology })
    }
}

#[cfg(test)]
mod tests;
