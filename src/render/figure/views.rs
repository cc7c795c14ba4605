//! The views that can be asked for by name.

use super::film::{self, Film};
use super::panel::{Figure, Panel};
use crate::geometry::Point;
use crate::measure::{Field, Line, Phase};
use crate::render::canvas::chart::Chart;
use crate::render::canvas::colour::Colouring;
use crate::render::panels::elements;
use crate::render::panels::markup::Markup;
use crate::render::panels::picture::Map;
use crate::render::panels::profile::{self, Section};
use crate::render::panels::solid::{Pose, Solid};
use crate::render::sampling::overlay::Flow;
use crate::render::sampling::plane::Plane;
use crate::render::sampling::subject::{Source, Subject};
use crate::scenario::elements::Reservoir;

/// A kind of figure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum View {
    /// Maps beside profiles, as in the window.
    #[default]
    Results,
    /// Maps alone; for a column, height against time.
    Maps,
    /// Sections alone.
    Sections,
    /// The history at each probe.
    Probes,
    /// The mesh, and the space-time grid cut along the section.
    Grid,
    /// The space-time grid in three dimensions.
    Solid,
    /// Cells, unknowns, iterations and errors over time.
    Solver,
    /// The fluid that has crossed each horizon and side.
    Crossings,
    /// The elements at each probe, over a reservoir's.
    Spider,
    /// One field against another: along the section, or through time at the probes.
    Ratios,
    /// The composition of the fluid that crosses each horizon and side.
    Composition,
    /// What each rock has gained of each element, and the mass, grade and place of ore.
    Ore,
}

#[derive(Clone, PartialEq)]
pub struct Request {
    pub view: View,
    /// Empty for the view's usual ones.
    pub fields: Vec<Field>,
    pub colouring: Colouring,
    pub exaggeration: f64,
    pub names_layers: bool,
    pub line: Line,
    pub probes: Vec<Point>,
    pub flow: Flow,
    pub pose: Pose,
    pub phase: Phase,
    pub reservoir: Reservoir,
}

/// The plane on which a solution is best seen at a time: a map of a section, the history of a column.
pub fn usual_plane(subject: &Subject, time: f64) -> Plane {
    let domain = subject.scenario().domain;
    if domain.is_column() { Plane::History { line: Line::central(domain) } } else { Plane::Map { time } }
}

impl Request {
    pub fn new(view: View, subject: &Subject) -> Self {
        let line = Line::central(subject.scenario().domain);
        Self {
            view,
            fields: Vec::new(),
            colouring: Colouring::default(),
            exaggeration: 1.0,
            names_layers: true,
            line,
            probes: Vec::new(),
            flow: Flow::Hidden,
            pose: Pose::default(),
            phase: Phase::default(),
            reservoir: Reservoir::default(),
        }
    }

    pub fn film(self, subject: &Subject) -> Film {
        let own = subject.clone();
        Film::new(subject, move |time| self.figure(&own, time))
    }

    /// The charts of a view of the elements.
    pub fn of_elements(&self, subject: &Subject, time: f64) -> Vec<Chart> {
        let ratios = match self.fields[..] {
            [across, up] => [across, up],
            _ => elements::usual_ratios(subject.scenario()).map(|pair| Field::Ratio(pair, self.phase)),
        };
        match self.view {
            View::Spider => vec![elements::spider(subject, &self.probes, self.phase, self.reservoir, time)],
            View::Ratios if self.probes.is_empty() => vec![elements::along_section(subject, ratios, self.line, time)],
            View::Ratios => vec![elements::through_time(subject, ratios, &self.probes, time)],
            View::Composition => {
                let tracer = self.fields.iter().find_map(|field| field.tracer()).unwrap_or(0);
                elements::compositions(subject, tracer, self.reservoir, time)
            }
            _ => elements::budgets(subject, time),
        }
    }

    fn figure(&self, subject: &Subject, time: f64) -> Figure {
        let is_of_grid = matches!(self.view, View::Grid | View::Solid);
        let main = Field::main(subject.scenario()).map(|field| field.within(subject.scenario()));
        let usual: &[Field] = if is_of_grid { &[Field::RefinementLevel] } else { &main };
        let fields = if self.fields.is_empty() { usual } else { &self.fields };
        let each = |panel: &dyn Fn(Field) -> Panel| fields.iter().copied().map(panel).collect::<Vec<_>>();
        let is_column = subject.scenario().domain.is_column();
        let colouring =
            |field: Field| Colouring { log: self.colouring.log.or(field.colouring().log), ..self.colouring };
        let section = |field| Section { log: colouring(field).log, ..Section::new(subject, field, self.line, time) };
        let has_profiles = self.view == View::Results && self.line.is_upright();
        let tile = |field: Field, plane: Plane| {
            let is_cut = matches!(plane, Plane::History { .. });
            let mut map = Map {
                flow: self.flow,
                colouring: colouring(field),
                shows_mesh: is_of_grid,
                names_layers: self.names_layers && !is_of_grid && field == fields[0],
                exaggeration: self.exaggeration,
                ..Map::new(Source::One(subject.clone()), plane, field)
            };
            if is_cut && !is_column {
                map.title += " along the section";
            }
            let has_section = !is_cut && matches!(self.view, View::Results | View::Grid);
            let markup = Markup { section: has_section.then_some(self.line), ..Markup::default() };
            Panel::map(map, markup, has_profiles.then(|| section(field).profile()))
        };
        let maps = || each(&|field| tile(field, usual_plane(subject, time)));
        let sections = || each(&|field| Panel::chart(section(field).chart()));
        let cuts = || each(&|field| tile(field, Plane::History { line: self.line }));
        let panels = match self.view {
            View::Results if !has_profiles => [maps(), sections()].concat(),
            View::Results | View::Maps => maps(),
            View::Sections => sections(),
            View::Probes => each(&|field| Panel::chart(profile::histories(subject, field, &self.probes))),
            View::Grid | View::Solid if is_column => cuts(),
            View::Grid => [maps(), cuts()].concat(),
            View::Solid => {
                each(&|field| Panel::Solid(Solid { subject: subject.clone(), field, pose: self.pose, time }))
            }
            View::Spider | View::Ratios | View::Composition | View::Ore => {
                self.of_elements(subject, time).into_iter().map(Panel::chart).collect()
            }
            View::Crossings => profile::crossed(subject).into_iter().map(Panel::chart).collect(),
            View::Solver => profile::solver_history(&[("", subject)]).into_iter().map(Panel::chart).collect(),
        };
        let is_timeless = matches!(self.view, View::Probes | View::Solver | View::Crossings)
            || (is_column && matches!(self.view, View::Maps | View::Grid | View::Solid));
        let moment = if is_timeless { String::new() } else { film::moment(subject, time) };
        Figure::new(&subject.scenario().title, moment, panels)
    }
}
