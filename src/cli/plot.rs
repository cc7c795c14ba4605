//! `porowave plot`.

use std::path::PathBuf;

use super::arguments::{Selection, list};
use super::{Ending, terminal};
use crate::error::{Error, Result};
use crate::io::picture::{self, USUAL_FRAMES};
use crate::render::overlay::Flow;
use crate::render::views::{Request, View};
use crate::render::{Field, Subject};

#[derive(clap::Args)]
pub struct Plot {
    /// A result file
    result: PathBuf,
    /// The file to write: .png, .svg or .gif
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
    /// The ends of the colour scale
    #[arg(long, value_name = "LOW,HIGH", value_parser = list::<2>, allow_hyphen_values = true)]
    range: Option<[f64; 2]>,
    /// How to show the flow on maps
    #[arg(long, value_enum, default_value = "hidden")]
    flow: Flow,
    /// For the solid view: leave out cells below this refinement level
    #[arg(long, value_name = "LEVEL", default_value_t = 0)]
    least_level: u8,
    /// The frames of a movie
    #[arg(long, value_name = "N", default_value_t = USUAL_FRAMES)]
    frames: usize,
    #[command(flatten)]
    selection: Selection,
}

impl Plot {
    pub fn execute(self) -> Result<Ending> {
        let subject = Subject::new(terminal::open(&self.result)?);
        let mut request = Request {
            fields: self.field.iter().map(|key| Field::from_key(key, subject.scenario())).collect::<Result<_>>()?,
            log: self.log,
            range: self.range,
            line: self.selection.line(&subject)?,
            probes: self.selection.probes(&subject)?,
            flow: self.flow,
            ..Request::new(self.view, &subject)
        };
        request.pose.least_level = self.least_level;
        if self.range.is_some_and(|[low, high]| low >= high || (self.log && low <= 0.0)) {
            return Err(Error::input("--range must rise from LOW to HIGH, and with --log start above 0"));
        }
        if self.view == View::Probes && request.probes.is_empty() {
            return Err(Error::input("the probes view needs a place; add --probe X1,X2"));
        }
        if self.view == View::Solid && subject.summary().error_estimate.is_none() {
            return Err(Error::input(
                "the solid view shows a space-time grid, and this result has none; choose another view",
            ));
        }
        let (when, (bar, progress)) = ((self.selection.time(&subject)?, self.frames), terminal::progress());
        picture::write_view(&self.output, &subject, when, |time| request.figure(&subject, time), &progress)?;
        bar.finish_and_clear();
        terminal::say(format!("Wrote {}.", self.output.display()));
        Ok(Ending::Done)
    }
}
