//! Scenarios from files and text, with faults placed on their line.

use std::path::Path;

use toml::de::{DeTable, DeValue};

use super::{Problem, Scenario, limits, read};
use crate::error::{Error, Result};

/// How many faults one message lists.
const SHOWN_PROBLEMS: usize = 8;

impl Scenario {
    /// Reads and validates a scenario file.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let text = crate::input::read_text(path, limits::FILE_MB)?;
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
        let text = text.trim_start_matches('\u{feff}');
        let (text, document) = match text.parse::<toml::Table>() {
            Ok(document) => (text.to_owned(), document),
            Err(error) => {
                let plain = without_typography(text);
                let document = plain.parse().map_err(|_| syntax_error(text, name, &error))?;
                (plain, document)
            }
        };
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

/// Undoes what word processors and web pages do to pasted text.
fn without_typography(text: &str) -> String {
    text.replace(['“', '”', '„'], "\"").replace('−', "-").replace(['\u{a0}', '\u{202f}'], " ").replace('\u{200b}', "")
}

fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

fn syntax_error(text: &str, name: &str, error: &toml::de::Error) -> Error {
    let line = line_at(text, error.span().map_or(0, |span| span.start));
    let content: String = text.lines().nth(line - 1).unwrap_or("").trim().chars().take(100).collect();
    let value = content.split_once('=').and_then(|(_, rest)| rest.split('#').next()).unwrap_or("").trim();
    let remedy = match crate::input::number::parse(value) {
        _ if error.message().contains("duplicate") => {
            "keep one, or head repeated sections with [[double brackets]]".into()
        }
        Some(number) => format!("write the number as {}", crate::input::number::exact(number)),
        None => "write `key = value`, with text in quotes and numbers without a unit".into(),
    };
    Error::input(format!("{name}:{line}: cannot read `{content}` ({}); {remedy}", error.message().trim()))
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
    line_at(text, offset)
}
