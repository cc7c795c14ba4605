//! `porowave import`.

mod section;

use std::path::PathBuf;

use serde_json::json;

use super::arguments::keep_input;
use super::{Ending, terminal};
use crate::error::{Error, Result};
use crate::input::number::{percent, short};
use crate::io::atomic;
use crate::io::guard::{self, Kind};
use crate::io::log::{self, Columns, Log, USUAL_LAYERS};
use crate::io::section::{self as sections, Geology};
use section::SectionOptions;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Contents {
    /// Porosity against depth
    Log,
    /// Horizons as distances with depths or elevations
    Picks,
    /// The paths of an SVG file
    Drawing,
    /// A grid of whole numbers
    Facies,
}

#[derive(clap::Args)]
pub struct Import {
    /// A porosity log, a table of picks, an SVG drawing or a grid of facies. Tables may be LAS, CSV, GSLIB, workbooks or .mat
    #[arg(value_name = "FILE")]
    log: PathBuf,
    /// The scenario to write
    #[arg(short, long, value_name = "SCENARIO.toml")]
    output: PathBuf,
    /// What the file holds [default: what it seems to]
    #[arg(long = "as", value_name = "CONTENTS")]
    contents: Option<Contents>,
    /// The column of porosity [default: the likeliest]
    #[arg(long, value_name = "NAME")]
    porosity: Option<String>,
    /// The column of depth [default: the likeliest]
    #[arg(long, value_name = "NAME")]
    depth: Option<String>,
    /// The unit of depth, in place of the file's: m, ft, cm, km or in
    #[arg(long, value_name = "UNIT")]
    depth_unit: Option<String>,
    /// The column of permeability, or none [default: the likeliest, if there is one]
    #[arg(long, value_name = "NAME")]
    permeability: Option<String>,
    /// The unit of permeability, in place of the file's, such as mD, "1e-3 um2" or m/d
    #[arg(long, value_name = "UNIT")]
    permeability_unit: Option<String>,
    /// A workbook's sheet, by name or number, or the variable that has a grid [default: the first that serves and is not hidden]
    #[arg(long, value_name = "NAME", visible_alias = "variable")]
    sheet: Option<String>,
    /// The well to read from a table of several [default: the first]
    #[arg(long, value_name = "NAME")]
    well: Option<String>,
    /// How many beds to block the log into, at most
    #[arg(long, value_name = "N", default_value_t = USUAL_LAYERS)]
    layers: usize,
    /// Scale the porosities to the paper's 0.1 % instead of keeping them
    #[arg(long)]
    rescale: bool,
    /// Print what was read as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    section: SectionOptions,
}

impl Import {
    pub fn execute(self) -> Result<Ending> {
        keep_input(&self.log, &self.output)?;
        guard::check(&self.output, Kind::Scenario)?;
        let columns = Columns {
            porosity: self.porosity.clone(),
            depth: self.depth.clone(),
            permeability: self.permeability.clone(),
            depth_unit: self.depth_unit.clone(),
            permeability_unit: self.permeability_unit.clone(),
            well: self.well.clone(),
            sheet: self.sheet.clone(),
        };
        let choices = self.section.choices(&columns);
        let is_of_log =
            [&self.porosity, &self.permeability, &self.permeability_unit, &self.well].into_iter().any(Option::is_some)
                || self.rescale
                || self.layers != USUAL_LAYERS;
        let kind = match (self.contents, self.section.implied_kind()) {
            (Some(Contents::Picks), _) => sections::Kind::Picks,
            (Some(Contents::Drawing), _) => sections::Kind::Drawing,
            (Some(Contents::Facies), _) => sections::Kind::Facies,
            (None, Some(kind)) => kind,
            (contents, _) => match Log::read(&self.log, &columns) {
                Ok(log) => return self.import_log(&log, &columns),
                Err(error) if contents.is_some() || is_of_log => return Err(error),
                Err(error) => sections::kind_of(&self.log, &choices).ok_or(error)?,
            },
        };
        if is_of_log {
            return Err(Error::input(
                "--porosity, --permeability, --well, --layers and --rescale are for a log; give rocks with --rock",
            ));
        }
        self.section.import(&Geology::read(&self.log, kind, &choices)?, kind, &self.output, self.json)
    }

    fn import_log(&self, log: &Log, columns: &Columns) -> Result<Ending> {
        if self.section != SectionOptions::default() {
            let remedy = "leave out the options for sections, or say what it holds with --as";
            return Err(Error::input(format!("{} was read as a log; {remedy}", self.log.display())));
        }
        let (scenario, account) = log.scenario(self.layers, self.rescale)?;
        let candidates = log::candidates(&self.log, columns).unwrap_or_default();
        atomic::write(&self.output, scenario.to_toml())?;

        terminal::say(format!(
            "Read {} samples of `{}` against `{}`, from {} to {} m, with a median porosity of {}.",
            log.porosity.len(),
            log.porosity_column,
            log.depth_column,
            short(log.top_m(), 8),
            short(log.bottom_m(), 8),
            percent(log.median_porosity())
        ));
        log.notes.iter().for_each(|note| terminal::say(format!("note: {note}")));
        for (option, given, names) in [
            ("porosity", &columns.porosity, &candidates.porosity),
            ("depth", &columns.depth, &candidates.depth),
            ("permeability", &columns.permeability, &candidates.permeability),
            ("well", &columns.well, &candidates.wells),
            ("sheet", &columns.sheet, &candidates.sheets),
        ] {
            if given.is_none() && names.len() > 1 {
                terminal::say(format!("note: --{option} chooses among `{}`.", names.join("`, `")));
            }
        }
        let layers = scenario.layers.len();
        let plural = if layers == 1 { "" } else { "s" };
        terminal::say(format!("{account}\nWrote {layers} layer{plural} to {}.", self.output.display()));
        if !self.json {
            return Ok(Ending::Done);
        }
        let beds = log.beds(self.layers).into_iter();
        let beds = beds.map(|bed| {
            json!({ "top_m": bed.top_m, "bottom_m": bed.bottom_m, "porosity": bed.porosity, "permeability_m2": log.permeability_of(&bed) })
        });
        terminal::print_json(&json!({
            "samples": log.porosity.len(),
            "top_m": log.top_m(),
            "bottom_m": log.bottom_m(),
            "median_porosity": log.median_porosity(),
            "porosity_column": log.porosity_column,
            "depth_column": log.depth_column,
            "permeability_column": log.permeability.as_ref().map(|(column, _)| column),
            "well": log.well,
            "porosity_candidates": candidates.porosity,
            "depth_candidates": candidates.depth,
            "permeability_candidates": candidates.permeability,
            "wells": candidates.wells,
            "sheet": log.sheet,
            "sheets": candidates.sheets,
            "layers": layers,
            "beds": beds.collect::<Vec<_>>(),
            "rescaled": self.rescale,
            "notes": log.notes,
        }))
    }
}
