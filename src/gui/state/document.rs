//! The scenario and the settings being edited, with their history and the scenario's file.

use std::path::PathBuf;

use super::session::{Kept, Work};
use crate::scenario::units::Units;
use crate::scenario::{Problem, Scenario};
use crate::solution::Settings;

const MOST_UNDO_STEPS: usize = 500;

#[derive(Clone)]
struct Version {
    scenario: Scenario,
    settings: Settings,
    /// Which opened or loaded scenario it descends from.
    lineage: usize,
}

/// A scenario that was opened or loaded, with all edits of it.
struct Origin {
    path: Option<PathBuf>,
    /// As it was last saved or loaded; `None` for work that was never in a file.
    saved: Option<Scenario>,
    /// As it was last on screen. That outlasts the history of steps.
    latest: Scenario,
    /// The document's revision then.
    seen: u64,
    /// Whether a lesson loaded it. Changes that a lesson invites are not missed when it moves on.
    is_exercise: bool,
}

impl Origin {
    fn new(Kept { scenario, path, is_unsaved }: Kept) -> Self {
        Self { path, saved: (!is_unsaved).then(|| scenario.clone()), latest: scenario, seen: 0, is_exercise: false }
    }

    fn is_unsaved(&self) -> bool {
        self.saved.as_ref() != Some(&self.latest)
    }

    fn kept(&self) -> Kept {
        Kept { scenario: self.latest.clone(), path: self.path.clone(), is_unsaved: self.is_unsaved() }
    }
}

pub struct Document {
    /// Panels edit these two freely; [`Self::settle`] makes a step of what they did.
    pub scenario: Scenario,
    pub settings: Settings,
    pub problems: Vec<Problem>,
    /// Those of the last version without a problem.
    sound_units: Units,
    settled: Version,
    undone: Vec<Version>,
    earlier: Vec<Version>,
    origins: Vec<Origin>,
    revision: u64,
}

impl Document {
    pub fn new(present: Kept, set_aside: Vec<Kept>) -> Self {
        let scenario = present.scenario.clone();
        Self {
            problems: scenario.problems(),
            sound_units: scenario.units(),
            settled: Version { scenario: scenario.clone(), settings: Settings::default(), lineage: 0 },
            settings: Settings::default(),
            scenario,
            undone: Vec::new(),
            earlier: Vec::new(),
            origins: [present].into_iter().chain(set_aside).map(Origin::new).collect(),
            revision: 1,
        }
    }

    /// Replaces the scenario. Undo brings the former back, with its file.
    pub fn load(&mut self, scenario: Scenario, path: Option<PathBuf>) {
        self.settle();
        self.origins.push(Origin::new(Kept { scenario: scenario.clone(), path, is_unsaved: false }));
        self.step_to(Version { scenario, settings: self.settings, lineage: self.origins.len() - 1 });
    }

    /// Changes them within the present step.
    pub fn use_settings(&mut self, settings: Settings) {
        self.settings = settings;
        self.settled.settings = settings;
    }

    /// Whether there are changes that are no step yet.
    pub fn is_edited(&self) -> bool {
        self.scenario != self.settled.scenario || self.settings != self.settled.settings
    }

    /// Drops the changes that are no step yet.
    pub fn revert(&mut self) {
        self.scenario = self.settled.scenario.clone();
        self.settings = self.settled.settings;
    }

    /// Ends an edit, and returns whether there was one. It is not called during a drag, so a drag is one step.
    pub fn settle(&mut self) -> bool {
        let is_edited = self.is_edited();
        if is_edited {
            self.step_to(Version { scenario: self.scenario.clone(), settings: self.settings, ..self.settled });
        }
        is_edited
    }

    fn step_to(&mut self, version: Version) {
        let former = self.become_version(version);
        self.earlier.push(former);
        self.earlier.drain(..self.earlier.len().saturating_sub(MOST_UNDO_STEPS));
        self.undone.clear();
    }

    fn become_version(&mut self, version: Version) -> Version {
        self.scenario = version.scenario.clone();
        self.settings = version.settings;
        self.problems = version.scenario.problems();
        if self.problems.is_empty() || version.lineage != self.settled.lineage {
            self.sound_units = version.scenario.units();
        }
        self.origins[self.settled.lineage].seen = self.revision;
        self.origins[version.lineage].latest = version.scenario.clone();
        self.revision += 1;
        std::mem::replace(&mut self.settled, version)
    }

    /// Those of the entries. A value that cannot work changes none of them.
    pub fn units(&self) -> Units {
        if self.problems.is_empty() { self.scenario.units() } else { self.sound_units }
    }

    pub fn can_undo(&self) -> bool {
        !self.earlier.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    pub fn undo(&mut self) {
        self.settle();
        if let Some(version) = self.earlier.pop() {
            let former = self.become_version(version);
            self.undone.push(former);
        }
    }

    pub fn redo(&mut self) {
        if let Some(version) = self.undone.pop() {
            let former = self.become_version(version);
            self.earlier.push(former);
        }
    }

    fn origin(&self) -> &Origin {
        &self.origins[self.settled.lineage]
    }

    pub fn path(&self) -> Option<&PathBuf> {
        self.origin().path.as_ref()
    }

    pub fn is_unsaved(&self) -> bool {
        self.origin().is_unsaved()
    }

    /// The scenarios that were replaced while they had unsaved changes, the newest first, each with its lineage.
    pub fn set_aside(&self) -> Vec<(usize, &Scenario)> {
        let is_missed = |&(lineage, origin): &(usize, &Origin)| {
            lineage != self.settled.lineage && !origin.is_exercise && origin.is_unsaved()
        };
        let mut missed: Vec<(usize, &Origin)> = self.origins.iter().enumerate().filter(is_missed).collect();
        missed.sort_by_key(|(_, origin)| std::cmp::Reverse(origin.seen));
        missed.into_iter().map(|(lineage, origin)| (lineage, &origin.latest)).collect()
    }

    pub fn return_to(&mut self, lineage: usize) {
        self.settle();
        self.step_to(Version { scenario: self.origins[lineage].latest.clone(), settings: self.settings, lineage });
    }

    pub fn has_unsaved_work(&self) -> bool {
        self.is_unsaved() || !self.set_aside().is_empty()
    }

    /// It grows whenever [`Self::work`] may have changed.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn work(&self) -> Work {
        let set_aside = self.set_aside().into_iter().map(|(lineage, _)| self.origins[lineage].kept());
        Work { present: Some(self.origin().kept()), set_aside: set_aside.collect() }
    }

    /// What is left once all unsaved changes are thrown away.
    pub fn saved_work(&self) -> Work {
        let kept = |scenario| Kept { scenario, path: self.path().cloned(), is_unsaved: false };
        Work { present: self.origin().saved.clone().map(kept), set_aside: Vec::new() }
    }

    pub fn is_exercise(&self) -> bool {
        self.origin().is_exercise
    }

    pub fn set_exercise(&mut self, is_exercise: bool) {
        self.origins[self.settled.lineage].is_exercise = is_exercise;
    }

    pub fn mark_unsaved(&mut self) {
        self.origins[self.settled.lineage].saved = None;
        self.revision += 1;
    }

    /// Names the present line of edits.
    pub fn lineage(&self) -> usize {
        self.settled.lineage
    }

    pub fn mark_saved(&mut self, lineage: usize, scenario: Scenario, path: PathBuf) {
        let origin = &mut self.origins[lineage];
        origin.path = Some(path);
        origin.saved = Some(scenario);
        origin.is_exercise = false;
        self.revision += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_set_aside_outlasts_the_history_of_steps() {
        let preset = Scenario::preset("column-drop").unwrap();
        let mut document = Document::new(Kept { scenario: preset.clone(), path: None, is_unsaved: false }, Vec::new());
        document.scenario.title = "Mine".into();
        document.load(preset, None);
        for step in 0..=MOST_UNDO_STEPS {
            document.scenario.title = step.to_string();
            document.settle();
        }
        assert_eq!(document.work().set_aside[0].scenario.title, "Mine");
    }
}
