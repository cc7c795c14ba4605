//! The colours in which each field is usually shown.

use crate::measure::Field;
use crate::render::canvas::colour::{Colouring, Extent, Palette, Scale};
use crate::scenario::Scenario;

impl Field {
    /// The palette, and the value that it diverges about.
    pub fn palette(self) -> (Palette, Option<f64>) {
        match self {
            Self::Pressure | Self::Overpressure | Self::PorosityChange => (Palette::BlueRed, Some(0.0)),
            Self::Tracer(_) | Self::Enrichment(_) => (Palette::PurpleOrange, Some(1.0)),
            Self::RefinementLevel | Self::CellSize | Self::TimeStep | Self::ErrorIndicator => (Palette::Plasma, None),
            _ => (Palette::Viridis, None),
        }
    }

    /// The usual scale for values that have this extent.
    pub fn scale_over(self, extent: Extent, scenario: &Scenario) -> Scale {
        let (palette, centre) = self.palette();
        Scale { unit: self.unit(scenario), ..Scale::new(palette, extent, centre, self.colouring()) }
    }

    /// Some fields have a log scale, or a linear one, whatever their values.
    pub fn colouring(self) -> Colouring {
        let spans_decades = matches!(self, Self::Permeability | Self::CellSize | Self::TimeStep | Self::ErrorIndicator);
        let is_linear = matches!(self, Self::Injected | Self::FluidPressure);
        Colouring { range: None, log: (spans_decades || is_linear).then_some(spans_decades) }
    }
}
