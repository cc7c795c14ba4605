//! The lesson in progress.

use std::sync::Arc;

use super::bench::Bench;
use super::jobs::{Job, Jobs};
use super::pins::Pins;
use crate::error::Result;
use crate::gui::desktop::threads::on_own_threads;
use crate::gui::state::lesson::{Lesson, Step};
use crate::render::Subject;
use crate::solution::{Settings, Solution};

pub struct Course {
    pub lesson: Arc<Lesson>,
    pub index: usize,
    /// The run to compare with, while it is solved and then when it is pinned.
    solving: Option<Job<Solution>>,
    other: Option<Subject>,
    /// The document's line of edits that the step loaded.
    pub lineage: usize,
    /// The user's own, from before the lesson.
    pub settings_before: Settings,
}

impl Course {
    /// Loads a step's scenario, and solves what is not solved yet.
    pub fn at_step(lesson: Arc<Lesson>, index: usize, bench: &mut Bench, pins: &mut Pins, jobs: &Jobs) -> Self {
        let (step, settings_before) = (&lesson.steps[index], bench.settings);
        let (loaded, settings) = (step.loaded(), step.accuracy.into());
        bench.document.load(loaded.scenario.clone(), None);
        bench.document.mark_exercise();
        bench.use_settings(settings);
        bench.run.relabel(&loaded.scenario);
        let is_solved = |result: &Subject| {
            result.is_complete() && result.settings == settings && *result.scenario() == loaded.scenario
        };
        if bench.run.result.as_ref().is_some_and(is_solved) {
            bench.run.interrupt();
        } else {
            bench.start(jobs);
        }
        let other = loaded.other.as_ref().and_then(|other| pins.choose_run_of(other, settings));
        let solving = loaded.other.clone().filter(|_| other.is_none()).map(|other| {
            jobs.start(move |progress| {
                let mut solution = Solution::new(&other, settings)?;
                on_own_threads(|| solution.advance(&progress.cancel, |_| Ok(()))).map(|()| solution)
            })
        });
        Self { lesson, index, solving, other, lineage: bench.document.lineage(), settings_before }
    }

    pub fn step(&self) -> &Step {
        &self.lesson.steps[self.index]
    }

    /// Whether the run to compare with is still being solved.
    pub fn is_waiting(&self) -> bool {
        self.solving.is_some()
    }

    pub fn poll(&mut self, pins: &mut Pins) -> Result<()> {
        if let Some(solved) = self.solving.as_mut().and_then(Job::poll) {
            self.solving = None;
            pins.add(self.other.insert(Subject::new(solved?)).clone());
        }
        Ok(())
    }

    /// The claim of the present step that its runs do not bear out, while they are as the step made them.
    pub fn broken_claim(&self, result: &Subject) -> Option<String> {
        let step = self.step();
        let is_own = result.is_complete()
            && *result.scenario() == step.loaded().scenario
            && result.settings == step.accuracy.into();
        step.broken_claim(Some(result).filter(|_| is_own)?, self.other.as_deref())
    }
}
