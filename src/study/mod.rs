//! Studies that take many runs: convergence, sweeps, and the figures of the paper.

pub mod converge;
pub mod paper;
pub mod sweep;

use std::sync::atomic::AtomicBool;

use crate::error::{Error, Result};
use crate::scenario::Scenario;
use crate::solution::{Settings, Solution};

/// Solves as far as the model allows. Being cancelled is an error, since a study has no use for half a run.
///
/// `hear` gets the share of the duration that is solved.
fn solve(scenario: &Scenario, settings: Settings, cancel: &AtomicBool, hear: impl Fn(f64) + Sync) -> Result<Solution> {
    let mut solution = Solution::new(scenario, settings)?;
    solution.advance(cancel, |solved| {
        hear(solved.time_myr() / scenario.duration_myr());
        Ok(())
    })?;
    if solution.is_complete() || solution.halt.is_some() { Ok(solution) } else { Err(Error::Interrupted) }
}
