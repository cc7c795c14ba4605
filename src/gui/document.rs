//! The scenario being edited, with its history and its file.

use std::path::PathBuf;

use crate::scenario::{Problem, Scenario};

const MOST_UNDO_STEPS: usize = 500;

#[derive(Clone)]
struct Version {
    scenario: Scenario,
    /// Which opened or loaded scenario it descends from.
    lineage: usize,
}

struct Origin {
    path: Option<PathBuf>,
    /// As it was last saved or loaded; `None` for work that was recovered.
    saved: Option<Scenario>,
    /// Whether a lesson loaded it. Changes that a lesson invites are not missed when it moves on.
    is_exercise: bool,
}

pub struct Document {
    /// Panels edit this freely; [`Self::settle`] makes a step of what they did.
    pub scenario: Scenario,
    pub problems: Vec<Problem>,
    settled: Version,
    undone: Vec<Version>,
    earlier: Vec<Version>,
    origins: Vec<Origin>,
}

impl Document {
    pub fn new(scenario: Scenario, is_saved: bool) -> Self {
        let origin = Origin { path: None, saved: is_saved.then(|| scenario.clone()), is_exercise: false };
        let settled = Version { scenario: scenario.clone(), lineage: 0 };
        Self {
            problems: scenario.problems(),
            scenario,
            settled,
            undone: Vec::new(),
            earlier: Vec::new(),
            origins: vec![origin],
        }
    }

    /// Replaces the scenario. Undo brings the former back, with its file.
    pub fn load(&mut self, scenario: Scenario, path: Option<PathBuf>) {
        self.settle();
        self.origins.push(Origin { path, saved: Some(scenario.clone()), is_exercise: false });
        self.step_to(Version { scenario, lineage: self.origins.len() - 1 });
    }

    /// Ends an edit, and returns whether there was one. It is not called during a drag, so a drag is one step.
    pub fn settle(&mut self) -> bool {
        let is_edited = self.scenario != self.settled.scenario;
        if is_edited {
            self.step_to(Version { scenario: self.scenario.clone(), lineage: self.settled.lineage });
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
        (self.scenario, self.problems) = (version.scenario.clone(), version.scenario.problems());
        std::mem::replace(&mut self.settled, version)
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

    pub fn path(&self) -> Option<&PathBuf> {
        self.origins[self.settled.lineage].path.as_ref()
    }

    pub fn is_unsaved(&self) -> bool {
        self.differs_from_file(&self.settled)
    }

    fn differs_from_file(&self, version: &Version) -> bool {
        self.origins[version.lineage].saved.as_ref() != Some(&version.scenario)
    }

    fn versions_set_aside(&self) -> impl Iterator<Item = &Version> {
        let mut seen = vec![self.settled.lineage];
        self.earlier.iter().rev().filter(move |version| {
            let is_last = !seen.contains(&version.lineage);
            seen.extend(is_last.then_some(version.lineage));
            is_last && !self.origins[version.lineage].is_exercise && self.differs_from_file(version)
        })
    }

    /// The scenarios that were replaced while they had unsaved changes, the newest first.
    pub fn set_aside(&self) -> impl Iterator<Item = &Scenario> {
        self.versions_set_aside().map(|version| &version.scenario)
    }

    pub fn return_to_set_aside(&mut self, index: usize) {
        let version = self.versions_set_aside().nth(index).cloned();
        if let Some(version) = version {
            self.step_to(version);
        }
    }

    /// The present scenario if it is unsaved, or else one that was set aside.
    pub fn unsaved_work(&self) -> Option<&Scenario> {
        if self.is_unsaved() { Some(&self.scenario) } else { self.set_aside().next() }
    }

    pub fn is_exercise(&self) -> bool {
        self.origins[self.settled.lineage].is_exercise
    }

    pub fn mark_exercise(&mut self) {
        self.origins[self.settled.lineage].is_exercise = true;
    }

    pub fn mark_unsaved(&mut self) {
        self.origins[self.settled.lineage].saved = None;
    }

    /// Names the present line of edits, for [`Self::mark_saved`].
    pub fn lineage(&self) -> usize {
        self.settled.lineage
    }

    pub fn mark_saved(&mut self, lineage: usize, scenario: Scenario, path: PathBuf) {
        self.origins[lineage] = Origin { path: Some(path), saved: Some(scenario), is_exercise: false };
    }
}
