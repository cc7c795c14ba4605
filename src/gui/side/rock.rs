//! The scenario's rock and fluid, and the rock of one layer or body.

use eframe::egui::{self, RichText, Sense};

use crate::gui::widgets::{Form, KeyForm};
use crate::input::number;
use crate::model::{KM_PER_MYR, Laws};
use crate::scenario::keys::{Part, Slot};
use crate::scenario::units::Quantity;
use crate::scenario::{OwnWeakening, ROCK_TYPES, Rock, Scenario, Weakening};

const MOBILITY: &str = "mobility_m2_per_pa_s";
const COMPACTION_LENGTH: [&str; 2] = ["Compaction length", "The size of a viscous porosity wave."];

pub fn shared(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario) {
    let mut rock = scenario.rock;
    KeyForm::new(form, scenario.domain, &[]).show_others(ui, "rock", &mut rock, &[]);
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
    let inherited = scenario.rock.entries();
    let usual_weakening = scenario.weakening;
    let ratio = scenario.weakening_of(region).map_or(1.0, |law| law.ratio);
    let material = scenario.material_mut(region);
    let others: Vec<_> = inherited.into_iter().filter(|(name, _)| *name != MOBILITY).collect();
    own_numbers(ui, form, &format!("{key}.rock"), &mut material.rock, &others);

    let before = material.weakening.unwrap_or_default();
    let mut own = before;
    let mut inherited = vec![("ratio", ratio)];
    if ratio != 1.0 || own.width_mpa.is_some() {
        inherited.push(("width_mpa", usual_weakening.unwrap_or(Weakening::PAPER).width_mpa));
    }
    own_numbers(ui, form, &format!("{key}.weakening"), &mut own, &inherited);
    if own != before {
        material.weakening = Some(own).filter(|own| *own != OwnWeakening::default());
    }
}

/// The entries of those keys for which an `inherited` value is listed.
fn own_numbers(ui: &mut egui::Ui, form: Form, path: &str, part: &mut dyn Part, inherited: &[(&str, f64)]) {
    part.describe(&mut |key, slot| {
        if let Slot::OptionalNumber(own) = slot
            && let Some(&(name, value)) = inherited.iter().find(|(name, _)| *name == key.name)
        {
            form.own_number(ui, &format!("{path}.{name}"), [key.label, key.help], own, value);
        }
    });
}

/// That at the region's own porosity. Typing one makes that porosity the reference, so that it holds as typed.
fn permeability(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario, region: usize) {
    let key = format!("{}.rock.{MOBILITY}", scenario.region_key(region));
    let resulting = scenario.rock_of(region).mobility(scenario.material(region).porosity);
    let material = scenario.material_mut(region);
    let before = material.rock.mobility_mut().map(|_| resulting);
    let mut own = before;
    let meaning = "The upward one, at this rock's porosity. It changes with that porosity.";
    form.own_number(ui, &key, ["Permeability", meaning], &mut own, resulting);
    if own != before && !resulting.is_nan() {
        *material.rock.mobility_mut() = own;
        *material.rock.reference_porosity_mut() = own.map(|_| material.porosity);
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
