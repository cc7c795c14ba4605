//! Lets go of runs that have been replaced or unpinned, so that their memory and their temporary files are given back.

use super::App;
use crate::gui::state::view::Tab;
use crate::render::Subject;

impl App {
    /// The tab on show needs no help, since it takes up the next run.
    pub(super) fn release_past_runs(&mut self) {
        let pinned = self.pins.all.iter().map(|pin| &pin.run);
        let present: Vec<Subject> = pinned.chain(&self.bench.run.result).cloned().collect();
        let mut past = std::mem::replace(&mut self.last_runs, present);
        past.retain(|run| !self.last_runs.contains(run));
        if past.is_empty() {
            return;
        }
        self.filing.result_file.take_if(|(result, _)| past.contains(result));
        if self.view.tab != Tab::Grid {
            self.tabs.grid = Default::default();
        }
        if self.view.tab != Tab::Compare || self.pins.all.is_empty() {
            self.tabs.compare = Default::default();
        }
    }
}
