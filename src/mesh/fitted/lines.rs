//! The interfaces and the domain's sides, as the edges that the mesh will have.

use crate::geometry::Point;

#[derive(Clone, Copy)]
pub struct Edge {
    /// On a side of the domain, the rock lies to the left of the way from the first to the second.
    pub ends: [usize; 2],
    /// An interface always has rows, and a side may.
    pub has_rows: bool,
}

pub struct Lines {
    pub points: Vec<Point>,
    pub edges: Vec<Edge>,
    /// Of the section, along x1.
    pub middle: f64,
}

impl Lines {
    pub fn segment(&self, edge: usize) -> [Point; 2] {
        self.edges[edge].ends.map(|end| self.points[end])
    }

    pub fn length(&self, edge: usize) -> f64 {
        let [a, b] = self.segment(edge);
        (b - a).norm()
    }

    pub fn add(&mut self, point: Point) -> usize {
        self.points.push(point);
        self.points.len() - 1
    }

    /// The first part stays in the edge's place.
    pub fn cut(&mut self, edge: usize, place: Point) {
        let whole = self.edges[edge];
        let point = self.add(place);
        self.edges[edge].ends[1] = point;
        self.edges.push(Edge { ends: [point, whole.ends[1]], ..whole });
    }
}
