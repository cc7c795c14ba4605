//! Cuts the interfaces and the domain's sides into edges of the right lengths.

use super::Sizing;
use super::background::{GROWTH, Lattice};
use super::lines::{Edge, Lines};
use super::triangulation::triangulate;
use crate::error::Result;
use crate::geometry::{self, Point};
use crate::mesh::network;
use crate::scenario::Scenario;

/// A point nearer to an edge than this share of its distance from the edge's ends would make a flat cell with it.
const FLAT: f64 = 0.3;
/// Through how many thin beds a point is copied, and the most points that this may add.
const MOST_ROUNDS: usize = 24;
const MOST_COPIES: usize = 4000;

pub fn lines(scenario: &Scenario, lattice: &Lattice, sizing: &Sizing) -> Result<Lines> {
    let network = network::network(scenario)?;
    let edges = network.edges.iter().map(|&ends| Edge { ends, has_rows: true }).collect();
    let mut lines = Lines { points: network.points, edges, middle: lattice.bounds.centre().x };
    let interfaces = lines.edges.len();
    lines.add_sides(lattice, sizing);
    let short: Vec<[Point; 2]> =
        (0..interfaces).filter(|&edge| lines.length(edge) < 0.5 * lattice.cell).map(|e| lines.segment(e)).collect();
    lines.halve(|edge, middle, length| {
        let wanted = if edge.has_rows { (sizing.spacing)(middle) } else { f64::INFINITY };
        length > 1.001 * wanted.min(lattice.cell) || is_too_long(middle, length, &short, lattice)
    });
    let lined = (0..lines.edges.len()).filter(|&edge| lines.edges[edge].has_rows);
    let lined: Vec<[Point; 2]> = lined.map(|edge| lines.segment(edge)).collect();
    lines.halve(|edge, middle, length| !edge.has_rows && is_too_long(middle, length, &lined, lattice));
    lines.match_thin_beds(scenario)?;
    Ok(lines)
}

impl Lines {
    /// Adds the sides, cut where interfaces end and at the lattice's lines.
    fn add_sides(&mut self, lattice: &Lattice, sizing: &Sizing) {
        let mut ends: Vec<usize> = self.edges.iter().flat_map(|edge| edge.ends).collect();
        ends.sort_unstable();
        ends.dedup();
        let corners = lattice.bounds.corners().map(|corner| {
            ends.iter().copied().find(|&end| self.points[end] == corner).unwrap_or_else(|| self.add(corner))
        });
        for side in 0..4 {
            let along = side % 2;
            let first = corners[side];
            let last = corners[(side + 1) % 4];
            let start = self.points[first];
            let is_on_side =
                |&end: &usize| self.points[end][1 - along] == start[1 - along] && end != first && end != last;
            let mut chain: Vec<usize> = ends.iter().copied().filter(is_on_side).collect();
            let taken: Vec<f64> = chain.iter().map(|&end| self.points[end][along]).collect();
            for stops in lattice.stops[along].windows(3) {
                let clearance = 0.49 * (stops[1] - stops[0]).min(stops[2] - stops[1]);
                if taken.iter().all(|at| (at - stops[1]).abs() > clearance) {
                    let mut place = start;
                    place[along] = stops[1];
                    chain.push(self.add(place));
                }
            }
            chain.extend([first, last]);
            chain.sort_by(|&a, &b| (self.points[a] - start).norm().total_cmp(&(self.points[b] - start).norm()));
            for pair in chain.windows(2) {
                let [a, b] = [pair[0], pair[1]].map(|end| self.points[end]);
                let has_rows = (sizing.first_row)((a + b) / 2.0, geometry::left_normal(b - a)).is_finite();
                self.edges.push(Edge { ends: [pair[0], pair[1]], has_rows });
            }
        }
    }

    /// Halves edges for as long as `wanted` says so, given their middles and lengths.
    fn halve(&mut self, wanted: impl Fn(Edge, Point, f64) -> bool) {
        let mut edge = 0;
        while edge < self.edges.len() {
            let [a, b] = self.segment(edge);
            if wanted(self.edges[edge], (a + b) / 2.0, (b - a).norm()) {
                self.cut(edge, (a + b) / 2.0);
            } else {
                edge += 1;
            }
        }
    }

    /// Gives the two sides of a thin bed their points at the same places, so that its cells have right angles.
    fn match_thin_beds(&mut self, scenario: &Scenario) -> Result<()> {
        let most = self.points.len() + MOST_COPIES;
        for _ in 0..MOST_ROUNDS {
            let triangles = triangulate(scenario, self, Vec::new())?;
            let before = self.points.len();
            let mut cuts = Vec::new();
            for (number, edge) in self.edges.iter().enumerate() {
                let [a, b] = edge.ends;
                let segment = self.segment(number);
                for apex in [[a, b], [b, a]].into_iter().filter_map(|ends| triangles.apex(ends)) {
                    let apex = triangles.points[apex];
                    let share = geometry::nearest_fraction(apex, segment);
                    let foot = segment[0] + (segment[1] - segment[0]) * share;
                    if (apex - foot).norm() < FLAT * share.min(1.0 - share) * self.length(number) {
                        cuts.push((number, share, foot));
                    }
                }
            }
            // The farther cut of an edge comes first, and one that lies near it waits for the next round.
            cuts.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
            cuts.dedup_by(|a, b| a.0 == b.0 && b.1 - a.1 < 0.1);
            cuts.into_iter().for_each(|(edge, _, foot)| self.cut(edge, foot));
            if self.points.len() == before || self.points.len() > most {
                break;
            }
        }
        Ok(())
    }
}

/// Whether an edge is far longer than one of `others` near it.
fn is_too_long(middle: Point, length: f64, others: &[[Point; 2]], lattice: &Lattice) -> bool {
    others.iter().any(|&[a, b]| {
        let spare = length - 3.01 * (b - a).norm().max(lattice.least_size());
        spare > 0.0 && spare > GROWTH * geometry::distance_to_segment(middle, [a, b])
    })
}
