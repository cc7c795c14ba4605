//! What tables and files can hold of a place and time, and under which names.

use std::collections::BTreeSet;

use super::field::Field;
use super::series::{Precision, Series};
use crate::error::{Error, Result};
use crate::input::suggest;
use crate::scenario::Scenario;

/// Stored coefficients have about seven.
const DIGITS: usize = 9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Variable {
    Field(Field),
    /// The Darcy flux along x1 or x2.
    Flux(usize),
}

impl Variable {
    pub const POROSITY: Self = Self::Field(Field::Porosity);
    pub const PRESSURE: Self = Self::Field(Field::Pressure);

    pub fn tracers(scenario: &Scenario) -> impl Iterator<Item = Self> {
        (0..scenario.tracers.len()).map(|index| Self::Field(Field::Tracer(index)))
    }

    /// Porosity, pressure and the tracers.
    pub fn scalars(scenario: &Scenario) -> Vec<Self> {
        [Self::POROSITY, Self::PRESSURE].into_iter().chain(Self::tracers(scenario)).collect()
    }

    /// What files have beside those for a scenario with a state of rest or a load.
    pub fn of_fluid(scenario: &Scenario) -> impl Iterator<Item = Self> {
        let is_wanted = scenario.has_state_of_rest() || !scenario.load.pressure_mpa.is_zero();
        let fields = [Field::Overpressure, Field::FluidPressure]
            .into_iter()
            .chain(scenario.has_injection().then_some(Field::Injected));
        fields.filter(move |_| is_wanted).map(Self::Field)
    }

    /// The [scalars](Self::scalars), and those [of the fluid](Self::of_fluid).
    pub fn exported(scenario: &Scenario) -> Vec<Self> {
        Self::scalars(scenario).into_iter().chain(Self::of_fluid(scenario)).collect()
    }

    /// The same with the flux.
    pub fn usual(scenario: &Scenario) -> Vec<Self> {
        let across = (!scenario.domain.is_column()).then_some(Self::Flux(0));
        [Self::POROSITY, Self::PRESSURE, Self::Flux(1)]
            .into_iter()
            .chain(across)
            .chain(Self::tracers(scenario))
            .chain(Self::of_fluid(scenario))
            .collect()
    }

    pub fn named(name: &str, scenario: &Scenario) -> Result<Self> {
        let mut all = Self::usual(scenario);
        all.push(Self::Flux(0));
        all.extend(Field::physical(scenario).into_iter().map(Self::Field));
        let names: Vec<String> = all.iter().map(|variable| variable.name(scenario)).collect();
        names.iter().position(|known| known == name).map(|index| all[index]).ok_or_else(|| {
            let distinct: BTreeSet<&str> = names.iter().map(String::as_str).collect();
            Error::input(format!("there is no variable `{name}`; {}", suggest(name, &Vec::from_iter(distinct))))
        })
    }

    /// The first tracer's series is `tracer`, and any other's `tracer_NAME`.
    pub fn name(self, scenario: &Scenario) -> String {
        self.series(scenario, Vec::new()).name
    }

    pub fn series(self, scenario: &Scenario, values: Vec<f64>) -> Series {
        let series = match self {
            Self::Flux(0) => Series::new("flux_x1", "rightward Darcy flux", "m/yr", values),
            Self::Flux(_) => Series::new("flux_x2", "upward Darcy flux", "m/yr", values),
            Self::Field(field) => of_field(field, scenario, values),
        };
        series.with_precision(Precision::Digits(DIGITS))
    }
}

fn of_field(field: Field, scenario: &Scenario, values: Vec<f64>) -> Series {
    let (name, label, unit) = match field {
        Field::Porosity => ("porosity", "porosity", ""),
        Field::Pressure => ("pressure_mpa", "effective pressure", "MPa"),
        Field::Overpressure => ("overpressure_mpa", "fluid pressure above that at rest", "MPa"),
        Field::FluidPressure => ("fluid_pressure_mpa", "fluid pressure", "MPa"),
        Field::Injected => ("injected_share", "injected share of the fluid", ""),
        Field::Tracer(_) => ("tracer", "C/C0", ""),
        Field::PorosityChange => ("porosity_change", "change in porosity since the start", ""),
        Field::Permeability => ("mobility_m2_per_pa_s", "permeability over fluid viscosity", "m²/Pa s"),
        Field::Flux => ("flux_m_per_yr", "size of the Darcy flux", "m/yr"),
        Field::FluidFraction(_) => ("fluid_fraction", "in the fluid", "kg/kg"),
        Field::SolidFraction(_) => ("solid_fraction", "in the solid", "kg/kg"),
        Field::RefinementLevel => ("refinement_level", "refinement level", ""),
        Field::CellSize => ("cell_size_m", "cell thickness", "m"),
        Field::TimeStep => ("time_step", "time step", Field::step_unit(scenario).0),
        Field::ErrorIndicator => ("error_indicator", "share of the error budget", ""),
    };
    let mut series = Series::new(name, label, unit, values);
    if let Some(index) = field.tracer()
        && let Some(tracer) = scenario.tracers.get(index)
    {
        series.label = format!("{} {label}", tracer.name);
        if index > 0 {
            series.name = format!("{name}_{}", tracer.name);
        }
    }
    series
}
