//! The adaptive space-time least-squares method. `docs/method.md` describes it.

mod adaptivity;
mod algebra;
mod cells;
mod closure;
mod companion;
mod findings;
mod functional;
mod gap;
mod instability;
mod limiter;
mod march;
mod mirror;
mod plan;
mod rest;
mod run;
mod saving;
mod sheets;
mod sketch;
mod skin;
mod state;
mod verdict;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::trouble::Trouble;
use super::{Stepper, Stop};
use crate::error::Result;
use crate::model::Model;
use crate::solution::{Content, Finding, Slab, Solution};
use adaptivity::budget;
use march::Obstacle;
use mirror::Mirror;
use run::Run;
pub use sketch::Sketcher;

/// The work after which a run at draft or finer pauses, so that the user can decide whether it is worth more.
const MOST_WORK: f64 = 15_000_000.0;

/// Hands out a run's slabs as those of the whole section, with its warnings and findings in words.
pub struct Driver {
    model: Arc<Model>,
    /// With a mirror, this solves the left half and knows of nothing else.
    run: Run,
    mirror: Option<Mirror>,
    time: f64,
    work_limit: f64,
    findings: Vec<Finding>,
}

impl Driver {
    /// Starts where `solution` ends.
    pub fn new(solution: &Solution, tolerance: f64) -> Result<Self> {
        let model = solution.model.clone();
        let last = solution.slabs.last().map(Arc::as_ref);
        let (run, mirror) = match on_left_half(&model, tolerance, last) {
            Some((run, mirror)) => (run, Some(mirror)),
            None => (start(model.clone(), tolerance, last)?, None),
        };
        Ok(Self {
            work_limit: run.work() + MOST_WORK * budget::fineness(tolerance).min(1.0),
            time: solution.time_myr(),
            findings: last.map_or_else(Vec::new, |slab| slab.findings.clone()),
            model,
            run,
            mirror,
        })
    }
}

fn stop(obstacle: Obstacle, model: &Model, time: f64) -> Stop {
    let (trouble, place) = match obstacle {
        Obstacle::Cancelled => return Stop::Cancelled,
        Obstacle::Refused(error) => return Stop::Refused(error),
        Obstacle::PoresClose(place) => (Trouble::PorosityReachesZero, Some(place)),
        Obstacle::WellRunsDry(place) => (Trouble::WellRunsDry, Some(place)),
        Obstacle::NoConvergence => (Trouble::NoConvergence, None),
    };
    Stop::Halted(trouble.warning(model, time, place))
}

fn start(model: Arc<Model>, tolerance: f64, last: Option<&Slab>) -> Result<Run> {
    match last {
        Some(slab @ Slab { content: Content::Prisms(prisms), .. }) => Run::after(model, tolerance, slab, prisms),
        _ => Run::new(model, tolerance),
    }
}

/// `None` if the section is not symmetric, if its run was begun on the whole, or if the half cannot be meshed.
fn on_left_half(model: &Model, tolerance: f64, last: Option<&Slab>) -> Option<(Run, Mirror)> {
    let half = Arc::new(mirror::left_half(model)?);
    let Some(last) = last else {
        let run = Run::new(half, tolerance).ok()?;
        let mirror = Mirror::beside(run.roots())?;
        return Some((run, mirror));
    };
    let (mirror, half_of_last) = Mirror::behind(last)?;
    Some((start(half, tolerance, Some(&half_of_last)).ok()?, mirror))
}

impl Stepper for Driver {
    fn next_slab(&mut self, cancel: &AtomicBool) -> Result<Slab, Stop> {
        if self.run.work() > self.work_limit {
            return Err(Stop::Halted(Trouble::TooMuchWork.warning(&self.model, self.time, None)));
        }
        let (mut slab, events) =
            self.run.next_slab(cancel).map_err(|obstacle| stop(obstacle, &self.model, self.time))?;
        if let Some(mirror) = &self.mirror {
            slab = mirror.completed(slab);
        }
        self.time = slab.end;
        if let Content::Prisms(prisms) = &slab.content {
            self.findings = findings::findings(&self.model, prisms, slab.end, &self.findings);
        }
        slab.findings = self.findings.clone();
        slab.warnings =
            events.iter().map(|event| event.trouble.warning(&self.model, event.time, event.place)).collect();
        Ok(slab)
    }
}

#[cfg(test)]
mod tests;
