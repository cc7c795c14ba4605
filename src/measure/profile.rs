//! Profiles along a line, and histories at a place.

use rayon::prelude::*;

use super::field::Field;
use super::line::{self, Line};
use crate::geometry::Point;
use crate::solution::Solution;

const SECTION_SAMPLES: usize = 400;
const HISTORY_SAMPLES: usize = 150;

/// Positions from `start` to `end` on a line: evenly spread, crowded toward each jump, and on both of its sides.
pub fn positions(solution: &Solution, line: Line, [start, end]: [f64; 2]) -> Vec<f64> {
    let gap = (end - start) / SECTION_SAMPLES as f64;
    let mut positions: Vec<f64> = (0..=SECTION_SAMPLES).map(|i| start + gap * i as f64).collect();
    let (jumps, hair) = (line::jumps(solution, line), 1e-8 * solution.scenario().domain.bounds().size().max());
    let offsets = [hair, 0.1 * gap, 0.25 * gap, 0.5 * gap, 1.0 * gap, 1.5 * gap];
    for jump in &jumps {
        positions.retain(|position| (position - jump).abs() > hair);
        let near = offsets.iter().take(if jumps.len() > 40 { 1 } else { offsets.len() });
        positions
            .extend(near.flat_map(|offset| [jump - offset, jump + offset]).filter(|at| (start..=end).contains(at)));
    }
    positions.sort_by(f64::total_cmp);
    positions
}

/// A field along a stretch of a line. It is NaN outside the domain and the time computed.
pub fn along(solution: &Solution, field: Field, line: Line, stretch: [f64; 2], time: f64) -> Vec<Point> {
    let (domain, bounds) = (solution.scenario().domain, solution.scenario().domain.shown_bounds());
    let value = |position: f64| {
        let (place, inside) = (line.place(position), bounds.clamp(line.place(position)));
        let off =
            if solution.scenario().domain.is_column() { (place.y - inside.y).abs() } else { (place - inside).amax() };
        if off < 1e-9 * bounds.max.y && time <= solution.time_myr() {
            field.at(solution, domain.fold(inside), time)
        } else {
            f64::NAN
        }
    };
    positions(solution, line, stretch).into_par_iter().with_min_len(32).map(|at| Point::new(at, value(at))).collect()
}

/// The instants at which a probe's history is sampled.
pub fn history_times(solution: &Solution) -> Vec<f64> {
    let samples = HISTORY_SAMPLES.max(solution.slabs.len().min(1000));
    (0..=samples).map(|i| solution.time_myr() * (i as f64 / samples as f64)).collect()
}
