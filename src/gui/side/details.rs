//! The inspector of the selected layer, body, fault, anomaly or source.

use eframe::egui::{self, RichText};

use super::{geology, rock, tracers};
use crate::gui::command::{Command, Commands};
use crate::gui::names;
use crate::gui::state::purpose::Purpose;
use crate::gui::style::{self, Icon};
use crate::gui::tabs::draw::edit::Item;
use crate::gui::tabs::draw::rocks;
use crate::gui::widgets::{Form, KeyForm, buttons};
use crate::scenario::elements::Host;
use crate::scenario::keys::{self, Part};
use crate::scenario::{Layer, Scenario};

/// `selected` follows an item that is copied, moved or deleted.
pub fn show(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario, selected: &mut Option<Item>) -> Commands {
    let mut commands = Commands::default();
    let Some(item) = *selected else { return commands };
    let action = heading(ui, scenario, item);
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        if item.is_outside(scenario) {
            ui.colored_label(ui.visuals().warn_fg_color, "This lies outside the domain.");
        }
        match (item.region(scenario), item) {
            (Some(region), _) => commands = of_region(ui, form, scenario, region),
            (None, Item::Source(index)) => commands = super::source::show(ui, form, scenario, index),
            (None, _) => of_feature(ui, form, scenario, item),
        }
    });
    match (action, item) {
        (Some(Action::Duplicate), _) => *selected = Some(item.duplicate(scenario)),
        (Some(Action::Delete), _) => selected.take().into_iter().for_each(|item| item.remove(scenario)),
        (Some(Action::BringForward), Item::Layer(index)) => {
            scenario.layers.swap(index, index + 1);
            *selected = Some(Item::Layer(index + 1));
        }
        (Some(Action::BringForward), Item::Body(index)) => {
            scenario.bodies.swap(index, index + 1);
            *selected = Some(Item::Body(index + 1));
        }
        _ => {}
    }
    commands
}

#[derive(Clone, Copy)]
enum Action {
    Duplicate,
    BringForward,
    Delete,
}

fn heading(ui: &mut egui::Ui, scenario: &Scenario, item: Item) -> Option<Action> {
    let (can_delete, can_move) = match item {
        Item::Layer(index) => (scenario.layers.len() > 1, index > 0 && index + 1 < scenario.layers.len()),
        Item::Body(index) => (true, index + 1 < scenario.bodies.len()),
        _ => (true, false),
    };
    let actions = |ui: &mut egui::Ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        let deletes = buttons::icon(ui, can_delete, Icon::Trash2, "Delete");
        let duplicates = buttons::icon(ui, true, Icon::Copy, "Duplicate");
        let meaning = "Bring forward: where two overlap, the later one replaces the earlier";
        let moves = can_move && buttons::tool_unless(ui, None, Icon::BringToFront, ["", "Bring forward"], meaning);
        let asked = [(deletes, Action::Delete), (duplicates, Action::Duplicate), (moves, Action::BringForward)];
        asked.into_iter().find_map(|(is_clicked, action)| is_clicked.then_some(action))
    };
    let name = RichText::new(names::for_display(&geology::name(scenario, item))).size(15.5).strong();
    let title = |ui: &mut egui::Ui| {
        let response = ui.label(name);
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_value("Inspector"));
    };
    egui::Sides::new().height(style::row_height(ui)).shrink_left().truncate().show(ui, title, actions).1
}

fn of_feature(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario, item: Item) {
    let (part, first): (&mut dyn Part, &[&str]) = match item {
        Item::Fault(index) => (&mut scenario.faults[index], &["throw_km", "dip_degrees"]),
        Item::Anomaly(index) => (&mut scenario.anomalies[index], &["amplitude", "shape"]),
        Item::Layer(_) | Item::Body(_) | Item::Source(_) => return,
    };
    let keys = KeyForm::new(form, scenario.domain);
    keys.show(ui, &item.key(), part, first);
    keys.show_others(ui, &item.key(), part, first);
}

fn of_region(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario, region: usize) -> Commands {
    let path = scenario.region_key(region);
    let show = |ui: &mut egui::Ui, scenario: &mut Scenario, names: &[&str]| {
        let part: &mut dyn Part = match region.checked_sub(scenario.layers.len()) {
            None => &mut scenario.layers[region],
            Some(body) => &mut scenario.bodies[body],
        };
        KeyForm::new(form, scenario.domain).show(ui, &path, part, names);
    };
    show(ui, scenario, &["name"]);
    if scenario.layers.get(region).is_none_or(|layer| layer.table.is_none()) {
        let key = format!("{path}.porosity");
        let mut porosity = scenario.material(region).porosity;
        rock::form_of_porosity(form, scenario, region).number(
            ui,
            &key,
            ["Porosity", keys::find(&key).map_or("", |key| key.help)],
            &mut porosity,
        );
        rocks::set_porosity(scenario, region, porosity);
    }
    // A level base is one row, and a drawn one a list that would push the rock out of sight.
    let is_level = scenario.layers.get(region).is_some_and(|layer| layer.base_km.len() < 2);
    show(ui, scenario, if is_level { &["base_km"] } else { &[] });
    rock::of_region(ui, form, scenario, region);

    style::subheading(ui, "At the start");
    show(ui, scenario, &["noise"]);
    let mut commands = Commands::default();
    if let Some(layer) = scenario.layers.get_mut(region) {
        commands.add_if(table(ui, form, &path, layer), Command::AskForPath(Purpose::LayerTable(region)));
    }
    style::subheading(ui, "Trace elements");
    commands.append(tracers::of_host(ui, form, scenario, Host::Region(region)));
    if region > 0 {
        style::subheading(ui, "Shape");
        show(ui, scenario, if scenario.faults.is_empty() { &[] } else { &["age"] });
        show(ui, scenario, &["transition_km", "roughness", "outline_km"]);
        show(ui, scenario, if is_level { &[] } else { &["base_km"] });
    }
    if let Some(width) = scenario.domain.width_km.filter(|_| is_level && region > 0)
        && ui.button("Tilt or fold the base").on_hover_text("Lists its points").clicked()
    {
        scenario.layers[region].base_km = scenario.layers[region].base_across(width);
    }
    commands
}

/// Returns whether the user wants to load one.
fn table(ui: &mut egui::Ui, form: Form, key: &str, layer: &mut Layer) -> bool {
    let Some(table) = &layer.table else {
        let hint = "Load a table with the columns x2_km, porosity and perhaps x1_km, or a matrix, a .npy file or a grey picture";
        return ui.button("Porosity table…").on_hover_text(hint).clicked();
    };
    ui.weak(format!("Its porosity is a table of {} values.", table.porosity.len()));
    layer.table.take_if(|_| ui.button("Remove table").clicked());
    ["x1_km", "x2_km", "porosity"].into_iter().for_each(|name| form.complain(ui, &format!("{key}.table.{name}")));
    false
}
