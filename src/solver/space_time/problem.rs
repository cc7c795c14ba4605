//! The least-squares problem of one slab: all cells together.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use super::dissection::dissect;
use super::feed::Feed;
use super::fields::{FLUX, FLUX_RATE, Fields, P, P_RATE, U, U_RATE};
use super::frontal::Front;
use super::kernel::{Kernel, Setup};
use super::outcome::Outcome;
use super::unknowns::Unknowns;
use crate::element::Element;
use crate::lanes::{Lanes, vectorised};
use crate::mesh::{Mesh, Topology};
use crate::model::Model;
use crate::scenario::Iteration;

/// The fewest cells that are worth a task of their own.
const CELLS_PER_TASK: usize = 16;
/// The greatest share by which a trend is trusted to change u within a slab.
const MOST_FORESEEN: f64 = 0.5;

/// The space-time grid of a slab.
#[derive(Clone)]
pub struct Plan {
    pub mesh: Arc<Mesh>,
    pub time_levels: Vec<u8>,
    pub duration: f64,
}

pub struct Problem<'a> {
    kernels: Vec<Kernel<'a>>,
    start: &'a [Fields],
    pub unknowns: Unknowns,
    front: Front,
}

impl<'a> Problem<'a> {
    pub fn new(model: &'a Model, feed: &Feed, plan: &'a Plan, start: &'a [Fields]) -> Self {
        let mesh = &*plan.mesh;
        let structure = || {
            let topology = Topology::of(mesh);
            let dissection = dissect(mesh, &topology, &plan.time_levels);
            let unknowns = Unknowns::new(model, mesh, &topology, &plan.time_levels, &dissection);
            let front = Front::new(&dissection, &unknowns);
            (unknowns, front)
        };
        let ((unknowns, front), kernels) = rayon::join(structure, || kernels(model, feed, plan, start));
        Self { kernels, start, unknowns, front }
    }

    /// The state at the slab's start, carried on at its last rate.
    pub fn guess(&self) -> Vec<f64> {
        let mut slots = self.unknowns.blank_slots();
        let cells = self.unknowns.by_cell(&mut slots).into_par_iter().zip(&self.kernels).zip(self.start);
        cells.with_min_len(CELLS_PER_TASK).for_each(|((slots, kernel), start)| {
            vectorised(
                #[inline(always)]
                || guess_on(kernel, start, slots),
            );
        });
        self.unknowns.average(&slots)
    }

    /// Makes the laws linear in u, about the last slab's trend, until [`Self::restore_laws`].
    ///
    /// The guess's own u is no place to linearise at. It comes from the divergence of a flux that was moved
    /// between meshes, and in a thin cell or a long slab it can be wrong by hundreds of times.
    pub fn foresee_porosity(&mut self) {
        let cells = self.kernels.par_iter_mut().zip(self.start).with_min_len(CELLS_PER_TASK);
        cells.for_each(|(kernel, start)| {
            let rate = kernel.element.values(start.column(U_RATE).as_slice());
            let most = kernel.u_start.map(f64::abs) * (MOST_FORESEEN / kernel.duration);
            kernel.foreseen_rate = Some(rate.zip(most, |rate, most| rate.max(-most).min(most)));
        });
    }

    pub fn restore_laws(&mut self) {
        self.kernels.iter_mut().for_each(|kernel| kernel.foreseen_rate = None);
    }

    /// The functional and half of its gradient.
    pub fn functional(&self, x: &[f64]) -> (f64, Vec<f64>) {
        let mut gradient = self.unknowns.blank_slots();
        let cells = self.unknowns.by_cell(&mut gradient).into_par_iter().enumerate().with_min_len(CELLS_PER_TASK);
        let parts = cells.map(|(cell, gradient)| {
            vectorised(
                #[inline(always)]
                || self.kernels[cell].functional(&self.unknowns.spread(cell, x), gradient),
            )
        });
        (parts.collect::<Vec<f64>>().iter().sum(), self.unknowns.collect(&gradient))
    }

    /// Factorises the normal equations at `x`.
    pub fn linearise(&mut self, x: &[f64], cancel: &AtomicBool) -> bool {
        self.front.factorise(&|cell: usize, unknowns: &[(usize, f64)], matrix: faer::MatMut<f64>| {
            if cancel.load(Ordering::Relaxed) {
                return false;
            }
            vectorised(
                #[inline(always)]
                || self.kernels[cell].add_normal_matrix(&self.unknowns.spread(cell, x), unknowns, matrix),
            );
            true
        })
    }

    /// Applies the inverse of the normal equations that were factorised last.
    pub fn solve_linearised(&self, values: &mut [f64]) {
        self.front.solve(values);
    }

    pub fn into_outcomes(self, x: &[f64]) -> Vec<Outcome> {
        let cells = self.kernels.par_iter().zip(self.start).enumerate().with_min_len(CELLS_PER_TASK);
        let outcomes = cells.map(|(cell, (kernel, start))| {
            vectorised(
                #[inline(always)]
                || kernel.outcome(&self.unknowns.spread(cell, x), start),
            )
        });
        // Freeing the factorisation takes long enough to be worth the other thread.
        rayon::join(|| drop(self.front), || outcomes.collect()).1
    }
}

fn kernels<'a>(model: &'a Model, feed: &Feed, plan: &'a Plan, start: &[Fields]) -> Vec<Kernel<'a>> {
    let (mesh, laws) = (&*plan.mesh, &model.laws);
    let element = Element::of(mesh.kind());
    let values = |fields: &Fields, column| element.values(fields.column(column).as_slice());
    let around = feed.surroundings(model, mesh, start);
    let lagged = model.scenario.solver.iteration == Iteration::Picard;
    let setup = Setup { element, laws, duration: plan.duration, lagged };
    let kernel = |(cell, fields): (usize, &Fields)| {
        vectorised(
            #[inline(always)]
            || {
                setup.kernel(
                    &mesh.cells[cell].frame,
                    plan.time_levels[cell],
                    values(fields, U),
                    values(fields, P),
                    around[cell],
                )
            },
        )
    };
    start.par_iter().enumerate().with_min_len(CELLS_PER_TASK).map(kernel).collect()
}

/// Fills the two lowest time modes of each field with the straight line that continues the last slab.
#[inline(always)]
fn guess_on(kernel: &Kernel, start: &Fields, slots: &mut [f64]) {
    let (element, ahead) = (kernel.element, kernel.duration);
    let mut values = [Lanes::ZERO; U_RATE];
    for (column, values) in values.iter_mut().enumerate().skip(P) {
        *values = element.values(start.column(column).as_slice());
    }
    let (pressure, flux) = slots.split_at_mut(kernel.first_flux_slot());
    for (mode, field) in
        pressure.chunks_exact_mut(element.pressure.len()).zip([values[P], values[P] + values[P_RATE] * ahead])
    {
        for (slot, shape) in mode.iter_mut().zip(&element.pressure) {
            *slot = shape.dual[0].dot(field);
        }
    }
    let half_rise = [values[FLUX_RATE] * (ahead / 2.0), values[FLUX_RATE + 1] * (ahead / 2.0)];
    let mean = [values[FLUX] + half_rise[0], values[FLUX + 1] + half_rise[1]];
    let map = kernel.frame.local_from_world * kernel.frame.determinant();
    for (mode, [x, y]) in flux.chunks_exact_mut(element.flux.len()).zip([mean, half_rise]) {
        let (local_x, local_y) = (x * map.m11 + y * map.m12, x * map.m21 + y * map.m22);
        for (slot, shape) in mode.iter_mut().zip(&element.flux) {
            *slot = (shape.dual[0] * local_x + shape.dual[1] * local_y).sum();
        }
    }
}
