//! The few numbers by which runs are compared. All but the peak overpressure are taken at the time that a run has reached.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::crossings::{self, Crossing};
use super::elements::budget::{self, Budget};
use super::field::Field;
use super::line::Line;
use super::phase::Phase;
use super::profile;
use super::seals::{self, Seal};
use crate::geometry::{self, Point};
use crate::scenario::Scenario;
use crate::solution::{Slab, Solution};

/// The upright lines along which a section is searched, and the places on a level line.
const LINES: usize = 41;
const ROW_SAMPLES: usize = 801;
/// The front is where the gain in porosity has fallen to this share of the head's.
const FRONT_SHARE: f64 = 0.1;
/// Relative differences in porosity under this are the solver's error, not structure.
const NOISE: f64 = 1e-3;
/// A channel has gained at least this share of its porosity, and takes at most that share of the section's width.
const LEAST_CHANNEL_GAIN: f64 = 0.05;
const WIDEST_CHANNEL: f64 = 0.75;
/// A tracer's path is costly. Its peak is first sought at one in so many places, and then on the lines that did best.
const TRACED_STRIDE: usize = 8;
const TRACED_LINES: usize = 4;
/// How far from a horizon its two sides are sampled, as a share of the domain's height.
const HAIR: f64 = 1e-8;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Measures {
    pub peak_porosity: Option<f64>,
    pub front_km: Option<f64>,
    pub channel_width_km: Option<f64>,
    pub peak_enrichment: Option<f64>,
    /// Just below and just above the base of each layer but the first.
    pub horizons: Vec<[Option<f64>; 2]>,
    /// By the key of each horizon and side: the volume that has crossed it, and the time of breakthrough.
    #[serde(default)]
    pub crossings: BTreeMap<String, (f64, Option<f64>)>,
    /// Over the whole run.
    #[serde(default)]
    pub peak_overpressure_mpa: Option<f64>,
    /// In the unit of the crossings.
    #[serde(default)]
    pub injected: Option<f64>,
    #[serde(default)]
    pub seals: Vec<Seal>,
    /// By tracer.
    #[serde(default)]
    pub budgets: Vec<Budget>,
    /// For each probe, the values there by the key of their field.
    #[serde(default)]
    pub probes: Vec<BTreeMap<String, f64>>,
}

impl Measures {
    pub fn of(solution: &Solution) -> Self {
        Self::of_variant(solution, solution.scenario(), &[])
    }

    /// Of a run whose scenario was made from `base`. It has a verdict on each seal of that, tight or not.
    pub fn of_variant(solution: &Solution, base: &Scenario, probes: &[Point]) -> Self {
        let mut seals = seals::layers(base);
        seals.retain(|&layer| layer < solution.scenario().layers.len());
        let head = head(solution);
        let at_end = |own: &Crossing| Some((own.gate.key(), (*own.volume.values.last()?, own.breakthrough_myr)));
        let crossings = crossings::all(solution);
        Self {
            peak_porosity: peak(solution, Field::Porosity),
            front_km: head.map(|(place, gain)| front(solution, place, FRONT_SHARE * gain)),
            channel_width_km: head.and_then(|(place, gain)| channel_width(solution, place, gain)),
            peak_enrichment: peak(solution, enrichment(solution)),
            horizons: (1..solution.scenario().layers.len())
                .map(|layer| [-1.0, 1.0].map(|side| horizon_enrichment(solution, layer, side)))
                .collect(),
            crossings: crossings.iter().filter_map(at_end).collect(),
            peak_overpressure_mpa: peak_overpressure(solution, 1.0).map(|(_, peak)| peak),
            injected: Some(
                solution.model.injected(solution.time_myr()) * crossings::unit(solution.scenario().domain).count,
            ),
            seals: seals::of_layers(solution, &crossings, seals),
            budgets: budget::all(solution, solution.time_myr()),
            probes: probes.iter().map(|&place| at_probe(solution, place)).collect(),
        }
    }
}

/// The fields that are read at a probe.
pub fn probed_fields(scenario: &Scenario) -> Vec<Field> {
    let tracers = (0..scenario.tracers.len()).map(|tracer| Field::in_phase(scenario, tracer, Phase::Bulk));
    Field::of_flow(scenario).into_iter().chain(tracers).collect()
}

/// A probe outside the domain has no values.
fn at_probe(solution: &Solution, place: Point) -> BTreeMap<String, f64> {
    let domain = solution.scenario().domain;
    let place = if domain.is_column() { Point::new(0.0, place.y) } else { domain.fold(place) };
    let fields = probed_fields(solution.scenario()).into_iter().filter(|_| domain.bounds().contains(place));
    fields.map(|field| (field.key(), value(solution, field, place))).filter(|(_, value)| value.is_finite()).collect()
}

/// That of the first tracer: its C/C₀, unless it has a unit.
fn enrichment(solution: &Solution) -> Field {
    if solution.scenario().tracers[0].has_unit() { Field::Enrichment(0) } else { Field::Tracer(0) }
}

/// The two measures that say in short what has happened: the height of the front, and the peak porosity.
pub fn front_and_peak(solution: &Solution) -> [Option<f64>; 2] {
    [head(solution).map(|(place, gain)| front(solution, place, FRONT_SHARE * gain)), peak(solution, Field::Porosity)]
}

/// The time and the value of the greatest at the end of any slab. With a `sign` of −1 it is the greatest underpressure.
pub fn peak_overpressure(solution: &Solution, sign: f64) -> Option<(f64, f64)> {
    let in_slab = |slab: &Arc<Slab>| {
        let mut peak = f64::NEG_INFINITY;
        slab.visit_pressures(slab.end, f64::INFINITY, |place, _, pressure| {
            peak = peak.max(sign * solution.model.overpressure(place.y, slab.end, pressure));
        });
        (slab.end, peak)
    };
    solution.slabs.par_iter().map(in_slab).max_by(|a, b| a.1.total_cmp(&b.1))
}

pub fn value(solution: &Solution, field: Field, place: Point) -> f64 {
    field.at(solution, place, solution.time_myr())
}

/// Where the upright lines stand: evenly spread, through each anomaly and source, and on the axis.
fn stations(solution: &Solution) -> Vec<f64> {
    let scenario = solution.scenario();
    let Some(width) = scenario.domain.width_km else { return vec![0.0] };
    let centres = scenario
        .anomalies
        .iter()
        .map(|anomaly| anomaly.center_km)
        .chain(scenario.sources.iter().map(|source| source.center_km));
    let centres =
        centres.take(LINES).map(|centre| centre.x.clamp(0.0, width)).chain(scenario.domain.is_axial().then_some(0.0));
    (0..LINES).map(|i| width * (i as f64 + 0.5) / LINES as f64).chain(centres).collect()
}

fn greatest(values: impl ParallelIterator<Item = (Point, f64)>) -> Option<(Point, f64)> {
    values.filter(|(_, value)| value.is_finite()).max_by(|a, b| a.1.total_cmp(&b.1))
}

/// The greatest value of a field, the thin sheets along horizons included.
fn peak(solution: &Solution, field: Field) -> Option<f64> {
    let bounds = solution.scenario().domain.bounds();
    let sampled = |place: Point| (place, value(solution, field, place));
    // The places on a line: one in `stride` from the `first` on, and those on both sides of a jump.
    let on_line = |x1: f64, first: usize, stride: usize| {
        let line = Line([Point::new(x1, 0.0), Point::new(x1, bounds.max.y)]);
        let heights = profile::positions(solution, line, line.positions());
        let flanks = heights.windows(2).filter(|pair| pair[1] - pair[0] < 4.0 * HAIR * bounds.size().max());
        let chosen: Vec<f64> = heights.iter().skip(first).step_by(stride).chain(flanks.flatten()).copied().collect();
        greatest(chosen.into_par_iter().map(|x2| sampled(Point::new(x1, x2))))
    };
    let mut lines = stations(solution);
    if field.is_traced() && lines.len() > TRACED_LINES {
        // Neighbouring lines take different heights, so that a thin sheet does not slip through.
        let rough = |(index, &x1): (usize, &f64)| on_line(x1, 3 * index % TRACED_STRIDE, TRACED_STRIDE);
        let mut peaks: Vec<(Point, f64)> = lines.par_iter().enumerate().filter_map(rough).collect();
        peaks.sort_by(|a, b| b.1.total_cmp(&a.1));
        lines = peaks.iter().take(TRACED_LINES).map(|(place, _)| place.x).collect();
    }
    let mut best = greatest(lines.into_par_iter().filter_map(|x1| on_line(x1, 0, 1)))?;
    let mut step = bounds.size().component_div(&Point::new(LINES as f64, 400.0));
    for _ in 0..8 {
        step /= 2.0;
        for direction in [Point::x(), -Point::x(), Point::y(), -Point::y()] {
            let next = sampled(bounds.clamp(best.0 + step.component_mul(&direction)));
            best = if next.1 > best.1 { next } else { best };
        }
    }
    Some(best.1)
}

/// The gain in porosity on one upright line, from the bottom up.
fn gains(solution: &Solution, x1: f64) -> Vec<(Point, f64)> {
    let height = solution.scenario().domain.height_km;
    let places = (0..ROW_SAMPLES).map(|i| Point::new(x1, height * i as f64 / (ROW_SAMPLES - 1) as f64));
    places.map(|place| (place, value(solution, Field::PorosityChange, place))).collect()
}

/// Where porosity has grown most, sheets thinner than 1 % of the height aside, and by how much.
pub fn head(solution: &Solution) -> Option<(Point, f64)> {
    const SPAN: usize = ROW_SAMPLES / 100 + 1;
    let broad = |x1: f64| {
        let least = |span: &[(Point, f64)]| (span[SPAN / 2].0, span.iter().map(|at| at.1).fold(f64::MAX, f64::min));
        gains(solution, x1).windows(SPAN).map(least).collect::<Vec<_>>()
    };
    let head = greatest(stations(solution).into_par_iter().flat_map_iter(broad));
    head.filter(|&(place, gain)| gain > NOISE * solution.model.initial_porosity(place))
}

/// The height above the head at which the gain in porosity has fallen to `level`.
fn front(solution: &Solution, head: Point, level: f64) -> f64 {
    let gains = gains(solution, head.x);
    let end = gains.windows(2).find(|pair| pair[0].0.y >= head.y && pair[1].1 < level);
    end.map_or(solution.scenario().domain.height_km, |pair| {
        crossing((pair[0].0.y, pair[0].1), (pair[1].0.y, pair[1].1), level)
    })
}

/// The position between two samples at which the value is `level`.
fn crossing(a: (f64, f64), b: (f64, f64), level: f64) -> f64 {
    a.0 + (b.0 - a.0) * (level - a.1) / (b.1 - a.1)
}

/// The width of the head, unless that is a slight swelling or a front that spans the section.
fn channel_width(solution: &Solution, head: Point, gain: f64) -> Option<f64> {
    let domain = solution.scenario().domain;
    let across = domain.width_km?;
    let beside = (0..=LINES).map(|i| Point::new(across * i as f64 / LINES as f64, head.y));
    let least_gain = beside.map(|place| value(solution, Field::PorosityChange, place)).fold(f64::MAX, f64::min);
    let stands_out = gain > LEAST_CHANNEL_GAIN * solution.model.initial_porosity(head) && gain > 2.0 * least_gain;
    let width = width(solution, Field::PorosityChange, head.y)?;
    (stands_out && width <= WIDEST_CHANNEL * domain.shown_bounds().size().x).then_some(width)
}

/// The width of the highest hump of porosity, or of its change, on a level line: halfway from the line's least value.
pub fn width(solution: &Solution, field: Field, height: f64) -> Option<f64> {
    let across = solution.scenario().domain.width_km?;
    let sample = |x1: f64| (x1, value(solution, field, Point::new(x1, height)));
    let row: Vec<(f64, f64)> = (0..ROW_SAMPLES).map(|i| sample(across * i as f64 / (ROW_SAMPLES - 1) as f64)).collect();
    let top = (0..row.len()).max_by(|&a, &b| row[a].1.total_cmp(&row[b].1))?;
    let high = row[top].1;
    let low = row.iter().map(|at| at.1).fold(f64::MAX, f64::min);
    let level = (high + low) / 2.0;
    let right = (top..row.len()).find(|&i| row[i].1 < level).map_or(across, |i| crossing(row[i - 1], row[i], level));
    // A hump that reaches the axis goes on across it.
    let side = if solution.scenario().domain.is_axial() { -right } else { 0.0 };
    let left = (0..top).rfind(|&i| row[i].1 < level).map_or(side, |i| crossing(row[i], row[i + 1], level));
    (high - low > 10.0 * NOISE * solution.model.initial_porosity(Point::new(row[top].0, height)))
        .then_some(right - left)
}

/// The C/C0 that is furthest from 1 along the base of a layer, just below (`side` −1) or above it (1).
fn horizon_enrichment(solution: &Solution, layer: usize, side: f64) -> Option<f64> {
    let scenario = solution.scenario();
    let bounds = scenario.domain.bounds();
    let edges = scenario.edges_of(layer);
    let field = enrichment(solution);
    let bases = |x1: f64| {
        let upright = [Point::new(x1, 0.0), Point::new(x1, bounds.max.y)];
        let crossings = edges.iter().filter_map(move |&edge| match scenario.domain.is_column() {
            true => Some(edge[0].y),
            false => geometry::crossing(upright, edge).map(|share| share * bounds.max.y),
        });
        crossings.map(move |x2| Point::new(x1, x2))
    };
    let enrichment = |base: Point| {
        let hair = HAIR * bounds.max.y;
        let above = base + Point::y() * hair;
        let place = base + Point::y() * (side * hair);
        (bounds.contains(place) && scenario.region_at(above) == layer).then(|| value(solution, field, place))
    };
    let values = stations(solution)
        .into_par_iter()
        .flat_map_iter(bases)
        .filter_map(enrichment)
        .filter(|value| value.is_finite());
    values.max_by(|a, b| (a - 1.0).abs().total_cmp(&(b - 1.0).abs()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solution::Accuracy;
    use crate::solver::{solve, tests::changed};

    #[test]
    fn only_a_channel_has_a_width() {
        let width = |preset, changes| {
            Measures::of(&solve(&changed(preset, changes), Accuracy::Draft).unwrap()).channel_width_km
        };
        assert!(width("channel-drop", "").is_some_and(|km| (km - 1.75).abs() < 0.05));
        // The sand swells a little, and the shale does not open.
        assert_eq!(width("sand-chimney", "rock.bulk_viscosity_pa_s=inf"), None);
        // A front that is nearly level.
        assert_eq!(width("wave-uniform", "anomaly.1.radius_km=[9,1.5] domain.duration_myr=0.5"), None);
    }

    #[test]
    fn the_front_is_the_heads_and_not_that_of_a_barrier_further_up() {
        let front = |changes| {
            Measures::of(&solve(&changed("column-uniform", changes), Accuracy::Draft).unwrap()).front_km.unwrap()
        };
        let alone = front("");
        let under_barrier = front("layer.2.base_km=25 layer.2.porosity=9e-4");
        assert!((alone - under_barrier).abs() < 0.5 && alone < 20.0, "{alone} and {under_barrier}");
    }
}
