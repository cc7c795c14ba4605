//! The files that a porosity table can come from.

use std::path::Path;

use super::{Choice, Domain, PorosityTable, limits};
use crate::error::{Error, Result};
use crate::geometry::{Bounds, Point};
use crate::input::grid_file::GridFile;
use crate::input::matrix::{FirstRow, Matrix, MatrixChoices};
use crate::input::page::{Listing, MAX_TABLE_MB};
use crate::input::table::Table;
use crate::input::{self, image, number};

/// How the name of a grid of porosities begins. Kriging calls its result an estimate.
const POROSITY_STEMS: [&str; 4] = ["porosity", "por", "phi", "estimate"];
/// How far the channels of a grey pixel may differ, out of 65 535. JPEG tints them a little.
const TINT: u16 = 2600;

#[derive(Clone)]
pub enum TableFile {
    /// It gives its own places.
    Placed(PorosityTable),
    Porosities(Matrix),
    /// From 0 for black to 1 for white.
    Greys(Matrix),
}

impl TableFile {
    pub fn read(path: &Path, choices: &MatrixChoices, domain: Domain) -> Result<Self> {
        let (bytes, source) = (input::read_bytes(path, MAX_TABLE_MB)?, path.display().to_string());
        let refusal = |cause: String| Error::input(format!("{source} {cause}"));
        if image::is_image(&bytes) {
            let greys = image::read(&bytes).and_then(|picture| greys(&picture)).map_err(refusal)?;
            return Ok(Self::Greys(greys.upright(choices.first_row)));
        }
        let file = GridFile::of_bytes(&bytes, &source)?;
        let is_unsized = matches!(file, GridFile::Listed(_, Listing::Unsized)) && choices.columns.is_none();
        // Vectors of places may stand beside a matrix.
        let is_whole =
            |table: &Table| !matches!(file, GridFile::Arrays { .. }) || matches!(table.column("porosity"), Ok(Some(_)));
        if let Some(table) = Table::with_column(&file.tables(choices)?, "x2_km").filter(is_whole) {
            return PorosityTable::from_columns(&table).map(Self::Placed);
        }
        let matrix = file.matrix(choices, &POROSITY_STEMS)?.ok_or_else(|| {
            let remedy =
                "begin it with the line `x2_km,porosity` or `x1_km,x2_km,porosity`, or give a matrix of porosities alone";
            refusal(format!("has no header with the column `x2_km`; {remedy}"))
        })?;
        let count = matrix.values.len();
        let may_be_a_grid = (3..=count / 2).any(|columns| count.is_multiple_of(columns));
        if is_unsized && !domain.is_column() && may_be_a_grid {
            return Err(refusal(format!(
                "lists {count} values and states no size; give its cells across as `columns`, which is 1 for a profile"
            )));
        }
        Ok(Self::Porosities(matrix))
    }
}

impl Choice for FirstRow {
    const WORDS: &'static [(&'static str, Self)] =
        &[("top", Self::Top), ("bottom", Self::Bottom), ("left", Self::Left)];
}

fn greys(picture: &image::Bitmap) -> Result<Matrix, String> {
    let grey = |&[r, g, b, opacity]: &[u16; 4]| match r.max(g).max(b) - r.min(g).min(b) {
        _ if opacity < u16::MAX / 2 => {
            Err("has transparent parts, which stand for no porosity; fill them in".to_owned())
        }
        0..=TINT => Ok([r, g, b].into_iter().map(f64::from).sum::<f64>() / (3.0 * f64::from(u16::MAX))),
        _ => Err("is in colour, whose brightness does not follow its scale; save it in shades of grey".into()),
    };
    Ok(Matrix { columns: picture.size[0], values: picture.pixels.iter().map(grey).collect::<Result<_, _>>()? })
}

impl Matrix {
    /// Greys as porosities, given those of black and of white. Pixels are averaged in blocks until a table can hold them.
    pub fn between(&self, [black, white]: [f64; 2]) -> Self {
        let size = |block: usize| [self.columns, self.rows()].map(|length| length.div_ceil(block));
        let block = (1..).find(|&block| size(block).iter().product::<usize>() <= limits::TABLE_VALUES).unwrap_or(1);
        let [columns, rows] = size(block);
        let part = |index: usize, parts: usize, length: usize| index * length / parts..(index + 1) * length / parts;
        let mean = |cell: usize| {
            let (across, down) = (part(cell % columns, columns, self.columns), part(cell / columns, rows, self.rows()));
            let sum: f64 = down.clone().flat_map(|row| &self.values[row * self.columns..][across.clone()]).sum();
            number::round(black + (white - black) * sum / (across.len() * down.len()) as f64, 6)
        };
        Self { columns, values: (0..columns * rows).map(mean).collect() }
    }

    /// With each value at the centre of its cell, and the cells filling `area`. The error follows the file's name.
    pub fn table(&self, area: Bounds, domain: Domain) -> Result<PorosityTable, String> {
        if let Some(index) = self.values.iter().position(|&value| !(value > 0.0 && value < 1.0)) {
            let (value, row, column) =
                (number::short(self.values[index], 6), index / self.columns + 1, index % self.columns + 1);
            return Err(format!(
                "has {value} in row {row}, column {column}; a matrix holds porosities alone, above 0 and below 1"
            ));
        }
        if domain.is_column() && self.columns > 1 {
            return Err(format!(
                "has {} columns, and the domain is one column; give one, or make the domain a section",
                self.columns
            ));
        }
        let counts = Point::new(self.columns as f64, self.rows() as f64);
        let centres = |axis: usize| {
            let centre = |cell: usize| area.min[axis] + area.size()[axis] * (cell as f64 + 0.5) / counts[axis];
            (0..counts[axis] as usize).map(|cell| number::round(centre(cell), 12)).collect()
        };
        let x1_km = if self.columns == 1 { Vec::new() } else { centres(0) };
        Ok(PorosityTable {
            x1_km,
            x2_km: centres(1),
            porosity: self.values.rchunks(self.columns).flatten().copied().collect(),
        })
    }
}
