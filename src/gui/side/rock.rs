//! The scenario's rock and fluid, and the rock of one layer or body.

use eframe::egui::{self, Sense};

use crate::gui::style::{self, Icon};
use crate::gui::tabs::draw::rocks;
use crate::gui::widgets::{CHOICE_WIDTH, Form, KeyForm, buttons, name_entry};
use crate::input::number;
use crate::model::{KM_PER_MYR, Laws};
use crate::scenario::keys::{Part, Range, Slot};
use crate::scenario::units::Quantity;
use crate::scenario::{ROCK_TYPES, Rock, Scenario, Weakening};

const MOBILITY: &str = "mobility_m2_per_pa_s";
const FLUID_VISCOSITY: &str = "fluid_viscosity_pa_s";
/// The share of its load that a rock may pass to its fluid during a run without a note on that.
const NOTICEABLE_CREEP: f64 = 0.005;
const COMPACTION_LENGTH: [&str; 2] = ["Compaction length", "The size of a viscous porosity wave."];

pub fn shared(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario) {
    let mut rock = scenario.rock;
    let keys = KeyForm::new(form, scenario.domain);
    keys.show_others(ui, "rock", &mut rock, &[FLUID_VISCOSITY]);
    keys.strict().show(ui, "rock", &mut rock, &[FLUID_VISCOSITY]);
    if ui.add_enabled(rock != Rock::PAPER, egui::Button::new("Use the paper's values")).clicked() {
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
    style::subheading(ui, "In the first layer");
    Form::outcome(
        ui,
        COMPACTION_LENGTH,
        if laws.fluidity > 0.0 { number::length(laws.compaction_length(porosity)) } else { "∞".into() },
    );
    if let Some(scales) = units.unit_context.scales {
        let meaning = "The time in which the fluid rises by one compaction length.";
        Form::outcome(ui, ["Compaction time", meaning], number::time(scales.time_myr));
    }
    let maxwell = match (laws.storativity(porosity) > 0.0, laws.fluidity > 0.0) {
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
    let is_rigid = laws.storativity(porosity) == 0.0 && laws.fluidity == 0.0;
    let speed =
        if is_rigid { "none".into() } else { units.text(Quantity::Speed, laws.wave_speed(porosity) / KM_PER_MYR) };
    Form::outcome(ui, ["Wave speed", "How fast a long, low wave travels."], speed);
    let meaning = "The buoyancy stress over 10 km, divided by the bulk modulus, as in the paper.";
    Form::outcome(ui, ["Compressibility B", meaning], number::short(laws.compressibility * laws.buoyancy * 10.0, 3));
}

pub fn of_region(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario, region: usize) {
    style::subheading(ui, "Rock");
    choose_rock(ui, scenario, region);
    form.complain(ui, &format!("{}.lithology", scenario.region_key(region)));
    let lithology = scenario.lithology_of(region);
    if let Some(lithology) = lithology {
        sharing(ui, form, scenario, lithology);
    }
    misfit(ui, scenario, region);
    creep_at_rest(ui, form, scenario, region);
    // The rows show values of both, under the keys of the region.
    let key = scenario.region_key(region);
    let shared = lithology.map(|index| format!("lithology.{}.", index + 1));
    let mut problems = form.problems.to_vec();
    for problem in &mut problems {
        if let Some(rest) = shared.as_ref().and_then(|prefix| problem.key.strip_prefix(prefix)) {
            problem.key = format!("{key}.{rest}");
        }
    }
    let form = Form { problems: &problems, ..form };

    let is_shared = rocks::shares_permeability(scenario, region);
    let (of_permeability, others): (Vec<_>, Vec<_>) =
        scenario.rock.entries().into_iter().partition(|(name, _)| [MOBILITY, "reference_porosity"].contains(name));
    let rows = |ui: &mut egui::Ui, scenario: &mut Scenario, inherited: &[(&str, f64)]| {
        let mut rock = scenario.own_rock(region);
        own_numbers(ui, form, &format!("{key}.rock"), &mut rock, inherited);
        rocks::set_rock(scenario, region, rock);
    };
    if is_shared {
        rows(ui, scenario, &of_permeability);
        let here = scenario.rock_of(region).mobility(scenario.material(region).porosity);
        let meaning =
            "The rock's permeability holds at its reference porosity. This is it at the porosity of this layer.";
        Form::outcome(ui, ["Permeability here", meaning], form.units.text(Quantity::Mobility, here));
    } else {
        permeability(ui, form, scenario, region);
        rows(ui, scenario, &of_permeability[1..]);
    }
    rows(ui, scenario, &others);

    let before = scenario.own_weakening(region).unwrap_or_default();
    let ratio = scenario.weakening_of(region).map_or(1.0, |law| law.ratio);
    let inherited = [("ratio", ratio), ("width_mpa", scenario.weakening.unwrap_or(Weakening::PAPER).width_mpa)];
    let mut own = before;
    own_numbers(ui, form, &format!("{key}.weakening"), &mut own, &inherited);
    if own != before {
        rocks::set_weakening(scenario, region, own);
    }

    let (rock, porosity) = (scenario.rock_of(region), scenario.material(region).porosity);
    let text = |height: f64| match rock.compaction_length(porosity, height) {
        _ if !form.problems.is_empty() => "–".to_owned(),
        f64::INFINITY => "∞".to_owned(),
        length => form.units.text(Quantity::Length, length),
    };
    let [bottom, top] = [0.0, scenario.domain.height_km].map(text);
    Form::outcome(ui, COMPACTION_LENGTH, if bottom == top { top } else { format!("{bottom} to {top}") });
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
    let porosity = scenario.material(region).porosity;
    let resulting = scenario.rock_of(region).mobility(porosity);
    let before = scenario.own_rock(region).mobility_mut().map(|_| resulting);
    let mut own = before;
    let meaning = "The upward one, at this rock's porosity. A grey one follows that porosity, and a typed one stays.";
    form.own_number(ui, &key, ["Permeability", meaning], &mut own, resulting);
    if own.map(f64::to_bits) != before.map(f64::to_bits) {
        rocks::set_permeability(scenario, region, own, porosity);
    }
}

/// The form for a region's porosity. One that a permeability follows cannot be left wrong.
pub fn form_of_porosity<'a>(form: Form<'a>, scenario: &Scenario, region: usize) -> Form<'a> {
    Form { limits: rocks::holds_permeability(scenario, region).then_some((Range::Porosity, scenario.domain)), ..form }
}

fn choose_rock(ui: &mut egui::Ui, scenario: &mut Scenario, region: usize) {
    let present = scenario.lithology_of(region);
    let material = scenario.material(region);
    let has_own_values = material.rock != Default::default() || material.weakening.is_some();
    let shown = match present {
        Some(index) => scenario.lithologies[index].name.clone(),
        None if has_own_values => "its own".into(),
        None => "the scenario’s".into(),
    };
    let options = |ui: &mut egui::Ui| {
        if ui.selectable_label(present.is_none() && !has_own_values, "the scenario’s").clicked() {
            rocks::assign(scenario, region, None);
        }
        for index in 0..scenario.lithologies.len() {
            if ui.selectable_label(present == Some(index), &scenario.lithologies[index].name).clicked()
                && present != Some(index)
            {
                rocks::assign(scenario, region, Some(index));
            }
        }
        let naming =
            ui.selectable_label(false, "Name this rock").on_hover_text("Other layers can then share its values");
        if naming.clicked() {
            rocks::name_rock(scenario, region);
        }
        style::subheading(ui, "Typical, not measured");
        for kind in &ROCK_TYPES {
            let is_new = scenario.lithologies.iter().all(|known| known.name != kind.name);
            if is_new && ui.selectable_label(false, kind.name).clicked() {
                scenario.lithologies.push(kind.lithology(scenario));
                rocks::assign(scenario, region, Some(scenario.lithologies.len() - 1));
                scenario.material_mut(region).porosity = kind.porosity;
            }
        }
    };
    ui.horizontal(|ui| {
        let label = Form::label(ui, "Made of", Sense::hover());
        let combo = egui::ComboBox::from_id_salt("made of").selected_text(shown).width(CHOICE_WIDTH).truncate();
        combo.height(400.0).show_ui(ui, options).response.labelled_by(label.id);
    });
}

/// Tells of a rock that will not stay at rest.
fn creep_at_rest(ui: &mut egui::Ui, form: Form, scenario: &Scenario, region: usize) {
    let maxwell_time = Laws::of(scenario, region).maxwell_time(scenario.material(region).porosity);
    if form.problems.is_empty()
        && scenario.initial.hydrostatic > 0.0
        && NOTICEABLE_CREEP * maxwell_time < scenario.duration_myr()
    {
        let text = "Under its load this rock creeps noticeably within the run. Where its fluid cannot leave, that alone builds \
                    overpressure. A higher bulk viscosity keeps it at rest.";
        ui.add(egui::Label::new(egui::RichText::new(text).size(13.0).weak()).wrap());
    }
}

/// Tells if a rock of a known type has a fluid that does not suit it, and offers its own.
fn misfit(ui: &mut egui::Ui, scenario: &mut Scenario, region: usize) {
    let Some(kind) = ROCK_TYPES.iter().find(|kind| kind.name == scenario.material(region).lithology) else { return };
    let Some(misfit) = kind.misfit(&scenario.rock_of(region)) else { return };
    ui.add(egui::Label::new(egui::RichText::new(misfit).size(13.0).color(ui.visuals().warn_fg_color)).wrap());
    if ui
        .button(format!("Use {}", kind.fluid.name))
        .on_hover_text("In all layers. Each keeps its permeability, so its hydraulic conductivity changes.")
        .clicked()
    {
        scenario.set_fluid_viscosity(kind.fluid.viscosity_pa_s);
        scenario.rock.fluid_density_kg_m3 = kind.fluid.density_kg_m3;
    }
}

/// The name of a lithology, and who shares it.
fn sharing(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario, lithology: usize) {
    let key = format!("lithology.{}.name", lithology + 1);
    let mut name = scenario.lithologies[lithology].name.clone();
    let others = scenario.lithologies.iter().enumerate().filter(|&(index, _)| index != lithology);
    let taken: Vec<&str> = others.map(|(_, other)| other.name.as_str()).collect();
    let row = ui.horizontal(|ui| {
        Form::label(ui, "Rock’s name", Sense::hover());
        let entered = name_entry(ui, &key, &mut name, &taken, CHOICE_WIDTH - style::row_height(ui) - 14.0);
        let meaning = "Forget this name. Each layer keeps the values as its own.";
        (entered, buttons::tool_unless(ui, None, Icon::Unlink, ["", "Forget this name"], meaning))
    });
    let (entered, forgets) = row.inner;
    form.judge(ui, &key, Default::default(), entered);
    rocks::rename(scenario, lithology, &name);
    let note = match rocks::users(scenario, lithology).len() {
        1 => "No other layer is made of it yet.".into(),
        count => format!("{count} layers are made of it, and change with it."),
    };
    ui.weak(egui::RichText::new(note).size(13.0));
    if forgets {
        scenario.dissolve_lithology(&name);
    }
}
