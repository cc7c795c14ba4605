//! What tables and files can hold of a place and time, and under which names.

use super::field::Field;
use super::phase::Phase;
use super::series::{Precision, Series};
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

    /// A tracer with a unit is given in the bulk and in the fluid. Every table has the first one's C/C₀.
    pub fn tracers(scenario: &Scenario) -> impl Iterator<Item = Self> {
        let of_tracer = |index: usize| {
            let has_unit = scenario.tracers[index].has_unit();
            let in_unit =
                [Phase::Bulk, Phase::Fluid].map(|phase| has_unit.then_some(Field::Concentration(index, phase)));
            [(index == 0 || !has_unit).then_some(Field::Tracer(index))].into_iter().chain(in_unit).flatten()
        };
        (0..scenario.tracers.len()).flat_map(of_tracer).map(Self::Field)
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
        Field::Concentration(..) | Field::Enrichment(_) | Field::Ratio(..) => {
            return of_element(field, scenario, values);
        }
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

/// Such as `La_fluid_ppm`, `La_enrichment` or `La_per_Sm_bulk`.
fn of_element(field: Field, scenario: &Scenario, values: Vec<f64>) -> Series {
    let names: Vec<&str> = field.tracers().map(|index| scenario.tracers[index].name.as_str()).collect();
    let (stem, words) = (names.join("_per_"), names.join("/"));
    let (name, label) = match field {
        Field::Concentration(index, phase) => {
            let unit = scenario.tracers[index].unit.suffix();
            (format!("{stem}_{}{unit}", phase.word()), format!("{words} in the {}", phase.word()))
        }
        Field::Ratio(_, phase) => {
            (format!("{stem}_{}", phase.word()), format!("{words} in the {}, by mass", phase.word()))
        }
        _ => (format!("{stem}_enrichment"), format!("{words} over what its place started with")),
    };
    Series::new(&name, &label, field.unit(scenario).name, values)
}
