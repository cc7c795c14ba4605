//! Where and when the fluid exceeds the overburden by the rock's tensile strength: where p falls below −T.

use crate::geometry::Point;
use crate::input::number;
use crate::model::Model;
use crate::scenario::Scenario;
use crate::solution::{Finding, Slab, Topic};

/// The instants of a slab that are looked at, as shares of it. At its very start the pressure may still be settling.
const INSTANTS: [f64; 2] = [0.5, 1.0];
const HALVINGS: usize = 12;

/// How far the fluid exceeds the overburden at one place and time.
#[derive(Clone, Copy)]
struct Excess {
    pressure: f64,
    strength: f64,
    place: Point,
    time: f64,
}

impl Excess {
    fn over_strength(&self) -> f64 {
        self.pressure - self.strength
    }
}

/// The greatest beside the rock's strength, if it passes that.
fn worst(scenario: &Scenario, slab: &Slab, time: f64, least_strength: f64) -> Option<Excess> {
    let mut worst: Option<Excess> = None;
    slab.visit_pressures(time, -least_strength, |place, middle, pressure| {
        let to_beat = worst.map_or(0.0, |worst| worst.over_strength());
        if -pressure - least_strength > to_beat {
            let strength = scenario.rock_of(scenario.region_at(middle)).tensile_strength_mpa;
            let own = Excess { pressure: -pressure, strength, place, time };
            worst = Some(own).filter(|own| own.over_strength() > to_beat).or(worst);
        }
    });
    worst
}

/// The finding at a slab's end, given those at its start.
pub fn finding(model: &Model, slab: &Slab, before: &[Finding]) -> Option<Finding> {
    let scenario = &model.scenario;
    let earlier = before.iter().find(|finding| finding.topic == Topic::Fracture);
    let least_strength =
        scenario.regions().map(|region| scenario.rock_of(region).tensile_strength_mpa).fold(f64::INFINITY, f64::min);
    let at = |time: f64| worst(scenario, slab, time, least_strength);
    let found: Vec<Excess> =
        INSTANTS.into_iter().filter_map(|share| at(slab.start + share * (slab.end - slab.start))).collect();
    let Some(greatest) = found.iter().max_by(|a, b| a.pressure.total_cmp(&b.pressure)) else { return earlier.cloned() };

    let (since_myr, onset) = match earlier {
        Some(earlier) if earlier.peak_mpa.is_some_and(|peak| peak >= greatest.pressure) => {
            return Some(earlier.clone());
        }
        Some(earlier) => (earlier.since_myr, earlier.message.split(SEQUEL).next().unwrap_or_default().to_owned()),
        None => {
            let first = first_excess(slab.start, found[0], at);
            (first.time, onset_in_words(scenario, first))
        }
    };
    let message = format!(
        "{onset}{SEQUEL}{} MPa, at {} near {}. The model has no fractures, so real rock would leak sooner, and hold less pressure.",
        number::short(greatest.pressure, 3),
        number::time(greatest.time),
        scenario.describe(greatest.place),
    );
    Some(Finding { topic: Topic::Fracture, since_myr, message, peak_mpa: Some(greatest.pressure) })
}

/// What follows the part of the message that stays.
const SEQUEL: &str = " The greatest excess is ";

/// By bisection between a time without one and a `known` one.
fn first_excess(mut intact: f64, mut known: Excess, at: impl Fn(f64) -> Option<Excess>) -> Excess {
    let start = intact;
    for _ in 0..HALVINGS {
        let middle = (intact + known.time) / 2.0;
        match at(middle) {
            Some(excess) => known = excess,
            None => intact = middle,
        }
    }
    Excess { time: if intact == start { start } else { known.time }, ..known }
}

fn onset_in_words(scenario: &Scenario, first: Excess) -> String {
    format!(
        "At {} the rock would fracture near {}: the fluid exceeds the overburden by more than its tensile strength of {} MPa.",
        number::time(first.time),
        scenario.describe(first.place),
        number::short(first.strength, 3),
    )
}
