//! Sections and probe histories as CSV.

use std::path::Path;

use super::Options;
use crate::error::Result;
use crate::io::{atomic, provenance, table};
use crate::progress::Progress;
use crate::render::profile;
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
        provenance(solution).lines().try_for_each(|line| writeln!(out, "{}", comment(line)))?;
        table::write_samples(out, solution.scenario(), &points, &samples)
    })
}

/// A line behind `#`. A spreadsheet still splits it into cells, of which none may open a formula or a quotation.
fn comment(line: &str) -> String {
    const SEPARATORS: [char; 3] = [',', ';', '\t'];
    let mut text = String::from("# ");
    for (index, cell) in line.split_inclusive(SEPARATORS).enumerate() {
        let is_number = cell.trim_end_matches([',', ']']).trim().parse::<f64>().is_ok();
        if index > 0 && !is_number && cell.trim_start().starts_with(['=', '+', '-', '@', '"']) {
            text.push('\'');
        }
        text += cell;
    }
    text.trim_end().to_owned()
}
