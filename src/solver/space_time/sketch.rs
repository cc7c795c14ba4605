//! A march alone: it has no companion, so it measures no error and gives no verdict.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::adaptivity::effort;
use super::march::March;
use super::mirror::{self, Mirror};
use crate::error::Result;
use crate::model::Model;
use crate::solution::Slab;
use crate::solver::trouble::Trouble;
use crate::solver::{Stepper, Stop};

/// The next sketch waits for this one, which therefore ends where it is after some seconds' work.
const MOST_WORK: f64 = 1_000_000.0;

pub struct Sketcher {
    model: Arc<Model>,
    /// With a mirror, this solves the left half.
    march: March,
    mirror: Option<Mirror>,
}

impl Sketcher {
    pub fn new(model: &Arc<Model>, tolerance: f64) -> Result<Self> {
        let on_left_half = || {
            let march = March::new(&Arc::new(mirror::left_half(model)?), tolerance).ok()?;
            let mirror = Mirror::beside(&march.plan.mesh.roots)?;
            Some(Self { model: model.clone(), march, mirror: Some(mirror) })
        };
        match on_left_half() {
            Some(sketcher) => Ok(sketcher),
            None => Ok(Self { model: model.clone(), march: March::new(model, tolerance)?, mirror: None }),
        }
    }
}

impl Stepper for Sketcher {
    fn next_slab(&mut self, cancel: &AtomicBool) -> Result<Slab, Stop> {
        let ledger = self.march.ledger;
        if ledger.work > MOST_WORK {
            return Err(Stop::Halted(Trouble::TooMuchWork.warning(&self.model, ledger.time, None)));
        }
        let aim = effort::aim(self.march.budget.tolerance, ledger.work, effort::work_of(&self.march.plan));
        let step = self.march.step(aim, cancel).map_err(|obstacle| super::stop(obstacle, &self.model, ledger.time))?;
        Ok(match &self.mirror {
            Some(mirror) => mirror.completed(step.slab),
            None => step.slab,
        })
    }
}
