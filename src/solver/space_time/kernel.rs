//! The least-squares functional on one cell's column of prisms.
//!
//! ```text
//! F = ∫∫ w1 (Q ∂t p + g − div q)²  +  ∫∫ w2 |q − α (∇p + lift)|²  +  ∫ (w1 Q² / Δt) (p(start) − p_previous)²
//!     +  λ Σ over prisms (∫∫ of the first and the last residual)²
//! w1 = 1 / (Q / (3 Δt) + b φᵐ)        w2 = 4 / (α + α_feed)
//! ```
//!
//! The weights are frozen at the slab's start, and u(t) = u(start) − ∫ div q within it.
//! A cell's coefficients are listed by *slot*: pressure before flux, and within each by time mode, then by shape.

use nalgebra::Matrix2;

use super::feed::Surroundings;
use crate::element::time::{self, GAUSS_WEIGHTS, MAX_FLUX_MODES, MAX_PRESSURE_MODES};
use crate::element::{Element, Shape};
use crate::lanes::Lanes;
use crate::mesh::Frame;
use crate::model::Laws;

/// Below this share of its cell's mean, u counts as constant in the material laws.
const FLOOR: f64 = 0.01;
/// Weighted higher than in the balance of energies, Darcy's law halves the lag of a travelling wave.
const DARCY_WEIGHT: f64 = 4.0;
/// How many times more a prism's balance of mass counts than the other modes of the mass residual.
const BALANCE_WEIGHT: f64 = 30.0;

/// A vector field's components and divergence, or a scalar field's gradient and value.
pub type Triple = [Lanes; 3];

pub struct Kernel<'a> {
    pub element: &'a Element,
    pub laws: &'a Laws,
    pub frame: &'a Frame,
    pub level: u8,
    /// The slab's length.
    pub duration: f64,
    pub u_start: Lanes,
    pub p_previous: Lanes,
    pub floor: f64,
    /// While it is set, the laws are linear in u, about the u that this rate foresees.
    pub foreseen_rate: Option<Lanes>,
    diffusion: f64,
    /// Whether u and σ are held fixed in the linearisation, as in Picard's iteration.
    lagged: bool,
    /// The square roots of w1 and w2 times the measure of a point and a step.
    mass_weight: Lanes,
    darcy_weight: Lanes,
    /// Its inner product with a weighted mass residual is that residual's weighted integral over the cell.
    balance_weight: Lanes,
}

/// The spatial field that multiplies each time mode.
pub struct Expansion {
    pressure: [Triple; MAX_PRESSURE_MODES],
    flux: [Triple; MAX_FLUX_MODES],
}

/// The weighted residuals at one instant, and their derivatives by the fields.
pub struct Residuals {
    pub mass: Lanes,
    pub darcy: [Lanes; 2],
    /// The weighted flux of the diffusion at a front, which the model does not have.
    pub diffused: [Lanes; 2],
    pub pressure: Lanes,
    pub compaction: Lanes,
    mass_by_p: Lanes,
    pub mass_by_div: Lanes,
    pub mass_by_u: Lanes,
    pub darcy_by_q: Lanes,
    pub darcy_by_gradient: Lanes,
    pub darcy_by_u: [Lanes; 2],
}

impl Expansion {
    const ZERO: Self =
        Self { pressure: [[Lanes::ZERO; 3]; MAX_PRESSURE_MODES], flux: [[Lanes::ZERO; 3]; MAX_FLUX_MODES] };
}

pub fn slot_count(element: &Element, level: u8) -> usize {
    time::pressure_modes(level) * element.pressure.len() + time::flux_modes(level) * element.flux.len()
}

#[inline(always)]
pub fn transformed(matrix: &Matrix2<f64>, scale: f64, [x, y, z]: &Triple) -> Triple {
    [*x * matrix.m11 + *y * matrix.m12, *x * matrix.m21 + *y * matrix.m22, *z * scale]
}

#[inline(always)]
fn combination(shapes: &[Shape], coefficients: &[f64]) -> Triple {
    let mut sum = [Lanes::ZERO; 3];
    for (part, sum) in sum.iter_mut().enumerate() {
        let mut total = Lanes::ZERO;
        for (shape, &coefficient) in shapes.iter().zip(coefficients) {
            total += shape.table[part] * coefficient;
        }
        *sum = total;
    }
    sum
}

/// What a kernel is made from.
pub struct Setup<'a> {
    pub element: &'a Element,
    pub laws: &'a Laws,
    pub duration: f64,
    pub lagged: bool,
}

impl<'a> Setup<'a> {
    #[inline(always)]
    pub fn kernel(
        &self,
        frame: &'a Frame,
        level: u8,
        u_start: Lanes,
        p_previous: Lanes,
        around: Surroundings,
    ) -> Kernel<'a> {
        let Self { element, laws, duration, lagged } = *self;
        let step = duration / f64::from(1 << level);
        // An undershoot of u is elastic: without it, u would be as the last term says.
        let unloaded = element.mean(u_start).max(element.mean(u_start + p_previous * laws.compressibility));
        let floor = (FLOOR * unloaded).max(1e-15);
        let start = laws.respond(u_start, p_previous, floor);
        let measure = element.weights * (frame.measure * step);
        let mass_weight = (measure / (start.unweakened_fluidity + laws.compressibility / (3.0 * step))).map(f64::sqrt);
        let darcy_weight = (measure / (start.permeability + around.feed) * DARCY_WEIGHT).map(f64::sqrt);
        let unweighting = measure / mass_weight;
        let balance_weight = unweighting * (BALANCE_WEIGHT / unweighting.dot(unweighting)).sqrt();
        Kernel {
            element,
            laws,
            frame,
            level,
            duration,
            u_start,
            p_previous,
            floor,
            foreseen_rate: None,
            diffusion: around.diffusion,
            lagged,
            mass_weight,
            darcy_weight,
            balance_weight,
        }
    }
}

impl Kernel<'_> {
    pub fn step(&self) -> f64 {
        self.duration / f64::from(1 << self.level)
    }

    #[inline(always)]
    pub fn first_flux_slot(&self) -> usize {
        time::pressure_modes(self.level) * self.element.pressure.len()
    }

    /// The maps of gradients and of fluxes from the cell's coordinates, with the factors for value and divergence.
    #[inline(always)]
    pub fn maps(&self) -> [(Matrix2<f64>, f64); 2] {
        let scale = 1.0 / self.frame.determinant();
        [(self.frame.local_from_world.transpose(), 1.0), (self.frame.world_from_local * scale, scale)]
    }

    #[inline(always)]
    pub fn expand(&self, coefficients: &[f64]) -> Expansion {
        let mut expansion = Expansion::ZERO;
        let (pressure, flux) = coefficients.split_at(self.first_flux_slot());
        let [gradient_map, flux_map] = self.maps();
        for (modes, shapes, coefficients, (matrix, scale)) in [
            (&mut expansion.pressure[..], &self.element.pressure, pressure, gradient_map),
            (&mut expansion.flux[..], &self.element.flux, flux, flux_map),
        ] {
            for (mode, coefficients) in modes.iter_mut().zip(coefficients.chunks_exact(shapes.len())) {
                *mode = transformed(&matrix, scale, &combination(shapes, coefficients));
            }
        }
        expansion
    }

    /// The residuals at the Gauss point `g` of a step.
    #[inline(always)]
    pub fn residuals(&self, expansion: &Expansion, step: &time::Step, g: usize) -> Residuals {
        let ([mut px, mut py, mut p], [mut qx, mut qy, mut div]) = ([Lanes::ZERO; 3], [Lanes::ZERO; 3]);
        let (mut p_rate, mut u) = (Lanes::ZERO, self.u_start);
        for mode in &step.gauss[g].pressure {
            let [x, y, value] = expansion.pressure[mode.index];
            (px, py, p) = (px + x * mode.value, py + y * mode.value, p + value * mode.value);
            p_rate += value * (mode.companion / self.duration);
        }
        for mode in &step.gauss[g].flux {
            let [x, y, divergence] = expansion.flux[mode.index];
            (qx, qy, div) = (qx + x * mode.value, qy + y * mode.value, div + divergence * mode.value);
            u += divergence * (-mode.companion * self.duration);
        }
        let about = self.foreseen_rate.map_or(u, |rate| self.u_start + rate * (step.gauss[g].time * self.duration));
        let law = self.laws.respond(about, p, self.floor);
        let root = GAUSS_WEIGHTS[g].sqrt();
        let (w1, w2) = (self.mass_weight * root, self.darcy_weight * root);
        let (drive, follows_u) = (py + law.lift, f64::from(!self.lagged));
        let by_u = w2 * -follows_u;
        let diffused = [w2 * px * self.diffusion, w2 * py * self.diffusion];
        let mass_by_u = w1 * law.compaction_du * follows_u;
        let darcy_by_u =
            [by_u * law.permeability_du * px, by_u * (law.permeability_du * drive + law.permeability * law.lift_du)];
        let unforeseen = u - about;
        Residuals {
            mass: w1 * (p_rate * self.laws.compressibility + law.compaction - div) + mass_by_u * unforeseen,
            darcy: [
                w2 * (qx - law.permeability * px) - diffused[0] + darcy_by_u[0] * unforeseen,
                w2 * (qy - law.permeability * drive) - diffused[1] + darcy_by_u[1] * unforeseen,
            ],
            diffused,
            pressure: p,
            compaction: law.compaction,
            mass_by_p: w1 * if self.lagged { law.fluidity } else { law.compaction_dp },
            mass_by_div: -w1,
            mass_by_u,
            darcy_by_q: w2,
            darcy_by_gradient: -w2 * (law.permeability + self.diffusion),
            darcy_by_u,
        }
    }

    /// The weighted gap between this slab's pressure and the last one's, and its derivative by the pressure.
    #[inline(always)]
    pub fn tie(&self, expansion: &Expansion) -> (Lanes, Lanes) {
        let weight = self.mass_weight * (self.laws.compressibility / self.step());
        (weight * (expansion.pressure[0][2] - self.p_previous), weight)
    }

    /// The fluid that a step makes, weighted, from its weighted mass residuals and the tie.
    #[inline(always)]
    pub fn balance(&self, mass: [Lanes; 3], tie: Lanes) -> f64 {
        let [a, b, c] = GAUSS_WEIGHTS.map(f64::sqrt);
        self.balance_weight.dot(mass[0] * a + mass[1] * b + mass[2] * c + tie)
    }

    /// The derivative of the mass residual by a pressure mode's value.
    #[inline(always)]
    pub fn mass_by_pressure_mode(&self, r: &Residuals, mode: &time::Mode) -> Lanes {
        r.mass_by_p * mode.value - r.mass_by_div * (self.laws.compressibility * mode.companion / self.duration)
    }

    /// Returns F, and writes half of its gradient by slot.
    #[inline(always)]
    pub fn functional(&self, coefficients: &[f64], gradient: &mut [f64]) -> f64 {
        let expansion = self.expand(coefficients);
        let (gap, gap_by_p) = self.tie(&expansion);
        let (mut squares, mut adjoint) = (gap * gap, Expansion::ZERO);
        for (number, step) in time::steps(self.level).iter().enumerate() {
            let residuals = [
                self.residuals(&expansion, step, 0),
                self.residuals(&expansion, step, 1),
                self.residuals(&expansion, step, 2),
            ];
            let tie = gap * f64::from(number == 0);
            let balance = self.balance([residuals[0].mass, residuals[1].mass, residuals[2].mass], tie);
            squares.0[0] += balance * balance;
            if number == 0 {
                adjoint.pressure[0][2] += (gap + self.balance_weight * balance) * gap_by_p;
            }
            for (g, r) in residuals.iter().enumerate() {
                let [dx, dy] = r.darcy;
                squares += r.mass * r.mass + dx * dx + dy * dy;
                let mass = r.mass + self.balance_weight * (balance * GAUSS_WEIGHTS[g].sqrt());
                for mode in &step.gauss[g].pressure {
                    let (sum, by_gradient) = (&mut adjoint.pressure[mode.index], r.darcy_by_gradient * mode.value);
                    sum[0] += dx * by_gradient;
                    sum[1] += dy * by_gradient;
                    sum[2] += mass * self.mass_by_pressure_mode(r, mode);
                }
                let by_u = mass * r.mass_by_u + dx * r.darcy_by_u[0] + dy * r.darcy_by_u[1];
                for mode in &step.gauss[g].flux {
                    let (sum, by_q) = (&mut adjoint.flux[mode.index], r.darcy_by_q * mode.value);
                    sum[0] += dx * by_q;
                    sum[1] += dy * by_q;
                    sum[2] += mass * r.mass_by_div * mode.value - by_u * (mode.companion * self.duration);
                }
            }
        }
        let (pressure, flux) = gradient.split_at_mut(self.first_flux_slot());
        let [gradient_map, flux_map] = self.maps();
        for (modes, shapes, slots, (matrix, scale)) in [
            (&adjoint.pressure[..], &self.element.pressure, pressure, gradient_map),
            (&adjoint.flux[..], &self.element.flux, flux, flux_map),
        ] {
            for (mode, slots) in modes.iter().zip(slots.chunks_exact_mut(shapes.len())) {
                let [x, y, z] = transformed(&matrix.transpose(), scale, mode);
                for (slot, Shape { table, .. }) in slots.iter_mut().zip(shapes) {
                    *slot = (table[0] * x + table[1] * y + table[2] * z).sum();
                }
            }
        }
        squares.sum()
    }
}
