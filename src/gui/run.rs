//! The solver in the background, and the result on screen.

use super::jobs::{Job, Jobs, on_own_threads};
use crate::error::Result;
use crate::render::Subject;
use crate::scenario::Scenario;
use crate::solution::{Settings, Solution};

#[derive(Default)]
pub struct Run {
    /// It stays until the first slab of the next run replaces it.
    pub result: Option<Subject>,
    /// With what it solves, and how.
    job: Option<(Scenario, Settings, Job<Solution>)>,
}

impl Run {
    pub fn is_solving(&self) -> bool {
        self.job.is_some()
    }

    /// Those of the run under way, or else of the result.
    pub fn settings(&self) -> Option<Settings> {
        self.job.as_ref().map(|(_, settings, _)| *settings).or(self.result.as_ref().map(|result| result.settings))
    }

    /// Solves a scenario from its start, in place of any run under way.
    pub fn start(&mut self, jobs: &Jobs, scenario: &Scenario, settings: Settings) {
        let own = scenario.clone();
        self.launch(jobs, scenario.clone(), settings, move || Solution::new(&own, settings));
    }

    /// The result under `scenario`, if that only asks for more time and there is more to compute.
    pub fn continuable(&self, scenario: &Scenario) -> Option<Solution> {
        let result = self.result.as_ref().filter(|result| result.time_myr() < scenario.domain.duration_myr)?;
        result.relabelled(scenario)
    }

    pub fn resume(&mut self, jobs: &Jobs, solution: Solution) {
        self.launch(jobs, solution.scenario().clone(), solution.settings, move || Ok(solution));
    }

    fn launch(
        &mut self,
        jobs: &Jobs,
        scenario: Scenario,
        settings: Settings,
        begin: impl FnOnce() -> Result<Solution> + Send + 'static,
    ) {
        let job = jobs.stream(|outbox| {
            let mut solution = begin()?;
            let hand_over = |solution: &Solution| {
                outbox.send(Ok(solution.clone()));
                Ok(())
            };
            on_own_threads(|| solution.advance(&outbox.progress.cancel, hand_over))?;
            // The reason why a run ended early comes after its last slab.
            if solution.halt.is_some() { hand_over(&solution) } else { Ok(()) }
        });
        self.job = Some((scenario, settings, job));
    }

    pub fn stop(&mut self) {
        self.job = None;
    }

    /// Shows a result that was computed elsewhere.
    pub fn adopt(&mut self, result: Subject) {
        (self.job, self.result) = (None, Some(result));
    }

    /// Takes in the slabs that have arrived, under the names and tracers of `scenario`.
    pub fn poll(&mut self, scenario: &Scenario) -> Result<()> {
        let Some((.., job)) = &mut self.job else { return Ok(()) };
        let newest = std::iter::from_fn(|| job.poll()).last();
        if job.is_over() {
            self.job = None;
        }
        if let Some(solution) = newest.transpose()? {
            self.result = Some(Subject::new(solution));
            self.relabel(scenario);
        }
        Ok(())
    }

    /// Gives the result the names and tracers of `scenario`, if it has that scenario's flow.
    pub fn relabel(&mut self, scenario: &Scenario) {
        let fits = |result: &&Subject| result.scenario() != scenario && result.scenario().has_flow_of(scenario);
        if let Some(relabelled) = self.result.as_ref().filter(fits).and_then(|result| result.relabelled(scenario)) {
            self.result = Some(Subject::new(relabelled));
        }
    }

    /// Whether the flow of `scenario` is being solved or else is on screen.
    pub fn covers(&self, scenario: &Scenario) -> bool {
        self.job
            .as_ref()
            .map_or_else(|| self.result.is_some() && !self.is_outdated(scenario), |(own, ..)| own.has_flow_of(scenario))
    }

    pub fn is_outdated(&self, scenario: &Scenario) -> bool {
        self.result.as_ref().is_some_and(|result| !result.scenario().has_flow_of(scenario))
    }
}
