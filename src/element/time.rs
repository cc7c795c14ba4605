//! The basis in time, for a slab that a cell divides into 2^level steps.
//!
//! In each step the flux is linear and may jump, and the pressure is a parabola that goes on from the last step. The
//! equations are asked to hold at the two stages of a [`Scheme`].
//!
//! The basis is hierarchical: that of one level begins with that of the level before. So a function on a vertex or an
//! edge, which takes the coarsest level of the cells around it, needs no constraint in the finer ones; it only has
//! fewer coefficients.

use std::sync::LazyLock;

use super::Scheme;

pub const MAX_LEVEL: u8 = 2;
pub const MAX_MODES: usize = modes(MAX_LEVEL);

/// Local steps are made for the Radau scheme alone, which has a stage where two steps meet.
const STAGES: [f64; 2] = Scheme::RADAU.stages;
const INTEGRAL: [[f64; 2]; 2] = Scheme::RADAU.integral;
const DERIVATIVE: [[f64; 2]; 2] = Scheme::RADAU.derivative;

pub const fn modes(level: u8) -> usize {
    2 << level
}

fn parabola(s: f64) -> [f64; 3] {
    Scheme::RADAU.parabola(s)
}

/// A function of the pressure at the stages of one step. Time is counted in steps.
#[derive(Clone, Copy)]
pub struct Course {
    pub value: [f64; 2],
    /// The derivative of the parabola that starts where the last step ended. Before the slab the function is zero.
    pub rate: [f64; 2],
}

impl Course {
    fn of(function: impl Fn(f64) -> f64, level: u8, step: usize) -> Self {
        let at = |s: f64| function((step as f64 + s) / f64::from(1 << level));
        let (value, last) = (STAGES.map(at), if step == 0 { 0.0 } else { at(0.0) });
        Self { value, rate: DERIVATIVE.map(|[a, b]| a * (value[0] - last) + b * (value[1] - last)) }
    }

    /// Of the function that multiplies the pressure at the slab's start. It vanishes at the stages of level 0.
    pub fn of_start(level: u8, step: usize) -> Self {
        Self::of(|t| parabola(t)[0], level, step)
    }
}

/// One basis function of each field at the stages of one step.
#[derive(Clone, Copy)]
pub struct Mode {
    pub index: usize,
    pub pressure: Course,
    pub flux: [f64; 2],
    /// Of the flux since the slab's start. Time is counted in steps.
    pub integral: [f64; 2],
}

/// For each step, the pairs of functions that play a part in it.
pub fn steps(level: u8) -> &'static [Vec<Mode>] {
    static LEVELS: LazyLock<Vec<Vec<Vec<Mode>>>> = LazyLock::new(|| (0..=MAX_LEVEL).map(tabulate).collect());
    &LEVELS[usize::from(level)]
}

/// The functions of a step, for code that has room for so many `MODES`. Those of level 0 are then constants.
#[inline(always)]
pub fn step<const MODES: usize>(level: u8, step: usize) -> &'static [Mode] {
    const fn at_stage(index: usize, value: [f64; 2]) -> Mode {
        let pressure = Course { value, rate: [DERIVATIVE[0][index], DERIVATIVE[1][index]] };
        Mode { index, pressure, flux: value, integral: [INTEGRAL[0][index], INTEGRAL[1][index]] }
    }
    if MODES == modes(0) { &const { [at_stage(0, [1.0, 0.0]), at_stage(1, [0.0, 1.0])] } } else { &steps(level)[step] }
}

fn tabulate(level: u8) -> Vec<Vec<Mode>> {
    let mut steps = vec![Vec::new(); 1 << level];
    for index in 0..modes(level) {
        let mut so_far = 0.0;
        for (number, step) in steps.iter_mut().enumerate() {
            let pressure = Course::of(|t| pressure_basis(index, t), level, number);
            let flux = STAGES.map(|s| flux_basis(index, (number as f64 + s) / f64::from(1 << level)));
            let integral = INTEGRAL.map(|[a, b]| so_far + a * flux[0] + b * flux[1]);
            step.push(Mode { index, pressure, flux, integral });
            so_far = integral[1];
        }
    }
    let is_active = |Mode { pressure, flux, integral, .. }: &Mode| {
        [pressure.value, pressure.rate, *flux, *integral].as_flattened().iter().any(|entry| entry.abs() > 1e-12)
    };
    let active = |all: Vec<Mode>| all.chunks(2).filter(|pair| pair.iter().any(is_active)).flatten().copied().collect();
    steps.into_iter().map(active).collect()
}

/// A basis function of the flux at the share `t` of the slab. At a jump it has the earlier value.
fn flux_basis(index: usize, t: f64) -> f64 {
    if index < 2 {
        return [1.5 - 1.5 * t, 1.5 * t - 0.5][index];
    }
    // A step and a kink at the middle of an interval. Their means are zero, so their integrals stay local too.
    let intervals = 1 << (index / 2).ilog2();
    let x = t * intervals as f64 - (index / 2 - intervals) as f64;
    match index % 2 {
        _ if x <= 0.0 || x > 1.0 => 0.0,
        0 => 2.0 * f64::from(x > 0.5) - 1.0,
        _ => 1.0 - 4.0 * x.min(1.0 - x),
    }
}

/// A basis function of the pressure: the parabolas from zero through the flux's function at its own level's stages.
///
/// Straight lines would hand a finer neighbour values of only second order.
fn pressure_basis(index: usize, t: f64) -> f64 {
    let steps = f64::from(1 << index.max(1).ilog2());
    let step = ((t * steps).ceil() - 1.0).max(0.0);
    let at = |s: f64| flux_basis(index, (step + s) / steps);
    let [a, b, c] = parabola(t * steps - step);
    a * if step == 0.0 { 0.0 } else { at(0.0) } + b * at(STAGES[0]) + c * at(STAGES[1])
}

/// The pressure with this `start` and these coefficients, at the share `t` of the slab.
pub fn pressure(start: f64, coefficients: &[f64], t: f64) -> f64 {
    let modes = coefficients.iter().enumerate().map(|(index, coefficient)| coefficient * pressure_basis(index, t));
    start * parabola(t)[0] + modes.sum::<f64>()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Calls `check` with each level, each step's number and modes, each stage and its share of the slab.
    fn at_all_stages(check: impl Fn(u8, usize, &[Mode], usize, f64)) {
        for level in 0..=MAX_LEVEL {
            for (number, modes) in steps(level).iter().enumerate() {
                for (i, s) in STAGES.into_iter().enumerate() {
                    check(level, number, modes, i, (number as f64 + s) / f64::from(1 << level));
                }
            }
        }
    }

    fn sum(modes: &[Mode], coefficients: &[f64], part: impl Fn(&Mode) -> f64) -> f64 {
        modes.iter().map(|mode| part(mode) * coefficients.get(mode.index).unwrap_or(&0.0)).sum()
    }

    #[test]
    fn the_constants_of_level_zero_are_its_functions() {
        let numbers = |mode: &Mode| [mode.pressure.value, mode.pressure.rate, mode.flux, mode.integral].concat();
        for (constant, tabulated) in step::<2>(0, 0).iter().zip(&steps(0)[0]) {
            assert!(numbers(constant).iter().zip(numbers(tabulated)).all(|(a, b)| (a - b).abs() < 1e-14));
        }
    }

    #[test]
    fn a_linear_flux_has_its_exact_value_and_integral_at_every_level() {
        at_all_stages(|level, _, modes, i, t| {
            assert!((sum(modes, &STAGES, |mode| mode.flux[i]) - t).abs() < 1e-12);
            assert!((sum(modes, &STAGES, |mode| mode.integral[i]) / f64::from(1 << level) - t * t / 2.0).abs() < 1e-12);
        });
    }

    #[test]
    fn a_quadratic_pressure_has_its_exact_value_and_rate_at_every_level() {
        let coefficients = STAGES.map(|t| 2.0 + t * t);
        at_all_stages(|level, step, modes, i, t| {
            let start = Course::of_start(level, step);
            let value = 2.0 * start.value[i] + sum(modes, &coefficients, |mode| mode.pressure.value[i]);
            let inherited = if step == 0 { -(DERIVATIVE[i][0] + DERIVATIVE[i][1]) } else { 0.0 };
            let rate = 2.0 * (start.rate[i] + inherited) + sum(modes, &coefficients, |mode| mode.pressure.rate[i]);
            assert!((value - (2.0 + t * t)).abs() < 1e-12 && (rate * f64::from(1 << level) - 2.0 * t).abs() < 1e-12);
        });
    }

    #[test]
    fn the_stored_pressure_passes_through_the_start_and_the_stages() {
        let coefficients = [0.3, -1.0, 0.5, 0.25, 0.1, -0.2, 0.7, 0.4];
        at_all_stages(|level, step, of_step, i, t| {
            let coefficients = &coefficients[..modes(level)];
            assert_eq!(pressure(2.0, coefficients, 0.0), 2.0);
            let own = sum(of_step, coefficients, |mode| mode.pressure.value[i]);
            assert!(
                (pressure(2.0, coefficients, t) - own - 2.0 * Course::of_start(level, step).value[i]).abs() < 1e-12
            );
        });
    }
}
