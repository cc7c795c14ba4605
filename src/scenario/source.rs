//! Scenarios from files and text, with faults placed on their line.

use std::path::Path;

use toml::de::{DeTable, DeValue};

use super::{Problem, Scenario, limits, read};
use crate::error::{Error, Result};
use crate::input;

/// How many faults one message lists.
const SHOWN_PROBLEMS: usize = 8;

impl Scenario {
    /// Reads and validates a scenario file.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let text = input::read_text(path, limits::FILE_MB)?;
        Self::from_source(&text, &path.display().to_string(), path.parent())
    }

    /// Reads and validates a scenario's text.
    pub fn from_toml(text: &str) -> Result<Self> {
        Self::from_source(text, "scenario", None)
    }

    /// Reads a scenario whose values may not be usable yet, such as a drawing in progress. It must be whole, though:
    /// within the limits, free of NaN, and with no part missing.
    pub(crate) fn from_unchecked_toml(text: &str) -> Option<Self> {
        let scenario = read::scenario(&text.parse().ok()?, None).ok()?;
        let is_whole = |(index, layer): (usize, &super::Layer)| {
            layer.base_km.is_empty() == (index == 0) && layer.table.as_ref().is_none_or(super::PorosityTable::is_filled)
        };
        let has_nan = scenario != scenario.clone();
        let is_within_limits = scenario.problems().iter().all(|problem| problem.key.contains('.'));
        (!has_nan && is_within_limits && scenario.layers.iter().enumerate().all(is_whole)).then_some(scenario)
    }

    pub(crate) fn from_source(text: &str, name: &str, folder: Option<&Path>) -> Result<Self> {
        let (text, document) = input::toml::parse(text, name)?;
        checked(&document, folder).map_err(|problems| {
            let placed = |problem: &Problem| format!("{name}:{}: {problem}", line_of_key(&text, &problem.key));
            Error::input(problems.iter().take(SHOWN_PROBLEMS).map(placed).collect::<Vec<_>>().join("\n"))
        })
    }
}

/// The scenario in a document, if nothing is wrong with it.
pub(super) fn checked(document: &toml::Table, folder: Option<&Path>) -> Result<Scenario, Vec<Problem>> {
    let scenario = read::scenario(document, folder).map_err(|problem| vec![problem])?;
    let problems = scenario.problems();
    if problems.is_empty() { Ok(scenario) } else { Err(problems) }
}

/// The same for a document that comes from no file. Files that it names are looked for in the working folder.
pub(super) fn checked_here(document: &toml::Table) -> Result<Scenario, String> {
    let listed = |problems: Vec<Problem>| problems.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n");
    checked(document, Some(Path::new(""))).map_err(listed)
}

/// The line of a key such as `layer.2.porosity`, or of as much of it as the text has.
fn line_of_key(text: &str, key: &str) -> usize {
    let Ok(document) = DeTable::parse(text) else { return 1 };
    let document = DeValue::Table(document.into_inner());
    let (mut value, mut offset) = (&document, 0);
    for part in key.split('.') {
        let child = match part.parse::<usize>() {
            Ok(_) if value.is_table() => continue,
            Ok(number) => value.get(number.saturating_sub(1)),
            Err(_) => value.get(part),
        };
        let Some(child) = child else { break };
        (value, offset) = (child.get_ref(), child.span().start);
    }
    input::toml::line_at(text, offset)
}
