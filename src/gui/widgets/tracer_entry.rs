//! The field for one tracer's value in one rock or fluid.

use eframe::egui;

use super::entry::{Entered, entry};
use crate::input::number;
use crate::scenario::elements::{Column, Host, Property};
use crate::scenario::units::{Quantity, UnitContext};
use crate::scenario::{Choice, ConcentrationUnit, PartitionBasis, Scenario};

/// The fluid of an inflow that is given no value.
const AS_AT_START: &str = "as at start";

/// What a tracer's numbers in a column are: their unit, or the kind of coefficient.
pub fn kind_of_number(scenario: &Scenario, column: Column, tracer: usize) -> &'static str {
    match (column.property, scenario.tracers[tracer].partition_by) {
        (Property::Partition, PartitionBasis::Mass) => "by mass",
        (Property::Partition, PartitionBasis::Volume) => "by volume",
        (Property::Concentration, _) => scenario.tracer_unit(tracer),
    }
}

/// An inherited value is grey, and an emptied field inherits again. A tracer without a unit takes one that is typed.
pub fn tracer_entry(ui: &mut egui::Ui, scenario: &mut Scenario, column: Column, tracer: usize, width: f32) -> Entered {
    let key = column.key(scenario, tracer);
    let shown = column.in_use(scenario, tracer).map_or(AS_AT_START.into(), |value| number::short(value, 8));
    let is_inherited = column.own(scenario, tracer).is_none();
    entry(ui, &key, shown.clone(), width, is_inherited, |text| {
        let stays = |why: String| format!("\"{text}\" {why}. For now it stays {shown}");
        if text.trim().is_empty() && column != Host::AnyRock.partition() {
            column.set(scenario, tracer, None);
            return Ok(());
        }
        let own_unit = scenario.tracers[tracer].unit;
        let unit = match own_unit {
            ConcentrationUnit::Relative if column.property == Property::Concentration => typed_unit(text),
            _ => own_unit,
        };
        let quantity =
            if column.property == Property::Partition { Quantity::Pure } else { Quantity::of_concentration(unit) };
        let value = UnitContext::PLAIN.read(text, quantity, quantity.stored_unit()).map_err(stays)?;
        scenario.tracers[tracer].unit = unit;
        column.set(scenario, tracer, Some(value));
        Ok(())
    })
}

/// It is relative for a bare number.
fn typed_unit(text: &str) -> ConcentrationUnit {
    let quantity = Quantity::MassFraction(ConcentrationUnit::Ppm);
    let typed = UnitContext::PLAIN.read_with_unit(text, quantity, quantity.stored_unit()).ok();
    let name = typed.filter(|_| number::parse(text).is_none()).map(|(_, unit)| unit.name);
    ConcentrationUnit::WORDS.iter().map(|&(_, unit)| unit).find(|unit| Some(unit.label()) == name).unwrap_or_default()
}
