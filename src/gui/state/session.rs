//! What one start of the window hands to the next.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::view::View;
use crate::render::Layout;
use crate::scenario::Scenario;
use crate::solution::Method;

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    /// `None` follows the system.
    pub dark: Option<bool>,
    pub run_only_when_asked: bool,
    pub always_type_paths: bool,
    pub hides_layer_names: bool,
    /// That of the last figure exported.
    pub layout: Option<Layout>,
}

/// A scenario with its file.
#[derive(Clone, PartialEq)]
pub struct Kept {
    pub scenario: Scenario,
    pub path: Option<PathBuf>,
    pub is_unsaved: bool,
}

#[derive(Clone, Default)]
pub struct Work {
    pub present: Option<Kept>,
    /// Unsaved, the newest first.
    pub set_aside: Vec<Kept>,
}

/// How the present scenario was being looked at.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct WindowState {
    pub view: View,
    /// `None` for the end.
    pub time: Option<f64>,
    pub method: Method,
    /// The numbers of the pins that are A and B.
    pub compared: [Option<usize>; 2],
    /// Where the result on screen was opened from or saved to, which spares solving it again.
    pub result_file: Option<String>,
}
