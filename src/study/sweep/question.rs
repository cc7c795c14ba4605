//! What is asked, as it is typed, and the design that follows from it.

use super::design::{Design, Lever, Search};
use super::distribution::Distribution;
use super::gauge::Gauge;
use super::values::{self, Span};
use crate::error::{Error, Result};
use crate::input::number;
use crate::scenario::Scenario;

/// What a [`Sweep`](super::Sweep) is to find out. Values are written as for the commands, and may carry units.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Question {
    /// How does it depend on these values? Every combination is solved.
    Dependence {
        /// Each key with its values: `a,b,c`, `lo:hi:n` or `lo:hi:n:log`.
        varied: Vec<(String, String)>,
    },
    /// What matters most? One value at a time is lowered and raised.
    Ranking {
        /// How far: a share such as `10 %`, or a factor such as `2`.
        step: String,
        /// Each key with a low and a high value, as `a,b`. If there are none, all the scenario's values take the step.
        varied: Vec<(String, String)>,
    },
    /// How likely? The values are drawn from distributions, and random rock gets a new seed in each case.
    Sample {
        /// Each key with `lo:hi`, `lo:hi:log`, `normal(mean, deviation)`, `lognormal(median, factor)`,
        /// `triangular(lo, mode, hi)` or a list.
        varied: Vec<(String, String)>,
        /// How many cases.
        count: usize,
        /// The same seed gives the same cases.
        seed: u32,
    },
    /// Which value gives this?
    Search {
        /// The key whose value is sought.
        key: String,
        /// Where to look: `lo:hi`, `lo:hi:log` or `lo:hi:lin`.
        range: String,
        /// A column of the table, such as `channel_width_km`.
        measure: String,
        /// The value that the measure is to have.
        target: String,
    },
}

impl Question {
    pub(super) fn design(&self, base: &Scenario, probes: usize) -> Result<Design> {
        Ok(match self {
            Self::Dependence { varied } => Design::Axes(parsed(varied, values::parse)?),
            Self::Ranking { step, varied } if varied.is_empty() => Design::Ranking(all_levers(base, factors(step)?)),
            Self::Ranking { varied, .. } => {
                let lever = |(key, values): (String, [String; 2])| Lever { key, values: values.map(Some) };
                Design::Ranking(parsed(varied, low_and_high)?.into_iter().map(lever).collect())
            }
            Self::Sample { varied, count, seed } => {
                let mut inputs = parsed(varied, Distribution::parse)?;
                let given: Vec<String> = inputs.iter().filter_map(|(key, _)| base.plain_key(key).ok()).collect();
                let seeds =
                    base.numbers().into_iter().filter(|(key, _)| key.ends_with(".seed") && !given.contains(key));
                inputs.extend(seeds.map(|(key, _)| (key, Distribution::Seeds)));
                Design::Sample { inputs, count: *count, seed: *seed }
            }
            Self::Search { key, range, measure, target } => {
                let (key, span) = parsed(&[(key.clone(), range.clone())], Span::for_search)?.remove(0);
                let gauge = Gauge::named(measure, base, probes)?;
                let target = gauge.read(target, base, gauge.stored_unit())?;
                if gauge.scalar.is_event() && target > base.duration_myr() && key != "domain.duration_myr" {
                    let [target, end] = [target, base.duration_myr()].map(number::time);
                    return Err(Error::input(format!(
                        "the runs end at {end}, before the target of {target}; give the scenario a longer duration"
                    )));
                }
                Design::Search(Search { key, span, measure: gauge.name, target })
            }
        })
    }
}

fn parsed<T>(varied: &[(String, String)], parse: fn(&str) -> Result<T, String>) -> Result<Vec<(String, T)>> {
    let one = |(key, text): &(String, String)| match parse(text) {
        Ok(values) => Ok((key.trim().to_owned(), values)),
        Err(why) => Err(Error::input(format!("cannot vary `{key}` over `{text}`: {why}"))),
    };
    varied.iter().map(one).collect()
}

fn low_and_high(text: &str) -> Result<[String; 2], String> {
    let values = if text.matches(':').count() == 1 { values::parse(&format!("{text}:2")) } else { values::parse(text) };
    values?.try_into().map_err(|_| "give a low and a high value, as in 1e18,1e20".into())
}

/// What lowers a value, and what raises it.
fn factors(step: &str) -> Result<[f64; 2]> {
    match (step.trim().strip_suffix('%').and_then(number::parse), number::parse(step)) {
        (Some(percent), _) if percent > 0.0 && percent < 100.0 => Ok([1.0 - percent / 100.0, 1.0 + percent / 100.0]),
        (_, Some(factor)) if factor > 1.0 && factor <= 1e6 => Ok([1.0 / factor, factor]),
        _ => Err(Error::input(format!(
            "the step is `{step}`; give a share under 100 %, such as 10%, or a factor above 1, such as 2"
        ))),
    }
}

/// One for each number of the physics that a factor changes. A side that the scenario does not allow is left out.
fn all_levers(base: &Scenario, factors: [f64; 2]) -> Vec<Lever> {
    let is_physical = |key: &str| !key.starts_with("solver.") && !key.ends_with(".seed");
    let is_replaced = |key: &str| {
        let mut tabulated = base.layers.iter().zip(1..).filter(|(layer, _)| layer.table.is_some());
        tabulated.any(|(_, number)| key == format!("layer.{number}.porosity"))
    };
    let lever = |(key, value): (String, f64)| {
        let mut values = factors.map(|factor| number::round(value * factor, 9));
        values.sort_by(f64::total_cmp);
        let values = values.map(|value| base.with_number(&key, value).is_ok().then(|| number::exact(value)));
        values.iter().any(Option::is_some).then_some(Lever { key, values })
    };
    let numbers = base.numbers().into_iter();
    numbers
        .filter(|(key, value)| value.is_normal() && is_physical(key) && !is_replaced(key))
        .filter_map(lever)
        .collect()
}
