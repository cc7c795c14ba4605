//! The fluid that injections and reactions add.

use std::ops::Range;

use super::{BELL_REACH, Model, bell};
use crate::geometry::Point;
use crate::scenario::{Confinement, FluidSource, History, RateBasis, Scenario, SourceKind, Strata};

const M3_PER_KM3: f64 = 1e9;
/// The parts into which each radius is divided to integrate a source's shape.
const PARTS_OF_RADIUS: f64 = 8.0;

/// A source, ready to be evaluated.
#[derive(Clone)]
pub struct Source {
    pub kind: SourceKind,
    centre: Point,
    radius: Point,
    /// The only one in which it acts.
    region: Option<usize>,
    /// The volume of fluid for each of rock at the centre. It is 0 while the source is off.
    pub rate: History,
    /// The integral of its shape over the domain.
    pub volume: f64,
}

impl Source {
    pub fn new(scenario: &Scenario, strata: &Strata, given: &FluidSource) -> Self {
        let mut source = Self {
            kind: given.kind,
            centre: given.center_km,
            radius: given.radius_km,
            region: (given.confinement == Confinement::Confined).then(|| scenario.region_at(given.center_km)),
            rate: History::default(),
            volume: 0.0,
        };
        source.volume = source.integral(scenario, strata);
        let factor = source.rate_per_unit(scenario, given, given.basis());
        source.rate = given.rate().during(given.from_myr..given.to_myr).scaled(factor);
        source
    }

    /// The rate at the centre that one unit of a rate on this basis makes.
    pub fn rate_per_unit(&self, scenario: &Scenario, given: &FluidSource, basis: RateBasis) -> f64 {
        let m3_per_myr = match basis {
            RateBasis::Centre => return 1.0,
            RateBasis::TotalMass => 1e15 / scenario.rock.fluid_density_kg_m3,
            RateBasis::TotalVolume => 365.25e6,
        };
        m3_per_myr / self.cubic_metres(scenario, given)
    }

    /// Its [volume](Self::volume), with its extent along the directions that the domain lacks.
    fn cubic_metres(&self, scenario: &Scenario, given: &FluidSource) -> f64 {
        let lacking = if scenario.domain.is_column() { 2 } else { i32::from(!scenario.domain.is_axial()) };
        self.volume * given.extent_km.powi(lacking) * M3_PER_KM3
    }

    /// The volume in m³ that it has added by a time, less what it has drawn off.
    pub fn total(&self, scenario: &Scenario, given: &FluidSource, time: f64) -> f64 {
        self.rate.integral(0.0..time) * self.cubic_metres(scenario, given)
    }

    /// The rate at a place over that at the centre. Only a confined source asks for the place's `region`.
    #[inline]
    pub fn shape(&self, place: Point, region: impl FnOnce() -> usize) -> f64 {
        let shape = bell((place - self.centre).component_div(&self.radius).norm_squared());
        if shape > 0.0 && self.region.is_some_and(|own| own != region()) { 0.0 } else { shape }
    }

    fn integral(&self, scenario: &Scenario, strata: &Strata) -> f64 {
        let domain = scenario.domain;
        let upward = |x1: f64| {
            let Some(region) = self.region else { return self.weighted(1, [0.0, domain.height_km], |_| 1.0) };
            let own = strata.along(1, x1).into_iter().filter(|stretch| stretch.region == region);
            own.map(|stretch| self.weighted(1, stretch.ends, |_| 1.0)).sum()
        };
        let Some(width) = domain.width_km else { return upward(0.0) };
        let bends = strata.bends(0).filter(|_| self.region.is_some());
        let mut stops: Vec<f64> = bends.chain([0.0, width]).collect();
        stops.sort_by(f64::total_cmp);
        stops.dedup();
        stops.array_windows().map(|&ends| self.weighted(0, ends, |x1| domain.girth(x1) * upward(x1))).sum()
    }

    /// The integral along an axis of a smooth `factor` times the bell, by Gauss's rule.
    fn weighted(&self, axis: usize, [from, to]: [f64; 2], factor: impl Fn(f64) -> f64) -> f64 {
        let in_radii = |at: f64| ((at - self.centre[axis]) / self.radius[axis]).clamp(-BELL_REACH, BELL_REACH);
        let [from, to] = [from, to].map(in_radii);
        let parts = ((to - from) * PARTS_OF_RADIUS).ceil();
        let half = (to - from) / (2.0 * parts.max(1.0));
        let middles = (0..parts as usize).map(|part| from + (2 * part + 1) as f64 * half);
        let nodes = middles.flat_map(|middle| [-1.0, 1.0].map(|side| middle + side * half / 3.0_f64.sqrt()));
        let sum: f64 = nodes.map(|s| bell(s * s) * factor(self.centre[axis] + s * self.radius[axis])).sum();
        sum * half * self.radius[axis]
    }
}

impl Model {
    /// Each source that acts during a step, with its rate at the centre at both ends of that.
    pub fn sources_during(&self, times: Range<f64>) -> Vec<(&Source, [f64; 2])> {
        let rates = self.sources.iter().map(|source| (source, source.rate.line(times.clone())));
        rates.filter(|(_, rates)| *rates != [0.0; 2]).collect()
    }

    /// All that the wells have pumped in by a time: in km in a column, km² in a planar section and km³ in an axial one.
    pub fn injected(&self, time: f64) -> f64 {
        let inward = |[a, b]: &[Point; 2]| {
            let [high, low] = [a.y.max(b.y).max(0.0), a.y.min(b.y)];
            // A rate that changes its sign counts only while it is positive.
            let mean = if low >= 0.0 { (high + low) / 2.0 } else { high * high / (2.0 * (high - low)) };
            mean * (b.x - a.x)
        };
        let wells = self.sources.iter().filter(|source| source.kind == SourceKind::Injection);
        wells.map(|well| well.volume * well.rate.course(0.0..time).array_windows().map(inward).sum::<f64>()).sum()
    }
}
