//! What the solver did in each slab.

use super::series::{Precision, Series, Table};
use crate::solution::{Slab, Solution};

pub fn table(solution: &Solution) -> Table {
    let series = |name, label, unit, precision, value: fn(&Slab) -> f64| {
        Series::new(name, label, unit, solution.slabs.iter().map(|slab| value(slab))).with_precision(precision)
    };
    let count = |name, label, value| series(name, label, "", Precision::Count, value);
    let rounded = |name, label, unit, value| series(name, label, unit, Precision::Digits(4), value);
    let numbers = (1..=solution.slabs.len()).map(|number| number as f64);
    let series = vec![
        Series::new("slab", "slab", "", numbers).with_precision(Precision::Count),
        series("start_myr", "start", "Myr", Precision::Exact, |slab| slab.start),
        series("end_myr", "end", "Myr", Precision::Exact, |slab| slab.end),
        count("cells", "cells", |slab| slab.statistics.cells as f64),
        count("unknowns", "unknowns", |slab| slab.statistics.unknowns as f64),
        count("iterations", "nonlinear iterations", |slab| slab.statistics.iterations as f64),
        count("max_time_level", "halvings of the finest time step", |slab| slab.statistics.max_time_level.into()),
        rounded("error_estimate", "relative error estimate", "", |slab| {
            slab.statistics.error_estimate.unwrap_or(f64::NAN)
        }),
        rounded("mass_defect", "relative mass defect", "", |slab| slab.statistics.mass_defect),
        rounded("seconds", "wall-clock time", "s", |slab| slab.statistics.seconds),
    ];
    Table { series }
}
