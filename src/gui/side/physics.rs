//! Domain, weakening and boundaries.

use eframe::egui::{self, vec2};

use crate::geometry::Point;
use crate::gui::tabs::draw::edit;
use crate::gui::widgets::{self, Form, text_entry};
use crate::input::number;
use crate::lanes::Lanes;
use crate::model::{KM_PER_MYR, Laws};
use crate::render::axes::Axis;
use crate::render::{Chart, Series};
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
    let domain = &mut scenario.domain;
    if let Some(width) = &mut domain.width_km {
        let texts = match domain.symmetry {
            Symmetry::Planar => ["Width", "The section runs from x₁ = 0 to this."],
            Symmetry::Axial => ["Radius", "The rock is a cylinder of this radius, shown on both sides of its axis."],
        };
        form.number(ui, "domain.width_km", texts, width);
    }
    form.number(ui, "domain.height_km", ["Height", "Heights count upward from the bottom."], &mut domain.height_km);
    let meaning = "How long the flow is followed. Lengthening it extends the result on screen.";
    form.number(ui, "domain.duration_myr", ["Duration", meaning], &mut domain.duration_myr);

    let has_scales = scenario.unit_context().scales.is_some();
    let view = &mut scenario.view;
    let mut has_depth = view.top_depth_km.is_some();
    let meaning = "Heights count up from the bottom, and depths down from the surface.";
    Form::choice(ui, ["Vertical axis", meaning], &mut has_depth, &[("height", false), ("depth", true)]);
    view.top_depth_km = has_depth.then(|| view.top_depth_km.unwrap_or(0.0));
    if let Some(top) = &mut view.top_depth_km {
        form.number(
            ui,
            "view.top_depth_km",
            ["Depth of the top", "It labels the axis, and has no part in the flow."],
            top,
        );
    }
    let meaning = "Values are shown and typed in these. lc is the first layer's compaction length, tc the time in which \
                   its fluid rises that far, and pc the buoyancy over that height.";
    Form::choice(ui, ["Units", meaning], &mut view.is_scaled, &[("physical", false), ("compaction", true)]);
    if view.is_scaled && !has_scales {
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
        let meaning = "The viscosity in dilation over that in compaction: the paper's c₁. Smaller values make narrower, faster channels.";
        form.number(ui, "weakening.ratio", ["Ratio c₁", meaning], &mut law.ratio);
        form.number(
            ui,
            "weakening.width_mpa",
            ["Width c₂", "The pressure over which the rock weakens."],
            &mut law.width_mpa,
        );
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
        series: vec![Series::new("", 0, curve)],
        ..Chart::default()
    };
    let area = egui::Rect::from_min_size(ui.cursor().min, vec2(ui.available_width(), 128.0));
    widgets::charts(ui, area, &[chart]);
    ui.advance_cursor_after_rect(area);
}

pub fn boundaries(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario) {
    let usual = number::round(Laws::of(scenario, 0).buoyant_flux(scenario.layers[0].material.porosity) / KM_PER_MYR, 3);
    for (side, label) in [(Side::Top, "Top"), (Side::Bottom, "Bottom"), (Side::Left, "Left"), (Side::Right, "Right")] {
        let is_axis = scenario.domain.is_axial() && side == Side::Left;
        if is_axis || scenario.domain.is_column() && matches!(side, Side::Left | Side::Right) {
            continue;
        }
        let condition = &mut scenario.boundary[side as usize];
        let given = if let Boundary::Inflow(_) = condition {
            *condition
        } else {
            Boundary::Inflow(if usual.is_finite() { usual } else { 0.0 })
        };
        let meaning = "Closed: no fluid passes. Drained: the effective pressure stays 0 and fluid passes freely. \
                       Open: fluid passes by buoyancy alone, so waves leave as if the rock went on.";
        Form::choice(
            ui,
            [label, meaning],
            condition,
            &[
                ("closed", Boundary::Closed),
                ("drained", Boundary::Drained),
                ("open", Boundary::Open),
                ("given flux", given),
            ],
        );
        if let Boundary::Inflow(flux) = condition {
            let texts = ["   Inflow", "The Darcy flux into the domain; negative for an outflow."];
            form.number(ui, &format!("boundary.{}.inflow_m_per_yr", side.key()), texts, flux);
        }
    }
    let meaning = "The effective pressure everywhere at the start. Positive values compact the rock.";
    form.number(ui, "initial.pressure_mpa", ["Initial pressure", meaning], &mut scenario.initial_pressure_mpa);
}
