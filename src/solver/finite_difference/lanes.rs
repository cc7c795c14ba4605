//! Lists with a value for each cell, worked on sixteen at a time.

use rayon::prelude::*;

use crate::lanes::{LANES, Lanes, vectorised};

/// The cells in one parallel task.
pub const CHUNK: usize = 4096;

/// Up to sixteen values from `start` on. Missing ones repeat the last.
#[inline(always)]
pub fn load(values: &[f64], start: usize) -> Lanes {
    match values[start.min(values.len())..].first_chunk() {
        Some(&chunk) => Lanes(chunk),
        None => Lanes::from_fn(|lane| values[(start + lane).min(values.len() - 1)]),
    }
}

#[inline(always)]
pub fn store(target: &mut [f64], values: Lanes) {
    match target.first_chunk_mut() {
        Some(chunk) => *chunk = values.0,
        None => target.copy_from_slice(&values.0[..target.len()]),
    }
}

/// Fills `target` sixteen values at a time, in parallel. `values` is given the index of the first.
#[inline(always)]
pub fn fill(target: &mut [f64], values: impl Fn(usize) -> Lanes + Sync) {
    target.par_chunks_mut(CHUNK).enumerate().for_each(|(chunk, target)| {
        vectorised(
            #[inline(always)]
            || {
                for (group, target) in target.chunks_mut(LANES).enumerate() {
                    store(target, values(chunk * CHUNK + group * LANES));
                }
            },
        );
    });
}
