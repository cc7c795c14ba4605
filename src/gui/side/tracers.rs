//! The tracers.

use eframe::egui;

use crate::gui::widgets::{Form, KeyForm, text_entry};
use crate::scenario::{Scenario, Tracer, limits};

pub fn show(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario) {
    let (count, mut removed) = (scenario.tracers.len(), None);
    for index in 0..count {
        let (key, former) = (format!("tracer.{}", index + 1), scenario.tracers[index].name.clone());
        ui.horizontal(|ui| {
            text_entry(ui, &format!("{key}.name"), &mut scenario.tracers[index].name, 150.0);
            removed = (count > 1 && ui.button("Remove").clicked()).then_some(index).or(removed);
        });
        form.complain(ui, &format!("{key}.name"), None);
        KeyForm::new(form, scenario.domain, &[]).show_others(ui, &key, &mut scenario.tracers[index], &["name"]);
        let name = scenario.tracers[index].name.clone();
        for values in scenario.concentrations_mut().filter(|_| name != former) {
            if let Some(value) = values.remove(&former) {
                values.entry(name.clone()).or_insert(value);
            }
        }
    }
    if let Some(index) = removed {
        let gone = scenario.tracers.remove(index);
        scenario.concentrations_mut().for_each(|values| values.retain(|name, _| *name != gone.name));
    }
    if ui.add_enabled(count < limits::TRACERS, egui::Button::new("+ Tracer")).clicked() {
        let mut names =
            ["compatible".to_owned()].into_iter().chain((count + 1..).map(|number| format!("tracer {number}")));
        let name = names.find(|name| scenario.tracers.iter().all(|tracer| tracer.name != *name)).unwrap_or_default();
        scenario.tracers.push(Tracer { name, partition: 0.1 });
    }
    ui.add(
        egui::Label::new(egui::RichText::new("Click a layer's name to set its initial concentrations.").small().weak())
            .wrap(),
    );
}
