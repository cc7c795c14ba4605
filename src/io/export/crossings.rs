//! The fluid that has crossed each horizon and side, as CSV.

use std::path::Path;

use crate::error::Result;
use crate::input::number;
use crate::io::{atomic, table};
use crate::measure::crossings;
use crate::solution::Solution;

pub fn write(path: &Path, solution: &Solution) -> Result<()> {
    let crossed = format!("crossed_{}", crossings::unit(solution.scenario().domain).key);
    let mut rows = vec![["boundary", "time_myr", &crossed, "breakthrough_myr"].map(str::to_owned).to_vec()];
    for crossing in crossings::all(solution) {
        let breakthrough = crossing.breakthrough_myr.map(|time| number::short(time, 4)).unwrap_or_default();
        let row = |point: &crate::geometry::Point| {
            vec![crossing.gate.key(), number::exact(point.x), number::short(point.y, 7), breakthrough.clone()]
        };
        rows.extend(crossing.volumes.iter().map(row));
    }
    atomic::write_with(path, |out| {
        table::write_provenance(out, solution)?;
        table::write_rows(out, rows)
    })
}
