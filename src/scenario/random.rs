//! Seeded irregularity: smooth random fields of mean 0 and standard deviation 1.
//!
//! A field is a cubic B-spline over a lattice whose values are hashed from the seed. It depends on no mesh and on no
//! library, so a stored scenario means the same everywhere. Changing anything here would change stored scenarios.

use crate::geometry::Point;

/// The correlation falls to 1/e over this many spacings of the lattice.
const CORRELATION: f64 = 1.18;
/// No value lies further from 0.
pub const GREATEST: f64 = 3.8;
/// A rough base is straight between points that lie a third of its correlation length apart.
const POINTS_PER_LENGTH: f64 = 3.0;

/// Random porosity: the layer's own, times exp(amplitude × the field).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Noise {
    pub amplitude: f64,
    /// In a column, both are the vertical one.
    pub correlation_km: Point,
    pub seed: usize,
}

/// A random height that is added to a layer's base.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Roughness {
    pub amplitude_km: f64,
    pub correlation_km: f64,
    pub seed: usize,
}

impl Noise {
    pub fn factor(&self, place: Point) -> f64 {
        (self.amplitude * field(self.seed, place.component_div(&self.correlation_km))).exp()
    }
}

impl Roughness {
    /// The distance between its points.
    pub fn spacing(&self) -> f64 {
        self.correlation_km / POINTS_PER_LENGTH
    }

    pub fn height(&self, x1: f64) -> f64 {
        let along = x1 / self.spacing();
        let at = |point: f64| field(self.seed, Point::new(point / POINTS_PER_LENGTH, 0.0));
        let (before, after) = (at(along.floor()), at(along.floor() + 1.0));
        self.amplitude_km * (before + (after - before) * (along - along.floor()))
    }
}

/// The field at a place that is counted in correlation lengths.
fn field(seed: usize, place: Point) -> f64 {
    let [across, up] = [place.x, place.y].map(|x| spline(x * CORRELATION));
    let row = |(j, weight): (i64, f64)| weight * across.iter().map(|&(i, w)| w * hashed(seed, i, j)).sum::<f64>();
    up.into_iter().map(row).sum()
}

/// The four nodes around `x`, with weights whose squares add up to 1.
fn spline(x: f64) -> [(i64, f64); 4] {
    let (s, t) = (x - x.floor(), 1.0 - (x - x.floor()));
    let weights = [t * t * t, 4.0 + s * s * (3.0 * s - 6.0), 4.0 + t * t * (3.0 * t - 6.0), s * s * s];
    let norm = weights.iter().map(|weight| weight * weight).sum::<f64>().sqrt();
    std::array::from_fn(|i| ((x.floor() as i64).wrapping_add(i as i64 - 1), weights[i] / norm))
}

/// Evenly distributed, with variance 1. The mixing is the last step of the SplitMix64 generator.
fn hashed(seed: usize, i: i64, j: i64) -> f64 {
    let mix = |state: u64, part: u64| {
        let z = (state ^ part).wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    };
    let bits = [seed as u64, i as u64, j as u64].into_iter().fold(0, mix);
    ((bits >> 11) as f64 / (1_u64 << 52) as f64 - 1.0) * 3.0_f64.sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_field_has_its_stated_mean_deviation_and_correlation() {
        let places =
            || (0..40_000).map(f64::from).map(|i| Point::new((0.7549 * i).fract(), (0.5698 * i).fract()) * 200.0);
        let mean = |value: &dyn Fn(Point) -> f64| places().map(value).sum::<f64>() / 40_000.0;
        assert!(mean(&|at| field(7, at)).abs() < 0.03);
        assert!((mean(&|at| field(7, at).powi(2)) - 1.0).abs() < 0.04);
        for step in [Point::x(), Point::y()] {
            assert!((mean(&|at| field(7, at) * field(7, at + step)) - (-1.0_f64).exp()).abs() < 0.04);
        }
        assert!(mean(&|at| field(7, at) * field(8, at)).abs() < 0.03);
        assert!(places().all(|at| field(7, at).abs() < GREATEST));
    }

    #[test]
    fn a_seed_means_the_same_on_every_machine() {
        assert_eq!(field(1, Point::new(0.3, -2.5)), -0.032_461_569_616_956_6);
    }
}
