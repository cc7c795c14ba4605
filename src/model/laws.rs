//! The material laws.
//!
//! With u = −ln(1 − φ), the Darcy flux q and e pointing up, the model is
//!
//! ```text
//! ∂t u + div q = s + r      α = k φⁿ
//! Q ∂t p + g = div q − s    g = b φᵐ p / σ(p)
//! q = α A (∇p + (1 − φ) Δρ·gravity e)
//! ```
//!
//! Here s is the rate of injection, r that of reaction, and A multiplies the component along x1 by the anisotropy.

use crate::lanes::Lanes;
use crate::scenario::{Scenario, Weakening};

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
    /// g / p
    pub fluidity: Lanes,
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
        let unweakened = porosity.pow(self.m) * self.fluidity * softness;
        let (softening, softening_dp) = self.softening(p);
        let fluidity = unweakened * softening;
        Response {
            permeability,
            permeability_du: permeability * relative_du * self.n,
            lift: (1.0 - porosity) * self.buoyancy,
            lift_du: porosity_du * -self.buoyancy,
            compaction: fluidity * p,
            compaction_du: fluidity * p * relative_du * self.m,
            compaction_dp: fluidity + unweakened * softening_dp * p,
            fluidity,
        }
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

    /// g / p without weakening.
    pub fn unweakened_fluidity(&self, porosity: f64) -> f64 {
        self.fluidity * porosity.powf(self.m)
    }

    /// g / p in full dilation.
    pub fn weakened_fluidity(&self, porosity: f64) -> f64 {
        self.unweakened_fluidity(porosity) / self.weakening.map_or(1.0, |weakening| weakening.ratio)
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
        self.compressibility / self.unweakened_fluidity(porosity)
    }

    /// How fast a long wave of small amplitude travels.
    pub fn wave_speed(&self, porosity: f64) -> f64 {
        self.n.max(1.0) * self.buoyant_flux(porosity).abs() / porosity
    }

    /// The thickness over which pressure adjusts to a jump in porosity, elastically or viscously.
    pub fn boundary_layer(&self, porosity: f64) -> f64 {
        let weakest = self.compaction_length(porosity) * self.weakening.map_or(1.0, |weakening| weakening.ratio.sqrt());
        1.0 / (self.wave_speed(porosity) * self.compressibility / self.permeability(porosity) + 1.0 / weakest)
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
}
