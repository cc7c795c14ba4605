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
}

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
    },
];

impl RockType {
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
            ..usual
        };
        let has_own_ratio = scenario.weakening.map_or(1.0, |usual| usual.ratio) != self.weakening_ratio;
        let weakening = has_own_ratio.then_some(OwnWeakening { ratio: Some(self.weakening_ratio), width_mpa: None });
        Lithology { name: self.name.into(), rock: OwnRock::between(usual, rock), weakening }
    }
}
