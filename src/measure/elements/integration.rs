//! Simpson's rule on intervals that are halved where the integrand bends or jumps.

use rayon::prelude::*;

/// Intervals are halved at most so often.
const MOST_ROUNDS: usize = 40;

/// What decides where intervals are halved.
pub trait Integrand: Clone + Send + Sync {
    /// The values whose integrals are to be accurate.
    fn watched(&self) -> [f64; 2];
    /// Less than this of either is rounding.
    fn noise(&self) -> f64;
}

pub struct Rule {
    /// One interval may leave so much of a watched integral in doubt.
    pub tolerance: f64,
    /// The intervals that may be added.
    pub most_added: usize,
    /// The fewest values that are worth a thread's while.
    pub least_share: usize,
}

struct Interval<T> {
    ends: [f64; 2],
    /// At its start, middle and end.
    values: [T; 3],
    /// Its share of the doubt in the interval that it is half of. Three values may lie on a line by chance.
    inherited: f64,
}

impl<T: Integrand> Interval<T> {
    fn weights(&self) -> [f64; 3] {
        [1.0, 4.0, 1.0].map(|weight| weight * (self.ends[1] - self.ends[0]) / 6.0)
    }

    fn size(&self, part: usize) -> f64 {
        let size = |(value, weight): (&T, f64)| weight * (value.watched()[part].abs() + value.noise());
        self.values.iter().zip(self.weights()).map(size).sum()
    }

    /// The difference from the trapezoidal rule, which also bounds the error at a jump.
    fn doubt(&self, part: usize) -> f64 {
        let [start, middle, end] = self.values.each_ref().map(|value| value.watched()[part]);
        self.weights()[0] * (start - 2.0 * middle + end).abs()
    }

    fn at(&self, share: f64) -> f64 {
        self.ends[0] + share * (self.ends[1] - self.ends[0])
    }
}

impl Rule {
    /// The values with their weights. Each of `stretches` has the rising positions of its first intervals.
    pub fn nodes<T: Integrand>(&self, stretches: &[Vec<f64>], value: impl Fn(f64) -> T + Sync) -> Vec<(T, f64)> {
        let evaluate = |positions: Vec<f64>| -> Vec<T> {
            positions.into_par_iter().with_min_len(self.least_share).map(&value).collect()
        };
        let mut intervals = Vec::new();
        for stops in stretches {
            let with_middles = stops.array_windows().flat_map(|&[from, to]| [from, (from + to) / 2.0]);
            let values = evaluate(with_middles.chain(stops.last().copied()).collect());
            let triples = values.array_windows::<3>().step_by(2).cloned();
            intervals.extend(stops.array_windows().zip(triples).map(|(&ends, values)| Interval {
                ends,
                values,
                inherited: 0.0,
            }));
        }

        let most = intervals.len() + self.most_added;
        for _ in 0..MOST_ROUNDS {
            let sizes = [0, 1].map(|part| intervals.iter().map(|interval| interval.size(part)).sum::<f64>());
            let doubt = |interval: &Interval<T>| {
                (interval.doubt(0) / sizes[0]).max(interval.doubt(1) / sizes[1]).max(interval.inherited)
            };
            let mut doubtful: Vec<(usize, f64)> = intervals.iter().map(doubt).enumerate().collect();
            doubtful.retain(|&(_, doubt)| doubt > self.tolerance);
            doubtful.sort_by(|a, b| b.1.total_cmp(&a.1));
            // The worst go first, and leave room for their own halves.
            doubtful.truncate((most - intervals.len()).div_ceil(4));
            if doubtful.is_empty() {
                break;
            }
            let quarters = doubtful.iter().flat_map(|&(index, _)| [0.25, 0.75].map(|share| intervals[index].at(share)));
            let values = evaluate(quarters.collect());
            for (&(index, doubt), [first, second]) in doubtful.iter().zip(values.as_chunks().0.iter().cloned()) {
                let whole = &intervals[index];
                // Where the integrand is smooth, the doubt falls with the cube of the length.
                let inherited = doubt / 8.0;
                let [start, middle, end] = whole.values.clone();
                let upper =
                    Interval { ends: [whole.at(0.5), whole.ends[1]], values: [middle.clone(), second, end], inherited };
                intervals[index] =
                    Interval { ends: [whole.ends[0], whole.at(0.5)], values: [start, first, middle], inherited };
                intervals.push(upper);
            }
        }
        let weighted = |interval: Interval<T>| {
            let weights = interval.weights();
            interval.values.into_iter().zip(weights)
        };
        intervals.into_iter().flat_map(weighted).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Integrand for f64 {
        fn watched(&self) -> [f64; 2] {
            [*self, 0.0]
        }

        fn noise(&self) -> f64 {
            0.0
        }
    }

    #[test]
    fn a_sheet_at_the_end_of_a_stretch_is_found_however_thin() {
        let rule = Rule { tolerance: 1e-3, most_added: 200, least_share: 1 };
        let value = |at: f64| if at < 1e-7 { 1e7 } else { 3.0 * at * at };
        let sum: f64 = rule.nodes(&[vec![0.0, 0.5, 1.0]], value).iter().map(|(value, weight)| value * weight).sum();
        assert!((sum - 2.0).abs() < 4e-3, "{sum}");
    }
}
