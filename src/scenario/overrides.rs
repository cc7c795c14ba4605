//! Single values of a scenario, addressed by keys such as `layer.2.porosity`.

use std::collections::{BTreeMap, BTreeSet};

use toml::Table;

use super::key_names::is_permeability;
use super::keys::{self, Kind};
use super::units::{Quantity, Unit};
use super::value::{self, Defaults};
use super::{Rock, Scenario, Side, Value};
use crate::error::{Error, Result};
use crate::input::number;

/// How much of a value an error repeats.
const QUOTED_LETTERS: usize = 120;

impl Scenario {
    /// Changes one value, as `porowave run --set KEY=VALUE` does. Lists count from 1, and a part's name may stand for
    /// its number.
    ///
    /// A number may carry its unit, as in `600 m`. The value `none` removes the key. On an error the scenario stays as it was.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        *self = self.with(&[(key.to_owned(), value.to_owned())])?;
        Ok(())
    }

    /// Changes several values at once, in their order. Only the outcome has to be valid, and on an error the scenario
    /// stays as it was.
    ///
    /// A text is read as [`Scenario::set`] reads it, unless the key is one for a name or another text.
    ///
    /// ```
    /// use porowave::{Scenario, Value};
    ///
    /// let mut scenario = Scenario::preset("column-drop")?;
    /// // Each of these alone would leave a pocket that does not fit the domain.
    /// scenario.set_all([
    ///     ("domain.width_km", Value::from("10000 m")),
    ///     ("anomaly.1.center_km", [5, 5].into()),
    ///     ("anomaly.1.radius_km", 1.5.into()),
    /// ])?;
    /// assert_eq!(scenario.width_km(), Some(10.0));
    /// # Ok::<(), porowave::Error>(())
    /// ```
    pub fn set_all<K: AsRef<str>, V: Into<Value>>(&mut self, changes: impl IntoIterator<Item = (K, V)>) -> Result<()> {
        let changes: Vec<Change> =
            changes.into_iter().map(|(key, value)| Change::new(key.as_ref(), value.into())).collect();
        *self = self.changed(changes)?;
        Ok(())
    }

    /// The scenario with several values changed, each given as it is typed.
    pub(crate) fn with(&self, changes: &[(String, String)]) -> Result<Self> {
        self.changed(changes.iter().map(|(key, text)| Change::typed(key, text)).collect())
    }

    fn changed(&self, changes: Vec<Change>) -> Result<Self> {
        let listed = changes.iter().map(Change::in_short).collect::<Vec<_>>().join(", ");
        let fault = |message: String| Error::input(format!("with {listed}: {message}"));
        super::source::checked_here(&self.document_with(changes).map_err(fault)?).map_err(fault)
    }

    /// The scenario with another number under a key, or the first problem that this makes.
    pub(crate) fn with_number(&self, key: &str, number: f64) -> Result<Self, super::Problem> {
        let document = self.document_with(vec![Change::typed(key, &number::exact(number))]);
        let document = document.map_err(|why| super::Problem::new(key, why))?;
        super::source::checked(&document, Some("".as_ref())).map_err(|mut problems| problems.swap_remove(0))
    }

    fn document_with(&self, changes: Vec<Change>) -> Result<Table, String> {
        let mut start = self.clone();
        for change in changes.iter().filter(|change| change.key.trim() == "rock.fluid_viscosity_pa_s") {
            let text = change.text.trim_matches(['"', '\'', ' ']);
            let viscosity = self.unit_context().read(text, Quantity::Viscosity, Unit::default());
            start.set_fluid_viscosity(viscosity.unwrap_or(Rock::PAPER.fluid_viscosity_pa_s));
        }
        let mut document = toml::Value::Table(value::to_table(&start.values(Defaults::Omitted)));
        for Change { key, value, text } in changes {
            if is_permeability(&key) && number::parse(&text).is_some() {
                return Err(format!("`{key}` needs its unit, as in 0.001 mD or 1e-18 m2"));
            }
            let plain = self.plain_key(&key).map_err(|why| format!("`{key}` {why}"))?;
            let path: Vec<&str> = plain.split('.').collect();
            assign(&mut document, &path, value).map_err(|why| format!("`{key}` {why}"))?;
        }
        Ok(document.as_table().cloned().unwrap_or_default())
    }

    /// The key, this value and the other's, for each setting in which two scenarios differ.
    pub(crate) fn differences(&self, other: &Self) -> Vec<[String; 3]> {
        let mine = self.entries();
        let theirs = other.entries();
        let keys: BTreeSet<&String> =
            mine.keys().chain(theirs.keys()).filter(|key| !["title", "description"].contains(&key.as_str())).collect();
        let row = |key: &String| {
            [Some(key), mine.get(key), theirs.get(key)].map(|text| text.cloned().unwrap_or_else(|| "none".into()))
        };
        keys.into_iter().map(row).filter(|[_, mine, theirs]| mine != theirs).collect()
    }

    /// Every value, with what each layer and body inherits of rock and weakening.
    pub(crate) fn entries_with_inherited(&self) -> BTreeMap<String, String> {
        let mut entries = self.entries();
        for region in self.regions().filter(|_| self.regions().len() > 1) {
            let own = self.rock_of(region).entries().into_iter().take(super::OWN_ENTRIES);
            let ratio = ("weakening.ratio".to_owned(), self.weakening_of(region).map_or(1.0, |law| law.ratio));
            let values = own.map(|(key, value)| (format!("rock.{key}"), value)).chain([ratio]);
            entries.extend(
                values.map(|(key, value)| (format!("{}.{key}", self.region_key(region)), number::exact(value))),
            );
        }
        entries
    }

    /// Every value by its key, as text. Defaults are among them.
    pub(crate) fn entries(&self) -> BTreeMap<String, String> {
        let mut entries = BTreeMap::new();
        flatten("", &Value::Section(self.values(Defaults::Included)), &mut entries);
        // A side with a given flux or pressure would have no entry of its own.
        for (side, condition) in Side::ALL.into_iter().zip(&self.boundary) {
            if condition.history().is_some() {
                entries.insert(format!("boundary.{}", side.key()), condition.word().to_owned());
            }
        }
        entries
    }
}

struct Change {
    key: String,
    /// As it was typed, or would be.
    text: String,
    /// `None` removes the key.
    value: Option<toml::Value>,
}

impl Change {
    fn typed(key: &str, text: &str) -> Self {
        Self { key: key.to_owned(), text: text.to_owned(), value: value_from(text.trim()) }
    }

    fn new(key: &str, value: Value) -> Self {
        match value {
            Value::Text(text) if keys::find(key).is_none_or(|key| key.kind != Kind::Text) => Self::typed(key, &text),
            _ => Self { key: key.to_owned(), text: value.to_string(), value: value.to_toml() },
        }
    }

    fn in_short(&self) -> String {
        let start: String = self.text.chars().take(QUOTED_LETTERS).collect();
        format!("{}={start}{}", self.key, if start.len() < self.text.len() { "…" } else { "" })
    }
}

fn value_from(text: &str) -> Option<toml::Value> {
    (text != "none").then(|| text.parse().unwrap_or_else(|_| loose_value(text)))
}

/// Text, or a list in which values with units stand without quotes, as in `[300 m, 1 km]`.
fn loose_value(text: &str) -> toml::Value {
    let quoted = |piece: &str| {
        let (item, mark) = piece.split_at(piece.find(['[', ']', ',']).unwrap_or(piece.len()));
        if item.trim().is_empty() { piece.to_owned() } else { format!("{}{mark}", toml::Value::from(item.trim())) }
    };
    let list = text.starts_with('[').then(|| text.split_inclusive(['[', ']', ',']).map(quoted).collect::<String>());
    list.and_then(|list| list.parse().ok()).unwrap_or_else(|| text.into())
}

fn assign(node: &mut toml::Value, path: &[&str], value: Option<toml::Value>) -> Result<(), String> {
    let Some((&part, rest)) = path.split_first() else {
        *node = value.ok_or("cannot be removed")?;
        return Ok(());
    };
    let blank = || toml::Value::Table(Table::new());
    if let toml::Value::Array(items) = node {
        let count = items.len();
        let number = part.parse::<usize>().ok().filter(|number| (1..=count + 1).contains(number));
        let number = number.ok_or_else(|| format!("needs a number from 1 to {count} in place of `{part}`"))?;
        if number > count {
            items.push(blank());
        }
        if rest.is_empty() && value.is_none() {
            items.remove(number - 1);
            return Ok(());
        }
        return assign(&mut items[number - 1], rest, value);
    }
    if !node.is_table() {
        *node = blank();
    }
    let table = node.as_table_mut().ok_or("is no section")?;
    if rest.is_empty() && value.is_none() {
        table.remove(part);
        return Ok(());
    }
    for other in keys::alternatives(part).into_iter().filter(|other| *other != part) {
        table.remove(other);
    }
    let is_list = rest.first().is_some_and(|next| next.parse::<usize>().is_ok());
    assign(
        table.entry(part).or_insert_with(|| if is_list { toml::Value::Array(Vec::new()) } else { blank() }),
        rest,
        value,
    )
}

fn flatten(path: &str, value: &Value, entries: &mut BTreeMap<String, String>) {
    let child = |part: &str| if path.is_empty() { part.to_owned() } else { format!("{path}.{part}") };
    match value {
        Value::Section(section) => section.iter().for_each(|(key, value)| flatten(&child(key), value, entries)),
        Value::List(items) if items.iter().all(|item| matches!(item, Value::Section(_))) => {
            items.iter().zip(1..).for_each(|(item, number)| flatten(&child(&number.to_string()), item, entries));
        }
        Value::Text(text) => drop(entries.insert(path.to_owned(), text.clone())),
        other => drop(entries.insert(path.to_owned(), other.to_string())),
    }
}
