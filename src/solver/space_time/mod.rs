//! The adaptive space-time least-squares method. `docs/method.md` describes it.

mod adaptivity;
mod algebra;
mod cells;
mod companion;
mod findings;
mod functional;
mod limiter;
mod march;
mod mirror;
mod plan;
mod sheets;
mod state;
mod verdict;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::trouble::Trouble;
use super::{Stepper, Stop};
use crate::error::Result;
use crate::model::Model;
use crate::solution::{Content, Finding, PrismSlab, Slab, Solution};
use adaptivity::budget::Budget;
use companion::{Companion, LOOSENESS};
use march::{March, Obstacle};
use mirror::Mirror;
use verdict::Verdict;

/// The run, the companion that measures its error, and what the user has been told.
pub struct Driver {
    whole: Arc<Model>,
    /// The part that is solved. With a mirror, that is the left half.
    model: Arc<Model>,
    mirror: Option<Mirror>,
    march: March,
    companion: Option<Companion>,
    verdict: Verdict,
    findings: Vec<Finding>,
}

impl Driver {
    /// Starts where `solution` ends.
    pub fn new(solution: &Solution, tolerance: f64) -> Result<Self> {
        let (whole, last) = (&solution.model, solution.slabs.last().map(Arc::as_ref));
        let halved = mirror::left_half(whole).and_then(|half| Self::on_half(whole, half, last, tolerance));
        let mut driver = halved.map_or_else(|| Self::on(whole, whole.clone(), last, tolerance), Ok)?;
        driver.findings = last.map_or_else(Vec::new, |slab| slab.findings.clone());
        Ok(driver)
    }

    /// `None` if the run was begun on the whole, or if the half cannot be meshed.
    fn on_half(whole: &Arc<Model>, half: Model, last: Option<&Slab>, tolerance: f64) -> Option<Self> {
        let Some(last) = last else {
            let driver = Self::on(whole, Arc::new(half), None, tolerance).ok()?;
            return Some(Self { mirror: Some(Mirror::beside(driver.march.roots())?), ..driver });
        };
        let (mirror, last) = Mirror::behind(last)?;
        Some(Self { mirror: Some(mirror), ..Self::on(whole, Arc::new(half), Some(&last), tolerance).ok()? })
    }

    fn on(whole: &Arc<Model>, model: Arc<Model>, last: Option<&Slab>, tolerance: f64) -> Result<Self> {
        let start = last.map_or(0.0, |slab| slab.end);
        let budget = Budget::new(&model, tolerance, start);
        let looser = budget.loosened(&model, LOOSENESS, start);
        let (march, companion) = match last.map(|slab| (slab, &slab.content)) {
            Some((slab, Content::Prisms(prisms))) => {
                let march = March::after(&model, budget, slab, prisms)?;
                let companion = march.branch(looser);
                (march, companion)
            }
            _ => (March::new(&model, budget)?, March::new(&model, looser)?),
        };
        Ok(Self {
            verdict: Verdict::after(last, tolerance),
            companion: Some(Companion::new(companion)),
            whole: whole.clone(),
            model,
            mirror: None,
            march,
            findings: Vec::new(),
        })
    }

    fn stop(&self, obstacle: Obstacle) -> Stop {
        let closed = self.march.state.as_ref().and_then(|state| findings::closed_pores(&self.model, state, true));
        let trouble = match obstacle {
            Obstacle::Cancelled => return Stop::Cancelled,
            Obstacle::Refused(error) => return Stop::Refused(error),
            _ if closed.is_some() => Trouble::PorosityReachesZero,
            Obstacle::OutOfWork => Trouble::TooMuchWork,
            Obstacle::NoConvergence => Trouble::NoConvergence,
        };
        Stop::Halted(trouble.warning(&self.whole, self.march.time, closed))
    }
}

impl Stepper for Driver {
    fn next_slab(&mut self, cancel: &AtomicBool) -> Result<Slab, Stop> {
        let model = &*self.model;
        if let Some(place) = self.march.state.as_ref().and_then(|state| findings::closed_pores(model, state, false)) {
            return Err(Stop::Halted(Trouble::PorosityReachesZero.warning(&self.whole, self.march.time, Some(place))));
        }
        let planned = self.march.planned_end();
        let mut companion = self.companion.take();
        let follow = || companion.as_mut().map_or(Ok(()), |companion| companion.reach(planned, cancel));
        let (step, followed) = rayon::join(|| self.march.step(cancel), follow);
        let mut step = step.map_err(|obstacle| self.stop(obstacle))?;
        let (time, state) = (self.march.time, self.march.state.as_ref().expect("a step leaves a state"));
        let mut gap = None;
        if let Some(companion) = &mut companion {
            match followed.and_then(|()| companion.reach(time, cancel)) {
                Ok(()) => gap = Some(companion.gap(model, state, time)),
                Err(Obstacle::Cancelled) => return Err(Stop::Cancelled),
                // A companion that cannot go on is replaced by one that starts from here.
                Err(_) => {
                    *companion = Companion::new(self.march.branch(self.march.budget.loosened(model, LOOSENESS, time)))
                }
            }
            companion.march.budget.slack = self.march.budget.slack;
        }
        let fillings = findings::fillings(model, state);
        self.verdict.note_channel(time, findings::unstable_channel(model, &state.mesh, &fillings, time));
        let strain = self.verdict.judge(&self.whole, &state.mesh, &mut step, gap);
        self.march.budget.review(step.slab.start..time, strain);
        // Once the user has been warned, scarce work is better spent on the answer than on its error.
        self.companion = companion.filter(|_| !(self.march.budget.effort.is_short() && self.verdict.has_warned()));
        let (slab, fillings) = match &self.mirror {
            Some(mirror) => (mirror.completed(step.slab), mirror::with_images(fillings)),
            None => (step.slab, fillings),
        };
        if let Content::Prisms(PrismSlab { mesh, .. }) = &slab.content {
            self.findings = findings::findings(&self.whole, mesh, &fillings, time, &self.findings);
        }
        Ok(Slab { findings: self.findings.clone(), ..slab })
    }
}

#[cfg(test)]
mod tests;
