//! The inspector of a well or a reaction.

use eframe::egui;

use crate::gui::command::Commands;
use crate::gui::style;
use crate::gui::widgets::{Form, HistoryEditor, KeyForm};
use crate::input::number;
use crate::model::Source;
use crate::scenario::elements::Host;
use crate::scenario::{FluidSource, RateBasis, Scenario, SourceKind, Strata, keys};

pub fn show(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario, index: usize) -> Commands {
    let path = format!("source.{}", index + 1);
    let mut source = scenario.sources[index].clone();
    // Its size can be worked out only in a sound scenario.
    let evaluated = form.problems.is_empty().then(|| Source::new(scenario, &Strata::of(scenario), &source));
    let keys = KeyForm::new(form, scenario.domain);

    keys.show(ui, &path, &mut source, &["name", "kind"]);
    choose_basis(ui, scenario, &mut source, evaluated.as_ref());
    let key = format!("{path}.{}", source.basis().key());
    let texts = ["Rate", keys::find(&key).map_or("", |key| key.help)];
    let window = source.from_myr..source.to_myr;
    HistoryEditor { form, key: &key, texts, duration: scenario.duration_myr(), window }.show(ui, source.rate_mut());
    keys.show(ui, &path, &mut source, &["from_myr", "to_myr", "extent_km"]);
    if let Some(evaluated) = &evaluated {
        total(ui, scenario, &scenario.sources[index], evaluated);
    }
    if source.has_total_rate() && scenario.domain.is_planar_section() {
        let hint =
            "In a planar section it runs along the strike. For one upright well, choose an axial section under Domain.";
        ui.weak(egui::RichText::new(hint).size(12.5));
    }
    style::subheading(ui, "Place");
    keys.show(ui, &path, &mut source, &["center_km", "radius_km", "confined"]);
    let region = scenario.region_name(scenario.region_at(source.center_km));
    Form::outcome(ui, ["Its centre lies in", "A confined source acts in this layer or body alone."], region);
    scenario.sources[index] = source;
    if scenario.sources[index].kind == SourceKind::Reaction {
        scenario.sources[index].concentration.clear();
        return Commands::default();
    }
    super::tracers::of_host(ui, form, scenario, Host::Well(index))
}

/// The source keeps its strength, as far as that is known.
fn choose_basis(ui: &mut egui::Ui, scenario: &Scenario, source: &mut FluidSource, evaluated: Option<&Source>) {
    let before = source.basis();
    let mut basis = before;
    let options = [
        ("total mass", RateBasis::TotalMass),
        ("total volume", RateBasis::TotalVolume),
        ("rate at the centre", RateBasis::Centre),
    ];
    let meaning =
        "A total, such as 1 Mt/yr or 20 L/s, or the volume of fluid that each volume of rock gains at the centre.";
    if Form::choice(ui, ["Given as", meaning], &mut basis, &options) {
        let factor = evaluated
            .map(|own| own.rate_per_unit(scenario, source, before) / own.rate_per_unit(scenario, source, basis));
        let mut rate = source.rate().scaled(factor.filter(|factor| factor.is_normal()).unwrap_or(1.0));
        rate.points.iter_mut().for_each(|point| point.y = number::round(point.y, 4));
        source.set_rate(basis, rate);
    }
}

fn total(ui: &mut egui::Ui, scenario: &Scenario, source: &FluidSource, evaluated: &Source) {
    let m3 = evaluated.total(scenario, source, scenario.duration_myr());
    let label = match source.kind {
        _ if m3 < 0.0 => "Total drawn off",
        SourceKind::Injection => "Total injected",
        SourceKind::Reaction => "Total released",
    };
    let mass = number::mass(m3.abs() * scenario.rock.fluid_density_kg_m3);
    let extent = number::length(source.extent_km);
    let over = match scenario.domain {
        domain if domain.is_axial() => String::new(),
        domain if domain.is_column() => format!(", under a square with a side of {extent}"),
        _ => format!(", along {extent} of strike"),
    };
    let volume = format!("{} m³", number::short(m3.abs(), 3));
    Form::outcome(ui, [label, &format!("By the end of the run{over}.")], format!("{mass}, {volume}"));
}
