//! The work that a run has done, and how much accuracy it can afford.
//!
//! The unit of work is one triangle in one factorisation, so the result does not depend on the machine's speed.

use std::ops::Range;

use super::time_steps;
use crate::mesh::Kind;
use crate::solver::space_time::plan::Plan;

/// At the draft level, the work that a run may use freely, and that which it tries to stay under.
const COMFORTABLE_WORK: f64 = 110_000.0;
const PLANNED_WORK: f64 = 650_000.0;
/// No level plans for more.
const MOST_PLANNED_WORK: f64 = 3_840_000.0;
/// The work that ends a run at draft or finer, and the stored prisms that do. Those take about 2 GB.
const LAST_WORK: f64 = 15_000_000.0;
const MOST_PRISMS: usize = 3_300_000;
/// What an iteration costs, in factorisations.
const ITERATION_WORK: f64 = 0.15;
/// The share of the tolerance from which an estimate calls for more care, and the least slack that this leads to.
const WORRYING: f64 = 0.55;
const LEAST_SLACK: f64 = 0.4;
/// The slack that uses up the aim's margin of safety.
const MARGIN: f64 = 2.0;
/// A column is expected at once, and has a wider margin to spend on that.
const COLUMN_COMFORTABLE_WORK: f64 = 4_000.0;
const COLUMN_MARGIN: f64 = 8.0;
const MOST_SLACK: f64 = 60.0;
/// A burst of work may pass, so it is taken to last no longer than this share of the run so far.
const BURST: f64 = 0.5;
/// What a slab counts for in the pace of work, beside the next.
const MEMORY: f64 = 0.8;

#[derive(Clone)]
pub struct Effort {
    /// The stretch of time that this run covers.
    times: Range<f64>,
    comfortable: f64,
    margin: f64,
    is_column: bool,
    planned: f64,
    most: f64,
    work: f64,
    reviewed_work: f64,
    prisms: usize,
    /// The work and the time of the last slabs.
    recent: (f64, f64),
    /// The slack that the error estimate asks for, and that which a shortage of work enforces.
    wanted: f64,
    enforced: f64,
}

impl Effort {
    /// For a level with `fineness` times the draft's work, and `cells` times that level's usual limit on cells.
    pub fn new(fineness: f64, cells: f64, times: Range<f64>, is_column: bool) -> Self {
        let (comfortable, margin) =
            if is_column { (COLUMN_COMFORTABLE_WORK, COLUMN_MARGIN) } else { (COMFORTABLE_WORK, MARGIN) };
        let scale = fineness * cells.max(1.0);
        Self {
            times,
            comfortable: comfortable * scale,
            margin,
            is_column,
            planned: (PLANNED_WORK * scale).min(MOST_PLANNED_WORK),
            most: LAST_WORK * scale.min(1.0),
            work: 0.0,
            reviewed_work: 0.0,
            prisms: 0,
            recent: (0.0, 0.0),
            wanted: 1.0,
            enforced: LEAST_SLACK,
        }
    }

    /// A half is charged for its `copies`, so that it is solved sooner than the whole and not otherwise.
    pub fn charge(&mut self, plan: &Plan, copies: usize, factorisations: usize, iterations: usize) {
        let kind = plan.mesh.kind();
        let cells: f64 = plan.time_levels.iter().map(|&level| time_steps::cost(kind, level)).sum();
        let size = if kind == Kind::Interval { 0.4 * cells } else { copies as f64 * cells };
        self.work += (size + 10.0) * (factorisations as f64 + ITERATION_WORK * iterations as f64);
    }

    pub fn store(&mut self, prisms: usize) {
        self.prisms += prisms;
    }

    pub fn is_exhausted(&self) -> bool {
        self.work > self.most || self.prisms > MOST_PRISMS
    }

    /// Whether the tolerance has been given up.
    pub fn is_short(&self) -> bool {
        self.enforced > 1.2 * self.margin
    }

    /// The slack after a slab whose error estimate is `strain` times the tolerance.
    ///
    /// A run takes more care while its estimate is high. A costly one gives up its margin of safety instead, and one
    /// that would use up its work gives up its tolerance.
    pub fn review(&mut self, slab: Range<f64>, timescale: f64, strain: f64) -> f64 {
        self.wanted = (self.wanted * (WORRYING / strain).sqrt().clamp(0.8, 1.1)).clamp(LEAST_SLACK, 1.0);

        let (done, left) = (slab.end - self.times.start, self.times.end - slab.end);
        let length = (slab.end - slab.start).max(if slab.start < 0.1 * timescale { 0.05 * timescale } else { 0.0 });
        let work = self.work - std::mem::replace(&mut self.reviewed_work, self.work);
        self.recent = (MEMORY * self.recent.0 + work, MEMORY * self.recent.1 + length);
        let pace = self.recent.0 / self.recent.1;
        let cost = (self.work + pace * left.min(2.0 * done)) / self.comfortable;
        // Care costs a column so little that a high estimate still buys some.
        let eased = if self.is_column { cost.min(self.margin) * self.wanted } else { cost.sqrt().min(self.margin) };

        let shortage = pace * left.min(BURST * done) / (self.planned - self.work).max(1.0);
        self.enforced = (self.enforced * shortage.powf(0.4).clamp(0.85, 1.25)).max(eased).min(MOST_SLACK);
        self.wanted.max(self.enforced)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_costly_column_spends_its_margin_without_giving_up_its_tolerance() {
        let slack = |work: f64| {
            let mut effort = Effort { work, ..Effort::new(1.0, 1.0, 0.0..1.0, true) };
            (effort.review(0.5..0.9, 1.0, 0.1), effort.is_short())
        };
        assert_eq!([slack(1e3), slack(2e5)], [(1.0, false), (COLUMN_MARGIN, false)]);
    }

    #[test]
    fn a_run_ends_when_its_solution_fills_the_memory_set_aside() {
        let mut effort = Effort::new(1.0, 1.0, 0.0..1.0, false);
        effort.store(MOST_PRISMS);
        assert!(!effort.is_exhausted());
        effort.store(1);
        assert!(effort.is_exhausted());
    }
}
