//! Straight lines through the domain, and what they cross.

use crate::geometry::{self, Point};
use crate::scenario::{Domain, Scenario};
use crate::solution::{Slab, Solution};

/// A line is followed through no more cells than this.
const MOST_CELLS: usize = 60_000;

/// A straight section through the domain.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Line(pub [Point; 2]);

impl Line {
    /// Upward through the middle.
    pub fn central(domain: Domain) -> Self {
        let bounds = domain.shown_bounds();
        Self([Point::new(bounds.centre().x, 0.0), Point::new(bounds.centre().x, bounds.max.y)])
    }

    /// The axis that the line runs along in the positive sense, if it does.
    pub fn axis(&self) -> Option<usize> {
        let [a, b] = self.0;
        (0..2).find(|&axis| a[1 - axis] == b[1 - axis] && a[axis] < b[axis])
    }

    /// Whether its positions are heights.
    pub fn is_upright(&self) -> bool {
        self.axis() == Some(1)
    }

    /// The positions of its ends: coordinates if it runs along an axis, or else distances from its start.
    pub fn positions(&self) -> [f64; 2] {
        self.axis().map_or([0.0, (self.0[1] - self.0[0]).norm()], |axis| self.0.map(|end| end[axis]))
    }

    pub fn shifted(self, by: Point) -> Self {
        Self(self.0.map(|end| end + by))
    }

    pub fn place(&self, position: f64) -> Point {
        let [start, end] = self.positions();
        self.0[0] + (self.0[1] - self.0[0]) * ((position - start) / (end - start))
    }
}

/// From a place in one scenario to the same place in another. An axis or a column stands for the middle of a planar
/// section, and where both count depths, equal depths meet.
pub fn offset_between(from: &Scenario, to: &Scenario) -> Point {
    let kind = |scenario: &Scenario| (scenario.domain.symmetry, scenario.domain.is_column());
    let middle = |scenario: &Scenario| scenario.domain.shown_bounds().centre().x;
    let surface = |scenario: &Scenario| Some(scenario.view.top_depth_km? + scenario.domain.height_km);
    let across = if kind(from) == kind(to) { 0.0 } else { middle(to) - middle(from) };
    Point::new(across, surface(to).zip(surface(from)).map_or(0.0, |(to, from)| to - from))
}

pub fn mirrored(place: Point) -> Point {
    Point::new(-place.x, place.y)
}

/// The positions on a line at which it crosses an interface, in rising order.
pub fn jumps(solution: &Solution, line: Line) -> Vec<f64> {
    let [start, end] = line.positions();
    let crossing = |segment: [Point; 2]| match solution.scenario().domain.is_column() {
        true => Some(segment[0].y).filter(|height| (start..end).contains(height)),
        false => geometry::crossing(line.0, segment).map(|share| start + share * (end - start)),
    };
    let images =
        solution.interfaces.iter().filter(|_| solution.scenario().domain.is_axial()).map(|ends| ends.map(mirrored));
    let mut jumps: Vec<f64> = solution.interfaces.iter().copied().chain(images).filter_map(crossing).collect();
    jumps.sort_by(f64::total_cmp);
    jumps.dedup_by(|a, b| (*a - *b).abs() < 1e-8 * (end - start));
    jumps
}

/// The cells that a stretch of a line passes through, each with the positions at which it enters and leaves.
pub fn cells_along(slab: &Slab, line: Line, [start, end]: [f64; 2]) -> Vec<(usize, [f64; 2])> {
    let mut cells = Vec::new();
    let mut root = 0;
    let mut position = start;
    let nudge = 1e-7 * (line.positions()[1] - line.positions()[0]);
    let place = |position: f64| line.place(position).abs();
    let [from, to] = [start, end].map(|position| line.place(position).x);
    let at_axis = if from * to < 0.0 { start + (end - start) * from / (from - to) } else { end };
    while position < end && cells.len() < MOST_CELLS {
        let first = position + nudge;
        let last = if first < at_axis { at_axis } else { end };
        let cell = slab.locate(place(first), &mut root);
        let frame = slab.patch_of(cell, slab.end).frame;
        let [from, to] = [first, last].map(|position| frame.local(place(position)));
        // The slack lets a line run along an edge.
        let next = first + slab.kind().reach(from, to - from, 1e-6).min(1.0) * (last - first).max(0.0);
        cells.push((cell, [position, next]));
        position = next;
    }
    cells
}
