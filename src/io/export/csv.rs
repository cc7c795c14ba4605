//! Sections, histories, crossings, elements and the solver's figures as CSV.

use std::path::Path;

use super::Options;
use crate::error::Result;
use crate::io::{atomic, table};
use crate::measure::elements::TableRequest;
use crate::measure::profile::Transect;
use crate::measure::{Precision, Variable, crossings, points, slabs};
use crate::progress::Progress;
use crate::solution::Solution;

pub fn write(path: &Path, solution: &Solution, options: &Options, progress: &Progress) -> Result<()> {
    if let Some(request) = &options.elements {
        return write_elements(path, solution, request);
    }
    let series = if options.slabs {
        slabs::table(solution)
    } else if options.crossings {
        return write_crossings(path, solution);
    } else {
        let points = match &options.probes[..] {
            [] => Transect::profile(solution, options.line, options.line.positions(), options.time).points,
            probes => probes.iter().flat_map(|&place| Transect::history(solution, place).points).collect(),
        };
        let variables = options.variables(Variable::exported(solution.scenario()));
        let sampled = points::sample_checked(solution, &points, &variables, progress)?;
        points::table(&points, sampled)
    };
    atomic::write_with(path, |out| {
        table::write_provenance(out, solution)?;
        table::write(out, &series)
    })
}

pub fn write_elements(path: &Path, solution: &Solution, request: &TableRequest) -> Result<()> {
    let numbers = request.table(solution);
    atomic::write_with(path, |out| {
        table::write_provenance(out, solution)?;
        table::write_labelled(out, &numbers)
    })
}

/// One horizon or side after the other. Every domain has a top and a bottom.
pub fn write_crossings(path: &Path, solution: &Solution) -> Result<()> {
    let all = crossings::all(solution);
    let header = ["boundary", &all[0].time.name, &all[0].volume.name, "breakthrough_myr"];
    let mut rows = vec![header.map(str::to_owned).to_vec()];
    for crossing in &all {
        let breakthrough = table::cell(crossing.breakthrough_myr.unwrap_or(f64::NAN), Precision::Digits(4));
        for row in 0..crossing.time.values.len() {
            let [time, volume] =
                [&crossing.time, &crossing.volume].map(|own| table::cell(own.values[row], own.precision));
            rows.push(vec![crossing.gate.key(), time, volume, breakthrough.clone()]);
        }
    }
    atomic::write_with(path, |out| {
        table::write_provenance(out, solution)?;
        table::write_rows(out, rows)
    })
}
