//! Scenario in, slabs out, with progress and cancellation.

mod finite_difference;
mod fracture;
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

/// That of a sketch. Doubling it saves a third of the time, which only a browser's single thread needs.
const SKETCH_TOLERANCE: f64 = if cfg!(target_family = "wasm") { 0.2 } else { 0.1 };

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

/// A quick, rough solution that reaches `until`. Its error is not measured, so it is only fit to be looked at.
pub(crate) fn sketch(scenario: &Scenario, settings: Settings, until: f64, cancel: &AtomicBool) -> Result<Solution> {
    let settings = match settings.0 {
        Method::SpaceTime { tolerance } => Settings::tolerance(tolerance.max(SKETCH_TOLERANCE)),
        Method::FiniteDifference { .. } => settings,
    };
    let mut solution = Solution::new(scenario, settings)?;
    let start = |solution: &Solution| -> Result<Box<dyn Stepper>> {
        Ok(match settings.0 {
            Method::SpaceTime { tolerance } => Box::new(space_time::Sketcher::new(&solution.model, tolerance)?),
            Method::FiniteDifference { cells } => Box::new(finite_difference::Driver::new(solution, cells)?),
        })
    };
    solution.march(start, until, cancel, |_| Ok(()))?;
    Ok(solution)
}

impl Solution {
    /// Computes what is missing of the scenario's duration, on the current rayon pool.
    ///
    /// `on_slab` sees the solution each time a slab has been added. Setting `cancel` ends the work, and so do
    /// closed pores or a limit of the solver; none of these is an error, and the finished slabs stay.
    pub fn advance(&mut self, cancel: &AtomicBool, on_slab: impl FnMut(&Self) -> Result<()> + Send) -> Result<()> {
        (self.halt, self.damage) = (None, None);
        if self.is_complete() {
            return Ok(());
        }
        let start = |solution: &Self| -> Result<Box<dyn Stepper>> {
            Ok(match solution.settings.0 {
                Method::SpaceTime { tolerance } => Box::new(space_time::Driver::new(solution, tolerance)?),
                Method::FiniteDifference { cells } => Box::new(finite_difference::Driver::new(solution, cells)?),
            })
        };
        self.march(start, f64::INFINITY, cancel, on_slab)
    }

    /// Adds slabs until one ends after `until`, or the duration is over.
    fn march(
        &mut self,
        start: impl FnOnce(&Self) -> Result<Box<dyn Stepper>> + Send,
        until: f64,
        cancel: &AtomicBool,
        mut on_slab: impl FnMut(&Self) -> Result<()> + Send,
    ) -> Result<()> {
        // On a thread of the pool, the many short parallel loops need not wake and wait for other threads.
        rayon::scope(|_| {
            let mut clock = Instant::now();
            let mut stepper = start(self)?;
            let mut in_memory = self.prisms_in_memory();
            let has_ended = |own: &Self| own.is_complete() || own.halt.is_some() || own.time_myr() > until;
            while !has_ended(self) && !cancel.load(Ordering::Relaxed) {
                if self.slabs.len() >= limits::SLABS || in_memory >= limits::PRISMS {
                    self.halt = Some(Trouble::ResultIsFull.warning(&self.model, self.time_myr(), None));
                    break;
                }
                match stepper.next_slab(cancel) {
                    Ok(mut slab) => {
                        in_memory += slab.prisms_in_memory();
                        let before = self.slabs.last().map_or(&[][..], |last| &last.findings);
                        slab.findings.extend(fracture::finding(&self.model, &slab, before));
                        slab.findings.extend(remarks::suction(&self.model, &slab, before));
                        slab.statistics.seconds = std::mem::replace(&mut clock, Instant::now()).elapsed().as_secs_f64();
                        self.slabs.push(Arc::new(slab));
                        on_slab(self)?;
                        // Only now, so that whoever writes or shows the slab need not fetch it back.
                        in_memory = self.page_out_last_slab(in_memory);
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
