//! Domain, weakening and boundaries.

use eframe::egui::{self, vec2};

use crate::geometry::Point;
use crate::gui::style;
use crate::gui::tabs::draw::reshape;
use crate::gui::widgets::buttons::{self, Segment};
use crate::gui::widgets::{self, Form, HistoryEditor, KeyForm, shelf, text_entry};
use crate::input::number;
use crate::lanes::Lanes;
use crate::model::{KM_PER_MYR, Laws};
use crate::render::axes::Axis;
use crate::render::{Chart, ChartLine};
use crate::scenario::keys::{self, Key, Part, Slot};
use crate::scenario::{Boundary, History, Scenario, Side, Symmetry, Weakening};

pub fn title(ui: &mut egui::Ui, scenario: &mut Scenario) {
    text_entry(ui, "title", &mut scenario.title, ui.available_width());
    ui.weak("Description");
    text_entry(ui, "description", &mut scenario.description, ui.available_width());
}

pub fn kind(ui: &mut egui::Ui, scenario: &mut Scenario) {
    let present = scenario.domain.width_km.map(|_| scenario.domain.symmetry);
    let meaning = "A channel in a planar section is a sheet, and in an axial one a round pipe. A column varies with \
                   height alone: it has no bodies and faults, which come back with a section.";
    let kinds =
        [("planar section", Some(Symmetry::Planar)), ("axial section", Some(Symmetry::Axial)), ("1D column", None)];
    let mut kind = present;
    if Form::choice(ui, ["Kind", meaning], &mut kind, &kinds) {
        let change = reshape::change_kind(scenario, kind, shelf::last(ui, "kind", None));
        shelf::last(ui, "kind", Some(change));
    }
    if shelf::last(ui, "kind", None).is_some_and(|change: reshape::KindChange| change.hides_drawing_from(scenario)) {
        let text =
            "Your drawing comes back with a section, but only until the window closes. To keep it, save it as one.";
        ui.colored_label(ui.visuals().warn_fg_color, text);
    }
}

pub fn domain(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario) {
    kind(ui, scenario);
    form.complain(ui, "domain.symmetry");
    let keys = KeyForm::new(form, scenario.domain);
    keys.show(ui, "domain", &mut scenario.domain, &["width_km"]);
    let mut domain = scenario.domain;
    // On an axis of depths the geology follows the height.
    let of_height = if scenario.view.top_depth_km.is_some() { keys.strict() } else { keys };
    of_height.show(ui, "domain", &mut domain, &["height_km"]);
    reshape::set_height(scenario, domain.height_km);
    keys.show_others(ui, "domain", &mut scenario.domain, &["symmetry", "width_km", "height_km"]);

    let has_scales = scenario.unit_context().scales.is_some();
    let view = &mut scenario.view;
    let mut has_depth = view.top_depth_km.is_some();
    let meaning = "Heights count up from the bottom, and depths down from the surface.";
    Form::choice(ui, ["Vertical axis", meaning], &mut has_depth, &[("height", false), ("depth", true)]);
    let top = shelf::last(ui, "view.top_depth_km", view.top_depth_km);
    view.top_depth_km = has_depth.then(|| top.unwrap_or(0.0));
    keys.show_others(ui, "view", view, &[]);
    if view.is_scaled() && !has_scales {
        ui.weak("A compaction time needs a first layer that creeps, and buoyancy. The units stay physical.");
    }
}

/// None, the paper's or one's own. Returns whether the user wants to set their own.
pub fn weakening_choice(ui: &mut egui::Ui, scenario: &mut Scenario) -> bool {
    let own = shelf::last(ui, "weakening", scenario.weakening.filter(|law| *law != Weakening::PAPER));
    let own = Some(own.unwrap_or(Weakening { ratio: 0.01, ..Weakening::PAPER }));
    let paper = "The rock dilates 500 times more easily than it compacts: flow focuses into channels.";
    let segments = [
        Segment::new(None, "none", "The rock dilates as slowly as it compacts: waves spread out."),
        Segment::new(Some(Weakening::PAPER), "paper", paper),
        Segment::new(own, "custom", "Your own ratio and onset."),
    ];
    buttons::joined(ui, &mut scenario.weakening, &segments) && scenario.weakening == own
}

pub fn weakening(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario) {
    match &mut scenario.weakening {
        Some(law) => KeyForm::new(form, scenario.domain).show_others(ui, "weakening", law, &[]),
        None => drop(ui.weak("None: the rock dilates as slowly as it compacts.")),
    }
    let (laws, reach) = (
        Laws { weakening: scenario.weakening, ..Laws::of(scenario, 0) },
        5.0 * scenario.weakening.map_or(0.1, |law| law.width_mpa.abs().clamp(1e-9, 1e6)),
    );
    let sigma = |i: i32| reach * f64::from(i) / 40.0;
    let curve = (-40..=40).map(sigma).map(|p| Point::new(p, 1.0 / laws.softening(Lanes::splat(p)).0.0[0])).collect();
    let chart = Chart {
        title: "Relative viscosity σ".into(),
        x: Axis::titled("Effective pressure", form.units.pressure),
        x_range: Some([-reach, reach]),
        y: Axis::logarithmic(""),
        y_range: Some([0.1, 1.0]),
        series: vec![ChartLine::new("", 0, curve)],
        ..Chart::default()
    };
    let area = egui::Rect::from_min_size(ui.cursor().min, vec2(ui.available_width(), 170.0));
    widgets::charts(ui, area, &[chart]);
    ui.advance_cursor_after_rect(area);
}

pub fn boundaries(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario) {
    let domain = scenario.domain;
    let buoyant = Laws::of(scenario, 0).buoyant_flux(scenario.layers[0].material.porosity) / KM_PER_MYR;
    let usual_flux = if buoyant.is_finite() { number::round(buoyant, 3) } else { 0.0 };
    for side in [Side::Top, Side::Bottom, Side::Left, Side::Right] {
        scenario.boundary.describe(&mut |key, slot| match slot {
            Slot::Boundary(condition) if key.name == side.key() && key.is_used_in(domain) => {
                boundary(ui, form, key, condition, usual_flux, domain.duration_myr);
            }
            _ => {}
        });
    }
    let keys = KeyForm::new(form, domain);
    keys.show_others(ui, "load", &mut scenario.load, &[]);

    style::subheading(ui, "At the start");
    let initial = &mut scenario.initial;
    let between =
        shelf::last(ui, "initial.hydrostatic", Some(initial.hydrostatic).filter(|share| ![0.0, 1.0].contains(share)));
    let states = [("lithostatic", 0.0), ("at rest", 1.0), ("in between", between.unwrap_or(0.5))];
    let meaning =
        "A fluid at rest is hydrostatic. A lithostatic one bears the rock's whole weight, and rises everywhere.";
    Form::choice(ui, ["Fluid", meaning], &mut initial.hydrostatic, &states);
    if ![0.0, 1.0].contains(&initial.hydrostatic) {
        keys.show(ui, "initial", initial, &["hydrostatic"]);
    }
    keys.show_others(ui, "initial", initial, &["hydrostatic"]);
}

fn boundary(ui: &mut egui::Ui, form: Form, key: Key, condition: &mut Boundary, usual_flux: f64, duration: f64) {
    let given = [Boundary::Inflow(History::constant(usual_flux)), Boundary::Pressure(History::constant(0.0))];
    let given = given.map(|usual| {
        let own = Some(condition.clone()).filter(|own| own.word() == usual.word());
        shelf::last(ui, &format!("boundary.{} {}", key.name, usual.word()), own).unwrap_or(usual)
    });
    let conditions: Vec<Boundary> = Boundary::PLAIN.into_iter().chain(given).collect();
    let labels: Vec<String> = conditions.iter().map(|option| option.word().replace('-', " ")).collect();
    let options: Vec<(&str, usize)> = labels.iter().map(String::as_str).zip(0..).collect();
    let mut chosen = conditions.iter().position(|option| option.word() == condition.word()).unwrap_or_default();
    if Form::choice(ui, [key.label, key.help], &mut chosen, &options) {
        *condition = conditions[chosen].clone();
    }
    if let Some((own, history)) = keys::key_of(condition).zip(condition.history_mut()) {
        let path = format!("boundary.{}.{}", key.name, own.name);
        HistoryEditor {
            form,
            key: &path,
            texts: [&format!("   {}", own.label), own.help],
            duration,
            window: widgets::ALWAYS,
        }
        .show(ui, history);
    }
}
