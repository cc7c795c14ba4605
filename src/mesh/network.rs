//! The interfaces of a scenario as lines that meet only at their ends.

use std::collections::BTreeSet;

use crate::error::{Error, Result};
use crate::geometry::{self, Bounds, Point};
use crate::scenario::{Scenario, limits};

/// The most points that lines may have once their crossings are added.
const MOST_POINTS: usize = 4 * limits::POINTS;

pub struct Network {
    pub points: Vec<Point>,
    pub edges: Vec<[usize; 2]>,
}

impl Network {
    pub fn segment(&self, [a, b]: [usize; 2]) -> [Point; 2] {
        [self.points[a], self.points[b]]
    }
}

/// The visible boundaries between the regions of a section, or the horizons of a column as points.
pub fn interfaces(scenario: &Scenario) -> Result<Vec<[Point; 2]>> {
    if scenario.domain.is_column() {
        return Ok(horizons(scenario).into_iter().map(|height| [Point::new(0.0, height); 2]).collect());
    }
    let network = network(scenario)?;
    Ok(network.edges.iter().map(|&edge| network.segment(edge)).collect())
}

/// The heights, from the bottom up, at which a column passes from one layer to another.
pub fn horizons(scenario: &Scenario) -> Vec<f64> {
    let (height, touching) = (scenario.domain.height_km, limits::TOUCHING * scenario.domain.height_km);
    let (mut heights, mut ceiling) = (Vec::new(), height);
    for base in scenario.layers.iter().rev().filter_map(|layer| layer.base_km.first()) {
        if base.y < ceiling - touching && base.y > touching {
            heights.insert(0, base.y);
        }
        ceiling = ceiling.min(base.y);
    }
    heights
}

pub fn network(scenario: &Scenario) -> Result<Network> {
    let bounds = scenario.domain.bounds();
    let touching = limits::TOUCHING * bounds.size().min();
    let lines = scenario.lines();
    let mut points = Points { all: Vec::new(), bounds, touching };
    let ends: Vec<[usize; 2]> = lines.iter().map(|line| line.map(|end| points.add(end))).collect();
    for (i, &line) in lines.iter().enumerate() {
        for fraction in lines[..i].iter().filter_map(|&other| geometry::crossing(line, other)) {
            points.add(line[0] + (line[1] - line[0]) * fraction);
            if points.all.len() > MOST_POINTS {
                return Err(Error::input(format!(
                    "bases and outlines have more than {MOST_POINTS} points and crossings; draw fewer that cross"
                )));
            }
        }
    }
    let points = points.all;
    let mut edges = BTreeSet::new();
    for [a, b] in ends.into_iter().filter(|[a, b]| a != b) {
        let line = [points[a], points[b]];
        let on_line = |&i: &usize| i != a && i != b && geometry::distance_to_segment(points[i], line) <= 1.5 * touching;
        let along = |i: usize| geometry::nearest_fraction(points[i], line);
        let mut chain: Vec<usize> = (0..points.len()).filter(on_line).filter(|&i| along(i).fract() != 0.0).collect();
        chain.sort_by(|&i, &j| along(i).total_cmp(&along(j)));
        chain.insert(0, a);
        chain.push(b);
        edges.extend(chain.windows(2).map(|pair| [pair[0].min(pair[1]), pair[0].max(pair[1])]));
    }
    let is_visible = |&[a, b]: &[usize; 2]| separates_regions(scenario, [points[a], points[b]], touching);
    Ok(Network { edges: edges.into_iter().filter(is_visible).collect(), points })
}

/// Whether a line has different regions on its two sides. In doubt it has: a line too many does no harm,
/// but through a gap, however narrow, a cell could reach into two regions.
fn separates_regions(scenario: &Scenario, [a, b]: [Point; 2], touching: f64) -> bool {
    let bounds = scenario.domain.bounds();
    if (0..2).any(|axis| a[axis] == b[axis] && (a[axis] == bounds.min[axis] || a[axis] == bounds.max[axis])) {
        return false;
    }
    let differs = |place: Point, offset: Point| scenario.jumps_between(place + offset, place - offset);
    let normal = geometry::left_normal(b - a) * touching;
    (b - a).norm() < 100.0 * touching
        || [0.5, 0.25, 0.75]
            .iter()
            .any(|&share| [2.0, 0.05].iter().any(|&reach| differs(a.lerp(&b, share), normal * reach)))
}

/// A set of points in which those that touch each other, or the boundary, are one.
struct Points {
    all: Vec<Point>,
    bounds: Bounds,
    touching: f64,
}

impl Points {
    fn add(&mut self, mut point: Point) -> usize {
        for axis in 0..2 {
            for limit in [self.bounds.min[axis], self.bounds.max[axis]] {
                if (point[axis] - limit).abs() <= 2.0 * self.touching {
                    point[axis] = limit;
                }
            }
        }
        self.all.iter().position(|known| (known - point).amax() <= self.touching).unwrap_or_else(|| {
            self.all.push(point);
            self.all.len() - 1
        })
    }
}
