//! Cuts through space and time, and their division into pixels.

use crate::geometry::{Bounds, Point};
use crate::input::number;
use crate::measure::Line;
use crate::render::canvas::axes::Axis;
use crate::scenario::{Domain, Scenario};

/// A flat cut through space and time.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Plane {
    /// x1 against x2 at one time.
    Map { time: f64 },
    /// Time, in the unit that suits the duration, against the position along a line.
    History { line: Line },
}

impl Line {
    /// The axis of its positions.
    pub fn scale(&self, scenario: &Scenario) -> Axis {
        let oblique = || Axis::titled("Distance along section", scenario.units().length);
        self.axis().map_or_else(oblique, |axis| Axis::of_space(scenario, axis))
    }

    /// The same, with a label that says where the line runs.
    pub fn placed_scale(&self, scenario: &Scenario) -> Axis {
        let (scale, units) = (self.scale(scenario), scenario.units());
        let digits =
            (3..12).find(|&digits| units.pair(self.0[0], digits) != units.pair(self.0[1], digits)).unwrap_or(12);
        let label = match self.axis() {
            _ if scenario.domain.is_column() => return scale,
            Some(axis) => format!("{} at {}", scale.label, units.coordinate(1 - axis, self.0[0][1 - axis], 3)),
            None => format!(
                "{} from {} to {}",
                units.length.label("Distance"),
                units.pair(self.0[0], digits),
                units.pair(self.0[1], digits)
            ),
        };
        Axis { label, ..scale }
    }
}

impl Plane {
    /// All of the plane that lies in the domain.
    pub fn bounds(&self, domain: Domain) -> Bounds {
        match self {
            // A column is drawn as a strip.
            Self::Map { .. } if domain.is_column() => {
                Bounds::from_size(Point::new(domain.height_km / 5.0, domain.height_km))
            }
            Self::Map { .. } => domain.shown_bounds(),
            Self::History { line } => {
                let ([start, end], duration) = (line.positions(), domain.duration_myr);
                Bounds { min: Point::new(0.0, start), max: Point::new(duration * number::time_unit(duration).1, end) }
            }
        }
    }

    pub fn axes(&self, scenario: &Scenario) -> [Axis; 2] {
        match self {
            Self::Map { .. } => [0, 1].map(|axis| Axis::of_space(scenario, axis)),
            Self::History { line } => [Axis::of_time(scenario), line.scale(scenario)],
        }
    }

    /// The place in the rock and the time that a point of the plane shows.
    #[inline]
    pub fn event(&self, domain: Domain, point: Point) -> (Point, f64) {
        let (place, time) = self.shown_event(domain, point);
        (domain.fold(place), time)
    }

    /// The same, with a place that may lie in the rock's mirror image.
    #[inline]
    pub fn shown_event(&self, domain: Domain, point: Point) -> (Point, f64) {
        match *self {
            Self::Map { time } => (domain.shown_bounds().clamp(point), time),
            Self::History { line } => (
                domain.shown_bounds().clamp(line.place(point.y)),
                (point.x / number::time_unit(domain.duration_myr).1).max(0.0),
            ),
        }
    }
}

/// A part of a plane, divided into pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lattice {
    pub plane: Plane,
    pub world: Bounds,
    pub size: [usize; 2],
}

impl Lattice {
    /// Pixels are visited in *scans* along which time is constant: rows of a map, columns of a history.
    pub(super) fn scans(&self) -> [usize; 2] {
        if matches!(self.plane, Plane::Map { .. }) { [self.size[1], self.size[0]] } else { self.size }
    }

    /// The place and time of a pixel's centre. The place may lie in the rock's mirror image.
    #[inline]
    pub(super) fn event(&self, domain: Domain, scan: f64, step: f64) -> (Point, f64) {
        let (column, row) = if matches!(self.plane, Plane::Map { .. }) { (step, scan) } else { (scan, step) };
        let share = Point::new((column + 0.5) / self.size[0] as f64, 1.0 - (row + 0.5) / self.size[1] as f64);
        self.plane.shown_event(domain, self.world.min + share.component_mul(&self.world.size()))
    }
}
