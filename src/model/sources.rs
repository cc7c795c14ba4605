//! The fluid that injections and reactions add.

use std::ops::Range;

use super::{Model, bell};
use crate::geometry::Point;
use crate::scenario::limits::SAME_TIME;
use crate::scenario::{FluidSource, SourceKind};

impl FluidSource {
    /// An instant at which it is switched belongs to the time before.
    pub fn is_active(&self, time: f64) -> bool {
        self.from_myr < time && time <= self.to_myr
    }

    #[inline]
    pub fn rate_at(&self, place: Point) -> f64 {
        self.rate_per_myr * bell((place - self.center_km).component_div(&self.radius_km).norm_squared())
    }
}

impl Model {
    pub fn active_sources(&self, time: f64) -> impl Iterator<Item = &FluidSource> {
        self.scenario.sources.iter().filter(move |source| source.is_active(time))
    }

    /// The volume of fluid that the sources of one kind add to a unit of rock in a unit of time.
    pub fn supply(&self, kind: SourceKind, place: Point, time: f64) -> f64 {
        self.active_sources(time)
            .filter(|source| source.kind == kind)
            .fold(0.0, |sum, source| sum + source.rate_at(place))
    }

    /// The first time after `time` at which a source starts or stops, or else the end. No step may pass it.
    pub fn next_switch(&self, time: f64) -> f64 {
        let end = self.scenario.domain.duration_myr;
        // What rounding alone sets apart from another switch would make a step too short to take.
        let is_apart = |switch: &f64| *switch > time * (1.0 + SAME_TIME) && *switch < end * (1.0 - SAME_TIME);
        self.switches().filter(is_apart).fold(end, f64::min)
    }

    /// From the last switch up to `time`, or else the start, to the [next](Self::next_switch).
    pub fn period_after(&self, time: f64) -> Range<f64> {
        self.switches().filter(|&switch| switch <= time).fold(0.0, f64::max)..self.next_switch(time)
    }

    fn switches(&self) -> impl Iterator<Item = f64> {
        self.scenario.sources.iter().flat_map(|source| [source.from_myr, source.to_myr])
    }
}
