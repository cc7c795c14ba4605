//! The top bar: menus, accuracy and Run, with their keys.

use eframe::egui::{self, Key, KeyboardShortcut, Modifiers};

use super::app::App;
use super::dialogs::Dialog;
use super::files::Purpose;
use super::lesson::Lesson;
use super::{names, style};
use crate::input::number;
use crate::scenario::{Scenario, presets};
use crate::solution::{Accuracy, Method};

const OPEN: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::O);
const SAVE: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::S);
const UNDO: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::Z);
const REDO: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND.plus(Modifiers::SHIFT), Key::Z);
const OTHER_REDO: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::Y);
const RUN: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::Enter);
const HELP: KeyboardShortcut = KeyboardShortcut::new(Modifiers::NONE, Key::F1);
const PRESENT: KeyboardShortcut = KeyboardShortcut::new(Modifiers::NONE, Key::F5);
const CONTROLS: KeyboardShortcut = KeyboardShortcut::new(Modifiers::NONE, Key::C);
/// The size in points that a presentation needs.
const PRESENTATION_SIZE: egui::Vec2 = egui::vec2(980.0, 550.0);

fn item(ui: &mut egui::Ui, is_enabled: bool, text: &str, shortcut: Option<KeyboardShortcut>) -> bool {
    let keys = shortcut.map_or(String::new(), |shortcut| ui.ctx().format_shortcut(&shortcut));
    ui.add_enabled(is_enabled, egui::Button::new(text).shortcut_text(keys)).clicked()
}

impl App {
    pub(super) fn keys(&mut self, ctx: &egui::Context) {
        let pressed = |shortcut| ctx.input_mut(|input| input.consume_shortcut(&shortcut));
        let is_free = !ctx.text_edit_focused() && !ctx.input(|input| input.pointer.any_down());
        if is_free && (pressed(REDO) || pressed(OTHER_REDO)) {
            self.travel(|document| document.redo());
        } else if is_free && pressed(UNDO) {
            self.travel(|document| document.undo());
        }
        if pressed(OPEN) {
            self.ask_for_path(Purpose::Open);
        }
        if pressed(HELP) {
            self.dialog = Some(Dialog::Help);
        }
        if pressed(PRESENT) || (self.is_presenting && is_free && ctx.input(|input| input.key_pressed(Key::Escape))) {
            self.present(ctx, !self.is_presenting);
        }
        if self.is_presenting && is_free && pressed(CONTROLS) {
            self.toggle_controls(ctx);
        }
        // A value that is being typed has to take effect first, which takes this frame.
        let wishes = [pressed(SAVE), pressed(RUN)];
        if wishes.contains(&true) {
            ctx.memory_mut(|memory| memory.stop_text_input());
            ctx.request_repaint();
        }
        let [save, run] = std::mem::replace(&mut self.pressed, wishes);
        if save {
            self.save(Purpose::SaveScenario);
        }
        if run {
            if self.run.is_solving() { self.run.stop() } else { self.start() }
        }
    }

    pub(super) fn present(&mut self, ctx: &egui::Context, is_on: bool) {
        (self.is_presenting, self.timeline.is_looping, self.shows_controls) = (is_on, is_on, false);
        self.fit_type(ctx);
        // A lesson's text speaks of the moment on screen.
        if self.course.is_none() {
            self.timeline.is_playing = is_on;
        }
    }

    pub(super) fn toggle_controls(&mut self, ctx: &egui::Context) {
        self.shows_controls = !self.shows_controls;
        self.fit_type(ctx);
    }

    /// Enlarges the type of a bare presentation, as far as the window has room for.
    fn fit_type(&self, ctx: &egui::Context) {
        let room = (ctx.content_rect().size() * ctx.zoom_factor() / PRESENTATION_SIZE).min_elem();
        ctx.set_zoom_factor(if self.is_bare() { room.clamp(1.0, 2.0) } else { 1.0 });
    }

    pub(super) fn top_bar(&mut self, ui: &mut egui::Ui) {
        ui.add_space(3.0);
        ui.horizontal(|ui| {
            ui.scope(|ui| {
                egui::containers::menu::menu_style(ui.style_mut());
                ui.spacing_mut().button_padding.x = 6.0;
                ui.menu_button("File", |ui| self.file_menu(ui));
                ui.menu_button("Edit", |ui| self.edit_menu(ui));
                ui.menu_button("View", |ui| self.view_menu(ui));
                ui.menu_button("Learn", |ui| self.learn_menu(ui));
            });
            if ui.button("Presets").clicked() {
                self.dialog = Some(Dialog::Gallery);
            }
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                self.run_controls(ui);
                ui.add_space(12.0);
                ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                    ui.add_space(12.0);
                    ui.add(egui::Label::new(names::title(&self.document.scenario)).truncate());
                });
            });
        });
        ui.add_space(2.0);
    }

    /// From right to left.
    fn run_controls(&mut self, ui: &mut egui::Ui) {
        let problem = self.document.problems.first().map(ToString::to_string);
        if self.run.is_solving() {
            if ui.add(egui::Button::new("Stop").min_size(egui::vec2(72.0, 0.0))).clicked() {
                self.run.stop();
            }
        } else if ui
            .add_enabled(problem.is_none(), style::primary("Run"))
            .on_disabled_hover_text(problem.unwrap_or_default())
            .clicked()
        {
            self.start();
        }
        let meaning = "After each edit a draft run starts by itself. Press Run for the accuracy chosen.";
        let mut runs_on_change = !self.store.preferences.run_only_when_asked;
        if ui.checkbox(&mut runs_on_change, "Run on change").on_hover_text(meaning).changed() {
            self.store.prefer(|preferences| preferences.run_only_when_asked = !runs_on_change);
            self.follow_edit();
        }
        ui.separator();
        if self.settings.accuracy().is_none() {
            let own = match self.settings.0 {
                Method::SpaceTime { tolerance } => format!("tolerance {}", number::exact(tolerance)),
                Method::FiniteDifference { .. } => "finite differences".into(),
            };
            ui.selectable_label(true, own)
                .on_hover_text("As set under Solver. A level returns to the adaptive method.");
        }
        for level in Accuracy::ALL.into_iter().rev() {
            let meaning = format!("Porosity and pressure within {}", number::percent(level.tolerance()));
            ui.selectable_value(&mut self.settings, level.into(), level.name()).on_hover_text(meaning);
        }
        ui.weak("Accuracy");
    }

    fn file_menu(&mut self, ui: &mut egui::Ui) {
        ui.menu_button("New", |ui| {
            for (name, blank) in
                presets::BLANKS.iter().filter_map(|(name, text)| Some((name, Scenario::from_unchecked_toml(text)?)))
            {
                if ui.button(*name).on_hover_text(&blank.description).clicked() {
                    self.load_afresh(Scenario { description: String::new(), ..blank });
                    self.tab = super::tabs::Tab::Draw;
                }
            }
        });
        let mut wanted = item(ui, true, "Open…", Some(OPEN)).then_some(Purpose::Open);
        if item(ui, true, "Open by typing a path…", None) {
            self.type_path(Purpose::Open);
        }
        ui.add_enabled_ui(!self.store.recent.is_empty(), |ui| {
            ui.menu_button("Open recent", |ui| {
                for path in self.store.recent.clone() {
                    if ui.button(path.display().to_string()).clicked() {
                        self.use_path(Purpose::Open, path);
                    }
                }
            });
        });
        wanted = item(ui, true, "Import a well log…", None).then_some(Purpose::ImportLog).or(wanted);
        ui.separator();
        if item(ui, true, "Save scenario", Some(SAVE)) {
            self.save(Purpose::SaveScenario);
        }
        wanted = item(ui, true, "Save scenario as…", None).then_some(Purpose::SaveScenario).or(wanted);
        wanted = item(ui, self.can_write(Purpose::SaveResult), "Save result…", None)
            .then_some(Purpose::SaveResult)
            .or(wanted);
        ui.menu_button("Export", |ui| {
            for (text, purpose) in [
                ("This view as a figure (PNG, SVG)…", Purpose::ExportPicture),
                ("This view as a movie (GIF)…", Purpose::ExportMovie),
                ("The numbers in the charts (CSV)…", Purpose::ExportData("csv")),
                ("Time series for ParaView (PVD)…", Purpose::ExportData("pvd")),
                ("Space-time grid for ParaView (VTU)…", Purpose::ExportData("vtu")),
                ("Regular grid (NetCDF)…", Purpose::ExportData("nc")),
            ] {
                wanted = item(ui, self.can_write(purpose), text, None).then_some(purpose).or(wanted);
            }
        });
        ui.separator();
        let mut types_paths = self.store.preferences.always_type_paths;
        let choice = ui.checkbox(&mut types_paths, "Always type paths");
        if choice.on_hover_text("For desktops on which no file dialog appears").changed() {
            self.store.prefer(|preferences| preferences.always_type_paths = types_paths);
        }
        if item(ui, true, "Quit", None) {
            ui.ctx().send_viewport_cmd(egui::ViewportCommand::Close);
        }
        if let Some(purpose) = wanted {
            self.ask_for_path(purpose);
        }
    }

    fn edit_menu(&mut self, ui: &mut egui::Ui) {
        if item(ui, self.document.can_undo(), "Undo", Some(UNDO)) {
            self.travel(|document| document.undo());
        }
        if item(ui, self.document.can_redo(), "Redo", Some(REDO)) {
            self.travel(|document| document.redo());
        }
        if item(ui, true, "Copy the scenario's text", None) {
            ui.ctx().copy_text(self.document.scenario.to_toml());
        }
    }

    fn view_menu(&mut self, ui: &mut egui::Ui) {
        for (dark, name) in [(Some(false), "Light"), (Some(true), "Dark"), (None, "As the system")] {
            if ui.radio(self.store.preferences.dark == dark, name).clicked() {
                self.store.prefer(|preferences| preferences.dark = dark);
                style::set_theme(ui.ctx(), dark);
            }
        }
        ui.separator();
        egui::gui_zoom::zoom_menu_buttons(ui);
        ui.separator();
        ui.checkbox(&mut self.timeline.is_looping, "Loop playback");
        if item(ui, true, "Presentation mode", Some(PRESENT)) {
            self.present(ui.ctx(), !self.is_presenting);
        }
    }

    fn learn_menu(&mut self, ui: &mut egui::Ui) {
        let lessons = self.lessons.get_or_insert_with(Lesson::built_in);
        if let Some(lesson) = lessons.iter().filter(|lesson| ui.button(&lesson.title).clicked()).last().cloned() {
            self.go_to_step(lesson, 0);
        }
        ui.separator();
        if item(ui, true, "Open a lesson…", None) {
            self.ask_for_path(Purpose::Open);
        }
        if item(ui, true, "Keys, equations and citation", Some(HELP)) {
            self.dialog = Some(Dialog::Help);
        }
    }
}
