//! What a result tells its user: warnings about itself, and findings about the rock.

use serde::{Deserialize, Serialize};

/// Something that makes part of a result less trustworthy than its accuracy level promises.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Warning {
    /// What happened.
    #[serde(default)]
    pub kind: WarningKind,
    /// From when on it holds.
    pub time_myr: f64,
    /// `[x1, x2]`, if it has a place.
    pub place_km: Option<[f64; 2]>,
    /// What happened, where, when, and what to change.
    pub message: String,
}

/// What a [`Warning`] is about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum WarningKind {
    /// The scenario can be solved, but most likely holds a mistake.
    Scenario,
    /// The error is above the one asked for, because cells or work ran short.
    UnderResolved,
    /// The error may be above the one asked for, although cells and work sufficed.
    Imprecise,
    /// The flow amplifies small differences, so the details of the pattern are uncertain.
    Sensitive,
    /// The run stopped where porosity reaches 0.
    PoresClosed,
    /// The run stopped where a well draws more than the rock gives.
    RateNotMet,
    /// The run stopped, since a cell of the finite-difference baseline filled with fluid.
    CellIsFull,
    /// The run stopped, since the solver's iteration failed.
    NoConvergence,
    /// The run stopped at its work limit, and can be resumed.
    WorkLimit,
    /// The run stopped at the limit on a result's size.
    SizeLimit,
    /// Only part of the result's file could be read.
    DamagedFile,
    /// The file does not say, or is from a release that has more kinds.
    #[default]
    #[serde(other)]
    Unspecified,
}

/// Something that the solution shows and that the user should know. It is no fault of the result.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// What it is about.
    pub topic: Topic,
    /// When it first held.
    pub since_myr: f64,
    /// What was found, and where.
    pub message: String,
    /// For a fracture, the most by which the fluid has exceeded the overburden, in MPa.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub peak_mpa: Option<f64>,
}

/// What a [`Finding`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Topic {
    /// Fluid has gathered in a thin sheet.
    Sill,
    /// The rock is more porous than the model is meant for.
    Validity,
    /// The fluid exceeds the overburden by more than the rock's tensile strength.
    Fracture,
    /// The fluid's pressure has fallen below 0.
    Suction,
}
