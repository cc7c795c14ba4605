//! The top bar: menus, title, accuracy, Stop and Run.

use eframe::egui;

use super::keys;
use super::menu::Menus;
use crate::gui::command::{Command, Commands, DialogKind};
use crate::gui::platform::IS_BROWSER;
use crate::gui::state::session::Preferences;
use crate::gui::style::Icon;
use crate::gui::widgets::buttons::{self, Segment};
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
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.separator();
            let presets = buttons::tool_unless(ui, None, Icon::LayoutGrid, ["Presets"; 2], "Scenarios to start from");
            commands.add_if(presets, Command::Open(DialogKind::Gallery));
            commands.add_if(
                buttons::icon(ui, self.menus.document.can_undo(), Icon::Undo2, "Undo the last edit"),
                Command::Undo,
            );
            commands
                .add_if(buttons::icon(ui, self.menus.document.can_redo(), Icon::Redo2, "Redo the edit"), Command::Redo);
            if IS_BROWSER {
                let meaning = "An address that opens this scenario and view, or this step of the lesson";
                let text = if ui.available_width() > 800.0 { "Copy link" } else { "Link" };
                commands.add_if(
                    buttons::tool_unless(ui, None, Icon::Link, [text, "Copy link"], meaning),
                    Command::CopyLink,
                );
            }
            ui.spacing_mut().item_spacing.x = 6.0;
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                commands.append(self.run_controls(ui));
                ui.add_space(12.0);
                ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                    ui.add_space(12.0);
                    let title = egui::RichText::new(names::for_display(names::title(&self.menus.document.scenario)));
                    if ui.available_width() > 40.0 {
                        ui.add(egui::Label::new(title.strong()).truncate());
                    }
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

        let meaning = "The maps follow what you drag as a sketch, and each edit is solved at the accuracy chosen.";
        let mut runs_on_change = !preferences.run_only_when_asked;
        let is_turned = ui.checkbox(&mut runs_on_change, "Run on change").on_hover_text(meaning).changed();
        commands
            .add_if(is_turned, Command::Prefer(Preferences { run_only_when_asked: !runs_on_change, ..preferences }));
        ui.separator();
        let own = match self.settings.0 {
            Method::SpaceTime { tolerance } => format!("tolerance {}", number::exact(tolerance)),
            Method::FiniteDifference { .. } => "baseline".into(),
        };
        let meanings =
            Accuracy::ALL.map(|level| format!("Porosity and pressure within {}", number::percent(level.tolerance())));
        let levels = Accuracy::ALL
            .iter()
            .zip(&meanings)
            .map(|(&level, meaning)| Segment::new(level.into(), level.name(), meaning));
        let own = Segment::new(*self.settings, &own, "As set under Solver. A level returns to the adaptive method.");
        let segments: Vec<_> = levels.chain(self.settings.accuracy().is_none().then_some(own)).collect();
        buttons::joined(ui, self.settings, &segments);
        if ui.available_width() > 90.0 {
            ui.weak("Accuracy");
        }
        commands
    }
}
