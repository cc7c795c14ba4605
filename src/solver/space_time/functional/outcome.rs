//! What a solved cell yields: its prisms, its state at the slab's end, and its error indicators.

use super::kernel::{Kernel, Residuals};
use crate::element::Cubic;
use crate::element::time::{self, MAX_MODES};
use crate::lanes::Lanes;
use crate::solution::Prism;
use crate::solver::space_time::limiter::limited;
use crate::solver::space_time::rest::Rest;
use crate::solver::space_time::state::{self, FLUX, Fields, ORIGIN, P, U};

/// A cell's part of the functional. The residual at the stages is the mesh's, and that between them the step's.
#[derive(Clone, Copy, Debug, Default)]
pub struct Indicator {
    pub space: f64,
    pub time: f64,
    /// The error in time of the flow along a sill, which `time` has only with the sill's discount.
    pub sill_flow: f64,
    /// The whole residual at the slab's first and last stage, which tells where a front is heading.
    pub early: f64,
    pub late: f64,
    /// What Darcy's law dissipates in a film that a thinner cell would follow better.
    pub skin: f64,
}

/// The integrals that tell how large a pressure is.
#[derive(Clone, Copy, Debug, Default)]
pub struct PressureTotals {
    /// ∫∫ (f + D) p² over the slab, with D the [drainage](super::kernel::Weights::drainage).
    pub dissipated: f64,
    /// ∫ (Q + β φ) p² / 2 at its end.
    pub elastic: f64,
    /// The same at its start.
    pub elastic_before: f64,
    /// ∫ p² at its end.
    pub squared: f64,
}

impl std::ops::Add for PressureTotals {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            dissipated: self.dissipated + other.dissipated,
            elastic: self.elastic + other.elastic,
            elastic_before: self.elastic_before + other.elastic_before,
            squared: self.squared + other.squared,
        }
    }
}

/// Integrals over a cell, or over the domain.
#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    whole_pressure: PressureTotals,
    /// Of the pressure's departure from a state of rest. Without one, that is the whole.
    departure: PressureTotals,
    /// ∫ (u − u(0))² at its end.
    pub change: f64,
    /// ∫ |u − u(0)| at its end.
    pub moved: f64,
    /// ∫ ln² (u / u(0)) at its end.
    pub relative_change: f64,
    /// ∫ (u − u(start))², with u at the slab's end.
    pub motion: f64,
    /// ∫ u at its end, as it is stored and shown.
    pub fluid: f64,
    /// ∫ u² at its end.
    pub fluid_squared: f64,
    /// ∫ u at its start, as it is carried on.
    pub fluid_before: f64,
    /// ∫∫ (s + r − div q) over the slab, and what the fluid has expanded by.
    pub inflow: f64,
}

impl Totals {
    /// Errors are set against the smaller of the pressure and its departure, so that both are accurate.
    pub fn pressure(&self) -> &PressureTotals {
        if self.departure.squared < self.whole_pressure.squared { &self.departure } else { &self.whole_pressure }
    }
}

impl std::iter::Sum for Totals {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), |a, b| Self {
            whole_pressure: a.whole_pressure + b.whole_pressure,
            departure: a.departure + b.departure,
            change: a.change + b.change,
            moved: a.moved + b.moved,
            relative_change: a.relative_change + b.relative_change,
            motion: a.motion + b.motion,
            fluid: a.fluid + b.fluid,
            fluid_squared: a.fluid_squared + b.fluid_squared,
            fluid_before: a.fluid_before + b.fluid_before,
            inflow: a.inflow + b.inflow,
        })
    }
}

pub struct Outcome {
    pub prisms: Vec<Prism>,
    pub end: Fields,
    pub indicator: Indicator,
    pub totals: Totals,
    /// The cell's mean of g / p + D at the slab's end.
    pub fluidity: f64,
    /// Its mean of Q + β φ.
    pub compressibility: f64,
    pub volume: f64,
    pub discount: f64,
    /// The cell's mean of α |∇p|² (n/u)²: the power of the error in the flux that a unit of error in u causes.
    /// It fades out where the rock has not lost half of its pores.
    pub flux_sensitivity: f64,
    /// Whether the fluid flows toward higher effective pressure, so that the rock holds it back.
    pub is_throttling: bool,
    /// The cell's mean of |∂t u| / u.
    pub pace: f64,
    /// θ of its skin.
    pub skin_share: f64,
    /// The cell's mean of u at the slab's end, or at the start of the run if that is more.
    pub u: f64,
    /// The integral of the square of what no cubic holds of the rate of reaction.
    pub lost_reaction: f64,
    /// The least u in the cell at the slab's start.
    pub least_u_before: f64,
}

impl Kernel<'_> {
    /// `previous` has the slots of a continuous pressure at the slab's start, unless the run starts or a source is
    /// switched then. Rock that stores nothing changes its pressure at once.
    ///
    /// `at_rest` is the pressure of the scenario's state of rest, if it has one.
    #[inline(always)]
    pub fn outcome<const MODES: usize>(
        &self,
        coefficients: &[f64],
        start: &Fields,
        previous: Option<&[f64]>,
        at_rest: Option<Rest>,
    ) -> Outcome {
        let (element, scheme, h) = (self.element, self.scheme, self.step);
        let expansion = self.expand::<MODES>(coefficients);
        let (pressure_slots, flux_slots) = coefficients.split_at(self.first_flux_slot());
        let mut indicator = Indicator::default();
        let (mut prisms, mut end) = (Vec::with_capacity(1 << self.level), *start);
        let mut dissipation = Lanes::ZERO;
        let mut dissipation_of_departure = Lanes::ZERO;
        let mut gain = self.site.supplied(0.0, self.duration());
        let storativity = self.fluid_storage.as_deref().unwrap_or(&Lanes::ZERO).map(|own| own + self.compressibility());
        let origin = element.values(start.column(ORIGIN).as_slice());
        let mut pressure = self.pressure_at(pressure_slots, previous, 0.0);
        let (mut u, mut p_last, mut u_last) = (self.u_start, self.p_start, self.u_start);
        let [px, py] = state::gradient(element, self.frame, &pressure);
        let mut gradient = self.site.upwinded([px, py, element.values(pressure.as_slice())]);
        if previous.is_none() {
            // The stages show the pressure that they lead back to. What that misses of the true one was too quick for them.
            let jump = gradient[2] - self.p_start;
            indicator.time += self.site.volumes.dot(jump * jump * storativity) / 2.0;
        }
        let mut last_shown = Cubic::zeros();
        let steps = f64::from(1 << self.level);
        for step in 0..self.steps::<MODES>() {
            let residuals = self.residuals(&expansion, step);
            let Residuals { stages, mass, darcy } = &residuals;
            let squares = [self.square(mass[0].value, darcy[0].value), self.square(mass[1].value, darcy[1].value)];
            indicator.space += scheme.weights[0] * squares[0] + scheme.weights[1] * squares[1];
            for (stage, weight) in stages.iter().zip(scheme.weights) {
                indicator.space += weight * self.outlet(stage.pressure[1]).iter().flatten().map(|x| x * x).sum::<f64>();
            }
            let time_error = self.time_error(&residuals, gradient, u_last);
            indicator.time += time_error.whole;
            indicator.sill_flow += time_error.of_conductance * self.weights.sill_flow;
            indicator.late = squares[1];
            if step == 0 {
                indicator.early = squares[0];
            }
            let mut u_at = [u; 3];
            for i in 0..2 {
                let compacted =
                    mass[0].compaction * (scheme.integral[i][0] * h) + mass[1].compaction * (scheme.integral[i][1] * h);
                let reacted = self.site.reaction().over(step as f64 * h, scheme.stages[i] * h);
                u_at[i + 1] = u - (stages[i].pressure[2] - p_last) * self.compressibility() - compacted + reacted;
                let p = stages[i].pressure[2];
                dissipation += (mass[i].compaction + p * self.weights.drainage) * p * (scheme.weights[i] * h);
                if let Some(rest) = &at_rest {
                    let fluidity =
                        self.site.respond(stages[i].u, p, self.weights.floor).fluidity + self.weights.drainage;
                    dissipation_of_departure += fluidity * rest.squared_departure(p) * (scheme.weights[i] * h);
                }
                let expansion = mass[i].fluid_storage * (stages[i].pressure_rate - self.site.load_rate);
                gain += (expansion - stages[i].flux[2]) * (scheme.weights[i] * h);
            }
            let [u_middle, u_end] = [scheme.parabola(0.5), scheme.parabola(1.0)];
            let u_middle = u_at[0] * u_middle[0] + u_at[1] * u_middle[1] + u_at[2] * u_middle[2];
            let u_end = u_at[0] * u_end[0] + u_at[1] * u_end[1] + u_at[2] * u_end[2];
            let u_nodes = [element.project(u), element.project(u_middle), element.project(u_end)];
            let (mut shown, least_initial) = (u_nodes, origin.least());
            for u in &mut shown {
                *u = limited(element, *u, least_initial);
            }
            last_shown = shown[2];
            let middle = self.pressure_at(pressure_slots, previous, (step as f64 + 0.5) / steps);
            let last = self.pressure_at(pressure_slots, previous, (step as f64 + 1.0) / steps);
            let q = [self.flux_at(flux_slots, step, 0), self.flux_at(flux_slots, step, 1)];
            let [q_start, q_end] =
                [0.0, 1.0].map(|s| scheme.line(s)).map(|[a, b]| [0, 1].map(|axis| q[0][axis] * a + q[1][axis] * b));
            let [p_start, p_middle, p_end] = [pressure, middle, last].map(|p| self.behind_skin(p));
            let stored =
                [shown[0], shown[1], shown[2], p_start, p_middle, p_end, q_start[0], q_end[0], q_start[1], q_end[1]];
            prisms.push(Prism::new(&stored, self.frame));
            let q_rate = [0, 1].map(|axis| (q_end[axis] - q_start[axis]) / h);
            // Carrying the limited u instead would turn a passing undershoot into a scar.
            end = Fields::from_columns(&[
                u_nodes[2],
                start.column(ORIGIN).into(),
                p_end,
                (last - middle) * (2.0 / h),
                q_end[0],
                q_end[1],
                q_rate[0],
                q_rate[1],
                (u_nodes[2] - u_nodes[1]) * (2.0 / h),
                last - p_end,
            ]);
            (u, p_last, u_last, gradient, pressure) =
                (u_end, stages[1].pressure[2], stages[1].u, stages[1].pressure, last);
        }
        indicator.space *= self.weights.discount;
        indicator.time *= self.weights.discount;
        let (u, p) = (element.values(end.column(U).as_slice()), element.values(end.column(P).as_slice()));
        let integral = |values: Lanes| self.site.volumes.dot(values);
        let sheet = self.weights.discount;
        let pressure_totals = |dissipation: Lanes, [before, after]: [Lanes; 2]| PressureTotals {
            dissipated: integral(dissipation),
            elastic: integral(after * storativity) / 2.0,
            elastic_before: integral(before * storativity) / 2.0,
            squared: integral(after),
        };
        let whole_pressure = pressure_totals(dissipation, [self.p_start * self.p_start, p * p]);
        let departure = at_rest.as_ref().map_or(whole_pressure, |rest| {
            pressure_totals(dissipation_of_departure, [self.p_start, p].map(|p| rest.squared_departure(p)))
        });
        let totals = Totals {
            whole_pressure,
            departure,
            change: integral((u - origin) * (u - origin)) * sheet,
            moved: integral((u - origin).map(f64::abs)) * sheet,
            relative_change: integral((u / origin).map(|ratio| ratio.max(0.2).ln().powi(2))) * sheet,
            motion: integral((u - self.u_start) * (u - self.u_start)) * sheet,
            fluid: integral(element.values(last_shown.as_slice())),
            fluid_squared: integral(u * u),
            fluid_before: integral(self.u_start),
            inflow: integral(gain),
        };
        let law = self.site.respond(u, p, self.weights.floor);
        // Under a power law, an error in p changes the rate of creep by more than g / p.
        let has_power_law = self.site.medium.laws.creep.is_some();
        let fluidity = if has_power_law { law.fluidity.zip(law.compaction_dp, f64::max) } else { law.fluidity };
        let fluidity = element.mean(fluidity) + self.weights.drainage;
        let [px, py, _] = gradient;
        let [qx, qy] = [FLUX, FLUX + 1].map(|column| element.values(end.column(column).as_slice()));
        // In a fluid at rest, the gradient that bears the rock's weight drives nothing.
        let upward =
            if at_rest.is_some() { (py * py).zip((py + law.lift) * (py + law.lift), f64::min) } else { py * py };
        let friction = law.permeability * (px * px + upward);
        if let Some(skin) = &self.site.skin {
            indicator.skin = skin.unresolved * integral(friction) * self.duration();
        }
        let reaction = self.site.reaction().at(self.duration() / 2.0);
        let lost = reaction - element.values(element.project(reaction).as_slice());
        let seen = self.floored(u).0;
        let closing = (origin / seen - 1.0).clamp(0.0, 1.0);
        let flux_sensitivity =
            element.mean(friction * closing * closing / (seen * seen)) * self.site.medium.laws.n.powi(2);
        let pace = element.mean(((u - self.u_start) / seen).map(f64::abs)) / self.duration();
        Outcome {
            prisms,
            end,
            indicator,
            totals,
            fluidity,
            compressibility: element.mean(storativity),
            volume: self.site.volumes.sum(),
            discount: sheet,
            flux_sensitivity,
            u: element.mean(u).max(element.mean(origin)),
            is_throttling: element.mean(px * qx + py * qy) > 0.0,
            lost_reaction: integral(lost * lost),
            skin_share: self.site.skin.as_ref().map_or(0.0, |skin| skin.share),
            pace,
            least_u_before: self.u_start.least(),
        }
    }

    /// A continuous pressure as the laws see it.
    fn behind_skin(&self, pressure: Cubic) -> Cubic {
        if self.site.skin.is_none() {
            return pressure;
        }
        let [x, y] = state::gradient(self.element, self.frame, &pressure);
        self.element.project(self.site.upwinded([x, y, self.element.values(pressure.as_slice())])[2])
    }

    #[inline(always)]
    pub(super) fn square(&self, mass: Lanes, [x, y]: [Lanes; 2]) -> f64 {
        let (mass, x, y) = (mass * self.weights.mass, x * self.weights.darcy[0], y * self.weights.darcy[1]);
        (mass * mass + x * x + y * y).sum()
    }

    /// The pressure at the share `t` of the slab.
    #[inline(always)]
    fn pressure_at(&self, slots: &[f64], previous: Option<&[f64]>, t: f64) -> Cubic {
        let (shapes, modes) = (&self.element.pressure, time::modes(self.level));
        let mut sum = Cubic::zeros();
        for (i, shape) in shapes.iter().enumerate() {
            let value = if modes == 2 {
                let (a, b) = (slots[i], slots[shapes.len() + i]);
                let ([w0, w1, w2], [from_a, from_b]) = (self.scheme.parabola(t), self.scheme.line(0.0));
                w0 * previous.map_or(from_a * a + from_b * b, |previous| previous[i]) + w1 * a + w2 * b
            } else {
                let mut coefficients = [0.0; MAX_MODES];
                (0..modes).for_each(|mode| coefficients[mode] = slots[mode * shapes.len() + i]);
                time::pressure(
                    previous.map_or(1.5 * coefficients[0] - 0.5 * coefficients[1], |previous| previous[i]),
                    &coefficients,
                    t,
                )
            };
            sum += shape.polynomials[0] * value;
        }
        sum
    }

    /// The flux's components at the stage `i` of a step.
    #[inline(always)]
    fn flux_at(&self, slots: &[f64], step: usize, i: usize) -> [Cubic; 2] {
        let (shapes, modes) = (&self.element.flux, &time::steps(self.level)[step]);
        let (mut x, mut y) = (Cubic::zeros(), Cubic::zeros());
        for (slot, shape) in shapes.iter().enumerate() {
            let value: f64 = modes.iter().map(|mode| mode.flux[i] * slots[mode.index * shapes.len() + slot]).sum();
            x += shape.polynomials[0] * value;
            y += shape.polynomials[1] * value;
        }
        let map = self.maps()[1].0;
        [x * map.m11 + y * map.m12, x * map.m21 + y * map.m22]
    }
}
