//! Where values lie on an axis.

use crate::render::axes::Axis;
use crate::study::sweep::Sweep;
use crate::study::sweep::gauge::Gauge;

/// Values that span this factor get a logarithmic axis.
const WIDE_RATIO: f64 = 50.0;

pub fn position(axis: &Axis, value: f64) -> f64 {
    if axis.log { value.log10() } else { value }
}

fn ratio(values: &[f64]) -> f64 {
    let least = values.iter().copied().fold(f64::INFINITY, f64::min);
    if least > 0.0 { values.iter().copied().fold(0.0, f64::max) / least } else { 0.0 }
}

pub fn of_measure(gauge: &Gauge, values: &[f64]) -> Axis {
    Axis { log: ratio(values) >= WIDE_RATIO, ..gauge.axis() }
}

/// The axis of a key, and the position of each value. Unless all are finite numbers, they stand in a row by name.
pub fn of_key(sweep: &Sweep, key: &str, values: &[&str]) -> (Axis, Vec<f64>) {
    let name = sweep.base.name_of_value(key);
    let number = |value: &&str| sweep.number(key, value).filter(|number| number.is_finite());
    let Some(numbers) = values.iter().map(number).collect::<Option<Vec<f64>>>() else {
        return by_name(sweep, key, values);
    };
    let greatest = numbers.iter().map(|number| number.abs()).fold(0.0, f64::max);
    let unit = sweep.base.units().of(sweep.base.quantity_of(&sweep.plain_key(key)), greatest);
    let is_geometric = matches!(numbers[..], [a, b, c, ..] if (a * c / (b * b) - 1.0).abs() < 1e-3);
    let log = ratio(&numbers) >= if is_geometric { 3.0 } else { WIDE_RATIO };
    let axis = Axis { log, ..Axis::titled(&name, unit) };
    let positions = numbers.iter().map(|&number| position(&axis, number)).collect();
    (axis, positions)
}

pub fn by_name(sweep: &Sweep, key: &str, values: &[&str]) -> (Axis, Vec<f64>) {
    let names = values.iter().map(|value| sweep.value_in_words(key, value)).collect();
    let axis = Axis { label: sweep.base.name_of_value(key), ..Axis::named(names) };
    (axis, (0..values.len()).map(|index| index as f64).collect())
}
