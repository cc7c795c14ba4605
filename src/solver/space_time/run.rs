//! A run: the solution's march, the companion that measures its error, and the verdict.
//!
//! It owns all that passes from one slab to the next, and saves that whole with each slab.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::adaptivity::effort;
use super::companion::{Companion, LOOSENESS};
use super::march::{Ledger, March, Obstacle};
use super::plan::Plan;
use super::state::{self, State};
use super::verdict::{Evidence, Verdict};
use super::{gap, instability, saving};
use crate::error::Result;
use crate::mesh::Roots;
use crate::model::Model;
use crate::solution::{Checkpoint, PrismSlab, Slab};
use crate::solver::trouble::Event;

pub struct Run {
    model: Arc<Model>,
    march: March,
    companion: Companion,
    verdict: Verdict,
    /// The mass defect of a stored slab that came without its run's state, until that has been recovered.
    unrecovered: Option<f64>,
}

impl Run {
    pub fn new(model: Arc<Model>, tolerance: f64) -> Result<Self> {
        let march = March::new(&model, tolerance)?;
        let companion = Companion::new(&model, tolerance)?;
        Ok(Self { model, march, companion, verdict: Verdict::default(), unrecovered: None })
    }

    /// Goes on from a stored slab and its `prisms`.
    pub fn after(model: Arc<Model>, tolerance: f64, slab: &Slab, prisms: &PrismSlab) -> Result<Self> {
        let state =
            State { mesh: prisms.mesh.clone(), fields: state::restored(&model, prisms, slab.end - slab.start)? };
        let companion = Companion::new(&model, tolerance)?;
        let saved = slab.checkpoint.run.as_ref();
        let restored = saved.and_then(|saved| saving::restore(saved, &model, tolerance, slab.end, &state, &companion));
        if let Some((march, companion, verdict)) = restored {
            return Ok(Self { model, march, companion, verdict, unrecovered: None });
        }
        let plan = Plan::uniform(prisms.mesh.clone(), slab.end - slab.start);
        let mut ledger = Ledger::default();
        ledger.time = slab.end;
        let march = March::resumed(&model, tolerance, ledger, Some(state), plan);
        let mut verdict = Verdict::default();
        verdict.estimate = slab.statistics.error_estimate.unwrap_or(0.0);
        verdict.measured_at = slab.end;
        verdict.is_under_resolved = slab.checkpoint.under_resolved;
        verdict.is_sensitive = slab.checkpoint.sensitive;
        Ok(Self { model, march, companion, verdict, unrecovered: Some(slab.statistics.mass_defect) })
    }

    pub fn roots(&self) -> &Roots {
        &self.march.plan.mesh.roots
    }

    /// In the unit of [`effort`].
    pub fn work(&self) -> f64 {
        self.march.ledger.work
    }

    /// The next slab, and what has to be told of it.
    pub fn next_slab(&mut self, cancel: &AtomicBool) -> Result<(Slab, Vec<Event>), Obstacle> {
        if let Some(mass_defect) = self.unrecovered {
            self.recover(mass_defect, cancel)?;
        }
        let tolerance = self.march.budget.tolerance;
        let period = self.march.period();
        let aim = effort::aim(tolerance, self.work(), effort::work_of(&self.march.plan));

        // A companion that is ahead waits, so that the run passes it and the gap can be measured.
        let is_ahead = self.companion.march.ledger.time > self.march.ledger.time;
        let goal = if is_ahead { self.march.ledger.time } else { self.march.planned_end() };
        let (step, followed) =
            rayon::join(|| self.march.step(aim, cancel), || self.companion.follow(goal, aim, cancel));
        let step = step?;
        let time = step.slab.end;
        match followed.and_then(|()| self.companion.follow(time, aim, cancel)) {
            Ok(()) => self.measure_gap(&step.slab),
            Err(Obstacle::Cancelled) => return Err(Obstacle::Cancelled),
            Err(_) => self.replace_companion(),
        }

        let state = self.march.state.as_ref().expect("a step leaves a state");
        let lacks_cells = self.march.budget.is_full(state.fields.len());
        self.verdict.note_residuals(step.residual_error, step.slab.start..time);
        let events = self.verdict.judge(&Evidence {
            time,
            period,
            tolerance,
            mass_defect: step.slab.statistics.mass_defect,
            lacks_cells,
            lacks_work: aim > tolerance,
            worst_residual: step.worst_place,
            unstable_channel: instability::unstable_channel(&self.model, state, time),
        });
        let mut slab = step.slab;
        slab.statistics.error_estimate = Some(self.verdict.estimate);
        slab.checkpoint = Checkpoint {
            under_resolved: self.verdict.is_under_resolved,
            sensitive: self.verdict.is_sensitive,
            run: Some(saving::save(&self.march, &self.companion, &self.verdict)),
            ..Checkpoint::default()
        };
        Ok((slab, events))
    }

    /// Does nothing unless the companion has a state within the slab.
    fn measure_gap(&mut self, slab: &Slab) {
        let time = self.companion.march.ledger.time;
        if let Some(state) = self.companion.march.state.as_ref().filter(|_| slab.start < time && time <= slab.end) {
            self.verdict.measure(&gap::between(&self.model, state, slab, time), time);
        }
    }

    /// One that cannot go on is replaced by one that starts from here.
    fn replace_companion(&mut self) {
        self.companion = Companion::branching_off(&self.model, &self.march);
        self.verdict.inherit(self.march.ledger.time);
    }

    /// Solves the companion from the start, and takes its history for that of the run.
    fn recover(&mut self, mass_defect: f64, cancel: &AtomicBool) -> Result<(), Obstacle> {
        let companion = &mut self.companion.march;
        let time = self.march.ledger.time;
        let mut is_lost = false;
        while companion.ledger.time < time && !is_lost {
            let aim = effort::aim(companion.budget.tolerance, companion.ledger.work, effort::work_of(&companion.plan));
            match companion.step(aim, cancel) {
                Err(Obstacle::Cancelled) => return Err(Obstacle::Cancelled),
                outcome => is_lost = outcome.is_err(),
            }
        }
        let fluid = self.march.state.as_ref().map_or(0.0, |state| state.fluid(&self.model));
        self.march.ledger.history = companion.ledger.history;
        self.march.ledger.work = LOOSENESS * companion.ledger.work;
        self.march.ledger.expected_fluid = fluid * (1.0 - mass_defect);
        if is_lost {
            self.replace_companion();
        }
        self.unrecovered = None;
        Ok(())
    }
}
