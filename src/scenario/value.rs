//! A scenario's values as plain data.

use std::fmt;

use toml_writer::ToTomlKey;

use super::keys::{self, Fallback, Key, Part, Slot};
use super::{Domain, History, Scenario};
use crate::geometry::Point;
use crate::input::number::exact;

/// What a key of a scenario holds. Numbers, texts, arrays, vectors and options convert into it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// The key is absent. Setting it removes the key.
    None,
    /// A number in the unit that the key ends in.
    Number(f64),
    /// A name or a word. As a new value, it may also be a number with its unit, such as `600 m`.
    Text(String),
    /// Coordinates, points, or the layers and their like.
    List(Vec<Value>),
    /// Keys with their values.
    Section(Vec<(String, Value)>),
}

impl Value {
    /// A section with these keys.
    pub fn section<K: Into<String>, V: Into<Value>>(entries: impl IntoIterator<Item = (K, V)>) -> Self {
        Self::Section(entries.into_iter().map(|(key, value)| (key.into(), value.into())).collect())
    }

    /// The number, if it is one.
    pub fn as_number(&self) -> Option<f64> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    /// The value under one key of a section, or under a number of a list, counted from 1.
    pub(super) fn child(&self, part: &str) -> Option<&Self> {
        match self {
            Self::Section(entries) => entries.iter().find(|(key, _)| key == part).map(|(_, value)| value),
            Self::List(items) => items.get(part.parse::<usize>().ok()?.checked_sub(1)?),
            _ => None,
        }
    }

    pub(super) fn to_toml(&self) -> Option<toml::Value> {
        Some(match self {
            Self::None => return None,
            Self::Number(number) => (*number).into(),
            Self::Text(text) => text.as_str().into(),
            // A gap would shift what follows it, so it becomes a value that every key refuses.
            Self::List(items) => {
                items.iter().map(|item| item.to_toml().unwrap_or("none".into())).collect::<Vec<_>>().into()
            }
            Self::Section(entries) => to_table(entries).into(),
        })
    }
}

pub fn to_table(entries: &[(String, Value)]) -> toml::Table {
    entries.iter().filter_map(|(key, value)| Some((key.clone(), value.to_toml()?))).collect()
}

/// As a scenario file has it, on one line.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::None => f.write_str("none"),
            Self::Number(number) => f.write_str(&exact(*number)),
            Self::Text(text) => toml::Value::from(text.as_str()).fmt(f),
            Self::List(items) => write!(f, "[{}]", items.iter().map(Self::to_string).collect::<Vec<_>>().join(", ")),
            Self::Section(entries) => {
                let entries = entries.iter().map(|(key, value)| format!(" {} = {value}", key.to_toml_key()));
                write!(f, "{{{} }}", entries.collect::<Vec<_>>().join(","))
            }
        }
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<i32> for Value {
    fn from(number: i32) -> Self {
        Self::Number(number.into())
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::None, Into::into)
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

impl<T: Into<Value>, const N: usize> From<[T; N]> for Value {
    fn from(items: [T; N]) -> Self {
        Vec::from(items).into()
    }
}

/// Which values that stand at their defaults are listed.
#[derive(Clone, Copy, PartialEq)]
pub enum Defaults {
    /// Those that a file always shows.
    Omitted,
    /// All that have a meaning in this scenario.
    Included,
}

impl Scenario {
    pub(super) fn values(&self, defaults: Defaults) -> Vec<(String, Value)> {
        Collector { domain: self.domain, defaults }.entries(&mut self.clone())
    }
}

struct Collector {
    domain: Domain,
    defaults: Defaults,
}

impl Collector {
    fn entries(&self, part: &mut dyn Part) -> Vec<(String, Value)> {
        let mut entries = Vec::new();
        part.describe(&mut |key, slot| {
            let value = self.value(key, slot);
            let is_default = match (key.fallback, &value) {
                (Fallback::Number(usual), Value::Number(number)) => *number == usual,
                (Fallback::Word(usual), Value::Text(word)) => word == usual,
                _ => false,
            };
            let is_asked_for = self.defaults == Defaults::Included && key.is_used_in(self.domain);
            let is_shown = !is_default || key.is_always_written || is_asked_for;
            if is_shown && value != Value::None && !key.is_refused() {
                entries.push((key.name.to_owned(), value));
            }
        });
        entries
    }

    fn value(&self, key: Key, slot: Slot) -> Value {
        let points = |points: &[Point]| Value::from(points.iter().map(|point| [point.x, point.y]).collect::<Vec<_>>());
        let of_history = |history: &History| history.as_constant().map_or_else(|| points(&history.points), Value::from);
        let value = match slot {
            Slot::Number(number) => (*number).into(),
            Slot::OptionalNumber(number) => (*number).into(),
            Slot::Count(count) => (*count as f64).into(),
            Slot::OptionalCount(count) => count.map(|count| count as f64).into(),
            Slot::Text(text) => (key.is_always_written || !text.is_empty()).then(|| text.clone()).into(),
            Slot::Word(word) => word.chosen().into(),
            Slot::Numbers(numbers) => numbers.clone().into(),
            Slot::Place(point) | Slot::Lengths(point) if self.domain.is_column() => [point.y].into(),
            Slot::Point(point) | Slot::Place(point) | Slot::Lengths(point) => [point.x, point.y].into(),
            Slot::Base(base) => match base[..] {
                [level] if level.x == 0.0 => level.y.into(),
                _ => points(base),
            },
            Slot::Outline(outline) => return points(outline),
            Slot::History(history) => of_history(history),
            Slot::Boundary(condition) => match keys::key_of(condition).zip(condition.history()) {
                Some((key, history)) => Value::section([(key.name, of_history(history))]),
                None => condition.word().into(),
            },
            Slot::ByTracer(values) => Value::section(values.clone()),
            Slot::Table(table) => table.as_mut().map(|table| Value::Section(self.entries(table))).into(),
            Slot::Section(part) => Value::Section(self.entries(part)),
            // Its presence has a meaning, even without keys.
            Slot::Optional(part) => return part.part().map(|part| Value::Section(self.entries(part))).into(),
            Slot::List(list) => {
                Value::List(list.parts().into_iter().map(|part| Value::Section(self.entries(part))).collect())
            }
        };
        match &value {
            Value::List(items) if items.is_empty() => Value::None,
            Value::Section(entries) if entries.is_empty() => Value::None,
            _ => value,
        }
    }
}
