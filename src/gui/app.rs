//! The window's state, and the order in which a frame is put together.

use std::path::PathBuf;

use eframe::egui::{self, Panel, ViewportCommand};

use super::dialogs::{Course, Dialog};
use super::document::Document;
use super::files::{Files, Purpose};
use super::jobs::Jobs;
use super::lesson::Lesson;
use super::notices::Notices;
use super::run::Run;
use super::stage::Stage;
use super::store::Store;
use super::tabs::compare::Compare;
use super::tabs::draw::Draw;
use super::tabs::grid::Grid;
use super::tabs::results::Results;
use super::tabs::sweep::{Outcome, SweepTab};
use super::tabs::{self, Lookout, Tab};
use super::textures::Textures;
use super::timeline::{Span, Timeline};
use super::{names, style};
use crate::error::Error;
use crate::render::Subject;
use crate::scenario::Scenario;
use crate::solution::{Accuracy, Method, Settings};

const FIRST_PRESET: &str = "channel-drop";
const SIDE_WIDTH: f32 = 300.0;

pub struct App {
    pub document: Document,
    /// What Run solves with.
    pub settings: Settings,
    /// Whether the settings have been changed, and no run has answered that yet.
    has_new_settings: bool,
    pub run: Run,
    pub timeline: Timeline,
    pub lookout: Lookout,
    pub tab: Tab,
    pub draw: Draw,
    pub results: Results,
    pub grid: Grid,
    pub compare: Compare,
    pub sweep: SweepTab,
    pub dialog: Option<Dialog>,
    pub lessons: Option<Vec<Lesson>>,
    pub course: Option<Course>,
    pub is_presenting: bool,
    /// Whether menus and settings are on show in spite of a presentation.
    pub shows_controls: bool,
    /// Whether the keys for saving and running were pressed in the last frame.
    pub pressed: [bool; 2],
    pub notices: Notices,
    pub files: Files,
    pub store: Store,
    pub jobs: Jobs,
    pub textures: Textures,
    title: String,
    may_close: bool,
}

impl App {
    /// Starts on `file`, which may be a preset's name, or on recovered work, or on the first preset.
    pub fn new(ctx: &egui::Context, mut store: Store, file: Option<PathBuf>) -> Self {
        style::install(ctx);
        style::set_theme(ctx, store.preferences.dark);
        let named = file.as_ref().filter(|file| !file.exists()).and_then(|name| Scenario::preset(name.to_str()?).ok());
        let (recovered, file) = (store.recovered.take(), file.filter(|_| named.is_none()));
        let is_recovered = recovered.is_some();
        let scenario =
            recovered.or(named).unwrap_or_else(|| Scenario::preset(FIRST_PRESET).expect("the presets are valid"));
        let mut app = Self {
            lookout: Lookout::new(scenario.domain),
            document: Document::new(scenario, !is_recovered),
            settings: Settings::default(),
            has_new_settings: false,
            run: Run::default(),
            timeline: Timeline::default(),
            tab: Tab::Results,
            draw: Draw::default(),
            results: Results::default(),
            grid: Grid::default(),
            compare: Compare::default(),
            sweep: SweepTab::default(),
            dialog: None,
            lessons: None,
            course: None,
            is_presenting: false,
            shows_controls: false,
            pressed: [false; 2],
            notices: Notices::default(),
            files: Files::default(),
            store,
            jobs: Jobs::new(ctx),
            textures: Textures::default(),
            title: String::new(),
            may_close: false,
        };
        match file {
            Some(file) => app.use_path(Purpose::Open, file),
            None => app.start(),
        }
        if is_recovered {
            app.notices.tell("This is the unsaved scenario from when Porowave last ended unexpectedly.");
        }
        app
    }

    /// Solves the scenario with the chosen settings.
    pub fn start(&mut self) {
        self.document.settle();
        if self.document.problems.is_empty() {
            self.run.start(&self.jobs, &self.document.scenario, self.settings);
            self.notices.failure = None;
            self.timeline.follow();
            self.tab = if matches!(self.tab, Tab::Draw | Tab::Sweep) { Tab::Results } else { self.tab };
        }
    }

    pub fn replace_scenario(&mut self, scenario: Scenario, path: Option<PathBuf>) {
        let is_missed = self.document.is_unsaved() && !self.document.is_exercise();
        self.notices.news = is_missed.then(|| "Your unsaved scenario is not lost: Edit, Undo brings it back.".into());
        self.lookout = Lookout::new(scenario.domain);
        self.document.load(scenario, path);
        self.draw.selection = None;
        self.run.relabel(&self.document.scenario);
    }

    /// Puts another scenario in place of the present one, and solves it.
    pub fn load(&mut self, scenario: Scenario, path: Option<PathBuf>) {
        self.replace_scenario(scenario, path);
        if self.settings.check(&self.document.scenario).is_err() {
            self.settings = Settings::default();
        }
        self.run.stop();
        self.start();
    }

    /// Loads a scenario that is to be seen as a whole, whatever was looked at before.
    pub fn load_afresh(&mut self, scenario: Scenario) {
        self.end_lesson();
        (self.results, self.tab) = (Results::default(), Tab::Results);
        self.load(scenario, None);
    }

    pub fn show_result(&mut self, result: Subject) {
        self.end_lesson();
        self.replace_scenario(result.scenario().clone(), None);
        (self.settings, self.tab) = (result.settings, Tab::Results);
        self.run.adopt(result);
        self.timeline.follow();
    }

    /// Goes back or forth in the document's history.
    pub fn travel(&mut self, go: impl FnOnce(&mut Document)) {
        go(&mut self.document);
        self.follow_edit();
    }

    /// Brings the result up to date with the scenario, as far as the user wants that done unasked.
    pub fn follow_edit(&mut self) {
        let scenario = &self.document.scenario;
        self.notices.news = None;
        self.run.relabel(scenario);
        let lacks_settings = std::mem::take(&mut self.has_new_settings) && self.run.settings() != Some(self.settings);
        let can_run = self.document.problems.is_empty() && self.settings.check(scenario).is_ok();
        if self.store.preferences.run_only_when_asked || !can_run || (self.run.covers(scenario) && !lacks_settings) {
            return;
        }
        self.notices.failure = None;
        match self.run.continuable(scenario).filter(|_| !lacks_settings) {
            Some(solution) => self.run.resume(&self.jobs, solution),
            None if !lacks_settings && self.wants_preview() => {
                self.run.start(&self.jobs, scenario, Accuracy::Draft.into());
            }
            None => self.run.start(&self.jobs, scenario, self.settings),
        }
    }

    /// Whether a draft may answer an edit. It may not where the user is about to compare two runs closely.
    fn wants_preview(&self) -> bool {
        let is_finer =
            matches!(self.settings.0, Method::SpaceTime { tolerance } if tolerance < Accuracy::Draft.tolerance());
        let has_same_solver = |result: &Subject| result.scenario().solver == self.document.scenario.solver;
        is_finer
            && self.tab != Tab::Compare
            && self.course.is_none()
            && self.run.result.as_ref().is_none_or(has_same_solver)
    }

    /// Whether the pictures have the window to themselves.
    pub fn is_bare(&self) -> bool {
        self.is_presenting && !self.shows_controls
    }

    /// The two runs on screen, if two are.
    pub fn compared(&self) -> Option<[Subject; 2]> {
        self.compare.pair(self.run.result.as_ref()).filter(|_| self.tab == Tab::Compare)
    }

    pub fn close(&mut self, ctx: &egui::Context) {
        self.may_close = true;
        self.store.keep_unsaved(None);
        ctx.send_viewport_cmd(ViewportCommand::Close);
    }

    pub fn span(&self) -> Span {
        let pair = self.compared();
        let shown: Vec<&Subject> =
            pair.as_ref().map_or_else(|| self.run.result.iter().collect(), |pair| pair.iter().collect());
        let greatest = |value: fn(&Subject) -> f64| shown.iter().map(|subject| value(subject)).reduce(f64::max);
        Span {
            unit: shown.last().map_or(&self.document.scenario, |subject| subject.scenario()).units().time,
            // While one of two runs is still being solved, the playhead stays with it.
            reached: if self.run.is_solving() {
                greatest(|subject| -subject.time_myr()).map(f64::abs)
            } else {
                greatest(|subject| subject.time_myr())
            }
            .unwrap_or(0.0),
            duration: greatest(|subject| subject.scenario().duration_myr()).unwrap_or(1.0),
            is_growing: self.run.is_solving(),
        }
    }

    pub fn show(&mut self, ui: &mut egui::Ui) {
        let ctx = ui.ctx().clone();
        self.poll_files(&ctx);
        let failures = self.jobs.take_failures().into_iter().map(Error::Failed);
        failures.chain(self.run.poll(&self.document.scenario).err()).for_each(|error| self.notices.fail(error));
        if self.dialog.is_none() {
            self.keys(&ctx);
            self.timeline.update(&ctx, self.span());
        }
        self.draw.selection.take_if(|(item, _)| !item.exists_in(&self.document.scenario));

        let settings = self.settings;
        if !self.is_bare() {
            Panel::top("menu").show(ui, |ui| self.top_bar(ui));
        }
        Panel::bottom("timeline").show(ui, |ui| self.bottom_bar(ui));
        if !self.is_bare() {
            Panel::left("side").resizable(false).exact_size(SIDE_WIDTH).show(ui, |ui| self.side_panel(ui));
        }
        self.has_new_settings |= self.settings != settings;
        self.show_lesson(ui);
        self.notice_strip(ui);
        egui::CentralPanel::default_margins().show(ui, |ui| self.main_area(ui));
        self.show_dialog(&ctx);

        if !ctx.input(|input| input.pointer.any_down()) && (self.document.settle() || self.has_new_settings) {
            self.follow_edit();
            ctx.request_repaint();
        }
        self.textures.sweep();
        self.look_after_unsaved_work(&ctx);
    }

    fn look_after_unsaved_work(&mut self, ctx: &egui::Context) {
        let work = self.document.unsaved_work().filter(|_| !self.may_close);
        if !ctx.input(|input| input.pointer.any_down()) {
            self.store.keep_unsaved(work);
        }
        if ctx.input(|input| input.viewport().close_requested()) && work.is_some() {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            self.dialog = Some(Dialog::Closing);
        }
        let (name, is_unsaved) = (names::title(&self.document.scenario), self.document.is_unsaved());
        let title =
            format!("{name}{} – Porowave", if is_unsaved { " (unsaved)" } else { "" }).replace(char::is_control, " ");
        if title != self.title {
            ctx.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }

    fn main_area(&mut self, ui: &mut egui::Ui) {
        ui.horizontal(|ui| self.tab_bar(ui));
        ui.separator();
        let is_at_rest =
            !(self.timeline.is_playing || self.run.is_solving() || ui.input(|input| input.pointer.any_down()));
        let (time, is_bare) = (self.timeline.time(self.span()), self.is_bare());
        let stage = Stage { jobs: &self.jobs, textures: &self.textures, time, is_at_rest, is_bare };
        let result = self.run.result.as_ref();
        if let Some(result) = result.filter(|_| self.tab != Tab::Compare) {
            self.lookout.fit(result.scenario().domain);
        }
        match (self.tab, result) {
            (Tab::Draw, _) => self.draw.show(ui, &stage, &mut self.document.scenario),
            (Tab::Compare, _) => self.compare.show(ui, &stage, result, &mut self.lookout),
            (Tab::Sweep, _) => match self.sweep.show(ui, &stage, &self.document.scenario, self.settings) {
                Some(Outcome::Open(case)) => self.show_result(case),
                Some(Outcome::Save) => self.ask_for_path(Purpose::SweepFolder),
                None => {}
            },
            (Tab::Results, Some(result)) => self.results.show(ui, &stage, result, &mut self.lookout),
            (Tab::Grid, Some(result)) => self.grid.show(ui, &stage, result, &mut self.lookout),
            (_, None) => tabs::placeholder(
                ui,
                if self.run.is_solving() { "Solving…" } else { "Press Run to solve the scenario." },
            ),
        }
    }
}
