//! Sections and probe histories as CSV.

use std::path::Path;

use super::Options;
use crate::error::Result;
use crate::io::{atomic, table};
use crate::measure::profile;
use crate::progress::Progress;
use crate::solution::Solution;

pub fn write(path: &Path, solution: &Solution, options: &Options, progress: &Progress) -> Result<()> {
    let points: Vec<[f64; 3]> = if options.probes.is_empty() {
        let positions = profile::positions(solution, options.line, options.line.positions());
        positions.into_iter().map(|at| options.line.place(at)).map(|place| [options.time, place.x, place.y]).collect()
    } else {
        let mut times = profile::history_times(solution);
        times.dedup();
        options.probes.iter().flat_map(|place| times.iter().map(|&time| [time, place.x, place.y])).collect()
    };
    let mut samples = Vec::with_capacity(points.len());
    for some in points.chunks(256) {
        samples.extend(solution.sample_many(some).into_iter().collect::<Result<Vec<_>>>()?);
        progress.report(samples.len(), points.len())?;
    }
    atomic::write_with(path, |out| {
        table::write_provenance(out, solution)?;
        table::write_samples(out, solution.scenario(), &points, &samples)
    })
}
