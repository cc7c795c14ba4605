//! What the solver did in each slab, as CSV.

use std::path::Path;

use crate::error::Result;
use crate::input::number;
use crate::io::{atomic, table};
use crate::solution::{Slab, Solution};

const HEADER: &str =
    "slab,start_myr,end_myr,cells,unknowns,iterations,max_time_level,error_estimate,mass_defect,seconds";

pub fn write(path: &Path, solution: &Solution) -> Result<()> {
    let row = |(slab, ordinal): (&std::sync::Arc<Slab>, usize)| {
        let (own, short) = (&slab.statistics, |value| number::short(value, 4));
        let counts = [own.cells, own.unknowns, own.iterations, own.max_time_level.into()];
        let mut row = vec![ordinal.to_string(), number::exact(slab.start), number::exact(slab.end)];
        row.extend(counts.map(|count| count.to_string()));
        row.extend([own.error_estimate.map(short).unwrap_or_default(), short(own.mass_defect), short(own.seconds)]);
        row
    };
    let header = HEADER.split(',').map(str::to_owned).collect();
    atomic::write_with(path, |out| {
        table::write_provenance(out, solution)?;
        table::write_rows(out, [header].into_iter().chain(solution.slabs.iter().zip(1..).map(row)))
    })
}
