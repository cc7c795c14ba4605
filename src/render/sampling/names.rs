//! Where in a view each layer and body can carry its name.

use super::plane::{Lattice, Plane};
use crate::geometry::Point;
use crate::scenario::Scenario;

const COLUMNS: usize = 15;
const ROWS: usize = 240;

#[cfg_attr(target_family = "wasm", derive(serde::Serialize, serde::Deserialize))]
pub struct Name {
    pub text: String,
    /// The foot of the name, and the head of the rock that it may cover, in the coordinates of the plane.
    pub foot: Point,
    pub head: f64,
    /// Whether it is meant for the middle of its rock, as a body's is, and not for its upper left.
    pub is_centred: bool,
}

/// The names of the regions in view, the thickest first. Rock that is all one has none.
pub fn names(scenario: &Scenario, lattice: &Lattice) -> Vec<Name> {
    let (world, regions) = (lattice.world, scenario.regions().len());
    let columns = if matches!(lattice.plane, Plane::Map { .. }) { COLUMNS } else { 1 };
    let height = |row: usize| world.min.y + world.size().y * row as f64 / ROWS as f64;
    let mut best: Vec<Option<(f64, Name)>> = (0..regions).map(|_| None).collect();
    for column in (0..columns).filter(|_| regions > 1) {
        let x = world.min.x + world.size().x * (column as f64 + 0.5) / COLUMNS as f64;
        let region_in = |row: usize| {
            let middle = Point::new(x, (height(row) + height(row + 1)) / 2.0);
            scenario.region_at(lattice.plane.event(scenario.domain, middle).0)
        };
        let (found, mut row) = ((0..ROWS).map(region_in).collect::<Vec<_>>(), 0);
        for run in found.chunk_by(|a, b| a == b) {
            let (region, is_centred) = (run[0], run[0] >= scenario.layers.len());
            // A layer's name keeps to the left edge, out of the flow's way, unless the layer pinches out there.
            let merit = run.len() as f64 / if is_centred || column == 0 { 1.0 } else { 4.0 };
            if best[region].as_ref().is_none_or(|(known, _)| merit > *known) {
                let (foot, head) = (Point::new(x, height(row)), height(row + run.len()));
                let is_centred = is_centred || column > 0;
                best[region] = Some((merit, Name { text: scenario.region_name(region), foot, head, is_centred }));
            }
            row += run.len();
        }
    }
    let mut names: Vec<Name> = best.into_iter().flatten().map(|(_, name)| name).collect();
    names.sort_by(|a, b| (b.head - b.foot.y).total_cmp(&(a.head - a.foot.y)));
    names
}
