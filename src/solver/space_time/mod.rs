//! The adaptive space-time least-squares method. `docs/method.md` describes it.
//!
//! Each slab is solved on the grid that the last one's error indicators call for, and again only on a large excess.

mod budget;
mod dense;
mod dissection;
mod feed;
mod fields;
mod first_mesh;
mod frontal;
mod iteration;
mod jacobian;
mod kernel;
mod outcome;
mod pace;
mod planner;
mod problem;
mod remesh;
mod trial;
mod unknowns;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::trouble::Trouble;
use super::{Stepper, Stop};
use crate::element::Element;
use crate::error::Result;
use crate::mesh::Mesh;
use crate::model::Model;
use crate::solution::{Checkpoint, Content, PrismSlab, Slab, Solution, Statistics, Warning};
use budget::Budget;
use feed::Feed;
use fields::Fields;
use problem::{Plan, Problem};
use trial::Trial;

/// A slab is solved again if its error exceeds its budget this many times. The first has no indicators to go by.
const EXCESS: f64 = 5.0;
const FIRST_EXCESS: f64 = 2.0;
/// A slab is at most this many times as long as the last.
const GROWTH: f64 = 2.0;
const MOST_MASS_DEFECT: f64 = 1e-3;
const MOST_REJECTIONS: usize = 6;
/// How often a slab may be shortened because its iteration fails.
const MOST_FAILURES: usize = 12;

pub struct Driver {
    model: Arc<Model>,
    budget: Budget,
    feed: Feed,
    time: f64,
    /// The fields at `time`. At the start they come from the scenario instead.
    state: Option<(Arc<Mesh>, Vec<Fields>)>,
    checkpoint: Checkpoint,
    plan: Plan,
}

impl Driver {
    /// Starts where `solution` ends.
    pub fn new(solution: &Solution, tolerance: f64) -> Result<Self> {
        let (model, time) = (solution.model.clone(), solution.time_myr());
        let mut budget = Budget::new(&model, tolerance, time);
        let (mut state, mut checkpoint) = (None, Checkpoint::default());
        let plan = match solution.slabs.last().map(|slab| (slab, &slab.content)) {
            Some((slab, Content::Prisms(prisms))) => {
                (state, checkpoint) = (Some((prisms.mesh.clone(), fields::restored(&model, prisms)?)), slab.checkpoint);
                Plan {
                    mesh: prisms.mesh.clone(),
                    time_levels: prisms.time_levels.clone(),
                    duration: slab.end - slab.start,
                }
            }
            _ => {
                let mesh = Arc::new(first_mesh::first_mesh(&model, budget.max_cells)?);
                Plan { time_levels: vec![0; mesh.cells.len()], mesh, duration: budget.first_step() }
            }
        };
        budget.make_room_for(plan.mesh.roots.cells.len());
        Ok(Self { feed: Feed::new(&model, &plan.mesh.roots), model, budget, time, state, checkpoint, plan })
    }

    /// Solves the planned slab. The first value counts the iterations, and the second is `None` if they failed.
    fn attempt(&mut self, cancel: &AtomicBool) -> Result<(usize, Option<Trial>), Stop> {
        let (model, total) = (&*self.model, self.model.scenario.domain.duration_myr);
        let slabs_left = ((total - self.time) / self.plan.duration - 0.1).ceil().max(1.0);
        self.plan.duration = (total - self.time) / slabs_left;
        let plan = self.plan.clone();
        let (start, initial_loss) = match &self.state {
            None => fields::initial(model, &plan.mesh).map_err(Stop::Refused)?,
            Some((mesh, fields)) => (mesh.transfer(fields, &plan.mesh, Element::of(mesh.kind())), Vec::new()),
        };
        let mut problem = Problem::new(model, &self.feed, &plan, &start);
        let minimum =
            iteration::minimise(&mut problem, model.scenario.solver.iteration, self.budget.negligible(), cancel);
        if cancel.load(Ordering::Relaxed) {
            return Err(Stop::Cancelled);
        }
        self.budget.charge(&plan, minimum.factorisations, minimum.iterations);
        let end = if slabs_left == 1.0 { total } else { self.time + plan.duration };
        let trial = minimum.unknowns.and_then(|x| {
            let (unknowns, outcomes) = (problem.unknowns.count(), problem.into_outcomes(&x));
            Trial::new(plan.clone(), self.time..end, outcomes, unknowns, initial_loss)
        });
        Ok((minimum.iterations, trial))
    }

    fn accept(&mut self, trial: Trial, allowance: &budget::Allowance, iterations: usize) -> Slab {
        let checkpoint = &mut self.checkpoint;
        checkpoint.dissipated += trial.totals.dissipated;
        checkpoint.spent += trial.error(allowance.loss_weight);
        checkpoint.turnover = allowance.turnover;
        checkpoint.excess_fluid += trial.totals.excess_fluid;
        let error_estimate = budget::error_estimate(checkpoint, allowance.energy);
        let mass_defect = (checkpoint.excess_fluid / trial.totals.fluid).abs();
        let mut warnings = Vec::new();
        // The estimate cannot see what a pond thinner than its cells would do.
        let pond = trial.thin_pond(&self.model);
        let is_missed = self.budget.is_missed(error_estimate, trial.times.end) || mass_defect > MOST_MASS_DEFECT;
        if !checkpoint.under_resolved && (pond.is_some() || is_missed) {
            checkpoint.under_resolved = true;
            let (trouble, place) =
                (Trouble::UnderResolved { ponding: pond.is_some() }, pond.unwrap_or_else(|| trial.worst_place()));
            warnings.push(trouble.warning(&self.model, trial.times.end, Some(place)));
        }
        let Trial { plan, times, outcomes, unknowns, .. } = trial;
        let statistics = Statistics {
            cells: plan.mesh.cells.len(),
            unknowns,
            iterations,
            max_time_level: plan.time_levels.iter().copied().max().unwrap_or(0),
            error_estimate: Some(error_estimate),
            mass_defect,
            seconds: 0.0,
        };
        let shares =
            outcomes.iter().map(|o| ((o.indicator.space + o.indicator.time) / allowance.slab) as f32).collect();
        self.state = Some((plan.mesh.clone(), outcomes.iter().map(|outcome| outcome.end).collect()));
        self.time = times.end;
        let prisms = outcomes.into_iter().flat_map(|outcome| outcome.prisms).collect();
        let content = Content::Prisms(PrismSlab::new(plan.mesh, plan.time_levels, shares, prisms));
        Slab { start: times.start, end: times.end, content, statistics, checkpoint: self.checkpoint, warnings }
    }

    /// Why the run ends here: what the state shows of the model running away, or else `otherwise`.
    fn halt(&self, otherwise: Trouble) -> Warning {
        let seen = self.state.as_ref().and_then(|(mesh, fields)| trial::running_away(&self.model, mesh, fields, true));
        let (trouble, place) = seen.map_or((otherwise, None), |(trouble, place)| (trouble, Some(place)));
        trouble.warning(&self.model, self.time, place)
    }
}

impl Stepper for Driver {
    fn next_slab(&mut self, cancel: &AtomicBool) -> Result<Slab, Stop> {
        let seen = self.state.as_ref().and_then(|(mesh, fields)| trial::running_away(&self.model, mesh, fields, false));
        if let Some((trouble, place)) = seen {
            return Err(Stop::Halted(trouble.warning(&self.model, self.time, Some(place))));
        }
        let (mut iterations, mut rejections, mut failures) = (0, 0, 0);
        loop {
            if self.budget.is_exhausted() {
                return Err(Stop::Halted(self.halt(Trouble::TooMuchWork)));
            }
            if failures > MOST_FAILURES || self.plan.duration < 1e-9 * self.time {
                return Err(Stop::Halted(self.halt(Trouble::NoConvergence)));
            }
            let (spent, trial) = self.attempt(cancel)?;
            iterations += spent;
            let Some(mut trial) = trial else {
                self.plan.duration /= 3.0;
                failures += 1;
                continue;
            };
            let allowance = self.budget.allowance(&trial, &self.checkpoint);
            trial.weigh(&self.model, allowance.energy);
            let limit = if self.state.is_none() { FIRST_EXCESS } else { EXCESS };
            let again = planner::curable_error(&trial, &self.budget, &allowance) > limit * allowance.slab
                && rejections < MOST_REJECTIONS;
            // A slab whose iteration was laboured is not followed by a longer one.
            let growth = if again || failures > 0 || spent > iteration::LABOURED { 1.0 } else { GROWTH };
            self.plan = planner::next_plan(&self.model, &trial, &self.budget, &allowance, again, growth);
            if again {
                rejections += 1;
                continue;
            }
            self.budget.review(&trial.times);
            return Ok(self.accept(trial, &allowance, iterations));
        }
    }
}

#[cfg(test)]
mod tests;
