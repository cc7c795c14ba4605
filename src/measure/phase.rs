//! Where a tracer is counted, and its concentration there.

use serde::{Deserialize, Serialize};

use crate::geometry::Point;
use crate::model::Model;
use crate::tracer::Foot;

/// The part of the rock whose composition is meant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Phase {
    /// The solid and its fluid together.
    #[default]
    Bulk,
    /// The fluid, or the melt.
    Fluid,
    /// The grains.
    Solid,
}

impl Phase {
    pub(crate) const ALL: [Self; 3] = [Self::Bulk, Self::Fluid, Self::Solid];

    pub(crate) fn word(self) -> &'static str {
        ["bulk", "fluid", "solid"][self as usize]
    }
}

/// One tracer at one place and time.
#[derive(Clone, Copy)]
pub struct Content {
    /// Its mass in a volume of each [`Phase`], and that phase's own, in kg/m³.
    masses: [f64; 3],
    densities: [f64; 3],
    /// The mass fraction in one of its unit.
    unit: Option<f64>,
}

impl Content {
    /// Where the characteristic with this foot ends.
    #[inline]
    pub fn new(model: &Model, tracer: usize, place: Point, porosity: f64, foot: Foot) -> Self {
        let solute = &model.solutes[tracer];
        Self::with_fluid(model, tracer, place, porosity, solute.in_fluid(model, foot))
    }

    #[inline]
    pub fn at_start(model: &Model, tracer: usize, place: Point) -> Self {
        let porosity = model.initial_porosity(place);
        let rock = model.solutes[tracer].rock_at(&model.scenario, place);
        Self::with_fluid(model, tracer, place, porosity, rock.initial_concentration(porosity) / rock.capacity(porosity))
    }

    #[inline]
    fn with_fluid(model: &Model, tracer: usize, place: Point, porosity: f64, in_fluid: f64) -> Self {
        let solute = &model.solutes[tracer];
        let rock = solute.rock_at(&model.scenario, place);
        let fluid_density = model.scenario.rock.fluid_density_kg_m3;
        let bulk_density = porosity * fluid_density + (1.0 - porosity) * rock.solid_density;
        Self {
            masses: [rock.capacity(porosity), 1.0, rock.partition].map(|share| share * in_fluid * solute.reference),
            densities: [bulk_density, fluid_density, rock.solid_density],
            unit: model.scenario.tracers[tracer].unit.mass_fraction(),
        }
    }

    pub fn per_volume(&self, phase: Phase) -> f64 {
        self.masses[phase as usize]
    }

    pub fn density(&self, phase: Phase) -> f64 {
        self.densities[phase as usize]
    }

    pub fn mass_fraction(&self, phase: Phase) -> f64 {
        self.per_volume(phase) / self.density(phase)
    }

    /// In the tracer's unit.
    pub fn concentration(&self, phase: Phase) -> f64 {
        self.unit.map_or(self.per_volume(phase), |unit| self.mass_fraction(phase) / unit)
    }

    pub fn enrichment_over(&self, start: &Self) -> f64 {
        quotient(self.concentration(Phase::Bulk), start.concentration(Phase::Bulk))
    }
}

/// It is NaN where there is nothing to divide by.
pub fn quotient(above: f64, below: f64) -> f64 {
    if below > 0.0 { above / below } else { f64::NAN }
}
