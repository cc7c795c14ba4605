//! What a slab may spend of error and of cells.
//!
//! The functional F is the energy of the error. It is kept to a share of the solution's own energy
//! E = ∫ Q p² / 2 + ∫∫ g p, which makes the tolerance independent of units, of amplitudes, and of how much rock lies
//! at rest. A switch of a source starts the flow anew, so time and dissipation are counted from the last one.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::trial::{Scales, Trial};
use crate::element::Scheme;
use crate::model::{Medium, Model};
use crate::scenario::limits;
use crate::solution::Accuracy;

/// The relative L² error is about this factor times the relative error in energy, √(F/E), to this power.
/// Both are fitted to mild cases. They only steer the mesh: the companion run measures the error.
const ERROR_FACTOR: f64 = 0.12;
const ERROR_POWER: f64 = 1.15;
/// The turnover up to which that fit holds. Beyond it, the error of a travelling wave grows with its square.
const USUAL_TURNOVER: f64 = 5.0;
/// How much more a loss of u counts than an error in energy, which overstates the error in u.
const LOSS_WEIGHT: f64 = 20.0;
/// The thinnest cell for an aim of 1 %, in boundary layers. Refinement would otherwise never end at a front or a sill.
const THINNEST: f64 = 0.25;
/// The thinnest cell at a skin at the draft level, as a share of the height. It ramps a jump in pressure, and that
/// error counts in L².
const FILM: f64 = 6e-6;
/// What an error in time counts for beside one in space, at the draft level: it shifts a front, and so does not average
/// out.
const TIME_WEIGHT: f64 = 4.0;
/// The cells that refinement may add at the draft level. It bounds the memory of a factorisation.
const DRAFT_CELLS: f64 = 6000.0;
/// A field that has faded is measured against this share of its peak, and no longer against what is left of it.
pub const FADED: f64 = 0.01;

/// How many times finer a tolerance is than that of the draft level, or than that of its companion.
pub fn fineness(tolerance: f64) -> f64 {
    (Accuracy::Draft.tolerance() / tolerance).max(1.0 / 3.0)
}

/// The thickness of the cell that stands in for a skin, for a tolerance.
pub fn film(tolerance: f64, height: f64) -> f64 {
    FILM * height * tolerance / Accuracy::Draft.tolerance()
}

/// What the scenario and the tolerance fix for a whole run.
#[derive(Clone)]
pub struct Budget {
    pub tolerance: f64,
    pub max_cells: usize,
    /// Whether the steps are kept short enough for the flow along sills.
    pub follows_sill_flow: bool,
    /// The time that a wave needs to cross a quarter of the domain.
    crossing_time: f64,
    /// The energy of a change that is too small to matter, which stands in for that of rock at rest.
    resting_energy: f64,
}

/// The totals of the slabs so far that the budget of the next depends on.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct RunningTotals {
    /// ∫∫ g p since the last switch.
    dissipated: f64,
    /// ∫ Q p² / 2 at the last switch.
    elastic_at_switch: f64,
    /// How many times over the porosity's change has been rearranged. A travelling wave's errors add up with it.
    turnover: f64,
    peaks: Scales,
    /// The first trial after the last switch: when it ended, and the energy that it gained.
    first_trial: Option<[f64; 2]>,
}

impl RunningTotals {
    /// Keeps what a trial that was rejected has shown of the time ahead.
    pub fn learn_from(&mut self, rejected: &Allowance) {
        self.first_trial = rejected.history.first_trial;
    }
}

/// The budget as it stands for one slab.
pub struct Allowance {
    /// With this slab in it.
    pub history: RunningTotals,
    /// What errors are set against.
    pub scales: Scales,
    /// What a unit of squared L² error of u counts as.
    pub loss_weight: f64,
    /// The same for the rate of reaction, whose error has added up since the switch.
    pub reaction_weight: f64,
    /// How many times errors are expected to add up.
    amplification: f64,
    tolerance: f64,
    aim: f64,
    /// The error that may be made in a unit of time, and the part of it that is due to energy gained since the switch.
    rate: f64,
    rate_of_gain: f64,
    switch: f64,
    timescale: f64,
}

impl Budget {
    /// For a run that starts from so many root cells.
    pub fn new(model: &Model, tolerance: f64, roots: usize) -> Self {
        let domain = model.scenario.domain;
        // The flow keeps the pace of the rock that holds it back most.
        let slowest = model.least(|medium| medium.laws.wave_speed(medium.background));
        let least_power =
            model.least(|medium| medium.laws.permeability(medium.background) * medium.laws.buoyancy.powi(2));
        let buoyant_energy = domain.volume() * domain.duration_myr * least_power;
        let usual_cells = ((DRAFT_CELLS * fineness(tolerance).powf(0.7)) as usize + 2 * roots).min(limits::CELLS);
        Self {
            tolerance,
            max_cells: model.scenario.solver.max_cells.unwrap_or(usual_cells),
            follows_sill_flow: true,
            crossing_time: 0.25 * domain.height_km / slowest,
            resting_energy: 1e-16 * buoyant_energy + 1e-200,
        }
    }

    /// Whether a mesh of so many cells is too near the limit to be refined much.
    pub fn is_full(&self, cells: usize) -> bool {
        3 * cells >= 2 * self.max_cells
    }

    /// The time in which the flow is expected to change, in a period between two switches.
    fn timescale(&self, period: &Range<f64>) -> f64 {
        (period.end - period.start).min(self.crossing_time)
    }

    pub fn first_step(&self, period: &Range<f64>) -> f64 {
        self.timescale(period) / 200.0
    }

    /// What an error in time counts for. It falls an order faster than its residual, so it counts for less at finer levels.
    ///
    /// Near Gauss less of it adds up along a wave's way, so the care that was taken for that is spared.
    pub fn time_weight(&self, scheme: &Scheme, allowance: &Allowance) -> f64 {
        let of_scheme = (scheme.error_constant() / Scheme::RADAU.error_constant()).max(1.0 / allowance.amplification);
        TIME_WEIGHT * fineness(self.tolerance).max(1.0).powf(-0.4) * of_scheme * of_scheme
    }

    /// A functional that is mere rounding.
    pub fn negligible(&self) -> f64 {
        2e-5 * self.resting_energy
    }

    /// For a trial in a `period` between two switches.
    pub fn allowance(&self, trial: &Trial, before: &RunningTotals, period: &Range<f64>, aim: f64) -> Allowance {
        let totals = &trial.totals;
        let age = trial.times.end - period.start;
        let timescale = self.timescale(period);
        let mut history = *before;
        if trial.times.start == period.start {
            history.dissipated = 0.0;
            history.elastic_at_switch = totals.pressure().elastic_before;
        }
        history.dissipated += totals.pressure().dissipated;
        let energy = history.dissipated + totals.pressure().elastic;
        let present = Scales::of(totals, energy);
        history.peaks = history.peaks.max(present, 1.0);
        history.peaks.energy = history.peaks.energy.max(history.elastic_at_switch);
        let mut scales = present.max(history.peaks, FADED * FADED);
        scales.energy += self.resting_energy;

        // Early on, what is lost of u is set against the change that is still to come.
        let growth_to_come = (timescale / age).clamp(1.0, 10.0);
        let change = scales.change * growth_to_come + 1e-14 * totals.fluid_squared;
        history.turnover += (totals.motion / (change * growth_to_come)).sqrt();
        // A wave will leave the domain, so the present pace is carried no further than one timescale.
        let pace = history.turnover / trial.times.end.max(0.3 * timescale);
        let turnover = history.turnover + pace * (period.end - trial.times.end).min(timescale);
        let amplification = (turnover / USUAL_TURNOVER).max(1.0).powi(2);

        let share_of_energy = (aim / amplification / ERROR_FACTOR).powf(2.0 / ERROR_POWER);
        let gained = (energy - history.elastic_at_switch).max(0.0) + self.resting_energy;
        let first_trial = history.first_trial.filter(|[end, _]| *end > period.start);
        let [first_end, first_gain] = *history.first_trial.insert(first_trial.unwrap_or([trial.times.end, gained]));
        let gain_rate =
            if trial.times.end < first_end { first_gain / (first_end - period.start) } else { gained / age };
        let loss_weight = LOSS_WEIGHT * scales.energy / change;
        Allowance {
            history,
            scales,
            loss_weight,
            reaction_weight: loss_weight * age * trial.plan.duration,
            amplification,
            tolerance: self.tolerance,
            aim,
            rate: share_of_energy * scales.energy / age,
            rate_of_gain: share_of_energy * gain_rate,
            switch: period.start,
            timescale,
        }
    }
}

impl Allowance {
    /// The error that a slab may have.
    ///
    /// A start is singular at a jump. While energy is being gained, the first slabs are therefore set against the
    /// energy that is soon to come.
    pub fn for_slab(&self, start: f64, duration: f64) -> f64 {
        let early = self.timescale / 15.0;
        let head_start = early * early / (early + start - self.switch);
        (self.rate * duration).max(self.rate_of_gain * head_start)
    }

    /// The relative error that slabs would cause which all exceed their budget so many times.
    pub fn error_for(&self, excess: f64) -> f64 {
        self.aim * excess.powf(ERROR_POWER / 2.0)
    }

    /// 1 while the aim is within the tolerance, and falling toward 0 when a run gives that up for lack of work.
    pub fn promise_kept(&self) -> f64 {
        (self.tolerance / self.aim).min(1.0).powi(2)
    }

    /// Whether the flow is made of waves that have come far.
    pub fn has_travelled(&self) -> bool {
        self.history.turnover > USUAL_TURNOVER
    }

    /// No cell is made thinner than this, in a rock that has `kept` this share of its initial u.
    ///
    /// Rock that has closed takes a given fall in pressure over a length that is shorter as its permeability is.
    pub fn least_thickness(&self, medium: &Medium, kept: f64, height: f64) -> f64 {
        let layer = medium.laws.boundary_layer(medium.greatest).min(0.01 * height);
        let closure = kept.clamp(0.0, 1.0).powf(medium.laws.n);
        (THINNEST * layer * closure * (self.aim / 0.01).sqrt()).max(film(self.tolerance, height))
    }
}
