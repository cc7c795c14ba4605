//! The mesh that a run starts from, sized by the physics.

use std::sync::Arc;

use crate::error::Result;
use crate::geometry::{self, Point};
use crate::mesh::fitted::{self, Sizing};
use crate::mesh::{Frame, Kind, Mesh};
use crate::model::{Bump, Model};

/// Where the rows of cells along an interface end, in thicknesses of the boundary layer.
const ROWS: [f64; 3] = [0.4, 1.4, 4.9];

pub fn first_mesh(model: &Model, max_cells: usize) -> Result<Mesh> {
    let size = model.scenario.domain.bounds().size();
    let (least, greatest) = model.background_range();
    let layer = model.laws.boundary_layer((least * greatest).sqrt()).max(2e-4 * size.max());
    let rows = ROWS.map(|distance| distance * layer);
    // Refinement keeps a cell's proportions, so rows start out short where an anomaly will cross them.
    let spacing = |place: Point| {
        let near = |bump: &Bump| 0.6 * bump.radius.x + 0.5 * (place.x - bump.centre.x).abs();
        model.bumps.iter().map(near).fold(f64::INFINITY, f64::min).max(4.0 * rows[0]).max(size.x / 200.0)
    };
    // Cells far larger than those along an interface would join them in a fan of slivers.
    let cell = model.bumps.iter().map(|bump| 3.4 * bump.radius.x).fold(f64::INFINITY, f64::min);
    let roots = fitted::roots(&model.scenario, &Sizing { cell, spacing: &spacing, rows: &rows })?;
    let mut mesh = Mesh::unrefined(Arc::new(roots));
    // Quadrature on a cell far larger than an anomaly would not notice it.
    loop {
        let hides = |cell: usize| model.bumps.iter().any(|bump| hides(mesh.kind(), &mesh.cells[cell].frame, bump));
        let finer = mesh.refined(|cell| u8::from(hides(cell)));
        if finer.cells.len() == mesh.cells.len() || finer.cells.len() > max_cells {
            return Ok(mesh);
        }
        mesh = finer;
    }
}

fn hides(kind: Kind, frame: &Frame, bump: &Bump) -> bool {
    let corners = frame.corners().map(|corner| (corner - bump.centre).component_div(&bump.radius));
    let outline = &corners[..kind.corners()];
    let is_large = geometry::sides(outline).any(|[a, b]| (b - a).norm() > 3.0);
    let is_near = || geometry::sides(outline).any(|side| geometry::distance_to_segment(Point::zeros(), side) < 1.5);
    is_large && (is_near() || geometry::encloses(outline, Point::zeros()))
}
