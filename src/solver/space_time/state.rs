//! The state that passes from one slab to the next.

use std::sync::Arc;

use nalgebra::SMatrix;
use rayon::prelude::*;

use super::cells;
use super::limiter::limited;
use crate::element::cubic::{self, TERMS};
use crate::element::{Cubic, Element};
use crate::error::Result;
use crate::lanes::Lanes;
use crate::mesh::{Cell, Frame, Mesh};
use crate::model::{self, Model};
use crate::solution::PrismSlab;
use crate::solver::trouble::checked_initial_porosity;

/// One cell's cubics, in the columns named below. The rates only serve the next slab's first guess.
pub type Fields = SMatrix<f64, TERMS, COLUMNS>;
pub const COLUMNS: usize = 10;
pub const U: usize = 0;
/// u at time zero.
pub const ORIGIN: usize = 1;
/// The pressure that the laws see, and that is stored.
pub const P: usize = 2;
pub const P_RATE: usize = 3;
/// Two columns, as is the flux's rate.
pub const FLUX: usize = 4;
pub const FLUX_RATE: usize = 6;
pub const U_RATE: usize = 8;
/// The jump in pressure across a skin, spread over its cell. It is 0 elsewhere.
pub const RAMP: usize = 9;

/// The fields at the end of a slab.
#[derive(Clone)]
pub struct State {
    pub mesh: Arc<Mesh>,
    pub fields: Vec<Fields>,
}

impl State {
    /// ∫ u
    pub fn fluid(&self, model: &Model) -> f64 {
        let element = Element::of(self.mesh.kind());
        let in_cell = |(cell, fields): (&Cell, &Fields)| {
            cells::volumes(model, element, &cell.frame).dot(element.values(fields.column(U).as_slice()))
        };
        self.mesh.cells.iter().zip(&self.fields).map(in_cell).sum()
    }
}

/// A cell's mean of one of its fields.
pub fn mean(mesh: &Mesh, fields: &Fields, column: usize) -> f64 {
    let element = Element::of(mesh.kind());
    element.mean(element.values(fields.column(column).as_slice()))
}

/// The pressure as the unknowns hold it, with the jumps of skins ramped.
#[inline(always)]
pub fn continuous_pressure(fields: &Fields) -> Cubic {
    fields.column(P) + fields.column(RAMP)
}

/// A cubic's derivatives along x1 and x2, at a cell's quadrature points.
#[inline(always)]
pub fn gradient(element: &Element, frame: &Frame, field: &Cubic) -> [Lanes; 2] {
    let first = element.values(cubic::derivative(field, 0).as_slice());
    let second = element.values(cubic::derivative(field, 1).as_slice());
    let map = &frame.local_from_world;
    [first * map.m11 + second * map.m21, first * map.m12 + second * map.m22]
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
    if model.scenario.initial.hydrostatic == 0.0 {
        fields[(0, P)] = model.scenario.initial.pressure_mpa;
    } else {
        let pressure = Lanes(element.points.map(|point| model.initial_pressure(frame.world(point).y)));
        fields.set_column(P, &element.project(pressure));
    }
    let error = element.values(u.as_slice()) - exact;
    Ok((fields, cells::volumes(model, element, frame).dot(error * error)))
}

/// Adds what a sudden `step` of the load does before any fluid can move. Returns the change of ∫ u.
pub fn add_load(model: &Model, mesh: &Mesh, all: &mut [Fields], step: f64) -> f64 {
    let element = Element::of(mesh.kind());
    let mut change = 0.0;
    for (cell, fields) in all.iter_mut().enumerate() {
        let laws = cells::medium(model, mesh, cell).laws;
        let porosity = element.values(fields.column(U).as_slice()).map(|u| model::porosity(u.max(f64::EPSILON)));
        let rise = porosity.map(|porosity| step * laws.share_of_load(porosity, step));
        let cubic = element.project(rise);
        fields.set_column(P, &(fields.column(P) + cubic));
        fields.set_column(U, &(fields.column(U) - cubic * laws.compressibility));
        change -= laws.compressibility * cells::volumes(model, element, &mesh.cells[cell].frame).dot(rise);
    }
    change
}

/// The state at the end of a stored slab of this duration.
pub fn restored(model: &Model, slab: &PrismSlab, duration: f64) -> Result<Vec<Fields>> {
    let mut all = initial(model, &slab.mesh)?.0;
    for (cell, fields) in all.iter_mut().enumerate() {
        let last = slab.prisms_of(cell).last().expect("a cell has a step");
        let step = duration / slab.prisms_of(cell).len() as f64;
        let columns = [(U, U_RATE), (P, P_RATE), (FLUX, FLUX_RATE), (FLUX + 1, FLUX_RATE + 1)];
        for ((value, rate), (middle, end)) in
            columns.into_iter().zip(last.middle_fields().iter().zip(last.final_fields()))
        {
            fields.set_column(value, &end);
            fields.set_column(rate, &((end - middle) * (2.0 / step)));
        }
    }
    Ok(all)
}

/// Lifts undershoots of u and forgets all trends. Each cell keeps its fluid.
///
/// An undershoot mostly passes. One that deepens makes slab after slab fail, however short they are.
///
/// In rock that is still elastic at `time`, u + Q p is kept. It never changes there, so a change would stay as a scar.
pub fn settle(model: &Model, State { mesh, fields: all }: &mut State, time: f64) {
    let element = Element::of(mesh.kind());
    for (cell, fields) in all.iter_mut().enumerate() {
        let least_initial = element.values(fields.column(ORIGIN).as_slice()).least();
        let lifted = limited(element, fields.column(U).into(), least_initial);
        let laws = cells::medium(model, mesh, cell).laws;
        let fullest = model::porosity(element.values(lifted.as_slice()).0.into_iter().fold(0.0, f64::max));
        if laws.compressibility > time * laws.weakened_fluidity(fullest) {
            let pressure = fields.column(P) - (lifted - fields.column(U)) / laws.compressibility;
            fields.set_column(P, &pressure);
        }
        fields.set_column(U, &lifted);
        for rate in [P_RATE, FLUX_RATE, FLUX_RATE + 1, U_RATE] {
            fields.column_mut(rate).fill(0.0);
        }
    }
}
