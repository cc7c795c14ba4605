//! A column of a log's beds, with a rock and a duration under which they visibly evolve.

use super::{Bed, Log};
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::input::number::{self, round, short};
use crate::io::pace::{self, SEDIMENT};
use crate::scenario::{
    Anomaly, Boundary, Domain, Layer, OwnRock, Rock, Scenario, Shape, SolverChoices, Symmetry, Tracer, ViewChoices,
    limits,
};

/// The column's height in compaction lengths, which leaves room for a few waves.
const COMPACTION_LENGTHS: f64 = 15.0;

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
        let measured = if rescale { 0 } else { self.give_permeabilities(&beds, &mut scenario) };
        let (height, reference) = (scenario.domain.height_km, rock.reference_porosity);
        pace::give_compaction_length(&mut scenario.rock, height / COMPACTION_LENGTHS);
        let thicknesses = beds.iter().map(|bed| (bed.bottom_m - bed.top_m) / 1e3);
        let from_top: Vec<(usize, f64)> = scenario.regions().rev().zip(thicknesses).collect();
        pace::give_duration(&mut scenario, &from_top);

        let (viscosity, time) = (short(scenario.rock.bulk_viscosity_pa_s, 2), number::time(scenario.duration_myr()));
        let mut account = match rescale {
            true => format!(
                "The porosities were rescaled by {}, to a median of {}, with the paper's fluid and permeability.",
                short(factor, 4),
                number::percent(reference)
            ),
            false if let Some((column, _)) = self.permeability.as_ref().filter(|_| measured > 0) => format!(
                "The log's porosities were kept, with water for the fluid. `{column}` gave the permeability of {measured} of {} beds.",
                beds.len()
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

    /// Gives each layer its bed's permeability, and the others the median rock. Returns how many have their own.
    fn give_permeabilities(&self, beds: &[Bed], scenario: &mut Scenario) -> usize {
        let (usual, mut at_reference) = (scenario.rock, Vec::new());
        for (bed, layer) in beds.iter().rev().zip(&mut scenario.layers) {
            let Some(permeability) = self.permeability_of(bed) else { continue };
            let mobility_m2_per_pa_s = round(permeability / usual.fluid_viscosity_pa_s, 4);
            let own = Rock { mobility_m2_per_pa_s, reference_porosity: bed.porosity, ..usual };
            // Both are its own even where they equal the scenario's, which changes below.
            layer.material.rock =
                OwnRock::between(Rock { mobility_m2_per_pa_s: 0.0, reference_porosity: 0.0, ..usual }, own);
            at_reference.push(own.mobility(usual.reference_porosity));
        }
        at_reference.sort_by(f64::total_cmp);
        if let Some(&median) = at_reference.get(at_reference.len() / 2) {
            scenario.rock.mobility_m2_per_pa_s = round(median, 3);
        }
        at_reference.len()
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
            initial: Default::default(),
            load: Default::default(),
            layers: beds.iter().rev().enumerate().map(layer).collect(),
            lithologies: Vec::new(),
            bodies: Vec::new(),
            faults: Vec::new(),
            anomalies: Vec::new(),
            sources: Vec::new(),
            tracers: vec![Tracer::default()],
            inflow: Default::default(),
            ore: Default::default(),
            solver: SolverChoices::default(),
            view: ViewChoices { top_depth_km: Some(round(self.top_m() / 1e3, 8)), ..ViewChoices::default() },
        }
    }
}
