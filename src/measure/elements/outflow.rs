//! The composition of the fluid that crosses a horizon or a side.

use rayon::prelude::*;

use crate::geometry::Point;
use crate::measure::crossings;
use crate::measure::gate::{self, GAUSS, Gate, Piece};
use crate::measure::phase::quotient;
use crate::scenario::{Scenario, SourceKind};
use crate::solution::Solution;

/// The intervals of time in a section and in a column. As many again follow the slabs.
const INTERVALS: [usize; 2] = [20, 200];
/// At each instant, paths are traced from so many places, which each stand for an equal share of the flow.
const SAMPLES: usize = 32;
/// A direction is left out if it has less than this share of the flow through its gate.
const LEAST_SHARE: f64 = 0.01;

/// What has passed a gate in one direction. Volumes and masses count in the domain's units.
pub struct Outflow {
    pub gate: Gate,
    /// Whether it runs against the direction that counts.
    pub is_back: bool,
    /// From the start on.
    pub times: Vec<f64>,
    /// All that has passed by each time.
    pub totals: Vec<Parcel>,
}

/// Some fluid.
#[derive(Clone)]
pub struct Parcel {
    pub volume: f64,
    /// By tracer.
    pub masses: Vec<f64>,
}

impl Parcel {
    fn empty(scenario: &Scenario) -> Self {
        Self { volume: 0.0, masses: vec![0.0; scenario.tracers.len()] }
    }

    pub fn plus(&self, other: &Self, factor: f64) -> Self {
        let masses = self.masses.iter().zip(&other.masses).map(|(own, other)| own + factor * other).collect();
        Self { volume: self.volume + factor * other.volume, masses }
    }

    /// In the tracer's unit. It is NaN if there is no fluid.
    pub fn concentration(&self, scenario: &Scenario, tracer: usize) -> f64 {
        let unit = scenario.tracers[tracer].unit.mass_fraction();
        quotient(self.masses[tracer], self.volume * unit.map_or(1.0, |unit| unit * scenario.rock.fluid_density_kg_m3))
    }
}

impl Outflow {
    /// In tables.
    pub fn key(&self) -> String {
        self.gate.key() + if self.is_back { "_back" } else { "" }
    }

    pub fn name(&self, scenario: &Scenario) -> String {
        match self.gate {
            Gate::Horizon(layer) if self.is_back => format!("down from {}", scenario.distinct_name(layer)),
            Gate::Side(side) if self.is_back => format!("in at the {}", side.key()),
            gate => gate.name(scenario),
        }
    }

    /// What has passed in each interval.
    pub fn parcels(&self) -> impl Iterator<Item = Parcel> {
        self.totals.array_windows().map(|[before, after]| after.plus(before, -1.0))
    }

    /// All that has passed by a time.
    pub fn until(&self, time: f64) -> Parcel {
        let next = self.times.partition_point(|&own| own < time).clamp(1, self.times.len() - 1);
        let share = ((time - self.times[next - 1]) / (self.times[next] - self.times[next - 1])).clamp(0.0, 1.0);
        self.totals[next - 1].plus(&self.totals[next].plus(&self.totals[next - 1], -1.0), share)
    }

    pub fn total(&self) -> &Parcel {
        &self.totals[self.totals.len() - 1]
    }
}

/// What passes in a unit of time: in the direction that counts, and against it.
fn rates(solution: &Solution, gate: Gate, pieces: &[Piece], time: f64) -> [Parcel; 2] {
    let scenario = solution.scenario();
    let stations = solution.slab_at(time).map(|slab| gate.stations_in(scenario, pieces, slab)).unwrap_or_default();
    let mut snapshot = solution.at(time);
    let count = crossings::unit(scenario.domain).count;
    let flows: Vec<f64> =
        stations.iter().map(|own| snapshot.state(own.place).flux.dot(&own.normal) * own.area * count).collect();
    [1.0, -1.0].map(|sense: f64| {
        let volume: f64 = flows.iter().map(|flow| (sense * flow).max(0.0)).sum();
        // Each place is on the side that the fluid comes from.
        let mut samples: Vec<(Point, f64)> = Vec::new();
        let mut passed = 0.0;
        for (station, flow) in stations.iter().zip(&flows).filter(|(_, flow)| sense * **flow > 0.0) {
            let before = f64::round(passed);
            passed += sense * flow / volume * SAMPLES as f64;
            let share = (passed.round() - before) / SAMPLES as f64;
            samples.extend((share > 0.0).then(|| (station.flanks(scenario)[usize::from(sense < 0.0)], share)));
        }
        let mass = |tracer: usize| {
            let solute = &solution.model.solutes[tracer];
            let in_fluid = |place| solute.in_fluid(&solution.model, solute.foot(solution, place, time));
            volume * solute.reference * samples.iter().map(|&(place, share)| share * in_fluid(place)).sum::<f64>()
        };
        Parcel { volume, masses: (0..scenario.tracers.len()).map(mass).collect() }
    })
}

/// In both directions, up to a time.
fn through(solution: &Solution, gate: Gate, end: f64) -> [Outflow; 2] {
    let scenario = solution.scenario();
    let pieces = gate.pieces(&solution.model);
    let mut times = gate::instants(solution, INTERVALS[usize::from(scenario.domain.is_column())]);
    times.retain(|&time| time < end);
    times.push(end);
    let during = |ends: &[f64]| {
        let length = ends[1] - ends[0];
        let [early, late] = GAUSS.map(|share| rates(solution, gate, &pieces, ends[0] + share * length));
        [0, 1].map(|way| Parcel::empty(scenario).plus(&early[way].plus(&late[way], 1.0), length / 2.0))
    };
    let parcels: Vec<[Parcel; 2]> = times.par_windows(2).map(during).collect();
    let outflow = |way: usize| {
        let mut totals = vec![Parcel::empty(scenario)];
        for parcel in &parcels {
            totals.push(totals[totals.len() - 1].plus(&parcel[way], 1.0));
        }
        Outflow { gate, is_back: way == 1, times: times.clone(), totals }
    };
    [0, 1].map(outflow)
}

/// Those directions of these gates in which fluid has passed.
pub fn at_gates(solution: &Solution, gates: &[Gate]) -> Vec<Outflow> {
    let notable = |&gate: &Gate| {
        let both = through(solution, gate, solution.time_myr());
        let least = LEAST_SHARE * both.iter().map(|own| own.total().volume).sum::<f64>();
        both.into_iter().filter(move |own| own.total().volume > least)
    };
    gates.iter().flat_map(notable).collect()
}

/// The mass of each tracer that the sides and the wells have brought by a time, less what has left. What a well draws
/// off is not known.
pub fn net_supply(solution: &Solution, time: f64) -> Option<Vec<f64>> {
    let model = &*solution.model;
    let scenario = &model.scenario;
    let mut net = Parcel::empty(scenario);
    for (index, well) in model.sources.iter().enumerate().filter(|(_, source)| source.kind == SourceKind::Injection) {
        if well.rate.extremes()[0] < 0.0 {
            return None;
        }
        let volume = well.volume * well.rate.integral(0.0..time) * crossings::unit(scenario.domain).count;
        let masses = model.solutes.iter().map(|solute| solute.in_wells[index] * solute.reference).collect();
        net = net.plus(&Parcel { volume: 1.0, masses }, volume);
    }
    for side in Gate::all(scenario).into_iter().filter(|gate| matches!(gate, Gate::Side(_))) {
        let [out, back] = through(solution, side, time);
        net = net.plus(back.total(), 1.0).plus(out.total(), -1.0);
    }
    Some(net.masses)
}
