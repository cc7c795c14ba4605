//! The values of a file that belong to tracers, and those that it takes from the library or from a table.

use std::collections::BTreeMap;

use toml::Value;

use super::elements::{Filler, Property, library};
use super::section::{Read, Section};
use super::units::{Quantity, UnitContext};
use super::{ConcentrationUnit, PartitionBasis, Tracer};
use crate::input::number;

/// The tracers that an `[elements]` section adds by name.
pub fn named_elements(section: &Section) -> Read<Vec<Tracer>> {
    let names: Vec<String> = match section.get("names") {
        Some(Value::Array(items)) => {
            items.iter().map(|item| item.as_str().map_or(item.to_string(), str::to_owned)).collect()
        }
        _ => section.text("names")?.unwrap_or_default().split([',', ';', ' ']).map(str::to_owned).collect(),
    };
    let mut tracers = Vec::new();
    for name in names.iter().map(|name| name.trim()).filter(|name| !name.is_empty()) {
        let meant = if name.eq_ignore_ascii_case("all") { library::symbols().to_vec() } else { vec![name] };
        for name in meant {
            let unknown = |why: String| section.fault("names", format!("has `{name}`, which {why}"));
            tracers.push(Tracer::from_library(name).map_err(unknown)?);
        }
    }
    Ok(tracers)
}

/// One of a tracer's concentrations, in its unit.
pub fn concentration(section: &Section, key: &str, tracer: &Tracer) -> Read<Option<f64>> {
    let Some(text) = section.get(key).and_then(Value::as_str) else { return section.number(key) };
    let read = |unit: ConcentrationUnit| {
        let quantity = Quantity::of_concentration(unit);
        UnitContext::PLAIN.read(text, quantity, quantity.stored_unit())
    };
    let needs_unit = || format!("needs a unit for the tracer; add `unit = \"ppm\"` to `{}`", tracer.name);
    let outcome =
        read(tracer.unit).map_err(|why| if read(ConcentrationUnit::Ppm).is_ok() { needs_unit() } else { why });
    let start: String = text.chars().take(60).collect();
    outcome.map(Some).map_err(|why| section.fault(key, format!("is \"{start}\", which {why}")))
}

/// A number for each of some tracers, or the name of a column of the library.
pub fn by_tracer(section: &Section, key: &str, tracers: &[Tracer]) -> Read<BTreeMap<String, f64>> {
    let property = if key == "partition" { Property::Partition } else { Property::Concentration };
    if section.get(key).is_some_and(Value::is_str) {
        return from_library(section, key, property, tracers);
    }
    if section.get(key).is_some_and(|given| !given.is_table()) {
        let name = &tracers[0].name;
        return Err(section.fault(key, format!("is given by tracer name; write it like `{key} = {{ {name} = 0.5 }}`")));
    }
    let names: Vec<&str> = tracers.iter().map(|tracer| tracer.name.as_str()).collect();
    let inner = section.section_or_empty(key)?;
    inner.refuse_others(&names, "is none of the scenario's tracers")?;
    let mut values = BTreeMap::new();
    for tracer in tracers {
        let value = match property {
            Property::Partition => inner.number(&tracer.name)?,
            Property::Concentration => concentration(&inner, &tracer.name, tracer)?,
        };
        values.extend(value.map(|value| (tracer.name.clone(), value)));
    }
    Ok(values)
}

fn from_library(section: &Section, key: &str, property: Property, tracers: &[Tracer]) -> Read<BTreeMap<String, f64>> {
    let fillers = Filler::all(property);
    let words: Vec<&str> = fillers.iter().map(|filler| filler.description()[0]).collect();
    let filler = fillers[section.word(key, &words)?.unwrap_or_default()];
    let value = |tracer: &Tracer| {
        let fault =
            |why: &str| section.fault(key, format!("comes from the library, {}", why.replace("NAME", &tracer.name)));
        let value =
            filler.value(&tracer.name).ok_or_else(|| fault("which has no element `NAME`; give numbers by name"))?;
        match property {
            Property::Partition if tracer.partition_by == PartitionBasis::Mass => Ok(value),
            Property::Partition => Err(fault("which counts by mass; add `partition_by = \"mass\"` to `NAME`")),
            _ if tracer.has_unit() => Ok(number::round(value * ConcentrationUnit::Ppm.in_terms_of(tracer.unit), 12)),
            _ => Err(fault("which counts in ppm; add `unit = \"ppm\"` to `NAME`")),
        }
    };
    tracers.iter().map(|tracer| Ok((tracer.name.clone(), value(tracer)?))).collect()
}
