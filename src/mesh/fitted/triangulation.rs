//! The constrained Delaunay triangulation of the lines and the points between them.

use rustc_hash::{FxHashMap, FxHashSet};
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use super::lines::Lines;
use super::rises_inward;
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::scenario::Scenario;

pub struct Triangles {
    /// Those of the lines come first, under their own numbers.
    pub points: Vec<Point>,
    /// Counter-clockwise.
    pub cells: Vec<[usize; 3]>,
    /// The cell to the left of each directed edge, and its corner at which that edge starts.
    pub left_of: FxHashMap<[usize; 2], (usize, usize)>,
}

pub fn triangulate(scenario: &Scenario, lines: &Lines, between: Vec<Point>) -> Result<Triangles> {
    let mut delaunay = ConstrainedDelaunayTriangulation::<Point2<f64>>::new();
    let mut points = lines.points.clone();
    let mut numbers = Vec::new();
    let mut insert = |point: Point, number: usize| {
        let handle = delaunay.insert(spade::mitigate_underflow(Point2::new(point.x, point.y)));
        let handle = handle.map_err(|error| Error::Failed(format!("cannot mesh the domain: {error}")))?;
        let is_new = handle.index() == numbers.len();
        numbers.extend(is_new.then_some(number));
        Ok::<_, Error>((handle, is_new))
    };
    let mut constraints = Vec::new();
    for edge in &lines.edges {
        let [a, b] = edge.ends;
        constraints.push([insert(points[a], a)?.0, insert(points[b], b)?.0]);
    }
    for point in between {
        if insert(point, points.len())?.1 {
            points.push(point);
        }
    }
    for (edge, [a, b]) in constraints.into_iter().enumerate() {
        if !delaunay.can_add_constraint(a, b) {
            let [a, b] = lines.segment(edge);
            let place = scenario.describe((a + b) / 2.0);
            return Err(Error::input(format!(
                "lines all but coincide near {place}; move them apart or make them meet"
            )));
        }
        delaunay.add_constraint(a, b);
    }
    let cells = delaunay.inner_faces().map(|face| face.vertices().map(|vertex| numbers[vertex.fix().index()]));
    let mut triangles = Triangles { points, cells: cells.collect(), left_of: FxHashMap::default() };
    (0..triangles.cells.len()).for_each(|cell| triangles.register(cell));
    triangles.settle_ties(lines);
    Ok(triangles)
}

impl Triangles {
    fn register(&mut self, cell: usize) {
        let corners = self.cells[cell];
        self.left_of.extend((0..3).map(|i| ([corners[i], corners[(i + 1) % 3]], (cell, i))));
    }

    /// The third corner of the cell to the left of an edge.
    pub fn apex(&self, edge: [usize; 2]) -> Option<usize> {
        self.left_of.get(&edge).map(|&(cell, corner)| self.cells[cell][(corner + 2) % 3])
    }

    /// Four points on a circle can be cut either way, and rounding would decide.
    fn settle_ties(&mut self, lines: &Lines) {
        let fixed: FxHashSet<[usize; 2]> = lines.edges.iter().map(|edge| edge.ends).collect();
        for cell in 0..self.cells.len() {
            for corner in 0..3 {
                let [a, b, c] = [0, 1, 2].map(|next| self.cells[cell][(corner + next) % 3]);
                let Some(d) = self.apex([b, a]).filter(|_| !fixed.contains(&[a, b]) && !fixed.contains(&[b, a])) else {
                    continue;
                };
                let [pa, pb, pc, pd] = [a, b, c, d].map(|vertex| self.points[vertex]);
                let cotangent = |u: Point, v: Point| u.dot(&v) / u.perp(&v);
                let is_tie = (cotangent(pa - pc, pb - pc) + cotangent(pb - pd, pa - pd)).abs() < 1e-7;
                if is_tie && !rises_inward([pa, pb], [pc, pd], lines.middle) {
                    let other = self.left_of[&[b, a]].0;
                    self.left_of.remove(&[a, b]);
                    self.left_of.remove(&[b, a]);
                    (self.cells[cell], self.cells[other]) = ([c, a, d], [d, b, c]);
                    self.register(cell);
                    self.register(other);
                    break;
                }
            }
        }
    }
}
