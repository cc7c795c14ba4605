//! Fields evaluated at every pixel of a view.

use rayon::prelude::*;

use super::Field;
use super::axes::Axis;
use super::colour::Extent;
use super::feet::FootLattice;
use crate::geometry::{Bounds, Point};
use crate::input::number;
use crate::scenario::{Domain, Scenario};
use crate::solution::Solution;
use crate::tracer::Foot;

/// In a quick picture, a tracer's value serves this many pixels of a scan.
const QUICK_STRIDE: usize = 2;

/// A flat cut through space and time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Plane {
    /// x1 against x2 at one time.
    Map { time: f64 },
    /// Time, in the unit that suits the duration, against the position along a line.
    History { line: Line },
}

/// A straight section through the domain.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line(pub [Point; 2]);

impl Line {
    /// Upward through the middle.
    pub fn central(domain: Domain) -> Self {
        let bounds = domain.shown_bounds();
        Self([Point::new(bounds.centre().x, 0.0), Point::new(bounds.centre().x, bounds.max.y)])
    }

    /// The axis that the line runs along in the positive sense, if it does.
    fn axis(&self) -> Option<usize> {
        let [a, b] = self.0;
        (0..2).find(|&axis| a[1 - axis] == b[1 - axis] && a[axis] < b[axis])
    }

    /// The positions of its ends: coordinates if it runs along an axis, or else distances from its start.
    pub fn positions(&self) -> [f64; 2] {
        self.axis().map_or([0.0, (self.0[1] - self.0[0]).norm()], |axis| self.0.map(|end| end[axis]))
    }

    /// The axis of its positions.
    pub fn scale(&self, scenario: &Scenario) -> Axis {
        let oblique = || Axis::titled("Distance along section", scenario.units().length);
        self.axis().map_or_else(oblique, |axis| Axis::of_space(scenario, axis))
    }

    /// The same, with a label that says where the line runs.
    pub fn placed_scale(&self, scenario: &Scenario) -> Axis {
        let (scale, units) = (self.scale(scenario), scenario.units());
        let label = match self.axis() {
            _ if scenario.domain.is_column() => return scale,
            Some(axis) => format!("{} at {}", scale.label, units.coordinate(1 - axis, self.0[0][1 - axis], 3)),
            None => format!(
                "{} from {} to {}",
                units.length.label("Distance"),
                units.pair(self.0[0]),
                units.pair(self.0[1])
            ),
        };
        Axis { label, ..scale }
    }

    pub fn place(&self, position: f64) -> Point {
        let [start, end] = self.positions();
        self.0[0] + (self.0[1] - self.0[0]) * ((position - start) / (end - start))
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
    fn shown_event(&self, domain: Domain, point: Point) -> (Point, f64) {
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

pub struct Raster {
    pub size: [usize; 2],
    /// Row by row from the top. Where the solution is not computed yet they are NaN.
    pub values: Vec<f32>,
}

impl Raster {
    pub fn extent(&self) -> Extent {
        self.values.iter().map(|&value| Extent::of(value.into())).fold(Extent::EMPTY, Extent::union)
    }

    /// The extent without sheets thinner than a row, which the median of three rows drops.
    pub fn broad_extent(&self) -> Extent {
        let (values, row) = (&self.values, self.size[0]);
        let median = |i: usize| {
            let (a, b, c) = (values[i - row], values[i], values[i + row]);
            Extent::of(a.min(b).max(a.max(b).min(c)).into())
        };
        (row..values.len().saturating_sub(row)).map(median).fold(Extent::EMPTY, Extent::union)
    }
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

/// One raster for each field. Unless `sharp`, tracers are followed from a few pixels only, which is much quicker.
pub fn rasters(solution: &Solution, fields: &[Field], lattice: &Lattice, sharp: bool) -> Vec<Raster> {
    let (scenario, [scans, length]) = (solution.scenario(), lattice.scans());
    let foot_lattice =
        |field: &Field| Some(FootLattice::new(solution, scenario.tracers.get(field.tracer()?)?, lattice, sharp));
    let feet: Vec<Option<FootLattice>> = fields.iter().map(foot_lattice).collect();
    let band = FootLattice::spacing(solution, lattice, sharp);
    let mut rasters = vec![vec![f32::NAN; scans * length]; fields.len()];
    let mut bands: Vec<Vec<&mut [f32]>> = (0..scans.div_ceil(band)).map(|_| Vec::new()).collect();
    for values in &mut rasters {
        bands.iter_mut().zip(values.chunks_mut(band * length)).for_each(|(band, values)| band.push(values));
    }
    bands.into_par_iter().enumerate().for_each(|(index, mut targets)| {
        let feet: Vec<Vec<Foot>> =
            feet.iter().map(|feet| feet.as_ref().map_or_else(Vec::new, |feet| feet.band(index))).collect();
        let (mut places, mut states) = (Vec::with_capacity(length), Vec::with_capacity(length));
        for scan in index * band..scans.min((index + 1) * band) {
            let (first, time) = lattice.event(scenario.domain, scan as f64, 0.0);
            if time > solution.time_myr() {
                continue;
            }
            let stride = (lattice.event(scenario.domain, scan as f64, (length - 1) as f64).0 - first)
                / (length - 1).max(1) as f64;
            places.clear();
            places.extend((0..length).map(|step| first + stride * step as f64));
            states.clear();
            for half in places.chunk_by_mut(|a, b| (a.x < 0.0) == (b.x < 0.0)) {
                half.iter_mut().for_each(|place| place.x = place.x.abs());
                solution.at(time).states_along(half, &mut states);
            }
            let start = (scan - index * band) * length;
            for ((field, values), feet) in fields.iter().zip(&mut targets).zip(&feet) {
                let stride = if !sharp && field.tracer().is_some() { QUICK_STRIDE } else { 1 };
                for (pixels, step) in values[start..start + length].chunks_mut(stride).zip((0..).step_by(stride)) {
                    pixels.fill(field.value(solution, places[step], time, &states[step], || feet[start + step]) as f32);
                }
            }
        }
    });
    let by_row = |values: Vec<f32>| match lattice.plane {
        Plane::Map { .. } => values,
        Plane::History { .. } => {
            (0..scans * length).map(|pixel| values[pixel % scans * length + pixel / scans]).collect()
        }
    };
    rasters.into_iter().map(|values| Raster { size: lattice.size, values: by_row(values) }).collect()
}
