//! The physics of a scenario: material laws and the initial state. SI units end here.
//!
//! Everything below this module counts in km, Myr and MPa. No scale is chosen, because none is needed:
//! the weights, tolerances and factorisation of the solver are all invariant under a change of units.

mod laws;
pub mod solitary;

use std::sync::Arc;

use crate::geometry::Point;
use crate::scenario::{Boundary, Scenario, Shape, Side};
pub use laws::{Laws, log_porosity, porosity};
use solitary::Wave;

/// km per Myr in one m per year.
pub const KM_PER_MYR: f64 = 1e3;

pub struct Model {
    pub scenario: Scenario,
    pub laws: Laws,
    pub bumps: Vec<Bump>,
    /// Whether any tracer starts at another concentration than 1 anywhere.
    pub has_concentrations: bool,
}

/// An anomaly, ready to be evaluated.
pub struct Bump {
    pub centre: Point,
    /// How far from the centre the anomaly has fallen to about a third.
    pub radius: Point,
    amplitude: f64,
    wave: Option<Arc<Wave>>,
}

impl Bump {
    #[inline]
    fn at(&self, place: Point) -> f64 {
        let squared = (place - self.centre).component_div(&self.radius).norm_squared();
        match &self.wave {
            Some(wave) => self.amplitude * wave.shape(squared.sqrt() * wave.radius()),
            None if squared > 36.0 => 0.0,
            None => self.amplitude * (-squared).exp(),
        }
    }
}

impl Model {
    /// The scenario must be valid.
    pub fn new(scenario: Scenario) -> Self {
        let laws = Laws::of(&scenario);
        let bump = |anomaly: &crate::scenario::Anomaly| {
            let (radius, wave) = match anomaly.shape {
                Shape::Gaussian { radius_km } => (radius_km, None),
                Shape::Solitary => {
                    let background = scenario.background_porosity(anomaly.center_km);
                    let dimension = if scenario.domain.is_column() { 1 } else { 2 };
                    let wave = Wave::cached(laws.n, laws.m, dimension, 1.0 + anomaly.amplitude / background);
                    (Point::repeat(wave.radius() * laws.compaction_length(background)), Some(wave))
                }
            };
            Bump { centre: anomaly.center_km, radius, amplitude: anomaly.amplitude, wave }
        };
        let has_concentrations = scenario.regions().any(|region| !scenario.material(region).concentration.is_empty());
        Self { has_concentrations, bumps: scenario.anomalies.iter().map(bump).collect(), laws, scenario }
    }

    pub fn initial_porosity(&self, place: Point) -> f64 {
        self.scenario.background_porosity(place) + self.bumps.iter().map(|bump| bump.at(place)).sum::<f64>()
    }

    /// The Darcy flux that enters through a side, or `None` where the pressure is given instead.
    pub fn inflow(&self, side: Side) -> Option<f64> {
        match self.scenario.boundary[side as usize] {
            Boundary::Closed => Some(0.0),
            Boundary::Inflow(m_per_year) => Some(m_per_year * KM_PER_MYR),
            Boundary::Drained => None,
        }
    }

    /// The least and the greatest porosity of the layers and bodies.
    pub fn background_range(&self) -> (f64, f64) {
        let scenario = &self.scenario;
        let tabulated = scenario.layers.iter().flat_map(|layer| &layer.table).flat_map(|table| table.porosity.iter());
        let values = scenario.regions().map(|region| scenario.material(region).porosity).chain(tabulated.copied());
        values.fold((1.0, 0.0), |(low, high), value| (value.min(low), value.max(high)))
    }
}
