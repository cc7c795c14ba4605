//! The runs that are kept for comparing.

use std::path::PathBuf;

use super::jobs::{Job, Jobs};
use crate::error::{Error, Result};
use crate::gui::names;
use crate::gui::platform::files::{self, Input};
use crate::render::Subject;

pub struct Pin {
    pub number: usize,
    pub run: Subject,
}

impl Pin {
    pub fn name(&self) -> String {
        format!("{}. {}", self.number, names::title(self.run.scenario()))
    }
}

#[derive(Default)]
pub struct Pins {
    pub all: Vec<Pin>,
    /// The numbers of those shown as A and B; `None` stands for the present run.
    pub chosen: [Option<usize>; 2],
    last_number: usize,
    /// Those of an earlier start, while they are read.
    arriving: Option<Job<Pin>>,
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
        Self { all: Vec::new(), chosen, last_number: last.unwrap_or(0), arriving: Some(job) }
    }

    pub fn poll(&mut self) -> Result<()> {
        while let Some(pin) = self.arriving.as_mut().and_then(Job::poll) {
            self.all.push(pin?);
            self.all.sort_by_key(|pin| pin.number);
        }
        if self.arriving.take_if(|job| job.is_over()).is_some() {
            self.choose_among_those_left();
        }
        Ok(())
    }

    pub fn get(&self, number: usize) -> Option<&Pin> {
        self.all.iter().find(|pin| pin.number == number)
    }

    /// Keeps a run, sets it beside whatever is run next, and returns its number.
    pub fn add(&mut self, run: Subject) -> usize {
        self.last_number += 1;
        self.chosen = [Some(self.last_number), None];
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

    /// Makes a run A, and pins it if it is not pinned yet.
    pub fn choose(&mut self, run: &Subject) {
        let known = self.all.iter().find(|pin| pin.run == *run).map(|pin| pin.number);
        self.chosen = [Some(known.unwrap_or_else(|| self.add(run.clone()))), None];
    }

    pub fn pair(&self, present: Option<&Subject>) -> Option<[Subject; 2]> {
        let [a, b] = self.chosen.map(|pin| pin.map_or(present, |pin| Some(&self.get(pin)?.run)).cloned());
        Some([a?, b?]).filter(|_| !self.all.is_empty())
    }
}
