//! Scenarios that a program builds and reads, key by key.

use super::keys::{self, KeyDescription, Kind};
use super::value::{self, Defaults};
use super::{Scenario, Value, source};
use crate::error::{Error, Result};
use crate::input::matrix::Matrix;
use crate::input::suggest;

impl Scenario {
    /// A one-dimensional column of the paper's rock, with one porosity.
    ///
    /// ```
    /// use porowave::{Scenario, Value};
    ///
    /// let mut scenario = Scenario::column(30.0, 1.5, 0.001)?;
    /// scenario.add("layer", [("base_km", "10 km"), ("porosity", "0.075 %")])?;
    /// scenario.add("anomaly", [("center_km", 5.0), ("radius_km", 1.5), ("amplitude", 0.001)])?;
    /// assert_eq!(scenario.get("layer.2.porosity")?, Value::Number(0.00075));
    /// // What a layer does not give, it inherits.
    /// assert_eq!(scenario.get("layer.2.rock.bulk_viscosity_pa_s")?.as_number(), Some(1e19));
    /// # Ok::<(), porowave::Error>(())
    /// ```
    pub fn column(height_km: f64, duration_myr: f64, porosity: f64) -> Result<Self> {
        Self::uniform(None, height_km, duration_myr, porosity)
    }

    /// The same as a planar section.
    pub fn section(width_km: f64, height_km: f64, duration_myr: f64, porosity: f64) -> Result<Self> {
        Self::uniform(Some(width_km), height_km, duration_myr, porosity)
    }

    fn uniform(width_km: Option<f64>, height_km: f64, duration_myr: f64, porosity: f64) -> Result<Self> {
        let domain = [("width_km", width_km), ("height_km", Some(height_km)), ("duration_myr", Some(duration_myr))];
        let layer = Value::section([("porosity", porosity)]);
        Self::from_value(&Value::section([("domain", Value::section(domain)), ("layer", layer)]))
    }

    /// The scenario in a [section](Value::Section) that has the keys of a scenario file.
    pub fn from_value(value: &Value) -> Result<Self> {
        let Value::Section(entries) = value else {
            return Err(Error::input("a scenario is a section of keys, with `domain` and `layer` among them"));
        };
        source::checked_here(&value::to_table(entries)).map_err(Error::input)
    }

    /// All values, defaults included. [`Scenario::from_value`] reads them back.
    pub fn to_value(&self) -> Value {
        Value::Section(self.values(Defaults::Included))
    }

    /// The value in use under a key such as `layer.2.porosity`: the one given, inherited or default.
    pub fn get(&self, key: &str) -> Result<Value> {
        let parts: Vec<&str> = key.split('.').map(str::trim).collect();
        let description = keys::find(key).ok_or_else(|| unknown(key, &parts))?;
        if let Some((column, tracer)) = self.tracer_cell(&parts.join(".")) {
            return Ok(column.in_use(self, tracer).into());
        }
        let all = self.to_value();
        let empty_list = Value::List(Vec::new());
        let mut value = &all;
        for (depth, part) in parts.iter().enumerate() {
            value = match (value.child(part), value) {
                (Some(child), _) => child,
                (None, _) if depth == 0 && lists().contains(part) => &empty_list,
                (None, Value::List(items)) if !items.is_empty() => {
                    let count = items.len();
                    return Err(Error::input(format!("`{key}` needs a number from 1 to {count} in place of `{part}`")));
                }
                (None, _)
                    if description.kind == Kind::ByTracer && parts.len() > description.name.split('.').count() =>
                {
                    return Err(Error::input(format!("this scenario has no `{key}`")));
                }
                (None, Value::Section(_)) if part.parse::<usize>().is_err() => return Ok(self.inherited(&parts)),
                (None, Value::Text(_)) if description.kind == Kind::History => return Ok(Value::None),
                (None, _) => return Err(Error::input(format!("this scenario has no `{}`", parts[..=depth].join(".")))),
            };
        }
        Ok(value.clone())
    }

    /// What a layer or body takes from the scenario's rock and weakening.
    fn inherited(&self, parts: &[&str]) -> Value {
        let ["layer" | "body", number, section @ ("rock" | "weakening"), name] = parts else { return Value::None };
        let first = if parts[0] == "body" { self.layers.len() } else { 0 };
        let region = first + number.parse::<usize>().map_or(0, |number| number - 1);
        if *section == "rock" {
            return self.rock_of(region).entries().into_iter().find(|(key, _)| key == name).map(|(_, own)| own).into();
        }
        match (*name, self.weakening_of(region)) {
            ("ratio", law) => law.map_or(1.0, |law| law.ratio).into(),
            (_, law) => law.map(|law| law.width_mpa).into(),
        }
    }

    /// Appends a `layer`, `body`, `fault`, `anomaly`, `source` or `tracer` with these keys.
    pub fn add<K: Into<String>, V: Into<Value>>(
        &mut self,
        list: &str,
        keys: impl IntoIterator<Item = (K, V)>,
    ) -> Result<()> {
        if !lists().contains(&list) {
            return Err(Error::input(format!("a scenario has no list `{list}`; {}", suggest(list, &lists()))));
        }
        let count = if let Value::List(items) = self.get(list)? { items.len() } else { 0 };
        self.set_all([(format!("{list}.{}", count + 1), Value::section(keys))])
    }

    /// The value for a key such as `layer.1.table`, from porosities of equal cells that fill the domain.
    ///
    /// They run row by row from the top, as in a picture. One column makes porosity vary with height alone.
    pub fn porosity_table(&self, porosities: &[f64], columns: usize) -> Result<Value> {
        let count = porosities.len();
        if count == 0 || !count.is_multiple_of(columns) {
            return Err(Error::input(format!(
                "{count} porosities do not fill rows of {columns}; give one for each cell"
            )));
        }
        let matrix = Matrix { columns, values: porosities.to_vec() };
        let table = matrix.table(self.domain.bounds(), self.domain);
        let table = table.map_err(|cause| Error::input(format!("the array {cause}")))?;
        Ok(Value::section([("x1_km", table.x1_km), ("x2_km", table.x2_km), ("porosity", table.porosity)]))
    }

    /// Every key that a scenario may have, in the order of a file.
    pub fn keys() -> impl Iterator<Item = &'static KeyDescription> {
        keys::all().iter().filter(|key| key.kind != Kind::Section)
    }

    /// The width of the domain, or its radius under axial symmetry. A column has none.
    pub fn width_km(&self) -> Option<f64> {
        self.domain.width_km
    }

    /// The height of the domain.
    pub fn height_km(&self) -> f64 {
        self.domain.height_km
    }
}

/// The sections of which a scenario may have several.
fn lists() -> Vec<&'static str> {
    let mut lists: Vec<&str> = keys::all().iter().filter_map(|key| Some(key.name.split_once(".N.")?.0)).collect();
    lists.dedup();
    lists
}

/// Names the first part of a key that is not known, and what may stand there.
fn unknown(key: &str, parts: &[&str]) -> Error {
    let is_known = |count: usize| keys::find(&parts[..count].join(".")).is_some();
    let depth = (0..parts.len()).find(|&depth| !is_known(depth + 1)).unwrap_or(0);
    let parent = keys::find(&parts[..depth].join(".")).map_or("", |parent| &parent.name);
    let children = keys::all().iter().filter_map(|key| {
        let (start, last) = key.name.rsplit_once('.').unwrap_or(("", &key.name));
        (start.trim_end_matches(".N") == parent).then_some(last)
    });
    let children: Vec<&str> = children.collect();
    let remedy = if children.is_empty() { format!("`{parent}` has no keys") } else { suggest(parts[depth], &children) };
    Error::input(format!("`{key}` is not a known key; {remedy}"))
}
