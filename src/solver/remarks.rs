//! Findings in words.

use crate::geometry::{Bounds, Point};
use crate::input::number;
use crate::model::Model;
use crate::solution::{Finding, Topic};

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
