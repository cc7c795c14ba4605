//! What a rock is made of, and how a layer or body may differ from the scenario's rock.

use super::Scenario;
use super::keys::ROCK;
use crate::input::number;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rock {
    pub bulk_viscosity_pa_s: f64,
    pub bulk_modulus_pa: f64,
    /// Upward.
    pub mobility_m2_per_pa_s: f64,
    pub reference_porosity: f64,
    pub permeability_exponent: f64,
    pub viscosity_exponent: f64,
    pub solid_density_kg_m3: f64,
    /// Permeability along x1 over that along x2.
    pub anisotropy: f64,
    /// The bulk viscosity is multiplied by exp(x2 / this).
    pub viscosity_efold_km: f64,
    pub shear_viscosity_pa_s: f64,
    /// The pressure at which power-law creep overtakes linear creep.
    pub creep_pressure_mpa: f64,
    pub creep_exponent: f64,
    pub fluid_modulus_pa: f64,
    /// It has no part in the flow, and only tells where the rock would fracture.
    pub tensile_strength_mpa: f64,
    pub fluid_density_kg_m3: f64,
    pub gravity_m_s2: f64,
    /// It only converts between permeability and mobility.
    pub fluid_viscosity_pa_s: f64,
}

/// How many of a rock's entries, from the first on, a layer or body may have of its own.
pub const OWN_ENTRIES: usize = 14;
const MOBILITY: usize = 2;
const REFERENCE_POROSITY: usize = 3;

impl Rock {
    pub const PAPER: Self = Self {
        bulk_viscosity_pa_s: 1e19,
        bulk_modulus_pa: 3e9,
        mobility_m2_per_pa_s: 1e-17,
        reference_porosity: 1e-3,
        permeability_exponent: 3.0,
        viscosity_exponent: 2.0,
        solid_density_kg_m3: 3000.0,
        anisotropy: 1.0,
        viscosity_efold_km: f64::INFINITY,
        shear_viscosity_pa_s: 0.0,
        creep_pressure_mpa: f64::INFINITY,
        creep_exponent: 3.0,
        fluid_modulus_pa: f64::INFINITY,
        tensile_strength_mpa: 10.0,
        fluid_density_kg_m3: 2500.0,
        gravity_m_s2: 10.0,
        fluid_viscosity_pa_s: 1e-3,
    };

    /// Each value under its key in the file.
    pub fn entries(mut self) -> [(&'static str, f64); ROCK.len()] {
        ROCK.map(|(key, access)| (key.name, *access(&mut self)))
    }

    /// The upward permeability over the fluid's viscosity at a porosity, in m²/(Pa s).
    pub fn mobility(&self, porosity: f64) -> f64 {
        self.mobility_m2_per_pa_s * (porosity / self.reference_porosity).powf(self.permeability_exponent)
    }

    /// In km, with shear, and with the creep that the buoyancy over that length drives.
    pub fn compaction_length(&self, porosity: f64, height_km: f64) -> f64 {
        let viscosity = self.bulk_viscosity_pa_s * (height_km / self.viscosity_efold_km).exp();
        let length = |viscosity: f64| (self.mobility(porosity) * viscosity).sqrt() / 1e3;
        let of_pores = viscosity / porosity.powf(self.viscosity_exponent);
        let stress = self.buoyancy().abs() * length(of_pores) / self.creep_pressure_mpa;
        length(of_pores / creep_factor(stress, self.creep_exponent) + 4.0 / 3.0 * self.shear_viscosity_pa_s)
    }

    /// Δρ times gravity, in MPa/km. It is negative for a fluid heavier than the rock.
    pub fn buoyancy(&self) -> f64 {
        (self.solid_density_kg_m3 - self.fluid_density_kg_m3) * self.gravity_m_s2 * 1e3 / 1e6
    }
}

/// The factor 1 + xˢ⁻¹ by which power-law creep softens a wave's rock, with x the wave's pressure over the creep pressure.
///
/// That pressure is the buoyancy over the compaction length, which the softening shortens. So with `stress` the x of
/// linear creep alone, x² (1 + xˢ⁻¹) = stress².
pub fn creep_factor(stress: f64, exponent: f64) -> f64 {
    if !stress.is_normal() {
        return 1.0;
    }
    // Newton's method for ln x, which converges from above.
    let mut ln_x = stress.ln().min(2.0 * stress.ln() / (exponent + 1.0));
    let factor = |ln_x: f64| 1.0 + ((exponent - 1.0) * ln_x).exp();
    for _ in 0..4 {
        let slope = 2.0 + (exponent - 1.0) * (1.0 - 1.0 / factor(ln_x));
        ln_x -= (2.0 * (ln_x - stress.ln()) + factor(ln_x).ln()) / slope;
    }
    factor(ln_x)
}

/// The values that replace the scenario's in one layer or body, in the order of [`Rock::entries`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct OwnRock(pub [Option<f64>; OWN_ENTRIES]);

impl OwnRock {
    /// What makes `usual` into `rock`.
    pub fn between(usual: Rock, rock: Rock) -> Self {
        let usual = usual.entries();
        let rock = rock.entries();
        Self(std::array::from_fn(|i| (rock[i] != usual[i]).then_some(rock[i].1)))
    }

    pub fn over(self, mut rock: Rock) -> Rock {
        for ((_, access), own) in ROCK.iter().zip(self.0) {
            if let Some(own) = own {
                *access(&mut rock) = own;
            }
        }
        rock
    }

    pub fn mobility_mut(&mut self) -> &mut Option<f64> {
        &mut self.0[MOBILITY]
    }

    pub fn reference_porosity_mut(&mut self) -> &mut Option<f64> {
        &mut self.0[REFERENCE_POROSITY]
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

/// The values of the weakening that replace the scenario's in one layer or body.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct OwnWeakening {
    pub ratio: Option<f64>,
    pub width_mpa: Option<f64>,
}

impl OwnWeakening {
    /// What is given nowhere is the paper's.
    pub fn over(self, usual: Option<Weakening>) -> Weakening {
        let usual = usual.unwrap_or(Weakening::PAPER);
        Weakening { ratio: self.ratio.unwrap_or(usual.ratio), width_mpa: self.width_mpa.unwrap_or(usual.width_mpa) }
    }
}

impl Scenario {
    pub(crate) fn rock_of(&self, region: usize) -> Rock {
        self.own_rock(region).over(self.rock)
    }

    pub(crate) fn weakening_of(&self, region: usize) -> Option<Weakening> {
        self.own_weakening(region).map(|own| own.over(self.weakening)).or(self.weakening)
    }

    /// Every rock keeps its permeability, so its mobility changes.
    pub(crate) fn set_fluid_viscosity(&mut self, viscosity: f64) {
        let factor = std::mem::replace(&mut self.rock.fluid_viscosity_pa_s, viscosity) / viscosity;
        if factor != 1.0 && factor > 0.0 && factor.is_finite() {
            let rescale = |mobility: &mut f64| *mobility = number::round(*mobility * factor, 15);
            rescale(&mut self.rock.mobility_m2_per_pa_s);
            self.materials_mut().filter_map(|material| material.rock.mobility_mut().as_mut()).for_each(rescale);
            self.lithologies.iter_mut().filter_map(|shared| shared.rock.mobility_mut().as_mut()).for_each(rescale);
        }
    }
}
