//! A solved slab that has yet to be accepted, and what can be read from a state.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::geometry::Point;
use crate::solution::Prism;
use crate::solver::space_time::functional::outcome::{Outcome, Totals};
use crate::solver::space_time::plan::Plan;

/// How wide a cell counts as in the L¹ norm, over its measure. Large cells would otherwise keep small errors everywhere.
const SPREAD: f64 = 30.0;
/// No error counts more than this many times its energy, or rock at rest would be refined for its rounding.
const MOST_WEIGHT: f64 = 1e4;

/// The squared sizes of the solution that its errors are set against. [`Totals`] has their formulas.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Scales {
    pub energy: f64,
    pub change: f64,
    relative_change: f64,
    pressure_squared: f64,
}

impl Scales {
    pub fn of(totals: &Totals, energy: f64) -> Self {
        let &Totals { change, relative_change, .. } = totals;
        Self { energy, change, relative_change, pressure_squared: totals.pressure().squared }
    }

    /// Each at least `share` times the `other`.
    pub fn max(self, other: Self, share: f64) -> Self {
        Self {
            energy: self.energy.max(share * other.energy),
            change: self.change.max(share * other.change),
            relative_change: self.relative_change.max(share * other.relative_change),
            pressure_squared: self.pressure_squared.max(share * other.pressure_squared),
        }
    }
}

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
        let sums = trial.error(0.0) + totals.pressure().dissipated + totals.pressure().elastic + totals.change;
        let is_finite = sums.is_finite() && trial.outcomes.iter().flat_map(|o| &o.prisms).all(Prism::is_finite);
        (is_finite && totals.fluid > 0.0).then_some(trial)
    }

    /// Raises the indicators of cells whose errors count for more than their energy, and all indicators of time by
    /// `time_weight`. What is lost of a reaction is added, with `reaction_weight`. The raising fades as `care` falls from 1.
    ///
    /// With the compliance C = Q/2 + t g/p, an error of energy F is about C F in u² and F / C in p². For u, t is the
    /// [`lifetime`] of the cell's state, since a front that passes leaves errors there only while it does.
    ///
    /// Returns the factor by which the error in space has risen.
    pub fn weigh(&mut self, scales: &Scales, time_weight: f64, reaction_weight: f64, care: f64) -> f64 {
        let before = self.error(0.0) - self.time_error();
        let most_weight = MOST_WEIGHT.powf(care);
        let changed_volume = self.totals.moved.powi(2) / self.totals.change;
        // Closing rock lies along a line, and the cells that it takes to follow it multiply with the dimension.
        let most_in_flux = most_weight.powf(1.0 / self.plan.mesh.kind().dimension() as f64);
        for outcome in &mut self.outcomes {
            let compliance = |time: f64| outcome.compressibility / 2.0 + time * outcome.fluidity;
            let lifetime = lifetime(outcome, self.times.end);
            // A seal opens by little, but how far it has opened decides when fluid gets through.
            let change = scales.change.min(outcome.u * outcome.u * scales.relative_change);
            let in_porosity = 0.5 * scales.energy * compliance(lifetime) / change;
            let in_pressure = scales.energy / (compliance(self.times.end) * scales.pressure_squared);
            let in_flux = weight_in_flux(outcome, lifetime).min(most_in_flux);
            let weight = in_porosity.max(in_pressure).max(in_flux);
            let weight = weight.max(1.0).min(1.0 + most_weight * outcome.discount);
            // The cell that stands in for a skin regulates itself, and forgets its errors.
            let weight = weight + (1.0 - weight) * outcome.skin_share;
            let spread = 1.0 + (SPREAD * outcome.volume / changed_volume).min(MOST_WEIGHT);
            outcome.indicator.space *= weight * spread;
            outcome.indicator.space += reaction_weight * outcome.lost_reaction;
            outcome.indicator.time *= weight * time_weight;
        }
        ((self.error(0.0) - self.time_error()) / before).max(1.0)
    }

    /// Adds the errors of the flow along sills to those in time. A surge leaves a sill as open as it was at its widest,
    /// so such an error stays.
    pub fn count_sill_flow(&mut self) {
        for outcome in &mut self.outcomes {
            outcome.indicator.time += outcome.indicator.sill_flow;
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

    pub fn time_error(&self) -> f64 {
        self.outcomes.iter().map(|outcome| outcome.indicator.time).sum()
    }

    pub fn worst_place(&self) -> Point {
        let errors = self.outcomes.iter().map(|outcome| outcome.indicator.space + outcome.indicator.time);
        self.plan.mesh.centroid(errors.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default().0)
    }
}

/// How long a cell keeps its present u, in a run that has reached `time`.
fn lifetime(outcome: &Outcome, time: f64) -> f64 {
    time.min(1.0 / outcome.pace)
}

/// Where rock is closing, a small error in u is a large one in permeability. This is the energy of the error in the
/// flux that follows, for as long as that u lasts, over the energy of its cause.
fn weight_in_flux(outcome: &Outcome, lifetime: f64) -> f64 {
    // Elastic rock that holds back the flow opens again as soon as it does so too much.
    let elastic = if outcome.is_throttling { 0.0 } else { outcome.compressibility / 2.0 };
    (elastic + lifetime * outcome.fluidity) * lifetime * outcome.flux_sensitivity
}
