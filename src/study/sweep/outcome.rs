//! What came of a case.

use serde::{Deserialize, Serialize};

use crate::error::Error;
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
    /// It was passed over in the window. A sweep that goes on solves it.
    Skipped,
}

impl Status {
    const ALL: [Self; 5] = [Self::Complete, Self::Stopped, Self::Failed, Self::Pending, Self::Skipped];

    pub(crate) fn word(self) -> &'static str {
        ["complete", "stopped", "failed", "pending", "skipped"][self as usize]
    }

    /// Whether the case has a run.
    pub(crate) fn is_solved(self) -> bool {
        matches!(self, Self::Complete | Self::Stopped)
    }

    /// Whether it is still to be solved.
    pub(crate) fn is_open(self) -> bool {
        matches!(self, Self::Pending | Self::Skipped)
    }
}

/// What came of one case of a sweep. [`Sweep::measures`](super::Sweep::measures) gives its numbers.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    /// How far it has come.
    pub status: Status,
    /// The warnings and findings of a run, or why there was none.
    pub message: String,
    #[serde(default)]
    has_only_findings: bool,
    /// Those of its row. They tell whether a stored outcome is still that of a search's case.
    #[serde(default)]
    pub(super) values: Vec<String>,
    pub(super) time_myr: Option<f64>,
    pub(super) error_estimate: Option<f64>,
    #[serde(flatten)]
    pub(super) measures: Measures,
}

impl Outcome {
    pub(super) fn solved(solution: &Solution, measures: Measures) -> Self {
        let summary = solution.summary();
        Self {
            status: if summary.complete { Status::Complete } else { Status::Stopped },
            has_only_findings: summary.warnings.is_empty(),
            message: [summary.warnings, summary.findings].concat().join(" "),
            values: Vec::new(),
            time_myr: Some(summary.time_myr),
            error_estimate: summary.error_estimate,
            measures,
        }
    }

    pub(crate) fn failed(error: &Error) -> Self {
        Self::unsolved(Status::Failed, &error.to_string().replace('\n', "; "))
    }

    pub(super) fn unsolved(status: Status, message: &str) -> Self {
        Self { status, message: message.to_owned(), ..Self::default() }
    }

    /// Whether its run has something to be known before its numbers are trusted.
    pub fn has_warning(&self) -> bool {
        self.status.is_solved() && !self.message.is_empty() && !self.has_only_findings
    }

    /// Whether it can be that of a case with these values.
    pub(super) fn fits(&self, values: &[&str]) -> bool {
        self.values.is_empty() || self.values == values
    }
}

/// How many cases have each status, in words.
pub fn tally(outcomes: &[Outcome]) -> String {
    let counted = |status: Status| {
        let count = outcomes.iter().filter(|outcome| outcome.status == status).count();
        (count > 0).then(|| format!("{count} {}", status.word()))
    };
    let statuses = Status::ALL.into_iter().filter_map(counted).collect::<Vec<_>>().join(", ");
    match outcomes.iter().filter(|outcome| outcome.has_warning()).count() {
        0 => statuses,
        warned => format!("{statuses}; {warned} with a warning"),
    }
}
