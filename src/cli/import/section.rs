//! `porowave import` of a table of picks, a drawing or a grid of facies.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::super::{Ending, terminal};
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::input::matrix::{FirstRow, MatrixChoices};
use crate::input::number::{self, percent};
use crate::io::atomic;
use crate::io::log::Columns;
use crate::io::section::{Choices, Extent, Filling, Geology, Kind, PickChoices, Placement, Vertical};
use crate::scenario::units::{Quantity, UnitContext};
use crate::scenario::{ROCK_TYPES, Scenario};

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Sections")]
pub struct SectionOptions {
    /// Give a layer, a body or a facies its rock: 2=shale, Utsira=0.35 or "upper sand=sandstone:30%"
    #[arg(long, value_name = "NAME=ROCK")]
    rock: Vec<String>,
    /// The section's width, in km or as in "800 m" [default: that of the picks, or in proportion to the height]
    #[arg(long, value_name = "LENGTH")]
    width: Option<String>,
    /// The section's height [default: that of the picks with a margin, or in proportion to the width]
    #[arg(long, value_name = "LENGTH")]
    height: Option<String>,
    /// The depth of the section's top
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    top_depth: Option<String>,
    /// Put the layers and bodies into this scenario, which keeps its size, fluid, sides and sources
    #[arg(long, value_name = "SCENARIO", conflicts_with_all = ["width", "height", "top_depth"])]
    into: Option<PathBuf>,
    /// The picks' column of distances [default: the likeliest]
    #[arg(long, value_name = "NAME")]
    x: Option<String>,
    /// The unit of those distances, in place of the file's
    #[arg(long, value_name = "UNIT")]
    x_unit: Option<String>,
    /// The picks' column of names [default: the likeliest]
    #[arg(long, value_name = "NAME")]
    horizon: Option<String>,
    /// Which way the picks count, in place of what the file says
    #[arg(long, value_name = "KIND")]
    vertical: Option<Vertical>,
    /// Where the first row of a matrix of facies lies [default: top]
    #[arg(long, value_name = "SIDE")]
    first_row: Option<FirstRow>,
    /// The upright section of a GSLIB grid, counted from 1 along y and on through its realisations
    #[arg(long, value_name = "N")]
    slice: Option<usize>,
    /// The cells across a GSLIB grid that states no size
    #[arg(long, value_name = "N")]
    columns: Option<usize>,
    /// Let patches of facies with fewer cells join their neighbours
    #[arg(long, value_name = "N")]
    least_cells: Option<usize>,
}

fn length_km(text: &Option<String>, option: &str) -> Result<Option<f64>> {
    let read = |text: &String| {
        let length = UnitContext::PLAIN.read(text, Quantity::Length, Quantity::Length.stored_unit());
        length.map_err(|cause| Error::input(format!("{option} \"{text}\" {cause}")))
    };
    text.as_ref().map(read).transpose()
}

impl SectionOptions {
    pub fn choices(&self, columns: &Columns) -> Choices {
        let picks = PickChoices {
            x: self.x.clone(),
            depth: columns.depth.clone(),
            horizon: self.horizon.clone(),
            x_unit: self.x_unit.clone(),
            depth_unit: columns.depth_unit.clone(),
            vertical: self.vertical,
        };
        let first_row = self.first_row.unwrap_or_default();
        let matrix =
            MatrixChoices { sheet: columns.sheet.clone(), slice: self.slice, columns: self.columns, first_row };
        Choices { picks, matrix, least_cells: self.least_cells.unwrap_or(1) }
    }

    /// The kind of file that they can only be meant for.
    pub fn implied_kind(&self) -> Option<Kind> {
        let are_of_picks =
            self.x.is_some() || self.x_unit.is_some() || self.horizon.is_some() || self.vertical.is_some();
        let are_of_grid = self.first_row.is_some() || self.slice.or(self.columns).or(self.least_cells).is_some();
        are_of_picks.then_some(Kind::Picks).or(are_of_grid.then_some(Kind::Facies))
    }

    fn placement(&self, geology: &Geology) -> Result<Placement> {
        if let Some(path) = &self.into {
            let preset = path.to_str().filter(|_| !path.exists()).and_then(|name| Scenario::preset(name).ok());
            return Ok(geology.placement_within(preset.map_or_else(|| Scenario::from_file(path), Ok)?));
        }
        let (width, height) = (length_km(&self.width, "--width")?, length_km(&self.height, "--height")?);
        let top_depth_km = length_km(&self.top_depth, "--top-depth")?;
        let size_km = match (geology.measured, width, height) {
            (Some(own), ..) => {
                // The bottom stays where it is.
                let lowered = top_depth_km.zip(own.top_depth_km).map_or(0.0, |(given, own)| given - own);
                Point::new(width.unwrap_or(own.size_km.x), height.unwrap_or(number::round(own.size_km.y - lowered, 12)))
            }
            (None, Some(width), Some(height)) => Point::new(width, height),
            (None, Some(width), None) if geology.aspect > 0.0 => {
                Point::new(width, number::round(width / geology.aspect, 6))
            }
            (None, None, Some(height)) => Point::new(number::round(height * geology.aspect, 6), height),
            (None, ..) => {
                let remedy =
                    if geology.aspect > 0.0 { "--width, --height or both, as in --width 5km" } else { "--height" };
                return Err(Error::input(format!(
                    "{} does not say how large the section is; give {remedy}",
                    geology.name
                )));
            }
        };
        Ok(Placement::Alone(Extent {
            size_km,
            top_depth_km: top_depth_km.or(geology.measured.and_then(|own| own.top_depth_km)),
        }))
    }

    pub fn import(&self, geology: &Geology, kind: Kind, output: &Path, prints_json: bool) -> Result<Ending> {
        let placement = self.placement(geology)?;
        let mut fillings = geology.usual_fillings(placement.host());
        let mut is_given = vec![false; fillings.len()];
        for text in &self.rock {
            let (rock, filling) = geology.given_filling(text)?;
            fillings[rock] = filling;
            is_given[rock] = true;
        }
        let (scenario, account) = geology.scenario(&fillings, &placement)?;
        atomic::write(output, scenario.to_toml())?;

        let kind_of = |filling: &Filling| filling.rock_type.map(|index| ROCK_TYPES[index].name);
        terminal::say(format!("Read {}.", geology.summary(&scenario)));
        for rock in geology.rocks_from_top() {
            let (name, filling, is_given) = (&geology.rocks[rock], &fillings[rock], &is_given[rock]);
            let kind = kind_of(filling).map_or(String::new(), |kind| format!("{kind}, "));
            terminal::say(format!(
                "  {name}: {kind}porosity {}{}",
                percent(filling.porosity),
                if *is_given { "" } else { " (assumed)" }
            ));
        }
        let assumed = is_given.contains(&false).then(|| "--rock NAME=ROCK replaces what is assumed.".to_owned());
        let notes: Vec<String> = geology.notes.iter().cloned().chain(assumed).collect();
        notes.iter().for_each(|note| terminal::say(format!("note: {note}")));
        let warnings = geology.warnings(&fillings, &scenario);
        warnings.iter().for_each(|warning| terminal::say(format!("warning: {warning}")));
        terminal::say(format!("{account}\nWrote {}.", output.display()).trim_start());
        if !prints_json {
            return Ok(Ending::Done);
        }
        let rocks = geology.rocks.iter().zip(&fillings);
        let rocks = rocks
            .map(|(name, filling)| json!({ "name": name, "kind": kind_of(filling), "porosity": filling.porosity }));
        terminal::print_json(&json!({
            "kind": kind.name(),
            "width_km": scenario.domain.width_km,
            "height_km": scenario.domain.height_km,
            "top_depth_km": scenario.view.top_depth_km,
            "layers": scenario.layers.len(),
            "bodies": scenario.bodies.len(),
            "rocks": rocks.collect::<Vec<_>>(),
            "notes": notes,
            "warnings": warnings,
        }))
    }
}
