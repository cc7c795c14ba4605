//! How a scenario is solved: the method and its accuracy.

use serde::{Deserialize, Serialize};

use super::Grid;
use crate::error::{Error, Result};
use crate::input::number;
use crate::scenario::Scenario;

/// A promise about the relative error of porosity and pressure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Accuracy {
    /// Within 3 %.
    Draft,
    /// Within 1 %.
    #[default]
    Standard,
    /// Within 0.25 %.
    Fine,
}

impl Accuracy {
    pub(crate) const ALL: [Self; 3] = [Self::Draft, Self::Standard, Self::Fine];

    /// The relative error that the level stays under.
    pub fn tolerance(self) -> f64 {
        [0.03, 0.01, 0.0025][self as usize]
    }

    pub(crate) fn name(self) -> &'static str {
        ["draft", "standard", "fine"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "method", rename_all = "kebab-case")]
pub enum Method {
    SpaceTime { tolerance: f64 },
    FiniteDifference { cells: usize },
}

/// The method to solve with, and how finely.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings(pub(crate) Method);

impl Settings {
    /// The space-time method, aiming for a relative error under `tolerance`.
    pub fn tolerance(tolerance: f64) -> Self {
        Self(Method::SpaceTime { tolerance })
    }

    /// The classical baseline, with so many cells across a section or along a column.
    pub fn finite_difference(cells: usize) -> Self {
        Self(Method::FiniteDifference { cells })
    }

    pub(crate) fn accuracy(self) -> Option<Accuracy> {
        Accuracy::ALL.into_iter().find(|&level| self == level.into())
    }

    /// With about a quarter of the error.
    pub(crate) fn refined(self) -> Self {
        match self.0 {
            Method::SpaceTime { tolerance } => Self::tolerance((tolerance / 4.0).max(1e-7)),
            Method::FiniteDifference { cells } => Self::finite_difference(2 * cells),
        }
    }

    pub(crate) fn is_space_time(self) -> bool {
        matches!(self.0, Method::SpaceTime { .. })
    }

    pub(crate) fn check(self, scenario: &Scenario) -> Result<()> {
        match self.0 {
            Method::SpaceTime { tolerance } if !(1e-7..=0.3).contains(&tolerance) => Err(Error::input(format!(
                "the tolerance is {}; give a relative error from 1e-7 to 0.3",
                number::exact(tolerance)
            ))),
            Method::SpaceTime { .. } => Ok(()),
            Method::FiniteDifference { cells } => Grid::new(scenario.domain, cells).map(drop),
        }
    }
}

impl From<Accuracy> for Settings {
    fn from(accuracy: Accuracy) -> Self {
        Self::tolerance(accuracy.tolerance())
    }
}

impl Default for Settings {
    fn default() -> Self {
        Accuracy::default().into()
    }
}

impl std::fmt::Display for Settings {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (self.0, self.accuracy()) {
            (_, Some(level)) => write!(f, "space-time, {}", level.name()),
            (Method::SpaceTime { tolerance }, _) => write!(f, "space-time, tolerance {}", number::exact(tolerance)),
            (Method::FiniteDifference { cells }, _) => write!(f, "finite differences, {cells} cells"),
        }
    }
}
