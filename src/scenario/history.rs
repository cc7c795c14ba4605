//! A value that changes with time: straight between its points, and constant beyond them.

use std::ops::Range;

use crate::geometry::{self, Point};
use crate::input::number;

/// Its points are `(time in Myr, value)`, in the order of time. Two at one time are a step.
///
/// A constant has one point. One without points is not given, and is 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct History {
    pub points: Vec<Point>,
}

impl History {
    pub fn constant(value: f64) -> Self {
        Self { points: vec![Point::new(0.0, value)] }
    }

    pub fn through(points: Vec<Point>) -> Self {
        if let [only] = points[..] { Self::constant(only.y) } else { Self { points } }
    }

    pub fn is_given(&self) -> bool {
        !self.points.is_empty()
    }

    /// The value, if it is given as one number.
    pub fn as_constant(&self) -> Option<f64> {
        if let [only] = self.points[..] { Some(only.y) } else { None }
    }

    pub fn is_zero(&self) -> bool {
        self.points.iter().all(|point| point.y == 0.0)
    }

    pub fn varies(&self) -> bool {
        self.points.iter().any(|point| point.y != self.points[0].y)
    }

    /// The instant of a step belongs to the time before it.
    #[inline]
    pub fn at(&self, time: f64) -> f64 {
        match self.points[..] {
            [] => 0.0,
            [only] => only.y,
            _ => geometry::height_at(&self.points, time.next_down()),
        }
    }

    /// The same, but with the value that a step leads to.
    pub fn after(&self, time: f64) -> f64 {
        if self.is_given() { geometry::height_at(&self.points, time) } else { 0.0 }
    }

    /// The least and the greatest value.
    pub fn extremes(&self) -> [f64; 2] {
        let values = || self.points.iter().map(|point| point.y);
        [values().reduce(f64::min), values().reduce(f64::max)].map(Option::unwrap_or_default)
    }

    /// The size of the value that is furthest from 0.
    pub fn peak(&self) -> f64 {
        self.points.iter().map(|point| point.y.abs()).fold(0.0, f64::max)
    }

    pub fn scaled(&self, factor: f64) -> Self {
        Self { points: self.points.iter().map(|point| Point::new(point.x, factor * point.y)).collect() }
    }

    /// Its course over a stretch of time, from end to end.
    pub fn course(&self, times: Range<f64>) -> Vec<Point> {
        let first = self.points.partition_point(|point| point.x <= times.start);
        let inner = self.points[first..].iter().take_while(|point| point.x < times.end);
        let start = Point::new(times.start, self.after(times.start));
        let end = Point::new(times.end, self.at(times.end));
        [start].into_iter().chain(inner.copied()).chain([end]).collect()
    }

    /// The same during `times`, and 0 at all others.
    pub fn during(&self, times: Range<f64>) -> Self {
        let last = self.points.last().map_or(0.0, |point| point.x).max(times.start);
        let mut points = self.course(times.start..times.end.min(last.next_up()));
        // What follows the last point is constant.
        if times.end > last {
            points.pop();
            points.push(Point::new(last, self.after(last)));
            points.extend(times.end.is_finite().then(|| Point::new(times.end, self.after(last))));
        }
        if times.start > 0.0 {
            points.insert(0, Point::new(times.start, 0.0));
        }
        points.extend(times.end.is_finite().then(|| Point::new(times.end, 0.0)));
        points.dedup();
        Self { points }
    }

    pub fn integral(&self, times: Range<f64>) -> f64 {
        self.course(times).array_windows().map(|[a, b]| (b.x - a.x) * (a.y + b.y) / 2.0).sum()
    }

    /// The values at both ends of the straight line that fits a stretch of time best. It has the same integral.
    pub fn line(&self, times: Range<f64>) -> [f64; 2] {
        if self.points.len() < 2 {
            return [self.after(0.0); 2];
        }
        let course = self.course(times.clone());
        if let [start, end] = course[..] {
            return [start.y, end.y];
        }
        // Against the Legendre polynomials 1 and ξ, with ξ from −1 to 1.
        let xi = |point: &Point| 2.0 * (point.x - times.start) / (times.end - times.start) - 1.0;
        let mut mean = 0.0;
        let mut tilt = 0.0;
        for [a, b] in course.array_windows() {
            let width = xi(b) - xi(a);
            mean += width * (a.y + b.y) / 4.0;
            tilt += width * (a.y * (2.0 * xi(a) + xi(b)) + b.y * (xi(a) + 2.0 * xi(b))) / 4.0;
        }
        [mean - tilt, mean + tilt]
    }

    /// The first point that is out of order, counted from 0, and what is wrong with it.
    pub fn disorder(&self) -> Option<(usize, String)> {
        let fault = |index: usize| {
            let time = |back: usize| self.points[index - back].x;
            if time(0) < time(1) {
                let [from, to] = [time(1), time(0)].map(number::time);
                return Some(format!("runs backward, from {from} to {to}; list its points in the order of time"));
            }
            let is_third = index > 1 && time(0) == time(2);
            is_third.then(|| format!("has three points at {}; a step takes two", number::time(time(0))))
        };
        (1..self.points.len()).find_map(|index| Some((index, fault(index)?)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn history(points: &[[f64; 2]]) -> History {
        History::through(points.iter().map(|&point| point.into()).collect())
    }

    #[test]
    fn it_is_straight_between_its_points_and_constant_beyond_them() {
        let ramp_and_step = history(&[[1.0, 2.0], [3.0, 6.0], [3.0, -1.0]]);
        for (time, value) in [(0.0, 2.0), (2.0, 4.0), (3.0, 6.0), (9.0, -1.0)] {
            assert!((ramp_and_step.at(time) - value).abs() < 1e-14, "{time}");
        }
        assert_eq!(ramp_and_step.after(3.0), -1.0);
        assert!((ramp_and_step.integral(0.0..4.0) - 9.0).abs() < 1e-14);
    }

    #[test]
    fn a_window_keeps_what_lies_within_it() {
        let ramp = history(&[[1.0, 2.0], [3.0, 6.0]]);
        for own in [ramp, History::constant(2.0), history(&[[2.0, 1.0], [2.0, 5.0]])] {
            for window in [0.0..f64::INFINITY, 2.0..f64::INFINITY, 0.0..2.0, 2.0..2.5, 0.5..5.0, 4.0..5.0] {
                let within = own.during(window.clone());
                assert_eq!(within.disorder(), None, "{within:?}");
                for time in (0..60).map(|tenth| 0.05 + f64::from(tenth) / 10.0) {
                    let expected = if window.contains(&time) { own.at(time) } else { 0.0 };
                    assert!((within.at(time) - expected).abs() < 1e-14, "{within:?} at {time}");
                }
            }
        }
    }

    #[test]
    fn the_best_line_keeps_the_integral_and_any_straight_course() {
        let [start, end] = history(&[[0.0, 1.0], [1.0, 2.0], [4.0, 5.0]]).line(0.5..3.0);
        assert!((start - 1.5).abs() < 1e-14 && (end - 4.0).abs() < 1e-14);
        let [start, end] = history(&[[1.0, 0.0], [1.0, 4.0]]).line(0.0..2.0);
        assert!((start + 1.0).abs() < 1e-14 && (end - 5.0).abs() < 1e-14);
    }
}
