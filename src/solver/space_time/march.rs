//! One run at one tolerance, slab after slab.
//!
//! Each slab is solved on the grid that the last one's error indicators call for, and again only on a large excess.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::adaptivity::budget::{self, Allowance, Budget};
use super::adaptivity::trial::Trial;
use super::adaptivity::{controller, first_mesh};
use super::algebra::multifrontal::Room;
use super::functional::gauss_newton;
use super::functional::problem::Problem;
use super::plan::Plan;
use super::state::{self, Fields};
use crate::element::{Element, Scheme};
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::mesh::{Mesh, Roots};
use crate::model::Model;
use crate::solution::{Checkpoint, Content, PrismSlab, Slab, Statistics};

/// A slab is solved again if its error exceeds its budget this many times. The first has no indicators to go by,
/// and nor has the one after a source is switched.
const EXCESS: f64 = 5.0;
const FIRST_EXCESS: f64 = 2.0;
/// A slab is at most this many times as long as the last.
const GROWTH: f64 = 2.0;
const MOST_REJECTIONS: usize = 6;
/// How often a slab may be shortened because its iteration fails.
const MOST_FAILURES: usize = 12;
/// After so many failures with no clean slab between them, the fault lies in the state and not in the slab's length.
const STUBBORN: usize = 2;

/// Why a march gives no further slab.
pub enum Obstacle {
    Cancelled,
    OutOfWork,
    NoConvergence,
    Refused(Error),
}

/// The fields at the end of a slab.
#[derive(Clone)]
pub struct State {
    pub mesh: Arc<Mesh>,
    pub fields: Vec<Fields>,
}

/// An accepted slab, and what its residuals say.
pub struct Step {
    /// It has no error estimate yet.
    pub slab: Slab,
    /// The relative error that the residuals so far would cause in a flow that does not amplify them.
    pub local_error: f64,
    pub worst_place: Point,
    /// Whether cells or work ran short.
    pub is_stinted: bool,
}

#[derive(Clone)]
pub struct March {
    model: Arc<Model>,
    pub budget: Budget,
    pub time: f64,
    /// At the start there is none, and the fields come from the scenario.
    pub state: Option<State>,
    checkpoint: Checkpoint,
    plan: Plan,
    /// The failed iterations since the last slab that had none.
    setbacks: usize,
    /// The functional that a unit of time may have, to judge by the last trial.
    affordable: f64,
    room: Room,
}

/// An attempt at a slab. It has no trial if its iteration failed.
struct Attempt {
    iterations: usize,
    trial: Option<Trial>,
}

impl March {
    pub fn new(model: &Arc<Model>, mut budget: Budget) -> Result<Self> {
        let mesh = Arc::new(first_mesh::first_mesh(model, budget.tolerance, budget.max_cells)?);
        budget.make_room_for(mesh.roots.cells.len());
        let plan = Plan::new(mesh.clone(), vec![0; mesh.cells.len()], budget.first_step());
        Ok(Self {
            model: model.clone(),
            budget,
            time: 0.0,
            state: None,
            checkpoint: Checkpoint::default(),
            plan,
            setbacks: 0,
            affordable: 0.0,
            room: Room::default(),
        })
    }

    /// Goes on from a stored slab.
    pub fn after(model: &Arc<Model>, mut budget: Budget, slab: &Slab, prisms: &PrismSlab) -> Result<Self> {
        let mesh = prisms.mesh.clone();
        budget.make_room_for(mesh.roots.cells.len());
        let state = Some(State { mesh: mesh.clone(), fields: state::restored(model, prisms)? });
        let plan = Plan::new(mesh, prisms.time_levels.clone(), slab.end - slab.start);
        Ok(Self {
            model: model.clone(),
            budget,
            time: slab.end,
            state,
            checkpoint: slab.checkpoint,
            plan,
            setbacks: 0,
            affordable: 0.0,
            room: Room::default(),
        })
    }

    /// Goes on from here with another budget.
    pub fn branch(&self, mut budget: Budget) -> Self {
        budget.make_room_for(self.plan.mesh.roots.cells.len());
        Self { budget, ..self.clone() }
    }

    pub fn roots(&self) -> &Roots {
        &self.plan.mesh.roots
    }

    /// When the next slab will end, unless it has to be shortened.
    pub fn planned_end(&self) -> f64 {
        self.share_of_rest().1
    }

    pub fn step(&mut self, cancel: &AtomicBool) -> Result<Step, Obstacle> {
        let (mut iterations, mut rejections, mut failures) = (0, 0, 0);
        let is_start = self.time == 0.0 || self.model.next_switch(self.time * (1.0 - 1e-9)) <= self.time;
        loop {
            if self.budget.effort.is_exhausted() {
                return Err(Obstacle::OutOfWork);
            }
            if failures > MOST_FAILURES || self.plan.duration < 1e-9 * self.time {
                return Err(Obstacle::NoConvergence);
            }
            let attempt = self.attempt(failures > 0 || is_start, cancel)?;
            iterations += attempt.iterations;
            let Some(mut trial) = attempt.trial else {
                self.plan.duration /= 3.0;
                failures += 1;
                self.setbacks += 1;
                if let Some(State { mesh, fields }) = self.state.as_mut().filter(|_| self.setbacks >= STUBBORN) {
                    state::settle(mesh, fields);
                }
                continue;
            };
            let allowance = self.budget.allowance(&trial, &self.checkpoint);
            let time_weight = self.budget.time_weight(&trial.plan.scheme, &allowance);
            let emphasis = trial.weigh(allowance.energy, time_weight, self.model.copies());
            self.affordable = allowance.slab / (emphasis * trial.plan.duration);
            let limit = if is_start { FIRST_EXCESS } else { EXCESS };
            let again = controller::curable_error(&self.model, &trial, &self.budget, &allowance)
                > limit * allowance.slab
                && rejections < MOST_REJECTIONS;
            let is_laboured = failures > 0 || attempt.iterations > gauss_newton::LABOURED;
            let growth = if again || is_laboured { 1.0 } else { GROWTH };
            self.plan = controller::next_plan(&self.model, &trial, &self.budget, &allowance, again, growth);
            if again {
                rejections += 1;
                continue;
            }
            if trial.times.end == self.model.next_switch(self.time) {
                self.plan.duration = self.plan.duration.min(self.budget.first_step());
                self.plan.scheme = Scheme::RADAU;
            }
            if failures == 0 {
                self.setbacks = 0;
            }
            return Ok(self.accept(trial, &allowance, iterations));
        }
    }

    /// The length nearest to the planned one that divides the time up to the end or to a source's next switch, and
    /// where that slab ends.
    fn share_of_rest(&self) -> (f64, f64) {
        let total = self.model.next_switch(self.time);
        let slabs_left = ((total - self.time) / self.plan.duration - 0.1).ceil().max(1.0);
        let duration = (total - self.time) / slabs_left;
        (duration, if slabs_left == 1.0 { total } else { self.time + duration })
    }

    fn attempt(&mut self, is_patient: bool, cancel: &AtomicBool) -> Result<Attempt, Obstacle> {
        let (duration, end) = self.share_of_rest();
        self.plan.duration = duration;
        let (model, plan) = (&*self.model, &self.plan);
        let (start, initial_loss) = match &self.state {
            None => state::initial(model, &plan.mesh).map_err(Obstacle::Refused)?,
            Some(State { mesh, fields }) => (mesh.transfer(fields, &plan.mesh, Element::of(mesh.kind())), Vec::new()),
        };
        let mut problem = Problem::new(model, plan, self.time, &start, &mut self.room);
        let minimum = gauss_newton::minimise(
            &mut problem,
            model.scenario.solver.iteration,
            self.budget.negligible() + self.affordable * duration,
            is_patient,
            cancel,
        );
        if cancel.load(Ordering::Relaxed) {
            return Err(Obstacle::Cancelled);
        }
        self.budget.effort.charge(plan, model.copies(), minimum.factorisations, minimum.iterations);
        let trial = minimum.unknowns.and_then(|x| {
            let unknowns = problem.unknowns.count();
            let outcomes = problem.into_outcomes(&x, self.state.is_none());
            Trial::new(plan.clone(), self.time..end, outcomes, unknowns, initial_loss)
        });
        Ok(Attempt { iterations: minimum.iterations, trial })
    }

    fn accept(&mut self, trial: Trial, allowance: &Allowance, iterations: usize) -> Step {
        let is_stinted = self.budget.effort.is_short() || self.budget.is_full(trial.outcomes.len());
        // More than this sits in the thinnest cells, where it says little about the rest. The companion measures it.
        let most = if is_stinted { f64::INFINITY } else { EXCESS * allowance.slab };
        let checkpoint = &mut self.checkpoint;
        checkpoint.dissipated += trial.totals.dissipated;
        checkpoint.spent *= trial.times.start / trial.times.end;
        checkpoint.spent += 2.0 * trial.error(allowance.loss_weight).min(most);
        checkpoint.turnover = allowance.turnover;
        checkpoint.excess_fluid += trial.totals.excess_fluid;
        let worst_place = trial.worst_place();
        let Trial { plan, times, outcomes, unknowns, totals, .. } = trial;
        let statistics = Statistics {
            cells: plan.mesh.cells.len(),
            unknowns,
            iterations,
            max_time_level: plan.time_levels.iter().copied().max().unwrap_or(0),
            mass_defect: (checkpoint.excess_fluid / totals.fluid).abs(),
            ..Statistics::default()
        };
        let shares =
            outcomes.iter().map(|o| ((o.indicator.space + o.indicator.time) / allowance.slab) as f32).collect();
        self.state = Some(State { mesh: plan.mesh.clone(), fields: outcomes.iter().map(|o| o.end).collect() });
        self.time = times.end;
        let prisms: Vec<_> = outcomes.into_iter().flat_map(|outcome| outcome.prisms).collect();
        self.budget.effort.store(prisms.len() * self.model.copies());
        let content = Content::Prisms(PrismSlab::new(plan.mesh, plan.time_levels, shares, prisms));
        Step {
            is_stinted,
            slab: Slab::new(times, content, statistics, self.checkpoint),
            local_error: budget::local_error(&self.checkpoint, allowance.energy),
            worst_place,
        }
    }
}
