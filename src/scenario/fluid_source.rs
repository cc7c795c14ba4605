//! Wells and reactions.

use std::collections::BTreeMap;

use super::{Choice, History};
use crate::geometry::Point;

/// Fluid that appears in the rock, at a rate that is shaped like a Gaussian anomaly.
#[derive(Clone, Debug, PartialEq)]
pub struct FluidSource {
    pub name: String,
    pub kind: SourceKind,
    pub center_km: Point,
    pub radius_km: Point,
    /// Indexed by [`RateBasis`]. Just one of them is given.
    pub rates: [History; 3],
    /// What a total rate is spread over along each direction that the domain lacks.
    pub extent_km: f64,
    pub confinement: Confinement,
    pub from_myr: f64,
    /// Infinite if it never stops.
    pub to_myr: f64,
    /// In the injected fluid, by tracer name; 0 where there is no entry.
    pub concentration: BTreeMap<String, f64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SourceKind {
    /// Fluid is pumped in.
    #[default]
    Injection,
    /// Solid turns into as much fluid.
    Reaction,
}

/// What a source's rate counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RateBasis {
    /// The volume of fluid for each of rock, at the centre.
    Centre,
    TotalMass,
    TotalVolume,
}

impl RateBasis {
    pub const ALL: [Self; 3] = [Self::Centre, Self::TotalMass, Self::TotalVolume];

    pub const fn key(self) -> &'static str {
        ["rate_per_myr", "rate_mt_per_yr", "rate_m3_per_day"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Confinement {
    #[default]
    Free,
    /// It acts only in the layer or body that holds its centre.
    Confined,
}

impl Choice for SourceKind {
    const WORDS: &'static [(&'static str, Self)] = &[("injection", Self::Injection), ("reaction", Self::Reaction)];
}

impl Choice for Confinement {
    const WORDS: &'static [(&'static str, Self)] = &[("off", Self::Free), ("on", Self::Confined)];

    fn label(self) -> &'static str {
        match self {
            Self::Free => "in any rock",
            Self::Confined => "in its layer only",
        }
    }
}

impl Default for FluidSource {
    fn default() -> Self {
        Self {
            name: String::new(),
            kind: SourceKind::default(),
            center_km: Point::zeros(),
            radius_km: Point::zeros(),
            rates: Default::default(),
            extent_km: Self::USUAL_EXTENT_KM,
            confinement: Confinement::default(),
            from_myr: 0.0,
            to_myr: f64::INFINITY,
            concentration: BTreeMap::new(),
        }
    }
}

impl FluidSource {
    pub const USUAL_EXTENT_KM: f64 = 1.0;

    pub fn basis(&self) -> RateBasis {
        RateBasis::ALL.into_iter().find(|&basis| self.rates[basis as usize].is_given()).unwrap_or(RateBasis::Centre)
    }

    pub fn has_total_rate(&self) -> bool {
        self.basis() != RateBasis::Centre
    }

    /// In the unit of its [basis](Self::basis).
    pub fn rate(&self) -> &History {
        &self.rates[self.basis() as usize]
    }

    pub fn rate_mut(&mut self) -> &mut History {
        &mut self.rates[self.basis() as usize]
    }

    pub fn set_rate(&mut self, basis: RateBasis, rate: History) {
        self.rates = Default::default();
        self.rates[basis as usize] = rate;
    }

    /// Whether it ever draws fluid off.
    pub fn draws(&self) -> bool {
        self.rate().extremes()[0] < 0.0
    }

    /// An instant at which it is switched belongs to the time before.
    pub fn is_active(&self, time: f64) -> bool {
        self.from_myr < time && time <= self.to_myr && self.rate().at(time) != 0.0
    }
}
