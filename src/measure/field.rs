//! The quantities that a solution has at each place and time.

use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::input::{number, suggest};
use crate::model::{KM_PER_MYR, Laws};
use crate::scenario::units::{Quantity, Unit};
use crate::scenario::{Scenario, Tracer};
use crate::solution::{Solution, State};
use crate::tracer::Foot;

/// Those that belong to a tracer hold its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Field {
    Porosity,
    Pressure,
    Tracer(usize),
    PorosityChange,
    Permeability,
    Flux,
    FluidFraction(usize),
    SolidFraction(usize),
    RefinementLevel,
    CellSize,
    TimeStep,
    ErrorIndicator,
    Overpressure,
    FluidPressure,
    /// The injected fluid's share of the fluid.
    Injected,
}

impl Field {
    pub const MAIN: [Self; 3] = [Self::Porosity, Self::Pressure, Self::Tracer(0)];
    pub const OF_GRID: [Self; 4] = [Self::RefinementLevel, Self::CellSize, Self::TimeStep, Self::ErrorIndicator];

    /// The three that suit a scenario, once they are taken [within](Self::within) it.
    pub fn main(scenario: &Scenario) -> [Self; 3] {
        match scenario.has_state_of_rest() {
            true if scenario.load.pressure_mpa.varies() && !scenario.has_injection() => {
                [Self::Pressure, Self::Overpressure, Self::PorosityChange]
            }
            true => [Self::Porosity, Self::Overpressure, Self::Injected],
            false => Self::MAIN,
        }
    }

    /// The one that tells most. In a basin at rest, porosity hardly changes.
    pub fn foremost(scenario: &Scenario) -> Self {
        if scenario.has_state_of_rest() { Self::Overpressure } else { Self::Porosity }
    }

    /// Every physical field of a scenario.
    pub fn physical(scenario: &Scenario) -> Vec<Self> {
        let tracers = 0..scenario.tracers.len();
        let flow = [Self::PorosityChange, Self::Permeability, Self::Flux];
        let fractions = tracers.clone().flat_map(|i| [Self::FluidFraction(i), Self::SolidFraction(i)]);
        [Self::Porosity, Self::Pressure, Self::Overpressure, Self::FluidPressure]
            .into_iter()
            .chain(scenario.has_injection().then_some(Self::Injected))
            .chain(tracers.map(Self::Tracer))
            .chain(flow)
            .chain(fractions)
            .collect()
    }

    /// The field's name in commands and lessons: `tracer` is the first tracer, `tracer.2` the second.
    pub fn key(self) -> String {
        let name = match self {
            Self::Porosity => "porosity",
            Self::Pressure => "pressure",
            Self::Overpressure => "overpressure",
            Self::FluidPressure => "fluid-pressure",
            Self::Injected => "injected",
            Self::Tracer(_) => "tracer",
            Self::PorosityChange => "porosity-change",
            Self::Permeability => "permeability",
            Self::Flux => "flux",
            Self::FluidFraction(_) => "fluid-fraction",
            Self::SolidFraction(_) => "solid-fraction",
            Self::RefinementLevel => "refinement-level",
            Self::CellSize => "cell-size",
            Self::TimeStep => "time-step",
            Self::ErrorIndicator => "error-indicator",
        };
        self.tracer().filter(|&index| index > 0).map_or(name.to_owned(), |index| format!("{name}.{}", index + 1))
    }

    pub fn from_key(key: &str, scenario: &Scenario) -> Result<Self> {
        let all: Vec<Self> = Self::physical(scenario).into_iter().chain(Self::OF_GRID).collect();
        let keys: Vec<String> = all.iter().map(|field| field.key()).collect();
        keys.iter().position(|known| known == key).map(|index| all[index]).ok_or_else(|| {
            Error::input(format!(
                "there is no field `{key}`; {}",
                suggest(key, &keys.iter().map(String::as_str).collect::<Vec<_>>())
            ))
        })
    }

    pub fn tracer(self) -> Option<usize> {
        match self {
            Self::Tracer(index) | Self::FluidFraction(index) | Self::SolidFraction(index) => Some(index),
            _ => None,
        }
    }

    /// The tracer whose paths give its values, if paths do.
    pub fn traced(self, scenario: &Scenario) -> Option<&Tracer> {
        if self == Self::Injected { Some(Tracer::of_injected_fluid()) } else { scenario.tracers.get(self.tracer()?) }
    }

    /// The field itself, or the first tracer if it belongs to a tracer or to wells that the scenario lacks.
    pub fn within(self, scenario: &Scenario) -> Self {
        let lacks_wells = self == Self::Injected && !scenario.has_injection();
        if lacks_wells || self.tracer().is_some_and(|index| index >= scenario.tracers.len()) {
            Self::Tracer(0)
        } else {
            self
        }
    }

    /// Name and unit.
    pub fn title(self, scenario: &Scenario) -> String {
        let named = self.tracer().and_then(|index| scenario.tracers.get(index)).filter(|_| scenario.tracers.len() > 1);
        let tracer = named.map_or("Tracer", |tracer| &tracer.name);
        let name: String = match self {
            Self::Porosity => "Porosity".into(),
            Self::Pressure => "Effective pressure".into(),
            Self::Overpressure => "Overpressure".into(),
            Self::FluidPressure => "Fluid pressure".into(),
            Self::Injected => "Injected share of the fluid".into(),
            Self::Tracer(_) => format!("{tracer} C/C₀"),
            Self::PorosityChange => "Porosity change".into(),
            Self::Permeability => "Permeability".into(),
            Self::Flux => "Darcy flux".into(),
            Self::FluidFraction(_) => format!("{tracer} in fluid (kg/kg)"),
            Self::SolidFraction(_) => format!("{tracer} in solid (kg/kg)"),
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
            Self::PorosityChange => "φ − φ(0)".into(),
            Self::Permeability => self.unit(scenario).label("k"),
            Self::Flux => self.unit(scenario).label("Flux"),
            _ => self.title(scenario),
        }
    }

    pub fn step_unit(scenario: &Scenario) -> (&'static str, f64) {
        number::time_unit(scenario.domain.duration_myr / 50.0)
    }

    /// The value at a place with this state. `foot` is asked only by the fields of a tracer.
    #[inline(always)]
    pub fn value(
        self,
        solution: &Solution,
        place: Point,
        time: f64,
        state: &State,
        foot: impl FnOnce() -> Foot,
    ) -> f64 {
        let model = &*solution.model;
        let scenario = solution.scenario();
        match self {
            Self::Porosity => state.porosity,
            Self::Pressure => state.pressure,
            Self::Overpressure => model.overpressure(place.y, time, state.pressure),
            Self::FluidPressure => model.fluid_pressure(place.y, time, state.pressure),
            // The model's solid does not move, which lets the sum of a path stray a little past 1.
            Self::Injected => foot().injected.clamp(0.0, 1.0),
            Self::PorosityChange => state.porosity - model.initial_porosity(place),
            Self::Permeability => model.media[scenario.region_at(place)].laws.permeability_si(state.porosity),
            Self::Flux => state.flux.norm() / KM_PER_MYR,
            Self::Tracer(index) | Self::FluidFraction(index) | Self::SolidFraction(index) => {
                let Some(tracer) = scenario.tracers.get(index) else { return f64::NAN };
                // As in the paper, C0 is 1 kg/m³.
                tracer.in_fluid(model, foot())
                    * match self {
                        Self::Tracer(_) => tracer.capacity(state.porosity),
                        Self::FluidFraction(_) => 1.0 / scenario.rock.fluid_density_kg_m3,
                        _ => tracer.partition / scenario.rock_of(scenario.region_at(place)).solid_density_kg_m3,
                    }
            }
            Self::RefinementLevel | Self::CellSize | Self::TimeStep | Self::ErrorIndicator => {
                self.of_grid(solution, place, time)
            }
        }
    }

    fn of_grid(self, solution: &Solution, place: Point, time: f64) -> f64 {
        let Some(slab) = solution.slab_at(time) else { return f64::NAN };
        let cell = slab.locate(place, &mut 0);
        let (depth, time_level, indicator) = slab.adaptation(cell);
        match self {
            Self::RefinementLevel => depth.into(),
            Self::CellSize => 1e3 * slab.cell_size(cell).0,
            Self::TimeStep => {
                (slab.end - slab.start) / f64::from(1 << time_level) * Self::step_unit(solution.scenario()).1
            }
            // Below this a cell is at rest, and its indicator is rounding.
            _ => indicator.map_or(f64::NAN, |share| share.max(1e-8)),
        }
    }

    /// The exact value at one place and time.
    pub fn at(self, solution: &Solution, place: Point, time: f64) -> f64 {
        let tracer = self.traced(solution.scenario());
        let foot = || tracer.map_or_else(Foot::default, |tracer| tracer.foot(solution, place, time));
        self.value(solution, place, time, &solution.at(time).state(place), foot)
    }
}
