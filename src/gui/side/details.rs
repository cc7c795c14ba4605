//! All that can be set of the selected layer, body, fault, anomaly or source.

use eframe::egui;

use super::rock;
use crate::gui::tabs::draw::edit::Item;
use crate::gui::widgets::{Form, KeyForm};
use crate::scenario::keys::Part;
use crate::scenario::{Domain, Layer, Scenario, SourceKind};

/// The key whose entry stands in an item's row of the list.
pub fn main_key(item: Item) -> &'static str {
    match item {
        Item::Layer(_) | Item::Body(_) => "porosity",
        Item::Fault(_) => "throw_km",
        Item::Anomaly(_) => "amplitude",
        Item::Source(_) => "rate_per_myr",
    }
}

/// Returns the layer's index if the user wants to load a table for it.
pub fn show(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario, item: Item) -> Option<usize> {
    if let Some(region) = item.region(scenario) {
        rock::of_region(ui, form, scenario, region);
        ui.separator();
    }
    let of_material = ["name", "concentration", "noise"];
    let (part, first): (&mut dyn Part, &[&str]) = match item {
        Item::Layer(index) => (&mut scenario.layers[index], &of_material),
        Item::Body(index) => (&mut scenario.bodies[index], &of_material),
        Item::Fault(index) => (&mut scenario.faults[index], &["dip_degrees"]),
        Item::Anomaly(index) => (&mut scenario.anomalies[index], &["shape"]),
        Item::Source(index) => (&mut scenario.sources[index], &[]),
    };
    let path = item.key();
    let keys = KeyForm::new(form, scenario.domain, &scenario.tracers);
    keys.show(ui, &path, part, first);
    keys.show_others(ui, &path, part, &[first, &[main_key(item), "rock", "weakening"]].concat());
    match item {
        Item::Layer(index) => {
            return table(ui, form, &path, &mut scenario.layers[index], scenario.domain).then_some(index);
        }
        Item::Source(index) if scenario.sources[index].kind == SourceKind::Reaction => {
            scenario.sources[index].concentration.clear();
        }
        _ => {}
    }
    None
}

/// Returns whether the user wants to load one.
fn table(ui: &mut egui::Ui, form: Form, key: &str, layer: &mut Layer, domain: Domain) -> bool {
    let row = ui.horizontal_wrapped(|ui| {
        if let Some(width) = domain.width_km.filter(|_| layer.base_km.len() == 1)
            && ui.button("List points").on_hover_text("To tilt or fold the base").clicked()
        {
            layer.base_km = layer.base_across(width);
        }
        let Some(table) = &layer.table else {
            let hint = "Load a table with the columns x2_km, porosity and perhaps x1_km, or a matrix, a .npy file or a grey picture";
            return ui.button("Porosity table…").on_hover_text(hint).clicked();
        };
        ui.weak(format!("A table of {} values replaces the porosity.", table.porosity.len()));
        layer.table.take_if(|_| ui.button("Remove table").clicked());
        false
    });
    ["x1_km", "x2_km", "porosity"].into_iter().for_each(|name| form.complain(ui, &format!("{key}.table.{name}"), None));
    row.inner
}
