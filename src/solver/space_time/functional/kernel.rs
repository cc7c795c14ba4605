//! The least-squares functional on one cell's column of prisms.
//!
//! A cell's coefficients are listed by *slot*: pressure before flux, and within each by time mode, then by shape.

use nalgebra::Matrix2;

use super::site::{OUTLET_POINTS, Site};
use crate::element::time::{self, Course, Mode};
use crate::element::{Element, Scheme, Shape};
use crate::lanes::{Lanes, inner_products};
use crate::mesh::Frame;

/// Evaluates an expression in vector instructions, with a constant for the time modes that a level needs room for.
macro_rules! for_level {
    ($level:expr, $modes:ident => $work:expr) => {
        if $level == 0 {
            const $modes: usize = crate::element::time::modes(0);
            crate::lanes::vectorised(
                #[inline(always)]
                || $work,
            )
        } else {
            const $modes: usize = crate::element::time::MAX_MODES;
            crate::lanes::vectorised(
                #[inline(always)]
                || $work,
            )
        }
    };
}
pub(super) use for_level;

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
    /// D: the least rate at which a unit of pressure drives fluid out of a unit of rock, through the whole domain.
    pub drainage: f64,
    /// The least u that the laws see.
    pub floor: f64,
    /// What the cell's errors count for, which is less than 1 in a sill.
    pub discount: f64,
    /// What the error in time of its flow along x1 counts for besides.
    pub sill_flow: f64,
}

pub struct Kernel<'a> {
    pub element: &'a Element,
    pub site: Site,
    pub frame: &'a Frame,
    pub scheme: &'a Scheme,
    pub level: u8,
    /// The length of one step.
    pub step: f64,
    pub u_start: Lanes,
    /// As the laws see it.
    pub p_start: Lanes,
    /// β φ at the slab's start, if the fluid is compressible.
    pub fluid_storage: Option<Box<Lanes>>,
    /// The continuous pressure nearest to `p_start`. Only cells with local steps need it, and have it.
    pub p_held: Option<Box<Triple>>,
    /// While it is set, the laws are linear in u, about the u that this rate foresees.
    pub foreseen_rate: Option<Lanes>,
    /// Whether u and σ are held fixed in the linearisation, as in Picard's iteration.
    pub lagged: bool,
    pub weights: Weights,
}

/// The spatial field that multiplies each time mode. Cells without local steps get code of their own, with two `MODES`.
pub struct Expansion<const MODES: usize> {
    pub pressure: [Triple; MODES],
    flux: [Triple; MODES],
}

/// The fields at one instant.
#[derive(Clone, Copy)]
pub struct Stage {
    /// Since the slab's start.
    pub elapsed: f64,
    pub pressure: Triple,
    pub pressure_rate: Lanes,
    pub flux: Triple,
    /// u(start) + ∫ (s + r − div q), and what the fluid has expanded by.
    pub u: Lanes,
    pub foreseen: Option<Lanes>,
}

/// Q ∂t p + g + β φ (∂t p − dL/dt) − div q + s, and its derivatives.
#[derive(Clone, Copy)]
pub struct Mass {
    pub value: Lanes,
    pub compaction: Lanes,
    /// β φ
    pub fluid_storage: Lanes,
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

impl<const MODES: usize> Expansion<MODES> {
    const ZERO: Self = Self { pressure: [[Lanes::ZERO; 3]; MODES], flux: [[Lanes::ZERO; 3]; MODES] };
}

#[inline(always)]
pub fn transformed(matrix: &Matrix2<f64>, scale: f64, [x, y, z]: &Triple) -> Triple {
    [*x * matrix.m11 + *y * matrix.m12, *x * matrix.m21 + *y * matrix.m22, *z * scale]
}

#[inline(always)]
fn combination(shapes: &[Shape], coefficients: &[f64]) -> Triple {
    let mut sum = [Lanes::ZERO; 3];
    for (Shape { table, .. }, &coefficient) in shapes.iter().zip(coefficients) {
        sum = [sum[0] + table[0] * coefficient, sum[1] + table[1] * coefficient, sum[2] + table[2] * coefficient];
    }
    sum
}

#[inline(always)]
fn products(shapes: &[Shape], field: &Triple, out: &mut [f64]) {
    inner_products(shapes.iter().map(|shape| &shape.table), field, out);
}

impl Kernel<'_> {
    /// The slab's length.
    pub fn duration(&self) -> f64 {
        self.step * f64::from(1 << self.level)
    }

    /// The number of steps, which with two `MODES` is known to the compiler.
    #[inline(always)]
    pub fn steps<const MODES: usize>(&self) -> usize {
        if MODES == time::modes(0) { 1 } else { 1 << self.level }
    }

    #[inline(always)]
    pub fn compressibility(&self) -> f64 {
        self.site.medium.laws.compressibility
    }

    #[inline(always)]
    pub fn first_flux_slot(&self) -> usize {
        time::modes(self.level) * self.element.pressure.len()
    }

    /// The derivative of a pressure's mode at the stage `i`.
    #[inline(always)]
    fn rate(&self, mode: &Mode, i: usize) -> f64 {
        (if self.level == 0 { self.scheme.derivative[i][mode.index] } else { mode.pressure.rate[i] }) / self.step
    }

    /// The integral of a flux's mode from the slab's start to the stage `i`.
    #[inline(always)]
    pub fn integral(&self, mode: &Mode, i: usize) -> f64 {
        (if self.level == 0 { self.scheme.integral[i][mode.index] } else { mode.integral[i] }) * self.step
    }

    /// The maps of gradients and of fluxes from the cell's coordinates, with the factors for value and divergence.
    #[inline(always)]
    pub fn maps(&self) -> [(Matrix2<f64>, f64); 2] {
        let scale = 1.0 / self.frame.determinant();
        [(self.frame.local_from_world.transpose(), 1.0), (self.frame.world_from_local * scale, scale)]
    }

    #[inline(always)]
    pub fn expand<const MODES: usize>(&self, coefficients: &[f64]) -> Expansion<MODES> {
        let mut expansion = Expansion::ZERO;
        let (pressure, flux) = coefficients.split_at(self.first_flux_slot());
        let ([gradient_map, flux_map], element) = (self.maps(), self.element);
        for mode in 0..2 * self.steps::<MODES>() {
            let local = combination(&element.pressure, &pressure[mode * element.pressure.len()..]);
            expansion.pressure[mode] = self.site.upwinded(transformed(&gradient_map.0, 1.0, &local));
            expansion.flux[mode] =
                self.in_world(&flux_map, &combination(&element.flux, &flux[mode * element.flux.len()..]));
        }
        expansion
    }

    /// A flux and its divergence, from those in the cell's coordinates.
    #[inline(always)]
    pub fn in_world(&self, (matrix, scale): &(Matrix2<f64>, f64), local: &Triple) -> Triple {
        let [x, y, mut divergence] = transformed(matrix, *scale, local);
        if let Some(curvature) = &self.site.curvature {
            divergence += x * **curvature;
        }
        [x, y, divergence]
    }

    /// The fields at the stage `i` of a step.
    #[inline(always)]
    pub fn stage<const MODES: usize>(&self, expansion: &Expansion<MODES>, step: usize, i: usize) -> Stage {
        let inherited = if step == 0 { -self.scheme.derivative[i].iter().sum::<f64>() / self.step } else { 0.0 };
        let elapsed = (step as f64 + self.scheme.stages[i]) * self.step;
        let mut stage = Stage {
            elapsed,
            pressure: [Lanes::ZERO; 3],
            pressure_rate: self.p_start * inherited,
            flux: [Lanes::ZERO; 3],
            u: self.u_start + self.site.supplied(0.0, elapsed),
            foreseen: None,
        };
        if let Some(rate) = self.foreseen_rate {
            stage.foreseen = Some(self.u_start + rate * elapsed);
        }
        if let Some(held) = self.p_held.as_deref().filter(|_| MODES > time::modes(0)) {
            let start = Course::of_start(self.level, step);
            stage.pressure = held.map(|part| part * start.value[i]);
            stage.pressure_rate += held[2] * (start.rate[i] / self.step);
        }
        for mode in time::step::<MODES>(self.level, step) {
            let (pressure, flux) = (&expansion.pressure[mode.index], &expansion.flux[mode.index]);
            for part in 0..3 {
                stage.pressure[part].add_scaled(pressure[part], mode.pressure.value[i]);
                stage.flux[part].add_scaled(flux[part], mode.flux[i]);
            }
            stage.pressure_rate += pressure[2] * self.rate(mode, i);
            stage.u += flux[2] * -self.integral(mode, i);
        }
        if let Some(storage) = self.fluid_storage.as_deref() {
            stage.u += *storage * (stage.pressure[2] - self.p_start - self.site.load_rate * elapsed);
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
        let injection = self.site.injection().at(stage.elapsed);
        let mut mass = Mass {
            value: stage.pressure_rate * self.compressibility() + compaction - stage.flux[2] + injection,
            compaction,
            fluid_storage: Lanes::ZERO,
            by_p: if self.lagged { law.fluidity } else { law.compaction_dp },
            by_u,
        };
        if self.fluid_storage.is_some() {
            let beta = self.site.medium.laws.fluid_compressibility;
            let unloading = stage.pressure_rate - self.site.load_rate;
            let by_u = (1.0 - law.porosity) * slope * unloading * (beta * f64::from(!self.lagged));
            mass.fluid_storage = law.porosity * beta;
            mass.value += mass.fluid_storage * unloading + by_u * (stage.u - about);
            mass.by_u += by_u;
        }
        mass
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

    /// What the mass residuals at both stages add to u by the stage `i`. With it, Darcy's law sees the u that is stored.
    #[inline(always)]
    pub fn drift(&self, mass: [Lanes; 2], i: usize) -> Lanes {
        mass[0] * (-self.scheme.integral[i][0] * self.step) + mass[1] * (-self.scheme.integral[i][1] * self.step)
    }

    #[inline(always)]
    pub fn residuals<const MODES: usize>(&self, expansion: &Expansion<MODES>, step: usize) -> Residuals {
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
        self.weights.balance.dot(mass[0] * self.scheme.weights[0] + mass[1] * self.scheme.weights[1])
    }

    /// The weighted residuals of ∂p/∂x2 = 0 along an open side, given that derivative.
    #[inline(always)]
    pub fn outlet(&self, slope: Lanes) -> Option<[f64; OUTLET_POINTS]> {
        Some(self.site.outlet.as_ref()?.map(|probe| probe.dot(slope) * self.weights.outlet))
    }

    /// The derivative of the stage's u by a pressure mode's field, if it has one.
    #[inline(always)]
    pub fn u_by_pressure(&self, mode: &Mode, i: usize) -> Option<Lanes> {
        Some(*self.fluid_storage.as_deref()? * mode.pressure.value[i])
    }

    /// The derivative of the mass residual at the stage `i` by a pressure mode's field, at fixed u.
    #[inline(always)]
    pub fn mass_by_pressure(&self, mass: &Mass, mode: &Mode, i: usize) -> Lanes {
        mass.by_p * mode.pressure.value[i] + (mass.fluid_storage + self.compressibility()) * self.rate(mode, i)
    }

    /// Returns F, and writes half of its gradient by slot.
    #[inline(always)]
    pub fn functional<const MODES: usize>(&self, coefficients: &[f64], gradient: &mut [f64]) -> f64 {
        let expansion = self.expand::<MODES>(coefficients);
        let (mut squares, mut scalars, mut adjoint) = (Lanes::ZERO, 0.0, Expansion::<MODES>::ZERO);
        let Weights { mass: root, darcy: [across, up], .. } = self.weights;
        let (w1, w2) = (root * root, [across * across, up * up]);
        for step in 0..self.steps::<MODES>() {
            let modes = time::step::<MODES>(self.level, step);
            let Residuals { stages, mass, darcy } = self.residuals(&expansion, step);
            let balance = self.balance([mass[0].value, mass[1].value]);
            scalars += balance * balance;
            // Half of F's derivatives by Darcy's residual, and by the u in it.
            let (mut by_darcy, mut by_u) = ([[Lanes::ZERO; 2]; 2], [Lanes::ZERO; 2]);
            for i in 0..2 {
                let [x, y] = darcy[i].value;
                by_darcy[i] = [x * w2[0] * self.scheme.weights[i], y * w2[1] * self.scheme.weights[i]];
                by_u[i] = by_darcy[i][0] * darcy[i].by_u[0] + by_darcy[i][1] * darcy[i].by_u[1];
                squares += by_darcy[i][0] * x
                    + by_darcy[i][1] * y
                    + mass[i].value * mass[i].value * w1 * self.scheme.weights[i];
            }
            for i in 0..2 {
                let drift = (by_u[0] * self.scheme.integral[0][i] + by_u[1] * self.scheme.integral[1][i]) * self.step;
                let by_mass = (mass[i].value * w1 + self.weights.balance * balance) * self.scheme.weights[i] - drift;
                let by_u = by_u[i] + by_mass * mass[i].by_u;
                for mode in modes {
                    let (pressure, flux) = (&mut adjoint.pressure[mode.index], &mut adjoint.flux[mode.index]);
                    for axis in 0..2 {
                        pressure[axis]
                            .add_scaled(by_darcy[i][axis] * darcy[i].by_gradient[axis], mode.pressure.value[i]);
                        flux[axis].add_scaled(by_darcy[i][axis], mode.flux[i]);
                    }
                    pressure[2] += by_mass * self.mass_by_pressure(&mass[i], mode, i);
                    if let Some(u_by_pressure) = self.u_by_pressure(mode, i) {
                        pressure[2] += by_u * u_by_pressure;
                    }
                    flux[2] += by_mass * -mode.flux[i] - by_u * self.integral(mode, i);
                }
                if let (Some(probes), Some(misses)) = (&self.site.outlet, self.outlet(stages[i].pressure[1])) {
                    for (&probe, miss) in probes.iter().zip(misses) {
                        scalars += miss * miss * self.scheme.weights[i];
                        let by_slope = probe * (miss * self.weights.outlet * self.scheme.weights[i]);
                        modes
                            .iter()
                            .for_each(|mode| adjoint.pressure[mode.index][1] += by_slope * mode.pressure.value[i]);
                    }
                }
            }
        }
        if let Some(curvature) = &self.site.curvature {
            adjoint.flux.iter_mut().for_each(|[x, _, divergence]| *x += *divergence * **curvature);
        }
        if self.site.skin.is_some() {
            adjoint.pressure.iter_mut().for_each(|mode| *mode = self.site.upwinded_transposed(*mode));
        }
        let (pressure, flux) = gradient.split_at_mut(self.first_flux_slot());
        let [gradient_map, flux_map] = self.maps();
        for (modes, shapes, slots, (matrix, scale)) in [
            (&adjoint.pressure[..], &self.element.pressure, pressure, gradient_map),
            (&adjoint.flux[..], &self.element.flux, flux, flux_map),
        ] {
            for (mode, slots) in modes.iter().zip(slots.chunks_exact_mut(shapes.len())) {
                products(shapes, &transformed(&matrix.transpose(), scale, mode), slots);
            }
        }
        squares.sum() + scalars
    }
}
