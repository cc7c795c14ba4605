//! The buoyant weight of the rock above each height: the effective pressure of a fluid at rest.

use super::Model;
use crate::geometry::{self, Point};
use crate::scenario::Strata;

/// The even steps of the table, beside those that end where the rock changes.
const STEPS: usize = 1024;
/// The samples of porosity across the width.
const SAMPLES: f64 = 48.0;

/// W(x2) = ∫ (1 − φ) Δρ·gravity from the top down, with the integrand's mean across the width at the start.
#[derive(Clone)]
pub struct Weight {
    /// Height and weight, from the bottom up.
    table: Vec<Point>,
}

impl Weight {
    pub fn of(model: &Model) -> Self {
        let scenario = &model.scenario;
        let top = scenario.domain.height_km;
        let strata = Strata::of(scenario);
        let even = (0..=STEPS).map(|step| top * step as f64 / STEPS as f64);
        let tables =
            scenario.layers.iter().flat_map(|layer| &layer.table).filter(|table| table.x2_km.len() <= 4 * STEPS);
        let nodes = tables.flat_map(|table| &table.x2_km).map(|height| height.clamp(0.0, top));
        let mut heights: Vec<f64> = even.chain(strata.bends(1)).chain(nodes).collect();
        heights.sort_by(f64::total_cmp);
        heights.dedup();

        let mut table = vec![Point::new(top, 0.0)];
        let mut weight = 0.0;
        for &[low, high] in heights.array_windows().rev() {
            weight += (high - low) * mean_lift(model, &strata, (low + high) / 2.0);
            table.push(Point::new(low, weight));
        }
        table.reverse();
        Self { table }
    }

    #[inline]
    pub fn at(&self, height: f64) -> f64 {
        geometry::height_at(&self.table, height)
    }
}

fn mean_lift(model: &Model, strata: &Strata, height: f64) -> f64 {
    let lift = |region: usize, x1: f64| {
        (1.0 - model.initial_porosity(Point::new(x1, height))) * model.media[region].laws.buoyancy
    };
    let Some(width) = model.scenario.domain.width_km else {
        return lift(model.scenario.region_at(Point::new(0.0, height)), 0.0);
    };
    let mut sum = 0.0;
    for stretch in strata.along(0, height) {
        let samples = (SAMPLES * stretch.length() / width).ceil();
        let step = stretch.length() / samples;
        let places = (0..samples as usize).map(|index| stretch.ends[0] + (index as f64 + 0.5) * step);
        sum += step * places.map(|x1| lift(stretch.region, x1)).sum::<f64>();
    }
    sum / width
}
