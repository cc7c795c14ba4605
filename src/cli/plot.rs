//! `porowave plot`.

use std::path::PathBuf;

use super::arguments::{Selection, finite, list};
use super::{Ending, terminal};
use crate::error::{Error, Result};
use crate::io::extension;
use crate::io::guard::{self, Kind};
use crate::io::picture::{self, Choices, USUAL_FRAMES};
use crate::measure::Field;
use crate::render::colour::Colouring;
use crate::render::film::Omissions;
use crate::render::layout::WIDTHS;
use crate::render::overlay::Flow;
use crate::render::views::{Request, View};
use crate::render::{Film, Layout, Subject};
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
    /// A field to show, such as porosity, tracer.2 or flux; repeatable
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

impl Shape {
    fn choices(&self, film: &Film, time: f64) -> Result<Choices> {
        let mut omissions = Omissions { panels: Vec::new(), profiles: self.no_profiles };
        if !self.panels.is_empty() {
            let count = film.at(time, &omissions)?.panels.len();
            if let Some(number) = self.panels.iter().find(|number| !(1..=count).contains(number)) {
                return Err(Error::input(format!("this view has no panel {number}; choose from 1 to {count}")));
            }
            omissions.panels = (0..count).filter(|index| !self.panels.contains(&(index + 1))).collect();
        }
        let layout = Layout {
            width_mm: self.width,
            type_pt: self.type_size,
            columns: self.columns.map(usize::from),
            has_letters: self.letters,
            has_title: !self.no_title,
            ..Layout::default()
        };
        let times =
            self.times.as_ref().map_or(Ok(vec![time]), |text| film.times(text, Quantity::Time.stored_unit()))?;
        Ok(Choices { layout, omissions, times, frames: self.frames, dpi: self.dpi })
    }
}

impl Plot {
    pub fn execute(self) -> Result<Ending> {
        let format = extension(&self.output, &[picture::FIGURES, picture::MOVIES].concat())?;
        guard::check(&self.output, Kind::Format(format))?;
        let subject = Subject::new(terminal::open(&self.result)?);
        let mut request = Request {
            fields: self.field.iter().map(|key| Field::from_key(key, subject.scenario())).collect::<Result<_>>()?,
            colouring: Colouring { range: self.range, log: (self.log || self.linear).then_some(self.log) },
            exaggeration: self.exaggeration,
            names_layers: !self.no_names,
            line: self.selection.line(&subject)?,
            probes: self.selection.probes(&subject)?,
            flow: self.flow,
            ..Request::new(self.view, &subject)
        };
        request.pose.least_level = self.least_level;
        if self.range.is_some_and(|[low, high]| low >= high || (self.log && low <= 0.0)) {
            return Err(Error::input("--range must rise from LOW to HIGH, and with --log start above 0"));
        }
        if self.exaggeration <= 0.0 {
            return Err(Error::input("--exaggeration must be above 0"));
        }
        if self.view == View::Probes && request.probes.is_empty() {
            return Err(Error::input("the probes view needs a place; add --probe X1,X2"));
        }
        if self.view == View::Solid && subject.summary().error_estimate.is_none() {
            return Err(Error::input(
                "the solid view shows a space-time grid, and this result has none; choose another view",
            ));
        }
        let film = request.film(&subject);
        let choices = self.shape.choices(&film, self.selection.time(&subject)?)?;
        let (bar, progress) = terminal::progress();
        let warning = picture::write_film(&self.output, &film, &choices, &progress)?;
        bar.finish_and_clear();
        warning.into_iter().for_each(|warning| terminal::say(format!("warning: {warning}")));
        terminal::say(format!("Wrote {}.", self.output.display()));
        Ok(Ending::Done)
    }
}
