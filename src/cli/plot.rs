//! `porowave plot`.

use std::path::PathBuf;

use super::arguments::{Selection, finite, list};
use super::{Ending, terminal};
use crate::error::Result;
use crate::io::picture::USUAL_FRAMES;
use crate::library::{Caller, PlotOptions};
use crate::render::layout::WIDTHS;
use crate::render::overlay::Flow;
use crate::render::views::View;
use crate::render::{Layout, film};
use crate::scenario::units::Quantity;

#[derive(clap::Args)]
pub struct Plot {
    /// A result file
    result: PathBuf,
    /// The file to write: a figure (.png, .svg, .pdf) or a movie (.apng, .mp4, .gif)
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// What to draw
    #[arg(long, value_enum, default_value = "results")]
    view: View,
    /// A field to show, such as porosity, flux, La_fluid, La_enrichment or La/Sm; repeatable
    #[arg(long, value_name = "NAME")]
    field: Vec<String>,
    /// Use log scales where values are positive
    #[arg(long)]
    log: bool,
    /// Use linear scales, even where values span decades
    #[arg(long, conflicts_with = "log")]
    linear: bool,
    /// The ends of the colour scale
    #[arg(long, value_name = "LOW,HIGH", value_parser = list::<2>, allow_hyphen_values = true)]
    range: Option<[f64; 2]>,
    /// How to show the flow on maps
    #[arg(long, value_enum, default_value = "hidden")]
    flow: Flow,
    /// For the solid view: leave out cells below this refinement level
    #[arg(long, value_name = "LEVEL", default_value_t = 0)]
    least_level: u8,
    /// Draw heights so many times larger than widths
    #[arg(long, value_name = "FACTOR", value_parser = finite, default_value_t = 1.0)]
    exaggeration: f64,
    /// Leave the names of the layers off the maps
    #[arg(long)]
    no_names: bool,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    shape: Shape,
}

#[derive(clap::Args)]
#[command(next_help_heading = "The figure or movie")]
struct Shape {
    /// The width in mm, or single (90), medium (140), double (180) or slide (254)
    #[arg(long, value_name = "MM", value_parser = width, default_value = "double")]
    width: f64,
    /// The size of the labels in points
    #[arg(long, value_name = "PT", value_parser = finite, default_value_t = Layout::default().type_pt)]
    type_size: f64,
    /// Several times in one figure, in Myr or with units, such as 0,500kyr,1.5
    #[arg(long, value_name = "LIST", conflicts_with = "time")]
    times: Option<String>,
    /// The panels to keep, counted from 1 [default: all]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    panels: Vec<usize>,
    /// Leave out the profiles beside the maps
    #[arg(long)]
    no_profiles: bool,
    /// The panels in a row [default: as many as make them largest]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=12))]
    columns: Option<u8>,
    /// Letter the panels (a), (b) and so on
    #[arg(long)]
    letters: bool,
    /// Leave out the title
    #[arg(long)]
    no_title: bool,
    /// Dots to an inch, of a PNG or a movie and of the maps in an SVG or a PDF [default: 300, for a movie 180]
    #[arg(long, value_name = "N", value_parser = finite)]
    dpi: Option<f64>,
    /// The frames of a movie
    #[arg(long, value_name = "N", default_value_t = USUAL_FRAMES)]
    frames: usize,
}

fn width(text: &str) -> Result<f64, String> {
    let named = WIDTHS.iter().find(|(word, ..)| text.eq_ignore_ascii_case(word)).map(|&(.., mm)| mm);
    let typed = || finite(text.trim_end_matches("mm")).ok();
    named.or_else(typed).ok_or_else(|| "write a number of mm, or single, medium, double or slide".into())
}

impl Plot {
    pub fn execute(self) -> Result<Ending> {
        let solution = terminal::open(&self.result)?;
        let shape = self.shape;
        let times_myr = match &shape.times {
            Some(text) => film::times(&solution, text, Quantity::Time.stored_unit())?,
            None => self.selection.time.into_iter().collect(),
        };
        let (bar, progress) = terminal::progress();
        let options = PlotOptions {
            view: self.view,
            fields: self.field,
            times_myr,
            section_km: self.selection.section_km(),
            probes_km: self.selection.probe,
            phase: self.selection.phase,
            reservoir: self.selection.reservoir,
            log: (self.log || self.linear).then_some(self.log),
            range: self.range,
            flow: self.flow,
            exaggeration: self.exaggeration,
            least_level: self.least_level,
            panels: shape.panels,
            columns: shape.columns.map(usize::from),
            has_names: !self.no_names,
            has_profiles: !shape.no_profiles,
            has_letters: shape.letters,
            has_title: !shape.no_title,
            width_mm: shape.width,
            type_pt: shape.type_size,
            dpi: shape.dpi,
            frames: shape.frames,
            progress,
        };
        let warning = options.write(&self.output, &solution, Caller::Command)?;
        bar.finish_and_clear();
        warning.into_iter().for_each(|warning| terminal::say(format!("warning: {warning}")));
        terminal::say(format!("Wrote {}.", self.output.display()));
        Ok(Ending::Done)
    }
}
