//! The tracers, where they are few. The Elements tab has all of them.

use eframe::egui::{self, RichText, Sense};

use crate::gui::command::{Command, Commands};
use crate::gui::widgets::{ENTRY_WIDTH, Form, kind_of_number, name_entry, tracer_entry};
use crate::scenario::elements::{Column, Host};
use crate::scenario::units::Unit;
use crate::scenario::{Scenario, keys};

/// More would push all else out of the panel.
const MOST_LISTED: usize = 3;

fn listed(scenario: &Scenario) -> std::ops::Range<usize> {
    0..if scenario.tracers.len() > MOST_LISTED { 0 } else { scenario.tracers.len() }
}

pub fn show(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario) -> Commands {
    for index in listed(scenario) {
        let key = format!("tracer.{}.name", index + 1);
        let mut others = scenario.tracer_names();
        let mut name = others.remove(index);
        let taken: Vec<&str> = others.iter().map(String::as_str).collect();
        let entered = name_entry(ui, &key, &mut name, &taken, 150.0);
        form.judge(ui, &key, Unit::default(), entered);
        scenario.rename_tracer(index, &name);
        row(ui, form, scenario, Host::AnyRock.partition(), index, "Partition coefficient");
    }
    if listed(scenario).is_empty() {
        ui.add(egui::Label::new(scenario.tracer_names().join(", ")).wrap());
    }
    let commands = way_to_table(ui);
    let hint = "It adds elements, gives each layer its own values, and takes a paste from a spreadsheet.";
    ui.add(egui::Label::new(RichText::new(hint).small().weak()).wrap());
    commands
}

/// What a rock or a well's fluid has of each tracer.
pub fn of_host(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario, host: Host) -> Commands {
    for index in listed(scenario) {
        let name = if scenario.tracers.len() > 1 { scenario.tracers[index].name.clone() } else { "Tracer".into() };
        let state = if host.is_rock() { "at start" } else { "injected" };
        row(ui, form, scenario, host.concentration(), index, &format!("{name} {state}"));
        if host.is_rock() {
            row(ui, form, scenario, host.partition(), index, "   its partition");
        }
    }
    way_to_table(ui)
}

fn row(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario, column: Column, tracer: usize, label: &str) {
    let key = column.key(scenario, tracer);
    let row = ui.horizontal(|ui| {
        let is_inherited = column.host.is_rock() && column != Host::AnyRock.partition();
        let hint = if is_inherited { " Empty the field to inherit again." } else { "" };
        let help = keys::find(&key).map_or("", |key| key.help);
        Form::label(ui, label, Sense::hover()).on_hover_text(format!("{help}{hint}"));
        let entered = tracer_entry(ui, scenario, column, tracer, ENTRY_WIDTH);
        ui.add(egui::Label::new(RichText::new(kind_of_number(scenario, column, tracer)).weak()).truncate());
        entered
    });
    form.judge(ui, &key, Unit::default(), row.inner);
}

fn way_to_table(ui: &mut egui::Ui) -> Commands {
    let mut commands = Commands::default();
    commands.add_if(ui.button("Table of elements").clicked(), Command::ShowElements);
    commands
}
