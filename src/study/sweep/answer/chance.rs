//! How likely it is.

use serde::Serialize;

use super::cases;
use crate::input::number;
use crate::study::sweep::Sweep;
use crate::study::sweep::focus::Focus;
use crate::study::sweep::gauge::{Gauge, Reading};
use crate::study::sweep::outcome::{Outcome, Status};

/// The normal deviate of a confidence of 95 %.
const DEVIATE: f64 = 1.959_963_984_540_054;
const QUANTILES: [f64; 3] = [0.05, 0.5, 0.95];

/// How often a sample's measure lies within limits, or its event happens.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Chance {
    /// The column of the table.
    pub measure: String,
    /// The lower limit, in that column's unit.
    pub above: Option<f64>,
    /// The upper limit. With neither, a time counts if it comes at all, and another measure has no probability.
    pub below: Option<f64>,
    /// The cases in which it is so.
    pub hits: usize,
    /// The cases in which it is not.
    pub misses: usize,
    /// The cases that failed, were skipped or stopped too early to tell.
    pub undecided: usize,
    /// The cases that are not solved yet.
    pub pending: usize,
    /// The hits over the hits and misses.
    pub probability: Option<f64>,
    /// Wilson's 95 % interval. Its lower end counts the undecided cases as misses, and its upper end as hits.
    pub interval: Option<[f64; 2]>,
    /// The 5th, 50th and 95th percentile of the cases that have a value.
    pub percentiles: Option<[f64; 3]>,
    #[serde(skip)]
    pub(super) headline: String,
}

/// Whether a case is a hit, if it can tell.
pub fn verdict(gauge: &Gauge, focus: &Focus, outcome: &Outcome) -> Option<bool> {
    // Something that has not happened by the time reached can only come later.
    let has_passed = |limit: f64| outcome.time_myr.is_some_and(|reached| reached >= limit * (1.0 - 1e-9));
    let reading = gauge.reading(outcome);
    match (reading, focus.above, focus.below) {
        (Reading::Value(value), above, below) => {
            Some(above.is_none_or(|above| value > above) && below.is_none_or(|below| value < below))
        }
        (Reading::Absent, ..) | (Reading::Never, None, None) => Some(false),
        _ if !gauge.scalar.is_event() => None,
        (_, _, Some(below)) => has_passed(below).then_some(false),
        (_, above, None) => has_passed(above?).then_some(true),
    }
}

fn wilson(hits: usize, count: usize) -> [f64; 2] {
    let share = hits as f64 / count as f64;
    let weight = DEVIATE * DEVIATE / count as f64;
    let reach = (weight * share * (1.0 - share) + weight * weight / 4.0).sqrt();
    let [low, high] = [-reach, reach].map(|offset| (share + weight / 2.0 + offset) / (1.0 + weight));
    [if hits == 0 { 0.0 } else { low }, if hits == count { 1.0 } else { high }]
}

/// Of sorted values, of which there is at least one.
fn quantile(sorted: &[f64], share: f64) -> f64 {
    let place = (share * sorted.len() as f64 - 0.5).clamp(0.0, (sorted.len() - 1) as f64);
    sorted[place as usize] + place.fract() * (sorted[place.ceil() as usize] - sorted[place as usize])
}

impl Chance {
    pub(super) fn of(sweep: &Sweep, outcomes: &[Outcome]) -> Self {
        let gauge = sweep.gauge();
        let Focus { above, below, .. } = sweep.focus;
        let settled = || outcomes.iter().filter(|outcome| outcome.status != Status::Pending);
        let count = |wanted| settled().filter(|outcome| verdict(&gauge, &sweep.focus, outcome) == wanted).count();
        let [hits, misses, undecided] = [Some(true), Some(false), None].map(count);
        let total = hits + misses + undecided;
        let is_asked = above.is_some() || below.is_some() || gauge.scalar.is_event();
        let mut values: Vec<f64> = settled().filter_map(|outcome| gauge.reading(outcome).value()).collect();
        values.sort_by(f64::total_cmp);
        let mut chance = Self {
            measure: gauge.name.clone(),
            above,
            below,
            hits,
            misses,
            undecided,
            pending: outcomes.len() - total,
            probability: (is_asked && hits + misses > 0).then(|| hits as f64 / (hits + misses) as f64),
            interval: (is_asked && total > 0).then(|| [wilson(hits, total)[0], wilson(hits + undecided, total)[1]]),
            percentiles: (!values.is_empty()).then(|| QUANTILES.map(|share| quantile(&values, share))),
            headline: String::new(),
        };
        let is_timed_alike = !sweep.keys().contains(&"domain.duration_myr");
        let duration = is_timed_alike.then(|| sweep.base.units().time.text(sweep.base.duration_myr(), 3));
        chance.headline = chance.in_words(&gauge, values.len(), duration);
        let error = outcomes.iter().filter_map(|outcome| outcome.error_estimate).reduce(f64::min).unwrap_or(0.0);
        if matches!(values[..], [least, .., greatest] if greatest - least < error * greatest.abs()) {
            chance.headline += " The cases differ by less than the runs' error.";
        }
        chance
    }

    /// What makes a hit, to follow the measure's label. It is empty if nothing is asked.
    pub(crate) fn condition(&self, gauge: &Gauge) -> String {
        let [more, less] = if gauge.scalar.is_event() { ["after", "before"] } else { ["above", "below"] };
        match [self.above, self.below].map(|limit| limit.map(|limit| gauge.text(limit))) {
            [Some(above), Some(below)] => format!("between {above} and {below}"),
            [Some(above), None] => format!("{more} {above}"),
            [None, Some(below)] => format!("{less} {below}"),
            [None, None] if gauge.scalar.is_event() => "within the run".into(),
            [None, None] => String::new(),
        }
    }

    fn in_words(&self, gauge: &Gauge, valued: usize, duration: Option<String>) -> String {
        let duration = duration.filter(|_| self.above.is_none() && self.below.is_none());
        let so_far = if self.pending > 0 { " so far" } else { "" };
        let decided = self.hits + self.misses;
        let percent = |share: f64| number::short(100.0 * share, if share > 0.99 { 3 } else { 2 });
        let mut text = match (self.probability.zip(self.interval), self.percentiles) {
            (Some((probability, [low, high])), _) => format!(
                "{}, {}: a chance of {} % ({} of {}{so_far}). With 95 % confidence it is {} to {} %.",
                gauge.label,
                duration.map_or_else(|| self.condition(gauge), |duration| format!("within the {duration} of a run")),
                percent(probability),
                self.hits,
                cases(decided),
                percent(low),
                percent(high)
            ),
            (None, Some(percentiles)) => {
                let [low, median, high] = percentiles.map(|value| gauge.text(number::round(value, 3)));
                let count = cases(valued);
                format!(
                    "{}: {median} in the median of {count}{so_far}, and {low} to {high} in nine of ten.",
                    gauge.label
                )
            }
            (None, None) => format!("{}: no case has a value{so_far}.", gauge.label),
        };
        if self.undecided > 0 {
            let role = if self.probability.is_some() { "; the interval allows for either outcome there" } else { "" };
            text += &format!(" {} cannot tell{role}.", cases(self.undecided));
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_interval_is_wilsons() {
        // Newcombe, Statistics in Medicine 17, 857 (1998), table I.
        for (hits, count, expected) in [(81, 263, [0.2553, 0.3662]), (0, 20, [0.0, 0.1611]), (1, 29, [0.0061, 0.1718])]
        {
            let found = wilson(hits, count);
            assert!((0..2).all(|end| (found[end] - expected[end]).abs() < 1e-4), "{found:?}");
        }
    }
}
