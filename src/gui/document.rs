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
        let origin = Origin { path: None, saved: is_saved.then(|| scenario.clone()) };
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
        self.origins.push(Origin { path, saved: Some(scenario.clone()) });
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
        self.origins[self.settled.lineage].saved.as_ref() != Some(&self.settled.scenario)
    }

    /// Names the present line of edits, for [`Self::mark_saved`].
    pub fn lineage(&self) -> usize {
        self.settled.lineage
    }

    pub fn mark_saved(&mut self, lineage: usize, scenario: Scenario, path: PathBuf) {
        self.origins[lineage] = Origin { path: Some(path), saved: Some(scenario) };
    }
}
