//! Domain, weakening, rock and boundaries.

use eframe::egui::{self, Sense, vec2};

use crate::geometry::Point;
use crate::gui::tabs::draw::edit;
use crate::gui::widgets::{self, Form, text_entry};
use crate::input::number;
use crate::lanes::Lanes;
use crate::model::{KM_PER_MYR, Laws};
use crate::render::axes::Axis;
use crate::render::{Chart, Series};
use crate::scenario::{Boundary, Rock, Scenario, Side, Weakening};

/// Label, unit and meaning of each value, in the order of [`Rock::entries`].
const ROCK: [[&str; 3]; 9] = [
    [
        "Bulk viscosity",
        "Pa s",
        "How strongly the rock resists creeping into or out of its pores. Higher values make longer waves.",
    ],
    ["Bulk modulus", "Pa", "How stiff the pores are elastically. Type inf for purely viscous rock."],
    [
        "Mobility k/μ",
        "m²/Pa s",
        "Permeability over fluid viscosity at the reference porosity. Waves rise in proportion to it.",
    ],
    ["Reference porosity", "", "The porosity at which the rock has the mobility above."],
    [
        "Exponent n",
        "",
        "Permeability grows with porosity to this power. Higher values make fuller rock outrun the rest.",
    ],
    ["Exponent m", "", "The rock's viscosity falls with porosity to this power."],
    ["Solid density", "kg/m³", "The fluid rises if it is lighter than this."],
    ["Fluid density", "kg/m³", "Its difference from the solid's density drives the flow."],
    ["Gravity", "m/s²", "It scales the buoyancy."],
];

pub fn title(ui: &mut egui::Ui, scenario: &mut Scenario) {
    text_entry(ui, "title", &mut scenario.title, ui.available_width());
    ui.weak("Description");
    text_entry(ui, "description", &mut scenario.description, ui.available_width());
}

pub fn domain(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario) {
    let mut is_column = scenario.domain.is_column();
    let meaning = "A column varies with height alone. Making one removes the bodies; Undo brings them back.";
    Form::choice(ui, ["Kind", meaning], &mut is_column, &[("2D section", false), ("1D column", true)]);
    if is_column != scenario.domain.is_column() {
        edit::set_column(scenario, is_column);
    }
    let domain = &mut scenario.domain;
    if let Some(width) = &mut domain.width_km {
        form.number(ui, "domain.width_km", ["Width", "km", "The section runs from x₁ = 0 to this."], width);
    }
    form.number(
        ui,
        "domain.height_km",
        ["Height", "km", "Heights count upward from the bottom."],
        &mut domain.height_km,
    );
    let meaning = "How long the flow is followed. Lengthening it extends the result on screen.";
    form.number(ui, "domain.duration_myr", ["Duration", "Myr", meaning], &mut domain.duration_myr);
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
                (scenario.weakening, is_custom) = (law, custom);
                ui.data_mut(|data| data.insert_temp(custom_id, custom));
            }
        }
    });
    if let Some(law) = scenario.weakening.as_mut().filter(|_| is_custom) {
        let meaning = "The viscosity in dilation over that in compaction: the paper's c₁. Smaller values make narrower, faster channels.";
        form.number(ui, "weakening.ratio", ["Ratio c₁", "", meaning], &mut law.ratio);
        form.number(
            ui,
            "weakening.width_mpa",
            ["Width c₂", "MPa", "The pressure over which the rock weakens."],
            &mut law.width_mpa,
        );
    }
    let (laws, reach) =
        (Laws::of(scenario), 5.0 * scenario.weakening.map_or(0.1, |law| law.width_mpa.abs().clamp(1e-9, 1e6)));
    let sigma = |i: i32| reach * f64::from(i) / 40.0;
    let curve = (-40..=40).map(sigma).map(|p| Point::new(p, 1.0 / laws.softening(Lanes::splat(p)).0.0[0])).collect();
    let chart = Chart {
        title: "Relative viscosity σ".into(),
        x: Axis::linear("Effective pressure (MPa)"),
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

pub fn rock(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario) {
    for ((key, value), texts) in scenario.rock.entries_mut().into_iter().zip(ROCK) {
        form.number(ui, &format!("rock.{key}"), texts, value);
    }
    if scenario.rock != Rock::PAPER && ui.button("Use the paper's values").clicked() {
        scenario.rock = Rock::PAPER;
    }
    if !form.problems.is_empty() {
        return;
    }
    let (laws, porosity) = (Laws::of(scenario), scenario.layers[0].material.porosity);
    let maxwell =
        if laws.compressibility > 0.0 { number::time(laws.maxwell_time(porosity)) } else { "0 (viscous)".into() };
    ui.weak("In the first layer:");
    for (label, value, meaning) in [
        ("Compaction length", number::length(laws.compaction_length(porosity)), "The size of a viscous porosity wave."),
        ("Maxwell time", maxwell, "For shorter times the rock answers elastically, for longer ones viscously."),
        (
            "Wave speed",
            format!("{} km/Myr", number::short(laws.wave_speed(porosity), 3)),
            "How fast a long, low wave travels.",
        ),
        (
            "B",
            number::short(laws.compressibility * laws.buoyancy * 10.0, 3),
            "The buoyancy stress over 10 km, divided by the bulk modulus, as in the paper.",
        ),
    ] {
        ui.horizontal(|ui| Form::label(ui, label, Sense::hover()).union(ui.label(value)).on_hover_text(meaning));
    }
}

pub fn boundaries(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario) {
    let usual = number::round(Laws::of(scenario).buoyant_flux(scenario.layers[0].material.porosity) / KM_PER_MYR, 3);
    for (side, label) in [(Side::Top, "Top"), (Side::Bottom, "Bottom"), (Side::Left, "Left"), (Side::Right, "Right")] {
        if scenario.domain.is_column() && matches!(side, Side::Left | Side::Right) {
            continue;
        }
        let condition = &mut scenario.boundary[side as usize];
        let given = if let Boundary::Inflow(_) = condition {
            *condition
        } else {
            Boundary::Inflow(if usual.is_finite() { usual } else { 0.0 })
        };
        let meaning = "Closed: no fluid passes. Drained: the effective pressure stays 0 and fluid passes freely.";
        Form::choice(
            ui,
            [label, meaning],
            condition,
            &[("closed", Boundary::Closed), ("drained", Boundary::Drained), ("given flux", given)],
        );
        if let Boundary::Inflow(flux) = condition {
            let texts = ["   Inflow", "m/yr", "The Darcy flux into the domain; negative for an outflow."];
            form.number(ui, &format!("boundary.{}.inflow_m_per_yr", side.key()), texts, flux);
        }
    }
    let meaning = "The effective pressure everywhere at the start. Positive values compact the rock.";
    form.number(ui, "initial.pressure_mpa", ["Initial pressure", "MPa", meaning], &mut scenario.initial_pressure_mpa);
}
