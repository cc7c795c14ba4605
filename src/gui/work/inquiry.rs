//! A sweep that the window solves, or has opened.

use std::sync::Arc;

use super::jobs::{Job, Jobs};
use crate::error::{Error, Result};
use crate::gui::platform::files::{self, SweepState};
use crate::gui::platform::threads;
use crate::render::Subject;
use crate::study::sweep::{Agenda, Focus, Folder, Gallery, Outcome, SharedAgenda, Status, Sweep};

pub struct Inquiry {
    pub agenda: SharedAgenda,
    /// Where its cases are kept. A browser has no such place, and solves a case again when it needs more of it.
    folder: Option<Arc<Folder>>,
    job: Option<Job<()>>,
    /// It grows whenever the agenda is replaced.
    pub generation: usize,
}

impl Inquiry {
    pub fn start(jobs: &Jobs, sweep: Sweep) -> Result<Self> {
        let folder = files::scratch_folder()?;
        Ok(Self::of(jobs, SweepState { sweep, outcomes: Vec::new(), folder }, true))
    }

    /// It fetches the maps of the cases that are solved, and solves the others if it `goes_on`.
    pub fn of(jobs: &Jobs, SweepState { sweep, outcomes, folder }: SweepState, goes_on: bool) -> Self {
        let gallery = Gallery::of(&sweep);
        let wanted = |_, outcome: &Outcome| goes_on || !outcome.status.is_open();
        let agenda = SharedAgenda::new(Agenda::new(sweep, outcomes, gallery, wanted));
        let job = Some(work_off(jobs, &agenda, &folder));
        Self { agenda, folder, job, generation: 0 }
    }

    pub fn state(&self) -> SweepState {
        let agenda = self.agenda.lock();
        SweepState { sweep: agenda.sweep.clone(), outcomes: agenda.outcomes.clone(), folder: self.folder.clone() }
    }

    pub fn is_running(&self) -> bool {
        self.agenda.lock().outstanding() > 0
    }

    /// The folder that holds it, unless that is a scratch folder.
    pub fn home(&self) -> Option<&Folder> {
        self.folder.as_deref().filter(|folder| !folder.is_scratch())
    }

    /// From now on it keeps its cases in the folder that it was saved to, if that holds all of them.
    pub fn move_to(&mut self, saved: &SweepState, folder: Folder) {
        let agenda = self.agenda.lock();
        if agenda.outstanding() == 0 && agenda.sweep.has_plan_of(&saved.sweep) && agenda.outcomes == saved.outcomes {
            self.folder = Some(Arc::new(folder));
        }
    }

    /// Solves the cases that are pending or were skipped.
    pub fn go_on(&mut self, jobs: &Jobs) {
        if self.is_running() {
            return;
        }
        let next = self.agenda.lock().resumed();
        self.replace(jobs, next);
    }

    /// Looks at something else. New maps are fetched if the field or the level has changed.
    pub fn refocus(&mut self, jobs: &Jobs, focus: Focus) {
        let mut agenda = self.agenda.lock();
        let before = std::mem::replace(&mut agenda.sweep.focus, focus.clone());
        agenda.revision += usize::from(before != focus);
        if (before.field, before.exceeds) == (focus.field, focus.exceeds) {
            return;
        }
        let is_solving = agenda.is_solving();
        let wanted = |case, outcome: &Outcome| !outcome.status.is_open() || (is_solving && agenda.is_due(case));
        let next = Agenda::new(agenda.sweep.clone(), agenda.outcomes.clone(), Gallery::of(&agenda.sweep), wanted);
        drop(agenda);
        self.replace(jobs, next);
    }

    fn replace(&mut self, jobs: &Jobs, agenda: Agenda) {
        self.agenda.lock().stop();
        self.agenda = SharedAgenda::new(agenda);
        self.generation += 1;
        self.job = Some(work_off(jobs, &self.agenda, &self.folder));
    }

    /// What has gone wrong since the last call.
    pub fn failure(&mut self) -> Option<Error> {
        self.job.as_mut()?.poll()?.err().filter(|error| !matches!(error, Error::Interrupted))
    }

    /// Reads a case's result, if that is kept.
    pub fn fetch(&self, jobs: &Jobs, case: usize, status: Status) -> Job<Option<Subject>> {
        let folder = self.folder.clone().filter(|_| status.is_solved());
        jobs.start(move |_| Ok(folder.and_then(|folder| folder.result(case)).map(Subject::new)))
    }
}

fn work_off(jobs: &Jobs, agenda: &SharedAgenda, folder: &Option<Arc<Folder>>) -> Job<()> {
    jobs.delegate(|outbox| {
        threads::work_off(agenda.clone(), folder.clone(), outbox.progress.clone(), move |ending| outbox.send(ending))
    })
}

impl Drop for Inquiry {
    fn drop(&mut self) {
        self.agenda.lock().stop();
    }
}
