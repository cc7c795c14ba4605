//! The side panel: everything that a scenario file can say.

mod details;
mod geology;
mod physics;
mod rock;
mod solver;
mod tracers;

use eframe::egui::{self, CollapsingHeader};

use super::app::App;
use super::files::Purpose;
use super::widgets::Form;

impl App {
    pub(super) fn side_panel(&mut self, ui: &mut egui::Ui) {
        let units = self.document.scenario.units();
        let (scenario, form) = (&mut self.document.scenario, Form { problems: &self.document.problems, units: &units });
        let mut wants_table = None;
        // Each step of a lesson finds the panel as its text describes it.
        let step = self.course.as_ref().map(|course| (course.lesson.title.as_str(), course.index));
        let mut ui = ui.new_child(egui::UiBuilder::new().id_salt(step));
        egui::ScrollArea::vertical().auto_shrink(false).show(&mut ui, |ui| {
            ui.spacing_mut().indent = 14.0;
            ui.add_space(4.0);
            // A section that holds a problem cannot be closed over it.
            let section =
                |ui: &mut egui::Ui, title: &str, keys: &[&str], is_open: bool, body: &mut dyn FnMut(&mut egui::Ui)| {
                    let has_problem =
                        form.problems.iter().any(|problem| keys.iter().any(|key| problem.key.starts_with(key)));
                    let heading = egui::RichText::new(title).size(15.0).color(ui.visuals().strong_text_color());
                    CollapsingHeader::new(heading)
                        .default_open(is_open)
                        .open(has_problem.then_some(true))
                        .show_unindented(ui, body);
                    ui.separator();
                };
            section(ui, "Layers", &geology::KEYS, true, &mut |ui| {
                wants_table = geology::list(ui, form, scenario, &mut self.draw.selection);
            });
            section(ui, "Weakening", &["weakening"], true, &mut |ui| physics::weakening(ui, form, scenario));
            section(ui, "Domain", &["domain", "view"], true, &mut |ui| physics::domain(ui, form, scenario));
            section(ui, "Rock and fluid", &["rock"], false, &mut |ui| rock::shared(ui, form, scenario));
            section(ui, "Boundaries and start", &["boundary", "initial"], false, &mut |ui| {
                physics::boundaries(ui, form, scenario)
            });
            section(ui, "Tracers", &["tracer"], false, &mut |ui| tracers::show(ui, form, scenario));
            section(ui, "Solver", &["solver"], false, &mut |ui| solver::show(ui, form, scenario, &mut self.settings));
            section(ui, "Title", &[], false, &mut |ui| physics::title(ui, scenario));
        });
        if let Some(layer) = wants_table {
            self.ask_for_path(Purpose::LayerTable(layer));
        }
    }
}
