//! What a run may spend of error and of cells.
//!
//! The functional F is an energy: that of the error, in the norm ∫ Q p² / 2 + ∫∫ g p. Its sum over the slabs is
//! kept to a fixed share of the same energy of the solution, which makes the tolerance independent of units,
//! of amplitudes, and of how much rock lies at rest.

use std::ops::Range;

use super::effort::Effort;
use super::trial::Trial;
use crate::element::Scheme;
use crate::model::{Medium, Model};
use crate::scenario::limits;
use crate::solution::Checkpoint;

/// The relative L2 error is about this factor times the relative energy error to this power.
/// Both are fitted to mild cases. They only steer the mesh: the companion run measures the error.
const ERROR_FACTOR: f64 = 0.12;
const ERROR_POWER: f64 = 1.15;
/// The turnover up to which that fit holds, and the power at which the error grows beyond it.
const USUAL_TURNOVER: f64 = 5.0;
const TURNOVER_POWER: f64 = 1.9;
/// How much more a loss of u counts than an error in energy, which overstates the error in u.
const LOSS_WEIGHT: f64 = 20.0;
/// The thinnest cell at the draft level, in boundary layers.
const THINNEST: f64 = 0.25;
const COLUMN_THINNEST: f64 = 0.06;
/// The share of the tolerance that the estimate aims for, which leaves room for its scatter.
/// A column has so few cells that its error scatters more, and costs next to nothing.
const AIM: f64 = 0.33;
const COLUMN_AIM: f64 = 0.07;
/// However short work runs, no slab aims for more error than this. Fronts would break up, and cost more instead of less.
const LOOSEST_AIM: f64 = 0.15;
/// What an error in time counts for beside one in space, at the draft level: it shifts a front, and so does not average
/// out. It falls an order faster than its residual, so it counts for less at finer levels, down to the second value.
const TIME_WEIGHTS: [f64; 2] = [8.0, 2.0];
/// The most by which it counts for less with the scheme near Gauss.
const MOST_SPARED: f64 = 80.0;
/// The part of the budget that goes to the time error.
pub const TIME_SHARE: f64 = 0.55;

/// Cells at the draft level, and the root cells that they allow for.
const DRAFT_CELLS: f64 = 2500.0;
const USUAL_ROOTS: f64 = 130.0;
/// A looser run gets at least this share of the draft level's cells and work.
const LEAST_FINENESS: f64 = 0.33;

#[derive(Clone)]
pub struct Budget {
    pub tolerance: f64,
    aim: f64,
    duration: f64,
    /// The duration, or the time that a wave needs to cross a quarter of the domain if that is shorter.
    timescale: f64,
    /// The energy of a change that is too small to matter, which stands in for that of rock at rest.
    resting_energy: f64,
    pub max_cells: usize,
    is_limit_given: bool,
    /// The limits on cells are meant for the whole section, which has this many times the cells that are solved.
    copies: usize,
    /// In boundary layers.
    thinnest: f64,
    height: f64,
    pub effort: Effort,
    /// How many times the error aimed for is allowed. [`Effort`] advises it.
    pub slack: f64,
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
    /// How many times errors are expected to add up.
    amplification: f64,
}

impl Allowance {
    /// Whether the flow is made of waves that have come far.
    pub fn has_travelled(&self) -> bool {
        self.turnover > USUAL_TURNOVER
    }
}

/// Errors in a wave's speed add up for as long as it travels, which the sum of the functionals does not show.
fn amplification(turnover: f64) -> f64 {
    (turnover / USUAL_TURNOVER).max(1.0).powf(TURNOVER_POWER)
}

/// The relative error that the residuals so far would cause in a flow that does not amplify them further.
pub fn local_error(checkpoint: &Checkpoint, energy: f64) -> f64 {
    ERROR_FACTOR * amplification(checkpoint.turnover) * (checkpoint.spent / energy).powf(ERROR_POWER / 2.0)
}

impl Budget {
    pub fn new(model: &Model, tolerance: f64, start: f64) -> Self {
        let domain = model.scenario.domain;
        // The flow keeps the pace of the rock that holds it back most.
        let slowest = model.least(|medium| medium.laws.wave_speed(medium.background));
        let least_power =
            model.least(|medium| medium.laws.permeability(medium.background) * medium.laws.buoyancy.powi(2));
        let buoyant_energy = domain.volume() * domain.duration_myr * least_power;
        let fineness = (0.03 / tolerance).max(LEAST_FINENESS);
        let usual_cells = (DRAFT_CELLS * fineness.powf(0.7)).min(limits::CELLS as f64);
        let max_cells = model.scenario.solver.max_cells.unwrap_or(usual_cells as usize);
        let (aim, thinnest) = if domain.is_column() { (COLUMN_AIM, COLUMN_THINNEST) } else { (AIM, THINNEST) };
        Self {
            tolerance,
            aim: tolerance * aim,
            duration: domain.duration_myr,
            timescale: domain.duration_myr.min(0.25 * domain.height_km / slowest),
            resting_energy: 1e-16 * buoyant_energy + 1e-200,
            max_cells: max_cells / model.copies(),
            copies: model.copies(),
            is_limit_given: model.scenario.solver.max_cells.is_some(),
            thinnest: thinnest / fineness.sqrt(),
            height: domain.height_km,
            effort: Effort::new(
                fineness,
                max_cells as f64 / usual_cells,
                start..domain.duration_myr,
                domain.is_column(),
            ),
            slack: 1.0,
        }
    }

    /// The budget of a run that starts at `time` and may err so many times more.
    pub fn loosened(&self, model: &Model, factor: f64, time: f64) -> Self {
        let looser = Self::new(model, self.tolerance * factor, time);
        // Held to the same limit, both runs would have the same mesh, and agree however wrong they were.
        let max_cells = if self.is_limit_given { self.max_cells / 2 } else { looser.max_cells };
        Self { max_cells, ..looser }
    }

    /// Lets the usual limit on cells grow with the geometry.
    pub fn make_room_for(&mut self, roots: usize) {
        if !self.is_limit_given {
            self.max_cells = (self.max_cells as f64 * ((self.copies * roots) as f64 / USUAL_ROOTS).clamp(1.0, 4.0))
                .min((limits::CELLS / self.copies) as f64) as usize;
        }
    }

    /// Whether a mesh of so many cells is too near the limit to be refined much.
    pub fn is_full(&self, cells: usize) -> bool {
        3 * cells >= 2 * self.max_cells
    }

    /// No cell of a rock is made thinner than this.
    pub fn least_thickness(&self, medium: &Medium) -> f64 {
        let layer = medium.laws.boundary_layer(medium.greatest).min(0.01 * self.height);
        (self.thinnest * layer).max(1e-7 * self.height) * self.slack.min(1.0).sqrt()
    }

    pub fn time_weight(&self, scheme: &Scheme, allowance: &Allowance) -> f64 {
        let [draft, least] = TIME_WEIGHTS;
        // Near Gauss, little of the error in time adds up along a wave's way, so the care taken for that is spared.
        let spared = allowance.amplification.powf(2.0 / ERROR_POWER).min(MOST_SPARED);
        (draft * (self.tolerance / 0.03).powf(0.4)).clamp(least, draft)
            / if *scheme == Scheme::RADAU { 1.0 } else { spared }
    }

    pub fn first_step(&self) -> f64 {
        self.timescale / 200.0
    }

    /// A functional that is mere rounding.
    pub fn negligible(&self) -> f64 {
        2e-5 * self.resting_energy
    }

    pub fn allowance(&self, trial: &Trial, before: &Checkpoint) -> Allowance {
        let (totals, end) = (&trial.totals, trial.times.end);
        let energy = before.dissipated + totals.dissipated + totals.elastic + self.resting_energy;
        // Early on, what is lost of u is set against the change that is still to come.
        let change = totals.change * (self.timescale / end).clamp(1.0, 10.0) + 1e-14 * totals.fluid_squared;
        let turned = (totals.motion / (change * (self.timescale / end).clamp(1.0, 10.0))).sqrt();
        let turnover = before.turnover + turned;
        // A wave will leave the domain, so the present pace is carried no further than one timescale.
        let to_come = turnover / end.max(0.3 * self.timescale) * (self.duration - end).min(self.timescale);
        let amplification = amplification(turnover + to_come);
        let aim = (self.aim * self.slack / amplification).min(LOOSEST_AIM.max(self.tolerance));
        let rate = (aim / ERROR_FACTOR).powf(2.0 / ERROR_POWER) * energy / end;
        let allowance =
            Allowance { energy, turnover, amplification, slab: 0.0, rate, loss_weight: LOSS_WEIGHT * energy / change };
        Allowance { slab: self.for_slab(&allowance, trial.times.start, trial.plan.duration), ..allowance }
    }

    /// The start is singular at a jump, so the first slabs are budgeted as if they were longer.
    pub fn for_slab(&self, allowance: &Allowance, start: f64, duration: f64) -> f64 {
        let early = self.timescale / 15.0;
        allowance.rate * duration.max(early * early / (early + start))
    }

    /// Sets the slack after a slab whose error estimate is `strain` times the tolerance.
    pub fn review(&mut self, slab: Range<f64>, strain: f64) {
        self.slack = self.effort.review(slab, self.timescale, strain);
    }
}
