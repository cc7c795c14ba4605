//! The work that a run has done, and the error that it aims for in return.
//!
//! The unit of work is one triangle in one factorisation, so the result does not depend on the machine's speed.
//! With W the work so far, and W' that with the work still to be expected, a slab aims for
//!
//! ```text
//! tolerance · AIM · min(1, W' / CHEAP_WORK)^¼ · max(1, W / PLANNED_WORK)²
//! ```
//!
//! So a cheap run, such as a column, buys a wider margin against the scatter of its error. A run that has used up its
//! planned work gives up its margin, and then its tolerance. Both amounts of work grow as the tolerance falls.

use super::{budget, time_steps};
use crate::mesh::Kind;
use crate::scenario::limits;
use crate::solver::space_time::plan::Plan;

/// The share of the tolerance to aim for. The true error scatters from half to nearly three times the aim.
const AIM: f64 = 0.36;
/// At the draft level, the work that takes no noticeable time. The error of a column scatters far more than that of a
/// section, since a single cell may hold most of it.
const CHEAP_WORK: f64 = 20_000.0;
/// At the draft level, the work that takes a few seconds.
const PLANNED_WORK: f64 = 250_000.0;
/// However short work runs, no slab aims for more error than this. Fronts would break up, and cost more instead of less.
const LOOSEST_AIM: f64 = 0.15;
/// What an interval counts for beside a triangle.
const INTERVAL_WORK: f64 = 0.03;
/// The factorisations that a run is expected to need from here on.
const EXPECTED_FACTORISATIONS: usize = 100;

/// The work of one factorisation on a grid.
pub fn work_of(plan: &Plan) -> f64 {
    let kind = plan.mesh.kind();
    let cells: f64 = plan.time_levels.iter().map(|&level| time_steps::cost(kind, level)).sum();
    if kind == Kind::Interval { INTERVAL_WORK * cells } else { cells }
}

/// A front needs cells and steps in proportion to the fineness and to its root. No run plans for more than a result holds.
fn planned_work(tolerance: f64) -> f64 {
    (PLANNED_WORK * budget::fineness(tolerance).powf(1.5)).min(limits::PRISMS as f64)
}

/// The relative error to aim for after so much work, if a factorisation takes `next_work`.
pub fn aim(tolerance: f64, work: f64, next_work: f64) -> f64 {
    let expected_work = work + EXPECTED_FACTORISATIONS as f64 * next_work;
    let care = (expected_work / (CHEAP_WORK * budget::fineness(tolerance))).min(1.0).powf(0.25);
    let shortage = (work / planned_work(tolerance)).max(1.0).powi(2);
    (tolerance * AIM * care * shortage).min(LOOSEST_AIM.max(tolerance))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_aim_rises_with_the_work_and_is_bounded() {
        let aims = [0.0, CHEAP_WORK, PLANNED_WORK, 2.0 * PLANNED_WORK, 1e3 * PLANNED_WORK].map(|w| aim(0.03, w, 2.0));
        assert!(aims[0] < 0.4 * aims[1] && aims[1] == aims[2] && aims[2] < 0.03 && aims[3] > 0.03, "{aims:?}");
        assert_eq!(aims[4], LOOSEST_AIM);
    }
}
