//! A solution as a figure or a movie.

use std::path::Path;

use super::elements;
use super::selection::{self, Caller};
use crate::error::{Error, Result};
use crate::io::extension;
use crate::io::guard::{self, Kind};
use crate::io::picture::{self, Choices, USUAL_FRAMES};
use crate::measure::{Field, Phase};
use crate::progress::Progress;
use crate::render::colour::Colouring;
use crate::render::film::{MOST_TIMES, Omissions};
use crate::render::overlay::Flow;
use crate::render::views::{Request, View};
use crate::render::{Film, Layout, Subject};
use crate::scenario::elements::Reservoir;
use crate::solution::Solution;

/// What [`Solution::plot`] draws. Start from the default, and change what you need.
#[derive(Clone)]
#[non_exhaustive]
pub struct PlotOptions {
    /// The kind of figure.
    pub view: View,
    /// Such as `porosity`, `flux`, `La_fluid` or `La/Sm`, or a variable's name. With none, the view has its usual ones.
    pub fields: Vec<String>,
    /// Up to twelve in one figure. With none, it shows the end.
    pub times_myr: Vec<f64>,
    /// The ends `[x1, x2]` of the section. The default runs upward through the middle.
    pub section_km: Option<[[f64; 2]; 2]>,
    /// The places of the probes, spider and ratios views.
    pub probes_km: Vec<[f64; 2]>,
    /// Whose composition a spider diagram has.
    pub phase: Phase,
    /// What that is divided by. The default is primitive mantle, or the start if that has none of the tracers.
    pub reservoir: Option<Reservoir>,
    /// Whether scales are logarithmic. `None` leaves that to the values.
    pub log: Option<bool>,
    /// The ends of the colour scale.
    pub range: Option<[f64; 2]>,
    /// How maps show the flow.
    pub flow: Flow,
    /// How many times larger heights are drawn than widths.
    pub exaggeration: f64,
    /// The solid view leaves out cells below this refinement level.
    pub least_level: u8,
    /// The panels to keep, counted from 1. With none, all are kept.
    pub panels: Vec<usize>,
    /// The panels in a row. `None` makes them largest.
    pub columns: Option<usize>,
    /// Whether maps carry the names of the layers.
    pub has_names: bool,
    /// Whether maps have profiles beside them.
    pub has_profiles: bool,
    /// Whether panels are lettered (a), (b) and so on.
    pub has_letters: bool,
    /// Whether the figure has its title.
    pub has_title: bool,
    /// The width of the figure.
    pub width_mm: f64,
    /// The size of the labels.
    pub type_pt: f64,
    /// The default is 300, and for a movie 180.
    pub dpi: Option<f64>,
    /// Of a movie.
    pub frames: usize,
    /// Hears how far the drawing has come, and can end it.
    pub progress: Progress,
}

impl Default for PlotOptions {
    fn default() -> Self {
        let layout = Layout::default();
        Self {
            view: View::default(),
            fields: Vec::new(),
            times_myr: Vec::new(),
            section_km: None,
            probes_km: Vec::new(),
            phase: Phase::default(),
            reservoir: None,
            log: None,
            range: None,
            flow: Flow::default(),
            exaggeration: 1.0,
            least_level: 0,
            panels: Vec::new(),
            columns: None,
            has_names: true,
            has_profiles: true,
            has_letters: false,
            has_title: true,
            width_mm: layout.width_mm,
            type_pt: layout.type_pt,
            dpi: None,
            frames: USUAL_FRAMES,
            progress: Progress::default(),
        }
    }
}

impl Solution {
    /// Writes a figure (`.png`, `.svg`, `.pdf`) or a movie (`.apng`, `.mp4`, `.gif`), as `porowave plot` does. It replaces
    /// only a file of that kind. It returns a warning if a text has letters that no font has.
    pub fn plot(&self, path: impl AsRef<Path>, options: &PlotOptions) -> Result<Option<String>> {
        options.write(path.as_ref(), self, Caller::Library)
    }
}

impl PlotOptions {
    pub(crate) fn write(&self, path: &Path, solution: &Solution, caller: Caller) -> Result<Option<String>> {
        let format = extension(path, &[picture::FIGURES, picture::MOVIES].concat())?;
        guard::check(path, Kind::Format(format))?;
        let subject = Subject::new(solution.clone());
        let film = self.request(&subject, caller)?.film(&subject);
        picture::write_film(path, &film, &self.choices(&film)?, &self.progress)
    }

    fn request(&self, subject: &Subject, caller: Caller) -> Result<Request> {
        let mut request = Request {
            fields: self.fields.iter().map(|name| Field::from_key(name, subject.scenario())).collect::<Result<_>>()?,
            colouring: Colouring { range: self.range, log: self.log },
            exaggeration: self.exaggeration,
            names_layers: self.has_names,
            line: selection::line(subject, self.section_km, caller)?,
            probes: selection::places(subject, &self.probes_km)?,
            flow: self.flow,
            phase: self.phase,
            reservoir: elements::reservoir(subject, self.reservoir)?,
            ..Request::new(self.view, subject)
        };
        request.pose.least_level = self.least_level;

        let option = |name: &str| caller.option(name, name);
        let has_ratios = subject.scenario().tracers.len() > 1;
        let is_usable =
            |[low, high]: [f64; 2]| (high - low).is_finite() && low < high && (self.log != Some(true) || low > 0.0);
        let fault = if !self.range.is_none_or(is_usable) {
            format!("{} must rise from LOW to HIGH, and with {} start above 0", option("range"), option("log"))
        } else if !(self.exaggeration > 0.0 && self.exaggeration.is_finite()) {
            format!("{} must be above 0", option("exaggeration"))
        } else if self.columns.is_some_and(|columns| !(1..=12).contains(&columns)) {
            format!("{} must be from 1 to 12", option("columns"))
        } else if matches!(self.view, View::Probes | View::Spider) && request.probes.is_empty() {
            let view = if self.view == View::Probes { "probes" } else { "spider" };
            format!("the {view} view needs a place; add {}", caller.option("probe X1,X2", "probes_km"))
        } else if self.view == View::Ratios && self.fields.len() != 2 && !(self.fields.is_empty() && has_ratios) {
            format!(
                "the ratios view needs two fields, such as La/Sm and Sm/Yb; give them with {}",
                caller.option("field", "fields")
            )
        } else if self.view == View::Solid && (subject.slabs.is_empty() || !subject.settings.is_space_time()) {
            "the solid view shows a space-time grid, and this result has none; choose another view".to_owned()
        } else {
            return Ok(request);
        };
        Err(Error::input(fault))
    }

    fn choices(&self, film: &Film) -> Result<Choices> {
        let given = self.times_myr.iter().map(|&time| selection::time(&film.subject, Some(time)));
        let mut times = given.collect::<Result<Vec<_>>>()?;
        match times.len() {
            0 => times.push(film.subject.time_myr()),
            1..=MOST_TIMES => {}
            count => return Err(Error::input(format!("{count} times are given; give 1 to {MOST_TIMES}"))),
        }
        let mut omissions = Omissions { panels: Vec::new(), profiles: !self.has_profiles };
        if !self.panels.is_empty() {
            let count = film.at(times[0], &omissions)?.panels.len();
            if let Some(number) = self.panels.iter().find(|number| !(1..=count).contains(number)) {
                return Err(Error::input(format!("this view has no panel {number}; choose from 1 to {count}")));
            }
            omissions.panels = (0..count).filter(|index| !self.panels.contains(&(index + 1))).collect();
        }
        let layout = Layout {
            width_mm: self.width_mm,
            type_pt: self.type_pt,
            columns: self.columns,
            has_letters: self.has_letters,
            has_title: self.has_title,
            ..Layout::default()
        };
        Ok(Choices { layout, omissions, times, frames: self.frames, dpi: self.dpi })
    }
}
