//! One scenario solved for every combination of some values. `docs/sweeps.md` describes it.

mod folder;
mod sheet;
mod slurm;
mod table;
mod values;

use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use rayon::prelude::*;

use crate::error::{Error, Result, contain_panic};
use crate::measure::Measure;
use crate::measure::overall::Measures;
use crate::progress::Progress;
use crate::scenario::{Scenario, Value};
use crate::solution::{Settings, Solution};
use folder::Folder;
pub use folder::PLAN;
pub use table::{Outcome, Status};

/// The most cases that a sweep may have.
const MAX_CASES: usize = 10_000;

/// One scenario, solved for every combination of some values. Cases count from 0, and the last key varies fastest.
///
/// ```
/// use porowave::{Accuracy, Progress, Scenario, Sweep};
///
/// # let folder = tempfile::tempdir().unwrap();
/// let varied = [("layer.2.porosity", "0.05 %, 0.075 %")];
/// let sweep = Sweep::new(Scenario::preset("column-drop")?, &varied, Accuracy::Draft)?;
/// let outcomes = sweep.run(folder.path(), &Progress::default())?;
/// let peak = |case: usize| sweep.measures(&outcomes[case]).into_iter().find(|m| m.name == "peak_porosity")?.value;
/// // More fluid gathers under the tighter layer.
/// assert!(peak(0) > peak(1));
/// assert!(Sweep::stored(folder.path(), 1)?.is_complete());
/// # Ok::<(), porowave::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct Sweep {
    pub(crate) base: Scenario,
    /// Each key with its values. The last varies fastest.
    pub(crate) axes: Vec<(String, Vec<String>)>,
    pub(crate) settings: Settings,
}

impl Sweep {
    /// Each of `varied` is a key and its values, as `a,b,c` or `lo:hi:n`. At least one case has to be valid.
    pub fn new(
        base: Scenario,
        varied: &[(impl AsRef<str>, impl AsRef<str>)],
        settings: impl Into<Settings>,
    ) -> Result<Self> {
        let axis = |(key, text): (&str, &str)| match values::parse(text) {
            Ok(values) => Ok((key.trim().to_owned(), values)),
            Err(why) => Err(Error::input(format!("cannot vary `{key}` over `{text}`: {why}"))),
        };
        let axes = varied.iter().map(|(key, text)| axis((key.as_ref(), text.as_ref()))).collect::<Result<_>>()?;
        let sweep = Self { base, axes, settings: settings.into() }.checked()?;
        match sweep.axes.iter().find(|(key, _)| sweep.is_replaced_by_table(key)) {
            Some((key, _)) => Err(Error::input(format!(
                "`{key}` has no effect, since that layer's table replaces it; remove the table, or vary another key"
            ))),
            None => Ok(sweep),
        }
    }

    fn is_replaced_by_table(&self, key: &str) -> bool {
        let Some(layer) = key.strip_suffix(".porosity") else { return false };
        let table = format!("{layer}.table");
        let is_table_varied = self.axes.iter().any(|(key, _)| key.starts_with(&table));
        !is_table_varied && matches!(self.base.get(&table), Ok(Value::Section(_)))
    }

    fn checked(self) -> Result<Self> {
        if self.axes.is_empty() || self.case_count() == 0 {
            return Err(Error::input(
                "nothing is varied; name a key and its values, such as rock.viscosity_exponent=1,2",
            ));
        }
        let keys = || self.axes.iter().map(|(key, _)| key);
        if let Some(key) = keys().find(|&key| keys().filter(|&other| other == key).count() > 1) {
            return Err(Error::input(format!("`{key}` is varied twice; give all its values in one list")));
        }
        if self.case_count() > MAX_CASES {
            return Err(Error::input(format!(
                "the sweep has more than {MAX_CASES} cases; vary fewer values, or split it"
            )));
        }
        let check = |case: usize| self.settings.check(&self.scenario(case)?);
        match check(0) {
            Err(error) if !(1..self.case_count()).into_par_iter().any(|case| check(case).is_ok()) => Err(error),
            _ => Ok(self),
        }
    }

    /// The number of combinations.
    pub fn case_count(&self) -> usize {
        self.axes.iter().map(|(_, values)| values.len()).fold(1, usize::saturating_mul)
    }

    /// The value of each key in a case.
    pub fn values(&self, case: usize) -> Vec<&str> {
        let mut values = Vec::new();
        let mut rest = case;
        for (_, axis) in self.axes.iter().rev() {
            values.insert(0, axis[rest % axis.len()].as_str());
            rest /= axis.len();
        }
        values
    }

    /// The values of a case, in short.
    pub(crate) fn label(&self, case: usize) -> String {
        self.values(case).into_iter().map(values::short).collect::<Vec<_>>().join(", ")
    }

    pub(crate) fn is_of(&self, base: &Scenario, settings: Settings) -> bool {
        self.base == *base && self.settings == settings
    }

    /// The numbers of a case's row in the table.
    pub fn measures(&self, outcome: &Outcome) -> Vec<Measure> {
        outcome.measures.named(&self.base)
    }

    /// The scenario of a case, or why it cannot be used.
    pub fn scenario(&self, case: usize) -> Result<Scenario> {
        if case >= self.case_count() {
            return Err(Error::input(format!("there is no case {case}; give 0 to {}", self.case_count() - 1)));
        }
        let changes = self.axes.iter().zip(self.values(case)).map(|((key, _), value)| (key.clone(), value.to_owned()));
        self.base.with(&changes.collect::<Vec<_>>())
    }

    /// Solves one case, as far as the model allows. Cancelling it gives [`Error::Interrupted`].
    pub fn solve(&self, case: usize, cancel: &AtomicBool) -> Result<Solution> {
        contain_panic(|| super::solve(&self.scenario(case)?, self.settings, cancel))
    }

    /// Solves the cases that `folder` does not hold yet, and writes the table and the contact sheet.
    ///
    /// Cancelling gives [`Error::Interrupted`], after the table of the finished cases has been written.
    pub fn run(&self, folder: impl AsRef<Path>, progress: &Progress) -> Result<Vec<Outcome>> {
        let folder = folder.as_ref();
        self.run_share(folder, (0, 1), progress)
            .or_else(|error| if matches!(error, Error::Interrupted) { Ok(()) } else { Err(error) })?;
        self.collect(folder, progress)
    }

    /// Solves every `count`th case from the case `index` on, unless `folder` holds it already.
    pub(crate) fn run_share(&self, folder: &Path, (index, count): (usize, usize), progress: &Progress) -> Result<()> {
        let folder = Folder::prepare(folder, self)?;
        let share = (index..self.case_count()).step_by(count.max(1));
        let (total, cases) = (share.len(), share.filter(|&case| folder.outcome(case).is_none()).collect::<Vec<_>>());
        let (next, done) = (AtomicUsize::new(0), AtomicUsize::new(total - cases.len()));
        progress.report(total - cases.len(), total)?;
        // Whole cases side by side are quicker than one at a time on all cores. Each has a pool of its own, or a
        // waiting thread would start a further case in the middle of one.
        let workers = rayon::current_num_threads().min(cases.len());
        let threads = rayon::current_num_threads().div_ceil(workers.max(1));
        let work = || {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
            let pool = pool.map_err(|error| Error::Failed(format!("cannot start threads: {error}")))?;
            while let Some(&case) = cases.get(next.fetch_add(1, Ordering::Relaxed)) {
                let finished = pool.install(|| self.finish_case(case, &folder, &progress.cancel));
                finished.inspect_err(|_| next.store(cases.len(), Ordering::Relaxed))?;
                progress.report(1 + done.fetch_add(1, Ordering::Relaxed), total)?;
            }
            Ok(())
        };
        std::thread::scope(|scope| {
            let running: Vec<_> = (0..workers).map(|_| scope.spawn(|| contain_panic(work))).collect();
            running
                .into_iter()
                .try_for_each(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    }

    /// A case that cannot be solved is an outcome like any other. One that cannot be written is an error.
    fn finish_case(&self, case: usize, folder: &Folder, cancel: &AtomicBool) -> Result<()> {
        let measured = |solution: Solution| contain_panic(|| Ok((Measures::of(&solution), solution)));
        let outcome = match self.solve(case, cancel).and_then(measured) {
            Ok((measures, solution)) => {
                solution.save(folder.result_path(case))?;
                Outcome::solved(&solution, measures)
            }
            Err(Error::Interrupted) => return Err(Error::Interrupted),
            Err(error) => Outcome::failed(&error),
        };
        folder.record(case, &outcome)
    }

    /// Writes the table and the contact sheet of the cases that `folder` holds, and solves nothing.
    pub(crate) fn collect(&self, folder: &Path, progress: &Progress) -> Result<Vec<Outcome>> {
        let folder = Folder::prepare(folder, self)?;
        let outcomes: Vec<_> = (0..self.case_count()).map(|case| folder.outcome(case).unwrap_or_default()).collect();
        table::write(self, &outcomes, &folder.path.join(TABLE))?;
        sheet::write(self, &outcomes, &folder, progress)?;
        Ok(outcomes)
    }
}

/// The names of what a sweep leaves in its folder.
pub const TABLE: &str = "sweep.csv";
pub const SHEET: &str = "contact-sheet";
pub const JOB: &str = "job.sbatch";
