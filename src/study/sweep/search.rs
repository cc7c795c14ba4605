//! Where a search looks next, and what it has found.
//!
//! After an even scan of the range, each pair of neighbours on opposite sides of the target is closed in on by inverse
//! quadratic interpolation, and halved after a case that has not halved the miss. Where the measure turns back near
//! the target, or heads for it beside a case without a value, the search looks in between. All of it follows from the
//! outcomes alone, so it takes the same steps wherever it runs.

use super::Sweep;
use super::design::{Design, SCAN, Search};
use super::gauge::Reading;
use super::outcome::{Outcome, Status};
use crate::solution::{Accuracy, Method};

/// Between the scan's cases, as a share of the range.
pub const STEP: f64 = 1.0 / (SCAN - 1) as f64;
const MOST_CASES: usize = 30;
/// Between two cases of the scan.
const MOST_RUNS: usize = 9;
/// The narrowest interval that is divided: across the target, beside a case without a value, and at a turn.
const NARROWEST: [f64; 3] = [STEP / 100.0, STEP / 6.0, STEP / 3.0];

#[derive(Clone, Copy, Debug)]
pub struct Trial {
    pub case: usize,
    /// Of the range.
    pub share: f64,
    /// The measure less the target. It is infinite for what never happens, and `None` if the case has no value.
    pub miss: Option<f64>,
}

#[derive(Default)]
pub struct Survey {
    /// By their share.
    pub trials: Vec<Trial>,
    pub hits: Vec<Trial>,
    /// Neighbours on opposite sides of the target, between which no case meets it.
    pub leaps: Vec<[Trial; 2]>,
    pub next: Option<f64>,
}

impl Sweep {
    /// Gives a search its next case, once all before are settled. Returns whether it has.
    pub(super) fn follow(&mut self, outcomes: &[Outcome]) -> bool {
        let Design::Search(search) = &self.design else { return false };
        if outcomes.len() >= MOST_CASES || outcomes.iter().any(|outcome| outcome.status == Status::Pending) {
            return false;
        }
        let row = self.survey(search, outcomes).next.map(|share| vec![search.span.text(share)]);
        row.filter(|row| !self.rows.contains(row)).map(|row| self.rows.push(row)).is_some()
    }

    /// Asks for the outcome of each case in turn, and gives a search the cases that follow from them.
    pub(super) fn catch_up(&mut self, outcome_of: impl Fn(&Self, usize) -> Outcome) -> Vec<Outcome> {
        self.rows.truncate(self.design.planned_count());
        let mut outcomes: Vec<Outcome> = (0..self.rows.len()).map(|case| outcome_of(self, case)).collect();
        while self.follow(&outcomes) {
            outcomes.push(outcome_of(self, outcomes.len()));
        }
        outcomes
    }

    pub(super) fn survey(&self, search: &Search, outcomes: &[Outcome]) -> Survey {
        let gauge = self.gauge();
        let trial = |(case, outcome): (usize, &Outcome)| {
            let miss = match gauge.reading(outcome) {
                Reading::Value(value) => Some(value - search.target),
                Reading::Never | Reading::Unknown(Status::Stopped) if gauge.scalar.is_event() => {
                    outcome.time_myr.filter(|&reached| reached >= search.target).map(|_| f64::INFINITY)
                }
                _ => None,
            };
            Trial { case, share: search.span.share_of(&self.rows[case][0]), miss }
        };
        let settled = outcomes.iter().enumerate().filter(|(_, outcome)| outcome.status != Status::Pending);
        Survey::of(settled.map(trial).collect(), search.target, self.accuracy())
    }

    /// The relative error that the runs stay under. Finite differences promise none, and are taken as standard.
    pub(super) fn accuracy(&self) -> f64 {
        match self.settings.0 {
            Method::SpaceTime { tolerance } => tolerance,
            Method::FiniteDifference { .. } => Accuracy::Standard.tolerance(),
        }
    }
}

impl Survey {
    fn of(mut trials: Vec<Trial>, target: f64, accuracy: f64) -> Self {
        trials.sort_by(|a, b| a.share.total_cmp(&b.share));
        let misses = || trials.iter().filter_map(|trial| trial.miss).filter(|miss| miss.is_finite());
        let spread = misses().fold(f64::MIN, f64::max) - misses().fold(f64::MAX, f64::min);
        let error = accuracy * if target == 0.0 { spread.max(0.0) } else { target.abs() };
        // A measure that hardly changes would otherwise meet its target everywhere.
        let tolerance = (error / 4.0).min(spread.max(0.0) / 100.0);
        let is_hit = |trial: &Trial| trial.miss.is_some_and(|miss| miss.abs() <= tolerance);
        let mut survey = Self { hits: trials.iter().copied().filter(is_hit).collect(), trials, ..Self::default() };

        let valued: Vec<(usize, f64)> =
            survey.trials.iter().enumerate().filter_map(|(index, trial)| Some((index, trial.miss?))).collect();
        for &[(left, below), (right, above)] in valued.array_windows() {
            if (below < 0.0) != (above < 0.0) && below.abs().min(above.abs()) > tolerance {
                survey.close_in([left, right], target, error);
            }
        }
        let mut misses = valued.iter().filter(|(_, miss)| miss.abs() > tolerance);
        survey.next = survey.next.or_else(|| misses.find_map(|&(index, miss)| survey.beside(index, miss, tolerance)));
        survey.hits.sort_by(|a, b| a.share.total_cmp(&b.share));
        survey
    }

    /// On the target between the trials with these indices. Any between them have no value.
    fn close_in(&mut self, [left, right]: [usize; 2], target: f64, error: f64) {
        let ends = [self.trials[left], self.trials[right]];
        let middle = (ends[0].share + ends[1].share) / 2.0;
        let distance = |trial: &Trial| trial.miss.map_or(f64::INFINITY, f64::abs);
        let centre = ((middle / STEP).floor() + 0.5) * STEP;
        let mut near: Vec<&Trial> =
            self.trials.iter().filter(|trial| (trial.share - centre).abs() < 0.501 * STEP).collect();
        near.sort_by_key(|trial| trial.case);
        let runs = near.iter().filter(|trial| trial.case >= SCAN).count();
        let has_stalled = near.split_last().is_some_and(|(latest, earlier)| {
            runs > 0 && earlier.iter().any(|trial| distance(trial) < 2.0 * distance(latest))
        });
        let next = match right - left {
            1 if runs >= MOST_RUNS || ends[1].share - ends[0].share < NARROWEST[0] => None,
            1 if has_stalled => Some(middle),
            1 => Some(self.interpolated(left, target).unwrap_or(middle)),
            _ => self.halving([[left, left + 1], [right - 1, right]], NARROWEST[1]),
        };
        let nearest = ends[usize::from(distance(&ends[1]) < distance(&ends[0]))];
        match next {
            Some(_) => self.next = self.next.or(next),
            None if distance(&nearest) <= error => self.hits.push(nearest),
            None => self.leaps.push(ends),
        }
    }

    /// The middle of the wider of two intervals, unless that is too narrow.
    fn halving(&self, intervals: [[usize; 2]; 2], narrowest: f64) -> Option<f64> {
        let ends = intervals.map(|ends| ends.map(|index| self.trials[index].share));
        let [from, to] = ends.into_iter().max_by(|a, b| (a[1] - a[0]).abs().total_cmp(&(b[1] - b[0]).abs()))?;
        ((to - from).abs() > narrowest).then_some((from + to) / 2.0)
    }

    /// Where the target lies between the trial with this index and the next, if both have a finite value.
    fn interpolated(&self, left: usize, target: f64) -> Option<f64> {
        let point = |index: usize| {
            let trial = self.trials.get(index)?;
            Some((trial.share, trial.miss.filter(|miss| miss.is_finite())?))
        };
        let mut points = vec![point(left)?, point(left + 1)?];
        let [(from, first), (to, second)] = [points[0], points[1]];
        let goes_on = |&(share, miss): &(f64, f64)| {
            (miss - if share < from { first } else { second }) * (share - from) * (second - first) > 0.0
        };
        let outer = [left.wrapping_sub(1), left + 2].into_iter().filter_map(point).filter(goes_on);
        points.extend(outer.min_by(|a, b| a.1.abs().total_cmp(&b.1.abs())));
        // Measures often follow a power of the value.
        if points.iter().all(|(_, miss)| miss / target > -1.0) && target != 0.0 {
            points.iter_mut().for_each(|(_, miss)| *miss = (*miss / target).ln_1p());
        }
        let root_through = |points: &[(f64, f64)]| -> f64 {
            let weight =
                |own: f64| points.iter().filter(|other| other.1 != own).map(|o| o.1 / (o.1 - own)).product::<f64>();
            points.iter().map(|&(share, miss)| share * weight(miss)).sum()
        };
        let root = [&points[..], &points[..2]].map(root_through).into_iter().find(|root| (from..to).contains(root))?;
        let margin = (to - from) / 100.0;
        Some(root.clamp(from + margin, to - margin))
    }

    /// Where the target may lie hidden beside the trial with this index.
    fn beside(&self, index: usize, miss: f64, tolerance: f64) -> Option<f64> {
        let sides = [index.checked_sub(1), Some(index + 1).filter(|&next| next < self.trials.len())];
        let gap = |side: usize| (self.trials[side].share - self.trials[index].share).abs();
        // How much further from the target a neighbour is, on the same side of it.
        let retreat = |side: usize| {
            let other = self.trials[side].miss?;
            Some(if (other < 0.0) == (miss < 0.0) { other.abs() - miss.abs() } else { -tolerance })
        };
        let heads_past = |from: usize, to: usize| {
            retreat(from).is_none_or(|retreat| 2.0 * retreat / gap(from) * gap(to) > miss.abs())
        };
        let is_hole = |side: usize| self.trials[side].miss.is_none();
        match sides {
            _ if miss.is_infinite() => None,
            [Some(left), Some(right)] if !is_hole(left) && !is_hole(right) => {
                let [a, b] = [retreat(left)?, retreat(right)?];
                let is_turn = a.min(b) >= 0.0 && a.max(b) > miss.abs();
                self.halving([[left, index], [index, right]], NARROWEST[2]).filter(|_| is_turn)
            }
            [left, right] => [[left, right], [right, left]].into_iter().find_map(|[hole, other]| {
                let hole = hole.filter(|&hole| is_hole(hole) && other.is_none_or(|other| heads_past(other, hole)))?;
                self.halving([[index, hole]; 2], NARROWEST[1])
            }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The survey at the end of a search of a measure for the value 1.
    fn search(measure: impl Fn(f64) -> Option<f64>) -> Survey {
        let trial = |case: usize, share: f64| Trial { case, share, miss: measure(share).map(|value| value - 1.0) };
        let mut trials: Vec<Trial> = (0..SCAN).map(|case| trial(case, case as f64 * STEP)).collect();
        loop {
            let survey = Survey::of(trials.clone(), 1.0, 0.01);
            let Some(share) = survey.next else { return survey };
            assert!(trials.len() < MOST_CASES);
            trials.push(trial(trials.len(), share));
        }
    }

    fn assert_roots(survey: &Survey, roots: &[f64], most_cases: usize) {
        let found: Vec<f64> = survey.hits.iter().map(|hit| hit.share).collect();
        assert!(found.len() == roots.len() && survey.leaps.is_empty(), "{found:?}");
        assert!(found.iter().zip(roots).all(|(a, b)| (a - b).abs() < 3e-3), "{found:?}");
        assert!(survey.trials.len() <= most_cases, "{} cases", survey.trials.len());
    }

    #[test]
    fn a_smooth_measure_takes_a_few_cases_after_the_scan() {
        assert_roots(&search(|x| Some(1e4_f64.powf(x - 0.61))), &[0.61], 9);
        assert_roots(&search(|x| Some(1.0 - (20.0 * (x - 0.27)).tanh())), &[0.27], 12);
        assert_roots(&search(|x| Some(0.3 + x)), &[0.7], 9);
        assert_roots(&search(|x| Some(2.0 + x)), &[], SCAN);
        assert_roots(&search(|_| None), &[], SCAN);
    }

    #[test]
    fn two_roots_are_found_even_between_two_cases_of_the_scan() {
        assert_roots(&search(|x| Some(0.1 + 10.0 * (x - 0.5) * (x - 0.5))), &[0.2, 0.8], 14);
        assert_roots(&search(|x| Some(0.9 + 40.0 * (x - 0.42) * (x - 0.42))), &[0.37, 0.47], 16);
    }

    #[test]
    fn a_root_is_found_beside_what_never_happens_and_beside_failed_cases() {
        assert_roots(&search(|x| Some(if x > 0.56 { f64::INFINITY } else { 2.0 * x - 0.08 })), &[0.54], 12);
        assert_roots(&search(|x| (x < 0.62).then_some(2.0 * x - 0.12)), &[0.56], 12);
    }

    #[test]
    fn a_jump_across_the_target_is_no_root() {
        let survey = search(|x| Some(if x < 0.4 { 0.5 } else { 3.0 }));
        let [[left, right]] = survey.leaps[..] else { panic!("no single leap") };
        assert!(survey.hits.is_empty() && left.share < 0.4 && right.share >= 0.4 && right.share - left.share < 0.01);
    }
}
