//! The list of layers, bodies, faults, anomalies and sources.

use eframe::egui::{self, Sense, vec2};

use super::details;
use crate::geometry::Point;
use crate::gui::style::colour;
use crate::gui::tabs::draw::Part;
use crate::gui::tabs::draw::edit::{self, Item};
use crate::gui::widgets::Form;
use crate::input::number;
use crate::render::colour::{Colouring, Extent, Palette, Scale};
use crate::scenario::{Scenario, SourceKind, keys};

pub const KEYS: [&str; 5] = ["layer", "body", "fault", "anomaly", "source"];

/// Returns the layer for which the user wants to load a table.
pub fn list(
    ui: &mut egui::Ui,
    form: Form,
    scenario: &mut Scenario,
    selection: &mut Option<(Item, Part)>,
) -> Option<usize> {
    let extent = scenario
        .regions()
        .map(|region| Extent::of(scenario.material(region).porosity))
        .fold(Extent::EMPTY, Extent::union);
    let fullest =
        Extent::of(extent.high + scenario.anomalies.iter().map(|anomaly| anomaly.amplitude).fold(0.0, f64::max));
    let scale = Scale::new(Palette::Viridis, extent.union(fullest), None, Colouring::default());
    let (mut wants_table, mut order) = (None, None);
    for item in Item::all(scenario) {
        let (key, is_selected) = (item.key(), selection.is_some_and(|(selected, _)| selected == item));
        if row(ui, form, scenario, item, &scale, is_selected) {
            *selection = (!is_selected).then_some((item, Part::Whole));
        }
        if item.is_outside(scenario) {
            ui.colored_label(ui.visuals().warn_fg_color, egui::RichText::new("This lies outside the domain.").small());
        }
        let is_hidden_problem = |problem: &crate::scenario::Problem| {
            problem.key.strip_prefix(&format!("{key}.")).is_some_and(|rest| rest != details::main_key(item))
        };
        if is_selected || form.problems.iter().any(is_hidden_problem) {
            egui::Frame::group(ui.style()).inner_margin(4.0).show(ui, |ui| {
                ui.set_width(ui.available_width());
                wants_table = details::show(ui, form, scenario, item).or(wants_table);
                order = buttons(ui, scenario, item).map(|order| (item, order)).or(order);
            });
        }
    }
    match order {
        Some((item, Order::Delete)) => item.remove(scenario),
        Some((Item::Layer(index), Order::Later)) => scenario.layers.swap(index, index + 1),
        Some((Item::Body(index), Order::Later)) => scenario.bodies.swap(index, index + 1),
        _ => {}
    }
    KEYS.into_iter().for_each(|key| form.complain(ui, key, None));
    *selection = add_buttons(ui, scenario).map(|item| (item, Part::Whole)).or(selection.filter(|_| order.is_none()));
    wants_table
}

/// Returns whether the name was clicked.
fn row(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario, item: Item, scale: &Scale, is_selected: bool) -> bool {
    let name = crate::gui::names::for_display(&name(scenario, item));
    let porosity = match item {
        Item::Anomaly(i) => {
            Some(scenario.background_porosity(scenario.anomalies[i].center_km) + scenario.anomalies[i].amplitude)
        }
        _ => item.region(scenario).map(|region| scenario.material(region).porosity),
    };
    let (word, value) = match item {
        Item::Layer(i) => ("porosity", &mut scenario.layers[i].material.porosity),
        Item::Body(i) => ("porosity", &mut scenario.bodies[i].material.porosity),
        Item::Fault(i) => ("throw", &mut scenario.faults[i].throw_km),
        Item::Anomaly(i) => ("added", &mut scenario.anomalies[i].amplitude),
        Item::Source(i) => ("", &mut scenario.sources[i].rate_per_myr),
    };
    let key = format!("{}.{}", item.key(), details::main_key(item));
    let meaning = keys::find(&key).map_or("", |key| key.help);
    let (clicked, refusal) = ui
        .horizontal(|ui| {
            let swatch = ui.allocate_exact_size(vec2(12.0, 12.0), Sense::hover()).0;
            let fill = porosity.map_or(egui::Color32::TRANSPARENT, |porosity| colour(scale.colour(porosity)));
            let rim = egui::Stroke::new(1.0, egui::Color32::GRAY);
            match item {
                Item::Fault(_) => ui.painter().line_segment([swatch.left_top(), swatch.right_bottom()], rim),
                Item::Layer(_) | Item::Body(_) => ui.painter().rect(swatch, 2.0, fill, rim, egui::StrokeKind::Outside),
                _ => ui.painter().rect(swatch, 6.0, fill, rim, egui::StrokeKind::Outside),
            };
            let hint = format!("{name}: click for its details");
            let name = egui::Button::selectable(is_selected, (name, egui::Atom::grow())).truncate();
            let clicked = ui.add_sized(vec2(104.0, 22.0), name).on_hover_text(hint).clicked();
            let entry = form.entry(&key, *value);
            let (field, refusal) = entry.show(ui, value);
            field.on_hover_text(meaning);
            let unit = egui::RichText::new(format!("{} {word}", entry.unit.name).trim()).weak();
            let unit =
                ui.add(egui::Label::new(unit).truncate().sense(Sense::DRAG)).on_hover_text("Drag to change the value");
            Form::scale_by_drag(ui, &unit, entry.unit, value);
            (clicked, refusal)
        })
        .inner;
    form.complain(ui, &key, refusal);
    clicked
}

fn name(scenario: &Scenario, item: Item) -> String {
    let (kind, index) = match item {
        Item::Layer(index) => return scenario.region_name(index),
        Item::Body(index) => return scenario.region_name(scenario.layers.len() + index),
        Item::Fault(index) => ("Fault", index),
        Item::Anomaly(index) => ("Pocket", index),
        Item::Source(index) if scenario.sources[index].kind == SourceKind::Injection => ("Injection", index),
        Item::Source(index) => ("Reaction", index),
    };
    format!("{kind} {}", index + 1)
}

#[derive(Clone, Copy)]
enum Order {
    Delete,
    Later,
}

fn buttons(ui: &mut egui::Ui, scenario: &Scenario, item: Item) -> Option<Order> {
    let (can_delete, can_move) = match item {
        Item::Layer(index) => (scenario.layers.len() > 1, index > 0 && index + 1 < scenario.layers.len()),
        Item::Body(index) => (true, index + 1 < scenario.bodies.len()),
        _ => (true, false),
    };
    let row = ui.horizontal(|ui| {
        let delete = (can_delete && ui.button("Delete").clicked()).then_some(Order::Delete);
        let later = can_move
            && ui
                .button("Bring forward")
                .on_hover_text("Where two overlap, the later one replaces the earlier")
                .clicked();
        delete.or(later.then_some(Order::Later))
    });
    row.inner
}

fn add_buttons(ui: &mut egui::Ui, scenario: &mut Scenario) -> Option<Item> {
    let bounds = scenario.domain.shown_bounds();
    let tidy = |height: f64| Point::new(bounds.centre().x, number::round(height, 3));
    let highest = scenario
        .layers
        .iter()
        .flat_map(|layer| &layer.base_km)
        .map(|point| point.y)
        .fold(0.0, f64::max)
        .min(bounds.max.y);
    let row = ui.horizontal_wrapped(|ui| {
        let layer = ui
            .button("+ Layer")
            .clicked()
            .then(|| edit::add_layer(scenario, vec![tidy((highest + bounds.max.y) / 2.0)]));
        let lens = ui.add_enabled(!scenario.domain.is_column(), egui::Button::new("+ Lens")).clicked();
        let lens = lens.then(|| edit::add_lens(scenario, tidy(0.45 * bounds.max.y), None));
        let low = tidy(bounds.max.y / (4.0 + 2.0 * (scenario.anomalies.len() + scenario.sources.len()) as f64));
        let pocket = ui.button("+ Pocket").on_hover_text("Extra fluid at the start").clicked();
        let source = ui.button("+ Source").on_hover_text("Fluid from an injection or a reaction").clicked();
        let pocket = pocket.then(|| edit::add_anomaly(scenario, low));
        layer.or(lens).or(pocket).or(source.then(|| edit::add_source(scenario, low)))
    });
    row.inner
}
