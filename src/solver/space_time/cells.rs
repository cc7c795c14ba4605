//! What the model says of a cell of the mesh: its rock, and the volume that it stands for.

use crate::element::Element;
use crate::geometry::Point;
use crate::lanes::Lanes;
use crate::mesh::{Frame, Kind, Mesh};
use crate::model::{Medium, Model};
use crate::scenario::Side;

pub fn region(model: &Model, mesh: &Mesh, cell: usize) -> usize {
    mesh.roots.regions(&model.scenario)[mesh.cells[cell].root as usize]
}

/// With the viscosity at the cell's centroid.
pub fn medium(model: &Model, mesh: &Mesh, cell: usize) -> Medium {
    model.media[region(model, mesh, cell)].at_height(mesh.centroid(cell).y)
}

pub fn volume(model: &Model, mesh: &Mesh, cell: usize) -> f64 {
    mesh.cells[cell].frame.measure * model.scenario.domain.girth(mesh.centroid(cell).x)
}

/// The volume that each quadrature point stands for.
pub fn volumes(model: &Model, element: &Element, frame: &Frame) -> Lanes {
    let girth = Lanes(element.points.map(|point| model.scenario.domain.girth(frame.world(point).x)));
    element.weights * girth * frame.measure
}

/// Whether a cell has a corner on a side of the domain.
pub fn touches(mesh: &Mesh, cell: usize, side: Side) -> bool {
    let bounds = mesh.roots.bounds;
    let is_on_side = |corner: Point| match side {
        Side::Left | Side::Right if mesh.kind() == Kind::Interval => false,
        Side::Left => corner.x == bounds.min.x,
        Side::Right => corner.x == bounds.max.x,
        Side::Bottom => corner.y == bounds.min.y,
        Side::Top => corner.y == bounds.max.y,
    };
    mesh.cells[cell].vertices[..mesh.kind().corners()].iter().any(|&vertex| is_on_side(mesh.points[vertex as usize]))
}
