//! Typed access to one TOML table, with faults reported by key.

use std::sync::LazyLock;

use toml::{Table, Value};

use super::Problem;
use super::units::{Quantity, UnitContext};
use crate::geometry::Point;
use crate::input::{number, suggest};

pub type Read<T> = Result<T, Problem>;

#[derive(Clone)]
pub struct Section<'a> {
    table: &'a Table,
    path: String,
    pub unit_context: UnitContext,
}

impl<'a> Section<'a> {
    pub fn new(table: &'a Table, path: String, unit_context: UnitContext) -> Self {
        Self { table, path, unit_context }
    }

    pub fn refuse_unknown(&self, known: &[&str]) -> Read<()> {
        self.refuse_others(known, "is not a known key")
    }

    pub fn refuse_others(&self, known: &[&str], why: &str) -> Read<()> {
        match self.table.keys().find(|key| !known.contains(&key.as_str())) {
            Some(key) => Err(self.fault(key, format!("{why}; {}", suggest(key, known)))),
            None => Ok(()),
        }
    }

    pub fn path_of(&self, key: &str) -> String {
        if self.path.is_empty() { key.to_owned() } else { format!("{}.{key}", self.path) }
    }

    pub fn fault(&self, key: &str, message: impl Into<String>) -> Problem {
        Problem::new(self.path_of(key), message)
    }

    pub fn get(&self, key: &str) -> Option<&'a Value> {
        self.table.get(key)
    }

    /// The value under `key` through `convert`; a value that does not convert "must be" `expected`.
    fn typed<T>(&self, key: &str, expected: &str, convert: impl Fn(&'a Value) -> Option<T>) -> Read<Option<T>> {
        let fault = |value: &Value| {
            let found: String = value.to_string().chars().take(60).collect();
            self.fault(key, format!("must be {expected}, not {found}"))
        };
        self.get(key).map(|value| convert(value).ok_or_else(|| fault(value))).transpose()
    }

    pub fn number(&self, key: &str) -> Read<Option<f64>> {
        self.check_units(key, self.get(key))?;
        self.typed(key, "a number", |value| self.as_quantity(key, value))
    }

    fn with_unit(&self, key: &str, text: &str) -> Result<f64, String> {
        let quantity = Quantity::of_key(&self.path_of(key));
        self.unit_context.read(text, quantity, quantity.stored_unit())
    }

    /// Names the first text under a key that is no value of the key's kind.
    fn check_units(&self, key: &str, value: Option<&Value>) -> Read<()> {
        match value {
            Some(Value::Array(items)) => items.iter().try_for_each(|item| self.check_units(key, Some(item))),
            Some(Value::String(text)) => self.with_unit(key, text).map(drop).map_err(|why| {
                self.fault(key, format!("is \"{}\", which {why}", text.chars().take(60).collect::<String>()))
            }),
            _ => Ok(()),
        }
    }

    fn as_quantity(&self, key: &str, value: &Value) -> Option<f64> {
        value.as_str().map_or_else(|| as_number(value), |text| self.with_unit(key, text).ok())
    }

    fn as_quantities(&self, key: &str, value: &Value) -> Option<Vec<f64>> {
        match value {
            Value::Array(items) => items.iter().map(|item| self.as_quantity(key, item)).collect(),
            lone => self.as_quantity(key, lone).map(|number| vec![number]),
        }
    }

    pub fn count(&self, key: &str) -> Read<Option<usize>> {
        self.typed(key, "a whole number", |v| {
            as_number(v).filter(|n| *n >= 0.0 && n.fract() == 0.0).map(|n| n as usize)
        })
    }

    pub fn text(&self, key: &str) -> Read<Option<String>> {
        self.typed(key, "text in quotes", |value| value.as_str().map(str::to_owned))
    }

    /// A list of numbers; a lone number is a list of one.
    pub fn numbers(&self, key: &str) -> Read<Option<Vec<f64>>> {
        self.check_units(key, self.get(key))?;
        self.typed(key, "a list of numbers in brackets", |value| self.as_quantities(key, value))
    }

    pub fn points(&self, key: &str) -> Read<Option<Vec<Point>>> {
        self.check_units(key, self.get(key))?;
        let point = |value| self.as_quantities(key, value).filter(|pair| pair.len() == 2).map(Point::from_vec);
        self.typed(key, "a list of points such as [[0, 8], [10, 12]]", |value| {
            value.as_array()?.iter().map(point).collect()
        })
    }

    /// A list of at least one `[time, value]`.
    pub fn points_in_time(&self, key: &str) -> Read<Vec<Point>> {
        let pair = |value: &'a Value| value.as_array().filter(|pair| pair.len() == 2);
        let expected = "a number, or a list of [time, value] such as [[0, 0], [0.02, 14]]";
        let pairs = self.typed(key, expected, |value| {
            value.as_array().filter(|pairs| !pairs.is_empty())?.iter().map(pair).collect::<Option<Vec<_>>>()
        })?;
        let mut points = Vec::new();
        for (pair, number) in pairs.unwrap_or_default().into_iter().zip(1..) {
            let coordinate = |axis: usize| {
                let key = format!("{key}.{number}.{}", axis + 1);
                self.check_units(&key, Some(&pair[axis]))?;
                self.as_quantity(&key, &pair[axis]).ok_or_else(|| self.fault(&key, "must be a number"))
            };
            points.push(Point::new(coordinate(0)?, coordinate(1)?));
        }
        Ok(points)
    }

    /// One of `words`, in any letter case, as its index.
    pub fn word(&self, key: &str, words: &[&str]) -> Read<Option<usize>> {
        let find = |text: String| {
            let spellings = ["-", ""].map(|joint| text.trim().replace([' ', '_'], joint));
            let found = words.iter().position(|word| spellings.iter().any(|own| word.eq_ignore_ascii_case(own)));
            found.ok_or_else(|| self.fault(key, format!("cannot be \"{text}\"; {}", suggest(&text, words))))
        };
        let text = match self.get(key) {
            Some(Value::Boolean(on)) => Some(if *on { "on" } else { "off" }.to_owned()),
            _ => self.text(key)?,
        };
        text.map(find).transpose()
    }

    pub fn section(&self, key: &str) -> Read<Option<Self>> {
        let table = self.typed(key, &format!("a section, headed [{}]", self.path_of(key)), Value::as_table)?;
        Ok(table.map(|table| Self::new(table, self.path_of(key), self.unit_context)))
    }

    pub fn section_or_empty(&self, key: &str) -> Read<Self> {
        static EMPTY: LazyLock<Table> = LazyLock::new(Table::new);
        Ok(self.section(key)?.unwrap_or_else(|| Self::new(&EMPTY, self.path_of(key), self.unit_context)))
    }

    /// The sections headed `[[key]]`. A single one headed `[key]` reads the same.
    pub fn sections(&self, key: &str) -> Read<Vec<Self>> {
        let tables = self.typed(key, &format!("sections headed [[{key}]]"), |value| match value {
            Value::Table(table) => Some(vec![table]),
            other => other.as_array()?.iter().map(Value::as_table).collect(),
        })?;
        let numbered = tables.unwrap_or_default().into_iter().enumerate();
        Ok(numbered.map(|(i, table)| Self::new(table, format!("{key}.{}", i + 1), self.unit_context)).collect())
    }
}

pub fn as_number(value: &Value) -> Option<f64> {
    match value {
        Value::Float(number) => Some(*number),
        Value::Integer(number) => Some(*number as f64),
        Value::String(text) if !number::is_ambiguous(text, ',') => number::parse(text),
        _ => None,
    }
}
