//! The load, the sides and the sources' rates over time, and the instants that a time step must not pass.

use std::ops::Range;

use super::Model;
use crate::geometry::Point;
use crate::scenario::limits::SAME_TIME;
use crate::scenario::{Boundary, History, Scenario, Side};

/// A history of no more points than this was typed, and each of its corners is meant.
const TYPED_POINTS: usize = 32;
/// The share of a solver's tolerance by which a longer one may be off between two corners. A rate may be off by twice
/// that, since its best line halves the error.
const SHARE_OF_TOLERANCE: f64 = 0.25;
/// A rate is followed relative to itself, down to this share of its peak.
const LEAST_RATE: f64 = 0.1;
/// A pressure is followed relative to its change since the start, down to this share of its range.
const LEAST_CHANGE: f64 = 0.01;

#[derive(Clone)]
pub struct Forcing {
    pub load: History,
    /// Each side's pressure or its inflow in m per year; else 0.
    pub sides: [History; 4],
    /// The times at which a history bends or steps, in rising order.
    corners: Vec<f64>,
    /// Those at which one steps, or starts to change. The flow starts anew there.
    switches: Vec<f64>,
}

impl Forcing {
    /// With only the corners that matter at a `tolerance`.
    ///
    /// Pressures then run straight between those. Rates stay as they are, so that no fluid is lost, and a solver takes
    /// their [best line](History::line) in each step.
    pub fn new(scenario: &Scenario, tolerance: f64) -> Self {
        let duration = scenario.domain.duration_myr;
        let share = SHARE_OF_TOLERANCE * tolerance;
        let simplified = |history: &History, allowances: Vec<f64>| {
            let is_whole = share == 0.0 || history.points.len() <= TYPED_POINTS;
            if is_whole { history.clone() } else { simplified(history, &allowances) }
        };
        let of_pressure = |history: &History| {
            let [least, greatest] = History::through(history.course(0.0..duration)).extremes();
            let change = |point: &Point| (point.y - history.points[0].y).abs().max(LEAST_CHANGE * (greatest - least));
            simplified(history, history.points.iter().map(|point| share * change(point)).collect())
        };
        let of_rate = |history: &History| {
            let peak = History::through(history.course(0.0..duration)).peak();
            simplified(
                history,
                history.points.iter().map(|point| 2.0 * share * point.y.abs().max(LEAST_RATE * peak)).collect(),
            )
        };
        let load = of_pressure(&scenario.load.pressure_mpa);
        let mut shapes = vec![load.clone()];
        let sides = scenario.boundary.each_ref().map(|condition| match condition {
            Boundary::Inflow(inflow) => {
                shapes.push(of_rate(inflow));
                inflow.clone()
            }
            Boundary::Pressure(pressure) => shapes.push_mut(of_pressure(pressure)).clone(),
            _ => History::default(),
        });
        for source in &scenario.sources {
            shapes.push(of_rate(source.rate()).during(source.from_myr..source.to_myr));
        }
        let windows = || scenario.sources.iter().flat_map(|source| [source.from_myr, source.to_myr]);
        let varying = || shapes.iter().filter(|shape| shape.varies());
        let corners = varying().flat_map(|shape| &shape.points).map(|point| point.x);
        Self {
            corners: in_order(corners.chain(windows())),
            switches: in_order(varying().flat_map(switches).chain(windows())),
            load,
            sides,
        }
    }
}

fn in_order(times: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut times: Vec<f64> = times.collect();
    times.sort_by(f64::total_cmp);
    times.dedup();
    times
}

fn switches(history: &History) -> impl Iterator<Item = f64> {
    let points = &history.points;
    let is_switch = |&index: &usize| {
        let [own, next] = [points[index], points[index + 1]];
        let was_constant = index == 0 || points[index - 1].y == own.y;
        next.y != own.y && (next.x == own.x || was_constant)
    };
    (0..points.len() - 1).filter(is_switch).map(|index| points[index].x)
}

/// The fewest points that keep each value within its allowance, by Douglas and Peucker's rule.
fn simplified(history: &History, allowances: &[f64]) -> History {
    let points = &history.points;
    // The point between two others that is furthest beyond its allowance, if any is.
    let worst = |first: usize, last: usize| {
        let [a, b] = [points[first], points[last]];
        let excess = |index: usize| {
            let point = points[index];
            (a.y + (b.y - a.y) * (point.x - a.x) / (b.x - a.x) - point.y).abs() - allowances[index]
        };
        // Of equal excesses the middle one is taken, or a regular zigzag would take quadratic time.
        let off_middle = |index: usize| (2 * index).abs_diff(first + last);
        let by_excess =
            |&i: &usize, &j: &usize| excess(i).total_cmp(&excess(j)).then(off_middle(j).cmp(&off_middle(i)));
        (first + 1..last).max_by(by_excess).filter(|&worst| excess(worst) > 0.0)
    };
    let mut kept = vec![0];
    let mut pending = vec![points.len() - 1];
    while let Some(&last) = pending.last() {
        if let Some(worst) = worst(kept[kept.len() - 1], last) {
            pending.push(worst);
            continue;
        }
        // A point that was taken early may lie on the line between two that were taken later.
        if let [.., before, _] = kept[..]
            && worst(before, last).is_none()
        {
            kept.pop();
        }
        kept.extend(pending.pop());
    }
    History { points: kept.into_iter().map(|index| points[index]).collect() }
}

impl Model {
    /// The same with only the corners that matter at a tolerance, unless it has no others.
    pub fn with_corners_for(&self, tolerance: f64) -> Option<Self> {
        let is_long = self.scenario.histories().iter().any(|(_, history)| history.points.len() > TYPED_POINTS);
        is_long.then(|| Self { forcing: Forcing::new(&self.scenario, tolerance), ..self.clone() })
    }

    /// The first time after `time` at which a history bends or steps, or else the end. No step may pass it.
    pub fn next_corner(&self, time: f64) -> f64 {
        self.next_among(&self.forcing.corners, time)
    }

    /// The same of those at which the flow starts anew.
    pub fn next_switch(&self, time: f64) -> f64 {
        self.next_among(&self.forcing.switches, time)
    }

    fn next_among(&self, times: &[f64], time: f64) -> f64 {
        let end = self.scenario.domain.duration_myr;
        // What rounding alone sets apart from another corner would make a step too short to take.
        let next = times.get(times.partition_point(|&own| own <= time * (1.0 + SAME_TIME)));
        next.copied().filter(|&next| next < end * (1.0 - SAME_TIME)).unwrap_or(end)
    }

    /// From the last switch up to `time`, or else the start, to the [next](Self::next_switch).
    pub fn period_after(&self, time: f64) -> Range<f64> {
        let switches = &self.forcing.switches;
        let passed = &switches[..switches.partition_point(|&switch| switch <= time * (1.0 + SAME_TIME))];
        passed.last().map_or(0.0, |last| last.min(time))..self.next_switch(time)
    }

    pub fn corner_count(&self) -> usize {
        self.forcing.corners.len()
    }

    /// The step that the load takes at an instant.
    pub fn load_step(&self, time: f64) -> f64 {
        let points = &self.forcing.load.points;
        let first = points.partition_point(|point| point.x < time * (1.0 - SAME_TIME));
        let count = points[first..].iter().take_while(|point| point.x <= time * (1.0 + SAME_TIME)).count();
        if count > 1 { points[first + count - 1].y - points[first].y } else { 0.0 }
    }

    /// dL/dt over a stretch of time that holds no step.
    pub fn load_rate(&self, times: Range<f64>) -> f64 {
        let [start, end] = self.forcing.load.line(times.clone());
        (end - start) / (times.end - times.start)
    }

    /// Whether a side's flux is given, so that the solution does not decide it.
    pub fn has_given_flux(&self, side: Side) -> bool {
        matches!(self.scenario.boundary[side as usize], Boundary::Inflow(_)) || self.is_closed(side)
    }

    pub fn is_closed(&self, side: Side) -> bool {
        match &self.scenario.boundary[side as usize] {
            Boundary::Closed => true,
            Boundary::Inflow(inflow) => inflow.is_zero(),
            // Buoyancy drives nothing through an upright side.
            Boundary::Open => side.is_upright(),
            _ => false,
        }
    }

    pub fn holds_pressure(&self, side: Side) -> bool {
        self.scenario.boundary[side as usize].holds_pressure()
    }

    /// Whether a side ever draws fluid out at a given flux.
    pub fn has_outflow(&self, side: Side) -> bool {
        self.has_given_flux(side) && !self.is_closed(side) && self.forcing.sides[side as usize].extremes()[0] < 0.0
    }

    /// The Darcy flux that enters through a side with a [given one](Self::has_given_flux), at both ends of a step.
    pub fn inflow(&self, side: Side, times: Range<f64>) -> [f64; 2] {
        // The axis of a mirrored half is closed, whatever the side beyond it has.
        if self.is_closed(side) {
            return [0.0; 2];
        }
        self.forcing.sides[side as usize].line(times).map(|m_per_year| m_per_year * super::KM_PER_MYR)
    }
}
