//! The window's state, and the order in which a frame is put together.

use std::path::PathBuf;

use eframe::egui::{self, Panel, RichText, ViewportCommand};

use super::dialogs::{Course, Dialog};
use super::document::Document;
use super::files::{Files, Purpose};
use super::jobs::Jobs;
use super::lesson::Lesson;
use super::notices::{self, Notices};
use super::run::Run;
use super::store::Store;
use super::style;
use super::tabs::compare::Compare;
use super::tabs::draw::Draw;
use super::tabs::grid::Grid;
use super::tabs::results::Results;
use super::tabs::sweep::{Outcome, SweepTab};
use super::tabs::{self, Lookout, Stage, Tab};
use super::thumbnails::Thumbnails;
use super::timeline::{Span, Timeline};
use super::widgets::Textures;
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
    pub runs_on_change: bool,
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
    pub gallery: Option<Thumbnails>,
    pub lessons: Option<Vec<Lesson>>,
    pub course: Option<Course>,
    pub is_presenting: bool,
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
        let named = file.as_ref().filter(|file| !file.exists()).and_then(|name| Scenario::preset(name.to_str()?).ok());
        let (recovered, file) = (store.recovered.take(), file.filter(|_| named.is_none()));
        let is_recovered = recovered.is_some();
        let scenario =
            recovered.or(named).unwrap_or_else(|| Scenario::preset(FIRST_PRESET).expect("the presets are valid"));
        let mut app = Self {
            lookout: Lookout::new(scenario.domain),
            document: Document::new(scenario, !is_recovered),
            settings: Settings::default(),
            runs_on_change: true,
            run: Run::default(),
            timeline: Timeline::default(),
            tab: Tab::Results,
            draw: Draw::default(),
            results: Results::default(),
            grid: Grid::default(),
            compare: Compare::default(),
            sweep: SweepTab::default(),
            dialog: None,
            gallery: None,
            lessons: None,
            course: None,
            is_presenting: false,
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
        self.notices.news =
            self.document.is_unsaved().then(|| "Your unsaved scenario is not lost: Edit, Undo brings it back.".into());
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

    pub fn show_result(&mut self, result: Subject) {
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
        if !self.runs_on_change || !self.document.problems.is_empty() || self.run.covers(scenario) {
            return;
        }
        self.notices.failure = None;
        match (self.run.continuable(scenario), self.settings.0) {
            (Some(solution), _) => self.run.resume(&self.jobs, solution),
            (None, Method::SpaceTime { .. }) => self.run.start(&self.jobs, scenario, Accuracy::Draft.into()),
            (None, Method::FiniteDifference { .. }) => self.run.start(&self.jobs, scenario, self.settings),
        }
    }

    pub fn close(&mut self, ctx: &egui::Context) {
        self.may_close = true;
        self.store.keep_unsaved(None);
        ctx.send_viewport_cmd(ViewportCommand::Close);
    }

    fn span(&self) -> Span {
        let pair = self.compare.pair(self.run.result.as_ref()).filter(|_| self.tab == Tab::Compare);
        let shown: Vec<&Subject> =
            pair.as_ref().map_or_else(|| self.run.result.iter().collect(), |pair| pair.iter().collect());
        let greatest = |value: fn(&Subject) -> f64| shown.iter().map(|subject| value(subject)).reduce(f64::max);
        Span {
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

        Panel::top("menu").show(ui, |ui| self.top_bar(ui));
        Panel::bottom("timeline").show(ui, |ui| self.bottom_bar(ui));
        if !self.is_presenting {
            Panel::left("side").resizable(false).exact_size(SIDE_WIDTH).show(ui, |ui| self.side_panel(ui));
        }
        if self.course.is_some() {
            Panel::top("lesson").show(ui, |ui| self.lesson_strip(ui));
        }
        self.notice_strip(ui);
        egui::CentralPanel::default_margins().show(ui, |ui| self.main_area(ui));
        self.show_dialog(&ctx);

        if !ctx.input(|input| input.pointer.any_down()) && self.document.settle() {
            self.follow_edit();
            ctx.request_repaint();
        }
        self.textures.sweep();
        self.look_after_unsaved_work(&ctx);
    }

    fn look_after_unsaved_work(&mut self, ctx: &egui::Context) {
        let is_unsaved = self.document.is_unsaved() && !self.may_close;
        if !ctx.input(|input| input.pointer.any_down()) {
            self.store.keep_unsaved(Some(&self.document.scenario).filter(|_| is_unsaved));
        }
        if ctx.input(|input| input.viewport().close_requested()) && is_unsaved {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            self.dialog = Some(Dialog::Closing);
        }
        let name = Some(self.document.scenario.title.as_str()).filter(|title| !title.is_empty()).unwrap_or("Untitled");
        let title =
            format!("{name}{} – Porowave", if is_unsaved { " (unsaved)" } else { "" }).replace(char::is_control, " ");
        if title != self.title {
            ctx.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }

    fn bottom_bar(&mut self, ui: &mut egui::Ui) {
        ui.add_space(4.0);
        ui.horizontal(|ui| {
            let (span, room) = (self.span(), ui.available_width());
            ui.add_enabled_ui(self.run.result.is_some(), |ui| {
                self.timeline.show(ui, span, room - 500.0_f32.min(0.42 * room))
            });
            ui.separator();
            let (scenario, result) = (&self.document.scenario, self.run.result.as_ref());
            let current = result.filter(|_| !self.run.is_outdated(scenario));
            let status = match (self.run.is_solving(), current) {
                (true, Some(result)) if !result.is_complete() => format!("Solving: {}", result.status()),
                (true, _) => "Solving…".into(),
                (false, Some(result)) if result.is_complete() => {
                    let method =
                        result.settings.accuracy().map_or(String::new(), |level| format!(" at {}", level.name()));
                    format!("Solved{method} in {:.1} s: {}", result.summary().seconds, result.status())
                }
                (false, Some(result)) => format!("Stopped: {}", result.status()),
                (false, None) => "Not solved".into(),
            };
            let may_go_on = !self.run.is_solving()
                && result
                    .is_some_and(|result| result.can_become(scenario) && result.time_myr() < scenario.duration_myr());
            if may_go_on && ui.button("Continue").on_hover_text("Go on from where the result ends").clicked() {
                self.run.continuable(scenario).into_iter().for_each(|solution| self.run.resume(&self.jobs, solution));
            }
            ui.add(egui::Label::new(status).truncate());
        });
        ui.add_space(2.0);
    }

    fn notice_strip(&mut self, ui: &mut egui::Ui) {
        let warnings = self.run.result.as_ref().map(|result| result.summary().warnings).unwrap_or_default();
        if self.notices.is_empty() && warnings.is_empty() && !self.files.is_busy() {
            return;
        }
        Panel::bottom("notices").show(ui, |ui| {
            ui.add_space(3.0);
            for warning in warnings.iter() {
                notices::line(ui, warning, ui.visuals().warn_fg_color, None);
            }
            self.notices.show(ui);
            self.files.show_progress(ui);
        });
    }

    fn tab_bar(&mut self, ui: &mut egui::Ui) {
        for (tab, name) in Tab::ALL {
            ui.selectable_value(&mut self.tab, tab, RichText::new(name).size(15.5));
        }
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            let pinnable = self
                .run
                .result
                .as_ref()
                .filter(|result| self.compare.pins.iter().all(|(_, pin)| pin != *result) && !self.run.is_solving());
            let button = ui
                .add_enabled(pinnable.is_some(), egui::Button::new("Pin this run"))
                .on_hover_text("Keep it, to compare later runs with");
            if let Some(result) = pinnable.filter(|_| button.clicked()) {
                self.compare.pin(result.clone());
                self.notices.tell("Pinned. Change something, then see both runs in the Compare tab.");
            }
            if let Some(problem) = self.document.problems.first() {
                ui.add(
                    egui::Label::new(
                        RichText::new(format!("Cannot run: {problem}")).color(ui.visuals().error_fg_color),
                    )
                    .truncate(),
                );
            } else if self.run.is_outdated(&self.document.scenario) && self.tab != Tab::Draw {
                ui.colored_label(ui.visuals().warn_fg_color, "Outdated: the scenario has changed since this run");
            }
        });
    }

    fn main_area(&mut self, ui: &mut egui::Ui) {
        ui.horizontal(|ui| self.tab_bar(ui));
        ui.separator();
        let is_at_rest =
            !(self.timeline.is_playing || self.run.is_solving() || ui.input(|input| input.pointer.any_down()));
        let stage =
            Stage { jobs: &self.jobs, textures: &self.textures, time: self.timeline.time(self.span()), is_at_rest };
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
