//! The whole window. It alone knows all parts: it gives each panel what that needs, and carries out their commands.

#[cfg(not(target_family = "wasm"))]
pub mod benchmark;
mod commands;
mod files;
mod frame;
mod keeping;
mod lessons;
mod links;
mod releasing;

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui;

use super::bars::status::Headline;
use super::bars::timeline::{Span, Timeline};
use super::command::Command;
use super::dialogs::Dialog;
use super::platform::store::Store;
use super::platform::terms::{Found, Legacy};
use super::platform::{chooser, window};
use super::side::Page;
use super::state::document::Document;
use super::state::draft::Draft;
use super::state::purpose::Purpose;
use super::state::session::{Kept, Work};
use super::state::view::{Charts, ComparePart, ElementsPart, Tab, View};
use super::style;
use super::tabs::compare::Compare;
use super::tabs::draw::Draw;
use super::tabs::elements::Elements;
use super::tabs::grid::Grid;
use super::tabs::results::Results;
use super::tabs::start::Start;
use super::tabs::sweep::SweepTab;
use super::textures::Textures;
use super::work::bench::Bench;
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
    /// The pinned runs and the result, as they were in the last frame.
    last_runs: Vec<Subject>,
    course: Option<Course>,
    /// The settings of a lesson that has ended, and the user's own, which come back with the next scenario.
    after_lesson: Option<[Settings; 2]>,
    draft: Option<Arc<Draft>>,
    view: View,
    timeline: Timeline,
    headline: Headline,
    tabs: Tabs,
    dialog: Option<Dialog>,
    presentation: Option<Presentation>,
    hides_side_panel: bool,
    /// Whether a lesson has the side panel's place, as it has at first where there is no room for both.
    is_side_taken: bool,
    is_wide: bool,
    page: Page,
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
    elements: Elements,
    grid: Grid,
    compare: Compare,
    sweep: SweepTab,
    start: Start,
}

impl App {
    /// Starts on `file`, which may be a preset's name, or as the last window ended, or on the first preset.
    pub fn new(ctx: &egui::Context, (store, legacy): (Store, Legacy), file: Option<PathBuf>) -> Self {
        style::install(ctx);
        style::set_theme(ctx, store.preferences.dark);
        let Legacy { work: Work { present: last, mut set_aside }, window_state, pins, rescued, unusable_folder } =
            legacy;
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
        let draft = window_state.as_ref().and_then(|window_state| window_state.draft.clone());
        let mut view = View::new(present.scenario.domain);
        view.suit(&present.scenario);
        let mut app = Self {
            view,
            bench: Bench::new(Document::new(present, set_aside)),
            pins: Pins::restored(&jobs, pins, window_state.map(|window_state| window_state.compared)),
            last_runs: Vec::new(),
            course: None,
            after_lesson: None,
            draft,
            timeline: Timeline::default(),
            headline: Headline::default(),
            tabs: Tabs::default(),
            dialog: None,
            presentation: None,
            hides_side_panel: false,
            is_side_taken: true,
            is_wide: false,
            page: Page::default(),
            notices: Notices::default(),
            filing: files::Filing::default(),
            keeper: keeping::Keeper::new(last_seen),
            linked: None,
            store,
            jobs,
            textures: Textures::default(),
        };
        app.tell_of_recovered_work(&rescued);
        if let Some(folder) = unusable_folder {
            let text = format!(
                "unsaved work will not outlast this window: {} cannot be written to; save it yourself",
                folder.display()
            );
            app.notices.fail(crate::Error::Failed(text));
        }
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
        match &self.presentation {
            Some(presentation) => presentation.shows_controls,
            None if self.is_short_of_width() => !self.is_side_taken,
            None => !self.hides_side_panel,
        }
    }

    /// Whether a lesson and the side panel have no room beside each other.
    fn is_short_of_width(&self) -> bool {
        self.course.is_some() && !self.is_wide
    }

    fn has_large_targets(&self, ctx: &egui::Context) -> bool {
        self.store.preferences.large_targets.unwrap_or_else(|| window::is_touched(ctx))
    }

    fn runs_on_change(&self) -> bool {
        !self.store.preferences.run_only_when_asked
    }

    /// The latest time that the pictures show. Those with an axis of time show all.
    fn latest_time_shown(&self) -> f64 {
        let has_time_axis = match self.view.tab {
            _ if self.bench.document.scenario.domain.is_column() => true,
            Tab::Results if self.view.results.charts == Charts::Ratios => self.view.results.elements.is_through_time,
            Tab::Results => {
                matches!(self.view.results.charts, Charts::Probes | Charts::Crossings | Charts::Composition)
            }
            Tab::Grid => true,
            Tab::Compare => self.view.compare.part == ComparePart::Solver,
            Tab::Draw | Tab::Sweep | Tab::Elements => false,
        };
        if has_time_axis || self.timeline.is_playing { f64::INFINITY } else { self.timeline.wanted }
    }

    /// The two runs on screen, if two are.
    fn compared(&self) -> Option<[Subject; 2]> {
        self.pins.pair(self.bench.shown()).filter(|_| self.view.tab == Tab::Compare && !self.is_asking())
    }

    /// Whether the present run is among the pictures.
    fn shows_present_run(&self) -> bool {
        match self.view.tab {
            _ if self.is_asking() => false,
            Tab::Results | Tab::Grid => true,
            Tab::Compare => self.compared().is_some() && self.pins.chosen.contains(&None),
            Tab::Draw => self.view.draw.shows_result,
            Tab::Elements => !self.shows_element_table(),
            Tab::Sweep => false,
        }
    }

    fn shows_element_table(&self) -> bool {
        self.view.tab == Tab::Elements && self.view.elements == ElementsPart::Table
    }

    fn shows_sketch(&self) -> bool {
        self.shows_present_run() && self.bench.sketch_mark().is_some()
    }

    fn runs_on_screen(&self) -> Vec<Subject> {
        self.compared()
            .map_or_else(|| self.bench.shown().into_iter().filter(|_| !self.is_asking()).cloned().collect(), Vec::from)
    }

    fn span(&self) -> Span {
        let (scenario, is_growing) = (&self.bench.document.scenario, self.bench.run.is_solving());
        let blank =
            || Span { reached: 0.0, duration: scenario.duration_myr(), is_growing, unit: scenario.units().time };
        Span::of(&self.runs_on_screen(), is_growing).unwrap_or_else(blank)
    }
}

#[cfg(test)]
mod tests;
