//! The scenario, its settings and its run, and when that run starts by itself.

use super::jobs::Jobs;
use super::run::Run;
use crate::gui::names;
use crate::gui::state::document::Document;
use crate::render::Subject;
use crate::solution::{Accuracy, Method, Settings};

/// The seconds without an edit after which a draft goes on to the accuracy chosen.
const IDLE_TIME: f64 = 1.0;

pub struct Bench {
    pub document: Document,
    /// What Run solves with. Panels edit this freely.
    pub settings: Settings,
    pub run: Run,
    /// The settings when an edit was last answered.
    answered: Settings,
    /// When the user was last busy with the scenario, in seconds.
    busy_at: f64,
}

/// What may be done unasked.
#[derive(Clone, Copy)]
pub struct AutoRun {
    pub runs_on_change: bool,
    /// A draft will not do where the user is about to compare two runs closely.
    pub allows_preview: bool,
}

impl Bench {
    pub fn new(document: Document, settings: Settings) -> Self {
        Self { document, settings, run: Run::default(), answered: settings, busy_at: 0.0 }
    }

    /// Sets them as part of something else than an edit.
    pub fn use_settings(&mut self, settings: Settings) {
        self.settings = settings;
        self.answered = settings;
    }

    /// Why the scenario cannot be solved, if it cannot.
    pub fn obstacle(&self) -> Option<String> {
        let problem = self.document.problems.first().map(ToString::to_string);
        let cause = problem.or_else(|| Some(self.settings.check(&self.document.scenario).err()?.to_string()))?;
        Some(format!("Cannot run. {}.", names::advice(&cause)))
    }

    /// Solves with the chosen settings, unless that is under way. Returns whether it can.
    pub fn start(&mut self, jobs: &Jobs) -> bool {
        self.document.settle();
        self.answered = self.settings;
        let (scenario, can_run) = (&self.document.scenario, self.obstacle().is_none());
        let is_under_way =
            self.run.is_solving() && self.run.covers(scenario) && self.run.settings() == Some(self.settings);
        match can_run {
            false => self.run.interrupt(),
            true if is_under_way => {}
            true => self.run.start(jobs, scenario, self.settings),
        }
        can_run
    }

    /// Ends an edit of the scenario or the settings, and returns whether there was one.
    pub fn settle(&mut self) -> bool {
        self.document.settle() || self.settings != self.answered
    }

    /// Brings the result up to date with the scenario, as far as the user wants that done unasked.
    pub fn follow_edit(&mut self, jobs: &Jobs, auto_run: AutoRun) {
        let scenario = &self.document.scenario;
        self.run.relabel(scenario);
        let is_new = std::mem::replace(&mut self.answered, self.settings) != self.settings;
        let lacks_settings = is_new && self.run.settings() != Some(self.settings);
        if self.obstacle().is_some() {
            return self.run.interrupt();
        }
        if !auto_run.runs_on_change || (self.run.covers(scenario) && !lacks_settings) {
            return;
        }
        let has_same_solver = |result: &Subject| result.scenario().solver == scenario.solver;
        let wants_preview = auto_run.allows_preview && self.run.result.as_ref().is_none_or(has_same_solver);
        if !lacks_settings && self.run.can_continue(scenario) {
            self.run.resume(jobs, scenario);
        } else if !lacks_settings && wants_preview && self.is_finer_than_draft() {
            self.run.start(jobs, scenario, Accuracy::Draft.into());
        } else {
            self.run.start(jobs, scenario, self.settings);
        }
    }

    fn is_finer_than_draft(&self) -> bool {
        matches!(self.settings.0, Method::SpaceTime { tolerance } if tolerance < Accuracy::Draft.tolerance())
    }

    /// Whether the result is a draft of what is to be solved more finely.
    pub fn shows_preview(&self) -> bool {
        let is_draft = self.run.result.as_ref().is_some_and(|result| result.settings == Accuracy::Draft.into());
        is_draft && self.is_finer_than_draft() && !self.run.is_outdated(&self.document.scenario)
    }

    /// Whether a preview is going to be refined unasked.
    pub fn will_refine(&self, auto_run: AutoRun) -> bool {
        let is_free = auto_run.runs_on_change && !self.run.is_solving() && !self.run.is_held;
        is_free && self.shows_preview() && self.obstacle().is_none()
    }

    pub fn mark_busy(&mut self, now: f64) {
        self.busy_at = now;
    }

    /// Refines a preview once the user has been idle. Returns the seconds until then, if it is still to come.
    pub fn refine_when_idle(&mut self, jobs: &Jobs, auto_run: AutoRun, now: f64) -> Option<f64> {
        let wait = self.will_refine(auto_run).then_some(self.busy_at + IDLE_TIME - now)?;
        if wait <= 0.0 {
            self.run.refine(jobs, &self.document.scenario, self.settings);
        }
        Some(wait.max(0.0))
    }

    /// Why the result on screen is not that of what is set, if it is not. A preview says so in its own way.
    pub fn staleness(&self) -> Option<&'static str> {
        let result = self.run.result.as_ref()?;
        if self.run.is_outdated(&self.document.scenario) || !self.document.problems.is_empty() {
            Some("Outdated: the scenario has changed since this run")
        } else if result.settings != self.settings && !self.shows_preview() {
            Some("Outdated: the accuracy or method has changed since this run")
        } else {
            None
        }
    }
}
