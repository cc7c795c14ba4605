//! What is measured of each case.

use crate::input::number;
use crate::scenario::units::Quantity;
use crate::study::measure::Measures;

type Measure = fn(&Measures) -> Option<f64>;

pub const MEASURES: [(&str, Quantity, Measure); 4] = [
    ("Front height", Quantity::Length, |measures| measures.front_km),
    ("Peak porosity", Quantity::Pure, |measures| measures.peak_porosity),
    ("Channel width", Quantity::Length, |measures| measures.channel_width_km),
    ("Peak enrichment C/C₀", Quantity::Pure, |measures| measures.peak_enrichment),
];

/// All measures of one case, a line each.
pub fn listing(measures: &Measures) -> String {
    let line = |(title, quantity, measure): (&str, Quantity, Measure)| {
        let value = measure(measures)?;
        Some(format!(
            "{title}: {}",
            if quantity == Quantity::Length { number::length(value) } else { number::short(value, 4) }
        ))
    };
    MEASURES.into_iter().filter_map(line).collect::<Vec<_>>().join("\n")
}
