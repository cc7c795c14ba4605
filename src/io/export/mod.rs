//! Results in the formats of other programs. `docs/data.md` describes them.

mod cells;
mod crossings;
#[cfg(not(target_family = "wasm"))]
mod netcdf;
mod profiles;
#[cfg(not(target_family = "wasm"))]
mod series;
mod slabs;
mod vtk;

use std::path::Path;

use super::{atomic, extension, provenance};
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::input::number;
use crate::measure::Line;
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
}

impl Options {
    pub fn new(solution: &Solution) -> Self {
        let domain = solution.scenario().domain;
        Self {
            frames: 21,
            resolution: if domain.is_column() { 1000 } else { 150 },
            time: solution.time_myr(),
            line: Line::central(domain),
            probes: Vec::new(),
            slabs: false,
            crossings: false,
        }
    }

    /// The times of the frames. A single frame shows the end.
    fn times(&self, solution: &Solution) -> Result<Vec<f64>> {
        let end = solution.time_myr();
        match self.frames {
            0 | 1002.. => Err(Error::input(format!("{} frames cannot be written; ask for 1 to 1001", self.frames))),
            frames if frames == 1 || end == 0.0 => Ok(vec![end]),
            // Rounded, so that a time can be selected by the number that it is meant to be.
            frames => {
                let time = |frame: usize| number::round(end * frame as f64 / (frames - 1) as f64, 13);
                Ok((0..frames - 1).map(time).chain([end]).collect())
            }
        }
    }

    /// The distance between points, in km.
    fn spacing(&self, solution: &Solution) -> Result<f64> {
        let domain = solution.scenario().domain;
        let most = if domain.is_column() { 1_000_000 } else { 2000 };
        if !(2..=most).contains(&self.resolution) {
            let given = self.resolution;
            return Err(Error::input(format!("a resolution of {given} cannot be used; ask for 2 to {most} points")));
        }
        Ok(domain.bounds().size().max() / self.resolution as f64)
    }
}

/// Writes the format that the file's extension names.
pub fn write(path: &Path, solution: &Solution, options: &Options, progress: &Progress) -> Result<()> {
    match extension(path, &EXTENSIONS)? {
        #[cfg(target_family = "wasm")]
        "nc" | "pvd" => Err(Error::input("a browser cannot write that; save the result, and export it on a desktop")),
        #[cfg(not(target_family = "wasm"))]
        "nc" => netcdf::write(path, solution, options, progress),
        "csv" if options.slabs => slabs::write(path, solution),
        "csv" if options.crossings => crossings::write(path, solution),
        "csv" => profiles::write(path, solution, options, progress),
        _ if solution.slabs.is_empty() => {
            Err(Error::input("this result has no grid yet; run it further, or export its initial state as .nc"))
        }
        #[cfg(not(target_family = "wasm"))]
        "pvd" => series::write(path, solution, options, progress),
        _ => {
            let grid = cells::space_time(solution, progress)?;
            atomic::write_with(path, |out| grid.write(out, solution, &provenance(solution), None))
        }
    }
}

#[cfg(test)]
mod tests;
