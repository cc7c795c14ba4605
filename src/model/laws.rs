//! The material laws.
//!
//! With u = −ln(1 − φ), the Darcy flux q and e pointing up, the model is
//!
//! ```text
//! ∂t u = r − Q ∂t p − g                      α = k φⁿ
//! Q ∂t p + g + β φ (∂t p − dL/dt) = div q − s    g = f p
//! q = α A (∇p + (1 − φ) Δρ·gravity e)        1/f = σ(p) / (b φᵐ (1 + |p/p꜀|ˢ⁻¹)) + 4μ/3
//! ```
//!
//! Here s is the rate of injection, r that of reaction, L the load, and A multiplies the component along x1 by the
//! anisotropy.

use crate::lanes::{Lanes, vectorised};
use crate::scenario::{Scenario, Weakening, creep_factor};

const SECONDS_PER_MYR: f64 = 365.25 * 86_400.0 * 1e6;
const PA_PER_MPA: f64 = 1e6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Laws {
    /// k, in km²/(MPa Myr).
    pub mobility: f64,
    pub anisotropy: f64,
    pub n: f64,
    /// b, the inverse of the bulk viscosity, in 1/(MPa Myr). It holds at the bottom, unless [`Self::at_height`] gave it.
    pub fluidity: f64,
    /// The rate at which ln b falls with height, in 1/km.
    pub stiffening: f64,
    pub m: f64,
    /// Q, in 1/MPa.
    pub compressibility: f64,
    /// Δρ times gravity, in MPa/km. It is negative for a fluid heavier than the rock.
    pub buoyancy: f64,
    pub weakening: Option<Weakening>,
    /// 4μ/3, in MPa Myr.
    pub shear: f64,
    pub creep: Option<Creep>,
    /// β, the inverse of the fluid's modulus, in 1/MPa.
    pub fluid_compressibility: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Creep {
    /// p꜀, in MPa.
    pub pressure: f64,
    /// s
    pub exponent: f64,
}

/// The laws' values at given u and p, with their derivatives.
pub struct Response {
    /// α
    pub permeability: Lanes,
    pub permeability_du: Lanes,
    /// (1 − φ) Δρ·gravity
    pub lift: Lanes,
    pub lift_du: Lanes,
    /// g
    pub compaction: Lanes,
    pub compaction_du: Lanes,
    pub compaction_dp: Lanes,
    /// f = g / p
    pub fluidity: Lanes,
    /// φ
    pub porosity: Lanes,
}

/// φ from u.
#[inline]
pub fn porosity(u: f64) -> f64 {
    // The series is exact to rounding here, and this runs once for every pixel.
    if u.abs() < 0.01 {
        return u * (1.0 - u * (0.5 - u * (1.0 / 6.0 - u * (1.0 / 24.0 - u * (1.0 / 120.0 - u * (1.0 / 720.0))))));
    }
    -(-u).exp_m1()
}

/// u from φ.
pub fn log_porosity(porosity: f64) -> f64 {
    -(-porosity).ln_1p()
}

impl Laws {
    pub fn of(scenario: &Scenario, region: usize) -> Self {
        let rock = scenario.rock_of(region);
        Self {
            mobility: rock.mobility_m2_per_pa_s * SECONDS_PER_MYR
                / rock.reference_porosity.powf(rock.permeability_exponent),
            anisotropy: rock.anisotropy,
            stiffening: 1.0 / rock.viscosity_efold_km,
            n: rock.permeability_exponent,
            fluidity: PA_PER_MPA * SECONDS_PER_MYR / rock.bulk_viscosity_pa_s,
            m: rock.viscosity_exponent,
            compressibility: PA_PER_MPA / rock.bulk_modulus_pa,
            buoyancy: rock.buoyancy(),
            weakening: scenario.weakening_of(region).filter(|weakening| weakening.ratio < 1.0),
            shear: 4.0 / 3.0 * rock.shear_viscosity_pa_s / (PA_PER_MPA * SECONDS_PER_MYR),
            creep: Some(Creep { pressure: rock.creep_pressure_mpa, exponent: rock.creep_exponent })
                .filter(|creep| creep.pressure.is_finite()),
            fluid_compressibility: PA_PER_MPA / rock.fluid_modulus_pa,
        }
    }

    /// The factor by which b changes over a rise.
    #[inline]
    pub fn softness(&self, rise: f64) -> f64 {
        if self.stiffening == 0.0 { 1.0 } else { (-self.stiffening * rise).exp() }
    }

    pub fn at_height(&self, height: f64) -> Self {
        Self { fluidity: self.fluidity * self.softness(height), ..*self }
    }

    /// With b multiplied by `softness`.
    ///
    /// Below `floor`, u counts as `floor`: a polynomial may undershoot at a sharp front, and the laws must not.
    #[inline(always)]
    pub fn respond(&self, u: Lanes, p: Lanes, floor: f64, softness: Lanes) -> Response {
        let porosity = -(-u.clamp(floor, f64::INFINITY)).exp_m1();
        let porosity_du = (1.0 - porosity).zip(u, |slope, u| if u > floor { slope } else { 0.0 });
        let relative_du = porosity_du / porosity;
        let permeability = porosity.pow(self.n) * self.mobility;
        let [fluidity, by_log_porosity, compaction_dp] = self.fluidity_at(porosity, p, softness);
        Response {
            permeability,
            permeability_du: permeability * relative_du * self.n,
            lift: (1.0 - porosity) * self.buoyancy,
            lift_du: porosity_du * -self.buoyancy,
            compaction: fluidity * p,
            compaction_du: by_log_porosity * p * relative_du * self.m,
            compaction_dp,
            fluidity,
            porosity,
        }
    }

    /// f, its derivative by ln φᵐ, and that of g by p.
    #[inline(always)]
    pub fn fluidity_at(&self, porosity: Lanes, p: Lanes, softness: Lanes) -> [Lanes; 3] {
        let unweakened = porosity.pow(self.m) * self.fluidity * softness;
        let (softening, softening_dp) = self.softening(p);
        let fluidity = unweakened * softening;
        let compaction_dp = fluidity + unweakened * softening_dp * p;
        if self.shear == 0.0 && self.creep.is_none() {
            return [fluidity, fluidity, compaction_dp];
        }
        self.with_creep_and_shear(fluidity, compaction_dp, p)
    }

    /// The same from f and ∂g/∂p without them. It is kept out of the kernels, which most rock would only find longer.
    #[inline(never)]
    fn with_creep_and_shear(&self, mut fluidity: Lanes, mut compaction_dp: Lanes, p: Lanes) -> [Lanes; 3] {
        vectorised(
            #[inline(always)]
            || {
                if let Some(Creep { pressure, exponent }) = self.creep {
                    let power = (p.map(f64::abs) * pressure.recip()).pow(exponent - 1.0);
                    compaction_dp = compaction_dp * (power + 1.0) + fluidity * power * (exponent - 1.0);
                    fluidity = fluidity * (power + 1.0);
                }
                // The pores' share of the whole viscosity.
                let share = 1.0 / (fluidity * self.shear + 1.0);
                let whole = fluidity * share;
                [whole, whole * share, whole + (compaction_dp - fluidity) * share * share]
            },
        )
    }

    /// Whether g is in proportion to p.
    pub fn is_linear_in_pressure(&self) -> bool {
        self.weakening.is_none() && self.creep.is_none()
    }

    /// 1/σ and its derivative, with σ = (c1 + exp(2p/c2)) / (1 + exp(2p/c2)).
    #[inline(always)]
    pub fn softening(&self, p: Lanes) -> (Lanes, Lanes) {
        let Some(Weakening { ratio, width_mpa }) = self.weakening else { return (Lanes::splat(1.0), Lanes::ZERO) };
        // The exponential would overflow long after σ has reached its limits.
        let e = (p * (2.0 / width_mpa)).clamp(-80.0, 80.0).exp();
        let inverse = 1.0 / (e + ratio);
        ((e + 1.0) * inverse, e * inverse * inverse * (2.0 * (ratio - 1.0) / width_mpa))
    }

    /// The factor of α, and the buoyancy, along x1 or x2.
    #[inline(always)]
    pub fn along(&self, axis: usize) -> (f64, f64) {
        if axis == 0 { (self.anisotropy, 0.0) } else { (1.0, self.buoyancy) }
    }

    /// α
    pub fn permeability(&self, porosity: f64) -> f64 {
        self.mobility * porosity.powf(self.n)
    }

    /// Permeability over fluid viscosity, in m²/(Pa s).
    pub fn permeability_si(&self, porosity: f64) -> f64 {
        self.permeability(porosity) / SECONDS_PER_MYR
    }

    /// f without weakening, at the pressure of a wave.
    pub fn unweakened_fluidity(&self, porosity: f64) -> f64 {
        self.fluidity_in_wave(porosity, 1.0)
    }

    /// The same in full dilation.
    pub fn weakened_fluidity(&self, porosity: f64) -> f64 {
        self.fluidity_in_wave(porosity, self.weakening.map_or(1.0, |weakening| weakening.ratio))
    }

    fn fluidity_in_wave(&self, porosity: f64, sigma: f64) -> f64 {
        let mut of_pores = self.fluidity * porosity.powf(self.m) / sigma;
        if let Some(Creep { pressure, exponent }) = self.creep {
            let length = (self.permeability(porosity) / of_pores).sqrt();
            of_pores *= creep_factor(self.buoyancy.abs() * length / pressure, exponent);
        }
        of_pores / (1.0 + self.shear * of_pores)
    }

    /// Q + β φ: the fluid that a unit of pressure drives out of a unit of rock at once.
    pub fn storativity(&self, porosity: f64) -> f64 {
        self.compressibility + self.fluid_compressibility * porosity
    }

    /// The share of a sudden `load` that the rock bears before any fluid has moved, at the porosity of halfway there.
    pub fn share_of_load(&self, porosity: f64, load: f64) -> f64 {
        if self.fluid_compressibility == 0.0 {
            return 0.0;
        }
        let share = |porosity: f64| self.fluid_compressibility * porosity / self.storativity(porosity);
        let squeezed = self.compressibility * share(porosity) * load * (1.0 - porosity);
        share(porosity * (-0.5 * squeezed / porosity).exp().min(1.0 / porosity))
    }

    /// The upward Darcy flux through uniform rock at rest.
    pub fn buoyant_flux(&self, porosity: f64) -> f64 {
        self.permeability(porosity) * (1.0 - porosity) * self.buoyancy
    }

    pub fn compaction_length(&self, porosity: f64) -> f64 {
        (self.permeability(porosity) / self.unweakened_fluidity(porosity)).sqrt()
    }

    /// The time after which rock of this porosity deforms more viscously than elastically.
    pub fn maxwell_time(&self, porosity: f64) -> f64 {
        self.storativity(porosity) / self.unweakened_fluidity(porosity)
    }

    /// How fast a long wave of small amplitude travels.
    pub fn wave_speed(&self, porosity: f64) -> f64 {
        self.n.max(1.0) * self.buoyant_flux(porosity).abs() / porosity
    }

    /// The thickness over which pressure adjusts to a jump in porosity, elastically or viscously.
    pub fn boundary_layer(&self, porosity: f64) -> f64 {
        let permeability = self.permeability(porosity);
        let weakest = (permeability / self.weakened_fluidity(porosity)).sqrt();
        1.0 / (self.wave_speed(porosity) * self.storativity(porosity) / permeability + 1.0 / weakest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_papers_numbers_come_out() {
        let laws = Laws::of(&Scenario::preset("channel-drop").unwrap(), 0);
        let (length, pressure) = (10.0, laws.buoyancy * 10.0);
        let time = 1.0 / (laws.fluidity * pressure);
        assert!((pressure - 50.0).abs() < 1e-12);
        assert!((1.5 / time - 236.682).abs() < 1e-3);
        assert!((laws.mobility * pressure * time / (length * length) - 1000.0).abs() < 1e-9);
        assert!((laws.compressibility * pressure - 1.0 / 60.0).abs() < 1e-15);
        let sigma = 1.0 / laws.softening(Lanes::splat(-0.05)).0.0[0];
        assert!((sigma - (1.0 - 0.499 * (1.0 + 0.5_f64.tanh()))).abs() < 1e-12);
    }

    fn with_shear_and_creep() -> Scenario {
        let mut scenario = Scenario::preset("channel-drop").unwrap();
        let changes = [("shear_viscosity_pa_s", 5e21), ("creep_pressure_mpa", 0.3), ("creep_exponent", 3.5)];
        scenario.set_all(changes.map(|(key, value)| (format!("rock.{key}"), value))).unwrap();
        scenario
    }

    #[test]
    fn shear_and_creep_follow_their_formula_and_have_their_derivatives() {
        let laws = Laws::of(&with_shear_and_creep(), 0);
        let respond = |u: f64, p: f64| laws.respond(Lanes::splat(u), Lanes::splat(p), 0.0, Lanes::splat(1.0));
        let g = |u: f64, p: f64| respond(u, p).compaction.0[0];
        for p in [-1.0, -0.2, 0.0, 0.05, 2.0_f64] {
            let u = log_porosity(0.002);
            let sigma = 1.0 - 0.499 * (1.0 - (p / 0.1).tanh());
            let viscosity = 1e19 * sigma / (4e-6 * (1.0 + (p / 0.3).abs().powf(2.5))) + 4.0 / 3.0 * 5e21;
            let law = respond(u, p);
            assert!((law.fluidity.0[0] * viscosity / (PA_PER_MPA * SECONDS_PER_MYR) - 1.0).abs() < 1e-9, "{p}");
            assert!(((g(u, p + 1e-6) - g(u, p - 1e-6)) / 2e-6 / law.compaction_dp.0[0] - 1.0).abs() < 1e-6, "{p}");
            let by_u = (g(u + 1e-8, p) - g(u - 1e-8, p)) / 2e-8;
            assert!((by_u - law.compaction_du.0[0]).abs() <= 1e-6 * by_u.abs(), "{p}");
        }
    }

    #[test]
    fn the_compaction_length_is_that_of_the_pressure_over_it() {
        let mut scenario = with_shear_and_creep();
        let in_units = scenario.unit_context().scales.unwrap().length_km;
        assert!((Laws::of(&scenario, 0).compaction_length(1e-3) / in_units - 1.0).abs() < 1e-9);

        scenario.rock.shear_viscosity_pa_s = 0.0;
        let laws = Laws { weakening: None, ..Laws::of(&scenario, 0) };
        let length = laws.compaction_length(1e-3);
        let fluidity = laws.fluidity_at(Lanes::splat(1e-3), Lanes::splat(laws.buoyancy * length), Lanes::splat(1.0))[0];
        assert!(((laws.permeability(1e-3) / fluidity.0[0]).sqrt() / length - 1.0).abs() < 1e-9 && length < 1.0);
    }
}
