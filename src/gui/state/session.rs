//! What one start of the window hands to the next.

use std::path::PathBuf;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::draft::Draft;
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
    /// `None` gives them to a touch screen.
    pub large_targets: Option<bool>,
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
    /// The link to the step of a lesson in progress.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lesson: Option<Arc<str>>,
    /// The lesson that the user is writing.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub draft: Option<Arc<Draft>>,
}

impl WindowState {
    /// With nothing that belongs to one computer or user.
    pub fn of(view: View, time: Option<f64>, method: Method) -> Self {
        Self { view, time, method, compared: [None; 2], result_file: None, lesson: None, draft: None }
    }
}
