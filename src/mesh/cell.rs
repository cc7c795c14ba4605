//! One cell: its shape, its own coordinates and its two halves.

use bytemuck::{Pod, Zeroable};
use nalgebra::Matrix2;

use crate::geometry::Point;

/// In its own coordinates a triangle has the corners (0, 0), (1, 0) and (0, 1), and an interval the first two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Interval,
    Triangle,
}

/// The affine map between a cell's own coordinates and the section's.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Frame {
    pub origin: Point,
    pub world_from_local: Matrix2<f64>,
    pub local_from_world: Matrix2<f64>,
    /// Area, or length for an interval.
    pub measure: f64,
}

impl Kind {
    pub const CORNERS: [Point; 3] = [Point::new(0.0, 0.0), Point::new(1.0, 0.0), Point::new(0.0, 1.0)];

    /// The number of corners, which is also that of facets.
    pub fn corners(self) -> usize {
        if self == Self::Interval { 2 } else { 3 }
    }

    pub fn dimension(self) -> usize {
        self.corners() - 1
    }

    pub fn centroid(self) -> Point {
        if self == Self::Interval { Point::new(0.5, 0.0) } else { Point::repeat(1.0 / 3.0) }
    }

    pub(super) fn frame(self, points: &[Point], vertices: [u32; 3]) -> Frame {
        self.frame_of(vertices.map(|vertex| points[vertex as usize]))
    }

    pub fn frame_of(self, [a, b, c]: [Point; 3]) -> Frame {
        // An interval is given a unit thickness, so that it shares the triangle's formulas.
        let (u, v) = (b - a, if self == Self::Interval { Point::new(-1.0, 0.0) } else { c - a });
        let determinant = u.perp(&v);
        Frame {
            origin: a,
            world_from_local: Matrix2::new(u.x, v.x, u.y, v.y),
            local_from_world: Matrix2::new(v.y, -v.x, -u.y, u.x) / determinant,
            measure: determinant / self.dimension() as f64,
        }
    }

    /// The corners of the two halves, given the middle of the first edge.
    pub fn halves<T: Copy>(self, [a, b, c]: [T; 3], middle: T) -> [[T; 3]; 2] {
        match self {
            Self::Interval => [[a, middle, c], [middle, b, c]],
            Self::Triangle => [[c, a, middle], [b, c, middle]],
        }
    }

    /// Which half holds a point; `local` becomes its coordinates there.
    #[inline]
    pub fn descend(self, local: &mut Point) -> usize {
        let (a, b, c) = (1.0 - local.x - local.y, local.x, local.y);
        let second = b > a;
        *local = match (self, second) {
            (Self::Interval, _) => Point::new(2.0 * b - f64::from(second), 0.0),
            (Self::Triangle, false) => Point::new(a - b, 2.0 * b),
            (Self::Triangle, true) => Point::new(c, 2.0 * a),
        };
        usize::from(second)
    }

    /// A point's distances from the facets in the cell's own measure. Inside, none is negative.
    #[inline]
    pub fn margins(self, local: Point) -> [f64; 3] {
        [1.0 - local.x - local.y, local.x, if self == Self::Interval { 1.0 } else { local.y }]
    }

    #[inline]
    pub fn least_margin(self, local: Point) -> f64 {
        let [a, b, c] = self.margins(local);
        a.min(b).min(c)
    }

    /// The share of a straight move from `local` that stays within `slack` of the cell. It may exceed 1.
    #[inline]
    pub fn reach(self, local: Point, step: Point, slack: f64) -> f64 {
        let (from, to) = (self.margins(local), self.margins(local + step));
        let leaving = (0..3).filter(|&i| to[i] < from[i]);
        leaving.map(|i| (from[i].max(0.0) + slack) / (from[i] - to[i])).fold(f64::INFINITY, f64::min)
    }
}

impl Frame {
    #[inline]
    pub fn world(&self, local: Point) -> Point {
        self.origin + self.world_from_local * local
    }

    #[inline]
    pub fn local(&self, world: Point) -> Point {
        self.local_from_world * (world - self.origin)
    }

    #[inline]
    pub fn determinant(&self) -> f64 {
        let j = &self.world_from_local;
        j.m11 * j.m22 - j.m12 * j.m21
    }

    /// The corners; an interval's third means nothing.
    pub fn corners(&self) -> [Point; 3] {
        Kind::CORNERS.map(|corner| self.world(corner))
    }

    /// The cell's thickness and length.
    pub fn extent(&self, kind: Kind) -> (f64, f64) {
        if kind == Kind::Interval {
            return (self.measure, self.measure);
        }
        let [a, b, c] = self.corners();
        let longest = (b - a).norm().max((c - b).norm()).max((a - c).norm());
        (2.0 * self.measure / longest, longest)
    }
}
