//! A column of a log's beds, with a rock and a duration under which they visibly evolve.

use super::{Bed, Log};
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::input::number::{self, round, short};
use crate::model::Laws;
use crate::scenario::{
    Anomaly, Boundary, Domain, Layer, Rock, Scenario, Shape, SolverChoices, Symmetry, Tracer, ViewChoices, limits,
};

/// Water in a mudstone of 1e-18 m².
const SEDIMENT: Rock =
    Rock { mobility_m2_per_pa_s: 1e-15, solid_density_kg_m3: 2650.0, fluid_density_kg_m3: 1000.0, ..Rock::PAPER };
/// The column's height in compaction lengths, which leaves room for a few waves.
const COMPACTION_LENGTHS: f64 = 15.0;
/// The relative gain and loss of porosity that the initial rates would bring about in the duration. Gains speed up,
/// until fluid ponds under a seal; losses slow down.
const GAIN: f64 = 0.6;
const LOSS: f64 = 3.0;
/// The share of a bed's pores that elastic compression may close.
const ELASTIC_LOSS: f64 = 0.25;

impl Log {
    /// A column of at most `count` layers, and what was done to get it.
    pub fn scenario(&self, count: usize, rescale: bool) -> Result<(Scenario, String)> {
        if !(1..=limits::LAYERS).contains(&count) {
            return Err(Error::input(format!("{count} layers cannot be made; ask for 1 to {}", limits::LAYERS)));
        }
        let (mut beds, median) = (self.beds(count), self.median_porosity());
        let greatest = beds.iter().map(|bed| bed.porosity).fold(0.0, f64::max);
        let factor =
            if rescale { round((Rock::PAPER.reference_porosity / median).min(0.5 / greatest), 4) } else { 1.0 };
        for bed in &mut beds {
            bed.porosity = round(bed.porosity * factor, 5).clamp(1e-12, 0.99999);
        }
        let rock = Rock {
            reference_porosity: round(median * factor, 3).clamp(1e-12, 0.999),
            ..if rescale { Rock::PAPER } else { SEDIMENT }
        };
        let mut scenario = self.column(&beds, rock);
        let (height, reference) = (scenario.domain.height_km, rock.reference_porosity);
        let shortening = height / COMPACTION_LENGTHS / Laws::of(&scenario, 0).compaction_length(reference);
        scenario.rock.bulk_viscosity_pa_s = round(rock.bulk_viscosity_pa_s * shortening.powi(2), 2).max(1.0);
        let laws = Laws::of(&scenario, 0);
        let loads = loads(&laws, &beds);
        scenario.domain.duration_myr = round(duration(&laws, &beds, &loads), 2).clamp(1e-15, 1e5);
        let stiffness = |&(porosity, pressure_mpa): &(f64, f64)| 1e6 * pressure_mpa.abs() / (ELASTIC_LOSS * porosity);
        scenario.rock.bulk_modulus_pa = round(loads.iter().map(stiffness).fold(rock.bulk_modulus_pa, f64::max), 2);

        let (viscosity, time) = (short(scenario.rock.bulk_viscosity_pa_s, 2), number::time(scenario.duration_myr()));
        let mut account = match rescale {
            true => format!(
                "The porosities were rescaled by {}, to a median of {}, with the paper's fluid and permeability.",
                short(factor, 4),
                number::percent(reference)
            ),
            false => "The log's porosities were kept, in a mudstone with water for the fluid.".to_owned(),
        };
        account += &format!(
            " The bulk viscosity ({viscosity} Pa s) and the duration ({time}) are not measured, but chosen so that \
             these beds visibly evolve."
        );
        if scenario.rock.bulk_modulus_pa > rock.bulk_modulus_pa {
            let modulus = short(scenario.rock.bulk_modulus_pa, 2);
            account += &format!(" The bulk modulus was raised to {modulus} Pa, to keep the tightest bed's pores open.");
        }
        if let [only] = beds[..] {
            scenario.anomalies.push(Anomaly {
                center_km: Point::new(0.0, round(height / 5.0, 3)),
                amplitude: round(0.5 * only.porosity * (1.0 - only.porosity).powi(2), 2),
                shape: Shape::Gaussian { radius_km: Point::repeat(round(height / COMPACTION_LENGTHS, 2)) },
            });
            account += " One bed alone would stay at rest, so a pulse of porosity was added.";
        }
        let [top, bottom] = [self.top_m(), self.bottom_m()].map(|depth| short(depth, 8));
        scenario.description = format!(
            "From `{}`, {top} to {bottom} m deep; x2 is the height above the lower end. {account}",
            self.porosity_column
        );
        match scenario.problems().first() {
            Some(problem) => Err(Error::input(format!("{} gives no usable scenario: {problem}", self.name))),
            None => Ok((scenario, account)),
        }
    }

    /// The beds as layers, with no duration yet.
    fn column(&self, beds: &[Bed], rock: Rock) -> Scenario {
        let height_km = |depth_m: f64| round((self.bottom_m() - depth_m) / 1e3, 8);
        let layer = |(index, bed): (usize, &Bed)| {
            let base = (index > 0).then(|| Point::new(0.0, height_km(bed.bottom_m)));
            let mut layer = Layer::new(bed.porosity, base.into_iter().collect());
            layer.material.name = format!("{} to {} m", short(bed.top_m, 6), short(bed.bottom_m, 6));
            layer
        };
        Scenario {
            title: format!("Beds of {}", self.name),
            description: String::new(),
            domain: Domain {
                width_km: None,
                height_km: height_km(self.top_m()),
                duration_myr: 0.0,
                symmetry: Symmetry::Planar,
            },
            rock,
            weakening: None,
            boundary: Boundary::DEFAULTS,
            initial_pressure_mpa: 0.0,
            layers: beds.iter().rev().enumerate().map(layer).collect(),
            bodies: Vec::new(),
            faults: Vec::new(),
            anomalies: Vec::new(),
            sources: Vec::new(),
            tracers: vec![Tracer::default()],
            solver: SolverChoices::default(),
            view: ViewChoices { top_depth_km: Some(round(self.top_m() / 1e3, 8)), is_scaled: false },
        }
    }
}

/// The time in which the quickest horizon changes markedly, or else in which a wave crosses half the column.
fn duration(laws: &Laws, beds: &[Bed], loads: &[(f64, f64)]) -> f64 {
    let height_km: f64 = beds.iter().map(thickness_km).sum();
    let slowness = |bed: &Bed| bed.porosity / (laws.n * laws.buoyant_flux(bed.porosity));
    let crossing = beds.iter().map(|bed| thickness_km(bed) * slowness(bed)).sum::<f64>().min(
        // Waves in the quickest bed would otherwise have to be followed for many times its length.
        4.0 * height_km * beds.iter().map(slowness).fold(f64::INFINITY, f64::min),
    );
    let change = |&(porosity, pressure): &(f64, f64)| {
        let rate = laws.unweakened_fluidity(porosity) * pressure.abs() / porosity;
        if pressure < 0.0 { GAIN / rate } else { LOSS / rate }
    };
    loads.iter().map(change).fold(crossing / 2.0, f64::min)
}

/// The initial porosity and pressure on both sides of each horizon.
fn loads(laws: &Laws, beds: &[Bed]) -> Vec<(f64, f64)> {
    let horizons = beds.windows(2).zip(horizon_pressures(laws, beds));
    horizons.flat_map(|(pair, pressure)| pair.iter().map(move |bed| (bed.porosity, pressure))).collect()
}

fn thickness_km(bed: &Bed) -> f64 {
    (bed.bottom_m - bed.top_m) / 1e3
}

/// The initial pressure on each horizon from the top, if the rock were purely viscous.
///
/// Within a bed the pressure is a sum of two exponentials, and equal fluxes on both sides of each horizon give a
/// tridiagonal system.
fn horizon_pressures(laws: &Laws, beds: &[Bed]) -> Vec<f64> {
    // The flux at one end of a bed for a unit of pressure at that end, and at the other.
    let conductances = |bed: &Bed| {
        let length = laws.compaction_length(bed.porosity);
        let (scale, lengths) = (laws.permeability(bed.porosity) / length, thickness_km(bed) / length);
        (scale / lengths.tanh(), scale / lengths.sinh())
    };
    // Each pressure is its offset, plus its slope times the next pressure down.
    let (mut eliminated, mut offset, mut slope) = (Vec::new(), 0.0, 0.0);
    for pair in beds.windows(2) {
        let ((upper_near, upper_far), (lower_near, lower_far)) = (conductances(&pair[0]), conductances(&pair[1]));
        let surplus = laws.buoyant_flux(pair[0].porosity) - laws.buoyant_flux(pair[1].porosity);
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
