//! How thick each layer and body is, from place to place.

use crate::scenario::{Scenario, Strata, Stretch};

const UPRIGHTS: usize = 32;

pub struct Thickness {
    /// The x1 of each upright line, and the stretches of rock on it from the bottom up.
    pub uprights: Vec<(f64, Vec<Stretch>)>,
    /// By upright, and then by region.
    thickness: Vec<Vec<f64>>,
    width: f64,
}

impl Thickness {
    pub fn of(scenario: &Scenario) -> Self {
        let strata = Strata::of(scenario);
        let width = scenario.domain.width_km.unwrap_or(0.0);
        let count = if scenario.domain.is_column() { 1 } else { UPRIGHTS };
        let places = (0..count).map(|index| width * (index as f64 + 0.5) / count as f64);
        let uprights: Vec<(f64, Vec<Stretch>)> = places.map(|x1| (x1, strata.along(1, x1))).collect();
        let by_region = |(_, stretches): &(f64, Vec<Stretch>)| {
            let mut thickness = vec![0.0; scenario.regions().len()];
            stretches.iter().for_each(|stretch| thickness[stretch.region] += stretch.length());
            thickness
        };
        Self { thickness: uprights.iter().map(by_region).collect(), uprights, width }
    }

    /// On the nearest upright, or the greatest anywhere if the region pinches out before that.
    pub fn at(&self, region: usize, x1: f64) -> f64 {
        let nearest = ((x1 / self.width * UPRIGHTS as f64) as usize).min(self.thickness.len() - 1);
        match self.thickness[nearest][region] {
            0.0 => self.thickness.iter().map(|upright| upright[region]).fold(0.0, f64::max),
            own => own,
        }
    }
}
