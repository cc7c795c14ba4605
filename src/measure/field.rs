//! The quantities that a solution has at each place and time.

use super::phase::{Content, Phase, quotient};
use crate::geometry::Point;
use crate::model::KM_PER_MYR;
use crate::scenario::Scenario;
use crate::scenario::elements::Host;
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
