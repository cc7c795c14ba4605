//! What the model says of a cell of the mesh: its rock, and the volume that it stands for.

use crate::element::Element;
use crate::lanes::Lanes;
use crate::mesh::{Frame, Mesh};
use crate::model::{Medium, Model};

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
