//! The name, label and unit of each of a run's [`Measures`].

use super::crossings::{self, Gate};
use super::elements::budget;
use super::overall::{self, Measures};
use super::{Field, Variable, seals};
use crate::scenario::Scenario;
use crate::scenario::units::Quantity;

/// One of the few numbers by which runs are compared. `docs/sweeps.md` defines them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measure {
    /// Its column in a sweep's table, such as `front_height_km`.
    pub name: String,
    /// What it is, in words.
    pub label: String,
    /// Empty for a pure number.
    pub unit: &'static str,
    /// `None` if the run has no such thing, as a column has no channel width.
    pub value: Option<f64>,
}

impl Measures {
    pub fn named(&self, scenario: &Scenario) -> Vec<Measure> {
        let named = |scalar: Scalar| Measure {
            name: scalar.name(scenario),
            label: scalar.label(scenario),
            unit: scalar.unit(scenario),
            value: scalar.value(self),
        };
        Scalar::all(scenario, self.horizons.len(), self.probes.len()).into_iter().map(named).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scalar {
    PeakPorosity,
    FrontHeight,
    ChannelWidth,
    PeakEnrichment,
    /// Beside the base of the layer with this index.
    Enrichment {
        horizon: usize,
        is_above: bool,
    },
    Crossed(Gate),
    Breakthrough(Gate),
    PeakOverpressure,
    Injected,
    /// Of the layer with this index.
    Seal(usize, SealNumber),
    Gain {
        tracer: usize,
        region: usize,
    },
    /// Of the tracer with this index, as is the next.
    Ore(usize, OreNumber),
    Unaccounted(usize),
    /// At the probe with this index.
    Probe(usize, Field),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OreNumber {
    Mass,
    Grade,
    /// Of its centre, along this axis.
    Place(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SealNumber {
    Entered,
    Crossed,
    Reach,
    FractureMargin,
    EnteredShare,
    PassedShare,
}

impl SealNumber {
    const ALL: [Self; 6] =
        [Self::Entered, Self::Crossed, Self::Reach, Self::FractureMargin, Self::EnteredShare, Self::PassedShare];

    /// How its column's name ends, how its label starts, and what it is.
    fn description(self) -> (&'static str, &'static str, Quantity) {
        match self {
            Self::Entered => ("entered_myr", "Time to enter", Quantity::Time),
            Self::Crossed => ("crossed_myr", "Time to cross", Quantity::Time),
            Self::Reach => ("reach_km", "Reach into", Quantity::Length),
            Self::FractureMargin => ("fracture_margin_mpa", "Margin to fracture of", Quantity::Pressure),
            Self::EnteredShare => ("entered_share", "Injected share that entered", Quantity::Pure),
            Self::PassedShare => ("passed_share", "Injected share that passed", Quantity::Pure),
        }
    }
}

impl Scalar {
    pub fn all(scenario: &Scenario, horizons: usize, probes: usize) -> Vec<Self> {
        [Self::of_state(horizons), Self::of_run(scenario), Self::of_probes(scenario, probes)].concat()
    }

    pub fn of_probes(scenario: &Scenario, count: usize) -> Vec<Self> {
        let fields = overall::probed_fields(scenario);
        (0..count).flat_map(|probe| fields.iter().map(move |&field| Self::Probe(probe, field))).collect()
    }

    /// Those of the state that a run has reached.
    pub fn of_state(horizons: usize) -> Vec<Self> {
        let beside = |horizon| [false, true].map(|is_above| Self::Enrichment { horizon, is_above });
        let overall = [Self::PeakPorosity, Self::FrontHeight, Self::ChannelWidth, Self::PeakEnrichment];
        overall.into_iter().chain((1..=horizons).flat_map(beside)).collect()
    }

    /// Those of all that has happened in it.
    pub fn of_run(scenario: &Scenario) -> Vec<Self> {
        let of_gates = Gate::all(scenario).into_iter().flat_map(|gate| [Self::Crossed(gate), Self::Breakthrough(gate)]);
        let injects = scenario.has_injection();
        let numbers = &SealNumber::ALL[..if injects { 6 } else { 4 }];
        let of_seals = seals::layers(scenario)
            .into_iter()
            .flat_map(|layer| numbers.iter().map(move |&own| Self::Seal(layer, own)));
        let of_flow = of_gates.chain([Self::PeakOverpressure]).chain(injects.then_some(Self::Injected)).chain(of_seals);
        of_flow.chain((0..scenario.tracers.len()).flat_map(|tracer| Self::of_tracer(scenario, tracer))).collect()
    }

    pub fn of_tracer(scenario: &Scenario, tracer: usize) -> impl Iterator<Item = Self> {
        let places = (usize::from(scenario.domain.is_column())..2).map(OreNumber::Place);
        let of_ore =
            [OreNumber::Mass, OreNumber::Grade].into_iter().chain(places).map(move |own| Self::Ore(tracer, own));
        of_ore
            .chain(scenario.regions().map(move |region| Self::Gain { tracer, region }))
            .chain([Self::Unaccounted(tracer)])
    }

    pub fn tracer(self) -> Option<usize> {
        match self {
            Self::Gain { tracer, .. } | Self::Ore(tracer, _) | Self::Unaccounted(tracer) => Some(tracer),
            Self::Probe(_, field) => field.tracer(),
            _ => None,
        }
    }

    /// What a run needs to have a value of it.
    pub fn prerequisite(self) -> &'static str {
        match self {
            Self::ChannelWidth => "a channel",
            Self::FrontHeight => "a front: porosity grows nowhere",
            Self::Ore(..) => "ore",
            Self::Probe(..) => "rock at this probe",
            Self::Seal(_, SealNumber::EnteredShare | SealNumber::PassedShare) => "injected fluid",
            Self::Seal(_, SealNumber::FractureMargin) => "rock there that can fracture",
            _ => "such a value",
        }
    }

    /// Whether it is the time of something that may never happen.
    pub fn is_event(self) -> bool {
        self.quantity() == Quantity::Time
    }

    /// Its column in a sweep's table.
    pub fn name(self, scenario: &Scenario) -> String {
        match self {
            Self::Probe(probe, field) => format!("probe_{}_{}", probe + 1, Variable::Field(field).name(scenario)),
            Self::PeakPorosity => "peak_porosity".into(),
            Self::FrontHeight => "front_height_km".into(),
            Self::ChannelWidth => "channel_width_km".into(),
            Self::PeakEnrichment => "peak_enrichment".into(),
            Self::Enrichment { horizon, is_above } => format!("enrichment_{}_horizon_{horizon}", side(is_above)),
            Self::Crossed(gate) => format!("crossed_{}_{}", gate.key(), crossings::unit(scenario.domain).key),
            Self::Breakthrough(gate) => format!("breakthrough_{}_myr", gate.key()),
            Self::PeakOverpressure => "peak_overpressure_mpa".into(),
            Self::Injected => format!("injected_{}", crossings::unit(scenario.domain).key),
            Self::Seal(layer, number) => format!("seal_{}_{}", layer + 1, number.description().0),
            Self::Gain { tracer, region } => {
                let rock = scenario.region_key(region).replace('.', "_");
                format!("{}_gain_{rock}_{}", scenario.tracers[tracer].name, budget::mass_unit(scenario.domain).key)
            }
            Self::Unaccounted(tracer) => {
                format!("{}_unaccounted_{}", scenario.tracers[tracer].name, budget::mass_unit(scenario.domain).key)
            }
            Self::Ore(tracer, number) => {
                let tracer = &scenario.tracers[tracer];
                let ending = match number {
                    OreNumber::Mass => budget::mass_unit(scenario.domain).key.into(),
                    OreNumber::Grade => format!("grade{}", tracer.unit.suffix()),
                    OreNumber::Place(axis) => format!("x{}_km", axis + 1),
                };
                format!("{}_ore_{ending}", tracer.name)
            }
        }
    }

    pub fn label(self, scenario: &Scenario) -> String {
        match self {
            Self::PeakPorosity => "Peak porosity".into(),
            Self::FrontHeight => "Front height".into(),
            Self::ChannelWidth => "Channel width".into(),
            Self::PeakEnrichment => "Peak enrichment C/C₀".into(),
            Self::Enrichment { horizon, is_above } => {
                format!("Enrichment C/C₀ {} the base of {}", side(is_above), layer_name(scenario, horizon))
            }
            Self::Crossed(gate) => format!("Fluid {}", gate.name(scenario)),
            Self::Breakthrough(Gate::Side(side)) => format!("Breakthrough at the {}", side.key()),
            Self::Breakthrough(gate) => format!("Breakthrough {}", gate.name(scenario)),
            Self::Probe(probe, field) => {
                let title = field.title(scenario);
                let unit = format!(" ({})", field.unit(scenario).name);
                format!("{} at probe {}", title.trim_end_matches(&unit), probe + 1)
            }
            Self::PeakOverpressure => "Peak overpressure".into(),
            Self::Injected => "Fluid injected".into(),
            Self::Seal(layer, number) => format!("{} {}", number.description().1, layer_name(scenario, layer)),
            Self::Gain { tracer, region } => {
                format!("Gain of {} in {}", scenario.tracers[tracer].name, scenario.region_name(region))
            }
            Self::Unaccounted(tracer) => format!("Error in the gains of {}", scenario.tracers[tracer].name),
            Self::Ore(tracer, number) => {
                let what = match number {
                    OreNumber::Mass => "Mass",
                    OreNumber::Grade => "Grade",
                    OreNumber::Place(0) => "Sideways place",
                    OreNumber::Place(_) => "Height",
                };
                format!("{what} of {} ore", scenario.tracers[tracer].name)
            }
        }
    }

    pub fn quantity(self) -> Quantity {
        match self {
            Self::FrontHeight | Self::ChannelWidth | Self::Ore(_, OreNumber::Place(_)) => Quantity::Length,
            Self::Breakthrough(_) => Quantity::Time,
            Self::PeakOverpressure => Quantity::Pressure,
            Self::Seal(_, number) => number.description().2,
            Self::Probe(_, field) => field.quantity(),
            _ => Quantity::Pure,
        }
    }

    pub fn unit(self, scenario: &Scenario) -> &'static str {
        match self {
            Self::Crossed(_) | Self::Injected => crossings::unit(scenario.domain).name,
            Self::Gain { .. } | Self::Unaccounted(_) | Self::Ore(_, OreNumber::Mass) => {
                budget::mass_unit(scenario.domain).name
            }
            Self::Ore(tracer, OreNumber::Grade) => {
                Quantity::of_concentration(scenario.tracers[tracer].unit).stored_unit().name
            }
            Self::Probe(_, field @ Field::Concentration(..)) => field.unit(scenario).name,
            _ => self.quantity().stored_unit().name,
        }
    }

    pub fn value(self, measures: &Measures) -> Option<f64> {
        match self {
            Self::Probe(probe, field) => measures.probes.get(probe)?.get(&field.key()).copied(),
            Self::PeakPorosity => measures.peak_porosity,
            Self::FrontHeight => measures.front_km,
            Self::ChannelWidth => measures.channel_width_km,
            Self::PeakEnrichment => measures.peak_enrichment,
            Self::Enrichment { horizon, is_above } => measures.horizons.get(horizon - 1)?[usize::from(is_above)],
            Self::Crossed(gate) => Some(measures.crossings.get(&gate.key())?.0),
            Self::Breakthrough(gate) => measures.crossings.get(&gate.key())?.1,
            Self::PeakOverpressure => measures.peak_overpressure_mpa,
            Self::Injected => measures.injected,
            Self::Gain { tracer, region } => measures.budgets.get(tracer)?.gains.get(region).copied(),
            Self::Unaccounted(tracer) => measures.budgets.get(tracer)?.unaccounted,
            Self::Ore(tracer, number) => {
                let ore = measures.budgets.get(tracer)?.ore;
                match number {
                    OreNumber::Mass => Some(ore.map_or(0.0, |ore| ore.rock_mass)),
                    OreNumber::Grade => Some(ore?.grade),
                    OreNumber::Place(axis) => Some(ore?.centre_km[axis]),
                }
            }
            Self::Seal(layer, number) => {
                let seal = measures.seals.iter().find(|seal| seal.layer == layer + 1)?;
                match number {
                    SealNumber::Entered => seal.entered_myr,
                    SealNumber::Crossed => seal.crossed_myr,
                    SealNumber::Reach => Some(seal.reach_km),
                    SealNumber::FractureMargin => seal.fracture_margin_mpa,
                    SealNumber::EnteredShare => seal.entered_share,
                    SealNumber::PassedShare => seal.passed_share,
                }
            }
        }
    }
}

/// A sweep's case may have more layers than the scenario that it was made from.
fn layer_name(scenario: &Scenario, layer: usize) -> String {
    if layer < scenario.layers.len() { scenario.distinct_name(layer) } else { format!("Layer {}", layer + 1) }
}

fn side(is_above: bool) -> &'static str {
    if is_above { "above" } else { "below" }
}
