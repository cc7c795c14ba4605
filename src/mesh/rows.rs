//! Thin rows of cells along the interfaces, where pressure and porosity have boundary layers.

use super::network::Network;
use crate::geometry::{self, Bounds, Point};

/// Rows follow an interface around a bend whose normals have at least this cosine, and stop at sharper corners.
const GENTLE_BEND: f64 = 0.6;

/// Points beside the interfaces, and the edges that join them into rows.
pub fn rows(network: &Network, bounds: Bounds, distances: &[f64]) -> Network {
    let mut edges_at = vec![Vec::new(); network.points.len()];
    for &edge in &network.edges {
        edge.iter().for_each(|&end| edges_at[end].push(edge));
    }
    let segments: Vec<[Point; 2]> = network.edges.iter().map(|&edge| network.segment(edge)).collect();
    let is_clear = |place: Point, distance: f64| {
        segments.iter().all(|&segment| geometry::distance_to_segment(place, segment) >= distance)
    };
    let mut rows = Network { points: Vec::new(), edges: Vec::new() };
    for &distance in distances {
        for (&edge, side) in network.edges.iter().flat_map(|edge| [(edge, 1.0), (edge, -1.0)]) {
            let [a, b] = network.segment(edge);
            if distance > 0.6 * (b - a).norm() {
                continue;
            }
            let normal = geometry::left_normal(b - a) * side;
            let ends = [(edge[0], edge[1]), (edge[1], edge[0])].map(|(end, other)| {
                let (start, away) = (network.points[end], outward(network, &edges_at[end], end, other, normal, bounds));
                let (point, beyond) = (start + away * distance, start + away * (1.3 * distance));
                let room = |axis: usize| {
                    let margin = (point[axis] - bounds.min[axis]).min(bounds.max[axis] - point[axis]);
                    margin > 0.4 * distance || (margin == 0.0 && away[axis] == 0.0)
                };
                // The second test keeps the rows of two interfaces apart.
                let fits = room(0) && room(1) && is_clear(point, 0.8 * distance) && is_clear(beyond, 1.1 * distance);
                fits.then(|| add(&mut rows.points, point, 0.4 * distance))
            });
            if let [Some(a), Some(b)] = ends {
                rows.edges.extend((a != b).then_some([a, b]));
            }
        }
    }
    rows
}

/// The offset from `end` that leads one unit away from its edge to `other`, on the side of `normal`.
fn outward(network: &Network, edges: &[[usize; 2]], end: usize, other: usize, normal: Point, bounds: Bounds) -> Point {
    let here = network.points[end];
    let on_boundary = (0..2).find(|&axis| here[axis] == bounds.min[axis] || here[axis] == bounds.max[axis]);
    let direction = match (on_boundary, edges) {
        (Some(axis), _) => Point::ith(1 - axis, normal[1 - axis].signum()),
        (None, [first, second]) => {
            let next = first.iter().chain(second).find(|&&point| point != end && point != other).unwrap_or(&other);
            let handedness = geometry::left_normal(here - network.points[other]).dot(&normal);
            let next_normal = geometry::left_normal(network.points[*next] - here) * handedness;
            if next_normal.dot(&normal) > GENTLE_BEND { normal + next_normal } else { normal }
        }
        _ => normal,
    };
    if direction.dot(&normal) > GENTLE_BEND { direction / direction.dot(&normal) } else { normal }
}

fn add(points: &mut Vec<Point>, point: Point, merging: f64) -> usize {
    points.iter().rposition(|known| (known - point).norm() < merging).unwrap_or_else(|| {
        points.push(point);
        points.len() - 1
    })
}
