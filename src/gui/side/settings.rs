//! The side panel and its sections.

use eframe::egui::{self, CollapsingHeader};

use super::{geology, physics, rock, solver, tracers};
use crate::gui::command::{Command, Commands};
use crate::gui::state::purpose::Purpose;
use crate::gui::tabs::draw::Part;
use crate::gui::tabs::draw::edit::Item;
use crate::gui::widgets::Form;
use crate::scenario::{Problem, Scenario};
use crate::solution::Settings;

pub struct SidePanel<'a> {
    pub scenario: &'a mut Scenario,
    pub problems: &'a [Problem],
    pub settings: &'a mut Settings,
    pub selection: &'a mut Option<(Item, Part)>,
}

impl SidePanel<'_> {
    pub fn show(self, ui: &mut egui::Ui) -> Commands {
        let Self { scenario, problems, settings, selection } = self;
        let units = scenario.units();
        let (form, mut wants_table) = (Form { problems, units: &units }, None);
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().indent = 14.0;
            ui.add_space(4.0);
            // A section that holds a problem cannot be closed over it.
            let section =
                |ui: &mut egui::Ui, title: &str, keys: &[&str], is_open: bool, body: &mut dyn FnMut(&mut egui::Ui)| {
                    let has_problem =
                        problems.iter().any(|problem| keys.iter().any(|key| problem.key.starts_with(key)));
                    let heading = egui::RichText::new(title).size(15.0).color(ui.visuals().strong_text_color());
                    CollapsingHeader::new(heading)
                        .default_open(is_open)
                        .open(has_problem.then_some(true))
                        .show_unindented(ui, body);
                    ui.separator();
                };
            section(ui, "Layers", &geology::KEYS, true, &mut |ui| {
                wants_table = geology::list(ui, form, scenario, selection);
            });
            section(ui, "Weakening", &["weakening"], true, &mut |ui| physics::weakening(ui, form, scenario));
            section(ui, "Domain", &["domain", "view"], true, &mut |ui| physics::domain(ui, form, scenario));
            section(ui, "Rock and fluid", &["rock"], false, &mut |ui| rock::shared(ui, form, scenario));
            section(ui, "Boundaries and start", &["boundary", "initial"], false, &mut |ui| {
                physics::boundaries(ui, form, scenario)
            });
            section(ui, "Tracers", &["tracer"], false, &mut |ui| tracers::show(ui, form, scenario));
            section(ui, "Solver", &["solver"], false, &mut |ui| solver::show(ui, form, scenario, settings));
            section(ui, "Title", &[], false, &mut |ui| physics::title(ui, scenario));
        });
        Commands(wants_table.map(|layer| Command::AskForPath(Purpose::LayerTable(layer))).into_iter().collect())
    }
}
