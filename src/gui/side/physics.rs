//! Domain, weakening and boundaries.

use eframe::egui::{self, vec2};

use crate::geometry::Point;
use crate::gui::tabs::draw::edit;
use crate::gui::widgets::{self, Form, KeyForm, text_entry};
use crate::input::number;
use crate::lanes::Lanes;
use crate::model::{KM_PER_MYR, Laws};
use crate::render::axes::Axis;
use crate::render::{Chart, ChartLine};
use crate::scenario::keys::{INFLOW, Initial, Key, Part, Slot};
use crate::scenario::{Boundary, Scenario, Side, Symmetry, Weakening};

pub fn title(ui: &mut egui::Ui, scenario: &mut Scenario) {
    text_entry(ui, "title", &mut scenario.title, ui.available_width());
    ui.weak("Description");
    text_entry(ui, "description", &mut scenario.description, ui.available_width());
}

pub fn kind(ui: &mut egui::Ui, scenario: &mut Scenario) {
    let present = scenario.domain.width_km.map(|_| scenario.domain.symmetry);
    let meaning = "A channel in a planar section is a sheet, and in an axial one a round pipe. A column varies with \
                   height alone: making one removes the bodies and faults, and Undo brings them back.";
    let kinds =
        [("planar section", Some(Symmetry::Planar)), ("axial section", Some(Symmetry::Axial)), ("1D column", None)];
    let mut kind = present;
    Form::choice(ui, ["Kind", meaning], &mut kind, &kinds);
    if kind != present {
        edit::set_kind(scenario, kind);
    }
}

pub fn domain(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario) {
    kind(ui, scenario);
    form.complain(ui, "domain.symmetry", None);
    let keys = KeyForm::new(form, scenario.domain, &[]);
    keys.show_others(ui, "domain", &mut scenario.domain, &["symmetry"]);

    let has_scales = scenario.unit_context().scales.is_some();
    let view = &mut scenario.view;
    let mut has_depth = view.top_depth_km.is_some();
    let meaning = "Heights count up from the bottom, and depths down from the surface.";
    Form::choice(ui, ["Vertical axis", meaning], &mut has_depth, &[("height", false), ("depth", true)]);
    view.top_depth_km = has_depth.then(|| view.top_depth_km.unwrap_or(0.0));
    keys.show_others(ui, "view", view, &[]);
    if view.is_scaled() && !has_scales {
        ui.weak("A compaction time needs a first layer that creeps, and buoyancy. The units stay physical.");
    }
}

pub fn weakening(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario) {
    let custom_id = ui.scope_id().with("custom");
    let mut is_custom = scenario
        .weakening
        .is_some_and(|law| law != Weakening::PAPER || ui.data(|data| data.get_temp(custom_id)) == Some(true));
    ui.horizontal(|ui| {
        for (name, meaning, law, custom) in [
            ("none", "The rock dilates as slowly as it compacts: waves spread out.", None, false),
            (
                "paper",
                "The rock dilates 500 times more easily than it compacts: flow focuses into channels.",
                Some(Weakening::PAPER),
                false,
            ),
            ("custom", "Your own ratio and width.", scenario.weakening.or(Some(Weakening::PAPER)), true),
        ] {
            if ui
                .selectable_label(scenario.weakening == law && is_custom == custom, name)
                .on_hover_text(meaning)
                .clicked()
            {
                scenario.weakening = law;
                is_custom = custom;
                ui.data_mut(|data| data.insert_temp(custom_id, custom));
            }
        }
    });
    if let Some(law) = scenario.weakening.as_mut().filter(|_| is_custom) {
        KeyForm::new(form, scenario.domain, &[]).show_others(ui, "weakening", law, &[]);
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
    let area = egui::Rect::from_min_size(ui.cursor().min, vec2(ui.available_width(), 128.0));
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
                boundary(ui, form, key, condition, usual_flux);
            }
            _ => {}
        });
    }
    KeyForm::new(form, domain, &[]).show_others(ui, "initial", &mut Initial(&mut scenario.initial_pressure_mpa), &[]);
}

fn boundary(ui: &mut egui::Ui, form: Form, key: Key, condition: &mut Boundary, usual_flux: f64) {
    let given = if let Boundary::Inflow(_) = condition { *condition } else { Boundary::Inflow(usual_flux) };
    let options: Vec<_> = Boundary::PLAIN.into_iter().chain([given]).map(|option| (option.word(), option)).collect();
    Form::choice(ui, [key.label, key.help], condition, &options);
    if let Boundary::Inflow(flux) = condition {
        let path = format!("boundary.{}.{}", key.name, INFLOW.name);
        form.number(ui, &path, [&format!("   {}", INFLOW.label), INFLOW.help], flux);
    }
}
