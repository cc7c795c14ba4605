//! The tracers.

use std::collections::BTreeMap;

use eframe::egui;

use crate::gui::widgets::{Form, KeyForm, name_entry};
use crate::scenario::{Scenario, Tracer, limits};

pub fn show(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario) {
    let (count, mut removed) = (scenario.tracers.len(), None);
    for index in 0..count {
        let key = format!("tracer.{}", index + 1);
        let mut name = scenario.tracers[index].name.clone();
        let others = scenario.tracers.iter().enumerate().filter(|&(other, _)| other != index);
        let taken: Vec<&str> = others.map(|(_, tracer)| tracer.name.as_str()).collect();
        let row = ui.horizontal(|ui| {
            let entered = name_entry(ui, &format!("{key}.name"), &mut name, &taken, 150.0);
            removed = (count > 1 && ui.button("Remove").clicked()).then_some(index).or(removed);
            entered
        });
        form.judge(ui, &format!("{key}.name"), Default::default(), row.inner);
        KeyForm::new(form, scenario.domain, &[]).show_others(ui, &key, &mut scenario.tracers[index], &["name"]);
        let former = std::mem::replace(&mut scenario.tracers[index].name, name.clone());
        if name != former {
            let copy =
                |values: &mut BTreeMap<String, f64>| values.extend(values.get(&former).map(|&own| (name.clone(), own)));
            scenario.concentrations_mut().for_each(copy);
            forget_unused_names(scenario);
        }
    }
    if let Some(index) = removed {
        scenario.tracers.remove(index);
        forget_unused_names(scenario);
    }
    if ui.add_enabled(count < limits::TRACERS, egui::Button::new("+ Tracer")).clicked() {
        let mut names =
            ["compatible".to_owned()].into_iter().chain((count + 1..).map(|number| format!("tracer {number}")));
        let name = names.find(|name| scenario.tracers.iter().all(|tracer| tracer.name != *name)).unwrap_or_default();
        scenario.tracers.push(Tracer { name, partition: 0.1 });
    }
    ui.add(
        egui::Label::new(egui::RichText::new("Select a layer to set its concentrations at the start.").small().weak())
            .wrap(),
    );
}

fn forget_unused_names(scenario: &mut Scenario) {
    let names: Vec<String> = scenario.tracers.iter().map(|tracer| tracer.name.clone()).collect();
    scenario.concentrations_mut().for_each(|values| values.retain(|name, _| names.contains(name)));
}
