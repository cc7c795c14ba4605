//! The whole window. It alone knows all parts: it gives each panel what that needs, and carries out their commands.

mod commands;
mod files;
mod frame;
mod keeping;
mod links;

use std::path::PathBuf;

use eframe::egui;

use super::bars::timeline::{Span, Timeline};
use super::command::Command;
use super::dialogs::Dialog;
use super::platform::chooser;
use super::platform::store::Store;
use super::platform::terms::{Found, Legacy};
use super::state::document::Document;
use super::state::purpose::Purpose;
use super::state::session::{Kept, Work};
use super::state::view::{Tab, View};
use super::style;
use super::tabs::compare::Compare;
use super::tabs::draw::Draw;
use super::tabs::grid::Grid;
use super::tabs::results::Results;
use super::tabs::sweep::SweepTab;
use super::textures::Textures;
use super::work::bench::{AutoRun, Bench};
use super::work::course::Course;
use super::work::jobs::Jobs;
use super::work::notices::Notices;
use super::work::pins::Pins;
use super::work::presentation::Presentation;
use crate::render::Subject;
use crate::scenario::Scenario;
use crate::solution::Settings;

const FIRST_PRESET: &str = "channel-drop";

pub struct App {
    bench: Bench,
    pins: Pins,
    course: Option<Course>,
    view: View,
    timeline: Timeline,
    tabs: Tabs,
    dialog: Option<Dialog>,
    presentation: Option<Presentation>,
    hides_side_panel: bool,
    notices: Notices,
    filing: files::Filing,
    keeper: keeping::Keeper,
    /// The document's revision that the link in the address stands for.
    linked: Option<u64>,
    store: Store,
    jobs: Jobs,
    textures: Textures,
}

#[derive(Default)]
struct Tabs {
    draw: Draw,
    results: Results,
    grid: Grid,
    compare: Compare,
    sweep: SweepTab,
}

impl App {
    /// Starts on `file`, which may be a preset's name, or as the last window ended, or on the first preset.
    pub fn new(ctx: &egui::Context, (store, legacy): (Store, Legacy), file: Option<PathBuf>) -> Self {
        style::install(ctx);
        style::set_theme(ctx, store.preferences.dark);
        let Legacy { work: Work { present: last, mut set_aside }, window_state, pins, rescued } = legacy;
        let last_seen = last.as_ref().map(|kept| kept.scenario.clone()).zip(window_state.clone());
        let is_name = |file: &&PathBuf| chooser::look_at(file) != Found::File;
        let named = file.as_ref().filter(is_name).and_then(|name| Scenario::preset(name.to_str()?).ok());
        let to_open = file.clone().filter(|_| named.is_none());
        let present = match last {
            Some(last) if file.is_none() => last,
            _ => {
                set_aside.splice(..0, last.filter(|kept| kept.is_unsaved));
                let scenario = named.unwrap_or_else(|| Scenario::preset(FIRST_PRESET).expect("the presets are valid"));
                Kept { scenario, path: None, is_unsaved: false }
            }
        };
        let jobs = Jobs::new(ctx);
        let mut app = Self {
            view: View::new(present.scenario.domain),
            bench: Bench::new(Document::new(present, set_aside), Settings::default()),
            pins: Pins::restored(&jobs, pins, window_state.map(|window_state| window_state.compared)),
            course: None,
            timeline: Timeline::default(),
            tabs: Tabs::default(),
            dialog: None,
            presentation: None,
            hides_side_panel: false,
            notices: Notices::default(),
            filing: files::Filing::default(),
            keeper: keeping::Keeper::new(last_seen),
            linked: None,
            store,
            jobs,
            textures: Textures::default(),
        };
        app.tell_of_recovered_work(&rescued);
        match to_open {
            Some(file) => app.carry_out(ctx, Command::UsePath(Purpose::Open, file)),
            None => app.take_up_last_window_state(),
        }
        app
    }

    /// Whether the pictures have the window to themselves.
    fn is_bare(&self) -> bool {
        self.presentation.as_ref().is_some_and(|presentation| !presentation.shows_controls)
    }

    fn shows_side_panel(&self) -> bool {
        self.presentation.as_ref().map_or(!self.hides_side_panel, |presentation| presentation.shows_controls)
    }

    fn auto_run(&self) -> AutoRun {
        AutoRun {
            runs_on_change: !self.store.preferences.run_only_when_asked,
            allows_preview: self.view.tab != Tab::Compare && self.course.is_none(),
        }
    }

    /// The two runs on screen, if two are.
    fn compared(&self) -> Option<[Subject; 2]> {
        let is_shown = self.view.tab == Tab::Compare && !self.course.as_ref().is_some_and(Course::is_waiting);
        self.pins.pair(self.bench.run.result.as_ref()).filter(|_| is_shown)
    }

    fn runs_on_screen(&self) -> Vec<Subject> {
        self.compared().map_or_else(|| self.bench.run.result.iter().cloned().collect(), Vec::from)
    }

    fn span(&self) -> Span {
        let (scenario, is_growing) = (&self.bench.document.scenario, self.bench.run.is_growing());
        let blank =
            || Span { reached: 0.0, duration: scenario.duration_myr(), is_growing, unit: scenario.units().time };
        Span::of(&self.runs_on_screen(), is_growing).unwrap_or_else(blank)
    }

    /// Moves the playhead, for a benchmark.
    pub fn seek(&mut self, time: f64) {
        self.timeline.wanted = time;
    }
}

#[cfg(test)]
mod tests;
