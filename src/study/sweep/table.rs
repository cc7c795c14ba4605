//! What came of each case, and the table of them all.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::Sweep;
use crate::error::{Error, Result};
use crate::input::number;
use crate::io::{atomic, table::write_rows};
use crate::measure::Scalar;
use crate::measure::overall::Measures;
use crate::solution::Solution;

/// How far a case of a sweep has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// Its whole duration is solved.
    Complete,
    /// The pores closed, or the solver could not go on.
    Stopped,
    /// Its scenario cannot be used.
    Failed,
    /// It is not solved yet.
    #[default]
    Pending,
}

impl Status {
    pub(crate) const ALL: [Self; 4] = [Self::Complete, Self::Stopped, Self::Failed, Self::Pending];

    pub(crate) fn word(self) -> &'static str {
        ["complete", "stopped", "failed", "pending"][self as usize]
    }
}

/// What came of one case of a sweep. [`Sweep::measures`] gives its numbers.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    /// How far it has come.
    pub status: Status,
    /// The warnings and findings of a run, or why there was none.
    pub message: String,
    time_myr: Option<f64>,
    error_estimate: Option<f64>,
    #[serde(flatten)]
    pub(super) measures: Measures,
}

impl Outcome {
    pub(super) fn solved(solution: &Solution, measures: Measures) -> Self {
        let summary = solution.summary();
        Self {
            status: if summary.complete { Status::Complete } else { Status::Stopped },
            message: [summary.warnings, summary.findings].concat().join(" "),
            time_myr: Some(summary.time_myr),
            error_estimate: summary.error_estimate,
            measures,
        }
    }

    pub(super) fn failed(error: &Error) -> Self {
        Self { status: Status::Failed, message: error.to_string().replace('\n', "; "), ..Self::default() }
    }
}

/// The table holds no timings, so it is the same wherever the cases were solved.
pub fn write(sweep: &Sweep, outcomes: &[Outcome], path: &Path) -> Result<()> {
    let horizons = outcomes.iter().map(|outcome| outcome.measures.horizons.len());
    let horizons = horizons.fold(sweep.base.layers.len().saturating_sub(1), usize::max);
    let of_state = Scalar::of_state(horizons);
    let of_run = Scalar::of_run(&sweep.base);
    let name = |scalar: &Scalar| scalar.name(&sweep.base);
    let mut header = vec!["case".to_owned()];
    header.extend(sweep.axes.iter().map(|(key, _)| key.clone()));
    header.extend(of_state.iter().map(name));
    header.extend(["error_estimate", "time_myr", "status", "message"].map(str::to_owned));
    header.extend(of_run.iter().map(name));
    let text = |value: Option<f64>| value.map(|value| number::short(value, 5)).unwrap_or_default();
    let row = |(case, outcome): (usize, &Outcome)| {
        let measured = |scalar: &Scalar| text(scalar.value(&outcome.measures));
        let mut row = vec![(case + 1).to_string()];
        row.extend(sweep.values(case).into_iter().map(str::to_owned));
        row.extend(of_state.iter().map(measured));
        row.extend([outcome.error_estimate, outcome.time_myr].map(text));
        row.extend([outcome.status.word().to_owned(), outcome.message.clone()]);
        row.extend(of_run.iter().map(measured));
        row
    };
    atomic::write_with(path, |file| write_rows(file, [header].into_iter().chain(outcomes.iter().enumerate().map(row))))
}
