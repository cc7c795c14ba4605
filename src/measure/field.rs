//! The quantities that a solution has at each place and time.

use super::phase::{Content, Phase, quotient};
use crate::geometry::Point;
use crate::input::number;
use crate::model::{KM_PER_MYR, Laws};
use crate::scenario::Scenario;
use crate::scenario::elements::Host;
use crate::scenario::units::{Quantity, Unit};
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
    /// In the tracer's unit.
    Concentration(usize, Phase),
    /// The bulk's concentration over that which its place started with.
    Enrichment(usize),
    /// The first over the second, by mass.
    Ratio([usize; 2], Phase),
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
            false => [Self::Porosity, Self::Pressure, Self::of_tracer(scenario, 0)],
        }
    }

    /// The one that shows best what the flow has done to a tracer. A contrast between rocks would hide that.
    pub fn of_tracer(scenario: &Scenario, tracer: usize) -> Self {
        let starts =
            || scenario.regions().filter_map(|region| Host::Region(region).concentration().in_use(scenario, tracer));
        match scenario.tracers[tracer].has_unit() {
            false if starts().all(|start| start == 1.0) => Self::Tracer(tracer),
            _ if starts().all(|start| start > 0.0) => Self::Enrichment(tracer),
            _ => Self::in_phase(scenario, tracer, Phase::Bulk),
        }
    }

    /// A tracer's concentration.
    pub fn in_phase(scenario: &Scenario, tracer: usize, phase: Phase) -> Self {
        let is_relative = !scenario.tracers[tracer].has_unit();
        if is_relative && phase == Phase::Bulk { Self::Tracer(tracer) } else { Self::Concentration(tracer, phase) }
    }

    /// The one that tells most. In a basin at rest, porosity hardly changes.
    pub fn foremost(scenario: &Scenario) -> Self {
        if scenario.has_state_of_rest() { Self::Overpressure } else { Self::Porosity }
    }

    /// Those of a scenario's flow.
    pub fn of_flow(scenario: &Scenario) -> Vec<Self> {
        [Self::Porosity, Self::Pressure, Self::Overpressure, Self::FluidPressure]
            .into_iter()
            .chain(scenario.has_injection().then_some(Self::Injected))
            .chain([Self::PorosityChange, Self::Permeability, Self::Flux])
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
            Self::Concentration(_, phase) => phase.word(),
            Self::Enrichment(_) => "enrichment",
            Self::Ratio([above, below], phase) => return format!("{}-ratio.{}.{}", phase.word(), above + 1, below + 1),
        };
        self.tracer().filter(|&index| index > 0).map_or(name.to_owned(), |index| format!("{name}.{}", index + 1))
    }

    /// The first of its tracers.
    pub fn tracer(self) -> Option<usize> {
        self.tracers().next()
    }

    pub fn tracers(self) -> impl Iterator<Item = usize> {
        let both = match self {
            Self::Tracer(index) | Self::FluidFraction(index) | Self::SolidFraction(index) => [Some(index), None],
            Self::Concentration(index, _) | Self::Enrichment(index) => [Some(index), None],
            Self::Ratio(pair, _) => pair.map(Some),
            _ => [None; 2],
        };
        both.into_iter().flatten()
    }

    /// The same kind of field, of other tracers.
    pub fn with_tracers(mut self, other: impl Fn(usize) -> usize) -> Self {
        match &mut self {
            Self::Tracer(index) | Self::FluidFraction(index) | Self::SolidFraction(index) => *index = other(*index),
            Self::Concentration(index, _) | Self::Enrichment(index) => *index = other(*index),
            Self::Ratio(pair, _) => *pair = pair.map(other),
            _ => {}
        }
        self
    }

    /// The solutes whose paths give its values.
    pub fn traced(self, scenario: &Scenario) -> impl Iterator<Item = usize> + use<> {
        let count = scenario.tracers.len();
        self.tracers().filter(move |&index| index < count).chain((self == Self::Injected).then_some(count))
    }

    pub fn is_traced(self) -> bool {
        self == Self::Injected || self.tracer().is_some()
    }

    /// The field itself, or one of the first tracer if it belongs to a tracer or to wells that the scenario lacks.
    pub fn within(self, scenario: &Scenario) -> Self {
        let lacks_wells = self == Self::Injected && !scenario.has_injection();
        match self {
            _ if lacks_wells || self.tracers().any(|index| index >= scenario.tracers.len()) => {
                Self::of_tracer(scenario, 0)
            }
            Self::Tracer(index) => Self::in_phase(scenario, index, Phase::Bulk),
            Self::Concentration(index, phase) => Self::in_phase(scenario, index, phase),
            _ => self,
        }
    }

    /// The same for two scenarios. It is porosity if their tracers are other elements, or count in other units.
    pub fn within_both(self, first: &Scenario, second: &Scenario) -> Self {
        let field = self.within(first).within(second);
        let agrees = |index: usize| {
            let [one, other] = [first, second].map(|scenario| &scenario.tracers[index]);
            one.unit == other.unit && (one.name == other.name || !one.has_unit())
        };
        if field.tracers().all(agrees) { field } else { Self::Porosity }
    }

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

    /// The value at a place with this state. `foot` is asked only for the solutes that are [traced](Self::traced).
    #[inline(always)]
    pub fn value(
        self,
        solution: &Solution,
        place: Point,
        time: f64,
        state: &State,
        mut foot: impl FnMut(usize) -> Foot,
    ) -> f64 {
        let model = &*solution.model;
        let scenario = solution.scenario();
        if self.tracers().any(|index| index >= scenario.tracers.len()) {
            return f64::NAN;
        }
        let mut content = |index: usize| Content::new(model, index, place, state.porosity, foot(index));
        match self {
            Self::Porosity => state.porosity,
            Self::Pressure => state.pressure,
            Self::Overpressure => model.overpressure(place.y, time, state.pressure),
            Self::FluidPressure => model.fluid_pressure(place.y, time, state.pressure),
            // The model's solid does not move, which lets the sum of a path stray a little past 1.
            Self::Injected => foot(scenario.tracers.len()).injected.clamp(0.0, 1.0),
            Self::PorosityChange => state.porosity - model.initial_porosity(place),
            Self::Permeability => model.media[scenario.region_at(place)].laws.permeability_si(state.porosity),
            Self::Flux => state.flux.norm() / KM_PER_MYR,
            Self::Tracer(index) => content(index).per_volume(Phase::Bulk),
            Self::FluidFraction(index) => content(index).mass_fraction(Phase::Fluid),
            Self::SolidFraction(index) => content(index).mass_fraction(Phase::Solid),
            Self::Concentration(index, phase) => content(index).concentration(phase),
            Self::Enrichment(index) => content(index).enrichment_over(&Content::at_start(model, index, place)),
            Self::Ratio([above, below], phase) => {
                quotient(content(above).per_volume(phase), content(below).per_volume(phase))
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

    /// The value of a field of one tracer, where a particle carries this total concentration.
    pub fn of_carried(self, solution: &Solution, place: Point, time: f64, carried: f64) -> f64 {
        let state = solution.at(time).state(place);
        let foot = |solute: usize| {
            Foot::carrying(
                carried / solution.model.solutes[solute].rock_at(solution.scenario(), place).capacity(state.porosity),
            )
        };
        self.value(solution, place, time, &state, foot)
    }

    /// The exact value at one place and time.
    pub fn at(self, solution: &Solution, place: Point, time: f64) -> f64 {
        let foot = |solute: usize| solution.model.solutes[solute].foot(solution, place, time);
        self.value(solution, place, time, &solution.at(time).state(place), foot)
    }
}
