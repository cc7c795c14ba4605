//! A solved slab that has yet to be accepted, and what can be read from a state.

use std::ops::Range;

use super::fields::{Fields, ORIGIN, U, mean};
use super::outcome::{Outcome, Totals};
use super::problem::Plan;
use crate::geometry::Point;
use crate::mesh::Mesh;
use crate::model::{self, Model};
use crate::solution::Prism;
use crate::solver::trouble::Trouble;

/// Fluid counts as ponding where its porosity is this many times the greatest at the start.
const PONDING: f64 = 4.0;
/// A pond's cell counts as thin below this share of a boundary layer.
const THIN: f64 = 0.15;
const MOST_WEIGHT: f64 = 1e4;

pub struct Trial {
    pub plan: Plan,
    pub times: Range<f64>,
    pub outcomes: Vec<Outcome>,
    pub unknowns: usize,
    pub totals: Totals,
    /// In the first slab, each cell's squared L2 error of the initial u.
    initial_loss: Vec<f64>,
}

impl Trial {
    /// `None` if anything in it is not finite.
    pub fn new(
        plan: Plan,
        times: Range<f64>,
        outcomes: Vec<Outcome>,
        unknowns: usize,
        initial_loss: Vec<f64>,
    ) -> Option<Self> {
        let totals: Totals = outcomes.iter().map(|outcome| outcome.totals).sum();
        let trial = Self { plan, times, outcomes, unknowns, totals, initial_loss };
        let sums = trial.error(0.0) + totals.dissipated + totals.elastic + totals.change;
        let is_finite = sums.is_finite() && trial.outcomes.iter().flat_map(|o| &o.prisms).all(Prism::is_finite);
        (is_finite && totals.fluid > 0.0).then_some(trial)
    }

    /// Raises the indicators of cells whose errors count for more in the L2 norm of u or of p than in the energy.
    ///
    /// With the compliance C = Q/2 + t g/p, an error of energy F is about C F in u² and F / C in p².
    pub fn weigh(&mut self, model: &Model, energy: f64) {
        let Totals { change, pressure_squared, .. } = self.totals;
        for outcome in &mut self.outcomes {
            let compliance = model.laws.compressibility / 2.0 + self.times.end * outcome.fluidity;
            let (in_u, in_p) = (compliance / change, 1.0 / (compliance * pressure_squared));
            let weight = (0.5 * energy * in_u.max(in_p)).clamp(1.0, MOST_WEIGHT);
            outcome.indicator.space *= weight;
            outcome.indicator.time *= weight;
        }
    }

    /// A cell's error that a finer mesh would remove.
    pub fn space_error(&self, cell: usize, loss_weight: f64) -> f64 {
        self.outcomes[cell].indicator.space + self.initial_loss.get(cell).map_or(0.0, |loss| loss * loss_weight)
    }

    pub fn error(&self, loss_weight: f64) -> f64 {
        (0..self.outcomes.len())
            .map(|cell| self.space_error(cell, loss_weight) + self.outcomes[cell].indicator.time)
            .sum()
    }

    pub fn worst_place(&self) -> Point {
        let errors = self.outcomes.iter().map(|outcome| outcome.indicator.space + outcome.indicator.time);
        centroid(&self.plan.mesh, greatest(errors).0)
    }

    /// Where fluid ponds at the slab's end, if it does so in cells far thinner than a boundary layer.
    pub fn thin_pond(&self, model: &Model) -> Option<Point> {
        let mesh = &self.plan.mesh;
        let (cell, peak) = greatest(self.outcomes.iter().map(|outcome| mean(mesh, &outcome.end, U)));
        let is_thin =
            mesh.cells[cell].frame.extent(mesh.kind()).0 < THIN * model.laws.boundary_layer(model.background_range().1);
        (is_thin && is_pond(model, model::porosity(peak))).then(|| centroid(mesh, cell))
    }
}

fn is_pond(model: &Model, porosity: f64) -> bool {
    let initial = model.scenario.anomalies.iter().map(|anomaly| anomaly.amplitude).fold(0.0, f64::max);
    porosity > PONDING * (model.background_range().1 + initial)
}

fn centroid(mesh: &Mesh, cell: usize) -> Point {
    mesh.cells[cell].frame.world(mesh.kind().centroid())
}

fn greatest(values: impl Iterator<Item = f64>) -> (usize, f64) {
    values.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
}

/// Whether and where the model itself is ending. Once the solver `is_stuck`, lesser signs explain why.
pub fn running_away(model: &Model, mesh: &Mesh, fields: &[Fields], is_stuck: bool) -> Option<(Trouble, Point)> {
    let means: Vec<f64> = fields.iter().map(|fields| mean(mesh, fields, U)).collect();
    let (fullest, peak) = greatest(means.iter().copied());
    let porosity = model::porosity(peak);
    if porosity > if is_stuck { 0.6 } else { 0.95 } && peak > 1.5 * mean(mesh, &fields[fullest], ORIGIN) {
        return Some((Trouble::PorosityReachesOne, centroid(mesh, fullest)));
    }
    if is_stuck && is_pond(model, porosity) {
        return Some((Trouble::Ponding { porosity }, centroid(mesh, fullest)));
    }
    // A seal undershoots ahead of the front that invades it, so tight rock only counts once much fluid is missing.
    let integral = |part: fn(f64) -> f64| {
        means.iter().zip(&mesh.cells).map(|(&u, cell)| part(u) * cell.frame.measure).sum::<f64>()
    };
    let is_overdrawn = integral(|u| (-u).max(0.0)) > 5e-3 * integral(|u| u.max(0.0));
    let tight = if is_overdrawn { 0.0 } else { 0.5 * model.background_range().1 };
    let around = if is_stuck || is_overdrawn { means.clone() } else { mesh.spread_max(&mesh.spread_max(&means)) };
    let emptiness = around.iter().zip(fields).map(|(u, fields)| match mean(mesh, fields, ORIGIN) {
        origin if origin > tight => -u / origin,
        _ => -1.0,
    });
    let (emptiest, share) = greatest(emptiness);
    (-share < if is_stuck { 0.05 } else { 1e-4 }).then(|| (Trouble::PorosityReachesZero, centroid(mesh, emptiest)))
}
