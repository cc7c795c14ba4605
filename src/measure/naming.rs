//! The fields and variables that users' words stand for.

use super::field::Field;
use super::phase::Phase;
use super::variable::Variable;
use crate::error::{Error, Result};
use crate::input::suggest;
use crate::scenario::Scenario;

/// All fields of the flow and of one tracer at a time.
fn physical(scenario: &Scenario) -> Vec<Field> {
    let of_tracer = |index: usize| {
        let others =
            [Field::Tracer, Field::FluidFraction, Field::SolidFraction, Field::Enrichment].map(|kind| kind(index));
        others.into_iter().chain(Phase::ALL.map(|phase| Field::Concentration(index, phase)))
    };
    Field::of_flow(scenario).into_iter().chain((0..scenario.tracers.len()).flat_map(of_tracer)).collect()
}

/// By its name, in any letter case if that is clear.
fn tracer(name: &str, scenario: &Scenario) -> Option<usize> {
    let position = |is_meant: &dyn Fn(&str) -> bool| scenario.tracers.iter().position(|tracer| is_meant(&tracer.name));
    position(&|own| own == name.trim()).or_else(|| position(&|own| own.eq_ignore_ascii_case(name.trim())))
}

/// One or two tracers, and perhaps a kind: `La`, `La_fluid`, `La_enrichment`, `La/Sm` or `La_per_Sm_solid`.
fn of_elements(name: &str, scenario: &Scenario) -> Option<Field> {
    let without = |kind: &str| name.strip_suffix(kind)?.strip_suffix(['_', '.', ' ']);
    let in_phase = |names: &str, phase: Phase| {
        let pair = |joint: &str| {
            let (above, below) = names.split_once(joint)?;
            Some(Field::Ratio([tracer(above, scenario)?, tracer(below, scenario)?], phase))
        };
        tracer(names, scenario).map(|index| Field::Concentration(index, phase)).or_else(|| pair("/").or(pair("_per_")))
    };
    in_phase(name, Phase::Bulk)
        .or_else(|| Phase::ALL.into_iter().find_map(|phase| in_phase(without(phase.word())?, phase)))
        .or_else(|| Some(Field::Enrichment(tracer(without("enrichment")?, scenario)?)))
}

/// `known` are the names that do not depend on a tracer.
fn unknown(what: &str, name: &str, known: &[String], scenario: &Scenario) -> Error {
    let first = &scenario.tracers[0].name;
    let of_tracers = physical(scenario).into_iter().filter(|field| field.tracer().is_some());
    let all: Vec<String> =
        of_tracers.map(|field| Variable::Field(field).name(scenario)).chain(known.to_vec()).collect();
    let listed = |names: &[String]| suggest(name, &names.iter().map(String::as_str).collect::<Vec<_>>());
    let kinds = ["_bulk", "_fluid", "_solid", "_enrichment"];
    let elements = kinds.iter().find_map(|kind| Some(name.split_once(kind)?.0)).unwrap_or(name);
    let is_of_elements = elements.contains('/') || elements.starts_with(char::is_uppercase);
    let stranger =
        elements.split('/').flat_map(|part| part.split("_per_")).find(|part| tracer(part, scenario).is_none());
    let remedy = match (stranger.filter(|_| is_of_elements), listed(&all)) {
        (Some(stranger), _) => {
            format!("`{stranger}` is none of the tracers, which are {}", scenario.tracer_names().join(", "))
        }
        (None, nearest) if nearest.ends_with('?') => nearest,
        _ => format!("{}, or one of a tracer such as `{first}_fluid` or `{first}_enrichment`", listed(known)),
    };
    Error::input(format!("there is no {what} `{name}`; {remedy}"))
}

impl Field {
    /// By its [key](Self::key), by its name in tables, or by its elements.
    pub fn from_key(key: &str, scenario: &Scenario) -> Result<Self> {
        let all: Vec<Self> = physical(scenario).into_iter().chain(Self::OF_GRID).collect();
        let is_meant = |field: &&Self| field.key() == key || Variable::Field(**field).name(scenario) == key;
        all.iter().find(is_meant).copied().or_else(|| of_elements(key, scenario)).ok_or_else(|| {
            let general = all.iter().filter(|field| field.tracer().is_none_or(|index| index == 0));
            unknown("field", key, &general.map(|field| field.key()).collect::<Vec<_>>(), scenario)
        })
    }
}

impl Variable {
    pub fn named(name: &str, scenario: &Scenario) -> Result<Self> {
        let all: Vec<Self> = physical(scenario).into_iter().map(Self::Field).chain([0, 1].map(Self::Flux)).collect();
        let found = all.iter().find(|variable| variable.name(scenario) == name).copied();
        found.or_else(|| of_elements(name, scenario).map(Self::Field)).ok_or_else(|| {
            let is_general = |variable: &&Self| match variable {
                Self::Field(field) => field.tracer().is_none() || *field == Field::Tracer(0),
                Self::Flux(_) => true,
            };
            let known: Vec<String> = all.iter().filter(is_general).map(|variable| variable.name(scenario)).collect();
            unknown("variable", name, &known, scenario)
        })
    }
}
