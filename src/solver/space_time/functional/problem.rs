//! The least-squares problem of one slab: all cells together.

use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use super::kernel::{Kernel, Weights, for_level};
use super::outcome::Outcome;
use super::site::{Site, SlabForcing};
use super::weights::{self, Surroundings};
use crate::element::Element;
use crate::element::time::MAX_MODES;
use crate::lanes::{Lanes, vectorised};
use crate::mesh::Topology;
use crate::model::{self, Model};
use crate::scenario::Iteration;
use crate::solver::space_time::algebra::dense::CellMatrix;
use crate::solver::space_time::algebra::dissection::dissect;
use crate::solver::space_time::algebra::multifrontal::{Factorisation, Workspace};
use crate::solver::space_time::algebra::unknowns::Unknowns;
use crate::solver::space_time::plan::Plan;
use crate::solver::space_time::rest::Rest;
use crate::solver::space_time::skin::Skins;
use crate::solver::space_time::state::{self, FLUX, FLUX_RATE, Fields, P, P_RATE, RAMP, U, U_RATE};

/// The fewest cells that are worth a task of their own.
const CELLS_PER_TASK: usize = 16;
/// A trend is trusted to change u by at most this factor within a slab. A loss would otherwise pass zero.
const TRUSTED_FACTOR: f64 = 2.0;

pub struct Problem<'a> {
    model: &'a Model,
    kernels: Vec<Kernel<'a>>,
    start: &'a [Fields],
    pub unknowns: Unknowns,
    factorisation: Factorisation<'a>,
    surroundings: Surroundings<'a>,
}

/// Some unknowns, the functional there and half of its gradient.
pub struct Iterate {
    pub x: Vec<f64>,
    pub value: f64,
    /// The value with each cell counted as its errors are.
    pub discounted: f64,
    pub gradient: Vec<f64>,
}

impl<'a> Problem<'a> {
    /// The slab starts at `time`, from the fields `start`.
    pub fn new(model: &'a Model, plan: &'a Plan, time: f64, start: &'a [Fields], workspace: &'a mut Workspace) -> Self {
        let mesh = &*plan.mesh;
        let topology = Topology::of(mesh);
        let skins = Skins::new(model, mesh, &topology, time, plan.duration);
        let structure = move || {
            let workspace = workspace;
            let dissection = dissect(mesh, &topology, &plan.time_levels);
            let unknowns = Unknowns::new(model, plan, time, &topology, &dissection);
            let factorisation = Factorisation::new(&dissection, &unknowns, workspace);
            (unknowns, factorisation, Surroundings::new(model, mesh, topology, start))
        };
        let ((unknowns, factorisation, surroundings), kernels) =
            rayon::join(structure, || kernels(model, plan, time, start, &skins));
        let mut problem = Self { model, kernels, start, unknowns, factorisation, surroundings };
        if plan.time_levels.iter().any(|&level| level > 0) {
            problem.hold_pressure();
        }
        problem
    }

    fn hold_pressure(&mut self) {
        let held = self.continued(false);
        for (cell, kernel) in self.kernels.iter_mut().enumerate().filter(|(_, kernel)| kernel.level > 0) {
            kernel.p_held =
                Some(Box::new(kernel.expand::<MAX_MODES>(&self.unknowns.spread_at_start(cell, &held)).pressure[0]));
        }
    }

    /// Fits the weights to the fields that `x` stands for.
    pub fn weigh(&mut self, x: &[f64]) {
        weights::fit(&mut self.kernels, &self.surroundings, |cell| self.unknowns.spread(cell, x));
    }

    /// Fits the weights anew to the pressure of `x`, and to the porosity that was foreseen.
    pub fn weigh_again(&mut self, x: &[f64]) {
        self.foresee_porosity();
        self.weigh(x);
        self.restore_laws();
    }

    /// The state at the slab's start, carried on at its last rate.
    pub fn guess(&self) -> Vec<f64> {
        self.continued(true)
    }

    /// Unless it `is_moving`, that is the pressure at rest, with no flux.
    fn continued(&self, is_moving: bool) -> Vec<f64> {
        let mut slots = self.unknowns.blank_slots();
        let cells = self.unknowns.by_cell(&mut slots).into_par_iter().zip(&self.kernels).zip(self.start);
        cells.with_min_len(CELLS_PER_TASK).for_each(|((slots, kernel), start)| {
            vectorised(
                #[inline(always)]
                || if is_moving { guess_on(kernel, start, slots) } else { hold_on(kernel, start, slots) },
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
            let pace = kernel.u_start.map(f64::abs) * (1.0 / kernel.duration());
            let foreseen = rate.zip(pace, |rate, pace| {
                rate.max((1.0 / TRUSTED_FACTOR - 1.0) * pace).min((TRUSTED_FACTOR - 1.0) * pace)
            });
            kernel.foreseen_rate = Some(foreseen);
        });
    }

    pub fn restore_laws(&mut self) {
        self.kernels.iter_mut().for_each(|kernel| kernel.foreseen_rate = None);
    }

    pub fn functional(&self, x: Vec<f64>) -> Iterate {
        let mut gradient = self.unknowns.blank_slots();
        let cells = self.unknowns.by_cell(&mut gradient).into_par_iter().enumerate().with_min_len(CELLS_PER_TASK);
        let parts = cells.map(|(cell, gradient)| {
            let kernel = &self.kernels[cell];
            for_level!(kernel.level, MODES => kernel.functional::<MODES>(&self.unknowns.spread(cell, &x), gradient))
        });
        let parts: Vec<f64> = parts.collect();
        let value: f64 = parts.iter().sum();
        Iterate {
            value: if value.is_nan() { f64::INFINITY } else { value },
            discounted: parts.iter().zip(&self.kernels).map(|(part, kernel)| part * kernel.weights.discount).sum(),
            gradient: self.unknowns.collect(&gradient),
            x,
        }
    }

    /// Factorises the normal equations at `x`.
    pub fn linearise(&mut self, x: &[f64], cancel: &AtomicBool) -> bool {
        self.factorisation.renew(&|cell: usize, matrix: &mut CellMatrix| {
            let (kernel, slots) = (&self.kernels[cell], self.unknowns.spread(cell, x));
            for_level!(kernel.level, MODES => kernel.add_normal_matrix::<MODES>(&slots, matrix));
            !cancel.load(Ordering::Relaxed)
        })
    }

    /// Applies the inverse of the normal equations that were factorised last.
    pub fn solve_linearised(&self, values: &mut [f64]) {
        self.factorisation.solve(values);
    }

    pub fn into_outcomes(self, x: &[f64], is_start: bool) -> Vec<Outcome> {
        let held = (!is_start).then(|| self.continued(false));
        let cells = self.kernels.par_iter().zip(self.start).enumerate().with_min_len(CELLS_PER_TASK);
        let outcomes = cells.map(|(cell, (kernel, start))| {
            let (slots, held) =
                (self.unknowns.spread(cell, x), held.as_ref().map(|held| self.unknowns.spread_at_start(cell, held)));
            let at_rest = Rest::on(self.model, kernel.element, kernel.frame);
            for_level!(kernel.level, MODES => kernel.outcome::<MODES>(&slots, start, held.as_deref(), at_rest))
        });
        outcomes.collect()
    }
}

fn kernels<'a>(model: &'a Model, plan: &'a Plan, time: f64, start: &[Fields], skins: &Skins) -> Vec<Kernel<'a>> {
    let mesh = &*plan.mesh;
    let element = Element::of(mesh.kind());
    let values = |fields: &Fields, column| element.values(fields.column(column).as_slice());
    let lagged = model.scenario.solver.iteration == Iteration::Picard;
    let forcing = SlabForcing::new(model, time..time + plan.duration);
    let kernel = |(cell, fields): (usize, &Fields)| {
        let frame = &mesh.cells[cell].frame;
        let site = Site::new(model, mesh, cell, &forcing, skins.of(cell, fields));
        let u_start = values(fields, U);
        let beta = site.medium.laws.fluid_compressibility;
        Kernel {
            element,
            site,
            frame,
            scheme: &plan.scheme,
            level: plan.time_levels[cell],
            step: plan.duration / f64::from(1 << plan.time_levels[cell]),
            u_start,
            fluid_storage: (beta > 0.0).then(|| Box::new(u_start.map(|u| beta * model::porosity(u.max(0.0))))),
            p_start: values(fields, P),
            p_held: None,
            foreseen_rate: None,
            lagged,
            weights: Weights::default(),
        }
    };
    start.par_iter().enumerate().with_min_len(CELLS_PER_TASK).map(kernel).collect()
}

/// Fills the two lowest time modes of each field with the straight line that continues the last slab.
#[inline(always)]
fn guess_on(kernel: &Kernel, start: &Fields, slots: &mut [f64]) {
    let element = kernel.element;
    let (pressure, flux) = slots.split_at_mut(kernel.first_flux_slot());
    let map = kernel.frame.local_from_world * kernel.frame.determinant();
    let modes = pressure.chunks_exact_mut(element.pressure.len()).zip(flux.chunks_exact_mut(element.flux.len()));
    for ((pressure, flux), share) in modes.zip(kernel.scheme.stages) {
        let ahead = share * kernel.duration();
        let mut fields = [Lanes::ZERO; 3];
        for (field, (now, rate)) in fields.iter_mut().zip([(P, P_RATE), (FLUX, FLUX_RATE), (FLUX + 1, FLUX_RATE + 1)]) {
            *field = element.values((start.column(now) + start.column(rate) * ahead).as_slice());
        }
        let [mut p, x, y] = fields;
        p += element.values(start.column(RAMP).as_slice());
        for (slot, shape) in pressure.iter_mut().zip(element.pressure.iter()) {
            *slot = shape.dual[0].dot(p);
        }
        let (local_x, local_y) = (x * map.m11 + y * map.m12, x * map.m21 + y * map.m22);
        for (slot, shape) in flux.iter_mut().zip(element.flux.iter()) {
            *slot = (shape.dual[0] * local_x + shape.dual[1] * local_y).sum();
        }
    }
}

/// Fills the two lowest time modes of the pressure with that at the slab's start.
#[inline(always)]
fn hold_on(kernel: &Kernel, start: &Fields, slots: &mut [f64]) {
    let shapes = &kernel.element.pressure;
    let pressure = kernel.element.values(state::continuous_pressure(start).as_slice());
    for (slot, shape) in slots.iter_mut().zip(shapes.iter()) {
        *slot = shape.dual[0].dot(pressure);
    }
    slots.copy_within(..shapes.len(), shapes.len());
}
