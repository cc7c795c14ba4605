//! The injected fluid that passes a gate. Paths are traced back from places on it, to see what they have picked up.

use rayon::prelude::*;

use super::gate::{self, GAUSS, Gate, Station};
use super::thickness::Thickness;
use super::waves::ENTERED;
use crate::geometry::Point;
use crate::solution::Solution;

const STATIONS: usize = 512;
/// Of so many stations one is traced in any case. Those between are interpolated where their ends agree.
const STRIDE: usize = 32;
const AGREEMENT: f64 = 0.02;
/// A smaller share is the far tail of a source.
const TRACE: f64 = 1e-6;
/// The instants at which the stations are traced, in a section and in a column. As many again follow the slabs.
const INSTANTS: [usize; 2] = [24, 400];

/// What has passed one station.
pub struct Passed {
    pub station: Station,
    /// In the direction that counts; negative against it.
    pub volume: f64,
    /// When the injected fluid had come a little way beyond, in the direction that counts and against it.
    pub arrival: [Option<f64>; 2],
}

/// The injected fluid's share of the fluid at a place.
pub fn share_at(solution: &Solution, place: Point, time: f64) -> f64 {
    solution.model.solutes[solution.scenario().tracers.len()].foot(solution, place, time).injected
}

pub fn passed(solution: &Solution, thickness: &Thickness, gate: Gate) -> Vec<Passed> {
    let scenario = solution.scenario();
    if !scenario.has_injection() || solution.slabs.is_empty() {
        return Vec::new();
    }
    let stations = gate.even_stations(scenario, &gate.pieces(&solution.model), STATIONS);
    let times = gate::instants(solution, INSTANTS[usize::from(scenario.domain.is_column())]);
    let shares: Vec<Vec<f64>> = times.par_iter().map(|&time| shares(solution, &stations, time)).collect();
    let ends = solution.times_myr();
    let gain = |index: usize| {
        gains(solution, &stations, &ends, [times[index], times[index + 1]], [&shares[index], &shares[index + 1]])
    };
    let gains: Vec<Vec<f64>> = (0..times.len() - 1).into_par_iter().map(gain).collect();

    let at_station = |(number, station): (usize, Station)| {
        // The volume for each unit of area that fills the pores of the first stretch of rock on either side.
        let [behind, ahead] = station.flanks(scenario).map(|place| solution.model.initial_porosity(place));
        let depth =
            |region: Option<usize>| region.map_or(scenario.domain.height_km, |own| thickness.at(own, station.place.x));
        let needed = [ahead * ENTERED * depth(station.ahead), -behind * ENTERED * depth(Some(station.behind))];
        let mut arrival = [None; 2];
        let mut so_far = 0.0;
        for (gains, [start, end]) in gains.iter().zip(times.array_windows()) {
            let next = so_far + gains[number];
            for (arrival, needed) in arrival.iter_mut().zip(needed).filter(|(_, needed)| next / needed >= 1.0) {
                arrival.get_or_insert(start + (end - start) * (needed - so_far) / (next - so_far));
            }
            so_far = next;
        }
        // What enters through a side has come from outside.
        arrival[1] = arrival[1].filter(|_| station.ahead.is_some());
        Passed { station, volume: so_far * station.area, arrival }
    };
    stations.into_iter().enumerate().map(at_station).collect()
}

fn shares(solution: &Solution, stations: &[Station], time: f64) -> Vec<f64> {
    let mut shares = vec![0.0; stations.len()];
    let Some(last) = stations.len().checked_sub(1) else { return shares };
    let trace = |index: usize| {
        Some(share_at(solution, stations[index].place, time)).filter(|&share| share > TRACE).unwrap_or(0.0)
    };

    // A narrow plume passes next to a well, or where the flux is greatest.
    let best = |merit: &mut dyn FnMut(&Station) -> f64| {
        stations.iter().map(merit).enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default().0
    };
    let mut snapshot = solution.at(time);
    let mut traced = vec![last, best(&mut |station| snapshot.state(station.place).flux.dot(&station.normal).abs())];
    traced.extend(
        solution.scenario().sources.iter().map(|well| best(&mut |station| -(station.place - well.center_km).norm())),
    );
    traced.extend((0..last).step_by(STRIDE));
    traced.sort_unstable();
    traced.dedup();
    traced.iter().for_each(|&index| shares[index] = trace(index));

    let mut pending: Vec<[usize; 2]> = traced.array_windows().copied().collect();
    while let Some([first, last]) = pending.pop() {
        let [from, to] = [shares[first], shares[last]];
        if last - first > 1 && (from - to).abs() > AGREEMENT * from.max(to).max(AGREEMENT) {
            let middle = (first + last) / 2;
            shares[middle] = trace(middle);
            pending.extend([[first, middle], [middle, last]]);
            continue;
        }
        for (step, share) in shares[first..last].iter_mut().enumerate() {
            *share = from + (to - from) * step as f64 / (last - first) as f64;
        }
    }
    shares
}

/// The injected fluid that passes a unit of area at each station between two times, given its shares at both.
fn gains(
    solution: &Solution,
    stations: &[Station],
    slab_ends: &[f64],
    [start, end]: [f64; 2],
    shares: [&[f64]; 2],
) -> Vec<f64> {
    let mut gains = vec![0.0; stations.len()];
    let inner = slab_ends.iter().copied().filter(|&time| start < time && time < end);
    let stops: Vec<f64> = [start].into_iter().chain(inner).chain([end]).collect();
    for [from, to] in stops.array_windows() {
        for time in GAUSS.map(|share| from + share * (to - from)) {
            let mut snapshot = solution.at(time);
            let later = (time - start) / (end - start);
            for (index, station) in stations.iter().enumerate() {
                let share = shares[0][index] * (1.0 - later) + shares[1][index] * later;
                if share > 0.0 {
                    gains[index] += share * snapshot.state(station.place).flux.dot(&station.normal) * (to - from) / 2.0;
                }
            }
        }
    }
    gains
}
