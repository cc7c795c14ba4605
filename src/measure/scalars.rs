//! The name, label and unit of each of a run's [`Measures`].

use super::crossings::{self, Gate};
use super::overall::Measures;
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
            label: scalar.label(),
            unit: scalar.unit(scenario),
            value: scalar.value(self),
        };
        Scalar::of_state(self.horizons.len()).into_iter().chain(Scalar::of_gates(scenario)).map(named).collect()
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
}

impl Scalar {
    /// Those of the state that a run has reached.
    pub fn of_state(horizons: usize) -> Vec<Self> {
        let beside = |horizon| [false, true].map(|is_above| Self::Enrichment { horizon, is_above });
        let overall = [Self::PeakPorosity, Self::FrontHeight, Self::ChannelWidth, Self::PeakEnrichment];
        overall.into_iter().chain((1..=horizons).flat_map(beside)).collect()
    }

    pub fn of_gates(scenario: &Scenario) -> Vec<Self> {
        Gate::all(scenario).into_iter().flat_map(|gate| [Self::Crossed(gate), Self::Breakthrough(gate)]).collect()
    }

    /// Its column in a sweep's table.
    pub fn name(self, scenario: &Scenario) -> String {
        match self {
            Self::PeakPorosity => "peak_porosity".into(),
            Self::FrontHeight => "front_height_km".into(),
            Self::ChannelWidth => "channel_width_km".into(),
            Self::PeakEnrichment => "peak_enrichment".into(),
            Self::Enrichment { horizon, is_above } => format!("enrichment_{}_horizon_{horizon}", side(is_above)),
            Self::Crossed(gate) => format!("crossed_{}_{}", gate.key(), crossings::unit(scenario.domain).key),
            Self::Breakthrough(gate) => format!("breakthrough_{}_myr", gate.key()),
        }
    }

    pub fn label(self) -> String {
        match self {
            Self::PeakPorosity => "Peak porosity".into(),
            Self::FrontHeight => "Front height".into(),
            Self::ChannelWidth => "Channel width".into(),
            Self::PeakEnrichment => "Peak enrichment C/C₀".into(),
            Self::Enrichment { horizon, is_above } => format!("Enrichment C/C₀ {} horizon {horizon}", side(is_above)),
            Self::Crossed(gate) => format!("Fluid across {}", gate.in_words()),
            Self::Breakthrough(gate) => format!("Breakthrough at {}", gate.in_words()),
        }
    }

    pub fn quantity(self) -> Quantity {
        match self {
            Self::FrontHeight | Self::ChannelWidth => Quantity::Length,
            Self::Breakthrough(_) => Quantity::Time,
            _ => Quantity::Pure,
        }
    }

    pub fn unit(self, scenario: &Scenario) -> &'static str {
        match self {
            Self::Crossed(_) => crossings::unit(scenario.domain).name,
            _ => self.quantity().stored_unit().name,
        }
    }

    pub fn value(self, measures: &Measures) -> Option<f64> {
        match self {
            Self::PeakPorosity => measures.peak_porosity,
            Self::FrontHeight => measures.front_km,
            Self::ChannelWidth => measures.channel_width_km,
            Self::PeakEnrichment => measures.peak_enrichment,
            Self::Enrichment { horizon, is_above } => measures.horizons.get(horizon - 1)?[usize::from(is_above)],
            Self::Crossed(gate) => Some(measures.crossings.get(&gate.key())?.0),
            Self::Breakthrough(gate) => measures.crossings.get(&gate.key())?.1,
        }
    }
}

fn side(is_above: bool) -> &'static str {
    if is_above { "above" } else { "below" }
}
