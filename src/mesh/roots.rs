//! The coarsest mesh, and finding a point in it.

use std::sync::OnceLock;

use super::{Frame, Kind};
use crate::geometry::{Bounds, Point};
use crate::scenario::Scenario;

pub struct Roots {
    pub kind: Kind,
    pub bounds: Bounds,
    pub points: Vec<Point>,
    pub cells: Vec<[u32; 3]>,
    frames: Vec<Frame>,
    /// The cells that may touch each box of a regular grid.
    boxes: Vec<Vec<u32>>,
    divisions: [usize; 2],
    regions: OnceLock<Vec<usize>>,
}

impl Roots {
    /// `None` unless the cells are well formed and as large as `bounds` together.
    pub fn new(kind: Kind, bounds: Bounds, points: Vec<Point>, cells: Vec<[u32; 3]>) -> Option<Self> {
        if cells.iter().flatten().any(|&v| v as usize >= points.len()) || !points.iter().all(|&p| bounds.contains(p)) {
            return None;
        }
        let frames: Vec<Frame> = cells.iter().map(|&vertices| kind.frame(&points, vertices)).collect();
        let size = bounds.size();
        let whole = if kind == Kind::Interval { size.y } else { size.x * size.y };
        let covered: f64 = frames.iter().map(|frame| frame.measure).sum();
        if !(frames.iter().all(|frame| frame.measure > 0.0) && (covered / whole - 1.0).abs() < 1e-9) {
            return None;
        }
        let across = if kind == Kind::Interval { 1 } else { (cells.len().isqrt() / 2).clamp(1, 64) };
        let divisions = [across, (2 * cells.len() / across).clamp(1, 512)];
        let mut roots =
            Self { kind, bounds, points, cells, frames, boxes: Vec::new(), divisions, regions: OnceLock::new() };
        let mut boxes = vec![Vec::new(); divisions[0] * divisions[1]];
        for (cell, frame) in (0..).zip(&roots.frames) {
            let around = Bounds::around(&frame.corners()[..kind.corners()]);
            let (low, high) = (roots.box_of(around.min), roots.box_of(around.max));
            for row in low[1]..=high[1] {
                (low[0]..=high[0]).for_each(|column| boxes[row * across + column].push(cell));
            }
        }
        roots.boxes = boxes;
        Some(roots)
    }

    pub fn frame(&self, root: usize) -> &Frame {
        &self.frames[root]
    }

    /// The region that each cell lies in, of the scenario that these are fitted to.
    pub fn regions(&self, scenario: &Scenario) -> &[usize] {
        let region = |frame: &Frame| scenario.region_at(frame.world(self.kind.centroid()));
        self.regions.get_or_init(|| self.frames.iter().map(region).collect())
    }

    fn box_of(&self, place: Point) -> [usize; 2] {
        let share = (place - self.bounds.min).component_div(&self.bounds.size());
        [0, 1].map(|axis| ((share[axis] * self.divisions[axis] as f64) as usize).min(self.divisions[axis] - 1))
    }

    /// Sets `root` to the cell that holds `place` or comes nearest, and returns the place in its coordinates.
    #[inline]
    pub fn locate(&self, place: Point, root: &mut usize) -> Point {
        let local = self.frames.get(*root).map(|frame| frame.local(place));
        local.filter(|&local| self.kind.least_margin(local) > 0.0).unwrap_or_else(|| self.search(place, root))
    }

    fn search(&self, place: Point, root: &mut usize) -> Point {
        let [column, row] = self.box_of(place);
        let mut best = f64::NEG_INFINITY;
        *root = 0;
        for &cell in &self.boxes[row * self.divisions[0] + column] {
            let margin = self.kind.least_margin(self.frames[cell as usize].local(place));
            if margin > best {
                (best, *root) = (margin, cell as usize);
            }
            if margin > 0.0 {
                break;
            }
        }
        self.frames[*root].local(place)
    }
}
