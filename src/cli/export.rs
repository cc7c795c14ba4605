//! `porowave export`.

use std::path::PathBuf;

use super::arguments::{Selection, keep_input};
use super::{Ending, terminal};
use crate::error::{Error, Result};
use crate::io::export::{self, EXTENSIONS, Options};
use crate::io::extension;
use crate::io::guard::{self, Kind};

#[derive(clap::Args)]
pub struct Export {
    /// A result file
    result: PathBuf,
    /// The file to write: .pvd (time series), .vtu (space-time grid), .nc (regular grid) or .csv (section or probes)
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// For .pvd and .nc: how many instants, from the start to the end; 1 gives the end [default: 21]
    #[arg(long, value_name = "N")]
    frames: Option<usize>,
    /// For .pvd and .nc: the points along the longer side [default: 150, and 1000 in a column]
    #[arg(long, value_name = "N")]
    resolution: Option<usize>,
    #[command(flatten, next_help_heading = "For .csv")]
    selection: Selection,
    /// Write the solver's figures for each slab, in place of a section
    #[arg(long, conflicts_with_all = ["time", "section", "probe"])]
    slabs: bool,
    /// Write the fluid that has crossed each horizon and side over time, and when it broke through
    #[arg(long, conflicts_with_all = ["time", "section", "probe", "slabs"])]
    crossings: bool,
}

impl Export {
    pub fn execute(self) -> Result<Ending> {
        let format = extension(&self.output, &EXTENSIONS)?;
        keep_input(&self.result, &self.output)?;
        guard::check(&self.output, Kind::Format(format))?;
        let solution = terminal::open(&self.result)?;
        let usual = Options::new(&solution);
        let options = Options {
            frames: self.frames.unwrap_or(usual.frames),
            resolution: self.resolution.unwrap_or(usual.resolution),
            time: self.selection.time(&solution)?,
            line: self.selection.line(&solution)?,
            probes: self.selection.probes(&solution)?,
            slabs: self.slabs,
            crossings: self.crossings,
        };
        let (has_section, has_probes) =
            (options.time != usual.time || options.line != usual.line, !options.probes.is_empty());
        if (self.frames.is_some() || self.resolution.is_some()) && !matches!(format, "pvd" | "nc") {
            return Err(Error::input("--frames and --resolution apply to .pvd and .nc only; leave them out"));
        }
        if (has_section || has_probes || self.slabs || self.crossings) && format != "csv" {
            return Err(Error::input(
                "--time, --section, --probe, --slabs and --crossings apply to .csv only; leave them out",
            ));
        }
        if has_section && has_probes {
            return Err(Error::input("a .csv holds a section or probes; leave out --probe, or --time and --section"));
        }
        let (bar, progress) = terminal::progress();
        export::write(&self.output, &solution, &options, &progress)?;
        bar.finish_and_clear();
        let beside = if format == "pvd" { " and the folder of its frames beside it" } else { "" };
        terminal::say(format!("Wrote {}{beside}.", self.output.display()));
        Ok(Ending::Done)
    }
}
