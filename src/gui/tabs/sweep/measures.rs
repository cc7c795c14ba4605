//! The measures that the window offers of each case.

use crate::input::number;
use crate::measure::crossings::Gate;
use crate::measure::overall::Measures;
use crate::measure::{Scalar, SealNumber};
use crate::scenario::units::Quantity;
use crate::scenario::{Scenario, Side};

/// Each with its title. Those of the elements are of one `tracer`.
pub fn offered(scenario: &Scenario, tracer: usize) -> Vec<(String, Scalar)> {
    let horizons = scenario.layers.len() - 1;
    let labelled = |scalar: Scalar| (scalar.label(scenario), scalar);
    let of_flow = [
        labelled(Scalar::FrontHeight),
        labelled(Scalar::PeakPorosity),
        labelled(Scalar::ChannelWidth),
        labelled(Scalar::PeakEnrichment),
        ("Fluid into the last layer".into(), Scalar::Crossed(Gate::Horizon(horizons))),
        ("Breakthrough into it".into(), Scalar::Breakthrough(Gate::Horizon(horizons))),
        labelled(Scalar::Breakthrough(Gate::Side(Side::Top))),
        labelled(Scalar::PeakOverpressure),
        ("Reach into the last layer".into(), Scalar::Seal(horizons, SealNumber::Reach)),
        ("Its margin to fracture".into(), Scalar::Seal(horizons, SealNumber::FractureMargin)),
        ("Injected share into it".into(), Scalar::Seal(horizons, SealNumber::EnteredShare)),
        ("Injected share through it".into(), Scalar::Seal(horizons, SealNumber::PassedShare)),
    ];
    of_flow.into_iter().chain(Scalar::of_tracer(scenario, tracer).map(labelled)).collect()
}

/// Which of them is charted at first.
pub fn usual(scenario: &Scenario) -> usize {
    let wanted = if scenario.has_state_of_rest() { Scalar::PeakOverpressure } else { Scalar::FrontHeight };
    offered(scenario, 0).iter().position(|(_, scalar)| *scalar == wanted).unwrap_or_default()
}

/// The measures of one case's flow, a line each.
pub fn listing(scenario: &Scenario, measures: &Measures) -> String {
    let line = |(title, scalar): (String, Scalar)| {
        let value = scalar.value(measures).filter(|_| !scalar.is_of_tracer())?;
        let text = match scalar.quantity() {
            Quantity::Length => number::length(value),
            Quantity::Time => number::time(value),
            Quantity::Pressure => format!("{} MPa", number::short(value, 3)),
            _ => number::short(value, 4),
        };
        Some(format!("{title}: {text}"))
    };
    let verdict = measures.seals.last().map(|seal| format!("{} {}", seal.name, seal.state()));
    offered(scenario, 0).into_iter().filter_map(line).chain(verdict).collect::<Vec<_>>().join("\n")
}
