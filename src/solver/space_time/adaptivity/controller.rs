//! The controller: from a solved slab's indicators to the grid of the next attempt.
//!
//! Half of the budget goes to the error in space, and half to that in time.

use std::sync::Arc;

use super::budget::{Allowance, Budget};
use super::marking::{Demand, remesh};
use super::trial::Trial;
use super::{first_mesh, time_steps};
use crate::element::Scheme;
use crate::mesh::Mesh;
use crate::model::Model;
use crate::scenario::LocalTimeSteps;
use crate::solver::space_time::cells;
use crate::solver::space_time::functional::outcome::Outcome;
use crate::solver::space_time::plan::Plan;
use crate::solver::space_time::state::{self, ORIGIN, U};

/// A cell of a thin row is halved until it is this many times as long as another may be thin. A channel that breaks
/// through the row could not be resolved otherwise.
const SLENDER: f64 = 8.0;

pub struct Controller<'a> {
    model: &'a Model,
    trial: &'a Trial,
    budget: &'a Budget,
    allowance: &'a Allowance,
    /// The error that the trial may have.
    pub allowed_error: f64,
    /// How often each cell may be halved before it is as small as a cell may be.
    halvings_left: Vec<u8>,
    /// Each cell's error in time, less what only echoes an error in space that is going to stay, in it or beside it.
    /// No shorter step would remove that. It is taken cell by cell, so that a sill excuses no long steps elsewhere.
    own_time_errors: Vec<f64>,
}

impl<'a> Controller<'a> {
    pub fn new(model: &'a Model, trial: &'a Trial, budget: &'a Budget, allowance: &'a Allowance) -> Self {
        let mesh = &*trial.plan.mesh;
        let halvings = |cell: usize| {
            let outcome = &trial.outcomes[cell];
            let is_forming_skin = outcome.is_throttling && trial.times.end * outcome.fluidity > outcome.compressibility;
            let kept = state::mean(mesh, &outcome.end, U) / state::mean(mesh, &outcome.end, ORIGIN);
            let kept = if is_forming_skin { kept } else { 1.0 };
            let medium = cells::medium(model, mesh, cell);
            let height = model.scenario.domain.height_km;
            let (thickness, length) = mesh.cells[cell].frame.extent(mesh.kind());
            let too_thick = thickness / allowance.least_thickness(&medium, kept, height);
            // A skin is thin, but not short.
            let too_long = length / (SLENDER * allowance.least_thickness(&medium, 1.0, height));
            (mesh.kind().dimension() as f64 * too_thick.max(too_long).log2()) as u8
        };
        let halvings_left: Vec<u8> = (0..mesh.cells.len()).map(halvings).collect();
        let is_full = budget.is_full(mesh.cells.len());
        let cells = trial.outcomes.iter().zip(&halvings_left);
        let lasting = cells.map(|(outcome, &left)| if is_full || left == 0 { outcome.indicator.space } else { 0.0 });
        let echoes = mesh.spread_max(&lasting.collect::<Vec<f64>>());
        let cells = trial.outcomes.iter().zip(echoes);
        let own_time_errors = cells.map(|(outcome, echo)| (outcome.indicator.time - echo).max(0.0)).collect();
        Self {
            model,
            trial,
            budget,
            allowance,
            allowed_error: allowance.for_slab(trial.times.start, trial.plan.duration),
            halvings_left,
            own_time_errors,
        }
    }

    fn is_full(&self) -> bool {
        self.budget.is_full(self.halvings_left.len())
    }

    /// The trial's error in space, in cells that could be smaller.
    pub fn refinable_error(&self) -> f64 {
        let refinable = (0..self.halvings_left.len()).filter(|&cell| self.halvings_left[cell] > 0);
        refinable.map(|cell| self.trial.space_error(cell, self.allowance.loss_weight)).sum()
    }

    /// The part of the trial's error that solving it again could remove.
    pub fn curable_error(&self) -> f64 {
        let in_space = if self.is_full() { 0.0 } else { self.refinable_error() };
        in_space + self.own_time_errors.iter().sum::<f64>()
    }

    /// The grid on which to solve the same slab again.
    pub fn plan_again(&self, is_start: bool) -> Plan {
        let trial = self.trial;
        // At a start the solution is not smooth in time, and its error falls no faster than the step does.
        let order = if is_start { 1 } else { time_steps::ORDER };
        let step = trial.plan.duration * self.time_excess().powf(-1.0 / f64::from(order)).clamp(0.1, 1.0);
        let errors = (0..trial.outcomes.len()).map(|cell| trial.space_error(cell, self.allowance.loss_weight));
        let mesh = self.remeshed(errors.collect(), trial.times.start, step, trial.times.start == 0.0);
        self.plan_on(mesh, step, if is_start { step } else { trial.plan.duration })
    }

    /// The grid of the next slab, which is at most `growth` times as long.
    pub fn plan_next(&self, growth: f64) -> Plan {
        let trial = self.trial;
        let stretch = self.time_excess().powf(-1.0 / f64::from(time_steps::ORDER)).clamp(0.1, growth);
        let step = trial.plan.duration * stretch;
        let errors = trial.outcomes.iter().map(|outcome| {
            let indicator = outcome.indicator;
            // An error that grew during this slab lies ahead of a front, and goes on growing.
            let trend = (indicator.late + f64::MIN_POSITIVE) / (indicator.early + f64::MIN_POSITIVE);
            indicator.space * trend.powf(0.75).clamp(0.5, 8.0)
        });
        // A slab that was cut short makes too little error to tell which cells the next will need.
        let may_merge = growth == 1.0 || stretch < growth;
        let mesh = self.remeshed(errors.collect(), trial.times.end, step, may_merge);
        let rest = self.model.scenario.domain.duration_myr - trial.times.end;
        self.plan_on(mesh, step, (trial.plan.duration * growth).min(rest))
    }

    /// Each cell's error in time, had it taken the slab in one step.
    fn at_level_zero(&self, errors: impl Iterator<Item = f64>) -> Vec<f64> {
        let cells = errors.zip(&self.trial.plan.time_levels);
        cells.map(|(error, &level)| time_steps::at_level_zero(error, level)).collect()
    }

    /// The error in time over what it may be.
    fn time_excess(&self) -> f64 {
        2.0 * self.at_level_zero(self.own_time_errors.iter().copied()).iter().sum::<f64>() / self.allowed_error
    }

    /// The mesh for a slab from `start` on, given the `errors` that the cells would have in one as long as the trial.
    fn remeshed(&self, mut errors: Vec<f64>, start: f64, step: f64, may_merge: bool) -> Mesh {
        let outcomes = &self.trial.outcomes;
        for (cell, outcome) in outcomes.iter().enumerate().filter(|&(cell, _)| self.halvings_left[cell] > 0) {
            errors[cell] += outcome.indicator.skin;
        }
        let loss_weight = self.allowance.loss_weight;
        let demand = Demand {
            errors: &errors,
            porosity: &outcomes.iter().map(|outcome| outcome.end.column(U).into()).collect::<Vec<_>>(),
            loss_weight: &outcomes.iter().map(|o| loss_weight * o.discount * o.volume).collect::<Vec<_>>(),
            budget: self.allowance.for_slab(start, step) / 2.0 * self.trial.plan.duration / step,
            max_cells: self.budget.max_cells,
            halvings_left: &self.halvings_left,
            may_merge,
        };
        let mesh = remesh(&self.trial.plan.mesh, &demand);
        first_mesh::revealing(mesh, &first_mesh::sources_from(self.model, start), self.budget.max_cells)
    }

    /// Whether a cell that can be no smaller has more than its part of the budget. Local steps would stall its front.
    ///
    /// Among a section's many cells that part is tiny, and the rows along a quiet contact exceed it. They hold no front.
    fn has_unresolved_front(&self) -> bool {
        let fair_share = self.allowed_error / self.halvings_left.len() as f64;
        let is_column = self.model.scenario.domain.is_column();
        let is_unresolved_front = |(outcome, &left): (&Outcome, &u8)| {
            let may_hold_front = is_column || outcome.pace * self.trial.times.end > 1.0;
            left == 0 && outcome.indicator.space > fair_share && may_hold_front
        };
        self.trial.outcomes.iter().zip(&self.halvings_left).any(is_unresolved_front)
    }

    /// With the `step` that all cells could take, or with local steps in a slab that is no longer than `longest`.
    fn plan_on(&self, mesh: Mesh, step: f64, longest: f64) -> Plan {
        // With their echoes, so that a front that cannot be resolved gets no local steps beside it.
        let whole_errors = self.trial.outcomes.iter().map(|outcome| outcome.indicator.time);
        let scheme = time_steps::scheme(self.model, self.allowance.has_travelled());
        let time_errors =
            self.trial.plan.mesh.transfer(&self.at_level_zero(whole_errors), &mesh, &time_steps::Extensive);
        let is_forced = self.model.scenario.solver.local_time_steps == LocalTimeSteps::On;
        let may_stretch = scheme == Scheme::RADAU && (is_forced || !self.has_unresolved_front());
        let most_stretch = if may_stretch { longest / step } else { 1.0 };
        let (stretch, time_levels) = time_steps::local_steps(self.model, &mesh, &time_errors, most_stretch);
        Plan { mesh: Arc::new(mesh), time_levels, duration: step * stretch, scheme }
    }
}
