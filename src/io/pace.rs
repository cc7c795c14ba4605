//! A viscosity and a duration under which imported beds visibly evolve.

use crate::input::number::round;
use crate::model::Laws;
use crate::scenario::{Rock, Scenario};

/// Water in a mudstone of 1e-18 m².
pub const SEDIMENT: Rock =
    Rock { mobility_m2_per_pa_s: 1e-15, solid_density_kg_m3: 2650.0, fluid_density_kg_m3: 1000.0, ..Rock::PAPER };
/// The relative gain and loss of porosity that the initial rates would bring about in the duration. Gains speed up,
/// until fluid ponds under a seal; losses slow down.
const GAIN: f64 = 0.6;
const LOSS: f64 = 3.0;
/// The share of a bed's pores that elastic compression may close.
const ELASTIC_LOSS: f64 = 0.25;

/// By its bulk viscosity, at its reference porosity.
pub fn give_compaction_length(rock: &mut Rock, length_km: f64) {
    let shortening = length_km / rock.compaction_length(rock.reference_porosity, 0.0);
    rock.bulk_viscosity_pa_s = round(rock.bulk_viscosity_pa_s * shortening.powi(2), 2).max(1.0);
}

/// `beds` are the regions along an upright line from the top, with their thicknesses in km. The bulk modulus is raised
/// if their pores would close.
pub fn give_duration(scenario: &mut Scenario, beds: &[(usize, f64)]) {
    let stratum = |&(region, thickness_km): &(usize, f64)| Stratum {
        porosity: scenario.material(region).porosity,
        thickness_km,
        laws: Laws::of(scenario, region),
    };
    let strata: Vec<Stratum> = beds.iter().map(stratum).collect();
    let loads = loads(&strata);
    scenario.domain.duration_myr = round(duration(&strata, &loads), 2).clamp(1e-15, 1e5);
    let stiffness = |(own, pressure_mpa): &(&Stratum, f64)| 1e6 * pressure_mpa.abs() / (ELASTIC_LOSS * own.porosity);
    scenario.rock.bulk_modulus_pa = round(loads.iter().map(stiffness).fold(scenario.rock.bulk_modulus_pa, f64::max), 2);
}

struct Stratum {
    porosity: f64,
    thickness_km: f64,
    laws: Laws,
}

impl Stratum {
    fn buoyant_flux(&self) -> f64 {
        self.laws.buoyant_flux(self.porosity)
    }
}

/// The time in which the quickest horizon changes markedly, or else in which a wave crosses half the column.
fn duration(strata: &[Stratum], loads: &[(&Stratum, f64)]) -> f64 {
    let height_km: f64 = strata.iter().map(|own| own.thickness_km).sum();
    let slowness = |own: &Stratum| own.porosity / (own.laws.n * own.buoyant_flux());
    let crossing = strata.iter().map(|own| own.thickness_km * slowness(own)).sum::<f64>().min(
        // Waves in the quickest bed would otherwise have to be followed for many times its length.
        4.0 * height_km * strata.iter().map(slowness).fold(f64::INFINITY, f64::min),
    );
    let change = |&(own, pressure): &(&Stratum, f64)| {
        let rate = own.laws.unweakened_fluidity(own.porosity) * pressure.abs() / own.porosity;
        if pressure < 0.0 { GAIN / rate } else { LOSS / rate }
    };
    loads.iter().map(change).fold(crossing / 2.0, f64::min)
}

/// The beds on both sides of each horizon, with the initial pressure there.
fn loads(strata: &[Stratum]) -> Vec<(&Stratum, f64)> {
    let horizons = strata.windows(2).zip(horizon_pressures(strata));
    horizons.flat_map(|(pair, pressure)| pair.iter().map(move |own| (own, pressure))).collect()
}

/// The initial pressure on each horizon from the top, if the rock were purely viscous.
///
/// Within a bed the pressure is a sum of two exponentials, and equal fluxes on both sides of each horizon give a
/// tridiagonal system.
fn horizon_pressures(strata: &[Stratum]) -> Vec<f64> {
    // The flux at one end of a bed for a unit of pressure at that end, and at the other.
    let conductances = |own: &Stratum| {
        let length = own.laws.compaction_length(own.porosity);
        let (scale, lengths) = (own.laws.permeability(own.porosity) / length, own.thickness_km / length);
        (scale / lengths.tanh(), scale / lengths.sinh())
    };
    // Each pressure is its offset, plus its slope times the next pressure down.
    let (mut eliminated, mut offset, mut slope) = (Vec::new(), 0.0, 0.0);
    for pair in strata.windows(2) {
        let ((upper_near, upper_far), (lower_near, lower_far)) = (conductances(&pair[0]), conductances(&pair[1]));
        let surplus = pair[0].buoyant_flux() - pair[1].buoyant_flux();
        let pivot = upper_near + lower_near - upper_far * slope;
        (offset, slope) = ((surplus + upper_far * offset) / pivot, lower_far / pivot);
        eliminated.push((offset, slope));
    }
    let (mut pressures, mut below) = (vec![0.0; eliminated.len()], 0.0);
    for (pressure, (offset, slope)) in pressures.iter_mut().zip(eliminated).rev() {
        below = offset + slope * below;
        *pressure = below;
    }
    pressures
}
