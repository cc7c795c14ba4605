//! Results in the formats of other programs. `docs/data.md` describes them.

mod cells;
#[cfg(feature = "gui")]
pub mod charted;
mod csv;
#[cfg(not(target_family = "wasm"))]
mod netcdf;
#[cfg(not(target_family = "wasm"))]
mod series;
mod vtk;

use std::path::Path;

use super::{atomic, extension, provenance};
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::measure::elements::TableRequest;
use crate::measure::{Field, Line, Variable, grid};
use crate::progress::Progress;
use crate::solution::Solution;

pub const EXTENSIONS: [&str; 4] = ["pvd", "vtu", "nc", "csv"];

#[derive(Clone, Debug, PartialEq)]
pub struct Options {
    /// The instants in a .pvd or a .nc, evenly spread from the start to the time reached.
    pub frames: usize,
    /// The points along the domain's longer side in a .nc, and about as many in a .pvd.
    pub resolution: usize,
    /// When and where a .csv takes its section.
    pub time: f64,
    pub line: Line,
    /// If there are any, a .csv holds their histories instead.
    pub probes: Vec<Point>,
    /// Whether a .csv holds the solver's figures for each slab instead.
    pub slabs: bool,
    /// Or the fluid that has crossed each horizon and side.
    pub crossings: bool,
    /// Or a table of the elements.
    pub elements: Option<TableRequest>,
    /// If there are any, they replace those of the tracers.
    pub only: Vec<Variable>,
    /// They follow the others.
    pub also: Vec<Variable>,
}

impl Options {
    pub fn new(solution: &Solution) -> Self {
        let domain = solution.scenario().domain;
        Self {
            frames: grid::USUAL_FRAMES,
            resolution: grid::usual_resolution(domain),
            time: solution.time_myr(),
            line: Line::central(domain),
            probes: Vec::new(),
            slabs: false,
            crossings: false,
            elements: None,
            only: Vec::new(),
            also: Vec::new(),
        }
    }

    /// Those of a format that has these `usual` ones.
    fn variables(&self, mut usual: Vec<Variable>) -> Vec<Variable> {
        if !self.only.is_empty() {
            usual.retain(|variable| !matches!(variable, Variable::Field(field) if field.tracer().is_some()));
        }
        for variable in self.only.iter().chain(&self.also) {
            usual.extend((!usual.contains(variable)).then_some(*variable));
        }
        usual
    }

    /// Those of a VTK file, which has the flux as a vector.
    fn point_variables(&self, solution: &Solution) -> Vec<Variable> {
        let mut variables = self.variables(Variable::exported(solution.scenario()));
        variables.retain(|variable| !matches!(variable, Variable::Flux(_) | Variable::Field(Field::Flux)));
        variables
    }
}

/// Writes the format that the file's extension names.
pub fn write(path: &Path, solution: &Solution, options: &Options, progress: &Progress) -> Result<()> {
    match extension(path, &EXTENSIONS)? {
        #[cfg(target_family = "wasm")]
        "nc" | "pvd" => Err(Error::input("a browser cannot write that; save the result, and export it on a desktop")),
        #[cfg(not(target_family = "wasm"))]
        "nc" => netcdf::write(path, solution, options, progress),
        "csv" => csv::write(path, solution, options, progress),
        _ if solution.slabs.is_empty() => {
            Err(Error::input("this result has no grid yet; run it further, or export its initial state as .nc"))
        }
        #[cfg(not(target_family = "wasm"))]
        "pvd" => series::write(path, solution, options, progress),
        _ => {
            let variables = options.point_variables(solution);
            let grid = cells::space_time(solution, &variables, progress)?;
            atomic::write_with(path, |out| grid.write(out, solution, &variables, &provenance(solution), None))
        }
    }
}

#[cfg(test)]
mod tests;
