//! The controls that a lesson's step brings along.

use eframe::egui;

use super::{physics, solver};
use crate::gui::names;
use crate::gui::state::lesson::{self, Control};
use crate::gui::state::view::View;
use crate::gui::widgets::{Form, NumberEntry, choices};
use crate::input::number;
use crate::render::Subject;
use crate::scenario::Scenario;
use crate::scenario::units::Quantity;

pub fn show(ui: &mut egui::Ui, control: &Control, scenario: &mut Scenario, view: &mut View, result: Option<&Subject>) {
    match control {
        Control::Number(key, range) => slider(ui, key, *range, scenario),
        Control::Kind => physics::kind(ui, scenario),
        Control::LocalSteps => solver::local_steps(ui, scenario),
        Control::Flow => {
            drop(ui.horizontal(|ui| choices::flow(ui, &mut view.results.flow, scenario.domain.is_column())))
        }
        Control::Clicks => drop(ui.horizontal_wrapped(|ui| {
            choices::map_tools(ui, &mut view.results, &mut view.viewpoint, scenario.domain.is_column())
        })),
        Control::Solid => {
            ui.horizontal(|ui| choices::cut(ui, &mut view.grid.pose));
            if let Some(result) = result {
                ui.horizontal(|ui| choices::least_level(ui, &mut view.grid.pose, result));
            }
        }
    }
}

/// A slider over `range`, and an entry that takes any value.
fn slider(ui: &mut egui::Ui, key: &str, [low, high]: [f64; 2], scenario: &mut Scenario) {
    let (before, units, name) =
        (lesson::number_at(scenario, key).unwrap_or(0.0), scenario.units(), format!("lesson {key}"));
    let form = Form::plain(&units);
    let mut entry = NumberEntry { key: &name, ..form.entry(ui, key, before) };
    if let quantity @ Quantity::MassFraction(_) = scenario.quantity_of(key) {
        entry = NumberEntry { quantity, unit: quantity.stored_unit(), ..entry };
    }
    let (mut value, mut refusal) = (before, None);
    ui.horizontal_wrapped(|ui| {
        let label = ui.label(entry.unit.label(&names::of_value(key, scenario)));
        if ui.available_size_before_wrap().x < 230.0 {
            ui.end_row();
        }
        ui.spacing_mut().slider_width = 135.0;
        let slider =
            egui::Slider::new(&mut value, low..=high).logarithmic(low > 0.0 && high > 5.0 * low).show_value(false);
        if ui.add(slider.clamping(egui::SliderClamping::Never)).labelled_by(label.id).changed() {
            value = entry.unit.stored(number::round(entry.unit.shown(value), 3));
        }
        refusal = entry.show(ui, &mut value).refusal;
    });
    // Why the last value was not taken, and the one that stayed in use.
    let id = egui::Id::unique((&name, "refusal"));
    if value != before {
        let reason = match scenario.with_number(key, value) {
            Ok(changed) => {
                *scenario = changed;
                None
            }
            Err(problem) if problem.key == key => Some(format!("This {}", problem.message_in(entry.unit))),
            Err(problem) => Some(format!(
                "{} cannot work. {}",
                entry.unit.text(value, 6),
                names::problem(&problem, scenario, &units)
            )),
        };
        form.keep_unit(ui, key, entry.unit, if reason.is_none() { value } else { before });
        ui.data_mut(|data| data.insert_temp(id, (reason, before)));
    }
    let kept = ui.data(|data| data.get_temp::<(Option<String>, f64)>(id)).filter(|(_, stayed)| *stayed == before);
    if let Some(reason) = refusal.or(kept.and_then(|(reason, _)| reason)) {
        Form::explain(ui, &reason);
    }
}
