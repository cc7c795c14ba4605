//! A solved slab that has yet to be accepted, and what can be read from a state.

use std::ops::Range;

use crate::geometry::Point;
use crate::solution::Prism;
use crate::solver::space_time::functional::outcome::{Outcome, Totals};
use crate::solver::space_time::plan::Plan;

/// How wide a cell counts as in the L¹ norm, over its measure.
const SPREAD: f64 = 10.0;
const MOST_SPREAD: f64 = 100.0;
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

    /// Raises the indicators of cells whose errors count for more in the L2 norm of u or of p than in the energy,
    /// and all indicators of time by `time_weight`. The section holds so many `copies` of the mesh.
    ///
    /// With the compliance C = Q/2 + t g/p, an error of energy F is about C F in u² and F / C in p².
    ///
    /// Returns the factor by which the error in space has risen.
    pub fn weigh(&mut self, energy: f64, time_weight: f64, copies: usize) -> f64 {
        let before = self.error(0.0) - self.time_error();
        let Totals { change, relative_change, pressure_squared, .. } = self.totals;
        let extent = copies as f64 * self.totals.moved.powi(2) / change;
        for outcome in &mut self.outcomes {
            let compliance = outcome.compressibility / 2.0 + self.times.end * outcome.fluidity;
            let (in_u, in_p) = (compliance / change, 1.0 / (compliance * pressure_squared));
            // A seal opens by little, but how far it has opened decides when fluid gets through.
            let in_u = in_u.max(compliance / (outcome.u * outcome.u * relative_change));
            let weight = (0.5 * energy * in_u.max(in_p)).clamp(1.0, 1.0 + MOST_WEIGHT * outcome.discount);
            let spread = 1.0 + (SPREAD * outcome.volume / extent).min(MOST_SPREAD);
            outcome.indicator.space *= weight * spread;
            outcome.indicator.time *= weight * time_weight;
        }
        ((self.error(0.0) - self.time_error()) / before).max(1.0)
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
