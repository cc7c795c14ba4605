//! Concentrations over those of a reservoir, from the most incompatible element to the least.

use crate::geometry::Point;
use crate::measure::field::Field;
use crate::measure::phase::{Phase, quotient};
use crate::scenario::elements::{Reservoir, library};
use crate::scenario::{ConcentrationUnit, Scenario};
use crate::solution::Solution;

/// The elements of a spider diagram, and what each is divided by.
pub struct Normalisation {
    pub reservoir: Reservoir,
    /// Each tracer with the reservoir's concentration, in its unit. There is none for the start, which differs by place.
    pub tracers: Vec<(usize, Option<f64>)>,
    /// The names of those that the reservoir lacks, or that have no unit.
    pub omitted: Vec<String>,
}

/// All tracers: those of the library in its order, and then the others in their own.
pub fn order(scenario: &Scenario) -> Vec<usize> {
    let mut order: Vec<usize> = (0..scenario.tracers.len()).collect();
    order.sort_by_key(|&tracer| library::rank(&scenario.tracers[tracer].name).unwrap_or(usize::MAX));
    order
}

impl Normalisation {
    /// It falls back on the start if the reservoir has none of the tracers.
    pub fn new(scenario: &Scenario, reservoir: Reservoir) -> Self {
        let mut this = Self { reservoir, tracers: Vec::new(), omitted: Vec::new() };
        for index in order(scenario) {
            let tracer = &scenario.tracers[index];
            let ppm = reservoir.ppm(&tracer.name).filter(|_| tracer.has_unit());
            match ppm.map(|ppm| ppm * ConcentrationUnit::Ppm.in_terms_of(tracer.unit)) {
                None if reservoir != Reservoir::Start => this.omitted.push(tracer.name.clone()),
                divisor => this.tracers.push((index, divisor)),
            }
        }
        if this.tracers.is_empty() { Self::new(scenario, Reservoir::Start) } else { this }
    }

    /// For each of its tracers: the concentration, and that over the reservoir's or over the `start`.
    pub fn applied(&self, concentration: impl Fn(usize) -> f64, start: impl Fn(usize) -> f64) -> Vec<[f64; 2]> {
        let pair = |&(tracer, divisor): &(usize, Option<f64>)| {
            let value = concentration(tracer);
            [value, quotient(value, divisor.unwrap_or_else(|| start(tracer)))]
        };
        self.tracers.iter().map(pair).collect()
    }

    /// The same at a place, which may lie across the axis.
    pub fn at(&self, solution: &Solution, phase: Phase, place: Point, time: f64) -> Vec<[f64; 2]> {
        let place = solution.scenario().domain.fold(place);
        let at_time = |time: f64| move |tracer| Field::Concentration(tracer, phase).at(solution, place, time);
        self.applied(at_time(time), at_time(0.0))
    }
}
