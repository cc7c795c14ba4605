//! The scenario and its run, when that run starts by itself, and what is on screen meanwhile.

use std::path::PathBuf;

use super::jobs::Jobs;
use super::run::Run;
use super::sketches::Sketches;
use crate::gui::names;
use crate::gui::platform::terms::SketchOrder;
use crate::gui::state::document::Document;
use crate::render::Subject;
use crate::scenario::Scenario;
use crate::solution::Settings;

pub struct Bench {
    pub document: Document,
    pub run: Run,
    /// From an edit until the run has reached the time on show.
    sketches: Option<Sketches>,
    /// Whether the present drag has changed the scenario.
    is_in_drag: bool,
    /// The settings when an edit was last answered.
    answered: Settings,
}

impl Bench {
    pub fn new(document: Document) -> Self {
        Self { answered: document.settings, document, run: Run::default(), sketches: None, is_in_drag: false }
    }

    /// Sets them as part of something else than an edit.
    pub fn use_settings(&mut self, settings: Settings) {
        self.document.use_settings(settings);
        self.answered = settings;
    }

    /// Why the scenario cannot be solved, if it cannot.
    pub fn obstacle(&self) -> Option<String> {
        let Document { scenario, settings, problems, .. } = &self.document;
        let cause = match problems.first() {
            Some(problem) => names::problem(problem, scenario, &self.document.units()),
            None => names::advice(&settings.check(scenario).err()?.to_string()),
        };
        Some(format!("Cannot run. {cause}."))
    }

    /// What the pictures are of: a sketch, or else the result.
    pub fn shown(&self) -> Option<&Subject> {
        self.sketches.as_ref().and_then(|sketches| sketches.shown.as_ref()).or(self.run.result.as_ref())
    }

    /// The result, unless something else stands in for it on screen.
    pub fn shown_result(&self) -> Option<&Subject> {
        self.run.result.as_ref().filter(|_| self.sketches.is_none())
    }

    /// What the mark on the pictures says, while they are not the result.
    pub fn sketch_mark(&self) -> Option<&'static str> {
        let shown = self.sketches.as_ref().filter(|sketches| !sketches.has_failed)?.shown.as_ref()?;
        Some(if shown.is_sketch() { "Sketch" } else { "Updating…" })
    }

    pub fn is_in_drag(&self) -> bool {
        self.is_in_drag
    }

    /// Puts another scenario in place of the present one, without solving it.
    pub fn load(&mut self, scenario: Scenario, path: Option<PathBuf>) {
        self.sketches = None;
        self.run.relabel(&scenario);
        self.document.load(scenario, path);
    }

    /// Shows a result that was computed elsewhere.
    pub fn adopt(&mut self, result: Subject) {
        self.sketches = None;
        self.run.adopt(result);
    }

    /// Keeps what is on screen: a sketch of the present scenario, or else the slabs so far.
    pub fn stop(&mut self) {
        self.run.stop();
        self.sketches.take_if(|sketches| sketches.is_busy());
    }

    /// Solves with the chosen settings, unless that is under way. Returns whether it can.
    pub fn start(&mut self, jobs: &Jobs) -> bool {
        self.document.settle();
        let Document { scenario, settings, .. } = &self.document;
        self.answered = *settings;
        let can_run = self.obstacle().is_none();
        let is_under_way = self.run.is_solving() && self.run.covers(scenario) && self.run.settings() == Some(*settings);
        if can_run && is_under_way {
            return true;
        }
        self.sketches = None;
        match can_run {
            true => self.run.start(jobs, scenario, *settings),
            false => self.run.interrupt(),
        }
        can_run
    }

    /// Ends an edit, and returns whether there was one. A drag that ends where it began counts too.
    pub fn settle(&mut self) -> bool {
        self.document.settle() | std::mem::take(&mut self.is_in_drag)
    }

    /// Brings the result up to date with the scenario, as far as the user wants that done unasked.
    pub fn follow_edit(&mut self, jobs: &Jobs, runs_on_change: bool) {
        let Document { scenario, settings, .. } = &self.document;
        self.run.relabel(scenario);
        let is_new = std::mem::replace(&mut self.answered, *settings) != *settings;
        let lacks_settings = is_new && self.run.settings() != Some(*settings);
        if self.obstacle().is_some() {
            self.sketches = None;
            return self.run.interrupt();
        }
        if !runs_on_change {
            self.sketches = None;
            return;
        }
        if self.run.covers(scenario) && !lacks_settings {
            return;
        }
        let has_settings = self.run.result.as_ref().is_some_and(|result| result.settings == *settings);
        if has_settings && self.run.can_continue(scenario) {
            return self.run.resume(jobs, scenario);
        }
        self.run.start(jobs, scenario, *settings);
        if self.sketches.is_none() && self.run.is_outdated(scenario) {
            self.sketches = Some(Sketches::after(self.run.result.clone()));
        }
    }

    /// Lets sketches follow what is being dragged. They get the cores of a run that the drag has made useless.
    pub fn follow_drag(&mut self) {
        if !self.document.is_edited() {
            return;
        }
        if !std::mem::replace(&mut self.is_in_drag, true) {
            self.sketches.get_or_insert_with(|| Sketches::after(self.run.result.clone())).hold_scales();
        }
        if !self.run.covers(&self.document.scenario) {
            self.run.interrupt();
        }
    }

    /// Keeps the sketches coming for as long as the result has not reached `time`.
    pub fn sketch_until(&mut self, jobs: &Jobs, time: f64) {
        let Some(sketches) = &mut self.sketches else { return };
        let Document { scenario, settings, .. } = &self.document;
        let until = time.min(scenario.duration_myr());
        let has_caught_up = self.run.result.as_ref().is_some_and(|result| {
            let is_of_it = result.scenario() == scenario && result.settings == *settings;
            is_of_it && (result.time_myr() >= until || result.halt.is_some())
        });
        if !self.is_in_drag {
            sketches.abandon_all_but(scenario);
        }
        if !self.is_in_drag && (has_caught_up || (sketches.has_failed && !sketches.is_busy())) {
            self.sketches = None;
        } else {
            sketches.follow(jobs, SketchOrder { scenario: scenario.clone(), settings: *settings, until });
        }
    }

    /// Why the pictures are not of what is set, if they are not and no answer is coming.
    pub fn staleness(&self) -> Option<&'static str> {
        let Document { scenario, settings, problems, .. } = &self.document;
        let shown = self.shown()?;
        if let Some(sketches) = &self.sketches {
            sketches.has_failed.then_some("Outdated: this cannot be solved as it is now")
        } else if self.run.is_outdated(scenario) || !problems.is_empty() {
            Some("Outdated: the scenario has changed since this run")
        } else if shown.settings != *settings {
            Some("Outdated: the accuracy or method has changed since this run")
        } else {
            None
        }
    }
}
