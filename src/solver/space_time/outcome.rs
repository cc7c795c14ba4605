//! What a solved cell yields: its prisms, its state at the slab's end, and its error indicators.

use super::fields::{Fields, ORIGIN};
use super::kernel::Kernel;
use crate::element::time::{self, FIRST_HALF_WEIGHTS, GAUSS_WEIGHTS, QUADRATIC_MODE};
use crate::element::{Cubic, Element, Shape, cubic};
use crate::lanes::Lanes;
use crate::solution::Prism;

/// How much the flux of the diffusion at a front counts as error. It moves fluid by no more than a cell.
const DIFFUSION_ERROR: f64 = 0.03;

/// A cell's part of the functional. The residual's highest mode in time is the time error; the rest is the mesh's.
#[derive(Clone, Copy, Debug, Default)]
pub struct Indicator {
    pub space: f64,
    pub time: f64,
    /// The whole residual at the slab's first and last Gauss point, which tells where a front is heading.
    pub early: f64,
    pub late: f64,
}

/// Integrals over a cell, or over the domain.
#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    /// ∫∫ g p over the slab.
    pub dissipated: f64,
    /// ∫ Q p² / 2 at its end.
    pub elastic: f64,
    /// ∫ (u − u(0))² at its end.
    pub change: f64,
    /// ∫ (u − u(start))², with u at the slab's end.
    pub motion: f64,
    /// ∫ p² at its end.
    pub pressure_squared: f64,
    /// ∫ u and ∫ u² at its end.
    pub fluid: f64,
    pub fluid_squared: f64,
    /// The gain of fluid that the flux does not account for.
    pub excess_fluid: f64,
}

impl std::iter::Sum for Totals {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), |a, b| Self {
            dissipated: a.dissipated + b.dissipated,
            elastic: a.elastic + b.elastic,
            change: a.change + b.change,
            motion: a.motion + b.motion,
            pressure_squared: a.pressure_squared + b.pressure_squared,
            fluid: a.fluid + b.fluid,
            fluid_squared: a.fluid_squared + b.fluid_squared,
            excess_fluid: a.excess_fluid + b.excess_fluid,
        })
    }
}

pub struct Outcome {
    pub prisms: Vec<Prism>,
    pub end: Fields,
    pub indicator: Indicator,
    pub totals: Totals,
    /// The cell's mean of g / p at the slab's end.
    pub fluidity: f64,
}

impl Kernel<'_> {
    /// The porosity that is stored and carried on comes from u = u(start) − Q (p − p_previous) − ∫ g. The flux form
    /// that the iteration uses conserves mass exactly, but is less accurate and leaves scars behind a sharp front.
    #[inline(always)]
    pub fn outcome(&self, coefficients: &[f64], start: &Fields) -> Outcome {
        let (element, q, step_length) = (self.element, self.laws.compressibility, self.step());
        let expansion = self.expand(coefficients);
        let (pressure_slots, flux_slots) = coefficients.split_at(self.first_flux_slot());
        let gap = self.tie(&expansion).0;
        let mut indicator = Indicator { space: gap.dot(gap), ..Indicator::default() };
        let (mut prisms, mut end) = (Vec::with_capacity(1 << self.level), *start);
        let (mut compacted, mut dissipation, mut outflow) = (Lanes::ZERO, Lanes::ZERO, 0.0);
        let origin = element.values(start.column(ORIGIN).as_slice());
        for (number, step) in time::steps(self.level).iter().enumerate() {
            let (mut highest_mode, mut compacted_at) = ([Lanes::ZERO; 3], [compacted; 3]);
            for g in 0..3 {
                let r = self.residuals(&expansion, step, g);
                let mut squares =
                    DIFFUSION_ERROR * (r.diffused[0].dot(r.diffused[0]) + r.diffused[1].dot(r.diffused[1]));
                for (mode, residual) in highest_mode.iter_mut().zip([r.mass, r.darcy[0], r.darcy[1]]) {
                    *mode += residual * (QUADRATIC_MODE[g] / GAUSS_WEIGHTS[g].sqrt());
                    squares += residual.dot(residual);
                }
                indicator.space += squares;
                indicator.late = squares;
                if (number, g) == (0, 0) {
                    indicator.early = squares;
                }
                compacted_at[1] += r.compaction * (FIRST_HALF_WEIGHTS[g] * step_length);
                compacted_at[2] += r.compaction * (GAUSS_WEIGHTS[g] * step_length);
                dissipation += r.compaction * r.pressure * (GAUSS_WEIGHTS[g] * step_length);
            }
            indicator.time += highest_mode[0].dot(highest_mode[0])
                + highest_mode[1].dot(highest_mode[1])
                + highest_mode[2].dot(highest_mode[2]);
            compacted = compacted_at[2];

            let p = step.nodes.each_ref().map(|node| polynomial(&element.pressure, 0, &node.pressure, pressure_slots));
            let mut u = [Cubic::zeros(); 3];
            for node in 0..3 {
                let elastic = (element.values(p[node].as_slice()) - self.p_previous) * q;
                u[node] = element.project(self.u_start - elastic - compacted_at[node]);
            }
            let [q_start, q_end] = [0, 2].map(|node| self.flux_polynomials(&step.nodes[node].flux, flux_slots));
            let shown = u.map(|u| limited(element, u, origin.least()));
            let stored = [shown[0], shown[1], shown[2], p[0], p[1], p[2], q_start[0], q_end[0], q_start[1], q_end[1]];
            prisms.push(Prism::new(&stored, self.frame));
            let p_rate = (p[2] - p[0]) / step_length;
            let q_rate = [0, 1].map(|axis| (q_end[axis] - q_start[axis]) / step_length);
            // Carrying the limited u instead would turn a passing undershoot into a scar.
            end = Fields::from_columns(&[
                u[2],
                start.column(ORIGIN).into(),
                p[2],
                p_rate,
                q_end[0],
                q_end[1],
                q_rate[0],
                q_rate[1],
                (u[2] - u[0]) / step_length,
            ]);
        }
        // Of the flux's time modes only the first has a mean.
        for (shape, coefficient) in element.flux.iter().zip(flux_slots) {
            outflow += element.mean(shape.table[2]) * coefficient * self.duration / self.frame.determinant();
        }
        indicator.space = (indicator.space - indicator.time).max(0.0);
        let (u, p) = (
            element.values(end.column(super::fields::U).as_slice()),
            element.values(end.column(super::fields::P).as_slice()),
        );
        let integral = |values: Lanes| element.mean(values) * self.frame.measure;
        let totals = Totals {
            dissipated: integral(dissipation),
            elastic: integral(p * p) * q / 2.0,
            change: integral((u - origin) * (u - origin)),
            motion: integral((u - self.u_start) * (u - self.u_start)),
            pressure_squared: integral(p * p),
            fluid: integral(u),
            fluid_squared: integral(u * u),
            excess_fluid: integral(u - self.u_start + outflow),
        };
        let law = self.laws.respond(u, p, self.floor);
        let fluidity = element.mean(law.fluidity);
        Outcome { prisms, end, indicator, totals, fluidity }
    }

    fn flux_polynomials(&self, modes: &[time::Mode], slots: &[f64]) -> [Cubic; 2] {
        let [x, y] = [0, 1].map(|axis| polynomial(&self.element.flux, axis, modes, slots));
        let map = self.frame.world_from_local / self.frame.determinant();
        [x * map.m11 + y * map.m12, x * map.m21 + y * map.m22]
    }
}

/// One component of a field at one instant.
#[inline]
fn polynomial(shapes: &[Shape], component: usize, modes: &[time::Mode], slots: &[f64]) -> Cubic {
    let mut sum = Cubic::zeros();
    for (i, shape) in shapes.iter().enumerate() {
        let coefficient: f64 = modes.iter().map(|mode| mode.value * slots[mode.index * shapes.len() + i]).sum();
        sum += shape.polynomials[component] * coefficient;
    }
    sum
}

/// `u` drawn toward its mean as far as it takes to stay clear of zero. The mean, and so the mass, is kept.
#[inline]
pub fn limited(element: &Element, u: Cubic, least_initial: f64) -> Cubic {
    let (mean, least) = (element.mean(element.values(u.as_slice())), element.least(u.as_slice()));
    let floor = (0.1 * mean).min(0.5 * least_initial.max(0.01 * mean));
    if mean <= 1e-3 * least_initial {
        return cubic::linear(1e-3 * least_initial, 0.0, 0.0);
    }
    if least >= floor {
        return u;
    }
    let share = (mean - floor) / (mean - least);
    let mut limited = u * share;
    limited[0] += mean * (1.0 - share);
    limited
}
