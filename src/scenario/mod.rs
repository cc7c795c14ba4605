//! What the user describes, in their units: schema, validation, geometry and presets.

pub mod limits;
mod overrides;
pub mod presets;
mod read;
mod regions;
mod section;
mod source;
mod table;
mod validate;
mod write;

use std::collections::BTreeMap;

use crate::geometry::{Bounds, Point};
pub use table::PorosityTable;
pub use validate::Problem;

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
    pub(crate) initial_pressure_mpa: f64,
    pub(crate) layers: Vec<Layer>,
    pub(crate) bodies: Vec<Body>,
    pub(crate) anomalies: Vec<Anomaly>,
    pub(crate) tracers: Vec<Tracer>,
    pub(crate) solver: SolverChoices,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Domain {
    /// `None` for a one-dimensional column.
    pub width_km: Option<f64>,
    pub height_km: f64,
    pub duration_myr: f64,
}

impl Domain {
    pub fn is_column(&self) -> bool {
        self.width_km.is_none()
    }

    /// The rectangle that the rock fills. A column has no width.
    pub fn bounds(&self) -> Bounds {
        Bounds::from_size(Point::new(self.width_km.unwrap_or(0.0), self.height_km))
    }

    /// A place as messages name it.
    pub fn describe(&self, place: Point) -> String {
        let km = |value| crate::input::number::short(value, 4);
        match self.width_km {
            None => format!("x2 = {} km", km(place.y)),
            Some(_) => format!("x1 = {} km, x2 = {} km", km(place.x), km(place.y)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rock {
    pub bulk_viscosity_pa_s: f64,
    pub bulk_modulus_pa: f64,
    pub mobility_m2_per_pa_s: f64,
    pub reference_porosity: f64,
    pub permeability_exponent: f64,
    pub viscosity_exponent: f64,
    pub solid_density_kg_m3: f64,
    pub fluid_density_kg_m3: f64,
    pub gravity_m_s2: f64,
}

impl Rock {
    pub const PAPER: Self = Self {
        bulk_viscosity_pa_s: 1e19,
        bulk_modulus_pa: 3e9,
        mobility_m2_per_pa_s: 1e-17,
        reference_porosity: 1e-3,
        permeability_exponent: 3.0,
        viscosity_exponent: 2.0,
        solid_density_kg_m3: 3000.0,
        fluid_density_kg_m3: 2500.0,
        gravity_m_s2: 10.0,
    };

    /// Each value under its key in the file.
    pub fn entries_mut(&mut self) -> [(&'static str, &mut f64); 9] {
        [
            ("bulk_viscosity_pa_s", &mut self.bulk_viscosity_pa_s),
            ("bulk_modulus_pa", &mut self.bulk_modulus_pa),
            ("mobility_m2_per_pa_s", &mut self.mobility_m2_per_pa_s),
            ("reference_porosity", &mut self.reference_porosity),
            ("permeability_exponent", &mut self.permeability_exponent),
            ("viscosity_exponent", &mut self.viscosity_exponent),
            ("solid_density_kg_m3", &mut self.solid_density_kg_m3),
            ("fluid_density_kg_m3", &mut self.fluid_density_kg_m3),
            ("gravity_m_s2", &mut self.gravity_m_s2),
        ]
    }

    pub fn entries(mut self) -> [(&'static str, f64); 9] {
        self.entries_mut().map(|(key, value)| (key, *value))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weakening {
    /// The paper's c1.
    pub ratio: f64,
    /// The paper's c2 times its pressure scale.
    pub width_mpa: f64,
}

impl Weakening {
    pub const PAPER: Self = Self { ratio: 0.002, width_mpa: 0.1 };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
    Bottom,
    Top,
}

impl Side {
    pub const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Bottom, Self::Top];

    pub fn key(self) -> &'static str {
        ["left", "right", "bottom", "top"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Boundary {
    Closed,
    /// The effective pressure is zero.
    Drained,
    /// A Darcy flux into the domain, in m per year.
    Inflow(f64),
}

impl Boundary {
    pub const DEFAULTS: [Self; 4] = [Self::Closed, Self::Closed, Self::Drained, Self::Drained];
}

/// What layers and bodies have in common.
#[derive(Clone, Debug, PartialEq)]
pub struct Material {
    pub name: String,
    pub porosity: f64,
    /// Initial concentration by tracer name; 1 where there is no entry.
    pub concentration: BTreeMap<String, f64>,
}

impl Material {
    pub fn new(porosity: f64) -> Self {
        Self { name: String::new(), porosity, concentration: BTreeMap::new() }
    }

    pub fn concentration_of(&self, tracer: &str) -> f64 {
        self.concentration.get(tracer).copied().unwrap_or(1.0)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Layer {
    pub material: Material,
    /// Left to right. A level base has one point, and the first layer none.
    pub base_km: Vec<Point>,
    /// The height over which porosity blends into the rock below; 0 for a jump.
    pub transition_km: f64,
    /// Porosity that varies within the layer.
    pub table: Option<PorosityTable>,
}

impl Layer {
    pub fn new(porosity: f64, base_km: Vec<Point>) -> Self {
        Self { material: Material::new(porosity), base_km, transition_km: 0.0, table: None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Body {
    pub material: Material,
    pub outline_km: Vec<Point>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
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

#[derive(Clone, Debug, PartialEq)]
pub struct Tracer {
    pub name: String,
    /// The paper's K_D.
    pub partition: f64,
}

impl Default for Tracer {
    fn default() -> Self {
        Self { name: "incompatible".into(), partition: 1e-3 }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct SolverChoices {
    pub local_time_steps: LocalTimeSteps,
    pub iteration: Iteration,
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

/// A setting that is one of a few words.
pub trait Choice: Copy + PartialEq + 'static {
    const WORDS: &'static [(&'static str, Self)];

    fn word(self) -> &'static str {
        Self::WORDS.iter().find(|(_, choice)| *choice == self).map_or("", |(word, _)| word)
    }
}

impl Choice for LocalTimeSteps {
    const WORDS: &'static [(&'static str, Self)] = &[("auto", Self::Auto), ("on", Self::On), ("off", Self::Off)];
}

impl Choice for Iteration {
    const WORDS: &'static [(&'static str, Self)] = &[("gauss-newton", Self::GaussNewton), ("picard", Self::Picard)];
}

impl Scenario {
    /// The scenario's title; it may be empty.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// How long the experiment lasts, in million years.
    pub fn duration_myr(&self) -> f64 {
        self.domain.duration_myr
    }

    /// Whether both give the same flow: they differ at most in names and tracers.
    pub(crate) fn has_flow_of(&self, other: &Self) -> bool {
        let flow = |scenario: &Self| {
            let mut bare =
                Self { title: String::new(), description: String::new(), tracers: Vec::new(), ..scenario.clone() };
            for material in bare.materials_mut() {
                *material = Material::new(material.porosity);
            }
            bare
        };
        flow(self) == flow(other)
    }
}

#[cfg(test)]
mod tests;
