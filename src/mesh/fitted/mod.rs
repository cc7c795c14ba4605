//! The root mesh of a scenario, with every interface on its edges.
//!
//! A section is first triangulated with graded, well-shaped cells. Those are then pushed back from every line, and
//! the gap is filled with thin rows. So the rows are unbroken whatever is drawn.

mod background;
mod collar;
mod lines;
mod rows;
mod subdivision;
mod triangulation;

use super::{Kind, Roots, network};
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::scenario::Scenario;
use rows::Ladder;
pub use rows::ladder_phase;

/// The most squares of two cells that the domain is divided into.
const MOST_SQUARES: f64 = 200.0;

/// How fine the root mesh is to be.
pub struct Sizing<'a> {
    /// The size of the cells away from interfaces, as far as the domain allows.
    pub cell: f64,
    /// The longest edge near a place, on a line that has rows.
    pub spacing: &'a dyn Fn(Point) -> f64,
    /// For a place on an interface or a side of the domain, the thickness of the first row in the direction of a
    /// normal. It is infinite on a side that needs none.
    pub first_row: &'a dyn Fn(Point, Point) -> f64,
    /// How far from a line the rows end, where there is room.
    pub last_row: f64,
    /// Coordinates along each axis at which cells should meet.
    pub creases: [&'a [f64]; 2],
}

pub fn roots(scenario: &Scenario, sizing: &Sizing) -> Result<Roots> {
    let roots = if scenario.domain.is_column() { column(scenario, sizing) } else { section(scenario, sizing)? };
    roots.ok_or_else(|| Error::input("the lines enclose a sliver too thin to mesh; move them apart or make them meet"))
}

fn column(scenario: &Scenario, sizing: &Sizing) -> Option<Roots> {
    let bounds = scenario.domain.bounds();
    let cell = sizing.cell;
    let stops: Vec<f64> = [0.0].into_iter().chain(network::horizons(scenario)).chain([bounds.max.y]).collect();
    let ladder = Ladder::new(sizing.last_row);
    let mut heights = vec![0.0];
    for pair in stops.windows(2) {
        let (bottom, top) = (pair[0], pair[1]);
        let rows = |from: f64, direction: f64| {
            let first = (sizing.first_row)(Point::new(0.0, from), Point::new(0.0, direction));
            ladder
                .rungs(first, (0.6 * cell).min((top - bottom) / 2.4))
                .into_iter()
                .map(move |row| from + direction * row)
        };
        let margin = 1e-6 * (top - bottom);
        let creases = sizing.creases[1].iter().copied().filter(|&y| y > bottom + margin && y < top - margin);
        let mut wanted: Vec<f64> = rows(bottom, 1.0).chain(rows(top, -1.0)).chain(creases).collect();
        wanted.sort_by(f64::total_cmp);
        wanted.dedup_by(|a, b| (*a - *b).abs() < 1e-3 * (*a - bottom).min(top - *a).min(1e-3 * cell));
        for next in wanted.into_iter().chain([top]) {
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
    let size = bounds.size();
    let middle = bounds.centre().x;
    let least = (size.product() / MOST_SQUARES).sqrt();
    let cell = sizing.cell.min(size.min() / 2.0).max(least);
    let lattice = background::Lattice::new(bounds, cell, sizing.creases);
    let lines = subdivision::lines(scenario, &lattice, sizing)?;
    let mut triangles = triangulation::triangulate(scenario, &lines, lattice.graded(&lines))?;
    let strips = collar::open(&mut triangles, &lines, sizing);
    let rows = rows::fill(&mut triangles.points, &strips, sizing.last_row, middle);
    let cells = triangles.cells.iter().map(|&cell| longest_edge_first(&triangles.points, cell)).chain(rows);
    let cells = cells.map(|cell| cell.map(|vertex| vertex as u32)).collect();
    Ok(Roots::new(Kind::Triangle, bounds, triangles.points, cells))
}

/// Bisection halves a cell's first edge. Of two equal edges the higher is taken, as it is in a mirror image.
fn longest_edge_first(points: &[Point], mut corners: [usize; 3]) -> [usize; 3] {
    let rank = |i: usize| {
        let [a, b, opposite] = [0, 1, 2].map(|next| points[corners[(i + next) % 3]]);
        (b - a).norm() + 1e-7 * (a.y - opposite.y + b.y - opposite.y)
    };
    let longest = (0..3).max_by(|&i, &j| rank(i).total_cmp(&rank(j))).unwrap_or(0);
    corners.rotate_left(longest);
    corners
}

/// Whether a quadrilateral that could be cut either way is cut along `diagonal`: it is if that rises toward the
/// domain's middle. So a drawing that is symmetric gets a mesh that is.
fn rises_inward([a, b]: [Point; 2], other: [Point; 2], middle: f64) -> bool {
    let slant = |[a, b]: [Point; 2]| (b.x - a.x) * (b.y - a.y);
    let side = middle - (a.x + b.x + other[0].x + other[1].x) / 4.0;
    (slant([a, b]) - slant(other)) * side >= 0.0
}
