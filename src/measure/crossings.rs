//! The fluid that has crossed each horizon and side over time, and when it broke through.

use std::collections::BTreeMap;

use rayon::prelude::*;

pub use super::gate::Gate;
use super::gate::{GAUSS, Piece};
use super::injected::{self, Passed};
use super::series::{Precision, Series};
use super::thickness::Thickness;
use super::waves::{self, Detector, Passage};
use crate::geometry::Point;
use crate::scenario::Domain;
use crate::solution::{Slab, Solution};

pub struct Crossing {
    pub gate: Gate,
    /// The start, and the end of each slab.
    pub time: Series,
    /// All that has crossed by then.
    pub volume: Series,
    /// The first of the arrivals.
    pub breakthrough_myr: Option<f64>,
    /// When a wave or injected fluid first passed from one region into another.
    pub arrivals: BTreeMap<Passage, f64>,
    pub injected: Vec<Passed>,
}

pub struct VolumeUnit {
    pub name: &'static str,
    /// At the end of a column's name.
    pub key: &'static str,
    /// In one of the model's.
    pub count: f64,
}

pub fn unit(domain: Domain) -> VolumeUnit {
    match domain.width_km {
        None => VolumeUnit { name: "m³/m²", key: "m3_per_m2", count: 1e3 },
        Some(_) if domain.is_axial() => VolumeUnit { name: "m³", key: "m3", count: 1e9 },
        Some(_) => VolumeUnit { name: "m³ per m of strike", key: "m3_per_m", count: 1e6 },
    }
}

/// What passes a gate in one slab.
#[derive(Default)]
struct InSlab {
    volume: f64,
    /// At some of its times, the greatest [signal](Detector::signal).
    signals: BTreeMap<Passage, Vec<Point>>,
}

impl Gate {
    fn during(self, solution: &Solution, thickness: &Thickness, pieces: &[Piece], slab: &Slab) -> InSlab {
        let model = &*solution.model;
        let stations = self.stations_in(&model.scenario, pieces, slab);
        let detectors: Vec<Detector> = stations.iter().map(|station| Detector::at(model, thickness, station)).collect();
        let steps = 1 << slab.statistics.max_time_level;
        let step = (slab.end - slab.start) / f64::from(steps);
        let mut passing = InSlab::default();
        for time in (0..steps).flat_map(|index| GAUSS.map(|share| slab.start + step * (f64::from(index) + share))) {
            let mut on_gate = solution.at(time);
            let mut beside = solution.at(time);
            for (station, detector) in stations.iter().zip(&detectors) {
                let flux = on_gate.state(station.place).flux;
                passing.volume += flux.dot(&station.normal) * station.area * step / 2.0;
                let signal = detector.signal(flux, &mut beside);
                let signals = passing.signals.entry(detector.passage).or_default();
                match signals.last_mut().filter(|last| last.x == time) {
                    Some(last) => last.y = last.y.max(signal),
                    None => signals.push(Point::new(time, signal)),
                }
            }
        }
        passing
    }

    fn crossing_with(self, solution: &Solution, thickness: &Thickness) -> Crossing {
        let pieces = self.pieces(&solution.model);
        let unit = unit(solution.scenario().domain);
        let slabs: Vec<InSlab> =
            solution.slabs.par_iter().map(|slab| self.during(solution, thickness, &pieces, slab)).collect();
        let mut volumes = vec![0.0];
        let mut signals = BTreeMap::<Passage, Vec<Point>>::new();
        for slab in slabs {
            volumes.push(volumes[volumes.len() - 1] + unit.count * slab.volume);
            slab.signals.into_iter().for_each(|(passage, own)| signals.entry(passage).or_default().extend(own));
        }

        let mut arrivals = BTreeMap::new();
        let mut note = |passage: Passage, time: Option<f64>| {
            if let Some(time) = time {
                arrivals.entry(passage).and_modify(|first: &mut f64| *first = first.min(time)).or_insert(time);
            }
        };
        // No wave decides a flux that is given.
        if !matches!(self, Self::Side(side) if solution.model.has_given_flux(side)) {
            signals.into_iter().for_each(|(passage, signal)| note(passage, waves::arrival(&signal)));
        }
        let injected = injected::passed(solution, thickness, self);
        for Passed { station, arrival: [onward, back], .. } in &injected {
            note((station.behind, station.ahead), *onward);
            note((station.ahead.unwrap_or_default(), Some(station.behind)), *back);
        }

        let volume = Series::new(&format!("crossed_{}", unit.key), &self.name(solution.scenario()), unit.name, volumes);
        Crossing {
            gate: self,
            time: Series::times(solution.times_myr()),
            volume: volume.with_precision(Precision::Digits(7)),
            breakthrough_myr: arrivals.values().copied().reduce(f64::min),
            arrivals,
            injected,
        }
    }
}

pub fn at_gates(solution: &Solution, gates: &[Gate]) -> Vec<Crossing> {
    let thickness = Thickness::of(solution.scenario());
    gates.par_iter().map(|gate| gate.crossing_with(solution, &thickness)).collect()
}

pub fn all(solution: &Solution) -> Vec<Crossing> {
    at_gates(solution, &Gate::all(solution.scenario()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::Side;
    use crate::solution::Accuracy;
    use crate::solver::{solve, tests::changed};

    impl Gate {
        fn crossing(self, solution: &Solution) -> Crossing {
            at_gates(solution, &[self]).remove(0)
        }
    }

    fn total(solution: &Solution, gate: Gate) -> f64 {
        *gate.crossing(solution).volume.values.last().unwrap()
    }

    #[test]
    fn a_layer_gains_what_enters_it_and_does_not_leave() {
        for (preset, changes) in [
            ("column-drop", ""),
            ("wave-drop", "domain.duration_myr=0.5 layer.2.base_km=[[0,8],[4,11],[10,9]]"),
            ("wave-drop", "domain.duration_myr=0.5 domain.symmetry=axial anomaly.1.center_km=[0,7]"),
        ] {
            let solution = solve(&changed(preset, changes), Accuracy::Draft).unwrap();
            let scenario = solution.scenario();
            let mut snapshot = solution.at(solution.time_myr());
            let domain = scenario.domain;
            let mut gained = 0.0;
            let columns = if domain.is_column() { 1 } else { 100 };
            let rows = 6000;
            for index in 0..columns * rows {
                let share = Point::new(
                    (f64::from(index / rows) + 0.5) / f64::from(columns),
                    (f64::from(index % rows) + 0.5) / f64::from(rows),
                );
                let place = share.component_mul(&domain.bounds().size());
                let gain =
                    ((1.0 - solution.model.initial_porosity(place)) / (1.0 - snapshot.state(place).porosity)).ln();
                let volume = domain.girth(place.x) * domain.width_km.unwrap_or(1.0) * domain.height_km
                    / f64::from(columns * rows);
                gained += if scenario.region_at(place) == 1 { gain * volume * unit(domain).count } else { 0.0 };
            }
            let kept = total(&solution, Gate::Horizon(1)) - total(&solution, Gate::Side(Side::Top));
            assert!((kept / gained - 1.0).abs() < 0.01, "{changes}: {kept} against {gained}");
        }
    }

    #[test]
    fn a_wave_breaks_through_when_it_arrives() {
        // This wave has three times the background's porosity, so it carries far more than twice its flux.
        let solution =
            solve(&changed("solitary-wave", "layer.2={base_km=40,porosity=0.001}"), Accuracy::Draft).unwrap();
        let time = Gate::Horizon(1).crossing(&solution).breakthrough_myr.unwrap();
        let flux = |time| solution.sample(time, 0.0, 40.0).unwrap().flux_m_per_yr[1];
        assert!((flux(time) / flux(1e-9) - waves::ARRIVED).abs() < 0.05 && flux(0.9 * time) < flux(time), "{time}");
        assert_eq!(Gate::Side(Side::Bottom).crossing(&solution).breakthrough_myr, None);
    }
}
