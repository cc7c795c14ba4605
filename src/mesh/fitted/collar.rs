//! Makes room for rows, by pushing the cells back from every line.
//!
//! The lines that meet at a point divide the cells around it into sectors. Each sector gets a copy of the point,
//! which moves into it as far as its cells allow.

use rustc_hash::FxHashMap;

use super::Sizing;
use super::lines::Lines;
use super::triangulation::Triangles;
use crate::geometry::{self, Point};

/// The share of its area that a cell keeps, and of its length that an edge does.
const KEPT: f64 = 0.4;
/// The collar is at most this share of the edges beside it thick.
const THICKEST: f64 = 0.5;
/// A copy that moves too far is drawn back by this factor, and after so many tries all the way.
const RETREAT: f64 = 0.8;
const MOST_RETREATS: usize = 60;

/// The way from a point on a line to its copy.
#[derive(Clone, Copy)]
pub struct Ray {
    pub foot: usize,
    /// The foot itself where there is no room.
    pub tip: usize,
    /// The tip's distance from the lines.
    pub height: f64,
    pub first_row: f64,
}

/// The gap to the left of one edge, between the rays at its start and its end.
pub type Strip = [Ray; 2];

struct Sector {
    ray: Ray,
    /// The move that leads one unit away from the lines.
    direction: Point,
    /// The cells, each with the corner that is to move.
    corners: Vec<(usize, usize)>,
}

pub fn open(triangles: &mut Triangles, lines: &Lines, sizing: &Sizing) -> Vec<Strip> {
    let sides =
        lines.edges.iter().flat_map(|edge| [edge.ends, [edge.ends[1], edge.ends[0]]].map(|e| (e, edge.has_rows)));
    let sides: Vec<([usize; 2], bool)> = sides.filter(|(ends, _)| triangles.left_of.contains_key(ends)).collect();
    let has_rows: FxHashMap<[usize; 2], bool> = sides.iter().copied().collect();
    let (mut sectors, mut starting, mut ending) = (Vec::new(), FxHashMap::default(), FxHashMap::default());
    for &(leaving, _) in &sides {
        let (corners, arriving) = turn(triangles, leaving, &has_rows);
        if let Some(sector) = Sector::new(&triangles.points, [arriving, leaving], &has_rows, corners, sizing) {
            starting.insert(leaving, sectors.len());
            ending.insert(arriving, sectors.len());
            sectors.push(sector);
        }
    }
    let lined = sides.iter().filter(|(_, has_rows)| *has_rows);
    let gaps: Vec<[usize; 2]> = lined.filter_map(|(e, _)| Some([*starting.get(e)?, *ending.get(e)?])).collect();
    retreat(triangles, &mut sectors, &gaps);
    for sector in sectors.iter_mut().filter(|sector| sector.ray.height > 0.0) {
        sector.ray.tip = triangles.points.len();
        triangles.points.push(sector.tip(&triangles.points));
        sector.corners.iter().for_each(|&(cell, corner)| triangles.cells[cell][corner] = sector.ray.tip);
    }
    gaps.into_iter().map(|gap| gap.map(|sector| sectors[sector].ray)).collect()
}

/// The corners passed in turning left about an edge's start until a line is met, and that line's edge.
fn turn(
    triangles: &Triangles,
    mut edge: [usize; 2],
    lines: &FxHashMap<[usize; 2], bool>,
) -> (Vec<(usize, usize)>, [usize; 2]) {
    let mut corners = Vec::new();
    while let Some(&(cell, corner)) = triangles.left_of.get(&edge).filter(|_| corners.len() < triangles.cells.len()) {
        corners.push((cell, corner));
        edge[1] = triangles.cells[cell][(corner + 2) % 3];
        if lines.contains_key(&[edge[1], edge[0]]) {
            break;
        }
    }
    (corners, [edge[1], edge[0]])
}

impl Sector {
    /// Between the edge that arrives at a point and the one that leaves it. `None` if neither has rows.
    fn new(
        points: &[Point],
        edges: [[usize; 2]; 2],
        has_rows: &FxHashMap<[usize; 2], bool>,
        corners: Vec<(usize, usize)>,
        sizing: &Sizing,
    ) -> Option<Self> {
        let along = edges.map(|[a, b]| points[b] - points[a]);
        let normals = along.map(geometry::left_normal);
        let is_lined = edges.map(|edge| has_rows.get(&edge) == Some(&true));
        // Beside a side without rows, the copy slides along that side.
        let (direction, normal) = match is_lined {
            [true, true] => (normals[0] + normals[1], normals[0]),
            [true, false] => (along[1].normalize(), normals[0]),
            [false, true] => (-along[0].normalize(), normals[1]),
            [false, false] => return None,
        };
        let lined = || (0..2).filter(|&i| is_lined[i]);
        let first_row = lined().map(|i| (sizing.first_row)(points[edges[i][0]] + along[i] / 2.0, normals[i]));
        let length = lined().map(|i| along[i].norm()).fold(0.0, f64::max);
        let rise = direction.dot(&normal);
        let (direction, height) = match direction / rise {
            // At a sharp corner the way is long, and the collar thin.
            direction if rise > 1e-9 => (direction, sizing.last_row.min(THICKEST * length / direction.norm())),
            _ => (Point::zeros(), 0.0),
        };
        let foot = edges[1][0];
        let ray = Ray { foot, tip: foot, height, first_row: first_row.fold(f64::INFINITY, f64::min) };
        Some(Self { ray, direction, corners })
    }

    fn tip(&self, points: &[Point]) -> Point {
        points[self.ray.foot] + self.direction * self.ray.height
    }
}

/// Lowers the rays until no cell is crushed and every gap is convex.
fn retreat(triangles: &Triangles, sectors: &mut [Sector], gaps: &[[usize; 2]]) {
    let points = &triangles.points;
    let mut moving = vec![[None; 3]; triangles.cells.len()];
    for (number, sector) in sectors.iter().enumerate() {
        sector.corners.iter().for_each(|&(cell, corner)| moving[cell][corner] = Some(number));
    }
    let area = |[a, b, c]: [Point; 3]| (b - a).perp(&(c - a));
    for round in 0.. {
        let mut too_far = vec![false; sectors.len()];
        for (cell, moving) in triangles.cells.iter().zip(&moving) {
            let before = cell.map(|vertex| points[vertex]);
            let after = [0, 1, 2].map(|i| moving[i].map_or(before[i], |sector| sectors[sector].tip(points)));
            if area(after) < KEPT * area(before) {
                moving.iter().flatten().for_each(|&sector| too_far[sector] = true);
            }
        }
        for gap in gaps {
            let [a, b] = gap.map(|sector| points[sectors[sector].ray.foot]);
            let [over_a, over_b] = gap.map(|sector| sectors[sector].tip(points));
            let is_long = (over_b - over_a).dot(&(b - a)) >= KEPT * (b - a).norm_squared();
            let are_corners_reflex =
                [over_b != b && area([b, over_b, over_a]) <= 0.0, over_a != a && area([over_b, over_a, a]) <= 0.0];
            if !is_long || are_corners_reflex.contains(&true) {
                gap.iter().for_each(|&sector| too_far[sector] = true);
            }
        }
        let mut culprits =
            sectors.iter_mut().zip(too_far).filter(|(sector, far)| *far && sector.ray.height > 0.0).peekable();
        if culprits.peek().is_none() {
            return;
        }
        culprits.for_each(|(sector, _)| sector.ray.height *= if round < MOST_RETREATS { RETREAT } else { 0.0 });
    }
}
