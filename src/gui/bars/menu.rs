//! The menus.

use std::path::PathBuf;

use eframe::egui::{self, KeyboardShortcut};

use super::keys;
use crate::gui::command::{Command, Commands, DialogKind};
use crate::gui::names;
use crate::gui::platform::IS_BROWSER;
use crate::gui::state::document::Document;
use crate::gui::state::lesson::Lesson;
use crate::gui::state::purpose::Purpose;
use crate::gui::state::session::Preferences;
use crate::scenario::{Scenario, presets};

/// What there is to export.
#[derive(Clone, Copy)]
pub struct Offers {
    pub result: bool,
    pub is_outdated: bool,
    pub numbers: bool,
    pub figure: bool,
    pub movie: bool,
}

pub struct Menus<'a> {
    pub document: &'a Document,
    pub recent: &'a [PathBuf],
    pub preferences: Preferences,
    pub offers: Offers,
    pub shows_settings: bool,
    pub has_large_targets: bool,
    pub is_looping: bool,
}

/// One menu, and the commands chosen in it.
struct Menu<'a> {
    ui: &'a mut egui::Ui,
    commands: &'a mut Commands,
}

impl Menu<'_> {
    fn item(&mut self, text: &str, shortcut: Option<KeyboardShortcut>, command: Command) {
        self.item_if(true, text, shortcut, command);
    }

    fn item_if(&mut self, is_enabled: bool, text: &str, shortcut: Option<KeyboardShortcut>, command: Command) {
        let mut button = egui::Button::new(text);
        if let Some(shortcut) = shortcut {
            button = button.shortcut_text(self.ui.ctx().format_shortcut(&shortcut));
        }
        self.commands.add_if(self.ui.add_enabled(is_enabled, button).clicked(), command);
    }

    /// `command` turns it over.
    fn tick(&mut self, text: &str, meaning: &str, mut is_on: bool, command: Command) {
        self.commands.add_if(self.ui.checkbox(&mut is_on, text).on_hover_text(meaning).changed(), command);
    }

    fn nested(&mut self, is_enabled: bool, text: &str, fill: impl FnOnce(&mut Menu)) {
        let commands = &mut *self.commands;
        self.ui.add_enabled_ui(is_enabled, |ui| ui.menu_button(text, |ui| fill(&mut Menu { ui, commands })));
    }
}

impl Menus<'_> {
    pub fn show(&self, ui: &mut egui::Ui) -> Commands {
        let mut commands = Commands::default();
        ui.scope(|ui| {
            egui::containers::menu::menu_style(ui.style_mut());
            ui.spacing_mut().button_padding.x = 6.0;
            ui.spacing_mut().item_spacing.x = 0.0;
            let mut bar = Menu { ui, commands: &mut commands };
            bar.nested(true, "File", |menu| self.file(menu));
            bar.nested(true, "Edit", |menu| self.edit(menu));
            bar.nested(true, "View", |menu| self.view(menu));
            bar.nested(true, "Learn", learn);
        });
        commands
    }

    fn file(&self, menu: &mut Menu) {
        let ask = Command::AskForPath;
        menu.nested(true, "New", |menu| {
            for (name, text) in presets::BLANKS {
                let Some(blank) = Scenario::from_unchecked_toml(text) else { continue };
                let is_clicked = menu.ui.button(name.to_owned()).on_hover_text(&blank.description).clicked();
                menu.commands
                    .add_if(is_clicked, Command::New(Box::new(Scenario { description: String::new(), ..blank })));
            }
        });
        menu.item("Open…", Some(keys::OPEN), ask(Purpose::Open));
        if !IS_BROWSER {
            menu.item("Open by typing a path…", None, Command::TypePath(Purpose::Open));
            menu.nested(!self.recent.is_empty(), "Open recent", |menu| {
                for path in self.recent {
                    menu.item(&path.display().to_string(), None, Command::UsePath(Purpose::Open, path.clone()));
                }
            });
        }
        let set_aside = self.document.set_aside();
        menu.nested(!set_aside.is_empty(), "Unsaved scenarios", |menu| {
            for (&(lineage, scenario), number) in set_aside.iter().zip(1..) {
                let text = format!("{number}. {}", names::shortened(names::title(scenario), 48));
                menu.item(&text, None, Command::ReturnTo(lineage));
            }
        });
        menu.item("Import a well log…", None, ask(Purpose::ImportLog));
        menu.item("Import a section…", None, ask(Purpose::ImportSection));
        menu.ui.separator();
        menu.item("Save scenario", Some(keys::SAVE), Command::Save);
        if !IS_BROWSER {
            menu.item("Save scenario as…", None, ask(Purpose::SaveScenario));
        }
        let save = if self.offers.is_outdated { "Save the outdated result…" } else { "Save result…" };
        menu.item_if(self.offers.result, save, None, ask(Purpose::SaveResult));
        menu.nested(true, "Export", |menu| {
            menu.item_if(
                self.offers.figure,
                "This view as a figure…",
                Some(keys::EXPORT),
                Command::Open(DialogKind::Figure),
            );
            if !IS_BROWSER {
                menu.item_if(self.offers.movie, "This view as a movie…", None, Command::Open(DialogKind::Movie));
            }
            for (text, extension) in [
                ("The numbers in the charts (CSV)…", "csv"),
                ("Time series for ParaView (PVD)…", "pvd"),
                ("Space-time grid for ParaView (VTU)…", "vtu"),
                ("Regular grid (NetCDF)…", "nc"),
            ] {
                if !(IS_BROWSER && ["pvd", "nc"].contains(&extension)) {
                    let is_offered = if extension == "csv" { self.offers.numbers } else { self.offers.result };
                    menu.item_if(is_offered, text, None, ask(Purpose::ExportData(extension)));
                }
            }
        });
        menu.ui.separator();
        if IS_BROWSER {
            return menu.item("Copy link", None, Command::CopyLink);
        }
        let types = self.preferences.always_type_paths;
        let turned = Command::Prefer(Preferences { always_type_paths: !types, ..self.preferences });
        menu.tick("Always type paths", "For desktops on which no file dialog appears", types, turned);
        menu.item("Quit", Some(keys::QUIT), Command::Quit);
    }

    fn edit(&self, menu: &mut Menu) {
        menu.item_if(self.document.can_undo(), "Undo", Some(keys::UNDO), Command::Undo);
        menu.item_if(self.document.can_redo(), "Redo", Some(keys::REDO), Command::Redo);
        menu.item("Copy the scenario's text", None, Command::CopyScenario);
    }

    fn view(&self, menu: &mut Menu) {
        for (dark, name) in [(Some(false), "Light"), (Some(true), "Dark"), (None, "As the system")] {
            let is_clicked = menu.ui.radio(self.preferences.dark == dark, name).clicked();
            menu.commands.add_if(is_clicked, Command::Prefer(Preferences { dark, ..self.preferences }));
        }
        menu.ui.separator();
        if !IS_BROWSER {
            egui::gui_zoom::zoom_menu_buttons(menu.ui);
            menu.ui.separator();
        }
        menu.tick("Side panel", "Hiding it gives the maps its room (C)", self.shows_settings, Command::ToggleControls);
        let hides = self.preferences.hides_layer_names;
        let turned = Command::Prefer(Preferences { hides_layer_names: !hides, ..self.preferences });
        menu.tick("Names of layers", "On the first map, and in figures", !hides, turned);
        let turned = Command::Prefer(Preferences { large_targets: Some(!self.has_large_targets), ..self.preferences });
        menu.tick("Large buttons", "For fingers", self.has_large_targets, turned);
        menu.tick("Loop playback", "Play starts again at the end", self.is_looping, Command::ToggleLoop);
        menu.item("Presentation mode", keys::PRESENT, Command::TogglePresentation);
    }
}

fn learn(menu: &mut Menu) {
    for lesson in Lesson::built_in() {
        menu.item(&lesson.title, None, Command::GoToStep(lesson.clone(), 0));
    }
    menu.ui.separator();
    menu.item("Open a lesson…", None, Command::AskForPath(Purpose::Open));
    menu.item("Add this view as a step…", None, Command::TakeView(None));
    menu.item("Edit your lesson…", None, Command::Open(DialogKind::Writing));
    menu.ui.separator();
    menu.item("Keys, equations and citation", Some(keys::HELP), Command::Open(DialogKind::Help));
}
