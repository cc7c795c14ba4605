//! The tools of the Draw tab.

use eframe::egui;

use crate::gui::names;
use crate::gui::style::Icon;
use crate::gui::widgets::buttons;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tool {
    Select,
    Layer,
    Horizon,
    Fault,
    Lens,
    Anomaly,
    Source,
}

/// Each with its icon, its short and its full name, and how to use it.
const TOOLS: [(Tool, Icon, [&str; 2], &str); 7] = [
    (
        Tool::Select,
        Icon::MousePointer2,
        ["Select"; 2],
        "Drag a line, a point or a shape. Double-click a line to add a point.",
    ),
    (Tool::Layer, Icon::Rows2, ["Layer", "Add layer"], "Click at the height of the new layer's base."),
    (
        Tool::Horizon,
        Icon::Spline,
        ["Horizon", "Sketch horizon"],
        "Drag across the section to draw the base of a new layer. It cannot overhang.",
    ),
    (
        Tool::Fault,
        Icon::Slash,
        ["Fault", "Add fault"],
        "Drag along the fault, or click for one that dips at 60°. Its two handles then set its dip and its throw.",
    ),
    (
        Tool::Lens,
        Icon::Lasso,
        ["Lens", "Draw lens"],
        "Drag around the outline of a body, or click for a ready-made lens.",
    ),
    (
        Tool::Anomaly,
        Icon::Droplet,
        ["Pocket", "Add fluid pocket"],
        "Click to place a pocket of higher porosity, or drag outward from its centre.",
    ),
    (
        Tool::Source,
        Icon::Syringe,
        ["Source", "Add source"],
        "Click to place an injection or a reaction, or drag outward from its centre.",
    ),
];

impl Tool {
    pub fn hint(self) -> &'static str {
        TOOLS.iter().find(|(tool, ..)| *tool == self).map_or("", |(.., hint)| hint)
    }

    pub fn choose(&mut self, ui: &mut egui::Ui, is_column: bool) {
        for (tool, icon, texts, hint) in TOOLS {
            let is_usable = !(is_column && matches!(tool, Self::Horizon | Self::Fault | Self::Lens));
            let button = ui.add_enabled(is_usable, |ui: &mut egui::Ui| buttons::tool(ui, icon, texts, *self == tool));
            let button = button.on_hover_text(names::of_keys(ui.ctx(), hint));
            if button.on_disabled_hover_text("A column has level layers only").clicked() {
                *self = tool;
            }
            if *self == tool && !is_usable {
                *self = Self::Select;
            }
        }
    }
}
