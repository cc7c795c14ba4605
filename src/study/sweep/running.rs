//! A sweep solved into a folder, whole or in tasks.

use std::path::Path;

use super::agenda::{Agenda, Gallery, SharedAgenda};
use super::design::Design;
use super::folder::Folder;
use super::outcome::Outcome;
use super::{Sweep, crew};
use crate::error::{Error, Result};
use crate::progress::Progress;

impl Sweep {
    /// Solves the cases that `folder` does not hold yet, and writes the table, the answer and its pictures.
    ///
    /// Cancelling gives [`Error::Interrupted`], after the table of the finished cases has been written.
    pub fn run(&self, folder: impl AsRef<Path>, progress: &Progress) -> Result<Vec<Outcome>> {
        let folder = folder.as_ref();
        self.run_share(folder, (0, 1), progress)
            .or_else(|error| if matches!(error, Error::Interrupted) { Ok(()) } else { Err(error) })?;
        self.collect(folder, progress)
    }

    /// Solves every `count`th case from the case `index` on, unless `folder` holds it already.
    ///
    /// The later cases of a search depend on all earlier ones, so the task that ends last goes on with them.
    pub(crate) fn run_share(&self, folder: &Path, (index, count): (usize, usize), progress: &Progress) -> Result<()> {
        let folder = Folder::at(folder);
        folder.prepare(self)?;
        let is_search = matches!(self.design, Design::Search(_));
        let is_own = |case: usize| case % count.max(1) == index || case >= self.design.planned_count();
        let lacks_map = |case: usize| self.map_request().is_some_and(|request| !folder.can_map(case, request.field));
        let wanted = |case: usize, outcome: &Outcome| is_own(case) && (outcome.status.is_open() || lacks_map(case));
        for _ in 0..if is_search { 2 } else { 1 } {
            let mut sweep = self.clone();
            let read = |sweep: &Sweep, case| (is_search || is_own(case)).then(|| folder.outcome(sweep, case));
            let known = sweep.catch_up(|sweep, case| read(sweep, case).unwrap_or_default());
            crew::work_off(&SharedAgenda::new(Agenda::new(sweep, known, Gallery::Nothing, wanted)), &folder, progress)?;
        }
        Ok(())
    }

    /// Writes the table, the answer and its pictures from the cases that `folder` holds, and solves nothing.
    pub(crate) fn collect(&self, folder: &Path, progress: &Progress) -> Result<Vec<Outcome>> {
        let folder = Folder::at(folder);
        folder.prepare(self)?;
        let mut sweep = self.clone();
        let outcomes = folder.outcomes(&mut sweep);
        sweep.write_report(&outcomes, &folder, progress)?;
        Ok(outcomes)
    }

    /// Puts a sweep that was solved in one folder into another. If cases are left, it gets a job array for them.
    pub(crate) fn save(&self, outcomes: &[Outcome], from: &Folder, to: &Path, progress: &Progress) -> Result<()> {
        let folder = Folder::at(to);
        folder.prepare(self)?;
        folder.copy_cases(from, progress)?;
        if outcomes.iter().any(|outcome| outcome.status.is_open()) {
            self.write_job(to)?;
        }
        self.write_report(outcomes, &folder, progress)
    }
}
