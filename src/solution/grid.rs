//! Results of the finite-difference baseline, presented as prisms like any other.

use super::Prism;
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::mesh::{Frame, Kind};
use crate::scenario::Domain;

/// The most cells that a uniform grid may have.
pub const MAX_GRID_CELLS: usize = 800_000;

/// A uniform grid of nearly square cells, numbered row by row from the bottom.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    pub columns: usize,
    pub rows: usize,
    /// A column's cells have the width 1.
    pub spacing: Point,
    pub is_axial: bool,
    kind: Kind,
}

/// The baseline's fields over one stretch of time.
pub struct GridSlab {
    pub grid: Grid,
    /// In each cell: u and then p, each at the start, the middle and the end.
    pub cells: Vec<[f32; 6]>,
    /// The mean flux through each cell's left, right, lower and upper face.
    pub fluxes: Vec<[f32; 4]>,
}

impl Grid {
    /// With `cells` across a section, or along a column.
    pub fn new(domain: Domain, cells: usize) -> Result<Self> {
        let (kind, columns, rows) = match domain.width_km {
            None => (Kind::Interval, 1, cells),
            Some(width) => (Kind::Triangle, cells, ((cells as f64 * domain.height_km / width).round() as usize).max(4)),
        };
        if cells < 4 || columns.saturating_mul(rows) > MAX_GRID_CELLS {
            return Err(Error::input(format!(
                "a grid of {columns} by {rows} cells cannot be used; ask for at least 4, and at most {MAX_GRID_CELLS} in all"
            )));
        }
        let spacing = Point::new(domain.width_km.unwrap_or(1.0) / columns as f64, domain.height_km / rows as f64);
        Ok(Self { columns, rows, spacing, is_axial: domain.is_axial(), kind })
    }

    pub fn kind(&self) -> Kind {
        self.kind
    }

    pub fn cell_count(&self) -> usize {
        self.columns * self.rows
    }

    pub fn centre(&self, cell: usize) -> Point {
        let x = if self.kind == Kind::Interval { 0.0 } else { (cell % self.columns) as f64 + 0.5 };
        Point::new(x, (cell / self.columns) as f64 + 0.5).component_mul(&self.spacing)
    }

    /// From a cell's number to that of the next along an axis.
    pub fn stride(&self, axis: usize) -> usize {
        [1, self.columns][axis]
    }

    pub fn next(&self, cell: usize, axis: usize) -> Option<usize> {
        let has_next = [cell % self.columns + 1 < self.columns, cell / self.columns + 1 < self.rows][axis];
        has_next.then(|| cell + self.stride(axis))
    }

    /// What volumes and areas are in proportion to, so many cell widths to the right of a cell's centre.
    pub fn girth(&self, cell: usize, offset: f64) -> f64 {
        if self.is_axial { (cell % self.columns) as f64 + 0.5 + offset } else { 1.0 }
    }

    /// A cell of a section is shown as two triangles.
    pub fn simplex_count(&self) -> usize {
        self.cell_count() * self.kind.dimension()
    }

    pub fn locate(&self, place: Point) -> usize {
        let at = place.component_div(&self.spacing);
        let (column, row) = ((at.x as usize).min(self.columns - 1), (at.y as usize).min(self.rows - 1));
        let upper = self.kind == Kind::Triangle && at.x + at.y - (column + row) as f64 > 1.0;
        (row * self.columns + column) * self.kind.dimension() + usize::from(upper)
    }
}

impl GridSlab {
    /// Values are linear in a cell, with limited slopes, so that the picture adds no overshoot to the scheme's.
    pub fn prism(&self, simplex: usize) -> (Frame, Prism) {
        let Grid { columns, rows, spacing, kind, .. } = self.grid;
        let cell = simplex / kind.dimension();
        // The corners, in cell widths from the cell's centre.
        let flip = if simplex % kind.dimension() == 1 { -0.5 } else { 0.5 };
        let corners = match kind {
            Kind::Interval => [Point::new(0.0, -0.5), Point::new(0.0, 0.5), Point::new(0.0, -0.5)],
            Kind::Triangle => [Point::new(-flip, -flip), Point::new(flip, -flip), Point::new(-flip, flip)],
        };
        let frame = kind.frame_of(corners.map(|corner| self.grid.centre(cell) + corner.component_mul(&spacing)));
        let linear = |mean: f32, [across, up]: [f32; 2]| {
            let rise = |to: Point| across * to.x as f32 + up * to.y as f32;
            [mean + rise(corners[0]), rise(corners[1] - corners[0]), rise(corners[2] - corners[0])]
        };
        let slope = |field: usize, stride: usize, index: usize, count: usize| {
            let rise_to = |upper: usize| self.cells[upper][field] - self.cells[upper - stride][field];
            match ((index > 0).then(|| rise_to(cell)), (index + 1 < count).then(|| rise_to(cell + stride))) {
                (Some(below), Some(above)) if below * above > 0.0 => 2.0 * below * (above / (below + above)),
                (Some(only), None) | (None, Some(only)) if field >= 3 => only,
                _ => 0.0,
            }
        };
        let [left, right, lower, upper] = self.fluxes[cell];
        let fields = std::array::from_fn(|field| match field {
            0..6 => {
                let slopes = [slope(field, 1, cell % columns, columns), slope(field, columns, cell / columns, rows)];
                linear(self.cells[cell][field], slopes)
            }
            6 | 7 => linear((left + right) / 2.0, [right - left, 0.0]),
            _ => linear((lower + upper) / 2.0, [0.0, upper - lower]),
        });
        (frame, Prism::linear(&fields, (right - left) / spacing.x as f32 + (upper - lower) / spacing.y as f32))
    }
}
