//! What the outcomes of a sweep say about its question.

mod chance;
mod found;
mod ranking;

use std::fmt;

use serde::Serialize;

use super::Sweep;
use super::design::Design;
use super::outcome::Outcome;
pub use chance::{Chance, verdict};
pub use found::{Found, Root};
pub use ranking::{Effect, Ranking};

/// The answer to a [`Question`](super::Question), as far as its cases are solved. It prints as the commands tell it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "question", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Answer {
    /// The table is the answer.
    Dependence,
    /// What matters most.
    Ranking(Ranking),
    /// How likely it is.
    Sample(Chance),
    /// Which value gives it.
    Search(Found),
}

impl Sweep {
    /// From the outcomes that [`Sweep::run`] gave.
    pub fn answer(&self, outcomes: &[Outcome]) -> Answer {
        let mut sweep = self.clone();
        let outcomes = sweep.catch_up(|_, case| outcomes.get(case).cloned().unwrap_or_default());
        sweep.answer_to_own(&outcomes)
    }

    /// For one outcome of each of its present cases.
    pub(crate) fn answer_to_own(&self, outcomes: &[Outcome]) -> Answer {
        match &self.design {
            Design::Axes(_) => Answer::Dependence,
            Design::Ranking(levers) => Answer::Ranking(Ranking::of(self, levers, outcomes)),
            Design::Sample { .. } => Answer::Sample(Chance::of(self, outcomes)),
            Design::Search(search) => Answer::Search(Found::of(self, search, outcomes)),
        }
    }
}

impl Answer {
    /// The answer in a sentence or two.
    pub fn headline(&self) -> &str {
        match self {
            Self::Dependence => "",
            Self::Ranking(ranking) => &ranking.headline,
            Self::Sample(chance) => &chance.headline,
            Self::Search(found) => &found.headline,
        }
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Dependence => Ok(()),
            Self::Ranking(ranking) => writeln!(f, "{}\n\n{}", self.headline(), ranking.listing()),
            _ => writeln!(f, "{}", self.headline()),
        }
    }
}

/// `a`, `a and b`, or `a, b and c`.
fn listed(items: &[String]) -> String {
    match items {
        [rest @ .., last] if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

fn cases(count: usize) -> String {
    if count == 1 { "1 case".into() } else { format!("{count} cases") }
}
