//! The list of layers, bodies and anomalies, with the details of the selected one.

use eframe::egui::{self, Sense, vec2};

use crate::geometry::Point;
use crate::gui::style::colour;
use crate::gui::tabs::draw::Part;
use crate::gui::tabs::draw::edit::{self, Item};
use crate::gui::widgets::{Form, number_entry, text_entry};
use crate::input::number;
use crate::render::colour::{Colouring, Extent, Palette, Scale};
use crate::scenario::{Anomaly, Material, Scenario, Shape, Tracer};

const POROSITY: &str = "The fluid's share of the volume at the start. Permeability grows with its n-th power, so a small drop makes a barrier.";
const AMPLITUDE: &str = "The porosity added at the centre. This extra fluid is what rises.";
/// Longer lists of points are edited on the map.
const MOST_LISTED_POINTS: usize = 24;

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
    let (layers, bodies, anomalies) = (scenario.layers.len(), scenario.bodies.len(), scenario.anomalies.len());
    let items =
        (0..layers).rev().map(Item::Layer).chain((0..bodies).map(Item::Body)).chain((0..anomalies).map(Item::Anomaly));
    let (mut wants_table, mut order) = (None, None);
    for item in items {
        let (key, is_selected) = (key_of(item), selection.is_some_and(|(selected, _)| selected == item));
        if row(ui, form, scenario, item, &scale, is_selected) {
            *selection = (!is_selected).then_some((item, Part::Whole));
        }
        if item.is_outside(scenario) {
            ui.colored_label(ui.visuals().warn_fg_color, egui::RichText::new("This lies outside the domain.").small());
        }
        let is_hidden_problem = |problem: &crate::scenario::Problem| {
            problem.key.strip_prefix(&format!("{key}.")).is_some_and(|rest| !["porosity", "amplitude"].contains(&rest))
        };
        if is_selected || form.problems.iter().any(is_hidden_problem) {
            egui::Frame::group(ui.style()).inner_margin(4.0).show(ui, |ui| {
                ui.set_width(ui.available_width());
                wants_table = details(ui, form, scenario, item).or(wants_table);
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
    ["layer", "body", "anomaly"].into_iter().for_each(|key| form.complain(ui, key, None));
    *selection = add_buttons(ui, scenario).map(|item| (item, Part::Whole)).or(selection.filter(|_| order.is_none()));
    wants_table
}

fn key_of(item: Item) -> String {
    match item {
        Item::Layer(index) => format!("layer.{}", index + 1),
        Item::Body(index) => format!("body.{}", index + 1),
        Item::Anomaly(index) => format!("anomaly.{}", index + 1),
    }
}

/// Returns whether the name was clicked.
fn row(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario, item: Item, scale: &Scale, is_selected: bool) -> bool {
    let (usual, own, value, below, meaning) = match item {
        Item::Layer(i) => (
            format!("Layer {}", i + 1),
            scenario.layers[i].material.name.clone(),
            &mut scenario.layers[i].material.porosity,
            0.0,
            POROSITY,
        ),
        Item::Body(i) => (
            format!("Body {}", i + 1),
            scenario.bodies[i].material.name.clone(),
            &mut scenario.bodies[i].material.porosity,
            0.0,
            POROSITY,
        ),
        Item::Anomaly(i) => {
            let below = scenario.background_porosity(scenario.anomalies[i].center_km);
            (format!("Pocket {}", i + 1), String::new(), &mut scenario.anomalies[i].amplitude, below, AMPLITUDE)
        }
    };
    let is_anomaly = matches!(item, Item::Anomaly(_));
    let key = key_of(item) + if is_anomaly { ".amplitude" } else { ".porosity" };
    let (clicked, refusal) = ui
        .horizontal(|ui| {
            let swatch = ui.allocate_exact_size(vec2(12.0, 12.0), Sense::hover()).0;
            let (fill, rim) = (colour(scale.colour(below + *value)), egui::Stroke::new(1.0, egui::Color32::GRAY));
            ui.painter().rect(swatch, if is_anomaly { 6.0 } else { 2.0 }, fill, rim, egui::StrokeKind::Outside);
            let name = if own.is_empty() { usual } else { own };
            let hint = format!("{name}: click for its details");
            let name = egui::Button::selectable(is_selected, (name, egui::Atom::grow())).truncate();
            let clicked = ui.add_sized(vec2(104.0, 22.0), name).on_hover_text(hint).clicked();
            let (entry, refusal) = number_entry(ui, &key, value);
            entry.on_hover_text(meaning);
            let unit = egui::Label::new(egui::RichText::new(if is_anomaly { "added" } else { "porosity" }).weak())
                .sense(Sense::DRAG);
            let unit = ui.add(unit).on_hover_text("Drag to change the value");
            Form::scale_by_drag(ui, &unit, value);
            (clicked, refusal)
        })
        .inner;
    form.complain(ui, &key, refusal);
    clicked
}

/// Returns the layer's index if the user wants to load a table for it.
fn details(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario, item: Item) -> Option<usize> {
    let (key, is_column, width) = (key_of(item), scenario.domain.is_column(), scenario.domain.bounds().max.x);
    match item {
        Item::Anomaly(index) => anomaly(ui, form, &key, &mut scenario.anomalies[index], is_column),
        Item::Body(index) => {
            let body = &mut scenario.bodies[index];
            material(ui, form, &key, &mut body.material, &scenario.tracers);
            points(ui, form, &format!("{key}.outline_km"), &mut body.outline_km, 3);
        }
        Item::Layer(index) => {
            let (layer, base_key) = (&mut scenario.layers[index], format!("{key}.base_km"));
            material(ui, form, &key, &mut layer.material, &scenario.tracers);
            match &mut layer.base_km[..] {
                [] => {}
                [level] => form.number(
                    ui,
                    &base_key,
                    ["Base", "km", "The height above which this layer replaces what lies below."],
                    &mut level.y,
                ),
                _ => points(ui, form, &base_key, &mut layer.base_km, 1),
            }
            if index > 0 {
                let meaning = "The height over which porosity blends into the rock below. 0 keeps the jump exact.";
                form.number(
                    ui,
                    &format!("{key}.transition_km"),
                    ["Transition", "km", meaning],
                    &mut layer.transition_km,
                );
            }
            let wants_table = ui.horizontal_wrapped(|ui| {
                if layer.base_km.len() == 1
                    && !is_column
                    && ui.button("List points").on_hover_text("To tilt or fold the base").clicked()
                {
                    layer.base_km = layer.base_across(width);
                }
                let Some(table) = &layer.table else {
                    return ui
                        .button("Porosity table…")
                        .on_hover_text("Load a table with the columns x2_km, porosity and perhaps x1_km")
                        .clicked();
                };
                ui.weak(format!("A table of {} values replaces the porosity.", table.porosity.len()));
                layer.table.take_if(|_| ui.button("Remove table").clicked());
                false
            });
            ["x1_km", "x2_km", "porosity"]
                .into_iter()
                .for_each(|name| form.complain(ui, &format!("{key}.table.{name}"), None));
            return wants_table.inner.then_some(index);
        }
    }
    None
}

fn material(ui: &mut egui::Ui, form: Form, key: &str, material: &mut Material, tracers: &[Tracer]) {
    ui.horizontal(|ui| {
        Form::label(ui, "Name", Sense::hover());
        text_entry(ui, &format!("{key}.name"), &mut material.name, 130.0);
    });
    for Tracer { name, .. } in tracers {
        let (mut value, label) =
            (material.concentration_of(name), if tracers.len() > 1 { name } else { "Tracer at start" });
        let meaning =
            "The tracer's total concentration in this rock at the start. Changing it does not solve the flow again.";
        form.number(ui, &format!("{key}.concentration.{name}"), [label, "C₀", meaning], &mut value);
        if value != material.concentration_of(name) {
            material.concentration.insert(name.clone(), value);
            material.concentration.retain(|_, value| *value != 1.0);
        }
    }
}

fn points(ui: &mut egui::Ui, form: Form, key: &str, points: &mut Vec<Point>, fewest: usize) {
    let (count, mut refusal, mut change) = (points.len(), None, None);
    ui.weak(if count > MOST_LISTED_POINTS {
        format!("{count} points; edit them in the Draw tab")
    } else {
        "Points: x₁ and x₂ in km".into()
    });
    for (index, point) in points.iter_mut().enumerate().filter(|_| count <= MOST_LISTED_POINTS) {
        ui.horizontal(|ui| {
            for axis in 0..2 {
                refusal = number_entry(ui, &format!("{key}.{}.{}", index + 1, axis + 1), &mut point[axis])
                    .1
                    .or(refusal.take());
            }
            let is_added = ui.button("+").on_hover_text("Add a point after this one").clicked();
            let is_removed =
                ui.add_enabled(count > fewest, egui::Button::new("−")).on_hover_text("Remove this point").clicked();
            change = (is_added || is_removed).then_some((index, is_added)).or(change);
        });
    }
    match change {
        Some((index, true)) => {
            let next = points[if fewest == 1 { (index + 1).min(count - 1) } else { (index + 1) % count }];
            points.insert(index + 1, ((points[index] + next) / 2.0).map(|x| number::round(x, 6)));
        }
        Some((index, false)) => drop(points.remove(index)),
        None => {}
    }
    form.complain(ui, key, refusal);
}

fn anomaly(ui: &mut egui::Ui, form: Form, key: &str, anomaly: &mut Anomaly, is_column: bool) {
    let mut is_solitary = anomaly.shape == Shape::Solitary;
    let meaning = "A bell, or the wave that travels through purely viscous rock without changing its shape.";
    Form::choice(ui, ["Shape", meaning], &mut is_solitary, &[("Gaussian", false), ("solitary wave", true)]);
    if is_solitary != (anomaly.shape == Shape::Solitary) {
        let radius_km = Point::repeat(number::round(0.3 * anomaly.center_km.y.abs().max(1e-3), 2));
        anomaly.shape = if is_solitary { Shape::Solitary } else { Shape::Gaussian { radius_km } };
    }
    form.complain(ui, &format!("{key}.shape"), None);
    let mut pair = |name: &str, labels: [&str; 2], meaning: &str, value: &mut Point| {
        for axis in usize::from(is_column)..2 {
            form.number(ui, &format!("{key}.{name}.{}", axis + 1), [labels[axis], "km", meaning], &mut value[axis]);
        }
        form.complain(ui, &format!("{key}.{name}"), None);
    };
    pair("center_km", ["Centre x₁", "Centre x₂"], "Where the added porosity is greatest.", &mut anomaly.center_km);
    if let Shape::Gaussian { radius_km } = &mut anomaly.shape {
        pair(
            "radius_km",
            ["Radius across", "Radius up"],
            "The distance at which the added porosity has fallen to 37 %.",
            radius_km,
        );
        radius_km.x = if is_column { radius_km.y } else { radius_km.x };
    }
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
        Item::Anomaly(_) => (true, false),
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
    let bounds = scenario.domain.bounds();
    let tidy = |height: f64| Point::new(bounds.centre().x, number::round(height, 3));
    let highest = scenario
        .layers
        .iter()
        .flat_map(|layer| &layer.base_km)
        .map(|point| point.y)
        .fold(0.0, f64::max)
        .min(bounds.max.y);
    let row = ui.horizontal(|ui| {
        let layer = ui
            .button("+ Layer")
            .clicked()
            .then(|| edit::add_layer(scenario, vec![tidy((highest + bounds.max.y) / 2.0)]));
        let lens = ui.add_enabled(!scenario.domain.is_column(), egui::Button::new("+ Lens")).clicked();
        let lens = lens.then(|| edit::add_lens(scenario, tidy(0.45 * bounds.max.y), None));
        let pocket = ui.button("+ Fluid pocket").clicked();
        layer.or(lens).or(pocket
            .then(|| edit::add_anomaly(scenario, tidy(bounds.max.y / (4.0 + 2.0 * scenario.anomalies.len() as f64)))))
    });
    row.inner
}
