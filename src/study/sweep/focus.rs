//! What of a sweep is looked at. Changing it needs no new cases.

use serde::{Deserialize, Serialize};

use super::Sweep;
use super::design::Design;
use super::gauge::{self, Gauge};
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::measure::{Field, Scalar, SealNumber, seals};
use crate::scenario::Scenario;

/// What a [`Sweep`] measures, shows and keeps. Values may carry units.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SweepOptions {
    /// The column of the table that is charted, ranked or counted.
    pub measure: Option<String>,
    /// A sample counts the cases whose measure is above this.
    pub above: Option<String>,
    /// A sample counts the cases whose measure is below this.
    pub below: Option<String>,
    /// The field of the contact sheet, or of a sample's maps.
    pub field: Option<String>,
    /// The value of that field whose chance of being exceeded is mapped.
    pub exceeds: Option<String>,
    /// Places `[x1, x2]` whose values at the end are measures too, such as `probe_1_porosity`.
    pub probes_km: Vec<[f64; 2]>,
    /// Whether the folder keeps each case's result. It does unless the sweep is a sample.
    pub keeps_results: Option<bool>,
}

/// Its numbers are in stored units.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Focus {
    pub measure: String,
    pub above: Option<f64>,
    pub below: Option<f64>,
    pub field: Field,
    pub exceeds: Option<f64>,
}

impl Focus {
    pub(super) fn usual(base: &Scenario, design: &Design, probes: usize) -> Self {
        let measure = match design {
            Design::Search(search) => search.measure.clone(),
            _ => Self::usual_measure(base, matches!(design, Design::Sample { .. }), probes).name(base),
        };
        Self { measure, above: None, below: None, field: Field::foremost(base), exceeds: None }
    }

    pub fn usual_measure(base: &Scenario, is_of_sample: bool, probes: usize) -> Scalar {
        match seals::layers(base).last() {
            _ if probes > 0 => Scalar::Probe(0, Field::foremost(base)),
            Some(&layer) if is_of_sample && base.has_injection() => Scalar::Seal(layer, SealNumber::Crossed),
            _ if base.has_state_of_rest() => Scalar::PeakOverpressure,
            _ => Scalar::FrontHeight,
        }
    }

    /// A typed value of its field. A number without a unit counts in the one shown, or else in the stored one.
    pub fn read_level(field: Field, text: &str, base: &Scenario, is_as_shown: bool) -> Result<f64> {
        let shown = field.unit(base);
        let bare = if is_as_shown { shown } else { field.quantity().stored_unit() };
        gauge::read_value(text, field.quantity(), [shown, bare], base)
    }
}

impl SweepOptions {
    pub(super) fn probes(&self, base: &Scenario) -> Result<Vec<Point>> {
        let domain = base.domain;
        let probe = |&[x1, x2]: &[f64; 2]| {
            let place = Point::new(if domain.is_column() { 0.0 } else { x1 }, x2);
            domain.shown_bounds().contains(place).then_some(place).ok_or_else(|| {
                Error::input(format!("the probe at {x1}, {x2} km lies outside the domain; give a place within it"))
            })
        };
        self.probes_km.iter().map(probe).collect()
    }
}

impl Sweep {
    /// The same cases, with what the options give in place of what is looked at and kept. The probes have to stay.
    pub fn with_options(mut self, options: &SweepOptions) -> Result<Self> {
        if !options.probes_km.is_empty() && options.probes(&self.base)? != self.probes {
            return Err(Error::input("a sweep that goes on keeps its probes; start one in another folder"));
        }
        if let Some(name) = options.measure.as_ref().filter(|name| **name != self.focus.measure) {
            if matches!(self.design, Design::Search(_)) {
                return Err(Error::input("a search keeps its measure; start one in another folder"));
            }
            let measure = Gauge::named(name, &self.base, self.probes.len())?.name;
            self.focus = Focus { measure, above: None, below: None, ..self.focus };
        }
        if options.above.is_some() || options.below.is_some() {
            let gauge = self.gauge();
            let read = |text: &String| gauge.read(text, &self.base, gauge.stored_unit());
            self.focus.above = options.above.as_ref().map(read).transpose()?;
            self.focus.below = options.below.as_ref().map(read).transpose()?;
            if self.focus.above.zip(self.focus.below).is_some_and(|(above, below)| above >= below) {
                return Err(Error::input("no value lies between these limits; swap them, or give only one"));
            }
        }
        let field = options.field.as_ref().map(|key| Field::from_key(key, &self.base)).transpose()?;
        if let Some(field) = field.filter(|&field| field != self.focus.field) {
            self.focus = Focus { field, exceeds: None, ..self.focus };
        }
        if let Some(text) = &options.exceeds {
            self.focus.exceeds = Some(Focus::read_level(self.focus.field, text, &self.base, false)?);
        }
        self.keeps_results = options.keeps_results.unwrap_or(self.keeps_results);
        Ok(self)
    }

    /// That of the measure in focus.
    pub(crate) fn gauge(&self) -> Gauge {
        let named = Gauge::named(&self.focus.measure, &self.base, self.probes.len());
        named.unwrap_or_else(|_| Gauge::new(Scalar::FrontHeight, &self.base))
    }
}
