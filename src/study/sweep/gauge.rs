//! One measure of a sweep's cases: how it is named, typed, shown and read.

use super::outcome::{Outcome, Status};
use crate::error::{Error, Result};
use crate::input;
use crate::measure::{Scalar, SealNumber};
use crate::render::axes::Axis;
use crate::scenario::Scenario;
use crate::scenario::units::{Quantity, Unit, Units};

#[derive(Clone)]
pub struct Gauge {
    pub scalar: Scalar,
    /// Its column in the table.
    pub name: String,
    pub label: String,
    /// The one that it is shown in.
    pub unit: Unit,
    units: Units,
}

/// What a case says about a measure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reading {
    Value(f64),
    /// The measure is the time of something that did not happen in the whole run.
    Never,
    /// The case has no such thing, such as a channel.
    Absent,
    /// The case did not get far enough to tell.
    Unknown(Status),
}

impl Reading {
    pub fn value(self) -> Option<f64> {
        if let Self::Value(value) = self { Some(value) } else { None }
    }

    /// What stands in for a value.
    pub fn word(self) -> &'static str {
        match self {
            Self::Value(_) => "",
            Self::Never => "never",
            Self::Absent => "none",
            Self::Unknown(status) => status.word(),
        }
    }
}

impl Gauge {
    pub fn new(scalar: Scalar, base: &Scenario) -> Self {
        let units = base.units();
        let unit = match (scalar, scalar.quantity()) {
            (Scalar::Probe(_, field), _) => field.unit(base),
            (_, Quantity::Pure) => Unit::new(scalar.unit(base), 1.0),
            (_, quantity) => units.of(quantity, 0.0),
        };
        Self { scalar, name: scalar.name(base), label: scalar.label(base), unit, units }
    }

    /// Those of a scenario with so many probes.
    pub fn all(base: &Scenario, probes: usize) -> Vec<Self> {
        let scalars = Scalar::all(base, base.layers.len().saturating_sub(1), probes);
        scalars.into_iter().map(|scalar| Self::new(scalar, base)).collect()
    }

    pub fn named(name: &str, base: &Scenario, probes: usize) -> Result<Self> {
        let all = Self::all(base, probes);
        all.iter().find(|gauge| gauge.name == name.trim()).cloned().ok_or_else(|| {
            let remedy = match name.starts_with("probe_") && probes == 0 {
                true => "there is no probe; give its place too".into(),
                false => input::suggest(name, &all.iter().map(|gauge| gauge.name.as_str()).collect::<Vec<_>>()),
            };
            Error::input(format!("there is no measure `{name}`; {remedy}"))
        })
    }

    /// That of its column.
    pub fn stored_unit(&self) -> Unit {
        self.scalar.quantity().stored_unit()
    }

    /// A typed value of it. A number without a unit counts in `bare`.
    pub fn read(&self, text: &str, base: &Scenario, bare: Unit) -> Result<f64> {
        read_value(text, self.scalar.quantity(), [self.unit, bare], base)
    }

    pub fn reading(&self, outcome: &Outcome) -> Reading {
        let measured = |scalar: Scalar| scalar.value(&outcome.measures).filter(|value| value.is_finite());
        let could_happen = match self.scalar {
            Scalar::Breakthrough(gate) => measured(Scalar::Crossed(gate)).is_some(),
            Scalar::Seal(layer, _) if self.scalar.is_event() => {
                measured(Scalar::Seal(layer, SealNumber::Reach)).is_some()
            }
            _ => false,
        };
        match (outcome.status, measured(self.scalar)) {
            (Status::Complete, Some(value)) => Reading::Value(value),
            (Status::Complete, None) if could_happen => Reading::Never,
            (Status::Complete, None) => Reading::Absent,
            // What has happened stays so, however early the run ends.
            (Status::Stopped, Some(time)) if could_happen => Reading::Value(time),
            (status, _) => Reading::Unknown(status),
        }
    }

    /// A value with its unit.
    pub fn text(&self, value: f64) -> String {
        match self.scalar.quantity() {
            Quantity::Time if value != 0.0 => self.units.text(Quantity::Time, value),
            _ => self.unit.text(value, 4),
        }
    }

    pub fn reading_in_words(&self, reading: Reading) -> String {
        reading.value().map_or_else(|| reading.word().to_owned(), |value| self.text(value))
    }

    pub fn axis(&self) -> Axis {
        Axis::titled(&self.label, self.unit)
    }
}

/// A finite value of something that is `shown` in one unit, and whose bare numbers count in `bare`.
pub fn read_value(text: &str, quantity: Quantity, [shown, bare]: [Unit; 2], base: &Scenario) -> Result<f64> {
    // Volumes, masses and concentrations have one unit each, which may be typed.
    let digits = text.trim().strip_suffix(shown.name).filter(|_| quantity == Quantity::Pure).unwrap_or(text);
    match base.unit_context().read(digits, quantity, bare) {
        Ok(value) if value.is_finite() => Ok(value),
        Ok(_) => Err(Error::input(format!("`{text}` is not finite; give a number"))),
        Err(why) => Err(Error::input(format!("`{text}` {why}"))),
    }
}
