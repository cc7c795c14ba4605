//! A step's error in time: the part of its residual that is not linear in time, from its value midway between the stages.

use super::kernel::{Kernel, Residuals, Stage, Triple};
use crate::lanes::Lanes;

/// Between the stages, p and u leave a straight line by at most this share of their change. More than that comes from a
/// start that the mesh does not fit, which the scheme damps at once, and which no shorter step would mend.
const MOST_BEND: f64 = 0.15;

pub struct TimeError {
    pub whole: f64,
    /// What the change of permeability alone causes in Darcy's law along x1.
    pub of_conductance: f64,
}

impl Kernel<'_> {
    /// `pressure` and `u` are those at the step's start.
    #[inline(always)]
    pub fn time_error(&self, residuals: &Residuals, pressure: Triple, u: Lanes) -> TimeError {
        let Residuals { stages: [first, last], mass, darcy } = residuals;
        let parabola = self.scheme.parabola((self.scheme.stages[0] + self.scheme.stages[1]) / 2.0);
        let mut between = Stage {
            elapsed: (first.elapsed + last.elapsed) / 2.0,
            pressure_rate: (first.pressure_rate + last.pressure_rate) * 0.5,
            u: u * parabola[0] + first.u * parabola[1] + last.u * parabola[2],
            ..*first
        };
        for (part, &start) in pressure.iter().enumerate() {
            between.pressure[part] = midway(parabola, [start, first.pressure[part], last.pressure[part]]);
            between.flux[part] = (first.flux[part] + last.flux[part]) * 0.5;
        }
        let masses = [mass[0].value, mass[1].value];
        let stored_u = midway(parabola, [u, first.u + self.drift(masses, 0), last.u + self.drift(masses, 1)]);
        let middle = self.darcy(&between, stored_u);

        let in_mass = self.mass(&between).value - (masses[0] + masses[1]) * 0.5;
        let along = middle.value[0] - (darcy[0].value[0] + darcy[1].value[0]) * 0.5;
        let upward = middle.value[1] - (darcy[0].value[1] + darcy[1].value[1]) * 0.5;
        let in_conductance = (middle.by_gradient[0] - darcy[0].by_gradient[0]) * first.pressure[0] * 0.5
            + (middle.by_gradient[0] - darcy[1].by_gradient[0]) * last.pressure[0] * 0.5;
        // The mean square of the parabola that vanishes at the stages and is 1 between them.
        let mean_square = 1.2;
        TimeError {
            whole: mean_square * self.square(in_mass, [along, upward]),
            of_conductance: mean_square * self.square(Lanes::ZERO, [in_conductance, Lanes::ZERO]),
        }
    }
}

/// A field's value midway between the stages, from those at the step's start and at them, and a parabola's weights.
#[inline(always)]
fn midway(parabola: [f64; 3], [start, first, last]: [Lanes; 3]) -> Lanes {
    let bend = start * parabola[0] + first * (parabola[1] - 0.5) + last * (parabola[2] - 0.5);
    let most = (last - first).map(f64::abs) * MOST_BEND;
    (first + last) * 0.5 + bend.zip(most, |bend, most| bend.max(-most).min(most))
}
