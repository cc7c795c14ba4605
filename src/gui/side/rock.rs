//! The scenario's rock and fluid, and the rock of one layer or body.

use eframe::egui::{self, RichText, Sense};

use crate::gui::widgets::Form;
use crate::input::number;
use crate::model::{KM_PER_MYR, Laws};
use crate::scenario::units::Quantity;
use crate::scenario::{OWN_ENTRIES, OwnWeakening, ROCK_TYPES, Rock, Scenario, Weakening};

/// Label and meaning of each value, in the order of [`Rock::entries`].
const TEXTS: [[&str; 2]; 12] = [
    [
        "Bulk viscosity",
        "How strongly the rock resists creeping into or out of its pores. Higher values make longer waves. Type inf for \
         purely elastic rock.",
    ],
    ["Bulk modulus", "How stiff the pores are elastically. Type inf for purely viscous rock."],
    ["Permeability", "The upward one, at the reference porosity. Waves rise in proportion to it."],
    ["Reference porosity", "The porosity at which the rock has the permeability given."],
    ["Exponent n", "Permeability grows with porosity to this power. Higher values make fuller rock outrun the rest."],
    ["Exponent m", "The rock's viscosity falls with porosity to this power."],
    ["Solid density", "The fluid rises if it is lighter than this."],
    ["Anisotropy", "The permeability along the bedding over that across it."],
    ["Stiffens over", "The rise over which the bulk viscosity grows 2.7 times. It may be negative, or inf for none."],
    ["Fluid density", "Its difference from the solid's density drives the flow."],
    ["Gravity", "It scales the buoyancy."],
    ["Fluid viscosity", "Every rock keeps its permeability, so a stickier fluid flows more slowly."],
];
const MOBILITY: usize = 2;
const REFERENCE: usize = 3;
const COMPACTION_LENGTH: [&str; 2] = ["Compaction length", "The size of a viscous porosity wave."];

pub fn shared(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario) {
    let mut rock = scenario.rock;
    for ((key, value), texts) in rock.entries_mut().into_iter().zip(TEXTS) {
        form.number(ui, &format!("rock.{key}"), texts, value);
    }
    if rock != Rock::PAPER && ui.button("Use the paper's values").clicked() {
        scenario.set_fluid_viscosity(Rock::PAPER.fluid_viscosity_pa_s);
        rock = Rock::PAPER;
    }
    match rock.fluid_viscosity_pa_s {
        viscosity if viscosity == scenario.rock.fluid_viscosity_pa_s => scenario.rock = rock,
        viscosity => scenario.set_fluid_viscosity(viscosity),
    }
    if !form.problems.is_empty() {
        return;
    }
    let (laws, porosity, units) = (Laws::of(scenario, 0), scenario.layers[0].material.porosity, form.units);
    ui.weak("In the first layer:");
    Form::outcome(
        ui,
        COMPACTION_LENGTH,
        if laws.fluidity > 0.0 { number::length(laws.compaction_length(porosity)) } else { "∞".into() },
    );
    if let Some(scales) = units.unit_context.scales {
        let meaning = "The time in which the fluid rises by one compaction length.";
        Form::outcome(ui, ["Compaction time", meaning], number::time(scales.time_myr));
    }
    let maxwell = match (laws.compressibility > 0.0, laws.fluidity > 0.0) {
        (true, true) => units.text(Quantity::Time, laws.maxwell_time(porosity)),
        (false, true) => "0 (viscous)".into(),
        (true, false) => "∞ (elastic)".into(),
        (false, false) => "none (rigid)".into(),
    };
    Form::outcome(
        ui,
        ["Maxwell time", "For shorter times the rock answers elastically, for longer ones viscously."],
        maxwell,
    );
    let is_rigid = laws.compressibility == 0.0 && laws.fluidity == 0.0;
    let speed =
        if is_rigid { "none".into() } else { units.text(Quantity::Speed, laws.wave_speed(porosity) / KM_PER_MYR) };
    Form::outcome(ui, ["Wave speed", "How fast a long, low wave travels."], speed);
    let meaning = "The buoyancy stress over 10 km, divided by the bulk modulus, as in the paper.";
    Form::outcome(ui, ["B", meaning], number::short(laws.compressibility * laws.buoyancy * 10.0, 3));
}

pub fn of_region(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario, region: usize) {
    let key = scenario.region_key(region);
    permeability(ui, form, scenario, region);
    if form.problems.is_empty() {
        let (rock, porosity) = (scenario.rock_of(region), scenario.material(region).porosity);
        let text = |height: f64| match rock.compaction_length(porosity, height) {
            f64::INFINITY => "∞".to_owned(),
            length => form.units.text(Quantity::Length, length),
        };
        let (bottom, top) = (text(0.0), text(scenario.domain.height_km));
        Form::outcome(ui, COMPACTION_LENGTH, if bottom == top { top } else { format!("{bottom} to {top}") });
    }
    rock_type(ui, scenario, region);
    let (usual, usual_weakening) = (scenario.rock.entries(), scenario.weakening);
    let material = scenario.material_mut(region);
    for index in (0..OWN_ENTRIES).filter(|&index| index != MOBILITY) {
        let (name, inherited) = usual[index];
        form.own_number(ui, &format!("{key}.rock.{name}"), TEXTS[index], &mut material.rock.0[index], inherited);
    }

    let before = material.weakening.unwrap_or_default();
    let mut own = before;
    let ratio =
        material.weakening.map(|own| own.over(usual_weakening)).or(usual_weakening).map_or(1.0, |law| law.ratio);
    let texts = ["Weakening c₁", "The viscosity in dilation over that in compaction. 1 is no weakening."];
    form.own_number(ui, &format!("{key}.weakening.ratio"), texts, &mut own.ratio, ratio);
    if ratio != 1.0 || own.width_mpa.is_some() {
        let width = usual_weakening.unwrap_or(Weakening::PAPER).width_mpa;
        let texts = ["Its width c₂", "The pressure over which the rock weakens."];
        form.own_number(ui, &format!("{key}.weakening.width_mpa"), texts, &mut own.width_mpa, width);
    }
    if own != before {
        material.weakening = Some(own).filter(|own| *own != OwnWeakening::default());
    }
}

/// That at the region's own porosity. Typing one makes that porosity the reference, so that it holds as typed.
fn permeability(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario, region: usize) {
    let key = format!("{}.rock.mobility_m2_per_pa_s", scenario.region_key(region));
    let resulting = scenario.rock_of(region).mobility(scenario.material(region).porosity);
    let material = scenario.material_mut(region);
    let before = material.rock.0[MOBILITY].map(|_| resulting);
    let mut own = before;
    let meaning = "The upward one, at this rock's porosity. It changes with that porosity.";
    form.own_number(ui, &key, ["Permeability", meaning], &mut own, resulting);
    if own != before && !resulting.is_nan() {
        material.rock.0[MOBILITY] = own;
        material.rock.0[REFERENCE] = own.map(|_| material.porosity);
    }
}

fn rock_type(ui: &mut egui::Ui, scenario: &mut Scenario, region: usize) {
    ui.horizontal(|ui| {
        let label = Form::label(ui, "Rock type", Sense::hover());
        let combo = egui::ComboBox::from_id_salt("rock type").selected_text("typical values…").width(130.0);
        let combo = combo.show_ui(ui, |ui| {
            for kind in &ROCK_TYPES {
                if ui.selectable_label(false, kind.name).clicked() {
                    kind.fill(scenario, region);
                }
            }
            ui.label(RichText::new("Typical, not measured").small().weak());
        });
        combo.response.labelled_by(label.id);
    });
}
