//! A state of rest, from which pressures are measured.
//!
//! In a basin at rest the effective pressure is large, and what a well adds to it is small. An error that is slight
//! beside the whole could hide all that the user asks for.

use crate::element::Element;
use crate::lanes::Lanes;
use crate::mesh::Frame;
use crate::model::Model;

/// A departure below this share of the pressure at rest is taken for none. Slabs are stored in single precision.
const LEAST_DEPARTURE: f64 = 1e-4;

/// The pressure at rest at a cell's quadrature points.
pub struct Rest(Lanes);

impl Rest {
    pub fn on(model: &Model, element: &Element, frame: &Frame) -> Option<Self> {
        let pressure = || Lanes(element.points.map(|point| model.initial_pressure(frame.world(point).y)));
        model.scenario.has_state_of_rest().then(|| Self(pressure()))
    }

    #[inline(always)]
    pub fn squared_departure(&self, pressure: Lanes) -> Lanes {
        (pressure - self.0) * (pressure - self.0) + self.0 * self.0 * LEAST_DEPARTURE.powi(2)
    }
}
