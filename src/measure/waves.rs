//! When a wave or a channel passes a gate.
//!
//! Between rocks that pass about the same flux, that shows in the flux. Beside a far tighter rock it does not: there
//! any change of pressure multiplies the flux at once. It then shows in the tight rock's opening.

use super::gate::Station;
use super::thickness::Thickness;
use crate::geometry::Point;
use crate::model::Model;
use crate::solution::Snapshot;

/// A wave has arrived once the flux, or the tight rock's permeability, has grown by this factor.
pub const ARRIVED: f64 = 2.0;
/// Two rocks are alike if buoyancy drives fluxes through them that differ by no more than this factor.
const ALIKE: f64 = ARRIVED * ARRIVED;
/// Fluid has entered a layer once it has come this share of its thickness.
pub const ENTERED: f64 = 0.01;
/// Where a tight layer is looked at before fluid leaves it. Its very end compacts, and may never open.
const DEPTHS_BEFORE_EXIT: [f64; 3] = [ENTERED, 0.1, 0.5];

/// The region that fluid comes from, and the one that it goes into. Beyond a side there is none.
pub type Passage = (usize, Option<usize>);

/// What tells at one station that a wave passes, in the direction of buoyancy or out through a side.
pub struct Detector {
    pub passage: Passage,
    /// Its product with the flux is that over the buoyant flux. It is `None` if the flux tells nothing.
    per_flux: Option<Point>,
    /// The places at which the tight rock may open, with their porosity at the start.
    probes: Vec<(Point, f64)>,
    exponent: f64,
}

impl Detector {
    pub fn at(model: &Model, thickness: &Thickness, station: &Station) -> Self {
        let scenario = &model.scenario;
        let mut flanks = station.flanks(scenario);
        let mut regions = [station.behind, station.ahead.unwrap_or(station.behind)];
        let sinks = station.ahead.is_some() && model.media[station.behind].laws.buoyancy < 0.0;
        let sense = if sinks { -1.0 } else { 1.0 };
        if sinks {
            flanks.reverse();
            regions.reverse();
        }
        let laws = regions.map(|region| &model.media[region].laws);
        let porosity = flanks.map(|place| scenario.background_porosity(place));
        let [before, after] = [0, 1].map(|side| laws[side].permeability(porosity[side]) * (1.0 - porosity[side]));
        let buoyant = laws[0].buoyant_flux(porosity[0]).abs();
        let per_flux = if buoyant > 0.0 { station.normal * (sense / buoyant) } else { Point::zeros() };

        let probe = |side: usize, share: f64| {
            let way = if side == 0 { -sense } else { sense };
            let place = flanks[side] + Point::y() * (way * share * thickness.at(regions[side], station.place.x));
            let place = scenario.domain.bounds().clamp(place);
            (place, model.initial_porosity(place))
        };
        let (per_flux, probes, tight) = match before / after {
            contrast if contrast > ALIKE => (None, vec![probe(1, ENTERED)], 1),
            contrast if contrast < 1.0 / ALIKE => {
                (Some(per_flux), DEPTHS_BEFORE_EXIT.map(|share| probe(0, share)).to_vec(), 0)
            }
            // Buoyancy drives nothing through an upright side, so any flux there is one of pressure.
            _ if station.normal.y == 0.0 && station.ahead.is_none() => {
                let place = flanks[0] - station.normal * (ENTERED * scenario.domain.bounds().max.x);
                (Some(per_flux), vec![(place, model.initial_porosity(place))], 0)
            }
            _ => (Some(per_flux), Vec::new(), 0),
        };
        Self { passage: (regions[0], station.ahead.map(|_| regions[1])), per_flux, probes, exponent: laws[tight].n }
    }

    /// It passes [`ARRIVED`] when a wave does. `flux` is that at the station.
    pub fn signal(&self, flux: Point, snapshot: &mut Snapshot) -> f64 {
        let of_flux = self.per_flux.map_or(f64::INFINITY, |per_flux| flux.dot(&per_flux));
        if self.probes.is_empty() || of_flux < 1.0 {
            return of_flux;
        }
        let growths = self.probes.iter().map(|&(place, initial)| snapshot.state(place).porosity / initial);
        growths.fold(0.0, f64::max).powf(self.exponent).min(of_flux)
    }
}

/// When a signal, given as `(time, value)`, first rises past [`ARRIVED`]. One that starts above it is no arrival.
pub fn arrival(signal: &[Point]) -> Option<f64> {
    let [a, b] = signal.array_windows().find(|[a, b]| a.y <= ARRIVED && b.y > ARRIVED)?;
    Some(a.x + (b.x - a.x) * (ARRIVED - a.y) / (b.y - a.y))
}
