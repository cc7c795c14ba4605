//! The top bar: menus, title, accuracy, Stop and Run.

use eframe::egui;

use super::keys;
use super::menu::Menus;
use crate::gui::command::{Command, Commands, DialogKind};
use crate::gui::platform::IS_BROWSER;
use crate::gui::state::session::Preferences;
use crate::gui::{names, style};
use crate::input::number;
use crate::solution::{Accuracy, Method, Settings};

pub struct TopBar<'a> {
    pub menus: Menus<'a>,
    pub settings: &'a mut Settings,
    pub is_solving: bool,
    /// Why the scenario cannot be run, if it cannot.
    pub obstacle: Option<&'a str>,
}

impl TopBar<'_> {
    pub fn show(mut self, ui: &mut egui::Ui) -> Commands {
        ui.add_space(3.0);
        let row = ui.horizontal(|ui| {
            let mut commands = self.menus.show(ui);
            commands.add_if(ui.button("Presets").clicked(), Command::Open(DialogKind::Gallery));
            if IS_BROWSER {
                let meaning = "An address that opens this scenario and view, or this step of the lesson";
                commands.add_if(ui.button("Copy link").on_hover_text(meaning).clicked(), Command::CopyLink);
            }
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                commands.append(self.run_controls(ui));
                ui.add_space(12.0);
                ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                    ui.add_space(12.0);
                    ui.add(
                        egui::Label::new(names::for_display(names::title(&self.menus.document.scenario))).truncate(),
                    );
                });
            });
            commands
        });
        ui.add_space(2.0);
        row.inner
    }

    /// From right to left.
    fn run_controls(&mut self, ui: &mut egui::Ui) -> Commands {
        let (mut commands, preferences) = (Commands::default(), self.menus.preferences);
        let [run_keys, stop_keys] = [keys::RUN, keys::STOP].map(|keys| ui.ctx().format_shortcut(&keys));
        let run = ui.add_enabled(self.obstacle.is_none(), style::primary("Run"));
        let run = run.on_hover_text(format!("Solve at the accuracy chosen ({run_keys})"));
        commands.add_if(run.on_disabled_hover_text(self.obstacle.unwrap_or_default()).clicked(), Command::Run);
        let stop = ui.add_enabled(self.is_solving, egui::Button::new("Stop"));
        commands.add_if(stop.on_hover_text(format!("Keep what is on screen ({stop_keys})")).clicked(), Command::Stop);

        let meaning = "After each edit a draft starts by itself. When you pause, it goes on to the accuracy chosen.";
        let mut runs_on_change = !preferences.run_only_when_asked;
        let is_turned = ui.checkbox(&mut runs_on_change, "Run on change").on_hover_text(meaning).changed();
        commands
            .add_if(is_turned, Command::Prefer(Preferences { run_only_when_asked: !runs_on_change, ..preferences }));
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
            ui.selectable_value(self.settings, level.into(), level.name()).on_hover_text(meaning);
        }
        ui.weak("Accuracy");
        commands
    }
}
