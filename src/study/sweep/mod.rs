//! One question, asked of many runs of a scenario. `docs/sweeps.md` describes it.
//!
//! A [`Question`] becomes a design, which lists the cases. An agenda hands these out as orders, to threads or to a
//! browser's workers, and gathers their outcomes. Answers and plots are worked out from the outcomes alone.

mod agenda;
mod answer;
mod crew;
mod design;
mod distribution;
mod focus;
mod folder;
mod gauge;
mod maps;
mod order;
mod outcome;
pub mod plots;
mod question;
mod report;
mod running;
mod search;
mod sheet;
mod slurm;
mod table;
mod values;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rayon::prelude::*;

use crate::error::{Error, Result, contain_panic};
use crate::geometry::Point;
use crate::input::number;
use crate::measure::Measure;
use crate::scenario::{Scenario, Value};
use crate::solution::{Settings, Solution};
pub use agenda::{Agenda, Gallery, SharedAgenda};
pub use answer::{Answer, Chance, Effect, Found, Ranking, Root};
pub use crew::work_off;
pub use design::Design;
pub use distribution::Distribution;
pub use focus::{Focus, SweepOptions};
pub use folder::{Folder, PLAN};
pub use gauge::Gauge;
pub use maps::map_aspect;
#[cfg(target_family = "wasm")]
pub use order::{Order, Report};
pub use outcome::{Outcome, Status, tally};
pub use question::Question;
pub use table::write as write_table;
pub use values::Span;

/// The most cases that a sweep may have.
pub const MAX_CASES: usize = 10_000;

/// The names of what a sweep leaves in its folder.
pub const TABLE: &str = "sweep.csv";
pub const SHEET: &str = "contact-sheet";
pub const CHART: &str = "chart";
pub const JOB: &str = "job.sbatch";
const ANSWER: &str = "answer.json";
const MAPS: &str = "maps.csv";

/// One scenario, solved with many values. Cases count from 0.
///
/// [`Sweep::new`] takes every combination of some values, and [`Sweep::asking`] any other [`Question`].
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
    pub(crate) base: Arc<Scenario>,
    pub(crate) design: Design,
    pub(crate) settings: Settings,
    pub(crate) probes: Vec<Point>,
    pub(crate) keeps_results: bool,
    pub(crate) focus: Focus,
    /// For each case, the value of each key. An empty one leaves the key as it is. A search adds rows as it goes.
    rows: Vec<Vec<String>>,
}

impl Sweep {
    /// Each of `varied` is a key and its values, as `a,b,c`, `lo:hi:n` or `lo:hi:n:log`. The last key varies fastest.
    /// At least one case has to be valid.
    pub fn new(
        base: Scenario,
        varied: &[(impl AsRef<str>, impl AsRef<str>)],
        settings: impl Into<Settings>,
    ) -> Result<Self> {
        let varied = varied.iter().map(|(key, text)| (key.as_ref().to_owned(), text.as_ref().to_owned())).collect();
        Self::asking(base, &Question::Dependence { varied }, &SweepOptions::default(), settings)
    }

    /// The sweep that answers a question.
    ///
    /// ```
    /// use porowave::{Accuracy, Answer, Progress, Question, Scenario, Sweep, SweepOptions};
    ///
    /// # let folder = tempfile::tempdir().unwrap();
    /// let question = Question::Search {
    ///     key: "domain.duration_myr".into(),
    ///     range: "0.2:1.5".into(),
    ///     measure: "front_height_km".into(),
    ///     target: "15 km".into(),
    /// };
    /// let scenario = Scenario::preset("column-uniform")?;
    /// let sweep = Sweep::asking(scenario, &question, &SweepOptions::default(), Accuracy::Draft)?;
    /// let outcomes = sweep.run(folder.path(), &Progress::default())?;
    /// let Answer::Search(found) = sweep.answer(&outcomes) else { unreachable!() };
    /// assert!(found.roots.len() == 1 && (found.roots[0].measure - 15.0).abs() < 0.15);
    /// # Ok::<(), porowave::Error>(())
    /// ```
    pub fn asking(
        base: Scenario,
        question: &Question,
        options: &SweepOptions,
        settings: impl Into<Settings>,
    ) -> Result<Self> {
        let probes = options.probes(&base)?;
        let design = question.design(&base, probes.len())?;
        let sweep = Self::of_design(base, design, probes, settings.into())?.with_options(options)?;
        sweep.keys().into_iter().try_for_each(|key| sweep.check_effect(key))?;
        Ok(sweep)
    }

    fn of_design(base: Scenario, design: Design, probes: Vec<Point>, settings: Settings) -> Result<Self> {
        design.check()?;
        let sweep = Self {
            focus: Focus::usual(&base, &design, probes.len()),
            keeps_results: !matches!(design, Design::Sample { .. }),
            rows: design.rows(),
            base: Arc::new(base),
            design,
            settings,
            probes,
        };
        let plain: Vec<_> = sweep.keys().into_iter().map(|key| sweep.plain_key(key)).collect();
        if let Some(key) = plain.iter().find(|&key| plain.iter().filter(|&other| other == key).count() > 1) {
            return Err(Error::input(format!("`{key}` is varied twice; give all its values in one list")));
        }
        let check = |case: usize| sweep.settings.check(&sweep.scenario(case)?);
        match check(0) {
            Err(error) if !(1..sweep.case_count()).into_par_iter().any(|case| check(case).is_ok()) => Err(error),
            _ => Ok(sweep),
        }
    }

    fn plain_key(&self, key: &str) -> String {
        self.base.plain_key(key).unwrap_or_else(|_| key.to_owned())
    }

    fn check_effect(&self, key: &str) -> Result<()> {
        let plain = self.plain_key(key);
        let Some(table) = plain.strip_suffix(".porosity").map(|layer| format!("{layer}.table")) else { return Ok(()) };
        let is_table_varied = self.keys().into_iter().any(|key| self.plain_key(key).starts_with(&table));
        match self.base.get(&table) {
            Ok(Value::Section(_)) if !is_table_varied => Err(Error::input(format!(
                "`{key}` has no effect, since that layer's table replaces it; remove the table, or vary another key"
            ))),
            _ => Ok(()),
        }
    }

    /// The keys that are varied.
    pub fn keys(&self) -> Vec<&str> {
        self.design.keys()
    }

    /// The number of cases. Of a search, these are the ones that are known so far.
    pub fn case_count(&self) -> usize {
        self.rows.len()
    }

    /// The value of each key in a case. It is empty where a ranking leaves the key as it is.
    pub fn values(&self, case: usize) -> Vec<&str> {
        self.rows[case % self.rows.len()].iter().map(String::as_str).collect()
    }

    /// The values of a case, in short.
    pub(crate) fn label(&self, case: usize) -> String {
        let changes = self.changes(case);
        match (&self.design, &changes[..]) {
            (Design::Ranking(_), [(key, value)]) => {
                format!("{} {}", self.base.name_of_value(key), self.value_in_words(key, value))
            }
            (Design::Ranking(_), _) if self.settings_of(case) == self.settings => "as given".into(),
            (Design::Ranking(_), _) => "as given, solved more finely".into(),
            _ => changes.iter().map(|(key, value)| self.value_in_words(key, value)).collect::<Vec<_>>().join(", "),
        }
    }

    /// Its values for a small space. Several go without their units.
    pub(crate) fn captions(&self, case: usize) -> Vec<String> {
        let changes = self.changes(case);
        let shown = |(key, value): &(String, String)| {
            let number = self.number(key, value).filter(|number| number.is_finite() && !key.ends_with(".seed"));
            let unit = |number| self.base.units().of(self.base.quantity_of(&self.plain_key(key)), number);
            match number {
                Some(number) if changes.len() > 1 => number::short(unit(number).shown(number), 3),
                _ => self.value_in_words(key, value),
            }
        };
        changes.iter().map(shown).collect()
    }

    /// The stored number that a key's value stands for, if it is one.
    pub(crate) fn number(&self, key: &str, value: &str) -> Option<f64> {
        let quantity = self.base.quantity_of(&self.plain_key(key));
        self.base.unit_context().read(value, quantity, quantity.stored_unit()).ok()
    }

    /// With the unit that suits it, if it is a number.
    pub(crate) fn value_in_words(&self, key: &str, value: &str) -> String {
        let quantity = self.base.quantity_of(&self.plain_key(key));
        match self.number(key, value).filter(|number| number.is_finite() && !key.ends_with(".seed")) {
            Some(number) => self.base.units().of(quantity, number).text(number, 4),
            None => value.to_owned(),
        }
    }

    /// What its pictures say of their origin.
    fn provenance(&self) -> String {
        format!("# Porowave {}, {}\n{}", crate::VERSION, self.settings, self.base.to_toml())
    }

    /// Whether both have the same cases and measure the same.
    pub(crate) fn has_plan_of(&self, other: &Self) -> bool {
        (&self.design, self.settings, &self.probes) == (&other.design, other.settings, &other.probes)
            && self.base == other.base
    }

    /// The numbers of a case's row in the table.
    pub fn measures(&self, outcome: &Outcome) -> Vec<Measure> {
        outcome.measures.named(&self.base)
    }

    fn changes(&self, case: usize) -> Vec<(String, String)> {
        let given = self.keys().into_iter().zip(self.values(case)).filter(|(_, value)| !value.is_empty());
        given.map(|(key, value)| (key.to_owned(), value.to_owned())).collect()
    }

    pub(crate) fn settings_of(&self, case: usize) -> Settings {
        if self.design.is_refined(case) { self.settings.refined() } else { self.settings }
    }

    /// The scenario of a case, or why it cannot be used.
    pub fn scenario(&self, case: usize) -> Result<Scenario> {
        if case >= self.case_count() {
            return Err(Error::input(format!("there is no case {case}; give 0 to {}", self.case_count() - 1)));
        }
        self.base.with(&self.changes(case))
    }

    /// Solves one case, as far as the model allows. Cancelling it gives [`Error::Interrupted`].
    pub fn solve(&self, case: usize, cancel: &AtomicBool) -> Result<Solution> {
        contain_panic(|| super::solve(&self.scenario(case)?, self.settings_of(case), cancel, |_| {}))
    }
}
