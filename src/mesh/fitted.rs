//! The root mesh of a scenario: a constrained Delaunay triangulation, or a chain of intervals.

use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use super::network::{self, Network};
use super::{Kind, Roots, rows};
use crate::error::{Error, Result};
use crate::geometry::{self, Bounds, Point};
use crate::scenario::Scenario;

/// The most points that rows may add. Past it the thinnest rows are left to refinement.
const MOST_ROW_POINTS: usize = 2400;
/// The most cells along the domain's longer side, away from interfaces.
const MOST_DIVISIONS: f64 = 100.0;
/// The most squares of two cells that the domain is divided into.
const MOST_SQUARES: f64 = 200.0;

/// How fine the root mesh is to be.
pub struct Sizing<'a> {
    /// The size of the cells away from interfaces, as far as the domain allows.
    pub cell: f64,
    /// The longest edge on an interface near a place.
    pub spacing: &'a dyn Fn(Point) -> f64,
    /// The distances from each interface at which rows of cells end, nearest first.
    pub rows: &'a [f64],
}

pub fn roots(scenario: &Scenario, sizing: &Sizing) -> Result<Roots> {
    let roots = if scenario.domain.is_column() { column(scenario, sizing) } else { section(scenario, sizing)? };
    roots.ok_or_else(|| Error::input("the lines enclose a sliver too thin to mesh; move them apart or make them meet"))
}

fn column(scenario: &Scenario, sizing: &Sizing) -> Option<Roots> {
    let bounds = scenario.domain.bounds();
    let cell = bounds.max.y / 8.0;
    let stops: Vec<f64> = [0.0].into_iter().chain(network::horizons(scenario)).chain([bounds.max.y]).collect();
    let mut heights = vec![0.0];
    for pair in stops.windows(2) {
        let (bottom, top) = (pair[0], pair[1]);
        let rows = || sizing.rows.iter().filter(|&&row| row < (0.6 * cell).min((top - bottom) / 2.4));
        let lower = rows().filter(|_| bottom > 0.0).map(|row| bottom + row);
        let upper = rows().rev().filter(|_| top < bounds.max.y).map(|row| top - row);
        for next in lower.chain(upper).chain([top]) {
            let last = heights[heights.len() - 1];
            let parts = ((next - last) / cell).ceil();
            heights.extend((1..parts as usize).map(|part| last + (next - last) * part as f64 / parts).chain([next]));
        }
    }
    let cells = (1..heights.len() as u32).map(|top| [top - 1, top, top]).collect();
    Roots::new(Kind::Interval, bounds, heights.into_iter().map(|height| Point::new(0.0, height)).collect(), cells)
}

fn section(scenario: &Scenario, sizing: &Sizing) -> Result<Option<Roots>> {
    let bounds = scenario.domain.bounds();
    let least = (bounds.size().max() / MOST_DIVISIONS).max((bounds.size().product() / MOST_SQUARES).sqrt());
    let cell = sizing.cell.min(bounds.size().min() / 2.0).max(least);
    let interfaces = subdivided(network::network(scenario)?, |place| (sizing.spacing)(place).min(cell));
    let affordable = (MOST_ROW_POINTS / (2 * interfaces.edges.len()).max(1)).min(sizing.rows.len());
    let rows = rows::rows(&interfaces, bounds, &sizing.rows[sizing.rows.len() - affordable..]);
    let background = background(bounds, cell, [&interfaces, &rows]);

    let mut triangulation = ConstrainedDelaunayTriangulation::<Point2<f64>>::new();
    let mut insert = |point: Point| {
        let point = spade::mitigate_underflow(Point2::new(point.x, point.y));
        triangulation.insert(point).map_err(|error| Error::Failed(format!("cannot mesh the domain: {error}")))
    };
    let mut constraints = Vec::new();
    for (network, required) in [(&interfaces, true), (&rows, false)] {
        for &edge in &network.edges {
            let [a, b] = network.segment(edge);
            constraints.push((insert(a)?, insert(b)?, required.then_some((a + b) / 2.0)));
        }
    }
    for point in background {
        insert(point)?;
    }
    for (a, b, required) in constraints {
        if triangulation.can_add_constraint(a, b) {
            triangulation.add_constraint(a, b);
        } else if let Some(place) = required {
            let place = scenario.domain.describe(place);
            return Err(Error::input(format!(
                "lines all but coincide near {place}; move them apart or make them meet"
            )));
        }
    }

    let points: Vec<Point> = triangulation.vertices().map(|v| Point::new(v.position().x, v.position().y)).collect();
    let longest_edge_first = |mut corners: [u32; 3]| {
        let length = |i: usize| (points[corners[i] as usize] - points[corners[(i + 1) % 3] as usize]).norm();
        let longest = (0..3).max_by(|&i, &j| length(i).total_cmp(&length(j))).unwrap_or(0);
        corners.rotate_left(longest);
        corners
    };
    let faces = triangulation.inner_faces().map(|face| face.vertices().map(|vertex| vertex.fix().index() as u32));
    let cells = faces.map(longest_edge_first).collect();
    Ok(Roots::new(Kind::Triangle, bounds, points, cells))
}

/// Halves edges until none is longer than the spacing at its middle.
fn subdivided(mut network: Network, spacing: impl Fn(Point) -> f64) -> Network {
    let mut pending = std::mem::take(&mut network.edges);
    while let Some(edge) = pending.pop() {
        let [a, b] = network.segment(edge);
        let middle = (a + b) / 2.0;
        if (b - a).norm() <= 1.001 * spacing(middle) {
            network.edges.push(edge);
        } else {
            pending.extend([[edge[0], network.points.len()], [network.points.len(), edge[1]]]);
            network.points.push(middle);
        }
    }
    network
}

/// The corners, and the points of a regular grid that keep their distance from all lines.
fn background(bounds: Bounds, cell: f64, networks: [&Network; 2]) -> Vec<Point> {
    let counts = (bounds.size() / cell).map(|count| count.round().max(1.0));
    let clearance = 0.35 * bounds.size().component_div(&counts).min();
    let is_clear = |&place: &Point| {
        let mut segments = networks.iter().flat_map(|network| network.edges.iter().map(|&edge| network.segment(edge)));
        segments.all(|segment| geometry::distance_to_segment(place, segment) > clearance)
    };
    let nodes = (0..=counts.y as u32).flat_map(|j| (0..=counts.x as u32).map(move |i| Point::new(i.into(), j.into())));
    let grid = nodes.map(|node| node.component_div(&counts).component_mul(&bounds.max));
    grid.filter(is_clear).chain(bounds.corners()).collect()
}
