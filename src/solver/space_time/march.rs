//! One solution at one tolerance, slab after slab.
//!
//! Each slab is solved on the grid that the last one's error indicators call for, and again only on a large excess.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use serde::{Deserialize, Serialize};

use super::adaptivity::budget::{Allowance, Budget, RunningTotals};
use super::adaptivity::controller::Controller;
use super::adaptivity::trial::Trial;
use super::adaptivity::{effort, first_mesh};
use super::algebra::multifrontal::Workspace;
use super::closure::{self, Closure};
use super::functional::gauss_newton;
use super::functional::problem::Problem;
use super::plan::Plan;
use super::state::{self, State};
use crate::element::{Element, Scheme};
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::mesh::Mesh;
use crate::model::Model;
use crate::solution::{Checkpoint, Content, PrismSlab, Slab, Statistics};

/// A slab is solved again if its error exceeds its budget this many times. A smaller excess is cheaper to make up for later.
const EXCESS: f64 = 5.0;
/// A slab is at most this many times as long as the last, whose trend is its first guess. More is often rejected at a sill.
const GROWTH: f64 = 2.0;
const MOST_REJECTIONS: usize = 6;
/// How often a slab may be shortened because its iteration fails.
const MOST_FAILURES: usize = 12;
/// After so many failures with no clean slab between them, the fault lies in the state and not in the slab's length.
const STUBBORN: usize = 2;

/// Why a march gives no further slab.
pub enum Obstacle {
    Cancelled,
    PoresClose(Point),
    WellRunsDry(Point),
    NoConvergence,
    Refused(Error),
}

/// An accepted slab. It has no error estimate yet.
pub struct Step {
    pub slab: Slab,
    /// Where its residual is greatest.
    pub worst_place: Point,
    /// The relative error that its residuals in space suggest.
    pub residual_error: f64,
}

/// Every number that a march carries from one slab to the next, beside its fields and its plan.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Ledger {
    pub time: f64,
    /// In the unit of [`effort`].
    pub work: f64,
    pub history: RunningTotals,
    /// The fluid at the start, and what the sides and the sources have added since.
    pub expected_fluid: f64,
    /// The failed iterations since the last slab that had none.
    setbacks: usize,
    /// The functional that a unit of time may have, to judge by the last trial.
    affordable: f64,
}

#[derive(Clone)]
pub struct March {
    model: Arc<Model>,
    pub budget: Budget,
    pub ledger: Ledger,
    /// At the start there is none, and the fields come from the scenario.
    pub state: Option<State>,
    pub plan: Plan,
    workspace: Workspace,
}

/// An attempt at a slab. It has no trial if its iteration failed.
struct Attempt {
    iterations: usize,
    trial: Option<Trial>,
}

impl March {
    pub fn new(model: &Arc<Model>, tolerance: f64) -> Result<Self> {
        let roots = Arc::new(first_mesh::roots(model, tolerance)?);
        let budget = Budget::new(model, tolerance, roots.cells.len());
        let mesh = first_mesh::revealing(Mesh::unrefined(roots), &first_mesh::spots(model), budget.max_cells);
        let plan = Plan::uniform(Arc::new(mesh), 0.0);
        let mut march = Self::resumed(model, tolerance, Ledger::default(), None, plan);
        march.plan.duration = budget.first_step(&march.period());
        Ok(march)
    }

    pub fn resumed(model: &Arc<Model>, tolerance: f64, ledger: Ledger, state: Option<State>, plan: Plan) -> Self {
        let budget = Budget::new(model, tolerance, plan.mesh.roots.cells.len());
        let model = model.with_corners_for(tolerance).map_or_else(|| model.clone(), Arc::new);
        Self { model, budget, ledger, state, plan, workspace: Workspace::default() }
    }

    /// Between the switches around the next slab.
    pub fn period(&self) -> Range<f64> {
        self.model.period_after(self.ledger.time)
    }

    /// When the next slab will end, unless it has to be shortened. Equal slabs fill the time up to the next corner.
    pub fn planned_end(&self) -> f64 {
        let time = self.ledger.time;
        let corner = self.model.next_corner(time);
        let slabs_left = ((corner - time) / self.plan.duration - 0.1).ceil();
        if slabs_left <= 1.0 { corner } else { time + (corner - time) / slabs_left }
    }

    /// Solves the next slab, with a relative error of about `aim`.
    pub fn step(&mut self, aim: f64, cancel: &AtomicBool) -> Result<Step, Obstacle> {
        let period = self.period();
        let is_start = self.ledger.time == period.start;
        if is_start {
            self.plan.duration = self.plan.duration.min(self.budget.first_step(&period));
            self.plan.scheme = Scheme::RADAU;
            self.plan.time_levels.fill(0);
        }
        let mut iterations = 0;
        let mut rejections = 0;
        let mut sharp_cuts = 0;
        let mut failures = 0;
        loop {
            if failures > MOST_FAILURES || self.planned_end() <= self.ledger.time {
                return Err(self.dead_end());
            }
            let attempt = self.attempt(is_start, failures > 0, cancel)?;
            iterations += attempt.iterations;
            let Some(mut trial) = attempt.trial else {
                failures += 1;
                self.back_off();
                continue;
            };

            let allowance = self.budget.allowance(&trial, &self.ledger.history, &period, aim);
            if self.budget.follows_sill_flow {
                trial.count_sill_flow();
            }
            let time_weight = self.budget.time_weight(&trial.plan.scheme, &allowance);
            let emphasis =
                trial.weigh(&allowance.scales, time_weight, allowance.reaction_weight, allowance.promise_kept());
            let controller = Controller::new(&self.model, &trial, &self.budget, &allowance);
            self.ledger.affordable = controller.allowed_error / (emphasis * trial.plan.duration);
            if rejections < MOST_REJECTIONS && controller.curable_error() > EXCESS * controller.allowed_error {
                self.plan = controller.plan_again(is_start);
                self.ledger.history.learn_from(&allowance);
                // A start may be any number of times quicker than its first slab, so a sharp cut is no rejection.
                if is_start && GROWTH * self.plan.duration < trial.plan.duration && sharp_cuts < MOST_FAILURES {
                    sharp_cuts += 1;
                } else {
                    rejections += 1;
                }
                continue;
            }
            if let Some(Closure { share, place }) = closure::within(&self.model, &trial) {
                let remaining = share * trial.plan.duration;
                if remaining <= aim * (self.ledger.time - period.start) || failures == MOST_FAILURES {
                    return Err(Obstacle::PoresClose(place));
                }
                self.plan.duration = remaining / 2.0;
                failures += 1;
                continue;
            }

            if let Some(place) = closure::dry_well(&self.model, &trial) {
                if trial.plan.duration <= aim * self.ledger.time || failures == MOST_FAILURES {
                    return Err(Obstacle::WellRunsDry(place));
                }
                self.plan.duration = trial.plan.duration / 3.0;
                failures += 1;
                continue;
            }

            let is_laboured = failures > 0 || attempt.iterations > gauss_newton::LABOURED;
            // A step that has just been refused would be refused again.
            let was_rejected = rejections > 0 && !is_start;
            self.plan = controller.plan_next(if is_laboured || was_rejected { 1.0 } else { GROWTH });
            if failures == 0 {
                self.ledger.setbacks = 0;
            }
            // A greater excess sits in a few cells and says little of the rest, unless the user holds the mesh back.
            let most = if self.model.scenario.solver.max_cells.is_some() { f64::INFINITY } else { EXCESS };
            let residual_error =
                allowance.error_for((controller.refinable_error() / controller.allowed_error).min(most));
            let worst_place = trial.worst_place();
            return Ok(Step { slab: self.accept(trial, &allowance, iterations), worst_place, residual_error });
        }
    }

    /// Why no slab succeeds, however short it is.
    fn dead_end(&self) -> Obstacle {
        let closing = self.state.as_ref().and_then(|state| closure::nearly(&self.model, state, self.ledger.time));
        closing.map_or(Obstacle::NoConvergence, Obstacle::PoresClose)
    }

    /// Makes the slab easier after its iteration has failed.
    fn back_off(&mut self) {
        self.plan.duration /= 3.0;
        self.ledger.setbacks = self.ledger.setbacks.saturating_add(1);
        if let Some(state) = self.state.as_mut().filter(|_| self.ledger.setbacks >= STUBBORN) {
            state::settle(&self.model, state, self.ledger.time);
        }
    }

    fn attempt(&mut self, is_start: bool, has_failed: bool, cancel: &AtomicBool) -> Result<Attempt, Obstacle> {
        let times: Range<f64> = self.ledger.time..self.planned_end();
        self.plan.duration = times.end - times.start;
        let model = &*self.model;
        let plan = &self.plan;
        let (mut start, initial_loss) = match &self.state {
            None => state::initial(model, &plan.mesh).map_err(Obstacle::Refused)?,
            Some(State { mesh, fields }) => (mesh.transfer(fields, &plan.mesh, Element::of(mesh.kind())), Vec::new()),
        };
        let load_step = model.load_step(times.start);
        let squeezed = if load_step == 0.0 { 0.0 } else { state::add_load(model, &plan.mesh, &mut start, load_step) };
        let mut problem = Problem::new(model, plan, times.start, &start, &mut self.workspace);
        let harmless = self.budget.negligible() + self.ledger.affordable * plan.duration;
        let iteration = model.scenario.solver.iteration;
        let minimum = gauss_newton::minimise(&mut problem, iteration, harmless, is_start || has_failed, cancel);
        if cancel.load(Ordering::Relaxed) {
            return Err(Obstacle::Cancelled);
        }
        self.ledger.work += effort::work_of(plan) * minimum.factorisations as f64;
        let trial = minimum.unknowns.and_then(|x| {
            let unknowns = problem.unknowns.count();
            let mut outcomes = problem.into_outcomes(&x, is_start);
            // Only the sums count.
            outcomes[0].totals.fluid_before -= squeezed;
            outcomes[0].totals.inflow += squeezed;
            Trial::new(plan.clone(), times, outcomes, unknowns, initial_loss)
        });
        Ok(Attempt { iterations: minimum.iterations, trial })
    }

    fn accept(&mut self, trial: Trial, allowance: &Allowance, iterations: usize) -> Slab {
        let Trial { plan, times, outcomes, unknowns, totals, .. } = trial;
        if self.state.is_none() {
            self.ledger.expected_fluid = totals.fluid_before;
        }
        self.ledger.expected_fluid += totals.inflow;
        self.ledger.history = allowance.history;
        self.ledger.time = times.end;
        let fields = outcomes.iter().map(|outcome| outcome.end).collect();
        self.state = Some(State { mesh: plan.mesh.clone(), fields });

        let statistics = Statistics {
            cells: plan.mesh.cells.len(),
            unknowns,
            iterations,
            max_time_level: plan.time_levels.iter().copied().max().unwrap_or(0),
            mass_defect: (1.0 - self.ledger.expected_fluid / totals.fluid).abs(),
            ..Statistics::default()
        };
        let allowed = allowance.for_slab(times.start, plan.duration);
        let indicators = outcomes.iter().map(|outcome| outcome.indicator.space + outcome.indicator.time);
        let shares = indicators.map(|error| (error / allowed).min(f32::MAX.into()) as f32).collect();
        let prisms = outcomes.into_iter().flat_map(|outcome| outcome.prisms).collect();
        let content = Content::Prisms(PrismSlab::new(plan.mesh, plan.time_levels, shares, prisms));
        Slab::new(times, content, statistics, Checkpoint::default())
    }
}
