//! The table of all cases.

use std::path::Path;

use super::Sweep;
use super::outcome::Outcome;
use crate::error::Result;
use crate::input::number;
use crate::io::{atomic, table::write_rows};
use crate::measure::Scalar;

/// The table holds no timings, so it is the same wherever the cases were solved.
pub fn write(sweep: &Sweep, outcomes: &[Outcome], path: &Path) -> Result<()> {
    let horizons = outcomes.iter().map(|outcome| outcome.measures.horizons.len());
    let horizons = horizons.fold(sweep.base.layers.len().saturating_sub(1), usize::max);
    let of_state = Scalar::of_state(horizons);
    let of_run = [Scalar::of_run(&sweep.base), Scalar::of_probes(&sweep.base, sweep.probes.len())].concat();
    let name = |scalar: &Scalar| scalar.name(&sweep.base);
    let mut header = vec!["case".to_owned()];
    header.extend(sweep.keys().into_iter().map(str::to_owned));
    header.extend(of_state.iter().map(name));
    header.extend(["error_estimate", "time_myr", "status", "message"].map(str::to_owned));
    header.extend(of_run.iter().map(name));
    let text = |value: Option<f64>| value.map(|value| number::short(value, 5)).unwrap_or_default();
    let row = |(case, outcome): (usize, &Outcome)| {
        let measured = |scalar: &Scalar| text(scalar.value(&outcome.measures));
        let mut row = vec![(case + 1).to_string()];
        row.extend(sweep.values(case).into_iter().map(str::to_owned));
        row.extend(of_state.iter().map(measured));
        row.extend([outcome.error_estimate, outcome.time_myr].map(text));
        row.extend([outcome.status.word().to_owned(), outcome.message.clone()]);
        row.extend(of_run.iter().map(measured));
        row
    };
    atomic::write_with(path, |file| write_rows(file, [header].into_iter().chain(outcomes.iter().enumerate().map(row))))
}
