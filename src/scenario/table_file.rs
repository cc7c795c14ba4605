//! The files that a porosity table can come from.

use std::path::Path;

use super::{Domain, PorosityTable, limits};
use crate::error::{Error, Result};
use crate::geometry::{Bounds, Point};
use crate::input::page::{MAX_TABLE_MB, Page};
use crate::input::pages;
use crate::input::table::{self, Row, Table};
use crate::input::{self, image, npy, number};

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

/// Values of equal cells, row by row from the top.
#[derive(Clone)]
pub struct Matrix {
    pub columns: usize,
    pub(super) values: Vec<f64>,
}

impl TableFile {
    pub fn read(path: &Path) -> Result<Self> {
        let (bytes, source) = (input::read_bytes(path, MAX_TABLE_MB)?, path.display().to_string());
        let refusal = |cause: String| Error::input(format!("{source} {cause}"));
        if npy::is_npy(&bytes) {
            return npy::read(&bytes)
                .map(|(columns, values)| Self::Porosities(Matrix { columns, values }))
                .map_err(refusal);
        }
        if image::is_image(&bytes) {
            return image::read(&bytes).and_then(|picture| greys(&picture)).map(Self::Greys).map_err(refusal);
        }
        let pages = pages::of_bytes(&bytes, &source)?;
        match (Table::with_column(&pages, "x2_km"), pages[0].grid) {
            (Some(table), _) => PorosityTable::from_columns(&table).map(Self::Placed),
            (None, Some(size)) => listed_grid(&pages[0], size).map(Self::Porosities),
            (None, None) => bare_matrix(&pages).map(Self::Porosities),
        }
    }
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

/// One column that runs through a grid from its lower left.
fn listed_grid(page: &Page, [columns, rows]: [usize; 2]) -> Result<Matrix> {
    let table = Table::find(&page.text, &page.source, |_| true);
    let table = table.ok_or_else(|| Error::input(format!("{} has no values", page.source)))?;
    let values = table.numbers(if table.header.len() == 1 { &table.header[0] } else { "porosity" })?;
    if values.is_empty() || columns.checked_mul(rows) != Some(values.len()) {
        let count = values.len();
        return Err(Error::input(format!(
            "{} has {count} rows for a grid of {columns} by {rows}; give one for each cell",
            page.source
        )));
    }
    Ok(Matrix { columns, values: values.rchunks(columns).flatten().copied().collect() })
}

fn bare_matrix(pages: &[Page]) -> Result<Matrix> {
    let is_bare = |rows: &Vec<Row>| rows[0].is_numeric();
    let bare = pages.iter().filter_map(|page| Some((&page.source, table::bare_rows(&page.text).filter(is_bare)?)));
    let is_clean = |rows: &[Row]| rows.iter().flat_map(|row| &row.cells).all(|cell| number::parse(cell).is_some());
    let Some((source, rows)) = bare.min_by_key(|(_, rows)| !is_clean(rows)) else {
        let remedy =
            "begin it with the line `x2_km,porosity` or `x1_km,x2_km,porosity`, or give a matrix of porosities alone";
        return Err(Error::input(format!("{} has no header with the column `x2_km`; {remedy}", pages[0].source)));
    };
    let (columns, mut values) = (rows[0].cells.len(), Vec::new());
    for Row { line, cells } in &rows {
        let fault = |cause: String| Error::input(format!("{source}:{line}: {cause}"));
        if cells.len() != columns {
            let count = cells.len();
            return Err(fault(format!("{count} values where the first row has {columns}; make the rows equally long")));
        }
        for (cell, column) in cells.iter().zip(1..) {
            let refusal = || fault(format!("column {column} is \"{cell}\"; a matrix holds a porosity in every cell"));
            values.push(number::parse(cell).ok_or_else(refusal)?);
        }
    }
    Ok(Matrix { columns, values })
}

impl Matrix {
    pub fn rows(&self) -> usize {
        self.values.len() / self.columns
    }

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
