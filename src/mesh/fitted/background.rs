//! The points between the lines: a lattice whose boxes are halved toward short edges.

use rustc_hash::FxHashSet;

use super::lines::Lines;
use crate::geometry::{self, Bounds, Point};

/// By how much a cell may be longer than an edge, for each unit of distance from it.
pub const GROWTH: f64 = 0.9;

pub struct Lattice {
    pub bounds: Bounds,
    /// The longest side of a box.
    pub cell: f64,
    /// The coordinates of its lines along each axis.
    pub stops: [Vec<f64>; 2],
}

impl Lattice {
    /// Boxes no larger than about `cell`, with a line at every crease, or else along the section's middle.
    pub fn new(bounds: Bounds, cell: f64, creases: [&[f64]; 2]) -> Self {
        let stops = [0, 1].map(|axis| {
            let (end, mut stops) = (bounds.max[axis], vec![0.0]);
            let inner = creases[axis].iter().copied().filter(|&crease| crease > 1e-4 * end && crease < 0.9999 * end);
            for next in inner.chain([end]) {
                let last = stops[stops.len() - 1];
                let mut parts = ((next - last) / cell).round().max(1.0);
                // A line along the middle lets the mesh be symmetric.
                if axis == 0 && creases[0].is_empty() {
                    parts = 2.0 * (parts / 2.0).ceil();
                }
                stops.extend((1..parts as usize).map(|part| last + (next - last) * part as f64 / parts).chain([next]));
            }
            stops
        });
        let widest = stops.iter().flat_map(|stops| stops.windows(2)).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max);
        Self { bounds, cell: widest, stops }
    }

    /// Edges shorter than this do not make the cells around them smaller still.
    pub fn least_size(&self) -> f64 {
        self.cell / 32.0
    }

    /// The points of the graded boxes that keep their distance from all lines. Some are listed twice.
    ///
    /// A box beside smaller ones gets a point at its centre too, so that all cells are halves of squares.
    pub fn graded(&self, lines: &Lines) -> Vec<Point> {
        let all: Vec<usize> = (0..lines.edges.len()).collect();
        let mut boxes = Vec::new();
        for rows in self.stops[1].windows(2) {
            for columns in self.stops[0].windows(2) {
                let square = Bounds { min: Point::new(columns[0], rows[0]), max: Point::new(columns[1], rows[1]) };
                self.divide(square, lines, &all, &mut boxes);
            }
        }
        let key = |place: Point| (place / (1e-7 * self.cell)).map(|coordinate| coordinate.round() as i64);
        let corners: FxHashSet<_> = boxes.iter().flat_map(|(square, _)| square.corners().map(key)).collect();
        let mut points = Vec::new();
        for (square, near) in boxes {
            let is_split = geometry::sides(&square.corners()).any(|[a, b]| corners.contains(&key((a + b) / 2.0)));
            let side = square.size().min();
            let clearance = |edge: usize| 0.49 * lines.length(edge).clamp(0.5 * side, side);
            let is_clear = |&place: &Point| {
                near.iter().all(|&edge| geometry::distance_to_segment(place, lines.segment(edge)) > clearance(edge))
            };
            points.extend(square.corners().into_iter().chain(is_split.then(|| square.centre())).filter(is_clear));
        }
        points
    }

    /// Adds the boxes of a square, each with the edges near it.
    fn divide(&self, square: Bounds, lines: &Lines, edges: &[usize], boxes: &mut Vec<(Bounds, Vec<usize>)>) {
        let (size, centre) = (square.size(), square.centre());
        let distance = |place: Point, edge: usize| geometry::distance_to_segment(place, lines.segment(edge));
        let near: Vec<usize> =
            edges.iter().copied().filter(|&edge| distance(centre, edge) < 2.2 * size.max()).collect();
        let allowed = |edge: usize| lines.length(edge).max(self.least_size()) * 1.5 + GROWTH * distance(centre, edge);
        let wanted = near.iter().filter(|&&edge| lines.edges[edge].has_rows).map(|&edge| allowed(edge));
        if size.max() <= wanted.fold(f64::INFINITY, f64::min) {
            return boxes.push((square, near));
        }
        let cuts = |axis: usize| {
            let middle = Some(centre[axis]).filter(|_| size[axis] >= 0.7 * size.max());
            [square.min[axis]].into_iter().chain(middle).chain([square.max[axis]]).collect::<Vec<f64>>()
        };
        for rows in cuts(1).windows(2) {
            for columns in cuts(0).windows(2) {
                let part = Bounds { min: Point::new(columns[0], rows[0]), max: Point::new(columns[1], rows[1]) };
                self.divide(part, lines, &near, boxes);
            }
        }
    }
}
