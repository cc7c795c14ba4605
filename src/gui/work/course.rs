//! The lesson in progress.

use std::sync::Arc;

use super::bench::Bench;
use super::jobs::{Job, Jobs};
use super::pins::Pins;
use crate::error::Result;
use crate::gui::state::lesson::{Lesson, Step};
use crate::render::Subject;
use crate::scenario::Scenario;
use crate::solution::{Settings, Solution};

const MOST_SOLVED: usize = 10;

pub struct Course {
    pub lesson: Arc<Lesson>,
    pub index: usize,
    /// The run to compare with, while it is solved and then when it is pinned.
    solving: Option<Job<Solution>>,
    other: Option<Subject>,
    /// The results of earlier steps, which later ones and Back need not solve again.
    solved: Vec<Subject>,
    /// The document's line of edits that the step loaded.
    pub lineage: usize,
    /// The user's own, from before the lesson.
    pub settings_before: Settings,
}

impl Course {
    /// Loads a step's scenario, and solves what is not solved yet. `before` is the step that is being left.
    pub fn at_step(
        lesson: Arc<Lesson>,
        index: usize,
        before: Option<Self>,
        bench: &mut Bench,
        pins: &mut Pins,
        jobs: &Jobs,
    ) -> Self {
        let step = &lesson.steps[index];
        let (loaded, settings) = (step.loaded(), step.accuracy.into());
        let settings_before = before.as_ref().map_or(bench.settings, |before| before.settings_before);
        let mut solved = before.map(|before| before.solved).unwrap_or_default();
        solved.extend(bench.run.result.clone().filter(|result| result.is_complete() && !solved.contains(result)));
        solved.drain(..solved.len().saturating_sub(MOST_SOLVED));
        let known = |scenario: &Scenario| {
            let fits =
                |run: &&Subject| run.settings == settings && run.is_complete() && run.scenario().has_flow_of(scenario);
            let run = solved.iter().chain(pins.all.iter().map(|pin| &pin.run)).find(fits)?;
            if run.scenario() == scenario { Some(run.clone()) } else { run.relabelled(scenario).map(Subject::new) }
        };
        let (own, other) = (known(&loaded.scenario), loaded.other.as_ref().and_then(known));
        bench.document.load(loaded.scenario.clone(), None);
        bench.document.mark_exercise();
        bench.use_settings(settings);
        match own {
            Some(result) => bench.run.adopt(result),
            None => _ = bench.start(jobs),
        }
        other.iter().for_each(|other| pins.choose(other));
        let unsolved = loaded.other.clone().filter(|_| other.is_none());
        let solving = unsolved.map(|other| jobs.solve(move || Solution::new(&other, settings)));
        Self { lesson, index, solving, other, solved, lineage: bench.document.lineage(), settings_before }
    }

    pub fn step(&self) -> &Step {
        &self.lesson.steps[self.index]
    }

    /// Whether the run to compare with is still being solved.
    pub fn is_waiting(&self) -> bool {
        self.solving.is_some()
    }

    pub fn poll(&mut self, pins: &mut Pins) -> Result<()> {
        let is_last =
            |news: &Result<Solution>| news.as_ref().map_or(true, |run| run.is_complete() || run.halt.is_some());
        if let Some(solved) = self.solving.as_mut().and_then(|job| std::iter::from_fn(|| job.poll()).find(is_last)) {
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
