//! What the user describes, in their units: schema, validation, geometry and presets.

mod boundary;
mod building;
mod cautions;
pub mod elements;
mod fault;
mod fluid_source;
mod history;
mod history_file;
mod idle;
pub mod key_names;
pub mod keys;
pub mod limits;
mod lithology;
mod numbers;
mod overrides;
pub mod presets;
mod random;
mod read;
mod read_tracers;
mod regions;
mod rock;
mod rock_types;
mod section;
mod source;
mod strata;
mod table;
pub mod table_file;
mod tracer;
pub mod units;
mod validate;
mod value;
mod write;

use std::collections::BTreeMap;

use crate::geometry::{Bounds, Point};
pub use boundary::{Boundary, Side};
pub use fault::Fault;
pub use fluid_source::{Confinement, FluidSource, RateBasis, SourceKind};
pub use history::History;
pub use lithology::Lithology;
pub use random::{Noise, Roughness};
pub use rock::{OWN_ENTRIES, OwnRock, OwnWeakening, Rock, Weakening, creep_factor};
pub use rock_types::ROCK_TYPES;
pub use strata::{Strata, Stretch};
pub use table::PorosityTable;
pub use tracer::{ConcentrationUnit, PartitionBasis, Tracer};
#[cfg(feature = "gui")]
pub use validate::Outlier;
pub use validate::Problem;
pub use value::Value;

/// The newest scenario format that this version reads, and the one it writes.
pub const FORMAT: i64 = 1;

/// Rock, fluid and duration of one experiment. `docs/scenario.md` describes its keys.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    pub(crate) title: String,
    pub(crate) description: String,
    pub(crate) domain: Domain,
    pub(crate) rock: Rock,
    pub(crate) weakening: Option<Weakening>,
    /// Indexed by [`Side`].
    pub(crate) boundary: [Boundary; 4],
    pub(crate) initial: Initial,
    pub(crate) load: Load,
    pub(crate) lithologies: Vec<Lithology>,
    pub(crate) layers: Vec<Layer>,
    pub(crate) bodies: Vec<Body>,
    pub(crate) faults: Vec<Fault>,
    pub(crate) anomalies: Vec<Anomaly>,
    pub(crate) sources: Vec<FluidSource>,
    pub(crate) tracers: Vec<Tracer>,
    pub(crate) inflow: Inflow,
    pub(crate) ore: Ore,
    pub(crate) solver: SolverChoices,
    pub(crate) view: ViewChoices,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Domain {
    /// `None` for a one-dimensional column.
    pub width_km: Option<f64>,
    pub height_km: f64,
    pub duration_myr: f64,
    pub symmetry: Symmetry,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Symmetry {
    #[default]
    Planar,
    /// x1 is the radius, and the left side the axis.
    Axial,
}

impl Domain {
    pub fn is_column(&self) -> bool {
        self.width_km.is_none()
    }

    /// The rectangle that the rock fills. A column has no width.
    pub fn bounds(&self) -> Bounds {
        Bounds::from_size(Point::new(self.width_km.unwrap_or(0.0), self.height_km))
    }

    pub fn is_axial(&self) -> bool {
        self.symmetry == Symmetry::Axial
    }

    pub fn is_planar_section(self) -> bool {
        !self.is_column() && !self.is_axial()
    }

    /// The rectangle that pictures show: under axial symmetry, the rock and its mirror image.
    pub fn shown_bounds(&self) -> Bounds {
        let max = self.bounds().max;
        Bounds { min: Point::new(if self.is_axial() { -max.x } else { 0.0 }, 0.0), max }
    }

    /// The place in the rock that a point of a picture shows.
    #[inline]
    pub fn fold(&self, point: Point) -> Point {
        self.bounds().clamp(Point::new(if self.is_axial() { point.x.abs() } else { point.x }, point.y))
    }

    /// The volume that a unit of the section's area stands for.
    #[inline]
    pub fn girth(&self, x1: f64) -> f64 {
        if self.is_axial() { std::f64::consts::TAU * x1 } else { 1.0 }
    }

    pub fn volume(&self) -> f64 {
        self.height_km * self.width_km.map_or(1.0, |width| width * self.girth(width / 2.0))
    }
}

/// The effective pressure at the start.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Initial {
    /// At the top.
    pub pressure_mpa: f64,
    /// The share of the rock's buoyant weight by which it grows downward. At 1 the fluid is at rest.
    pub hydrostatic: f64,
}

/// A weight on the whole top.
#[derive(Clone, Debug, PartialEq)]
pub struct Load {
    pub pressure_mpa: History,
}

impl Default for Load {
    fn default() -> Self {
        Self { pressure_mpa: History::constant(0.0) }
    }
}

/// What layers and bodies have in common.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Material {
    pub name: String,
    pub porosity: f64,
    /// By tracer name, as is the concentration at the start. Where there is no entry, the tracer's holds.
    pub partition: BTreeMap<String, f64>,
    pub concentration: BTreeMap<String, f64>,
    /// The name of its [`Lithology`]; empty for none.
    pub lithology: String,
    pub rock: OwnRock,
    pub weakening: Option<OwnWeakening>,
    pub noise: Option<Noise>,
    pub age: Age,
}

/// That of a layer or body, against that of the faults.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Age {
    /// The faults have moved it from where it is given.
    #[default]
    Older,
    /// It lies where it is given.
    Younger,
}

impl Material {
    pub fn new(porosity: f64) -> Self {
        Self { porosity, ..Self::default() }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layer {
    pub material: Material,
    /// Left to right. A level base has one point, and the first layer none.
    pub base_km: Vec<Point>,
    /// The height over which porosity blends into the rock below; 0 for a jump.
    pub transition_km: f64,
    /// Porosity that varies within the layer.
    pub table: Option<PorosityTable>,
    pub roughness: Option<Roughness>,
}

impl Layer {
    pub fn new(porosity: f64, base_km: Vec<Point>) -> Self {
        Self { material: Material::new(porosity), base_km, transition_km: 0.0, table: None, roughness: None }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Body {
    pub material: Material,
    pub outline_km: Vec<Point>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Anomaly {
    /// In a column, x1 is 0.
    pub center_km: Point,
    /// Porosity added at the centre.
    pub amplitude: f64,
    pub shape: Shape,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// In a column, both radii are the vertical one.
    Gaussian { radius_km: Point },
    /// The travelling wave of the rock at its centre: round in a section.
    Solitary,
}

impl Default for Shape {
    fn default() -> Self {
        Self::Gaussian { radius_km: Point::zeros() }
    }
}

/// How values are shown. It has no part in the flow.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ViewChoices {
    /// If it is given, depths replace heights.
    pub top_depth_km: Option<f64>,
    pub units: ViewUnits,
    /// They replace its own while it is compared. No file has them.
    pub lent_units: Option<units::LentUnits>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ViewUnits {
    #[default]
    Physical,
    /// Compaction lengths and times.
    Compaction,
}

impl ViewChoices {
    pub fn is_scaled(&self) -> bool {
        self.units == ViewUnits::Compaction
    }
}

/// The concentrations in the fluid that enters, by [`Side`] and then by tracer name.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Inflow(pub [BTreeMap<String, f64>; 4]);

/// Which rock counts as ore.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ore {
    pub enrichment: f64,
}

impl Default for Ore {
    fn default() -> Self {
        Self { enrichment: 1.5 }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct SolverChoices {
    pub local_time_steps: LocalTimeSteps,
    pub iteration: Iteration,
    pub mirror: Mirroring,
    /// `None` leaves the limit to the accuracy level.
    pub max_cells: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LocalTimeSteps {
    #[default]
    Auto,
    On,
    Off,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Iteration {
    #[default]
    GaussNewton,
    Picard,
}

/// Whether only the left half of a symmetric section is solved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mirroring {
    #[default]
    Auto,
    Off,
}

/// A setting that is one of a few words.
pub trait Choice: Copy + PartialEq + 'static {
    const WORDS: &'static [(&'static str, Self)];

    fn word(self) -> &'static str {
        Self::WORDS.iter().find(|(_, choice)| *choice == self).map_or("", |(word, _)| word)
    }

    /// In the window.
    fn label(self) -> &'static str {
        self.word()
    }
}

impl Choice for ViewUnits {
    const WORDS: &'static [(&'static str, Self)] = &[("physical", Self::Physical), ("compaction", Self::Compaction)];
}

impl Choice for LocalTimeSteps {
    const WORDS: &'static [(&'static str, Self)] = &[("auto", Self::Auto), ("on", Self::On), ("off", Self::Off)];
}

impl Choice for Age {
    const WORDS: &'static [(&'static str, Self)] = &[("older", Self::Older), ("younger", Self::Younger)];

    fn label(self) -> &'static str {
        match self {
            Self::Older => "older than faults",
            Self::Younger => "younger than faults",
        }
    }
}

impl Choice for Mirroring {
    const WORDS: &'static [(&'static str, Self)] = &[("auto", Self::Auto), ("off", Self::Off)];
}

impl Choice for Symmetry {
    const WORDS: &'static [(&'static str, Self)] = &[("planar", Self::Planar), ("axial", Self::Axial)];
}

impl Choice for Iteration {
    const WORDS: &'static [(&'static str, Self)] = &[("gauss-newton", Self::GaussNewton), ("picard", Self::Picard)];
}

impl Scenario {
    /// With no domain and no layers yet.
    fn blank() -> Self {
        Self {
            title: String::new(),
            description: String::new(),
            domain: Domain::default(),
            rock: Rock::PAPER,
            weakening: None,
            boundary: Boundary::DEFAULTS,
            initial: Initial::default(),
            load: Load::default(),
            lithologies: Vec::new(),
            layers: Vec::new(),
            bodies: Vec::new(),
            faults: Vec::new(),
            anomalies: Vec::new(),
            sources: Vec::new(),
            tracers: Vec::new(),
            inflow: Inflow::default(),
            ore: Ore::default(),
            solver: SolverChoices::default(),
            view: ViewChoices::default(),
        }
    }

    /// The scenario's title; it may be empty.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// How long the experiment lasts, in million years.
    pub fn duration_myr(&self) -> f64 {
        self.domain.duration_myr
    }

    /// Whether both give the same flow: they differ at most in names, tracers and the view.
    pub(crate) fn has_flow_of(&self, other: &Self) -> bool {
        let flow = |scenario: &Self| {
            let mut bare =
                Self { title: String::new(), description: String::new(), tracers: Vec::new(), ..scenario.clone() };
            // The depth decides how far the fluid's pressure can fall.
            let top_depth_km =
                scenario.view.top_depth_km.filter(|_| scenario.has_pumping_well() || scenario.has_state_of_rest());
            bare.view = ViewChoices { top_depth_km, ..ViewChoices::default() };
            scenario.lithologies.iter().for_each(|lithology| bare.dissolve_lithology(&lithology.name));
            bare.materials_mut().for_each(|material| material.name.clear());
            bare.sources.iter_mut().for_each(|source| source.name.clear());
            bare.values_by_tracer_mut().for_each(BTreeMap::clear);
            bare.ore = Ore::default();
            bare
        };
        flow(self) == flow(other)
    }

    /// Whether the fluid starts or is held at rest, so that what matters of the pressure is its change.
    pub(crate) fn has_state_of_rest(&self) -> bool {
        self.initial.hydrostatic != 0.0 || self.boundary.contains(&Boundary::AtRest)
    }

    pub(crate) fn has_pumping_well(&self) -> bool {
        self.sources.iter().any(|source| source.has_total_rate() && source.draws())
    }

    pub(crate) fn has_injection(&self) -> bool {
        self.sources.iter().any(|source| source.kind == SourceKind::Injection && source.rate().extremes()[1] > 0.0)
    }

    /// Each load, side and rate that is given, under its key.
    pub(crate) fn histories(&self) -> Vec<(String, &History)> {
        let mut all = vec![("load.pressure_mpa".to_owned(), &self.load.pressure_mpa)];
        for (side, condition) in Side::ALL.into_iter().zip(&self.boundary) {
            let given = keys::key_of(condition).zip(condition.history());
            all.extend(given.map(|(key, history)| (format!("boundary.{}.{}", side.key(), key.name), history)));
        }
        for (source, number) in self.sources.iter().zip(1..) {
            all.push((format!("source.{number}.{}", source.basis().key()), source.rate()));
        }
        all
    }

    /// One of the [histories](Self::histories).
    pub(crate) fn history_mut(&mut self, key: &str) -> Option<&mut History> {
        let index = self.histories().iter().position(|(own, _)| own == key)?;
        let of_sides = self.boundary.iter_mut().filter_map(Boundary::history_mut);
        let of_sources = self.sources.iter_mut().map(FluidSource::rate_mut);
        [&mut self.load.pressure_mpa].into_iter().chain(of_sides).chain(of_sources).nth(index)
    }
}

#[cfg(test)]
mod tests;
