//! What matters most.

use serde::Serialize;

use super::listed;
use crate::study::sweep::Sweep;
use crate::study::sweep::design::{self, AS_GIVEN, Lever, REFINED};
use crate::study::sweep::gauge::Reading;
use crate::study::sweep::outcome::{Outcome, Status};

/// The effect of each value on a measure. Its numbers are in the unit of the measure's column.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Ranking {
    /// The column of the table.
    pub measure: String,
    /// Its value in the scenario as given.
    pub base: Option<f64>,
    /// The runs' error: twice what a finer run changes, and at least the estimated relative error times the measure.
    pub error: Option<f64>,
    /// The greatest first.
    pub effects: Vec<Effect>,
    #[serde(skip)]
    pub(super) headline: String,
}

/// What lowering and raising one value does.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Effect {
    /// The key that is varied.
    pub key: String,
    /// The same in words.
    pub name: String,
    /// The lower and the higher value, unless the scenario does not allow one.
    pub values: [Option<String>; 2],
    /// The measure with each.
    pub measures: [Option<f64>; 2],
    /// The greater of the two changes, without its sign.
    pub change: Option<f64>,
    /// Whether it decides if there is a value at all: a breakthrough or none, a channel or none.
    pub is_decisive: bool,
    /// Whether the change is no greater than the runs' error.
    pub is_within_error: bool,
    #[serde(skip)]
    pub(crate) cases: [Option<(usize, Reading)>; 2],
    /// What the measure is with each, in words.
    #[serde(skip)]
    pub(crate) words: [String; 2],
}

impl Ranking {
    pub(super) fn of(sweep: &Sweep, levers: &[Lever], outcomes: &[Outcome]) -> Self {
        let gauge = sweep.gauge();
        let given = gauge.reading(&outcomes[AS_GIVEN]);
        let base = given.value();
        let by_refining = base.zip(gauge.reading(&outcomes[REFINED]).value()).map(|(a, b)| 2.0 * (a - b).abs());
        let estimated = base.zip(outcomes[AS_GIVEN].error_estimate).map(|(base, share)| share * base.abs());
        let error = by_refining.into_iter().chain(estimated).reduce(f64::max);

        let effect = |(lever, cases): (&Lever, [Option<usize>; 2])| {
            let cases = cases.map(|case| case.map(|case| (case, gauge.reading(&outcomes[case]))));
            let measures = cases.map(|case| case?.1.value());
            let change = measures.iter().flatten().filter_map(|value| Some((value - base?).abs())).reduce(f64::max);
            let is_known = |reading: Reading| !matches!(reading, Reading::Unknown(_));
            let is_decisive = cases.iter().flatten().any(|&(_, reading)| {
                is_known(given) && is_known(reading) && reading.value().is_some() != base.is_some()
            });
            let is_whole = cases.iter().flatten().all(|&(_, reading)| is_known(reading));
            let is_small = change.zip(error).is_some_and(|(change, error)| change <= error);
            Effect {
                key: lever.key.clone(),
                name: sweep.base.name_of_value(&lever.key),
                values: lever.values.clone(),
                measures,
                change,
                is_decisive,
                is_within_error: !is_decisive && is_whole && is_small,
                words: cases.map(|case| case.map_or("not allowed".into(), |case| gauge.reading_in_words(case.1))),
                cases,
            }
        };
        let mut effects: Vec<Effect> = levers.iter().zip(design::cases_of(levers)).map(effect).collect();
        let weight = |effect: &Effect| if effect.is_decisive { f64::INFINITY } else { effect.change.unwrap_or(-1.0) };
        effects.sort_by(|a, b| weight(b).total_cmp(&weight(a)));
        let mut ranking = Self { measure: gauge.name.clone(), base, error, effects, headline: String::new() };
        ranking.headline = ranking.in_words(sweep, outcomes);
        ranking
    }

    fn in_words(&self, sweep: &Sweep, outcomes: &[Outcome]) -> String {
        let gauge = sweep.gauge();
        let given = gauge.reading(&outcomes[AS_GIVEN]);
        let state = match (given, self.error) {
            (Reading::Unknown(Status::Pending), _) => return "The scenario as given is not solved yet.".into(),
            (Reading::Unknown(status), _) => {
                return format!("Nothing can be ranked, since the scenario as given is {}.", status.word());
            }
            (Reading::Value(value), Some(error)) => {
                format!("{} ± {}", gauge.text(value), gauge.text(crate::input::number::round(error, 2)))
            }
            _ => gauge.reading_in_words(given),
        };
        let is_great = |change: f64| self.error.is_none_or(|error| change > error);
        let counts = |effect: &&Effect| effect.is_decisive || effect.change.is_some_and(is_great);
        let leaders: Vec<String> =
            self.effects.iter().filter(counts).take(3).map(|effect| format!("“{}”", effect.name)).collect();
        let so_far = if outcomes.iter().any(|outcome| outcome.status == Status::Pending) { " so far" } else { "" };
        let verdict = match (leaders.is_empty(), self.base) {
            (true, Some(_)) => format!("No value changes it by more than the runs' error{so_far}."),
            (true, None) => format!("No value changes that{so_far}; try a greater step, or another measure."),
            (false, _) => format!("It depends most{so_far} on {}.", listed(&leaders)),
        };
        let mut text = format!("{}: {state} as given. {verdict}", gauge.label);
        let is_unknown =
            |(_, reading): &(usize, Reading)| matches!(reading, Reading::Unknown(status) if *status != Status::Pending);
        match self.effects.iter().filter(|effect| effect.cases.iter().flatten().any(is_unknown)).count() {
            0 => {}
            count => text += &format!(" For {count} of the values a case stopped, failed or was skipped."),
        }
        text
    }

    /// A line for each value.
    pub(super) fn listing(&self) -> String {
        let row = |effect: &Effect| {
            let remark = if effect.is_within_error { "within the runs' error" } else { "" };
            [&effect.key, &effect.words[0], &effect.words[1], remark].map(str::to_owned)
        };
        let header = ["key", "lowered", "raised", ""].map(str::to_owned);
        let rows: Vec<[String; 4]> = [header].into_iter().chain(self.effects.iter().map(row)).collect();
        let widths = [0, 1, 2].map(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
        let line = |[key, low, high, remark]: &[String; 4]| {
            let [a, b, c] = widths;
            format!("{key:a$}  {low:>b$}  {high:>c$}  {remark}").trim_end().to_owned()
        };
        rows.iter().map(line).collect::<Vec<_>>().join("\n")
    }
}
