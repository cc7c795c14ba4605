//! The stretches of a level or upright line that each lie in one layer or body.

use super::Scenario;
use crate::geometry::Point;

pub struct Strata<'a> {
    scenario: &'a Scenario,
    lines: Vec<[Point; 2]>,
}

#[derive(Clone, Copy)]
pub struct Stretch {
    pub region: usize,
    /// Along its line.
    pub ends: [f64; 2],
}

impl Stretch {
    pub fn length(&self) -> f64 {
        self.ends[1] - self.ends[0]
    }
}

impl<'a> Strata<'a> {
    pub fn of(scenario: &'a Scenario) -> Self {
        Self { scenario, lines: scenario.lines() }
    }

    /// The coordinates along an axis at which some line begins or ends.
    pub fn bends(&self, axis: usize) -> impl Iterator<Item = f64> {
        self.lines.iter().flatten().map(move |end| end[axis])
    }

    /// On the line that runs through the whole domain along `axis`, with `at` as its other coordinate.
    pub fn along(&self, axis: usize, at: f64) -> Vec<Stretch> {
        let domain = self.scenario.domain;
        let across = 1 - axis;
        let crossing = |&[a, b]: &[Point; 2]| match domain.is_column() {
            true => Some(a[axis]),
            false => ((a[across] <= at) != (b[across] <= at))
                .then(|| a[axis] + (b[axis] - a[axis]) * (at - a[across]) / (b[across] - a[across])),
        };
        let mut stops: Vec<f64> =
            self.lines.iter().filter_map(crossing).chain([0.0, domain.bounds().max[axis]]).collect();
        stops.sort_by(f64::total_cmp);
        stops.dedup();
        let stretch = |&ends: &[f64; 2]| {
            let middle = Point::ith(axis, (ends[0] + ends[1]) / 2.0) + Point::ith(across, at);
            Stretch { region: self.scenario.region_at(middle), ends }
        };
        stops.array_windows().map(stretch).collect()
    }
}
