//! How each tab is set up.

use serde::{Deserialize, Serialize};

use super::camera::{MOST_ZOOM, Viewpoint};
use crate::geometry::Point;
use crate::measure::{Field, Phase};
use crate::render::Source;
use crate::render::colour::Colouring;
use crate::render::overlay::Flow;
use crate::render::picture::Map;
use crate::render::plane::Plane;
use crate::render::solid::Pose;
use crate::scenario::elements::Reservoir;
use crate::scenario::{Domain, Scenario};

/// More probes or paths than anyone would click.
const MOST_MARKS: usize = 200;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Tab {
    Draw,
    #[default]
    Results,
    Grid,
    Compare,
    Sweep,
    Elements,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct FieldChoice {
    pub field: Field,
    pub colouring: Colouring,
}

impl FieldChoice {
    pub fn new(field: Field) -> Self {
        Self { field, colouring: field.colouring() }
    }

    pub fn map(self, source: Source, plane: Plane) -> Map {
        let field = self.field.within(source.subject().scenario());
        Map { colouring: self.colouring, ..Map::new(source, plane, field) }
    }
}

/// What the user has put on the maps.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Marks {
    pub probes: Vec<Point>,
    /// A place that each path of the tracer passes, and when.
    pub seeds: Vec<(f64, Point)>,
}

/// Lessons name them in small letters.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub enum Charts {
    #[default]
    #[serde(alias = "section")]
    Section,
    #[serde(alias = "probes")]
    Probes,
    #[serde(alias = "crossings")]
    Crossings,
    #[serde(alias = "none")]
    Hidden,
    #[serde(alias = "seals")]
    Seals,
    #[serde(alias = "spider")]
    Spider,
    #[serde(alias = "ratios")]
    Ratios,
    #[serde(alias = "composition")]
    Composition,
}

/// How the charts of the elements are set up.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct ElementCharts {
    pub phase: Phase,
    pub reservoir: Reservoir,
    /// The tracers of the ratio across, and of that upward. `None` for the usual ones.
    pub ratios: Option<[[usize; 2]; 2]>,
    /// Whether the ratios are those at the probes, and not those along the section.
    pub is_through_time: bool,
    /// The one whose history in the crossing fluid is shown. `None` for that of the maps.
    pub tracer: Option<usize>,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub enum ElementsPart {
    #[default]
    Table,
    Budget,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ResultsView {
    /// One for each map.
    pub choices: Vec<FieldChoice>,
    /// The map that has the tab to itself.
    pub maximised: Option<usize>,
    pub flow: Flow,
    pub marks: Marks,
    pub charts: Charts,
    /// Whether a click starts a tracer path rather than pins a probe.
    pub clicks_trace: bool,
    #[serde(default)]
    pub elements: ElementCharts,
}

impl ResultsView {
    /// After an edit, a map keeps to its element. One of the usual field shows the field that is usual now.
    pub fn follow_tracers(&mut self, before: &Scenario, after: &Scenario) {
        let moved = |index: usize| {
            let name = &before.tracers.get(index)?.name;
            after.tracers.iter().position(|tracer| tracer.name == *name)
        };
        let follow = |index: usize| moved(index).unwrap_or(index).min(after.tracers.len() - 1);
        for choice in &mut self.choices {
            let field = match choice.field.tracer().filter(|&index| index < before.tracers.len()) {
                Some(index) if choice.field == Field::of_tracer(before, index) => {
                    Field::of_tracer(after, follow(index))
                }
                _ => choice.field.with_tracers(follow),
            };
            if field != choice.field {
                *choice = FieldChoice::new(field);
            }
        }
        self.elements.tracer = self.elements.tracer.map(follow);
        self.elements.ratios = self.elements.ratios.map(|ratios| ratios.map(|pair| pair.map(follow)));
    }
}

impl Default for ResultsView {
    fn default() -> Self {
        Self {
            choices: Field::MAIN.map(FieldChoice::new).to_vec(),
            maximised: None,
            flow: Flow::Hidden,
            marks: Marks::default(),
            charts: Charts::Section,
            clicks_trace: false,
            elements: ElementCharts::default(),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum GridPart {
    #[default]
    Mesh,
    Solid,
    Solver,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct GridView {
    pub part: GridPart,
    pub choice: FieldChoice,
    pub pose: Pose,
    pub maximised: Option<usize>,
}

impl Default for GridView {
    fn default() -> Self {
        let choice = FieldChoice::new(Field::RefinementLevel);
        Self { part: GridPart::Mesh, choice, pose: Pose::default(), maximised: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum ComparePart {
    Fields,
    Meshes,
    Solver,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct CompareView {
    pub part: ComparePart,
    pub field: FieldChoice,
    pub mesh: FieldChoice,
    pub maximised: Option<usize>,
}

impl Default for CompareView {
    fn default() -> Self {
        let [field, mesh] = [Field::Porosity, Field::CellSize].map(FieldChoice::new);
        Self { part: ComparePart::Fields, field, mesh, maximised: None }
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct DrawView {
    /// Whether the result stands beside the drawing.
    pub shows_result: bool,
    pub choice: FieldChoice,
}

impl Default for DrawView {
    fn default() -> Self {
        Self { shows_result: true, choice: FieldChoice::new(Field::Porosity) }
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct View {
    pub tab: Tab,
    /// Links and the kept state have it under this name.
    #[serde(rename = "lookout")]
    pub viewpoint: Viewpoint,
    #[serde(default)]
    pub draw: DrawView,
    pub results: ResultsView,
    pub grid: GridView,
    pub compare: CompareView,
    #[serde(default)]
    pub elements: ElementsPart,
}

impl View {
    pub fn new(domain: Domain) -> Self {
        Self {
            tab: Tab::Results,
            viewpoint: Viewpoint::new(domain),
            draw: DrawView::default(),
            results: ResultsView::default(),
            grid: GridView::default(),
            compare: CompareView::default(),
            elements: ElementsPart::default(),
        }
    }

    /// Shows the fields that suit a scenario.
    pub fn suit(&mut self, scenario: &Scenario) {
        self.results.choices = Field::main(scenario).map(FieldChoice::new).to_vec();
        self.results.maximised = None;
        self.draw.choice = FieldChoice::new(Field::foremost(scenario));
    }

    /// Zooms what the tab shows about its middle.
    pub fn zoom_by(&mut self, factor: f64) {
        let Viewpoint { camera, second_camera, draw_camera, .. } = &mut self.viewpoint;
        let cameras = match self.tab {
            Tab::Grid if self.grid.part == GridPart::Solid => return self.grid.pose.zoom_by(factor.sqrt()),
            Tab::Draw => vec![draw_camera],
            Tab::Results => vec![camera],
            Tab::Grid | Tab::Compare => vec![camera, second_camera],
            Tab::Sweep | Tab::Elements => Vec::new(),
        };
        cameras.into_iter().for_each(|camera| camera.zoom = (camera.zoom * factor).clamp(1.0, MOST_ZOOM));
    }

    /// Whether the window could have made it.
    pub fn is_sound(&self) -> bool {
        self.viewpoint.is_sound()
            && (1..=Field::MAIN.len()).contains(&self.results.choices.len())
            && (0.1..=10.0).contains(&self.grid.pose.zoom)
            && (0.0..=1.0).contains(&self.grid.pose.cut)
            && self.grid.maximised.is_none_or(|index| index < 2)
            && self.results.marks.probes.len().max(self.results.marks.seeds.len()) <= MOST_MARKS
            && self.results.marks.seeds.iter().all(|&(time, _)| time >= 0.0)
    }
}
