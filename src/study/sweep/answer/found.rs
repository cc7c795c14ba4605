//! Which value gives it.

use serde::Serialize;

use super::{cases, listed};
use crate::input::number;
use crate::study::sweep::Sweep;
use crate::study::sweep::design::Search;
use crate::study::sweep::outcome::{Outcome, Status};
use crate::study::sweep::search::{STEP, Survey, Trial};

/// The values at which a measure meets its target.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Found {
    /// The key whose value is sought.
    pub key: String,
    /// The column of the table.
    pub measure: String,
    /// In that column's unit.
    pub target: f64,
    /// Whether the search has ended.
    pub is_finished: bool,
    /// From the range's first end to its second. There may be none, or several.
    pub roots: Vec<Root>,
    /// Pairs of values, in the key's unit, between which the measure passes the target without a case that meets it.
    pub leaps: Vec<[f64; 2]>,
    #[serde(skip)]
    pub(super) headline: String,
}

/// A case that meets the target.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Root {
    /// Counted from 0.
    #[serde(rename = "index")]
    pub case: usize,
    /// In the unit that the key ends in.
    pub value: f64,
    /// What the case gave.
    pub measure: f64,
    /// The values that the run's estimated error leaves open, if the measure's slope is known.
    pub range: Option<[f64; 2]>,
}

impl Found {
    pub(super) fn of(sweep: &Sweep, search: &Search, outcomes: &[Outcome]) -> Self {
        let survey = sweep.survey(search, outcomes);
        let stored = |text: &str| sweep.number(&search.key, text).unwrap_or(f64::NAN);
        let value = |trial: Trial| stored(sweep.values(trial.case)[0]);
        let root = |&hit: &Trial| {
            let miss = hit.miss.unwrap_or_default();
            let error = outcomes[hit.case].error_estimate.unwrap_or(sweep.accuracy()) * search.target.abs();
            let range = slope(&survey, hit).map(|slope| {
                let mut ends = [-error, error].map(|error| (hit.share + (error - miss) / slope).clamp(0.0, 1.0));
                ends = ends.map(|share| stored(&search.span.text(share)));
                ends.sort_by(f64::total_cmp);
                ends
            });
            Root { case: hit.case, value: value(hit), measure: search.target + miss, range }
        };
        let mut found = Self {
            key: search.key.clone(),
            measure: search.measure.clone(),
            target: search.target,
            is_finished: outcomes.iter().all(|outcome| outcome.status != Status::Pending),
            roots: survey.hits.iter().map(root).collect(),
            leaps: survey.leaps.iter().map(|ends| ends.map(value)).collect(),
            headline: String::new(),
        };
        found.headline = found.in_words(sweep, &survey, outcomes);
        found
    }

    fn in_words(&self, sweep: &Sweep, survey: &Survey, outcomes: &[Outcome]) -> String {
        let gauge = sweep.gauge();
        let goal = format!("{} of {}", gauge.label, gauge.text(self.target));
        if !self.is_finished {
            return format!("{goal}: the search has not ended.");
        }
        let name = sweep.base.name_of_value(&self.key);
        let quantity = sweep.base.quantity_of(&sweep.plain_key(&self.key));
        let value = |stored: f64| sweep.base.units().of(quantity, stored).text(stored, 4);
        let rough = |stored: f64| value(number::round(stored, 3));
        let measured = |trial: &Trial| gauge.reading_in_words(gauge.reading(&outcomes[trial.case]));
        let mut text = match &self.roots[..] {
            [root] => {
                let open = root.range.map(|ends| ends.map(rough)).filter(|[low, high]| low != high);
                let open = open.map(|[low, high]| format!(" The run's error leaves about {low} to {high} open."));
                let case = format!("case {} gives {}", root.case + 1, gauge.text(root.measure));
                format!("{goal}: at “{name}” = {} ({case}).{}", value(root.value), open.unwrap_or_default())
            }
            [] if self.leaps.is_empty() => {
                let by_miss = |a: &&Trial, b: &&Trial| a.miss.unwrap_or(0.0).total_cmp(&b.miss.unwrap_or(0.0));
                let valued = || survey.trials.iter().filter(|trial| trial.miss.is_some());
                match valued().min_by(by_miss).zip(valued().max_by(by_miss)).map(|ends| [ends.0, ends.1].map(measured))
                {
                    Some([low, high]) if low == high => format!("{goal}: the range holds none. The cases give {low}."),
                    Some([low, high]) => {
                        let advice = advice(survey, self.target, sweep.accuracy());
                        format!("{goal}: the range holds none. The cases give {low} to {high}.{advice}")
                    }
                    None => format!("{goal}: none is found."),
                }
            }
            [] => format!("{goal}: no case meets it."),
            roots => {
                let values: Vec<String> = roots.iter().map(|root| value(root.value)).collect();
                format!("{goal}: the range holds more than one, at “{name}” = {}.", listed(&values))
            }
        };
        for (ends, values) in survey.leaps.iter().zip(&self.leaps) {
            let [from, to] = [0, 1].map(|end| format!("{} at {}", measured(&ends[end]), value(values[end])));
            text += &format!(" It leaps past the target from {from} to {to}.");
        }
        match survey.trials.iter().filter(|trial| trial.miss.is_none()).count() {
            0 => {}
            holes => text += &format!(" {} had no value, so that part of the range is unknown.", cases(holes)),
        }
        if self.roots.iter().any(|root| outcomes[root.case].has_warning()) {
            text += " Heed the warning of that case.";
        }
        text
    }
}

/// Of the measure along the range, to the nearest case that is far enough not to show the runs' noise.
fn slope(survey: &Survey, hit: Trial) -> Option<f64> {
    let distance = |trial: &Trial| (trial.share - hit.share).abs();
    let others = survey.trials.iter().filter(|trial| trial.miss.is_some_and(f64::is_finite));
    let other =
        others.filter(|trial| distance(trial) > STEP / 4.0).min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    Some((other.miss? - hit.miss?) / (other.share - hit.share)).filter(|slope| slope.is_normal())
}

/// Where to look next, if the range holds no value.
fn advice(survey: &Survey, target: f64, accuracy: f64) -> &'static str {
    let misses = || survey.trials.iter().filter_map(|trial| trial.miss);
    let least = misses().fold(f64::INFINITY, f64::min);
    if misses().all(|miss| miss - least <= accuracy * (target + least).abs()) {
        return " They differ by less than the runs' accuracy, so vary another value.";
    }
    let distance = |trial: &Trial| trial.miss.map_or(f64::INFINITY, f64::abs);
    match survey.trials.iter().enumerate().min_by(|a, b| distance(a.1).total_cmp(&distance(b.1))) {
        Some((0, _)) => " It comes nearest at the start of the range; widen it there.",
        Some((index, _)) if index + 1 == survey.trials.len() => {
            " It comes nearest at the end of the range; widen it there."
        }
        _ => "",
    }
}
