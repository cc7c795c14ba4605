//! A scenario that never changes. Each change gives a new one.

use std::path::PathBuf;

use pyo3::prelude::*;

use crate::convert::{self, exception};
use crate::job::run;

#[pyclass(frozen, eq, module = "porowave._core")]
#[derive(PartialEq)]
pub struct Scenario(pub porowave::Scenario);

#[pymethods]
impl Scenario {
    #[staticmethod]
    fn preset(name: &str) -> PyResult<Self> {
        porowave::Scenario::preset(name).map(Self).map_err(exception)
    }

    #[staticmethod]
    fn preset_names() -> Vec<&'static str> {
        porowave::Scenario::preset_names().collect()
    }

    /// The name, label, unit, default, range and help of each.
    #[staticmethod]
    fn keys() -> Vec<[&'static str; 6]> {
        porowave::Scenario::keys()
            .map(|key| [&key.name, key.label, key.unit, &key.default, &key.range, key.help])
            .collect()
    }

    #[staticmethod]
    fn from_file(py: Python, path: PathBuf) -> PyResult<Self> {
        run(py, || porowave::Scenario::from_file(path).map(Self))
    }

    #[staticmethod]
    fn from_toml(py: Python, text: &str) -> PyResult<Self> {
        run(py, || porowave::Scenario::from_toml(text).map(Self))
    }

    #[staticmethod]
    fn from_value(values: &Bound<PyAny>) -> PyResult<Self> {
        let value = convert::value(values)?;
        run(values.py(), || porowave::Scenario::from_value(&value).map(Self))
    }

    fn to_toml(&self) -> String {
        self.0.to_toml()
    }

    fn to_value<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        convert::object(py, &self.0.to_value())
    }

    fn get<'py>(&self, py: Python<'py>, key: &str) -> PyResult<Bound<'py, PyAny>> {
        convert::object(py, &self.0.get(key).map_err(exception)?)
    }

    fn changed(&self, py: Python, changes: Vec<(String, Bound<PyAny>)>) -> PyResult<Self> {
        let changes = changes.into_iter().map(|(key, value)| Ok((key, convert::value(&value)?)));
        let changes = changes.collect::<PyResult<Vec<_>>>()?;
        let mut scenario = self.0.clone();
        run(py, || scenario.set_all(changes))?;
        Ok(Self(scenario))
    }

    fn porosity_table<'py>(
        &self,
        py: Python<'py>,
        porosities: Vec<f64>,
        columns: usize,
    ) -> PyResult<Bound<'py, PyAny>> {
        convert::object(py, &self.0.porosity_table(&porosities, columns).map_err(exception)?)
    }
}
