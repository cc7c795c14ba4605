//! All that can be set of the selected layer, body, fault, anomaly or source.

use std::collections::BTreeMap;

use eframe::egui::{self, Sense};

use super::rock;
use crate::geometry::Point;
use crate::gui::tabs::draw::edit::Item;
use crate::gui::widgets::{Form, text_entry};
use crate::input::number;
use crate::scenario::{
    Anomaly, Choice, Domain, Fault, FluidSource, Layer, Material, Noise, Roughness, Scenario, Shape, SourceKind, Tracer,
};

/// Longer lists of points are edited on the map.
const MOST_LISTED_POINTS: usize = 24;
const SEED: &str = "Each whole number gives another pattern, which is the same at every accuracy.";

/// Returns the layer's index if the user wants to load a table for it.
pub fn show(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario, item: Item) -> Option<usize> {
    let (key, domain) = (item.key(), scenario.domain);
    if let Some(region) = item.region(scenario) {
        rock::of_region(ui, form, scenario, region);
        ui.separator();
    }
    match item {
        Item::Anomaly(index) => anomaly(ui, form, &key, &mut scenario.anomalies[index], domain),
        Item::Source(index) => source(ui, form, &key, &mut scenario.sources[index], domain, &scenario.tracers),
        Item::Fault(index) => fault(ui, form, &key, &mut scenario.faults[index]),
        Item::Body(index) => {
            let body = &mut scenario.bodies[index];
            material(ui, form, &key, &mut body.material, domain, &scenario.tracers);
            points(ui, form, &format!("{key}.outline_km"), &mut body.outline_km, 3);
        }
        Item::Layer(index) => {
            let layer = &mut scenario.layers[index];
            material(ui, form, &key, &mut layer.material, domain, &scenario.tracers);
            if index > 0 {
                base(ui, form, &key, layer, domain);
            }
            return table(ui, form, &key, layer, domain).then_some(index);
        }
    }
    None
}

fn material(ui: &mut egui::Ui, form: Form, key: &str, material: &mut Material, domain: Domain, tracers: &[Tracer]) {
    ui.horizontal(|ui| {
        Form::label(ui, "Name", Sense::hover());
        text_entry(ui, &format!("{key}.name"), &mut material.name, 130.0);
    });
    let meaning =
        "The tracer's total concentration C/C₀ in this rock at the start. Changing it does not solve the flow again.";
    concentrations(ui, form, key, ["Tracer at start", meaning], tracers, (&mut material.concentration, 1.0));

    let length = number::round(domain.bounds().max.max() / 15.0, 1);
    let usual = Noise { amplitude: 0.05, correlation_km: Point::repeat(length), seed: 1 };
    let texts = ["Random porosity", "A natural irregularity, so that you and not the mesh seed an instability."];
    if let Some(noise) = switched(ui, texts, &mut material.noise, usual) {
        let key = format!("{key}.noise");
        let meaning = "The standard deviation of the porosity, as a share of it.";
        form.number(ui, &format!("{key}.amplitude"), ["   Amplitude", meaning], &mut noise.amplitude);
        let meaning = "The distance over which the correlation falls to 37 %.";
        let texts = ["   Length across", "   Length up", meaning];
        lengths(ui, form, &format!("{key}.correlation_km"), texts, &mut noise.correlation_km, domain);
        form.count(ui, &format!("{key}.seed"), ["   Seed", SEED], &mut noise.seed);
    }
}

/// A check box for a part that may be missing. It starts as `usual`.
fn switched<'a, T>(
    ui: &mut egui::Ui,
    [label, meaning]: [&str; 2],
    part: &'a mut Option<T>,
    usual: T,
) -> Option<&'a mut T> {
    let mut is_on = part.is_some();
    if ui.checkbox(&mut is_on, label).on_hover_text(meaning).changed() {
        *part = is_on.then_some(usual);
    }
    part.as_mut()
}

/// One entry for each tracer. Only values other than the usual one are kept.
fn concentrations(
    ui: &mut egui::Ui,
    form: Form,
    key: &str,
    [label, meaning]: [&str; 2],
    tracers: &[Tracer],
    (values, usual): (&mut BTreeMap<String, f64>, f64),
) {
    for Tracer { name, .. } in tracers {
        let before = values.get(name).copied().unwrap_or(usual);
        let (mut value, label) = (before, if tracers.len() > 1 { name } else { label });
        form.number(ui, &format!("{key}.concentration.{name}"), [label, meaning], &mut value);
        if value != before {
            values.insert(name.clone(), value);
            values.retain(|_, value| *value != usual);
        }
    }
}

fn base(ui: &mut egui::Ui, form: Form, key: &str, layer: &mut Layer, domain: Domain) {
    let base_key = format!("{key}.base_km");
    match &mut layer.base_km[..] {
        [level] => form.number(ui, &base_key, ["Base", "Above it, this layer replaces what lies below."], &mut level.y),
        _ => points(ui, form, &base_key, &mut layer.base_km, 1),
    }
    let meaning = "The height over which porosity blends into the rock below. 0 keeps the jump exact.";
    form.number(ui, &format!("{key}.transition_km"), ["Transition", meaning], &mut layer.transition_km);
    let Some(width) = domain.width_km else { return };
    let correlation_km = number::round(width / 12.0, 1);
    let amplitude_km = number::round((0.1 * correlation_km).min(0.02 * domain.height_km), 1);
    let texts = ["Rough base", "Random bumps on the base, under which fluid gathers."];
    if let Some(rough) = switched(ui, texts, &mut layer.roughness, Roughness { amplitude_km, correlation_km, seed: 1 })
    {
        let key = |name: &str| format!("{key}.roughness.{name}");
        form.number(
            ui,
            &key("amplitude_km"),
            ["   Amplitude", "The standard deviation of its height."],
            &mut rough.amplitude_km,
        );
        form.number(
            ui,
            &key("correlation_km"),
            ["   Length", "About half the width of a bump."],
            &mut rough.correlation_km,
        );
        form.count(ui, &key("seed"), ["   Seed", SEED], &mut rough.seed);
    }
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

fn points(ui: &mut egui::Ui, form: Form, key: &str, points: &mut Vec<Point>, fewest: usize) {
    let (count, mut refusal, mut change) = (points.len(), None, None);
    ui.weak(if count > MOST_LISTED_POINTS {
        format!("{count} points; edit them in the Draw tab")
    } else {
        format!("Points: {} and {} in {}", form.units.symbol(0), form.units.symbol(1), form.units.length.name)
    });
    for (index, point) in points.iter_mut().enumerate().filter(|_| count <= MOST_LISTED_POINTS) {
        ui.horizontal(|ui| {
            for axis in 0..2 {
                let key = format!("{key}.{}.{}", index + 1, axis + 1);
                refusal = form.entry(&key, point[axis]).show(ui, &mut point[axis]).1.or(refusal.take());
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

/// The entries of a value along each axis. A column has the second alone.
fn pair(
    ui: &mut egui::Ui,
    form: Form,
    key: &str,
    [across, up, meaning]: [&str; 3],
    value: &mut Point,
    is_column: bool,
) {
    for axis in usize::from(is_column)..2 {
        form.number(ui, &format!("{key}.{}", axis + 1), [[across, up][axis], meaning], &mut value[axis]);
    }
    form.complain(ui, key, None);
}

fn place(ui: &mut egui::Ui, form: Form, key: &str, [label, meaning]: [&str; 2], value: &mut Point, is_column: bool) {
    let [across, up] = [0, 1].map(|axis| format!("{label} {}", form.units.symbol(axis)));
    pair(ui, form, key, [&across, &up, meaning], value, is_column);
}

fn lengths(ui: &mut egui::Ui, form: Form, key: &str, texts: [&str; 3], value: &mut Point, domain: Domain) {
    pair(ui, form, key, texts, value, domain.is_column());
    if domain.is_column() {
        value.x = value.y;
    }
}

fn anomaly(ui: &mut egui::Ui, form: Form, key: &str, anomaly: &mut Anomaly, domain: Domain) {
    let mut is_solitary = anomaly.shape == Shape::Solitary;
    let meaning = "A bell, or the wave that travels through purely viscous rock without changing its shape.";
    Form::choice(ui, ["Shape", meaning], &mut is_solitary, &[("Gaussian", false), ("solitary wave", true)]);
    if is_solitary != (anomaly.shape == Shape::Solitary) {
        let radius_km = Point::repeat(number::round(0.3 * anomaly.center_km.y.abs().max(1e-3), 2));
        anomaly.shape = if is_solitary { Shape::Solitary } else { Shape::Gaussian { radius_km } };
    }
    form.complain(ui, &format!("{key}.shape"), None);
    let texts = ["Centre", "Where the added porosity is greatest."];
    place(ui, form, &format!("{key}.center_km"), texts, &mut anomaly.center_km, domain.is_column());
    if let Shape::Gaussian { radius_km } = &mut anomaly.shape {
        let texts = ["Radius across", "Radius up", "The distance at which the added porosity has fallen to 37 %."];
        lengths(ui, form, &format!("{key}.radius_km"), texts, radius_km, domain);
    }
}

fn source(ui: &mut egui::Ui, form: Form, key: &str, source: &mut FluidSource, domain: Domain, tracers: &[Tracer]) {
    let meaning = "An injection pumps fluid in, and so raises its pressure. A reaction turns solid into as much fluid.";
    Form::choice(ui, ["Kind", meaning], &mut source.kind, Choice::WORDS);
    let texts = ["Centre", "Where the rate is greatest."];
    place(ui, form, &format!("{key}.center_km"), texts, &mut source.center_km, domain.is_column());
    let texts = ["Radius across", "Radius up", "The distance at which the rate has fallen to 37 %."];
    lengths(ui, form, &format!("{key}.radius_km"), texts, &mut source.radius_km, domain);
    form.number(ui, &format!("{key}.from_myr"), ["From", "When it starts."], &mut source.from_myr);
    form.number(ui, &format!("{key}.to_myr"), ["To", "When it stops. Type inf for never."], &mut source.to_myr);
    match source.kind {
        SourceKind::Reaction => source.concentration.clear(),
        SourceKind::Injection => {
            let meaning =
                "The tracer in a volume of the injected fluid, over C₀. Changing it does not solve the flow again.";
            concentrations(ui, form, key, ["Tracer injected", meaning], tracers, (&mut source.concentration, 0.0));
        }
    }
}

fn fault(ui: &mut egui::Ui, form: Form, key: &str, fault: &mut Fault) {
    let meaning = "Below 90° the fault descends to the right, and above 90° to the left.";
    form.number(ui, &format!("{key}.dip_degrees"), ["Dip", meaning], &mut fault.dip_degrees);
    place(ui, form, &format!("{key}.through_km"), ["Through", "Any point of the fault."], &mut fault.through_km, false);
}
