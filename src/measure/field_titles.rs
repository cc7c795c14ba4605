//! What each field is called in pictures, and the unit that it is shown in.

use super::field::Field;
use super::phase::Phase;
use crate::input::number;
use crate::model::{KM_PER_MYR, Laws};
use crate::scenario::Scenario;
use crate::scenario::units::{Quantity, Unit};

impl Field {
    /// What titles call a tracer.
    fn tracer_name(scenario: &Scenario, index: usize) -> &str {
        let named = scenario.tracers.get(index).filter(|own| scenario.tracers.len() > 1 || own.has_unit());
        named.map_or("Tracer", |tracer| &tracer.name)
    }

    /// Name and unit.
    pub fn title(self, scenario: &Scenario) -> String {
        let tracer = self.tracer().map_or("", |index| Self::tracer_name(scenario, index));
        let has_unit = self.tracer().and_then(|index| scenario.tracers.get(index)).is_some_and(|own| own.has_unit());
        let fraction = if has_unit { "kg/kg" } else { "kg/kg if C₀ = 1 kg/m³" };
        let name: String = match self {
            Self::Porosity => "Porosity".into(),
            Self::Pressure => "Effective pressure".into(),
            Self::Overpressure => "Overpressure".into(),
            Self::FluidPressure => "Fluid pressure".into(),
            Self::Injected => "Injected share of the fluid".into(),
            Self::Tracer(_) if has_unit => format!("{tracer} in bulk (kg/m³)"),
            Self::Tracer(_) => format!("{tracer} C/C₀"),
            Self::Concentration(_, phase) if has_unit => format!("{tracer} in {}", phase.word()),
            Self::Concentration(_, phase) => format!("{tracer} in {} C/C₀", phase.word()),
            Self::Enrichment(_) => format!("{tracer} enrichment"),
            Self::Ratio([_, below], phase) => {
                format!("{tracer}/{} in {}", Self::tracer_name(scenario, below), phase.word())
            }
            Self::PorosityChange => "Porosity change".into(),
            Self::Permeability => "Permeability".into(),
            Self::Flux => "Darcy flux".into(),
            Self::FluidFraction(_) => format!("{tracer} in fluid ({fraction})"),
            Self::SolidFraction(_) => format!("{tracer} in solid ({fraction})"),
            Self::RefinementLevel => "Refinement level".into(),
            Self::CellSize => "Cell thickness".into(),
            Self::TimeStep => "Time step".into(),
            Self::ErrorIndicator => "Error indicator".into(),
        };
        self.unit(scenario).label(&name)
    }

    /// What its values are, if they count in that quantity's stored unit.
    pub fn quantity(self) -> Quantity {
        match self {
            Self::Pressure | Self::Overpressure | Self::FluidPressure => Quantity::Pressure,
            Self::Permeability => Quantity::Mobility,
            Self::Flux => Quantity::Speed,
            _ => Quantity::Pure,
        }
    }

    /// The unit that its values are shown in.
    pub fn unit(self, scenario: &Scenario) -> Unit {
        let units = scenario.units();
        let mobilities =
            || scenario.regions().map(|region| scenario.rock_of(region).mobility(scenario.material(region).porosity));
        // The unit of a field that counts `per_stored` of its values in one of the quantity's.
        let rescaled = |unit: Unit, per_stored: f64| Unit::new(unit.name, unit.size * per_stored);
        match self {
            Self::Pressure | Self::Overpressure | Self::FluidPressure => units.pressure,
            Self::Permeability => units.of(Quantity::Mobility, mobilities().fold(f64::INFINITY, f64::min)),
            Self::Flux => {
                let fluxes =
                    scenario.regions().map(|r| Laws::of(scenario, r).buoyant_flux(scenario.material(r).porosity));
                units.of(Quantity::Speed, fluxes.map(f64::abs).fold(f64::INFINITY, f64::min) / KM_PER_MYR)
            }
            Self::Concentration(index, _) if let Some(tracer) = scenario.tracers.get(index) => {
                Quantity::of_concentration(tracer.unit).stored_unit()
            }
            Self::CellSize if units.is_scaled() => rescaled(units.length, 1e3),
            Self::CellSize => Unit::new("m", 1.0),
            Self::TimeStep => {
                rescaled(units.of(Quantity::Time, scenario.duration_myr() / 50.0), Self::step_unit(scenario).1)
            }
            _ => Unit::default(),
        }
    }

    /// A value as the field's title would have it.
    pub fn text(self, scenario: &Scenario, value: f64, digits: usize) -> String {
        number::short(self.unit(scenario).shown(value), digits)
    }

    /// A title for a narrow map.
    pub fn short_title(self, scenario: &Scenario) -> String {
        match self {
            Self::Pressure => self.unit(scenario).label("Eff. p"),
            Self::Overpressure => self.unit(scenario).label("Overp."),
            Self::FluidPressure => self.unit(scenario).label("Fluid p"),
            Self::Injected => "Injected".into(),
            Self::Tracer(_) if scenario.tracers.len() == 1 => "C/C₀".into(),
            Self::Tracer(index) if let Some(tracer) = scenario.tracers.get(index) => tracer.name.clone(),
            Self::Enrichment(_) if scenario.tracers.len() == 1 => "Enrichment".into(),
            Self::Enrichment(index) => format!("{} / start", Self::tracer_name(scenario, index)),
            Self::Concentration(index, Phase::Bulk) => self.unit(scenario).label(Self::tracer_name(scenario, index)),
            Self::Ratio(pair, Phase::Bulk) => pair.map(|index| Self::tracer_name(scenario, index)).join("/"),
            Self::PorosityChange => "φ − φ(0)".into(),
            Self::Permeability => self.unit(scenario).label("k"),
            Self::Flux => self.unit(scenario).label("Flux"),
            _ => self.title(scenario),
        }
    }

    pub fn step_unit(scenario: &Scenario) -> (&'static str, f64) {
        number::time_unit(scenario.domain.duration_myr / 50.0)
    }
}
