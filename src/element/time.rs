//! The bases in time, for a slab that a cell divides into 2^level steps.
//!
//! Pressure is continuous and quadratic in each step; flux is linear and may jump. Both bases are hierarchical:
//! that of one level begins with that of the level before. So a function on a vertex or an edge, which takes the
//! coarsest level of the cells around it, needs no constraint in the finer ones; it only has fewer coefficients.

use std::sync::LazyLock;

pub const MAX_LEVEL: u8 = 2;
pub const MAX_STEPS: usize = 1 << MAX_LEVEL;
pub const MAX_PRESSURE_MODES: usize = 2 * MAX_STEPS + 1;
pub const MAX_FLUX_MODES: usize = 2 * MAX_STEPS;

/// The three Gauss points of a step, and their weights.
pub const GAUSS_POINTS: [f64; 3] = [0.112_701_665_379_258_3, 0.5, 0.887_298_334_620_741_7];
pub const GAUSS_WEIGHTS: [f64; 3] = [5.0 / 18.0, 8.0 / 18.0, 5.0 / 18.0];

/// The weights at the Gauss points that give the coefficient of the normalised Legendre polynomial of degree 2.
pub const QUADRATIC_MODE: [f64; 3] = [0.248_451_997_499_976_6, -0.496_903_994_999_953_3, 0.248_451_997_499_976_6];
/// The weights at the Gauss points that integrate over the first half of a step.
pub const FIRST_HALF_WEIGHTS: [f64; 3] = [0.300_263_194_980_864_6, 2.0 / 9.0, -0.022_485_417_203_086_8];

pub const fn pressure_modes(level: u8) -> usize {
    flux_modes(level) + 1
}

pub const fn flux_modes(level: u8) -> usize {
    2 << level
}

/// One basis function at one instant. Time is counted in slabs.
#[derive(Clone, Copy)]
pub struct Mode {
    pub index: usize,
    pub value: f64,
    /// For pressure the derivative; for flux the integral since the slab's start.
    pub companion: f64,
}

/// The functions that do not vanish throughout a step, at one instant of it.
pub struct Instant {
    /// In slabs since the slab's start.
    pub time: f64,
    pub pressure: Vec<Mode>,
    pub flux: Vec<Mode>,
}

pub struct Step {
    pub gauss: [Instant; 3],
    /// At the step's start, middle and end.
    pub nodes: [Instant; 3],
}

pub fn steps(level: u8) -> &'static [Step] {
    static LEVELS: LazyLock<Vec<Vec<Step>>> = LazyLock::new(|| {
        let step = |level, step| Step {
            gauss: GAUSS_POINTS.map(|s| instant(level, step, s)),
            nodes: [0.0, 0.5, 1.0].map(|s| instant(level, step, s)),
        };
        (0..=MAX_LEVEL).map(|level| (0..1 << level).map(|i| step(level, i)).collect()).collect()
    });
    &LEVELS[usize::from(level)]
}

/// The basis at the share `s` of a step.
fn instant(level: u8, step: usize, s: f64) -> Instant {
    let t = (step as f64 + s) / f64::from(1 << level);
    let mode = |index, value, companion| Mode { index, value, companion };
    let mut pressure = vec![mode(0, 1.0 - t, -1.0), mode(1, t, 1.0)];
    let mut flux = vec![mode(0, 1.0, t), mode(1, 2.0 * t - 1.0, t * t - t)];
    for coarser in 0..=level {
        let (count, interval) = (f64::from(1 << coarser), step >> (level - coarser));
        let x = t * count - interval as f64;
        pressure.push(mode((1 << coarser) + 1 + interval, 4.0 * x * (1.0 - x), (4.0 - 8.0 * x) * count));
        if coarser < level {
            // A step and a kink at the interval's middle. Their means are zero, so their integrals stay local too.
            let (sign, y) = if (step >> (level - coarser - 1)).is_multiple_of(2) { (-1.0, x) } else { (1.0, 1.0 - x) };
            let first = flux_modes(coarser) + 2 * interval;
            flux.push(mode(first, sign, -y / count));
            flux.push(mode(first + 1, 1.0 - 4.0 * y, -sign * (y - 2.0 * y * y) / count));
        }
    }
    Instant { time: t, pressure, flux }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn companions_are_derivatives_and_integrals() {
        let mut integrals = [0.0; MAX_FLUX_MODES];
        for step in steps(MAX_LEVEL) {
            let [start, middle, end] = &step.nodes;
            let length = 1.0 / MAX_STEPS as f64;
            for (i, mode) in middle.pressure.iter().enumerate() {
                assert!((mode.companion - (end.pressure[i].value - start.pressure[i].value) / length).abs() < 1e-12);
            }
            for (i, mode) in middle.flux.iter().enumerate() {
                let half: f64 = (0..3).map(|g| FIRST_HALF_WEIGHTS[g] * step.gauss[g].flux[i].value).sum();
                assert!((mode.companion - integrals[mode.index] - half * length).abs() < 1e-12);
                integrals[mode.index] += mode.value * length;
                assert!((end.flux[i].companion - integrals[mode.index]).abs() < 1e-12);
            }
        }
    }
}
