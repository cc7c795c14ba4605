//! The solver in the background, and the result on screen.

use super::jobs::{Job, Jobs};
use super::pace::Pace;
use crate::error::Result;
use crate::render::Subject;
use crate::scenario::Scenario;
use crate::solution::{Settings, Solution};

#[derive(Default)]
pub struct Run {
    /// It stays until the first slab of the next run replaces it.
    pub result: Option<Subject>,
    solving: Option<Solving>,
    /// Whether the result is to stay as it is until the user asks for more: it was stopped or opened, or it failed.
    pub is_held: bool,
}

struct Solving {
    scenario: Scenario,
    settings: Settings,
    job: Job<Solution>,
    /// Whether the result is its own.
    has_answered: bool,
}

impl Run {
    pub fn is_solving(&self) -> bool {
        self.solving.is_some()
    }

    /// Those of the run under way, or else of the result.
    pub fn settings(&self) -> Option<Settings> {
        self.solving.as_ref().map(|solving| solving.settings).or(self.result.as_ref().map(|result| result.settings))
    }

    /// A `sketch` of the same flow improves the forecast.
    pub fn pace(&self, sketch: Option<&Solution>) -> Option<Pace> {
        let solving = self.solving.as_ref()?;
        let sketch = sketch.filter(|sketch| sketch.scenario().has_flow_of(&solving.scenario));
        let own = self.result.as_ref().filter(|_| solving.has_answered);
        Some(own.map_or_else(Pace::default, |run| Pace::of(run, sketch)))
    }

    /// Solves a scenario from its start, in place of any run under way.
    pub fn start(&mut self, jobs: &Jobs, scenario: &Scenario, settings: Settings) {
        let own = scenario.clone();
        self.launch(jobs, scenario.clone(), settings, move || Solution::new(&own, settings));
    }

    /// Whether `scenario` only asks for more time than the result has.
    pub fn can_continue(&self, scenario: &Scenario) -> bool {
        self.result
            .as_ref()
            .is_some_and(|result| result.time_myr() < scenario.duration_myr() && result.can_become(scenario))
    }

    pub fn resume(&mut self, jobs: &Jobs, scenario: &Scenario) {
        if let Some(solution) = self.result.as_ref().and_then(|result| result.relabelled(scenario)) {
            self.launch(jobs, scenario.clone(), solution.settings, move || Ok(solution));
        }
    }

    fn launch(
        &mut self,
        jobs: &Jobs,
        scenario: Scenario,
        settings: Settings,
        begin: impl FnOnce() -> Result<Solution> + Send + 'static,
    ) {
        let job = jobs.solve(begin);
        self.solving = Some(Solving { scenario, settings, job, has_answered: false });
        self.is_held = false;
    }

    /// Ends the run under way, which may be taken up again unasked.
    pub fn interrupt(&mut self) {
        self.solving = None;
    }

    pub fn stop(&mut self) {
        self.interrupt();
        self.is_held = true;
    }

    /// Shows a result that was computed elsewhere.
    pub fn adopt(&mut self, result: Subject) {
        self.stop();
        self.result = Some(result);
    }

    /// Takes in the slabs that have arrived, under the names and tracers of `scenario`.
    pub fn poll(&mut self, scenario: &Scenario) -> Result<()> {
        let Some(solving) = &mut self.solving else { return Ok(()) };
        let arrived = match std::iter::from_fn(|| solving.job.poll()).last().transpose() {
            Ok(arrived) => arrived,
            Err(error) => {
                self.stop();
                return Err(error);
            }
        };
        solving.has_answered |= arrived.is_some();
        self.solving.take_if(|solving| solving.job.is_over());
        if let Some(solution) = arrived {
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

    /// Whether the flow of `scenario` is being solved, or else is on screen as far as it is going to get.
    pub fn covers(&self, scenario: &Scenario) -> bool {
        let has_ended = |result: &Subject| self.is_held || result.is_complete() || result.halt.is_some();
        match &self.solving {
            Some(solving) => solving.scenario.has_flow_of(scenario),
            None => self.result.as_ref().is_some_and(has_ended) && !self.is_outdated(scenario),
        }
    }

    pub fn is_outdated(&self, scenario: &Scenario) -> bool {
        self.result.as_ref().is_some_and(|result| !result.scenario().has_flow_of(scenario))
    }
}
