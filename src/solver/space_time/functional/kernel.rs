//! The least-squares functional on one cell's column of prisms.
//!
//! A cell's coefficients are listed by *slot*: pressure before flux, and within each by time mode, then by shape.

use nalgebra::Matrix2;

use super::site::{OUTLET_POINTS, Site};
use crate::element::time::{self, Course, DERIVATIVE, INTEGRAL, MAX_MODES, Mode, STAGES, WEIGHTS};
use crate::element::{Element, Shape};
use crate::lanes::Lanes;
use crate::mesh::Frame;

/// A vector field's components and divergence, or a scalar field's gradient and value.
pub type Triple = [Lanes; 3];

/// The square roots of the weights, times the measure of a point and a step.
#[derive(Clone, Copy, Default)]
pub struct Weights {
    pub mass: Lanes,
    pub darcy: [Lanes; 2],
    /// Of the pressure's gradient across an open side.
    pub outlet: f64,
    /// Its product with the mass residual is the weighted mean.
    pub balance: Lanes,
    /// The least u that the laws see.
    pub floor: f64,
    /// The part of the storage that is elastic. Darcy's law sees u corrected by that share of the mass residual.
    pub elastic_share: Lanes,
    /// What the cell's errors count for, which is less than 1 in a sill.
    pub discount: f64,
}

pub struct Kernel<'a> {
    pub element: &'a Element,
    pub site: Site,
    pub frame: &'a Frame,
    pub level: u8,
    /// The length of one step.
    pub step: f64,
    pub u_start: Lanes,
    pub p_start: Lanes,
    /// The continuous pressure nearest to `p_start`. Only cells with local steps need it, and have it.
    pub p_held: Triple,
    /// While it is set, the laws are linear in u, about the u that this rate foresees.
    pub foreseen_rate: Option<Lanes>,
    /// Whether u and σ are held fixed in the linearisation, as in Picard's iteration.
    pub lagged: bool,
    pub weights: Weights,
}

/// The spatial field that multiplies each time mode.
pub struct Expansion {
    pub pressure: [Triple; MAX_MODES],
    flux: [Triple; MAX_MODES],
}

/// The fields at one instant.
#[derive(Clone, Copy)]
pub struct Stage {
    pub pressure: Triple,
    pub pressure_rate: Lanes,
    pub flux: Triple,
    /// u(start) + ∫ (s + r − div q)
    pub u: Lanes,
    pub foreseen: Option<Lanes>,
}

/// Q ∂t p + g − div q + s, and its derivatives.
#[derive(Clone, Copy)]
pub struct Mass {
    pub value: Lanes,
    pub compaction: Lanes,
    pub by_p: Lanes,
    pub by_u: Lanes,
}

/// q − α A (∇p + lift), and its derivatives.
#[derive(Clone, Copy)]
pub struct Darcy {
    pub value: [Lanes; 2],
    pub by_gradient: [Lanes; 2],
    pub by_u: [Lanes; 2],
}

/// One step's residuals at its stages, without their weights.
pub struct Residuals {
    pub stages: [Stage; 2],
    pub mass: [Mass; 2],
    pub darcy: [Darcy; 2],
}

impl Expansion {
    const ZERO: Self = Self { pressure: [[Lanes::ZERO; 3]; MAX_MODES], flux: [[Lanes::ZERO; 3]; MAX_MODES] };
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

impl Kernel<'_> {
    /// The slab's length.
    pub fn duration(&self) -> f64 {
        self.step * f64::from(1 << self.level)
    }

    #[inline(always)]
    pub fn compressibility(&self) -> f64 {
        self.site.medium.laws.compressibility
    }

    #[inline(always)]
    pub fn first_flux_slot(&self) -> usize {
        time::modes(self.level) * self.element.pressure.len()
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
        for [x, _, divergence] in &mut expansion.flux[..time::modes(self.level)] {
            *divergence += *x * self.site.curvature;
        }
        expansion
    }

    /// The fields at the stage `i` of a step.
    #[inline(always)]
    pub fn stage(&self, expansion: &Expansion, step: usize, i: usize) -> Stage {
        let inherited = if step == 0 { -(DERIVATIVE[i][0] + DERIVATIVE[i][1]) / self.step } else { 0.0 };
        let elapsed = (step as f64 + STAGES[i]) * self.step;
        let mut stage = Stage {
            pressure: [Lanes::ZERO; 3],
            pressure_rate: self.p_start * inherited,
            flux: [Lanes::ZERO; 3],
            u: self.u_start + self.site.supply() * elapsed,
            foreseen: None,
        };
        if let Some(rate) = self.foreseen_rate {
            stage.foreseen = Some(self.u_start + rate * elapsed);
        }
        if self.level > 0 {
            let start = Course::of_start(self.level, step);
            stage.pressure = self.p_held.map(|part| part * start.value[i]);
            stage.pressure_rate += self.p_held[2] * (start.rate[i] / self.step);
        }
        for mode in &time::steps(self.level)[step] {
            let (pressure, flux) = (&expansion.pressure[mode.index], &expansion.flux[mode.index]);
            for part in 0..3 {
                stage.pressure[part] += pressure[part] * mode.pressure.value[i];
                stage.flux[part] += flux[part] * mode.flux[i];
            }
            stage.pressure_rate += pressure[2] * (mode.pressure.rate[i] / self.step);
            stage.u += flux[2] * (-mode.integral[i] * self.step);
        }
        stage
    }

    /// u as the laws see it, and its derivative. It bends over to the floor from twice the floor's height.
    #[inline(always)]
    pub fn floored(&self, u: Lanes) -> (Lanes, Lanes) {
        let floor = self.weights.floor;
        let bent = u.clamp(0.0, 2.0 * floor);
        let slope = bent * (0.5 / floor);
        (bent * slope * 0.5 + u.clamp(2.0 * floor, f64::INFINITY) - floor, slope)
    }

    #[inline(always)]
    pub fn mass(&self, stage: &Stage) -> Mass {
        let about = stage.foreseen.unwrap_or(stage.u);
        let (u, slope) = self.floored(about);
        let law = self.site.respond(u, stage.pressure[2], 0.0);
        let by_u = law.compaction_du * slope * f64::from(!self.lagged);
        let compaction = law.compaction + by_u * (stage.u - about);
        Mass {
            value: stage.pressure_rate * self.compressibility() + compaction - stage.flux[2] + self.site.injection,
            compaction,
            by_p: if self.lagged { law.fluidity } else { law.compaction_dp },
            by_u,
        }
    }

    #[inline(always)]
    pub fn darcy(&self, stage: &Stage, u: Lanes) -> Darcy {
        let about = stage.foreseen.unwrap_or(u);
        let (floored, slope) = self.floored(about);
        let law = self.site.respond(floored, stage.pressure[2], 0.0);
        let ([px, py, _], [qx, qy, _]) = (stage.pressure, stage.flux);
        let anisotropy = self.site.medium.laws.anisotropy;
        let px = px * anisotropy;
        let (drive, slope) = (py + law.lift, slope * -f64::from(!self.lagged));
        let by_u =
            [slope * law.permeability_du * px, slope * (law.permeability_du * drive + law.permeability * law.lift_du)];
        let unforeseen = u - about;
        Darcy {
            value: [
                qx - law.permeability * px + by_u[0] * unforeseen,
                qy - law.permeability * drive + by_u[1] * unforeseen,
            ],
            by_gradient: [law.permeability * -anisotropy, -law.permeability],
            by_u,
        }
    }

    /// What the mass residuals at both stages add to u by the stage `i`.
    #[inline(always)]
    pub fn drift(&self, mass: [Lanes; 2], i: usize) -> Lanes {
        (mass[0] * (-INTEGRAL[i][0] * self.step) + mass[1] * (-INTEGRAL[i][1] * self.step)) * self.weights.elastic_share
    }

    #[inline(always)]
    pub fn residuals(&self, expansion: &Expansion, step: usize) -> Residuals {
        let stages = [self.stage(expansion, step, 0), self.stage(expansion, step, 1)];
        let mass = [self.mass(&stages[0]), self.mass(&stages[1])];
        let values = [mass[0].value, mass[1].value];
        let darcy = [
            self.darcy(&stages[0], stages[0].u + self.drift(values, 0)),
            self.darcy(&stages[1], stages[1].u + self.drift(values, 1)),
        ];
        Residuals { stages, mass, darcy }
    }

    /// The fluid that a step makes, weighted.
    #[inline(always)]
    pub fn balance(&self, mass: [Lanes; 2]) -> f64 {
        self.weights.balance.dot(mass[0] * WEIGHTS[0] + mass[1] * WEIGHTS[1])
    }

    /// The weighted residuals of ∂p/∂x2 = 0 along an open side, given that derivative.
    #[inline(always)]
    pub fn outlet(&self, slope: Lanes) -> Option<[f64; OUTLET_POINTS]> {
        Some(self.site.outlet.as_ref()?.map(|probe| probe.dot(slope) * self.weights.outlet))
    }

    /// The derivative of the mass residual at the stage `i` by a pressure mode's field.
    #[inline(always)]
    pub fn mass_by_pressure(&self, mass: &Mass, mode: &Mode, i: usize) -> Lanes {
        mass.by_p * mode.pressure.value[i] + self.compressibility() * mode.pressure.rate[i] / self.step
    }

    /// Returns F, and writes half of its gradient by slot.
    #[inline(always)]
    pub fn functional(&self, coefficients: &[f64], gradient: &mut [f64]) -> f64 {
        let expansion = self.expand(coefficients);
        let (mut squares, mut adjoint) = (Lanes::ZERO, Expansion::ZERO);
        let Weights { mass: root, darcy: [across, up], .. } = self.weights;
        let (w1, w2) = (root * root, [across * across, up * up]);
        for (step, modes) in time::steps(self.level).iter().enumerate() {
            let Residuals { stages, mass, darcy } = self.residuals(&expansion, step);
            let balance = self.balance([mass[0].value, mass[1].value]);
            squares.0[0] += balance * balance;
            // Half of F's derivatives by Darcy's residual, and by the u in it.
            let (mut by_darcy, mut by_u) = ([[Lanes::ZERO; 2]; 2], [Lanes::ZERO; 2]);
            for i in 0..2 {
                let [x, y] = darcy[i].value;
                by_darcy[i] = [x * w2[0] * WEIGHTS[i], y * w2[1] * WEIGHTS[i]];
                by_u[i] = by_darcy[i][0] * darcy[i].by_u[0] + by_darcy[i][1] * darcy[i].by_u[1];
                squares += by_darcy[i][0] * x + by_darcy[i][1] * y + mass[i].value * mass[i].value * w1 * WEIGHTS[i];
            }
            for i in 0..2 {
                let drift =
                    (by_u[0] * INTEGRAL[0][i] + by_u[1] * INTEGRAL[1][i]) * self.weights.elastic_share * self.step;
                let by_mass = (mass[i].value * w1 + self.weights.balance * balance) * WEIGHTS[i] - drift;
                let by_u = by_u[i] + by_mass * mass[i].by_u;
                for mode in modes {
                    let (pressure, flux) = (&mut adjoint.pressure[mode.index], &mut adjoint.flux[mode.index]);
                    for axis in 0..2 {
                        pressure[axis] += by_darcy[i][axis] * darcy[i].by_gradient[axis] * mode.pressure.value[i];
                        flux[axis] += by_darcy[i][axis] * mode.flux[i];
                    }
                    pressure[2] += by_mass * self.mass_by_pressure(&mass[i], mode, i);
                    flux[2] += by_mass * -mode.flux[i] - by_u * (mode.integral[i] * self.step);
                }
                if let (Some(probes), Some(misses)) = (&self.site.outlet, self.outlet(stages[i].pressure[1])) {
                    for (&probe, miss) in probes.iter().zip(misses) {
                        squares.0[0] += miss * miss * WEIGHTS[i];
                        let by_slope = probe * (miss * self.weights.outlet * WEIGHTS[i]);
                        modes
                            .iter()
                            .for_each(|mode| adjoint.pressure[mode.index][1] += by_slope * mode.pressure.value[i]);
                    }
                }
            }
        }
        for [x, _, divergence] in &mut adjoint.flux[..time::modes(self.level)] {
            *x += *divergence * self.site.curvature;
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
