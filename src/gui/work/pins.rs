//! The runs that are kept for comparing.

use std::path::PathBuf;

use super::jobs::{Job, Jobs};
use crate::error::{Error, Result};
use crate::gui::platform::files::{self, Input};
use crate::gui::state::link::Pinned;
use crate::render::Subject;
use crate::scenario::Scenario;
use crate::solution::{Settings, Solution};

pub struct Pin {
    pub number: usize,
    pub run: Subject,
}

#[derive(Default)]
pub struct Pins {
    pub all: Vec<Pin>,
    /// The numbers of those shown as A and B; `None` stands for the present run.
    pub chosen: [Option<usize>; 2],
    last_number: usize,
    /// Those of an earlier start, while they are read.
    arriving: Option<Job<Pin>>,
    /// The runs that are going to be A and B, while they are solved.
    solving: [Option<Job<Solution>>; 2],
}

impl Pins {
    pub fn restored(jobs: &Jobs, files: Vec<(usize, PathBuf)>, chosen: Option<[Option<usize>; 2]>) -> Self {
        let last = files.last().map(|&(number, _)| number);
        let is_known = |pin: &Option<usize>| pin.is_none_or(|pin| files.iter().any(|&(number, _)| number == pin));
        let chosen =
            chosen.filter(|chosen| *chosen != [None; 2] && chosen.iter().all(is_known)).unwrap_or([last, None]);
        let job = jobs.stream(move |outbox| {
            for (number, path) in files {
                outbox.send(files::read(&path).and_then(|input| match input {
                    Input::Result(run) => Ok(Pin { number, run }),
                    _ => Err(Error::input(format!("{} holds no pinned run", path.display()))),
                }));
            }
            Ok(())
        });
        Self { all: Vec::new(), chosen, last_number: last.unwrap_or(0), arriving: Some(job), solving: [None, None] }
    }

    pub fn poll(&mut self) -> Result<()> {
        while let Some(pin) = self.arriving.as_mut().and_then(Job::poll) {
            self.all.push(pin?);
            self.all.sort_by_key(|pin| pin.number);
        }
        if self.arriving.take_if(|job| job.is_over()).is_some() {
            self.choose_among_those_left();
        }
        let is_last =
            |news: &Result<Solution>| news.as_ref().map_or(true, |run| run.is_complete() || run.halt.is_some());
        for side in 0..2 {
            if let Some(solved) =
                self.solving[side].as_mut().and_then(|job| std::iter::from_fn(|| job.poll()).find(is_last))
            {
                self.solving[side] = None;
                self.chosen[side] = Some(self.keep(Subject::new(solved?)));
            }
        }
        Ok(())
    }

    /// Makes these A and B, with `None` for the present run. `known` spares solving those that it has.
    pub fn compare(&mut self, jobs: &Jobs, wanted: [Option<Pinned>; 2], known: &[Subject]) {
        for (side, wanted) in wanted.into_iter().enumerate() {
            self.chosen[side] = None;
            self.solving[side] = None;
            let Some((scenario, settings)) = wanted else { continue };
            match solved(self.all.iter().map(|pin| &pin.run).chain(known), &scenario, settings) {
                Some(run) => {
                    let number = self.all.iter().find(|pin| pin.run == run).map(|pin| pin.number);
                    self.chosen[side] = Some(number.unwrap_or_else(|| self.keep(run)));
                }
                None => self.solving[side] = Some(jobs.solve(move || Solution::new(&scenario, settings))),
            }
        }
    }

    /// Whether A or B is still being solved.
    pub fn is_waiting(&self) -> bool {
        self.solving.iter().any(Option::is_some)
    }

    pub fn stop_solving(&mut self) {
        if self.is_waiting() {
            self.solving = [None, None];
            self.chosen = [self.all.last().map(|pin| pin.number), None];
        }
    }

    /// The pinned runs among A and B.
    pub fn chosen_runs(&self) -> [Option<&Subject>; 2] {
        self.chosen.map(|number| Some(&self.get(number?)?.run))
    }

    pub fn get(&self, number: usize) -> Option<&Pin> {
        self.all.iter().find(|pin| pin.number == number)
    }

    /// Keeps a run, sets it beside whatever is run next, and returns its number.
    pub fn add(&mut self, run: Subject) -> usize {
        self.stop_solving();
        self.chosen = [Some(self.keep(run)), None];
        self.last_number
    }

    fn keep(&mut self, run: Subject) -> usize {
        self.last_number += 1;
        self.all.push(Pin { number: self.last_number, run });
        self.last_number
    }

    pub fn remove(&mut self, number: usize) {
        self.all.retain(|pin| pin.number != number);
        self.choose_among_those_left();
    }

    fn choose_among_those_left(&mut self) {
        if self.chosen.iter().flatten().any(|&number| self.get(number).is_none()) {
            self.chosen = [self.all.last().map(|pin| pin.number), None];
        }
    }

    pub fn pair(&self, present: Option<&Subject>) -> Option<[Subject; 2]> {
        let [a, b] = self.chosen.map(|pin| pin.map_or(present, |pin| Some(&self.get(pin)?.run)).cloned());
        Some([a?, b?]).filter(|_| !self.all.is_empty() && !self.is_waiting())
    }
}

/// The whole solution of a scenario, if one of some runs has its flow.
pub fn solved<'a>(
    mut runs: impl Iterator<Item = &'a Subject>,
    scenario: &Scenario,
    settings: Settings,
) -> Option<Subject> {
    let run = runs.find(|run| run.settings == settings && run.is_complete() && run.scenario().has_flow_of(scenario))?;
    if run.scenario() == scenario { Some(run.clone()) } else { run.relabelled(scenario).map(Subject::new) }
}
