//! The state that passes from one slab to the next.

use nalgebra::SMatrix;
use rayon::prelude::*;

use super::cells;
use super::limiter::limited;
use crate::element::Element;
use crate::element::cubic::TERMS;
use crate::error::Result;
use crate::lanes::Lanes;
use crate::mesh::{Frame, Mesh};
use crate::model::{self, Model};
use crate::solution::PrismSlab;
use crate::solver::trouble::checked_initial_porosity;

/// One cell's cubics, in the columns named below. The rates only serve the next slab's first guess.
pub type Fields = SMatrix<f64, TERMS, COLUMNS>;
pub const COLUMNS: usize = 9;
pub const U: usize = 0;
/// u at time zero.
pub const ORIGIN: usize = 1;
pub const P: usize = 2;
pub const P_RATE: usize = 3;
/// Two columns, as is the flux's rate.
pub const FLUX: usize = 4;
pub const FLUX_RATE: usize = 6;
pub const U_RATE: usize = 8;

/// A cell's mean of one of its fields.
pub fn mean(mesh: &Mesh, fields: &Fields, column: usize) -> f64 {
    let element = Element::of(mesh.kind());
    element.mean(element.values(fields.column(column).as_slice()))
}

/// The initial state on each cell, and the integral of the squared error of u.
pub fn initial(model: &Model, mesh: &Mesh) -> Result<(Vec<Fields>, Vec<f64>)> {
    let element = Element::of(mesh.kind());
    let cells: Vec<_> = mesh.cells.par_iter().map(|cell| initial_on(model, element, &cell.frame)).collect();
    cells.into_iter().collect()
}

fn initial_on(model: &Model, element: &Element, frame: &Frame) -> Result<(Fields, f64)> {
    let mut porosity = Lanes::ZERO;
    for (value, &point) in porosity.0.iter_mut().zip(&element.points) {
        *value = checked_initial_porosity(model, frame.world(point))?;
    }
    let exact = porosity.map(model::log_porosity);
    let u = limited(element, element.project(exact), exact.least());
    let mut fields = Fields::zeros();
    fields.set_column(U, &u);
    fields.set_column(ORIGIN, &u);
    fields[(0, P)] = model.scenario.initial_pressure_mpa;
    let error = element.values(u.as_slice()) - exact;
    Ok((fields, cells::volumes(model, element, frame).dot(error * error)))
}

/// The state at the end of a stored slab.
pub fn restored(model: &Model, slab: &PrismSlab) -> Result<Vec<Fields>> {
    let mut all = initial(model, &slab.mesh)?.0;
    for (cell, fields) in all.iter_mut().enumerate() {
        let last = slab.prisms_of(cell).last().expect("a cell has a step");
        for (column, cubic) in [U, P, FLUX, FLUX + 1].into_iter().zip(last.final_fields()) {
            fields.set_column(column, &cubic);
        }
    }
    Ok(all)
}

/// Lifts undershoots of u and forgets all trends. Each cell keeps its fluid.
///
/// An undershoot mostly passes. One that deepens makes slab after slab fail, however short they are.
pub fn settle(mesh: &Mesh, all: &mut [Fields]) {
    let element = Element::of(mesh.kind());
    for fields in all {
        let least_initial = element.values(fields.column(ORIGIN).as_slice()).least();
        fields.set_column(U, &limited(element, fields.column(U).into(), least_initial));
        for rate in [P_RATE, FLUX_RATE, FLUX_RATE + 1, U_RATE] {
            fields.column_mut(rate).fill(0.0);
        }
    }
}
