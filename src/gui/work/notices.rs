//! What the user has yet to be told.

use crate::error::Error;
use crate::gui::names;

#[derive(Default)]
pub struct Notices {
    /// Stays until it is dismissed or a run starts.
    pub failure: Option<String>,
    /// Stays until the next edit.
    pub news: Option<String>,
}

impl Notices {
    /// For a file, whose keys are quoted as they are.
    pub fn fail(&mut self, error: Error) {
        self.failure = Some(names::sentence(&error.to_string()));
    }

    pub fn fail_to_solve(&mut self, error: Error) {
        self.failure = Some(names::advice(&error.to_string()));
    }

    pub fn tell(&mut self, text: impl Into<String>) {
        self.news = Some(text.into());
    }
}
