//! Controls that a tab and a lesson both offer.

use eframe::egui;

use super::buttons;
use crate::gui::state::camera::Viewpoint;
use crate::gui::state::view::{Charts, ResultsView};
use crate::gui::style::Icon;
use crate::render::overlay::Flow;
use crate::render::solid::Pose;
use crate::solution::Solution;

/// A labelled drop-down list of named values.
pub fn list<T: Copy + PartialEq>(
    ui: &mut egui::Ui,
    label: &str,
    value: &mut T,
    options: &[(T, &str)],
) -> egui::Response {
    ui.weak(label);
    bare_list(ui, label, value, options)
}

/// The same, with a `name` that only assistive tools see.
pub fn bare_list<T: Copy + PartialEq>(
    ui: &mut egui::Ui,
    name: &str,
    value: &mut T,
    options: &[(T, &str)],
) -> egui::Response {
    let chosen = options.iter().find(|(option, _)| option == value).map_or("", |(_, name)| name);
    let combo = egui::ComboBox::from_id_salt(name).width(52.0).height(400.0).selected_text(chosen).show_ui(ui, |ui| {
        for &(option, name) in options {
            ui.selectable_value(value, option, name);
        }
    });
    ui.ctx().accesskit_node_builder(combo.response.id, |node| node.set_label(name));
    combo.response
}

pub fn flow(ui: &mut egui::Ui, flow: &mut Flow, is_column: bool) {
    let flows = [
        (Flow::Hidden, "hidden"),
        (Flow::Particles, "particles"),
        (Flow::Arrows, "arrows"),
        (Flow::ExcessArrows, "arrows less background"),
        (Flow::Streamlines, "streamlines"),
    ];
    list(ui, "Flow", flow, &flows[..if is_column { 2 } else { flows.len() }]);
}

/// The tools that decide what a click or a drag on a map does.
pub fn map_tools(ui: &mut egui::Ui, view: &mut ResultsView, viewpoint: &mut Viewpoint, is_column: bool) {
    for (traces, icon, name, meaning) in [
        (
            false,
            Icon::MapPin,
            "Probe",
            "Click on a map to plot the history of that place. A second click removes the probe.",
        ),
        (true, Icon::Route, "Trace", "Click on a map to see where the tracer at that place comes from and goes."),
    ] {
        let is_selected = view.clicks_trace == traces && !viewpoint.is_drawing_line;
        if buttons::tool(ui, icon, [name; 2], is_selected).on_hover_text(meaning).clicked() {
            view.clicks_trace = traces;
            viewpoint.is_drawing_line = false;
        }
    }
    if !is_column && section_tool(ui, viewpoint) {
        view.charts = if view.charts == Charts::Ratios { Charts::Ratios } else { Charts::Section };
        view.elements.is_through_time = false;
    }
    let nothing = (view.marks == Default::default()).then_some("There is no probe or path to remove");
    if buttons::tool_unless(ui, nothing, Icon::Eraser, ["", "Clear"], "Remove all probes and paths") {
        view.marks = Default::default();
    }
}

/// Returns whether it was clicked.
pub fn section_tool(ui: &mut egui::Ui, viewpoint: &mut Viewpoint) -> bool {
    let tool = buttons::tool(ui, Icon::Slash, ["Section"; 2], viewpoint.is_drawing_line);
    let is_clicked = tool
        .on_hover_text("Drag on a map to draw a section in any direction. Shift+drag does so at any time.")
        .clicked();
    viewpoint.is_drawing_line ^= is_clicked;
    is_clicked
}

pub fn cut(ui: &mut egui::Ui, pose: &mut Pose) {
    ui.spacing_mut().slider_width = 90.0;
    let label = ui.weak("Cut open");
    let slider = egui::Slider::new(&mut pose.cut, 0.0..=1.0).show_value(false);
    ui.add(slider).labelled_by(label.id).on_hover_text("Cuts away the cells to the right");
}

pub fn least_level(ui: &mut egui::Ui, pose: &mut Pose, solution: &Solution) {
    let finest = solution.slabs.iter().map(|slab| slab.finest_level()).max().unwrap_or(0);
    ui.spacing_mut().slider_width = 90.0;
    let label = ui.weak("Hide levels below");
    let slider = egui::Slider::new(&mut pose.least_level, 0..=finest).show_value(false);
    ui.add(slider.clamping(egui::SliderClamping::Edits)).labelled_by(label.id).on_hover_text("Hides the coarser cells");
    ui.label(pose.least_level.to_string());
}
