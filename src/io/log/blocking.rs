//! The beds of constant porosity that fit a log best, in the least-squares sense.
//!
//! Dynamic programming finds the best of all divisions, at a cost that is quadratic in the places where a bed may
//! end. A long log therefore offers it only the strongest steps, and each boundary is then moved to its best sample.

use super::Log;

/// Logs with no more depths than this are blocked exactly.
const EXACT_CUTS: usize = 1000;
/// Depths nearer than this share of the log's length are not parted, since the mesh could not tell them apart.
const CLOSEST: f64 = 8e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bed {
    pub top_m: f64,
    pub bottom_m: f64,
    /// The mean of its samples.
    pub porosity: f64,
}

/// A place where a bed may end, with the running totals above it.
#[derive(Clone, Copy)]
struct Cut {
    depth_m: f64,
    samples: f64,
    sum: f64,
}

impl Cut {
    fn mean_to(&self, lower: &Self) -> f64 {
        (lower.sum - self.sum) / (lower.samples - self.samples)
    }

    /// The part of the sum of squares that one bed down to `lower` explains.
    fn fit_to(&self, lower: &Self) -> f64 {
        self.mean_to(lower) * (lower.sum - self.sum)
    }
}

impl Log {
    /// At most `count` beds, from the top. There are fewer if the log has fewer steps.
    pub fn beds(&self, count: usize) -> Vec<Bed> {
        let Some(&level) = self.porosity.first() else { return Vec::new() };
        let cuts = self.cuts(level);
        let count = count.clamp(1, EXACT_CUTS / 2);
        let mut chosen = best_division(&cuts, &strongest(&cuts), count);
        for inner in (0..3).flat_map(|_| 1..chosen.len() - 1).collect::<Vec<_>>() {
            chosen[inner] = best_cut(&cuts, chosen[inner - 1], chosen[inner + 1]).map_or(chosen[inner], |(_, cut)| cut);
        }
        let bed = |pair: &[usize]| {
            let (top, bottom) = (&cuts[pair[0]], &cuts[pair[1]]);
            Bed { top_m: top.depth_m, bottom_m: bottom.depth_m, porosity: level + top.mean_to(bottom) }
        };
        let mut beds: Vec<Bed> = chosen.windows(2).map(bed).collect();
        beds.dedup_by(|lower, upper| {
            let is_same = (lower.porosity - upper.porosity).abs() < 1e-8 * upper.porosity;
            if is_same {
                upper.bottom_m = lower.bottom_m;
            }
            is_same
        });
        beds
    }

    /// The top, the places midway between samples, and the bottom. Sums count from `level`, to keep their digits.
    fn cuts(&self, level: f64) -> Vec<Cut> {
        let gap = CLOSEST * (self.bottom_m() - self.top_m());
        let mut running = Cut { depth_m: self.top_m(), samples: 0.0, sum: 0.0 };
        let (mut cuts, mut above) = (vec![running], self.top_m());
        for (&depth, porosity) in self.depth_m.iter().zip(&self.porosity) {
            let middle = (above + depth) / 2.0;
            if depth > above && (middle - running.depth_m).min(self.bottom_m() - middle) > gap / 2.0 {
                running.depth_m = middle;
                cuts.push(running);
            }
            (running.samples, running.sum, above) = (running.samples + 1.0, running.sum + (porosity - level), depth);
        }
        cuts.push(Cut { depth_m: self.bottom_m(), ..running });
        cuts
    }
}

/// The cut between two others that improves the fit most, after its gain.
fn best_cut(cuts: &[Cut], upper: usize, lower: usize) -> Option<(f64, usize)> {
    let (top, bottom) = (&cuts[upper], &cuts[lower]);
    let gains = (upper + 1..lower).map(|cut| (top.fit_to(&cuts[cut]) + cuts[cut].fit_to(bottom), cut));
    gains.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(fit, cut)| (fit - top.fit_to(bottom), cut))
}

/// Both ends and the cuts that repeated splitting finds first, in order.
fn strongest(cuts: &[Cut]) -> Vec<usize> {
    let stretch = |upper, lower| best_cut(cuts, upper, lower).map(|(gain, cut)| (gain, [upper, cut, lower]));
    let mut found = vec![0, cuts.len() - 1];
    let mut stretches = Vec::from_iter(stretch(0, cuts.len() - 1));
    while found.len() <= EXACT_CUTS
        && let Some(best) = (0..stretches.len()).max_by(|&a, &b| stretches[a].0.total_cmp(&stretches[b].0))
    {
        let (_, [upper, cut, lower]) = stretches.swap_remove(best);
        found.push(cut);
        stretches.extend(stretch(upper, cut).into_iter().chain(stretch(cut, lower)));
    }
    found.sort_unstable();
    found
}

/// Those of the `offered` cuts that bound the best `count` beds.
fn best_division(cuts: &[Cut], offered: &[usize], count: usize) -> Vec<usize> {
    let places: Vec<Cut> = offered.iter().map(|&cut| cuts[cut]).collect();
    let count = count.min(places.len() - 1);
    // For each place and each number of beds above it: their best fit, and where the last of them begins.
    let mut best = vec![vec![(f64::NEG_INFINITY, 0); count + 1]; places.len()];
    best[0][0].0 = 0.0;
    for end in 1..places.len() {
        let (above, rest) = best.split_at_mut(end);
        for (start, before) in above.iter().enumerate() {
            let fit = places[start].fit_to(&places[end]);
            for (known, fewer) in rest[0][1..].iter_mut().zip(before).take(start + 1) {
                if fewer.0 + fit > known.0 {
                    *known = (fewer.0 + fit, start);
                }
            }
        }
    }
    let mut chosen = vec![places.len() - 1];
    for beds in (1..=count).rev() {
        chosen.push(best[chosen[count - beds]][beds].1);
    }
    chosen.into_iter().rev().map(|place| offered[place]).collect()
}
