//! Thin rows of cells along the lines, where pressure and porosity have boundary layers and sills form.

use rustc_hash::FxHashMap;

use super::collar::{Ray, Strip};
use super::{longest_edge_first, rises_inward};
use crate::geometry::Point;

/// Each row ends this many times as far from its line as the one before.
const RATIO: f64 = 3.5;
/// Past so many cells in rows, the ratio is raised.
const MOST_CELLS: usize = 12_000;

/// The factor nearest to 1 that moves the rows to where `scale` would. Runs that shared their rows would share an error.
pub fn ladder_phase(scale: f64) -> f64 {
    scale / RATIO.powf(scale.log(RATIO).round())
}

/// The distances at which rows end. All lines share them, so that rows run parallel.
pub struct Ladder {
    last: f64,
    ratio: f64,
}

impl Ladder {
    pub fn new(last: f64) -> Self {
        Self { last, ratio: RATIO }
    }

    /// The distances from about `first` up to `farthest`, in rising order.
    pub fn rungs(&self, first: f64, farthest: f64) -> Vec<f64> {
        let all = std::iter::successors(Some(self.last), |rung| Some(rung / self.ratio));
        let mut rungs: Vec<f64> =
            all.take_while(|&rung| rung * self.ratio.sqrt() > first).filter(|&rung| rung < farthest).collect();
        rungs.reverse();
        rungs
    }

    fn on(&self, ray: &Ray) -> Vec<f64> {
        self.rungs(ray.first_row, 0.55 * ray.height)
    }
}

/// The cells that fill the strips. Their points are added to `points`.
pub fn fill(points: &mut Vec<Point>, strips: &[Strip], last_row: f64, middle: f64) -> Vec<[usize; 3]> {
    let mut ladder = Ladder::new(last_row);
    while strips.iter().flatten().map(|ray| 1 + ladder.on(ray).len()).sum::<usize>() > MOST_CELLS && ladder.ratio < 1e4
    {
        ladder.ratio *= 1.2;
    }
    let mut nodes = FxHashMap::default();
    let mut cells = Vec::new();
    for strip in strips {
        let rails = strip.map(|ray| nodes.entry(ray.tip).or_insert_with(|| nodes_on(&ray, &ladder, points)).clone());
        zip(points, [&rails[0], &rails[1]], middle, &mut cells);
    }
    cells
}

/// The points on a ray from its foot to its tip, each with its distance from the line.
fn nodes_on(ray: &Ray, ladder: &Ladder, points: &mut Vec<Point>) -> Vec<(usize, f64)> {
    let (foot, tip) = (points[ray.foot], points[ray.tip]);
    let mut nodes = vec![(ray.foot, 0.0)];
    for rung in ladder.on(ray) {
        nodes.push((points.len(), rung));
        points.push(foot + (tip - foot) * (rung / ray.height));
    }
    nodes.extend((ray.tip != ray.foot).then_some((ray.tip, f64::INFINITY)));
    nodes
}

/// Joins two rays rung by rung.
fn zip(points: &[Point], [mut left, mut right]: [&[(usize, f64)]; 2], middle: f64, cells: &mut Vec<[usize; 3]>) {
    loop {
        let (a, b) = (left[0].0, right[0].0);
        match (left.get(1), right.get(1)) {
            (None, None) => return,
            (Some(&(d, one)), Some(&(c, other))) if one == other => {
                let [rising, falling] = [[a, c], [b, d]].map(|diagonal| diagonal.map(|vertex| points[vertex]));
                let [first, second] = [rising, falling].map(|[from, to]| (to - from).norm());
                let is_tie = (first - second).abs() < 1e-6 * (points[d] - points[a]).norm();
                let is_rising = if is_tie { rises_inward(rising, falling, middle) } else { first < second };
                // The diagonal is halved first, so that refinement leaves the neighbouring rows alone.
                cells.extend(if is_rising { [[c, a, b], [a, c, d]] } else { [[b, d, a], [d, b, c]] });
                (left, right) = (&left[1..], &right[1..]);
            }
            (Some(&(d, one)), other) if other.is_none_or(|other| one < other.1) => {
                cells.push(longest_edge_first(points, [a, b, d]));
                left = &left[1..];
            }
            _ => {
                cells.push(longest_edge_first(points, [a, b, right[1].0]));
                right = &right[1..];
            }
        }
    }
}
