//! The bar above the main area: the tabs, and the controls that they share.

use eframe::egui::{self, RichText};

use crate::gui::command::{Command, Commands};
use crate::gui::platform::IS_BROWSER;
use crate::gui::state::camera::Exaggeration;
use crate::gui::state::view::{Tab, View};
use crate::gui::widgets::choices;

const EXAGGERATIONS: [(Exaggeration, &str); 7] = [
    (Exaggeration::Times(1), "true"),
    (Exaggeration::Times(2), "×2"),
    (Exaggeration::Times(3), "×3"),
    (Exaggeration::Times(5), "×5"),
    (Exaggeration::Times(10), "×10"),
    (Exaggeration::Times(20), "×20"),
    (Exaggeration::Fill, "fill"),
];

pub struct TabBar<'a> {
    pub view: &'a mut View,
    pub is_presenting: bool,
    pub shows_settings: bool,
    pub is_column: bool,
    /// Why the run cannot be pinned, if it cannot.
    pub pin_obstacle: Option<&'static str>,
}

impl TabBar<'_> {
    pub fn show(self, ui: &mut egui::Ui) -> Commands {
        let mut commands = Commands::default();
        if !self.is_presenting {
            let (sign, meaning) =
                if self.shows_settings { ("‹", "Hide the side panel") } else { ("›", "Show the side panel") };
            let button = ui.add(egui::Button::new(RichText::new(sign).size(16.0)).frame_when_inactive(false));
            button.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, meaning));
            commands.add_if(button.on_hover_text(format!("{meaning} (C)")).clicked(), Command::ToggleControls);
        }
        ui.spacing_mut().item_spacing.x = 3.0;
        for (tab, name) in Tab::ALL.into_iter().filter(|&(tab, _)| !(IS_BROWSER && tab == Tab::Sweep)) {
            ui.selectable_value(&mut self.view.tab, tab, RichText::new(name).size(15.5));
        }
        ui.spacing_mut().item_spacing.x = 6.0;
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            if self.is_presenting {
                let leave = ui.button("Leave").on_hover_text("End the presentation (Esc)");
                commands.add_if(leave.clicked(), Command::TogglePresentation);
                let controls = ui.selectable_label(self.shows_settings, "Controls");
                commands.add_if(controls.on_hover_text("Menus and settings (C)").clicked(), Command::ToggleControls);
            }
            // The rest gives way, one by one, where the window is narrow.
            if ui.available_width() > 100.0 && (self.shows_settings || !self.is_presenting) {
                let pin = ui.add_enabled(self.pin_obstacle.is_none(), egui::Button::new("Pin this run"));
                let pin = pin.on_hover_text("Keep it, to compare later runs with");
                commands
                    .add_if(pin.on_disabled_hover_text(self.pin_obstacle.unwrap_or_default()).clicked(), Command::Pin);
            }
            let (viewpoint, has_maps) = (&mut self.view.viewpoint, self.view.tab != Tab::Sweep);
            if has_maps && ui.available_width() > 90.0 {
                let reset = ui.add_enabled(viewpoint.is_moved(), egui::Button::new("Reset view"));
                if reset.on_hover_text("Show the whole domain, with the section through its middle").clicked() {
                    viewpoint.reset();
                }
            }
            if has_maps && !self.is_column && ui.available_width() > 122.0 {
                let layout = egui::Layout::left_to_right(egui::Align::Center);
                ui.allocate_ui_with_layout(egui::vec2(120.0, 22.0), layout, |ui| {
                    choices::list(ui, "Heights", &mut viewpoint.exaggeration, &EXAGGERATIONS)
                        .on_hover_text("Vertical exaggeration: how much larger heights are drawn than widths");
                });
            }
        });
        commands
    }
}
