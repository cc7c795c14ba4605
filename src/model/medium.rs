//! A region's rock, with the porosities by which a solver judges its lengths and times.

use super::Laws;
use crate::scenario::Scenario;

/// Fluid from more porous rock of another kind is taken to open a rock by no more than this factor.
const OPENING: f64 = 3.0;

#[derive(Clone, Copy, Debug)]
pub struct Medium {
    pub laws: Laws,
    /// The greatest porosity of the layers and bodies, as far as this rock may come to have it.
    pub background: f64,
    /// The same with the anomalies.
    pub greatest: f64,
    /// The domain's.
    height_km: f64,
}

impl Medium {
    /// One for each region, given each region's greatest porosity without the anomalies and with them.
    pub fn all(scenario: &Scenario, backgrounds: &[f64], peaks: &[f64]) -> Vec<Self> {
        let laws: Vec<Laws> = scenario.regions().map(|region| Laws::of(scenario, region)).collect();
        let medium = |&own: &Laws| {
            let reach = |porosities: &[f64]| {
                let within = |(&porosity, other): (&f64, &Laws)| if *other == own { OPENING * porosity } else { 0.0 };
                let overall = porosities.iter().copied().fold(0.0, f64::max);
                porosities.iter().zip(&laws).map(within).fold(0.0, f64::max).min(overall)
            };
            Self {
                laws: own,
                background: reach(backgrounds),
                greatest: reach(peaks),
                height_km: scenario.domain.height_km,
            }
        };
        laws.iter().map(medium).collect()
    }

    /// With the viscosity that it has at a height.
    pub fn at_height(&self, height: f64) -> Self {
        Self { laws: self.laws.at_height(height), ..*self }
    }

    /// The thickness over which pressure adjusts to a jump, or a small part of the domain.
    pub fn boundary_layer(&self) -> f64 {
        self.laws.boundary_layer(self.background).min(0.02 * self.height_km)
    }
}
