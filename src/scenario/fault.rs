//! Straight faults. Layers and bodies that are older are given as they lay before the faults moved them.

use super::Scenario;
use crate::geometry::{Bounds, Point};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Fault {
    /// Any point of it.
    pub through_km: Point,
    /// Below 90 it descends to the right, and above 90 to the left.
    pub dip_degrees: f64,
    /// How far the rock to its right has risen.
    pub throw_km: f64,
}

impl Fault {
    /// The step along it that rises by 1.
    pub fn ascent(&self) -> Point {
        Point::new((self.dip_degrees - 90.0).to_radians().tan(), 1.0)
    }

    /// Its point at a height.
    pub fn at_height(&self, height: f64) -> Point {
        Point::new(self.through_km.x + self.ascent().x * (height - self.through_km.y), height)
    }

    /// How far a place lies to its right.
    fn offset(&self, place: Point) -> f64 {
        place.x - self.at_height(place.y).x
    }

    /// How far the rock at a place has moved.
    fn slip(&self, place: Point) -> Point {
        self.ascent() * if self.offset(place) >= 0.0 { self.throw_km } else { 0.0 }
    }

    /// What becomes of a segment: one piece, or two if it crosses.
    fn cut(&self, [a, b]: [Point; 2]) -> impl Iterator<Item = [Point; 2]> + use<> {
        let (from, to) = (self.offset(a), self.offset(b));
        let pieces = match (from * to < 0.0).then(|| a.lerp(&b, from / (from - to))) {
            Some(crossing) => [Some([a, crossing]), Some([crossing, b])],
            None => [Some([a, b]), None],
        };
        let moved = |[a, b]: [Point; 2]| [a, b].map(|end| end + self.slip((a + b) / 2.0));
        pieces.map(|piece| piece.map(moved)).into_iter().flatten()
    }
}

impl Scenario {
    /// Where the rock at a place lay before the faults moved.
    #[inline]
    pub(crate) fn before_faults(&self, place: Point) -> Point {
        self.faults.iter().rev().fold(place, |place, fault| place - fault.slip(place))
    }

    /// Where the faults have taken the rock that lay at a place.
    pub(crate) fn after_faults(&self, place: Point) -> Point {
        self.faults.iter().fold(place, |place, fault| place + fault.slip(place))
    }

    /// What the faults from the `first` on make of some segments.
    pub(crate) fn faulted(&self, lines: Vec<[Point; 2]>, first: usize) -> Vec<[Point; 2]> {
        let cut = |lines: Vec<[Point; 2]>, fault: &Fault| lines.into_iter().flat_map(|line| fault.cut(line)).collect();
        self.faults[first..].iter().fold(lines, cut)
    }

    /// Where all the rock that is now in the domain may have come from.
    pub(crate) fn bounds_before_faults(&self) -> Bounds {
        let reach: Point = self.faults.iter().map(|fault| (fault.ascent() * fault.throw_km).abs()).sum();
        Bounds { min: -reach, max: self.domain.bounds().max + reach }
    }

    /// The pieces into which later faults have cut one.
    pub(crate) fn trace_of_fault(&self, index: usize) -> Vec<[Point; 2]> {
        let Bounds { min, max } = self.bounds_before_faults();
        self.faulted(vec![[min.y, max.y].map(|height| self.faults[index].at_height(height))], index + 1)
    }
}
