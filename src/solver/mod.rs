//! Scenario in, slabs out, with progress and cancellation.

mod finite_difference;
mod remarks;
mod space_time;
mod trouble;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use web_time::Instant;

use crate::error::{Error, Result};
use crate::scenario::{Scenario, limits};
use crate::solution::{Method, Settings, Slab, Solution, Warning};
use trouble::Trouble;

/// Why a method gives no further slab.
enum Stop {
    Cancelled,
    Halted(Warning),
    Refused(Error),
}

trait Stepper {
    fn next_slab(&mut self, cancel: &AtomicBool) -> Result<Slab, Stop>;
}

/// Solves a scenario to its end, or as far as the model allows: see [`Solution::summary`].
pub fn solve(scenario: &Scenario, settings: impl Into<Settings>) -> Result<Solution> {
    let mut solution = Solution::new(scenario, settings.into())?;
    solution.advance(&AtomicBool::new(false), |_| Ok(()))?;
    Ok(solution)
}

impl Solution {
    /// Computes what is missing of the scenario's duration, on the current rayon pool.
    ///
    /// `on_slab` sees the solution each time a slab has been added. Setting `cancel` ends the work, and so do
    /// closed pores or a limit of the solver; none of these is an error, and the finished slabs stay.
    pub fn advance(&mut self, cancel: &AtomicBool, mut on_slab: impl FnMut(&Self) -> Result<()> + Send) -> Result<()> {
        (self.halt, self.damage) = (None, None);
        if self.is_complete() {
            return Ok(());
        }
        // On a thread of the pool, the many short parallel loops need not wake and wait for other threads.
        rayon::scope(|_| {
            let mut clock = Instant::now();
            let mut stepper: Box<dyn Stepper> = match self.settings.0 {
                Method::SpaceTime { tolerance } => Box::new(space_time::Driver::new(self, tolerance)?),
                Method::FiniteDifference { cells } => Box::new(finite_difference::Driver::new(self, cells)?),
            };
            let mut prisms: usize = self.slabs.iter().map(|slab| slab.prism_count()).sum();
            while !self.is_complete() && self.halt.is_none() && !cancel.load(Ordering::Relaxed) {
                if self.slabs.len() >= limits::SLABS || prisms >= limits::PRISMS {
                    self.halt = Some(Trouble::ResultIsFull.warning(&self.model, self.time_myr(), None));
                    break;
                }
                match stepper.next_slab(cancel) {
                    Ok(mut slab) => {
                        prisms += slab.prism_count();
                        slab.statistics.seconds = std::mem::replace(&mut clock, Instant::now()).elapsed().as_secs_f64();
                        self.slabs.push(Arc::new(slab));
                        on_slab(self)?;
                    }
                    Err(Stop::Cancelled) => break,
                    Err(Stop::Halted(warning)) => self.halt = Some(warning),
                    Err(Stop::Refused(error)) => return Err(error),
                }
            }
            Ok(())
        })
    }
}

#[cfg(test)]
pub mod tests;
