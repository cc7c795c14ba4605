//! The rough solutions that stand in for the result from an edit until the run has caught up.

use super::jobs::{Job, Jobs};
use crate::gui::platform::terms::SketchOrder;
use crate::render::Subject;
use crate::scenario::Scenario;
use crate::solution::Solution;

pub struct Sketches {
    /// The newest, and until there is one, what was on screen before.
    pub shown: Option<Subject>,
    /// Whether the last order had no answer, as for a value that cannot work.
    pub has_failed: bool,
    /// The run whose colour scales they all take.
    scaled_like: Option<Subject>,
    ordered: Option<SketchOrder>,
    job: Option<Job<Solution>>,
}

impl Sketches {
    pub fn after(shown: Option<Subject>) -> Self {
        Self { shown, has_failed: false, scaled_like: None, ordered: None, job: None }
    }

    /// Keeps the colour scales that are on screen for all sketches to come.
    pub fn hold_scales(&mut self) {
        let shown = self.shown.as_ref().filter(|shown| shown.time_myr() > 0.0);
        self.scaled_like = shown.map(|shown| shown.scaled_like().clone());
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    /// Ends a sketch under way that is of another flow. It would take the cores of the run.
    pub fn abandon_all_but(&mut self, scenario: &Scenario) {
        if self.is_busy() && self.ordered.take_if(|order| !order.scenario.has_flow_of(scenario)).is_some() {
            self.job = None;
        }
    }

    /// One sketch is finished before the newest order is begun, so that a slow scenario still moves.
    pub fn follow(&mut self, jobs: &Jobs, order: SketchOrder) {
        if let Some(answer) = self.job.as_mut().and_then(Job::poll) {
            self.job = None;
            self.take(answer.ok());
        }
        let is_covered = |last: &SketchOrder| {
            last.scenario == order.scenario && last.settings == order.settings && last.until >= order.until
        };
        if self.is_busy() || self.ordered.as_ref().is_some_and(is_covered) {
            return;
        }
        // Tracers and names change without a new flow.
        let has_flow =
            |shown: &&Subject| shown.scenario().has_flow_of(&order.scenario) && shown.time_myr() >= order.until;
        let is_same_method = self.ordered.as_ref().is_none_or(|last| last.settings == order.settings);
        match self.shown.as_ref().filter(has_flow).filter(|_| is_same_method) {
            Some(shown) => self.take(shown.relabelled(&order.scenario)),
            None => self.job = Some(jobs.sketch(order.clone())),
        }
        self.ordered = Some(order);
    }

    fn take(&mut self, answer: Option<Solution>) {
        self.has_failed = answer.is_none();
        if let Some(solution) = answer {
            self.shown = Some(Subject::sketch(solution, self.scaled_like.clone()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solution::Settings;
    use crate::solver::tests::changed;

    #[test]
    fn a_sketch_under_way_outlasts_a_new_title_but_not_a_new_flow() {
        let jobs = Jobs::new(&Default::default());
        let mut sketches = Sketches::after(None);
        let scenario = changed("column-drop", "");
        sketches.follow(&jobs, SketchOrder { scenario, settings: Settings::default(), until: 0.1 });
        sketches.abandon_all_but(&changed("column-drop", "title=other"));
        assert!(sketches.is_busy());
        sketches.abandon_all_but(&changed("column-drop", "layer.2.porosity=6e-4"));
        assert!(!sketches.is_busy());
    }
}
