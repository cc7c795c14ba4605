//! The lesson in progress.

use std::sync::Arc;

use super::bench::Bench;
use super::jobs::Jobs;
use super::pins::{self, Pins};
use crate::gui::state::lesson::{Lesson, Step};
use crate::gui::state::link::Link;
use crate::gui::state::question::{Guess, Pointer, Question};
use crate::render::Subject;
use crate::scenario::Choice;
use crate::solution::{Settings, Solution};

const MOST_SOLVED: usize = 10;

pub struct Course {
    pub lesson: Arc<Lesson>,
    pub index: usize,
    /// The answer to the step's question, once there is one.
    pub guess: Option<Guess>,
    /// The rock at the start, which is all that is shown until then.
    pub start: Option<Subject>,
    /// The results of earlier steps, which later ones and Back need not solve again.
    solved: Vec<Subject>,
    /// The document's line of edits that the step loaded.
    pub lineage: usize,
    /// The user's own, from before the lesson.
    pub settings_before: Settings,
    /// What the next start needs to come back to this step.
    pub link: Option<Arc<str>>,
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
        let (scenario, settings) = (&step.loaded().scenario, step.settings());
        let settings_before = before.as_ref().map_or(bench.document.settings, |before| before.settings_before);
        let mut solved = before.map(|before| before.solved).unwrap_or_default();
        solved.extend(bench.run.result.clone().filter(|result| result.is_complete() && !solved.contains(result)));
        solved.drain(..solved.len().saturating_sub(MOST_SOLVED));
        bench.load(scenario.clone(), None);
        bench.document.set_exercise(true);
        bench.use_settings(settings);
        match pins::solved(solved.iter().chain(pins.all.iter().map(|pin| &pin.run)), scenario, settings) {
            Some(result) => bench.adopt(result),
            None => _ = bench.start(jobs),
        }
        Self { settings_before, ..Self::around(lesson, index, solved, bench, pins, jobs) }
    }

    /// A step whose scenario is there already, perhaps with changes. `solved` spares solving the run to compare with.
    pub fn around(
        lesson: Arc<Lesson>,
        index: usize,
        solved: Vec<Subject>,
        bench: &Bench,
        pins: &mut Pins,
        jobs: &Jobs,
    ) -> Self {
        let step = &lesson.steps[index];
        let loaded = step.loaded();
        match loaded.other.clone() {
            Some(other) => pins.compare(jobs, [Some((other, step.other_settings())), None], &solved),
            None => pins.stop_solving(),
        }
        let start = step.question.as_ref().and_then(|_| Solution::new(&loaded.scenario, step.settings()).ok());
        Self {
            guess: (bench.document.scenario != loaded.scenario).then_some(Guess::Withheld),
            start: start.map(Subject::new),
            solved,
            lineage: bench.document.lineage(),
            settings_before: Settings::default(),
            link: Link::Step(lesson.clone(), index).to_text().ok().map(Arc::from),
            lesson,
            index,
        }
    }

    pub fn step(&self) -> &Step {
        &self.lesson.steps[self.index]
    }

    /// The step's question, until it is answered.
    pub fn open_question(&self) -> Option<&Question> {
        self.step().question.as_ref().filter(|_| self.guess.is_none())
    }

    /// What the step points at, with the guess and the answer if they are places.
    pub fn pointers(&self) -> Vec<Pointer> {
        let step = self.step();
        if self.open_question().is_some() {
            // The rock at the start does not show its sources.
            let sources = step.loaded().scenario.sources.iter();
            return sources.map(|source| Pointer::new(source.center_km.into(), source.kind.word())).collect();
        }
        let of_answer = step.question.iter().zip(self.guess).flat_map(|(question, guess)| question.pointers(guess));
        step.pointers.iter().cloned().chain(of_answer).collect()
    }

    /// The claim of the present step that its runs do not bear out, while they are as the step made them.
    pub fn broken_claim(&self, result: &Subject, pins: &Pins) -> Option<String> {
        let step = self.step();
        let is_own =
            result.is_complete() && *result.scenario() == step.loaded().scenario && result.settings == step.settings();
        let other = pins.chosen_runs()[0].filter(|run| Some(run.scenario()) == step.loaded().other.as_ref());
        step.broken_claim(Some(result).filter(|_| is_own)?, other.map(|run| &**run))
    }
}
