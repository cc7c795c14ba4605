//! Controls that a tab and a lesson both offer.

use eframe::egui;

use crate::gui::state::view::ResultsView;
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
    let name = ui.weak(label);
    let chosen = options.iter().find(|(option, _)| option == value).map_or("", |(_, name)| name);
    let combo = egui::ComboBox::from_id_salt(label).width(60.0).selected_text(chosen).show_ui(ui, |ui| {
        for &(option, name) in options {
            ui.selectable_value(value, option, name);
        }
    });
    combo.response.labelled_by(name.id)
}

pub fn flow(ui: &mut egui::Ui, flow: &mut Flow, is_column: bool) {
    let flows = [
        (Flow::Hidden, "hidden"),
        (Flow::Particles, "particles"),
        (Flow::Arrows, "arrows"),
        (Flow::Streamlines, "streamlines"),
    ];
    list(ui, "Flow", flow, &flows[..if is_column { 2 } else { 4 }]);
}

/// What a click on a map does.
pub fn clicks(ui: &mut egui::Ui, view: &mut ResultsView) {
    ui.weak("A click");
    ui.selectable_value(&mut view.clicks_trace, false, "pins a probe")
        .on_hover_text("Plots the history of that place. A second click removes it.");
    ui.selectable_value(&mut view.clicks_trace, true, "traces a path")
        .on_hover_text("Shows where the tracer at that place comes from and goes.");
    let has_marks = view.marks != Default::default();
    if ui.add_enabled(has_marks, egui::Button::new("Clear")).on_hover_text("Remove all probes and paths").clicked() {
        view.marks = Default::default();
    }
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
    let label = ui.weak("Least level");
    let slider = egui::Slider::new(&mut pose.least_level, 0..=finest).show_value(false);
    ui.add(slider.clamping(egui::SliderClamping::Edits)).labelled_by(label.id).on_hover_text("Hides coarser cells");
    ui.label(pose.least_level.to_string());
}
