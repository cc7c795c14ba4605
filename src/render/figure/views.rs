//! The views that can be asked for by name.

use super::layout::{Figure, Panel};
use crate::geometry::Point;
use crate::render::panels::markup::Markup;
use crate::render::panels::picture::Map;
use crate::render::panels::profile::{self, Section};
use crate::render::panels::solid::{Pose, Solid};
use crate::render::sampling::field::Field;
use crate::render::sampling::overlay::Flow;
use crate::render::sampling::plane::{Line, Plane};
use crate::render::sampling::subject::{Source, Subject};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum View {
    /// Maps beside sections, as in the window.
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
}

#[derive(Clone)]
pub struct Request {
    pub view: View,
    /// Empty for the view's usual ones.
    pub fields: Vec<Field>,
    pub log: bool,
    pub range: Option<[f64; 2]>,
    pub line: Line,
    pub probes: Vec<Point>,
    pub flow: Flow,
    pub pose: Pose,
}

/// The plane on which a solution is best seen at a time: a map of a section, the history of a column.
pub fn usual_plane(subject: &Subject, time: f64) -> Plane {
    let domain = subject.scenario().domain;
    if domain.is_column() { Plane::History { line: Line::central(domain) } } else { Plane::Map { time } }
}

/// The scenario's title and a time.
pub fn caption(subject: &Subject, time: f64) -> String {
    let unit = subject.scenario().units().time;
    let when =
        format!("{:.*} {}", decimals(unit.shown(subject.scenario().duration_myr())), unit.shown(time), unit.name);
    if subject.scenario().title.is_empty() { when } else { format!("{}, at {when}", subject.scenario().title) }
}

/// The decimals that give three digits to numbers up to `largest`.
pub fn decimals(largest: f64) -> usize {
    (2.0 - largest.log10().floor()).clamp(0.0, 15.0) as usize
}

impl Request {
    pub fn new(view: View, subject: &Subject) -> Self {
        let line = Line::central(subject.scenario().domain);
        Self {
            view,
            fields: Vec::new(),
            log: false,
            range: None,
            line,
            probes: Vec::new(),
            flow: Flow::Hidden,
            pose: Pose::default(),
        }
    }

    pub fn figure(&self, subject: &Subject, time: f64) -> Figure {
        let usual: &[Field] =
            if matches!(self.view, View::Grid | View::Solid) { &[Field::RefinementLevel] } else { &Field::MAIN };
        let fields = if self.fields.is_empty() { usual } else { &self.fields }.iter().copied();
        let is_column = subject.scenario().domain.is_column();
        let map = |field: Field, plane: Plane| {
            let mut map = Map { flow: self.flow, ..Map::new(Source::One(subject.clone()), plane, field) };
            (map.colouring.log, map.colouring.range) = (self.log || map.colouring.log, self.range);
            map.shows_mesh = matches!(self.view, View::Grid | View::Solid);
            let is_cut = matches!(plane, Plane::History { .. });
            if is_cut && !is_column {
                map.title += " along the section";
            }
            let has_section = !is_cut && matches!(self.view, View::Results | View::Grid);
            Panel::Map(map, Markup { section: has_section.then_some(self.line), ..Markup::default() })
        };
        let maps: Vec<Panel> = fields.clone().map(|field| map(field, usual_plane(subject, time))).collect();
        let size = subject.scenario().domain.shown_bounds().size();
        let is_wide = is_column || size.x > 1.2 * size.y;
        let maps = if is_wide && self.view == View::Results {
            vec![maps]
        } else {
            maps.into_iter().map(|map| vec![map]).collect()
        };
        let section = |field| Section::new(subject, field, self.line, time);
        let sections =
            || fields.clone().map(|field| Panel::Chart(Section { log: self.log, ..section(field) }.chart())).collect();
        let cuts = || fields.clone().map(|field| vec![map(field, Plane::History { line: self.line })]);
        let columns = match self.view {
            View::Results => maps.into_iter().chain([sections()]).collect(),
            View::Maps => maps,
            View::Sections => vec![sections()],
            View::Probes => vec![
                fields.clone().map(|field| Panel::Chart(profile::histories(subject, field, &self.probes))).collect(),
            ],
            View::Grid | View::Solid if is_column => cuts().collect(),
            View::Grid => maps.into_iter().chain(cuts()).collect(),
            View::Solid => fields
                .clone()
                .map(|field| vec![Panel::Solid(Solid { subject: subject.clone(), field, pose: self.pose, time })])
                .collect(),
            View::Solver => profile::solver_history(subject)
                .chunks(3)
                .map(|charts| charts.iter().cloned().map(Panel::Chart).collect())
                .collect(),
        };
        let is_timeless = matches!(self.view, View::Probes | View::Solver)
            || (is_column && matches!(self.view, View::Maps | View::Grid | View::Solid));
        Figure { title: if is_timeless { subject.scenario().title.clone() } else { caption(subject, time) }, columns }
    }
}
