//! A solution in the formats of other programs.

use std::path::Path;

use super::elements::ElementOptions;
use super::selection::{self, Caller};
use crate::error::{Error, Result};
use crate::io::export::{self, EXTENSIONS, Options};
use crate::io::extension;
use crate::io::guard::{self, Kind};
use crate::measure::elements::ElementTable;
use crate::measure::{Phase, Variable};
use crate::progress::Progress;
use crate::scenario::elements::Reservoir;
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
    /// For `.csv`: a table of the elements that does, at `time_myr`.
    pub elements: Option<ElementTable>,
    /// For a spider diagram, as in [`ElementOptions`].
    pub phase: Phase,
    /// The same.
    pub reservoir: Option<Reservoir>,
    /// Such as `La_solid` or `La/Sm`. They take the place of the tracers' usual variables.
    pub variables: Vec<String>,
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
        let ExportOptions { time_myr, phase, reservoir, .. } = *self;
        let of_elements = ElementOptions { time_myr, probes_km: self.probes_km.clone(), phase, reservoir };
        let variables = self.variables.iter().map(|name| Variable::named(name.trim(), solution.scenario()));
        let options = Options {
            frames: self.frames.unwrap_or(usual.frames),
            resolution: self.resolution.unwrap_or(usual.resolution),
            time: selection::time(solution, self.time_myr)?,
            line: selection::line(solution, self.section_km, caller)?,
            probes: selection::places(solution, &self.probes_km)?,
            slabs: self.slabs,
            crossings: self.crossings,
            elements: self.elements.map(|table| of_elements.request(table, solution, caller)).transpose()?,
            only: variables.collect::<Result<_>>()?,
            also: Vec::new(),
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
        let [elements, variables] = ["elements", "variables"].map(|name| caller.option(name, name));
        let is_of_points = self.elements.is_none() && !self.slabs && !self.crossings;
        // A table of the elements has its own use for a time and for places.
        let has_probes = !self.probes_km.is_empty() && self.elements.is_none();
        let has_section = if self.elements.is_some() { self.section_km.is_some() } else { has_section };
        let tables = [has_section, has_probes, self.slabs, self.crossings].into_iter().filter(|&asked| asked).count();
        let fault = if (self.frames.is_some() || self.resolution.is_some()) && !matches!(format, "pvd" | "nc") {
            format!("{frames} and {resolution} apply to .pvd and .nc only; leave them out")
        } else if self.elements.is_some() && (format != "csv" || tables > 0) {
            format!(
                "{elements} makes a .csv of its own; name such a file, and leave out {section}, {slabs} and {crossings}"
            )
        } else if !self.variables.is_empty() && !is_of_points {
            format!("that table has its own columns; leave out {variables}")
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
