//! The verdict on each seal: whether and when fluid enters and crosses it, and how far it has come.

use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::crossings::{self, Crossing};
use super::injected::{self, Passed};
use super::thickness::Thickness;
use super::waves::{ARRIVED, ENTERED, Passage};
use crate::geometry::Point;
use crate::input::number;
use crate::scenario::{Scenario, Strata, Stretch};
use crate::solution::{Slab, Solution};

/// A layer is a seal if it has less than this share of the permeability of the rock that the fluid comes from.
const SEALING: f64 = 0.5;
/// The front of the injected fluid is where its share has fallen to this part of that at the seal's entry.
const FRONT_SHARE: f64 = 0.1;
/// The upright lines along which a front is searched, the places on each, and the halvings that follow.
const LINES: usize = 48;
const PLACES: usize = 32;
const HALVINGS: usize = 14;
/// A smaller share of the injected fluid is told as none.
const LEAST_SHARE: f64 = 1e-6;

/// What has become of a seal by the time that a run has reached. `docs/data.md` defines its terms.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Seal {
    /// Its number among the layers, counted from 1.
    pub layer: usize,
    /// Its name, with its place if another layer has the same.
    pub name: String,
    /// When a wave or injected fluid entered it.
    pub entered_myr: Option<f64>,
    /// When either left it on its far side.
    pub crossed_myr: Option<f64>,
    /// How far the fluid has come into it, where that is furthest.
    pub reach_km: f64,
    /// Its thickness there.
    pub thickness_km: f64,
    /// The share of all injected fluid that has entered it. It is `None` if nothing was injected.
    pub entered_share: Option<f64>,
    /// The share that has left it on its far side.
    pub passed_share: Option<f64>,
    /// How much more pressure would have fractured it, where and when its overpressure was greatest. It is negative if
    /// it would fracture anywhere, and `None` if it never can.
    #[serde(default)]
    pub fracture_margin_mpa: Option<f64>,
}

impl Seal {
    pub(crate) fn would_fracture(&self) -> bool {
        self.fracture_margin_mpa.is_some_and(|margin| margin < 0.0)
    }

    /// In a word or two.
    pub(crate) fn state(&self) -> &'static str {
        match (self.entered_myr, self.crossed_myr) {
            (_, None) if self.would_fracture() => "would fracture",
            (None, _) => "holds",
            (Some(_), None) => "is entered, but not crossed",
            (Some(_), Some(_)) => "is crossed",
        }
    }

    /// The verdict in words.
    pub fn verdict(&self) -> String {
        let events = match (self.entered_myr.map(number::time), self.crossed_myr.map(number::time)) {
            (None, _) if self.would_fracture() => "is not entered".to_owned(),
            (None, _) => "holds".to_owned(),
            (Some(entered), None) => format!("is entered at {entered}, but not crossed"),
            (Some(entered), Some(crossed)) => format!("is entered at {entered} and crossed at {crossed}"),
        };
        let mut text = format!("The seal “{}” {events}.", self.name);
        if self.reach_km > 0.0 && self.crossed_myr.is_none() {
            text += &format!(
                " Fluid has come {} of its {}.",
                number::length(self.reach_km),
                number::length(self.thickness_km)
            );
        }
        if let Some((entered, passed)) = self.entered_share.zip(self.passed_share) {
            let [entered, passed] = [entered, passed].map(share_in_words);
            text += &format!(" Of the injected fluid, {entered} has entered it and {passed} has passed it.");
        }
        if self.would_fracture() {
            text += " Real rock would fracture under the fluid's pressure, and let more through.";
        }
        text
    }
}

pub fn share_in_words(share: f64) -> String {
    if share == 0.0 { "none".into() } else { number::percent(share) }
}

/// 1 if the fluid rises in a region, and −1 if it sinks.
fn sense(scenario: &Scenario, region: usize) -> f64 {
    if scenario.rock_of(region).buoyancy() < 0.0 { -1.0 } else { 1.0 }
}

/// The indices of the layers that are seals, in the order in which the fluid meets them.
pub fn layers(scenario: &Scenario) -> Vec<usize> {
    let mut seals = Vec::new();
    for (x1, stretches) in &Thickness::of(scenario).uprights {
        let permeability = |stretch: &Stretch| {
            let middle = Point::new(*x1, (stretch.ends[0] + stretch.ends[1]) / 2.0);
            scenario.rock_of(stretch.region).mobility(scenario.background_porosity(middle))
        };
        for [lower, upper] in stretches.array_windows() {
            let [before, after] = if sense(scenario, lower.region) > 0.0 { [lower, upper] } else { [upper, lower] };
            let is_of_layers = before.region.max(after.region) < scenario.layers.len() && before.region != after.region;
            seals
                .extend((is_of_layers && permeability(after) < SEALING * permeability(before)).then_some(after.region));
        }
    }
    seals.sort_unstable();
    seals.dedup();
    if sense(scenario, 0) < 0.0 {
        seals.reverse();
    }
    seals
}

pub fn of(solution: &Solution) -> Vec<Seal> {
    if layers(solution.scenario()).is_empty() { Vec::new() } else { all(solution, &crossings::all(solution)) }
}

/// Given what has crossed all gates.
pub fn all(solution: &Solution, crossings: &[Crossing]) -> Vec<Seal> {
    of_layers(solution, crossings, layers(solution.scenario()))
}

/// The same verdict, on the layers with these indices.
pub fn of_layers(solution: &Solution, crossings: &[Crossing], layers: Vec<usize>) -> Vec<Seal> {
    let strata = Strata::of(solution.scenario());
    let extremes = if layers.is_empty() { Vec::new() } else { extremes(solution) };
    let with_margin = |layer: usize| {
        let margin = extremes[layer].margin(solution.scenario().rock_of(layer).tensile_strength_mpa);
        Seal {
            fracture_margin_mpa: Some(margin).filter(|margin| margin.is_finite()),
            ..seal(solution, crossings, &strata, layer)
        }
    };
    layers.into_par_iter().map(with_margin).collect()
}

/// The effective pressures in one region that tell how near it comes to a fracture.
#[derive(Clone, Copy)]
struct Extremes {
    least: f64,
    greatest_overpressure: f64,
    at_greatest_overpressure: f64,
}

impl Extremes {
    const NONE: Self = Self {
        least: f64::INFINITY,
        greatest_overpressure: f64::NEG_INFINITY,
        at_greatest_overpressure: f64::INFINITY,
    };

    fn with(self, other: Self) -> Self {
        let higher = if other.greatest_overpressure > self.greatest_overpressure { other } else { self };
        Self { least: self.least.min(other.least), ..higher }
    }

    /// The least pressure alone would be that near the surface, where the rock bears nothing and nothing happens.
    fn margin(self, strength: f64) -> f64 {
        strength + if self.least < -strength { self.least } else { self.at_greatest_overpressure }
    }
}

/// By region, over the ends of all slabs.
fn extremes(solution: &Solution) -> Vec<Extremes> {
    let scenario = solution.scenario();
    let none = || vec![Extremes::NONE; scenario.regions().len()];
    let with_slab = |mut all: Vec<Extremes>, slab: &Arc<Slab>| {
        let mut last_middle = Point::repeat(f64::NAN);
        let mut region = 0;
        slab.visit_pressures(slab.end, f64::INFINITY, |place, middle, pressure| {
            if std::mem::replace(&mut last_middle, middle) != middle {
                region = scenario.region_at(middle);
            }
            let greatest_overpressure = solution.model.overpressure(place.y, slab.end, pressure);
            all[region] = all[region].with(Extremes {
                least: pressure,
                greatest_overpressure,
                at_greatest_overpressure: pressure,
            });
        });
        all
    };
    let joined = |a: Vec<Extremes>, b: Vec<Extremes>| a.into_iter().zip(b).map(|(a, b)| a.with(b)).collect();
    solution.slabs.par_iter().fold(none, with_slab).reduce(none, joined)
}

fn seal(solution: &Solution, crossings: &[Crossing], strata: &Strata, layer: usize) -> Seal {
    let scenario = solution.scenario();
    let sense = sense(scenario, layer);
    // Each station with the way in which fluid passes it in the direction of buoyancy, and the sign of that flow.
    let stations = crossings.iter().flat_map(|crossing| &crossing.injected).filter_map(|passed| {
        let station = passed.station;
        match (station.normal.y * sense, station.ahead) {
            (along, ahead) if along > 0.0 => Some(((station.behind, ahead), passed, 1.0)),
            (along, Some(ahead)) if along < 0.0 => Some(((ahead, Some(station.behind)), passed, -1.0)),
            _ => None,
        }
    });
    let enters = |(from, into): Passage| into == Some(layer) && from != layer;
    let leaves = |(from, into): Passage| from == layer && into != Some(layer);
    let first = |is_wanted: &dyn Fn(Passage) -> bool| {
        let with_buoyancy = crossings.iter().flat_map(|crossing| {
            let is_onward = |passage: Passage| crossing.gate.leads(passage, sense);
            crossing.arrivals.iter().filter(move |&(&passage, _)| is_onward(passage) && is_wanted(passage))
        });
        with_buoyancy.map(|(_, &time)| time).reduce(f64::min)
    };
    let injected = solution.model.injected(solution.time_myr());
    let share = |is_wanted: &dyn Fn(Passage) -> bool| {
        let own = stations.clone().filter(|&(passage, ..)| is_wanted(passage));
        let share = own.map(|(_, passed, sign)| sign * passed.volume).sum::<f64>() / injected;
        (injected > 0.0).then_some(if share < LEAST_SHARE { 0.0 } else { share.min(1.0) })
    };

    let entered_myr = first(&enters);
    let entries = stations.clone().filter(|&(passage, passed, sign)| enters(passage) && sign * passed.volume > 0.0);
    let entries: Vec<&Passed> = entries.map(|(_, passed, _)| passed).collect();
    let entered_share = share(&enters);
    let of_injected =
        entered_share.filter(|&share| share > 0.0).map(|_| reach_of_injected(solution, strata, layer, &entries));
    // If the injected fluid has not come far enough to count, what entered was a wave.
    let [reach_km, thickness_km] = of_injected
        .filter(|&[reach, thickness]| entered_myr.is_none() || reach > 0.5 * ENTERED * thickness)
        .unwrap_or_else(|| reach_of_wave(solution, strata, layer, entered_myr.is_some()));
    Seal {
        layer: layer + 1,
        name: scenario.distinct_name(layer),
        entered_myr,
        crossed_myr: entered_myr.zip(first(&leaves)).map(|(entered, left)| left.max(entered)),
        reach_km,
        thickness_km,
        entered_share,
        passed_share: share(&leaves),
        fracture_margin_mpa: None,
    }
}

/// The reach, and the layer's thickness there.
fn reach_of_injected(solution: &Solution, strata: &Strata, layer: usize, entries: &[&Passed]) -> [f64; 2] {
    let time = solution.time_myr();
    let per_area = |passed: &Passed| passed.volume.abs() / passed.station.area;
    let fullest = entries.iter().max_by(|a, b| per_area(a).total_cmp(&per_area(b)));
    let chosen = entries.iter().step_by(entries.len().div_ceil(LINES).max(1)).chain(fullest);
    let places: Vec<Point> = chosen.map(|passed| passed.station.place).collect();
    // The fluid at the entry may since have been flushed, so the share that counts is the greatest that there was.
    let instants = (1..=4).map(|quarter| time * f64::from(quarter) / 4.0);
    let at_entry =
        instants.filter_map(|time| Some(injected::share_at(solution, *places.last()?, time))).fold(0.0, f64::max);
    let holds = |place: Point| injected::share_at(solution, place, time) > FRONT_SHARE * at_entry;
    furthest(solution, strata, layer, places.iter().map(|place| place.x).collect(), holds)
}

/// The same by where the rock has opened. It is 0 unless a wave `has_entered`.
fn reach_of_wave(solution: &Solution, strata: &Strata, layer: usize, has_entered: bool) -> [f64; 2] {
    let model = &solution.model;
    let has_opened = |place: Point| {
        let growth = solution.at(solution.time_myr()).state(place).porosity / model.initial_porosity(place);
        has_entered && growth.powf(model.media[layer].laws.n) > ARRIVED
    };
    let count = if model.scenario.domain.is_column() { 1 } else { 4 * LINES + 1 };
    let width = model.scenario.domain.width_km.unwrap_or(0.0);
    furthest(
        solution,
        strata,
        layer,
        (0..count).map(|line| width * (line as f64 + 0.5) / count as f64).collect(),
        has_opened,
    )
}

/// The greatest distance into a layer, along some upright lines, of a place that `holds` fluid; and the thickness there.
fn furthest(
    solution: &Solution,
    strata: &Strata,
    layer: usize,
    lines: Vec<f64>,
    holds: impl Fn(Point) -> bool + Sync,
) -> [f64; 2] {
    let rises = sense(solution.scenario(), layer) > 0.0;
    let on_line = |x1: f64| {
        let own: Vec<Stretch> = strata.along(1, x1).into_iter().filter(|stretch| stretch.region == layer).collect();
        let [low, high] = [own.first()?.ends[0], own.last()?.ends[1]];
        let [entry, exit] = if rises { [low, high] } else { [high, low] };
        let holds = |share: f64| holds(Point::new(x1, entry + (exit - entry) * share.clamp(1e-6, 1.0 - 1e-6)));
        let last = (0..=PLACES).rfind(|&place| holds(place as f64 / PLACES as f64));
        let mut reached = last.unwrap_or(0) as f64 / PLACES as f64;
        if last.is_some_and(|last| last < PLACES) {
            for halving in 1..=HALVINGS {
                let next = reached + 0.5_f64.powi(halving as i32) / PLACES as f64;
                reached = if holds(next) { next } else { reached };
            }
        }
        Some([reached * (high - low), high - low])
    };
    let found: Vec<[f64; 2]> = lines.into_par_iter().filter_map(on_line).collect();
    found.into_iter().max_by(|a, b| a[0].total_cmp(&b[0]).then(b[1].total_cmp(&a[1]))).unwrap_or_default()
}
