//! The order in which a frame is put together.

use eframe::egui::{self, Panel};

use super::App;
use crate::error::Error;
use crate::gui::bars::keys;
use crate::gui::bars::menu::Menus;
use crate::gui::bars::messages::MessageLine;
use crate::gui::bars::status::Status;
use crate::gui::bars::tabs::TabBar;
use crate::gui::bars::top::TopBar;
use crate::gui::command::{Command, Commands};
use crate::gui::dialogs::Surroundings;
use crate::gui::side::SidePanel;
use crate::gui::side::lesson::LessonPanel;
use crate::gui::state::question::Guess;
use crate::gui::state::view::Tab;
use crate::gui::widgets::{Pointing, Stage, shelf};
use crate::gui::{style, tabs};

const SIDE_WIDTH: f32 = 300.0;
/// From this width on, a lesson stands beside the side panel.
const WIDE_WINDOW: f32 = 1600.0;

impl eframe::App for App {
    fn logic(&mut self, ctx: &egui::Context, _: &mut eframe::Frame) {
        self.attend(ctx);
    }

    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.end();
    }
}

impl App {
    /// Takes in what has happened in the background. This goes on while the window is minimised.
    pub fn attend(&mut self, ctx: &egui::Context) {
        self.attend_to_files(ctx);
        self.jobs.take_failures().into_iter().for_each(|text| self.notices.fail(Error::Failed(text)));
        let solved = self.bench.run.poll(&self.bench.document.scenario);
        solved.unwrap_or_else(|error| self.notices.fail_to_solve(error));
        self.bench.sketch_until(&self.jobs, self.latest_time_shown());
        self.pins.poll().unwrap_or_else(|error| self.notices.fail(error));
        self.release_past_runs();
        self.keep_work();
        self.retire_link();
        self.attend_to_closing(ctx);
    }

    pub fn show(&mut self, ui: &mut egui::Ui) {
        let (ctx, mut commands) = (ui.ctx().clone(), self.arrivals(ui.ctx()));
        self.is_wide = ctx.content_rect().width() >= WIDE_WINDOW;
        shelf::hand_to(&ctx, self.bench.document.lineage());
        let was_typing = ctx.text_edit_focused();
        style::suit_fingers(&ctx, self.has_large_targets(&ctx));
        if let Some(presentation) = &mut self.presentation {
            presentation.fit_type(&ctx);
        }
        if self.dialog.is_none() {
            commands.append(keys::pressed(&ctx, self.presentation.is_some()));
            self.timeline.update(&ctx, self.span());
        }
        self.tabs.draw.selection.take_if(|(item, _)| !item.exists_in(&self.bench.document.scenario));

        if !self.is_bare() {
            commands.append(Panel::top("menu").show(ui, |ui| self.top_bar(ui)).inner);
        }
        commands.append(Panel::bottom("timeline").show(ui, |ui| self.bottom_bars(ui)).inner);
        if self.shows_side_panel() {
            let panel = Panel::left("side").resizable(false).exact_size(SIDE_WIDTH);
            commands.append(panel.show(ui, |ui| self.side_panel(ui)).inner);
        }
        commands.append(self.lesson_panel(ui));
        let frame = egui::Frame::central_panel(ui.style()).inner_margin(egui::Margin::symmetric(8, 3));
        commands.append(egui::CentralPanel::default().frame(frame).show(ui, |ui| self.main_area(ui)).inner);
        commands.append(self.show_dialog(&ctx));
        commands.append(self.tabs.sweep.attend(&self.jobs));

        // A drag is one edit, and ends when the button is let go. A value that was typed before it is another.
        let is_dragging = ctx.input(|input| input.pointer.any_down());
        if is_dragging && ctx.input(|input| input.key_pressed(egui::Key::Escape)) {
            self.bench.document.revert();
        }
        let has_typed = was_typing && !ctx.text_edit_focused();
        let is_edited = (!is_dragging || has_typed) && self.bench.settle();
        if is_edited {
            self.follow_edit();
        } else if is_dragging && self.runs_on_change() {
            self.bench.follow_drag();
        }
        if is_edited || !commands.0.is_empty() {
            ctx.request_repaint();
        }
        commands.0.into_iter().for_each(|command| self.carry_out(&ctx, command));
        self.bench.sketch_until(&self.jobs, self.latest_time_shown());
        if !is_dragging && !self.timeline.is_playing {
            self.keep_window_state();
        }
        self.textures.sweep();
    }

    fn top_bar(&mut self, ui: &mut egui::Ui) -> Commands {
        let (obstacle, offers, shows_settings) = (self.bench.obstacle(), self.offers(), self.shows_side_panel());
        let menus = Menus {
            document: &self.bench.document,
            recent: &self.store.recent,
            preferences: self.store.preferences,
            offers,
            shows_settings,
            has_large_targets: self.has_large_targets(ui.ctx()),
            is_looping: self.timeline.is_looping,
        };
        let is_solving = self.bench.run.is_solving() || self.tabs.sweep.is_running();
        let mut settings = self.bench.document.settings;
        let commands = TopBar { menus, settings: &mut settings, is_solving, obstacle: obstacle.as_deref() }.show(ui);
        self.bench.document.settings = settings;
        commands
    }

    fn bottom_bars(&mut self, ui: &mut egui::Ui) -> Commands {
        let (obstacle, span, is_brief) = (self.bench.obstacle(), self.span(), self.is_bare());
        let runs = self.runs_on_screen();
        let status = Status {
            headline: (!runs.is_empty()).then_some((&mut self.headline, &self.jobs)),
            bench: &self.bench,
            time: self.timeline.wanted,
            can_run: obstacle.is_none(),
            is_brief,
        };
        let (result, scenario) = (self.bench.shown_result(), &self.bench.document.scenario);
        let claim =
            self.course.as_ref().zip(result).and_then(|(course, result)| course.broken_claim(result, &self.pins));
        let line = MessageLine {
            notices: &mut self.notices,
            obstacle,
            warnings: claim.into_iter().chain(crate::gui::names::unprintable(ui.ctx(), scenario)).collect(),
            runs: &runs,
            transfers: &self.filing.files.transfers,
            description: if self.course.is_some() { "" } else { &scenario.description },
        };
        let mut commands = line.show(ui);
        ui.horizontal(|ui| {
            let available_width = ui.available_width();
            let status_width = if is_brief { 400.0 } else { (0.56 * available_width).min(640.0) };
            ui.add_enabled_ui(!runs.is_empty(), |ui| self.timeline.show(ui, span, available_width - status_width));
            ui.separator();
            commands.append(status.show(ui));
        });
        ui.add_space(2.0);
        commands
    }

    fn side_panel(&mut self, ui: &mut egui::Ui) -> Commands {
        // What was typed over one scenario is nothing to the next.
        let ui = &mut ui.new_child(egui::UiBuilder::new().id_salt(self.bench.document.lineage()));
        SidePanel { document: &mut self.bench.document, selection: &mut self.tabs.draw.selection, page: &mut self.page }
            .show(ui)
    }

    fn lesson_panel(&mut self, ui: &mut egui::Ui) -> Commands {
        let is_column = !self.shows_side_panel() || self.is_wide;
        let Some(course) = &self.course else { return Commands::default() };
        let shown = self.bench.shown().cloned();
        let panel = LessonPanel {
            course,
            scenario: &mut self.bench.document.scenario,
            view: &mut self.view,
            result: shown.as_ref(),
            is_column,
            takes_keys: self.dialog.is_none(),
        };
        panel.show(ui)
    }

    fn tab_bar(&mut self, ui: &mut egui::Ui) -> Commands {
        let pin_obstacle = match self.bench.shown_result() {
            _ if self.bench.run.is_solving() => Some("Wait for the run to end, or stop it"),
            None => Some("Press Run first"),
            Some(result) => self.pins.all.iter().any(|pin| pin.run == *result).then_some("It is pinned"),
        };
        let (is_presenting, shows_settings) = (self.presentation.is_some(), self.shows_side_panel());
        let is_column = self.bench.document.scenario.domain.is_column();
        let is_locked = self.is_asking();
        TabBar { view: &mut self.view, is_presenting, shows_settings, is_column, pin_obstacle, is_locked }.show(ui)
    }

    fn main_area(&mut self, ui: &mut egui::Ui) -> Commands {
        let mut commands = self.tab_bar(ui);
        let pointers = self.course.as_ref().map(|course| course.pointers()).unwrap_or_default();
        let step = self.course.as_ref().map(|course| course.step());
        let staleness = self.bench.staleness().filter(|_| self.shows_present_run());
        let is_moving =
            self.timeline.is_playing || self.bench.run.is_solving() || ui.input(|input| input.pointer.any_down());
        let stage = Stage {
            jobs: &self.jobs,
            textures: &self.textures,
            time: self.timeline.time(self.span()),
            is_at_rest: !is_moving,
            is_bare: self.is_bare(),
            names_layers: !self.store.preferences.hides_layer_names && (pointers.is_empty() || self.is_asking()),
            staleness,
            pointing: step.map(|step| Pointing {
                domain: step.loaded().scenario.domain,
                time: step.time_myr.unwrap_or(step.loaded().scenario.duration_myr()),
                pointers: &pointers,
            }),
            sketch_mark: self.bench.sketch_mark().filter(|_| self.shows_present_run()),
        };
        if let Some((course, question)) =
            self.course.as_ref().and_then(|course| Some((course, course.open_question()?)))
        {
            let start = course.start.as_ref();
            let place = start.and_then(|start| {
                self.tabs.start.show(ui, &stage, start, &mut self.view.viewpoint, question.at_km.is_some())
            });
            commands.0.extend(place.map(|place| Command::Guess(Guess::Place(place))));
            return commands;
        }
        let (view, tabs, bench) = (&mut self.view, &mut self.tabs, &mut self.bench);
        let result = bench.shown().cloned();
        let result = result.as_ref();
        if let Some(result) = result.filter(|_| matches!(view.tab, Tab::Results | Tab::Grid) && staleness.is_none()) {
            view.viewpoint.fit(result.scenario().domain);
        }
        match (view.tab, result) {
            (Tab::Draw, _) => commands.append(tabs.draw.show(ui, &stage, &mut bench.document.scenario, result, view)),
            (Tab::Compare, _) if self.pins.is_waiting() => {
                tabs::placeholder(ui, "Solving the run to compare with…");
            }
            (Tab::Compare, _) => {
                commands.append(tabs.compare.show(
                    ui,
                    &stage,
                    &mut self.pins,
                    result,
                    &mut view.compare,
                    &mut view.viewpoint,
                ));
            }
            (Tab::Elements, _) => {
                let takes_paste = self.dialog.is_none();
                commands.append(tabs.elements.show(
                    ui,
                    &stage,
                    &mut bench.document,
                    result,
                    &mut view.elements,
                    takes_paste,
                ))
            }
            (Tab::Sweep, _) => {
                let document = &bench.document;
                let probes = &view.results.marks.probes;
                commands.append(tabs.sweep.show(ui, &stage, &document.scenario, document.settings, probes));
            }
            (Tab::Results, Some(result)) => {
                tabs.results.show(ui, &stage, result, &mut view.results, &mut view.viewpoint)
            }
            (Tab::Grid, Some(result)) => {
                commands.append(tabs.grid.show(ui, &stage, result, &mut view.grid, &mut view.viewpoint))
            }
            (_, None) if bench.run.is_solving() => tabs::placeholder(ui, "Solving…"),
            (_, None) => tabs::placeholder(ui, "Press Run to solve the scenario."),
        }
        commands
    }

    fn show_dialog(&mut self, ctx: &egui::Context) -> Commands {
        let Some(dialog) = &mut self.dialog else { return Commands::default() };
        let around = Surroundings {
            jobs: &self.jobs,
            textures: &self.textures,
            document: &self.bench.document,
            files: &self.filing.files,
            has_store: self.store.is_open(),
        };
        let (commands, stays) = dialog.show(ctx, &around);
        if !stays {
            self.dialog = None;
            self.keeper.closes_after_saving &= !commands.0.is_empty();
        }
        commands
    }
}
