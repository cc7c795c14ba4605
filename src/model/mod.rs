//! The physics of a scenario: material laws and the initial state. SI units end here.
//!
//! Everything below this module counts in km, Myr and MPa. No scale is chosen, because none is needed:
//! the weights, tolerances and factorisation of the solver are all invariant under a change of units.

mod forcing;
mod laws;
mod medium;
mod pressures;
pub mod solitary;
mod solute;
mod sources;
mod weight;

use std::cell::LazyCell;
use std::sync::{Arc, OnceLock};

use crate::geometry::Point;
use crate::scenario::{Scenario, Shape, Strata};
use forcing::Forcing;
pub use laws::{Laws, Response, log_porosity, porosity};
pub use medium::Medium;
use solitary::Wave;
pub use solute::{HostRock, Solute};
pub use sources::Source;
use weight::Weight;

/// km per Myr in one m per year.
pub const KM_PER_MYR: f64 = 1e3;
/// Beyond this porosity the grains of most rocks no longer hold together.
const FALLEN_APART: f64 = 0.4;
/// Rock that was drawn as porous as that is remarked on once it has opened by this factor.
const OPENED: f64 = 1.2;

#[derive(Clone)]
pub struct Model {
    pub scenario: Scenario,
    /// By region.
    pub media: Vec<Medium>,
    pub bumps: Vec<Bump>,
    pub sources: Vec<Source>,
    forcing: Forcing,
    /// Most scenarios never need it.
    weight: OnceLock<Weight>,
    cautions: OnceLock<Vec<String>>,
    /// See [`Solute::all`].
    pub solutes: Vec<Solute>,
    /// About the greatest porosity at the start, anomalies included.
    pub greatest_porosity: f64,
    has_compressible_fluid: bool,
    background_range: (f64, f64),
    tightest_permeability: f64,
}

/// An anomaly, ready to be evaluated.
#[derive(Clone)]
pub struct Bump {
    pub centre: Point,
    /// How far from the centre the anomaly has fallen to about a third.
    pub radius: Point,
    amplitude: f64,
    wave: Option<Arc<Wave>>,
}

/// In radii. Beyond it the Gaussian is under the rounding of its peak.
const BELL_REACH: f64 = 6.0;

/// The Gaussian, of the squared distance from its centre in radii.
#[inline]
fn bell(squared: f64) -> f64 {
    if squared > BELL_REACH * BELL_REACH { 0.0 } else { (-squared).exp() }
}

impl Bump {
    #[inline]
    fn at(&self, place: Point) -> f64 {
        let squared = (place - self.centre).component_div(&self.radius).norm_squared();
        match &self.wave {
            Some(wave) => self.amplitude * wave.shape(squared.sqrt() * wave.radius()),
            None => self.amplitude * bell(squared),
        }
    }
}

impl Model {
    /// The scenario must be valid.
    /// Those of the scenario, which take a while to find.
    pub fn cautions(&self) -> &[String] {
        self.cautions.get_or_init(|| self.scenario.cautions())
    }

    pub fn new(scenario: Scenario) -> Self {
        let bump = |anomaly: &crate::scenario::Anomaly| {
            let (radius, wave) = match anomaly.shape {
                Shape::Gaussian { radius_km } => (radius_km, None),
                Shape::Solitary => {
                    let background = scenario.background_porosity(anomaly.center_km);
                    let laws =
                        Laws::of(&scenario, scenario.region_at(anomaly.center_km)).at_height(anomaly.center_km.y);
                    let dimension =
                        if scenario.domain.is_column() { 1 } else { 2 + u8::from(scenario.domain.is_axial()) };
                    let wave = Wave::cached(laws.n, laws.m, dimension, 1.0 + anomaly.amplitude / background);
                    let radius = wave.radius() * laws.compaction_length(background);
                    (Point::new(laws.anisotropy.sqrt(), 1.0) * radius, Some(wave))
                }
            };
            Bump { centre: anomaly.center_km, radius, amplitude: anomaly.amplitude, wave }
        };
        let bumps: Vec<Bump> = scenario.anomalies.iter().map(bump).collect();
        let (least, backgrounds): (Vec<f64>, Vec<f64>) = scenario.regions().map(|r| scenario.porosity_range(r)).unzip();
        let mut peaks = backgrounds.clone();
        for centre in bumps.iter().map(|bump| bump.centre) {
            let peak = scenario.background_porosity(centre) + bumps.iter().map(|bump| bump.at(centre)).sum::<f64>();
            let greatest = &mut peaks[scenario.region_at(centre)];
            *greatest = greatest.max(peak).min(0.99);
        }
        let media = Medium::all(&scenario, &backgrounds, &peaks);
        let permeabilities = media.iter().zip(&least).map(|(medium, &porosity)| medium.laws.permeability(porosity));
        let strata = LazyCell::new(|| Strata::of(&scenario));
        let sources = scenario.sources.iter().map(|source| Source::new(&scenario, &strata, source)).collect();
        drop(strata);
        Self {
            has_compressible_fluid: media.iter().any(|medium| medium.laws.fluid_compressibility > 0.0),
            sources,
            forcing: Forcing::new(&scenario, 0.0),
            weight: OnceLock::new(),
            cautions: OnceLock::new(),
            tightest_permeability: permeabilities.fold(f64::INFINITY, f64::min),
            media,
            greatest_porosity: peaks.into_iter().fold(0.0, f64::max),
            background_range: (least.into_iter().fold(1.0, f64::min), backgrounds.into_iter().fold(0.0, f64::max)),
            solutes: Solute::all(&scenario),
            scenario,
            bumps,
        }
    }

    pub fn medium_at(&self, place: Point) -> Medium {
        self.media[self.scenario.region_at(place)].at_height(place.y)
    }

    /// The least that a property is in any rock, at the top or at the bottom.
    pub fn least(&self, property: impl Fn(&Medium) -> f64) -> f64 {
        let ends = |medium: &Medium| [0.0, self.scenario.domain.height_km].map(|height| medium.at_height(height));
        self.media.iter().flat_map(ends).map(|medium| property(&medium)).fold(f64::INFINITY, f64::min)
    }

    pub fn greatest(&self, property: impl Fn(&Medium) -> f64) -> f64 {
        -self.least(|medium| -property(medium))
    }

    /// α of the tightest rock at the start.
    pub fn tightest_permeability(&self) -> f64 {
        self.tightest_permeability
    }

    /// The pressure that buoyancy builds up over the domain's height.
    pub fn buoyant_load(&self) -> f64 {
        self.greatest(|medium| medium.laws.buoyancy.abs()) * self.scenario.domain.height_km
    }

    /// The porosity past which the rock has fallen apart.
    pub fn porosity_of_fluid(&self) -> f64 {
        FALLEN_APART.max(OPENED * self.greatest_porosity)
    }

    pub fn initial_porosity(&self, place: Point) -> f64 {
        self.scenario.background_porosity(place) + self.bumps.iter().map(|bump| bump.at(place)).sum::<f64>()
    }

    #[inline]
    pub fn has_compressible_fluid(&self) -> bool {
        self.has_compressible_fluid
    }

    /// The least and the greatest porosity of the layers and bodies.
    pub fn background_range(&self) -> (f64, f64) {
        self.background_range
    }
}
