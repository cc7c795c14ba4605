//! Starting values for common rocks. They are typical of their kind, and measured nowhere.

use super::units::MILLIDARCY;
use super::{Lithology, OwnRock, OwnWeakening, Rock, Scenario};
use crate::input::number;

pub struct RockType {
    pub name: &'static str,
    pub porosity: f64,
    /// At that porosity.
    permeability_m2: f64,
    bulk_viscosity_pa_s: f64,
    bulk_modulus_pa: f64,
    viscosity_exponent: f64,
    solid_density_kg_m3: f64,
    weakening_ratio: f64,
    tensile_strength_mpa: f64,
    /// What fills its pores in nature.
    pub fluid: FluidType,
}

#[derive(Clone, Copy)]
pub struct FluidType {
    pub name: &'static str,
    pub density_kg_m3: f64,
    pub viscosity_pa_s: f64,
}

const WATER: FluidType = FluidType { name: "water", density_kg_m3: 1000.0, viscosity_pa_s: 1e-3 };
const PAPERS_FLUID: FluidType = FluidType {
    name: "the paper’s fluid",
    density_kg_m3: Rock::PAPER.fluid_density_kg_m3,
    viscosity_pa_s: Rock::PAPER.fluid_viscosity_pa_s,
};
const BASALT: FluidType = FluidType { name: "basaltic melt", density_kg_m3: 2800.0, viscosity_pa_s: 1.0 };

/// A fluid suits a rock if its buoyancy and its viscosity are within these factors of those of the rock's own.
/// They admit brine, oil and dense CO₂ in place of water.
const BUOYANCY_FACTOR: f64 = 2.0;
const VISCOSITY_FACTOR: f64 = 100.0;

pub const ROCK_TYPES: [RockType; 4] = [
    RockType {
        name: "sandstone",
        porosity: 0.25,
        permeability_m2: 100.0 * MILLIDARCY,
        bulk_viscosity_pa_s: 1e20,
        bulk_modulus_pa: 3e9,
        viscosity_exponent: 1.0,
        solid_density_kg_m3: 2650.0,
        weakening_ratio: 1.0,
        tensile_strength_mpa: 3.0,
        fluid: WATER,
    },
    RockType {
        name: "shale",
        porosity: 0.1,
        permeability_m2: 1e-3 * MILLIDARCY,
        bulk_viscosity_pa_s: 4e18,
        bulk_modulus_pa: 1e9,
        viscosity_exponent: 1.0,
        solid_density_kg_m3: 2600.0,
        weakening_ratio: 0.05,
        tensile_strength_mpa: 3.0,
        fluid: WATER,
    },
    RockType {
        name: "lower crust",
        porosity: 1e-3,
        permeability_m2: 1e-20,
        bulk_viscosity_pa_s: 1e19,
        bulk_modulus_pa: 3e9,
        viscosity_exponent: 2.0,
        solid_density_kg_m3: 3000.0,
        weakening_ratio: 0.002,
        tensile_strength_mpa: 10.0,
        fluid: PAPERS_FLUID,
    },
    RockType {
        name: "mantle",
        porosity: 0.01,
        permeability_m2: 1e-14,
        bulk_viscosity_pa_s: 1e19,
        bulk_modulus_pa: f64::INFINITY,
        viscosity_exponent: 1.0,
        solid_density_kg_m3: 3300.0,
        weakening_ratio: 0.1,
        tensile_strength_mpa: 10.0,
        fluid: BASALT,
    },
];

impl RockType {
    /// What is wrong with the scenario's fluid for a rock of this type, if it does not suit it.
    pub fn misfit(&self, rock: &Rock) -> Option<String> {
        let lightness = |density: f64| rock.solid_density_kg_m3 - density;
        let buoyancy = lightness(rock.fluid_density_kg_m3) / lightness(self.fluid.density_kg_m3);
        let viscosity = rock.fluid_viscosity_pa_s / self.fluid.viscosity_pa_s;
        let is_near = |ratio: f64, factor: f64| (1.0 / factor..=factor).contains(&ratio);
        let times = |ratio: f64| match ratio < 1.0 {
            true => format!("1/{} of", number::short(1.0 / ratio, 2)),
            false => format!("{} times", number::short(ratio, 2)),
        };
        let usual = self.fluid.name;
        let fault = match buoyancy {
            ..=0.0 => format!("It does not rise in it, as {usual} would"),
            _ if !is_near(buoyancy, BUOYANCY_FACTOR) => format!("It has {} the buoyancy of {usual}", times(buoyancy)),
            _ if !is_near(viscosity, VISCOSITY_FACTOR) => {
                format!("It has {} the viscosity of {usual}", times(viscosity))
            }
            _ => return None,
        };
        Some(format!(
            "The scenario’s fluid, of {} kg/m³, does not suit {}. {fault}.",
            number::short(rock.fluid_density_kg_m3, 4),
            self.name
        ))
    }

    /// Its values, where they differ from the scenario's.
    pub fn lithology(&self, scenario: &Scenario) -> Lithology {
        let usual = scenario.rock;
        let rock = Rock {
            bulk_viscosity_pa_s: self.bulk_viscosity_pa_s,
            bulk_modulus_pa: self.bulk_modulus_pa,
            mobility_m2_per_pa_s: number::round(self.permeability_m2 / usual.fluid_viscosity_pa_s, 15),
            reference_porosity: self.porosity,
            permeability_exponent: 3.0,
            viscosity_exponent: self.viscosity_exponent,
            solid_density_kg_m3: self.solid_density_kg_m3,
            anisotropy: 1.0,
            viscosity_efold_km: f64::INFINITY,
            shear_viscosity_pa_s: 0.0,
            creep_pressure_mpa: f64::INFINITY,
            tensile_strength_mpa: self.tensile_strength_mpa,
            ..usual
        };
        let has_own_ratio = scenario.weakening.map_or(1.0, |usual| usual.ratio) != self.weakening_ratio;
        let weakening = has_own_ratio.then_some(OwnWeakening { ratio: Some(self.weakening_ratio), width_mpa: None });
        Lithology { name: self.name.into(), rock: OwnRock::between(usual, rock), weakening }
    }
}
