//! The fluid that has crossed each horizon and side over time, and when it broke through.

use rayon::prelude::*;

use super::line::{self, Line};
use super::series::{Precision, Series};
use crate::geometry::{self, Bounds, Point};
use crate::model::Laws;
use crate::scenario::{Domain, Scenario, Side};
use crate::solution::{Slab, Solution};

/// Fluid has broken through once the flux is somewhere this many times what buoyancy drives through the rock behind.
const BREAKTHROUGH: f64 = 2.0;
/// How far beside a line the rock on each side is found, as a share of the domain's height.
const HAIR: f64 = 1e-8;
/// The shares of an interval at which two equal weights integrate cubics exactly.
const GAUSS: [f64; 2] = [0.211_324_865_405_187_1, 0.788_675_134_594_812_9];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gate {
    /// The base of the layer with this index, where that layer lies on it. Flow into the layer counts.
    Horizon(usize),
    /// Flow out of the domain counts.
    Side(Side),
}

pub struct Crossing {
    pub gate: Gate,
    /// The start, and the end of each slab.
    pub time: Series,
    /// All that has crossed by then.
    pub volume: Series,
    pub breakthrough_myr: Option<f64>,
}

pub struct VolumeUnit {
    pub name: &'static str,
    /// At the end of a column's name.
    pub key: &'static str,
    /// In one of the model's.
    count: f64,
}

pub fn unit(domain: Domain) -> VolumeUnit {
    match domain.width_km {
        None => VolumeUnit { name: "m³/m²", key: "m3_per_m2", count: 1e3 },
        Some(_) if domain.is_axial() => VolumeUnit { name: "m³", key: "m3", count: 1e9 },
        Some(_) => VolumeUnit { name: "m³ per m of strike", key: "m3_per_m", count: 1e6 },
    }
}

/// A straight part of a gate, and the direction that counts.
struct Piece {
    ends: [Point; 2],
    normal: Point,
}

impl Gate {
    /// From the bottom up, and then the sides that a domain has.
    pub fn all(scenario: &Scenario) -> Vec<Self> {
        let domain = scenario.domain;
        let exists = |side: &Side| match side {
            Side::Left => !domain.is_column() && !domain.is_axial(),
            Side::Right => !domain.is_column(),
            _ => true,
        };
        (1..scenario.layers.len())
            .map(Self::Horizon)
            .chain(Side::ALL.into_iter().filter(exists).map(Self::Side))
            .collect()
    }

    /// In tables. Horizon 1 is the base of the second layer.
    pub fn key(self) -> String {
        match self {
            Self::Horizon(layer) => format!("horizon_{layer}"),
            Self::Side(side) => side.key().into(),
        }
    }

    pub fn in_words(self) -> String {
        match self {
            Self::Horizon(layer) => format!("horizon {layer}"),
            Self::Side(side) => format!("the {}", side.key()),
        }
    }

    pub fn name(self, scenario: &Scenario) -> String {
        match self {
            Self::Horizon(layer) => format!("into {}", scenario.region_name(layer)),
            Self::Side(side) => format!("out at the {}", side.key()),
        }
    }

    fn pieces(self, scenario: &Scenario) -> Vec<Piece> {
        let bounds = scenario.domain.bounds();
        match self {
            Self::Horizon(layer) if scenario.domain.is_column() => {
                let bases = scenario.layers[layer].base_km.iter().take(1).map(|base| Point::new(0.0, base.y));
                bases
                    .filter(|&base| bounds.contains(base))
                    .map(|base| Piece { ends: [base; 2], normal: Point::y() })
                    .collect()
            }
            Self::Horizon(layer) => {
                let piece = |[a, b]: [Point; 2]| {
                    let normal = geometry::left_normal(b - a).try_normalize(0.0)?;
                    Some(Piece { ends: [a, b], normal: normal * normal.y.signum() })
                };
                scenario.edges_of(layer).into_iter().filter_map(|edge| bounds.clip(edge)).filter_map(piece).collect()
            }
            Self::Side(side) => {
                let Bounds { min: low, max: high } = bounds;
                let (ends, normal) = match side {
                    Side::Bottom => ([low, Point::new(high.x, 0.0)], -Point::y()),
                    Side::Top => ([Point::new(0.0, high.y), high], Point::y()),
                    Side::Left => ([low, Point::new(0.0, high.y)], -Point::x()),
                    Side::Right => ([Point::new(high.x, 0.0), high], Point::x()),
                };
                vec![Piece { ends, normal }]
            }
        }
    }

    /// The points of quadrature on a piece, each with the area that it stands for. They lie just within the rock that
    /// a horizon leads into, so that fluid which ponds under a seal has not crossed.
    fn points(self, scenario: &Scenario, slab: &Slab, piece: &Piece) -> Vec<(Point, f64)> {
        let domain = scenario.domain;
        let hair = HAIR * domain.height_km;
        let shift = piece.normal * if let Self::Horizon(_) = self { hair } else { -hair };
        let line = Line(piece.ends.map(|end| end + shift));
        let mut points = vec![(line.0[0], 1.0)];
        if !domain.is_column() {
            let in_cell = |(_, [from, to]): (usize, [f64; 2])| {
                let places = GAUSS.map(|share| line.place(from + share * (to - from)));
                places.map(|place| (place, domain.girth(place.x) * (to - from) / 2.0))
            };
            points = line::cells_along(slab, line, line.positions()).into_iter().flat_map(in_cell).collect();
        }
        points.retain(|&(place, _)| !matches!(self, Self::Horizon(layer) if scenario.region_at(place) != layer));
        points
    }

    /// The volume that crosses in a slab, and at some of its times the greatest flux over the buoyant one.
    fn during(self, solution: &Solution, pieces: &[Piece], slab: &Slab) -> (f64, Vec<Point>) {
        let scenario = solution.scenario();
        let steps = 1 << slab.statistics.max_time_level;
        let step = (slab.end - slab.start) / f64::from(steps);
        let times = (0..steps).flat_map(|index| GAUSS.map(|share| slab.start + step * (f64::from(index) + share)));
        let mut peaks: Vec<Point> = times.map(|time| Point::new(time, 0.0)).collect();
        let mut volume = 0.0;
        for piece in pieces {
            let points = self.points(scenario, slab, piece);
            let buoyant = |&(place, _): &(Point, f64)| {
                let behind =
                    scenario.domain.bounds().clamp(place - piece.normal * (2.0 * HAIR * scenario.domain.height_km));
                Laws::of(scenario, scenario.region_at(behind)).buoyant_flux(scenario.background_porosity(behind)).abs()
            };
            let buoyant: Vec<f64> = points.iter().map(buoyant).collect();
            for peak in &mut peaks {
                let mut snapshot = solution.at(peak.x);
                for (&(place, area), &buoyant) in points.iter().zip(&buoyant) {
                    let flux = snapshot.state(place).flux.dot(&piece.normal);
                    volume += flux * area * step / 2.0;
                    peak.y = peak.y.max(if buoyant > 0.0 { flux / buoyant } else { 0.0 });
                }
            }
        }
        (volume, peaks)
    }

    pub fn crossing(self, solution: &Solution) -> Crossing {
        let pieces = self.pieces(solution.scenario());
        let unit = unit(solution.scenario().domain);
        let slabs: Vec<_> = solution.slabs.par_iter().map(|slab| self.during(solution, &pieces, slab)).collect();
        let mut volumes = vec![0.0];
        for (volume, _) in &slabs {
            volumes.push(volumes[volumes.len() - 1] + unit.count * volume);
        }
        let peaks: Vec<Point> = slabs.into_iter().flat_map(|(_, peaks)| peaks).collect();
        let between = |a: Point, b: Point| a.x + (b.x - a.x) * (BREAKTHROUGH - a.y) / (b.y - a.y);
        let first = peaks.iter().position(|peak| peak.y > BREAKTHROUGH);
        let breakthrough_myr =
            first.map(|index| if index == 0 { 0.0 } else { between(peaks[index - 1], peaks[index]) });
        let time = Series::times(solution.times_myr());
        let volume = Series::new(&format!("crossed_{}", unit.key), &self.name(solution.scenario()), unit.name, volumes);
        Crossing { gate: self, time, volume: volume.with_precision(Precision::Digits(7)), breakthrough_myr }
    }
}

pub fn all(solution: &Solution) -> Vec<Crossing> {
    Gate::all(solution.scenario()).into_par_iter().map(|gate| gate.crossing(solution)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solution::Accuracy;
    use crate::solver::{solve, tests::changed};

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
        assert!((flux(time) / flux(1e-9) - BREAKTHROUGH).abs() < 0.05 && flux(0.9 * time) < flux(time), "{time}");
        assert_eq!(Gate::Side(Side::Bottom).crossing(&solution).breakthrough_myr, None);
    }
}
