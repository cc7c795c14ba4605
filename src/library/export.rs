//! A solution in the formats of other programs.

use std::path::Path;

use super::selection::{self, Caller};
use crate::error::{Error, Result};
use crate::io::export::{self, EXTENSIONS, Options};
use crate::io::extension;
use crate::io::guard::{self, Kind};
use crate::progress::Progress;
use crate::solution::Solution;

/// What [`Solution::export`] writes. Start from the default, and change what you need.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct ExportOptions {
    /// For `.pvd` and `.nc`: how many instants, from the start to the end. The default is 21, and 1 gives the end.
    pub frames: Option<usize>,
    /// For `.pvd` and `.nc`: the points along the longer side. The default is 150, and 1000 in a column.
    pub resolution: Option<usize>,
    /// For `.csv`: the time of the section. The default is the end.
    pub time_myr: Option<f64>,
    /// For `.csv`: the ends `[x1, x2]` of the section. The default runs upward through the middle.
    pub section_km: Option<[[f64; 2]; 2]>,
    /// For `.csv`: places whose histories take the place of the section.
    pub probes_km: Vec<[f64; 2]>,
    /// For `.csv`: whether the solver's figures for each slab take its place.
    pub slabs: bool,
    /// For `.csv`: whether the fluid that has crossed each horizon and side does.
    pub crossings: bool,
    /// Hears how far the writing has come, and can end it.
    pub progress: Progress,
}

impl Solution {
    /// Writes a `.pvd`, `.vtu`, `.nc` or `.csv` file, as `porowave export` does. It replaces only a file of that kind.
    pub fn export(&self, path: impl AsRef<Path>, options: &ExportOptions) -> Result<()> {
        options.write(path.as_ref(), self, Caller::Library)
    }
}

impl ExportOptions {
    pub(crate) fn write(&self, path: &Path, solution: &Solution, caller: Caller) -> Result<()> {
        let format = extension(path, &EXTENSIONS)?;
        guard::check(path, Kind::Format(format))?;
        let usual = Options::new(solution);
        let options = Options {
            frames: self.frames.unwrap_or(usual.frames),
            resolution: self.resolution.unwrap_or(usual.resolution),
            time: selection::time(solution, self.time_myr)?,
            line: selection::line(solution, self.section_km, caller)?,
            probes: selection::places(solution, &self.probes_km)?,
            slabs: self.slabs,
            crossings: self.crossings,
        };
        let has_section = options.time != usual.time || options.line != usual.line;
        self.check_fit(format, has_section, caller)?;
        export::write(path, solution, &options, &self.progress)
    }

    fn check_fit(&self, format: &str, has_section: bool, caller: Caller) -> Result<()> {
        let [frames, resolution, slabs, crossings] =
            ["frames", "resolution", "slabs", "crossings"].map(|name| caller.option(name, name));
        let time = caller.option("time", "time_myr");
        let section = caller.option("section", "section_km");
        let probe = caller.option("probe", "probes_km");
        let has_probes = !self.probes_km.is_empty();
        let tables = [has_section, has_probes, self.slabs, self.crossings].into_iter().filter(|&asked| asked).count();
        let fault = if (self.frames.is_some() || self.resolution.is_some()) && !matches!(format, "pvd" | "nc") {
            format!("{frames} and {resolution} apply to .pvd and .nc only; leave them out")
        } else if tables > 0 && format != "csv" {
            format!("{time}, {section}, {probe}, {slabs} and {crossings} apply to .csv only; leave them out")
        } else if has_section && has_probes {
            format!("a .csv holds a section or probes; leave out {probe}, or {time} and {section}")
        } else if tables > 1 {
            format!("a .csv holds one table; give {slabs} or {crossings} alone")
        } else {
            return Ok(());
        };
        Err(Error::input(fault))
    }
}
