//! The bar above the main area: the tabs, and the controls that they share.

use eframe::egui;

use crate::gui::command::{Command, Commands};
use crate::gui::state::camera::Exaggeration;
use crate::gui::state::view::{Tab, View};
use crate::gui::style::{self, Icon};
use crate::gui::widgets::{buttons, choices};

const TABS: [(Tab, &str, Icon); 6] = [
    (Tab::Draw, "Draw", Icon::PencilRuler),
    (Tab::Results, "Results", Icon::Map),
    (Tab::Elements, "Elements", Icon::FlaskConical),
    (Tab::Grid, "Grid", Icon::Grid3x3),
    (Tab::Compare, "Compare", Icon::Columns2),
    (Tab::Sweep, "Sweep", Icon::Images),
];

const EXAGGERATIONS: [(Exaggeration, &str); 7] = [
    (Exaggeration::Times(1), "×1"),
    (Exaggeration::Times(2), "×2"),
    (Exaggeration::Times(3), "×3"),
    (Exaggeration::Times(5), "×5"),
    (Exaggeration::Times(10), "×10"),
    (Exaggeration::Times(20), "×20"),
    (Exaggeration::Fill, "fit"),
];

/// In a narrower bar, the tabs' icons would push out the controls.
const LEAST_WIDTH_WITH_ICONS: f32 = 860.0;

pub struct TabBar<'a> {
    pub view: &'a mut View,
    pub is_presenting: bool,
    pub shows_settings: bool,
    pub is_column: bool,
    /// Whether the tabs wait for the answer to a question.
    pub is_locked: bool,
    /// Why the run cannot be pinned, if it cannot.
    pub pin_obstacle: Option<&'static str>,
}

impl TabBar<'_> {
    pub fn show(mut self, ui: &mut egui::Ui) -> Commands {
        let mut commands = Commands::default();
        let size = egui::vec2(ui.available_width(), style::row_height(ui) + 8.0);
        let bar = ui.allocate_ui_with_layout(size, egui::Layout::left_to_right(egui::Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            let has_icons = size.x > LEAST_WIDTH_WITH_ICONS;
            if !self.is_presenting {
                let name = if self.shows_settings { "Hide the side panel" } else { "Show the side panel" };
                commands.add_if(buttons::icon(ui, true, Icon::PanelLeft, name), Command::ToggleControls);
            }
            for (tab, name, icon) in TABS {
                let is_selected = self.view.tab == tab && !self.is_locked;
                let button = ui.add_enabled(!self.is_locked, |ui: &mut egui::Ui| {
                    buttons::tab(ui, has_icons.then_some(icon), name, is_selected)
                });
                if button.on_disabled_hover_text("Answer the question first").clicked() {
                    self.view.tab = tab;
                }
            }
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| commands.append(self.shared(ui)));
        });
        let line = bar.response.rect.expand2(egui::vec2(8.0, 0.0));
        ui.painter().hline(line.x_range(), line.bottom() + 0.5, ui.visuals().widgets.noninteractive.bg_stroke);
        ui.add_space(2.0);
        commands
    }

    /// From right to left. They give way, one by one, where the window is narrow.
    fn shared(&mut self, ui: &mut egui::Ui) -> Commands {
        let mut commands = Commands::default();
        let is_wide = ui.available_width() > 480.0;
        if self.is_presenting {
            let leave = ui.button("Leave").on_hover_text("End the presentation (Esc)");
            commands.add_if(leave.clicked(), Command::TogglePresentation);
            let controls = buttons::tool(ui, Icon::PanelLeft, ["", "Controls"], self.shows_settings);
            commands.add_if(controls.on_hover_text("Menus and settings (C)").clicked(), Command::ToggleControls);
        }
        if self.shows_settings || !self.is_presenting {
            let text = [
                if is_wide {
                    "Pin this run"
                } else if ui.available_width() > 250.0 {
                    "Pin"
                } else {
                    ""
                },
                "Pin this run",
            ];
            let meaning = "Pin this run, to compare later ones with it";
            commands.add_if(buttons::tool_unless(ui, self.pin_obstacle, Icon::Pin, text, meaning), Command::Pin);
        }
        if matches!(self.view.tab, Tab::Sweep | Tab::Elements)
            || ui.available_width() < 3.0 * style::row_height(ui) + 24.0
        {
            return commands;
        }
        let unmoved = (!self.view.viewpoint.is_moved()).then_some("The whole domain is in view");
        let meaning = "Show the whole domain, with the section through its middle";
        if buttons::tool_unless(ui, unmoved, Icon::Scan, ["", "Reset view"], meaning) {
            self.view.viewpoint.reset();
        }
        for (icon, name, factor) in [(Icon::ZoomIn, "Zoom in", 2.0), (Icon::ZoomOut, "Zoom out", 0.5)] {
            if buttons::icon(ui, true, icon, name) {
                self.view.zoom_by(factor);
            }
        }
        if !self.is_column && ui.available_width() > 88.0 {
            ui.add_space(4.0);
            let list =
                choices::bare_list(ui, "Vertical exaggeration", &mut self.view.viewpoint.exaggeration, &EXAGGERATIONS);
            list.on_hover_text("Vertical exaggeration: how much larger heights are drawn than widths");
            ui.add_space(2.0);
            ui.weak(if ui.available_width() > 150.0 { "Vertical exaggeration" } else { "V.E." });
        }
        commands
    }
}
