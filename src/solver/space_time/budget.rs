//! What a run may spend: error, cells and work.
//!
//! The functional F is an energy: that of the error, in the norm ∫ Q p² / 2 + ∫∫ g p. Its sum over the slabs is
//! kept to a fixed share of the same energy of the solution, which makes the tolerance independent of units,
//! of amplitudes, and of how much rock lies at rest.

use std::ops::Range;

use super::pace;
use super::problem::Plan;
use super::trial::Trial;
use crate::mesh::Kind;
use crate::model::Model;
use crate::scenario::limits;
use crate::solution::Checkpoint;

/// The relative L2 error is about this factor times the relative energy error to this power.
/// Both are fitted to the reference scenarios; `docs/validation.md` has the table.
const ERROR_FACTOR: f64 = 0.12;
const ERROR_POWER: f64 = 1.15;
/// The turnover up to which that fit holds, and the power at which the error grows beyond it.
const USUAL_TURNOVER: f64 = 5.0;
const TURNOVER_POWER: f64 = 1.9;
/// How much more a loss of u counts than an error in energy, which overstates the error in u.
const LOSS_WEIGHT: f64 = 20.0;
/// The thinnest cell at the draft level, in boundary layers.
const THINNEST: f64 = 0.02;
/// The share of the tolerance that the estimate aims for, which leaves room for its scatter.
/// A column has so few cells that its error scatters more, and costs next to nothing.
const AIM: f64 = 0.35;
const COLUMN_AIM: f64 = 0.12;
/// The part of the budget that goes to the time error.
pub const TIME_SHARE: f64 = 0.55;

/// Cells and work at the draft level. The unit of work is one triangle in one factorisation.
const DRAFT_CELLS: f64 = 2500.0;
const USUAL_ROOTS: f64 = 200.0;
const DRAFT_WORK: f64 = 450_000.0;
/// Bounds the stored solution to about 3 GB.
const MOST_WORK: f64 = 4_000_000.0;
/// What an iteration costs, in factorisations.
const ITERATION_WORK: f64 = 0.15;
/// A burst of work may pass, so it is taken to last no longer than this share of the run so far.
const BURST: f64 = 0.5;
/// However short work runs, the error aimed for stays under this.
const LOOSEST_AIM: f64 = 0.15;

pub struct Budget {
    tolerance: f64,
    aim: f64,
    /// The stretch of time that this run covers.
    times: (f64, f64),
    /// The duration, or the time that a wave needs to cross a quarter of the domain if that is shorter.
    timescale: f64,
    /// The energy of a change that is too small to matter, which stands in for that of rock at rest.
    resting_energy: f64,
    pub max_cells: usize,
    is_limit_given: bool,
    least_thickness: f64,
    max_work: f64,
    work: f64,
    reviewed_work: f64,
    /// How many times the error aimed for is allowed, because work is being used up too fast.
    slack: f64,
}

/// The budget as it stands for one slab.
pub struct Allowance {
    /// The solution's energy at the slab's end.
    pub energy: f64,
    /// The error that the slab may have.
    pub slab: f64,
    /// The error that may be made in a unit of time.
    rate: f64,
    /// What a unit of squared L2 error of u counts as.
    pub loss_weight: f64,
    /// The run's turnover at the slab's end.
    pub turnover: f64,
}

/// Errors in a wave's speed add up for as long as it travels, which the sum of the functionals does not show.
fn amplification(turnover: f64) -> f64 {
    (turnover / USUAL_TURNOVER).max(1.0).powf(TURNOVER_POWER)
}

pub fn error_estimate(checkpoint: &Checkpoint, energy: f64) -> f64 {
    ERROR_FACTOR * amplification(checkpoint.turnover) * (checkpoint.spent / energy).powf(ERROR_POWER / 2.0)
}

impl Budget {
    pub fn new(model: &Model, tolerance: f64, start: f64) -> Self {
        let (domain, laws) = (model.scenario.domain, &model.laws);
        let greatest = model.background_range().1;
        let volume = domain.height_km * domain.width_km.unwrap_or(1.0);
        let buoyant_energy = volume * domain.duration_myr * laws.permeability(greatest) * laws.buoyancy.powi(2);
        let fineness = (0.03 / tolerance).max(1.0);
        let usual_cells = (DRAFT_CELLS * fineness.powf(0.7)).min(limits::CELLS as f64);
        let max_cells = model.scenario.solver.max_cells.unwrap_or(usual_cells as usize);
        Self {
            tolerance,
            aim: tolerance * if domain.is_column() { COLUMN_AIM } else { AIM },
            times: (start, domain.duration_myr),
            timescale: domain.duration_myr.min(0.25 * domain.height_km / laws.wave_speed(greatest)),
            resting_energy: 1e-16 * buoyant_energy + 1e-200,
            max_cells,
            is_limit_given: model.scenario.solver.max_cells.is_some(),
            least_thickness: (THINNEST * laws.boundary_layer(greatest).min(0.01 * domain.height_km) / fineness.sqrt())
                .max(1e-7 * domain.height_km),
            max_work: (DRAFT_WORK * fineness * (max_cells as f64 / usual_cells).max(1.0)).min(MOST_WORK),
            work: 0.0,
            reviewed_work: 0.0,
            slack: 1.0,
        }
    }

    /// Lets the usual limit on cells grow with the geometry.
    pub fn make_room_for(&mut self, roots: usize) {
        if !self.is_limit_given {
            self.max_cells = (self.max_cells as f64 * (roots as f64 / USUAL_ROOTS).clamp(1.0, 4.0))
                .min(limits::CELLS as f64) as usize;
        }
    }

    /// No cell is made thinner than this.
    pub fn least_thickness(&self) -> f64 {
        self.least_thickness * self.slack
    }

    pub fn first_step(&self) -> f64 {
        self.timescale / 200.0
    }

    /// A gain in the functional that is not worth an iteration.
    pub fn negligible(&self) -> f64 {
        1e-6 * self.resting_energy
    }

    pub fn allowance(&self, trial: &Trial, before: &Checkpoint) -> Allowance {
        let (totals, end) = (&trial.totals, trial.times.end);
        let energy = before.dissipated + totals.dissipated + totals.elastic + self.resting_energy;
        // Early on, what is lost of u is set against the change that is still to come.
        let change = totals.change * (self.timescale / end).clamp(1.0, 10.0) + 1e-14 * totals.fluid_squared;
        let turned = (totals.motion / (change * (self.timescale / end).clamp(1.0, 10.0))).sqrt();
        let turnover = before.turnover + turned;
        // A wave will leave the domain, so the present pace is carried no further than one timescale.
        let to_come = turnover / end.max(0.3 * self.timescale) * (self.times.1 - end).min(self.timescale);
        let aim = self.aim * self.slack / amplification(turnover + to_come);
        let rate = (aim / ERROR_FACTOR).powf(2.0 / ERROR_POWER) * energy / end;
        let allowance = Allowance { energy, turnover, slab: 0.0, rate, loss_weight: LOSS_WEIGHT * energy / change };
        Allowance { slab: self.for_slab(&allowance, trial.times.start, trial.plan.duration), ..allowance }
    }

    /// The start is singular at a jump, so the first slabs are budgeted as if they were longer.
    pub fn for_slab(&self, allowance: &Allowance, start: f64, duration: f64) -> f64 {
        let early = self.timescale / 15.0;
        allowance.rate * duration.max(early * early / (early + start))
    }

    /// Whether the estimate breaks the promise. That of the first slabs does not count: they are budgeted for later.
    pub fn is_missed(&self, error_estimate: f64, time: f64) -> bool {
        error_estimate * (4.0 * time / self.timescale).min(1.0) > self.tolerance
    }

    pub fn charge(&mut self, plan: &Plan, factorisations: usize, iterations: usize) {
        let kind = plan.mesh.kind();
        let cells: f64 = plan.time_levels.iter().map(|&level| pace::cost(kind, level)).sum();
        let size = if kind == Kind::Interval { 0.4 * cells } else { cells };
        self.work += (size + 10.0) * (factorisations as f64 + ITERATION_WORK * iterations as f64);
    }

    /// After a slab, loosens the tolerance if the present pace would use up the work, and tightens it again if not.
    pub fn review(&mut self, slab: &Range<f64>) {
        let length =
            (slab.end - slab.start).max(if slab.start < 0.1 * self.timescale { 0.05 * self.timescale } else { 0.0 });
        let pace = (self.work - std::mem::replace(&mut self.reviewed_work, self.work)) / length;
        let to_come = pace * (self.times.1 - slab.end).min(BURST * (slab.end - self.times.0));
        let shortage = to_come / (self.max_work - self.work).max(1.0);
        let change = if self.work < 0.05 * self.max_work { 1.0 } else { shortage.powf(0.4).clamp(0.85, 1.5) };
        self.slack = (self.slack * change).clamp(1.0, LOOSEST_AIM.max(self.tolerance) / self.aim);
    }

    pub fn is_exhausted(&self) -> bool {
        self.work > 1.2 * self.max_work
    }
}
