//! What is measured of each case.

use crate::input::number;
use crate::measure::crossings::Gate;
use crate::measure::overall::Measures;
use crate::scenario::Side;
use crate::scenario::units::Quantity;

type Measure = fn(&Measures) -> Option<f64>;

pub const MEASURES: [(&str, Quantity, Measure); 7] = [
    ("Front height", Quantity::Length, |measures| measures.front_km),
    ("Peak porosity", Quantity::Pure, |measures| measures.peak_porosity),
    ("Channel width", Quantity::Length, |measures| measures.channel_width_km),
    ("Peak enrichment C/C₀", Quantity::Pure, |measures| measures.peak_enrichment),
    ("Fluid into the last layer", Quantity::Pure, |measures| Some(into_last_layer(measures)?.0)),
    ("Breakthrough into it", Quantity::Time, |measures| into_last_layer(measures)?.1),
    ("Breakthrough at the top", Quantity::Time, |measures| measures.crossings.get(Side::Top.key())?.1),
];

fn into_last_layer(measures: &Measures) -> Option<&(f64, Option<f64>)> {
    measures.crossings.get(&Gate::Horizon(measures.horizons.len()).key())
}

/// All measures of one case, a line each.
pub fn listing(measures: &Measures) -> String {
    let line = |(title, quantity, measure): (&str, Quantity, Measure)| {
        let value = measure(measures)?;
        let text = match quantity {
            Quantity::Length => number::length(value),
            Quantity::Time => number::time(value),
            _ => number::short(value, 4),
        };
        Some(format!("{title}: {text}"))
    };
    MEASURES.into_iter().filter_map(line).collect::<Vec<_>>().join("\n")
}
