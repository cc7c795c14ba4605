//! `porowave export`.

use std::path::PathBuf;

use super::arguments::{Selection, keep_input};
use super::{Ending, terminal};
use crate::error::Result;
use crate::io::export::EXTENSIONS;
use crate::io::extension;
use crate::library::{Caller, ExportOptions};
use crate::measure::elements::ElementTable;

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
    /// Variables in place of the tracers' usual ones, such as La_solid, La_enrichment or La/Sm
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    variables: Vec<String>,
    #[command(flatten, next_help_heading = "For .csv")]
    selection: Selection,
    /// Write the solver's figures for each slab, in place of a section
    #[arg(long, conflicts_with_all = ["time", "section", "probe"])]
    slabs: bool,
    /// Write the fluid that has crossed each horizon and side over time, and when it broke through
    #[arg(long, conflicts_with_all = ["time", "section", "probe", "slabs"])]
    crossings: bool,
    /// Write a table of the elements
    #[arg(long, value_enum, value_name = "TABLE", conflicts_with_all = ["section", "slabs", "crossings"])]
    elements: Option<ElementTable>,
}

impl Export {
    pub fn execute(self) -> Result<Ending> {
        let format = extension(&self.output, &EXTENSIONS)?;
        keep_input(&self.result, &self.output)?;
        let solution = terminal::open(&self.result)?;
        let (bar, progress) = terminal::progress();
        let options = ExportOptions {
            frames: self.frames,
            resolution: self.resolution,
            time_myr: self.selection.time,
            section_km: self.selection.section_km(),
            probes_km: self.selection.probe,
            slabs: self.slabs,
            crossings: self.crossings,
            elements: self.elements,
            phase: self.selection.phase,
            reservoir: self.selection.reservoir,
            variables: self.variables,
            progress,
        };
        options.write(&self.output, &solution, Caller::Command)?;
        bar.finish_and_clear();
        let beside = if format == "pvd" { " and the folder of its frames beside it" } else { "" };
        terminal::say(format!("Wrote {}{beside}.", self.output.display()));
        Ok(Ending::Done)
    }
}
