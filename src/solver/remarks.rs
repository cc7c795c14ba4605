//! Findings in words.

use crate::geometry::{Bounds, Point};
use crate::input::number;
use crate::model::Model;
use crate::solution::{Finding, Slab, Topic};

/// A thin sheet of fluid.
pub struct Sill {
    /// Where it is most porous.
    pub place: Point,
    pub extent: Bounds,
    /// In km in a column, in km² in a planar section, and in km³ in an axial one.
    pub fluid: f64,
}

fn since(topic: Topic, time: f64, before: &[Finding]) -> f64 {
    before.iter().find(|finding| finding.topic == topic).map_or(time, |finding| finding.since_myr)
}

impl Sill {
    pub fn finding(&self, model: &Model, time: f64, before: &[Finding]) -> Finding {
        let (domain, since_myr) = (model.scenario.domain, since(Topic::Sill, time, before));
        let content = if domain.is_column() {
            format!("It holds {} of fluid", number::length(self.fluid))
        } else if domain.is_axial() {
            let [radius, volume] = [number::length(self.extent.max.x), number::short(self.fluid * 1e9, 3)];
            format!("It reaches {radius} from the axis and holds {volume} m³ of fluid")
        } else {
            let [length, volume] = [number::length(self.extent.size().norm()), number::short(self.fluid * 1e6, 3)];
            format!("It is {length} long and holds {volume} m³ of fluid for each metre along strike")
        };
        let message = format!(
            "At {} a sill of fluid lies at {}. {content}. Fluid has been ponding since {}.",
            number::time(time),
            model.scenario.describe(self.place),
            number::time(since_myr)
        );
        Finding { topic: Topic::Sill, since_myr, message, peak_mpa: None }
    }
}

/// The note that unloading or a sink has taken the fluid's pressure below 0, at a slab's end or `before`.
pub fn suction(model: &Model, slab: &Slab, before: &[Finding]) -> Option<Finding> {
    /// In MPa: the pressure of the air, which the fluid's is counted from.
    const ATMOSPHERE: f64 = 0.1;
    if let Some(earlier) = before.iter().find(|finding| finding.topic == Topic::Suction) {
        return Some(earlier.clone());
    }
    (model.scenario.has_state_of_rest() && model.knows_fluid_pressure()).then_some(())?;
    let mut least = (Point::zeros(), -ATMOSPHERE);
    slab.visit_pressures(slab.end, f64::INFINITY, |place, _, pressure| {
        let of_fluid = model.fluid_pressure(place.y, slab.end, pressure);
        if of_fluid < least.1 {
            least = (place, of_fluid);
        }
    });
    let message = || {
        format!(
            "By {} the fluid's pressure has fallen below 0 near {}. Real fluid would give off gas there, or let air in, and \
             the rock would have less underpressure.",
            number::time(slab.end),
            model.scenario.describe(least.0)
        )
    };
    (least.1 < -ATMOSPHERE).then(|| Finding {
        topic: Topic::Suction,
        since_myr: slab.end,
        message: message(),
        peak_mpa: None,
    })
}

/// The note on the model's validity, if the greatest `porosity` calls for one or did so `before`.
pub fn fallen_apart(model: &Model, time: f64, place: Point, porosity: f64, before: &[Finding]) -> Option<Finding> {
    let limit = model.porosity_of_fluid();
    let new = || Finding {
        topic: Topic::Validity,
        since_myr: time,
        peak_mpa: None,
        message: format!(
            "At {} porosity passes {} near {}. Rock that porous has fallen apart: the equations are still solved, but \
             take it as a body of fluid, and not as a porosity that rock could have.",
            number::time(time),
            number::short(limit, 2),
            model.scenario.describe(place)
        ),
    };
    before.iter().find(|finding| finding.topic == Topic::Validity).cloned().or_else(|| (porosity > limit).then(new))
}
