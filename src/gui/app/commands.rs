//! What each command does.

use std::path::PathBuf;

use eframe::egui::{self, ViewportCommand};

use super::App;
use crate::error::Error;
use crate::gui::command::{Command, DialogKind};
use crate::gui::dialogs::Dialog;
use crate::gui::state::camera::Viewpoint;
use crate::gui::state::document::Document;
use crate::gui::state::session::Preferences;
use crate::gui::state::view::{Charts, CompareView, ElementsPart, FieldChoice, GridPart, GridView, ResultsView, Tab};
use crate::gui::style;
use crate::gui::work::presentation::Presentation;
use crate::measure::Field;
use crate::render::Subject;
use crate::scenario::{LocalTimeSteps, Scenario};
use crate::solution::{Method, Settings};

impl App {
    pub fn carry_out(&mut self, ctx: &egui::Context, command: Command) {
        match command {
            Command::Run => self.run(),
            Command::Stop if self.bench.run.is_solving() || !self.tabs.sweep.is_running() => self.bench.stop(),
            Command::Stop => self.tabs.sweep.stop(),
            Command::Continue => self.bench.run.resume(&self.jobs, &self.bench.document.scenario),
            Command::ShowLocalSteps => self.show_local_steps(),
            Command::Pin => self.pin(),
            Command::Unpin(number) => {
                self.pins.remove(number);
                self.store.forget_pin(number);
            }

            Command::Undo => self.travel(Document::undo),
            Command::Redo => self.travel(Document::redo),
            Command::ReturnTo(lineage) => self.travel(|document| document.return_to(lineage)),
            Command::CopyScenario => ctx.copy_text(self.bench.document.scenario.to_toml()),
            Command::CopyLink => self.copy_link(),
            Command::TellOfLink { length, is_copied } => self.tell_of_link(length, is_copied),
            Command::FollowLink(link) => self.follow_link(&link),
            Command::New(scenario) => {
                self.load_afresh(*scenario);
                self.view.tab = Tab::Draw;
            }
            Command::ShowSeals => {
                self.view.tab = Tab::Results;
                self.view.results.charts = Charts::Seals;
            }
            Command::ShowElements => {
                self.view.tab = Tab::Elements;
                self.view.elements = ElementsPart::Table;
            }
            Command::Tell(news) => {
                self.notices.failure = None;
                self.notices.tell(news);
            }
            Command::Refuse(reason) => {
                self.notices.news = None;
                self.notices.fail(Error::input(reason));
            }
            Command::LoadPreset(scenario) => self.load_afresh(*scenario),
            Command::UseImported(scenario) => {
                self.load_afresh(*scenario);
                self.bench.document.mark_unsaved();
            }
            Command::UseGeology(scenario) => {
                self.bench.document.scenario = *scenario;
                self.view.tab = Tab::Draw;
            }
            Command::UseTable(layer, table) => self.use_table(layer, table),
            Command::ShowResult(result) => self.show_result(result),
            Command::Solve(scenario, settings) => {
                self.replace_scenario(*scenario, None);
                self.bench.use_settings(settings);
                self.run();
            }
            Command::ReturnToSweep(scenario, settings) => self.return_to_sweep(*scenario, settings),

            Command::Save => self.save(),
            Command::AskForPath(purpose) => self.ask_for_path(purpose),
            Command::TypePath(purpose) => self.type_path(purpose),
            Command::UsePath(purpose, path) => self.use_path(purpose, path),
            Command::CancelTransfer(index) => self.filing.files.cancel(index),
            Command::ExportPicture { film, choices, extension } => self.export_picture(film, choices, extension),

            Command::Open(DialogKind::Gallery) => self.dialog = Some(Dialog::Gallery),
            Command::Open(DialogKind::Writing) => self.open_writing(None),
            Command::Open(DialogKind::Help) => self.dialog = Some(Dialog::Help),
            Command::Open(DialogKind::Figure) => self.open_export(false),
            Command::Open(DialogKind::Movie) => self.open_export(true),
            Command::Prefer(preferences) => self.prefer(ctx, preferences),
            Command::TogglePresentation => self.toggle_presentation(ctx),
            Command::ToggleControls => self.toggle_controls(),
            Command::ToggleLoop => self.timeline.is_looping ^= true,
            Command::GoToStep(lesson, index) => self.go_to_step(lesson, index),
            Command::Guess(guess) => self.take_guess(guess),
            Command::EndLesson => self.end_lesson(),
            Command::TakeView(step) => self.take_view(step),
            Command::KeepDraft(draft) => self.draft = draft,
            Command::TryDraft(index) => self.try_draft(index),

            Command::Quit => ctx.send_viewport_cmd(ViewportCommand::Close),
            Command::Close(choice) => self.close_with(ctx, choice),
        }
    }

    fn run(&mut self) {
        if self.bench.start(&self.jobs) {
            self.notices.failure = None;
            self.timeline.follow();
            if matches!(self.view.tab, Tab::Draw | Tab::Sweep) || self.shows_element_table() {
                self.view.tab = Tab::Results;
            }
        }
    }

    pub(super) fn follow_edit(&mut self) {
        self.notices.news = None;
        if self.course.is_none() {
            self.bench.document.set_exercise(false);
        }
        if let Some(result) = &self.bench.run.result {
            self.view.results.follow_tracers(result.scenario(), &self.bench.document.scenario);
        }
        self.bench.follow_edit(&self.jobs, self.runs_on_change());
        self.notices.failure.take_if(|_| self.bench.run.is_solving());
    }

    /// Goes back or forth in the document's history.
    fn travel(&mut self, go: impl FnOnce(&mut Document)) {
        go(&mut self.bench.document);
        if self.course.as_ref().is_some_and(|course| course.lineage != self.bench.document.lineage()) {
            self.course = None;
            self.view.compare = CompareView::default();
        }
        self.follow_edit();
    }

    fn show_local_steps(&mut self) {
        let scenario = &mut self.bench.document.scenario;
        scenario.solver.local_time_steps = LocalTimeSteps::On;
        self.view.grid = match scenario.domain.is_column() {
            true => GridView { choice: FieldChoice::new(Field::TimeStep), ..GridView::default() },
            false => GridView { part: GridPart::Solid, ..GridView::default() },
        };
        if let Method::FiniteDifference { .. } = self.bench.document.settings.0 {
            self.bench.document.settings = Settings::default();
        }
        self.run();
    }

    fn pin(&mut self) {
        let Some(result) = self.bench.shown_result().cloned() else { return };
        self.store.keep_pin(self.pins.add(result.clone()), result);
        self.notices.tell("Pinned. Change something, then see both runs in the Compare tab.");
    }

    /// Readies the window for another scenario, and says where unsaved changes of the present one go.
    pub(super) fn leave_scenario(&mut self) {
        self.bench.document.settle();
        let is_missed = self.bench.document.is_unsaved() && !self.bench.document.is_exercise();
        if is_missed {
            self.notices.tell("Your unsaved scenario is not lost: it is under File, Unsaved scenarios.");
        }
        self.tabs.draw.selection = None;
    }

    pub(super) fn replace_scenario(&mut self, scenario: Scenario, path: Option<PathBuf>) {
        self.forget_lesson();
        self.leave_scenario();
        self.view.viewpoint = Viewpoint::new(scenario.domain);
        if Field::main(&scenario) != Field::main(&self.bench.document.scenario) {
            self.view.suit(&scenario);
        }
        self.bench.load(scenario, path);
    }

    /// Puts another scenario in place of the present one, and solves it.
    pub(super) fn load(&mut self, scenario: Scenario, path: Option<PathBuf>) {
        self.replace_scenario(scenario, path);
        if self.bench.document.settings.check(&self.bench.document.scenario).is_err() {
            self.bench.use_settings(Settings::default());
        }
        self.run();
    }

    /// Loads a scenario that is to be seen as a whole, whatever was looked at before.
    fn load_afresh(&mut self, scenario: Scenario) {
        self.notices.news = None;
        self.load(scenario, None);
        self.view.results = ResultsView::default();
        self.view.suit(&self.bench.document.scenario);
        self.view.tab = Tab::Results;
    }

    pub(super) fn show_result(&mut self, result: Subject) {
        self.replace_scenario(result.scenario().clone(), None);
        self.bench.use_settings(result.settings);
        self.bench.adopt(result);
        self.view.tab = Tab::Results;
        self.timeline.follow();
    }

    /// Sets the scenario that a sweep was made from, and solves nothing.
    pub(super) fn return_to_sweep(&mut self, scenario: Scenario, settings: Settings) {
        self.replace_scenario(scenario, None);
        self.bench.use_settings(settings);
        self.bench.run.stop();
        self.view.tab = Tab::Sweep;
    }

    fn prefer(&mut self, ctx: &egui::Context, preferences: Preferences) {
        let wakes = self.store.preferences.run_only_when_asked && !preferences.run_only_when_asked;
        self.store.prefer(preferences);
        style::set_theme(ctx, preferences.dark);
        if wakes {
            self.follow_edit();
        }
    }

    fn toggle_controls(&mut self) {
        let of_side = if self.is_short_of_width() { &mut self.is_side_taken } else { &mut self.hides_side_panel };
        *self.presentation.as_mut().map_or(of_side, |presentation| &mut presentation.shows_controls) ^= true;
    }

    fn toggle_presentation(&mut self, ctx: &egui::Context) {
        match self.presentation.take() {
            Some(presentation) => presentation.end(ctx),
            None => self.presentation = Some(Presentation::begin(ctx)),
        }
        self.timeline.is_looping = self.presentation.is_some();
        // A lesson's text speaks of the moment on screen.
        if self.course.is_none() {
            self.timeline.is_playing = self.presentation.is_some();
        }
    }
}
