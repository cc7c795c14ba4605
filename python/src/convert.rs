//! Errors, values and tables as Python has them.

use numpy::PyArray1;
use porowave::{Error, Table, Value};
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyString};
use pyo3::{IntoPyObjectExt, import_exception};

import_exception!(porowave.errors, InputError);
import_exception!(porowave.errors, PorowaveError);
import_exception!(porowave.errors, WriteError);

pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Input(_) => InputError::new_err(message),
        Error::Write { .. } => WriteError::new_err(message),
        Error::Interrupted => PyKeyboardInterrupt::new_err(message),
        _ => PorowaveError::new_err(message),
    }
}

/// From `None`, a number, a text, a list or a dict.
pub fn value(object: &Bound<PyAny>) -> PyResult<Value> {
    if object.is_none() {
        Ok(Value::None)
    } else if object.is_instance_of::<PyString>() {
        Ok(Value::Text(object.extract()?))
    } else if let Ok(items) = object.cast::<PyList>() {
        Ok(Value::List(items.iter().map(|item| value(&item)).collect::<PyResult<_>>()?))
    } else if let Ok(entries) = object.cast::<PyDict>() {
        let entries = entries.iter().map(|(key, item)| Ok((key.extract()?, value(&item)?)));
        Ok(Value::Section(entries.collect::<PyResult<_>>()?))
    } else {
        Ok(Value::Number(object.extract()?))
    }
}

pub fn object<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Number(number) => number.into_bound_py_any(py),
        Value::Text(text) => text.into_bound_py_any(py),
        Value::List(items) => {
            items.iter().map(|item| object(py, item)).collect::<PyResult<Vec<_>>>()?.into_bound_py_any(py)
        }
        Value::Section(entries) => {
            let dict = PyDict::new(py);
            entries.iter().try_for_each(|(key, item)| dict.set_item(key, object(py, item)?))?;
            Ok(dict.into_any())
        }
        _ => Ok(py.None().into_bound(py)),
    }
}

/// The name, label, unit and values of each series.
pub type Columns<'py> = Vec<(String, String, &'static str, Bound<'py, PyArray1<f64>>)>;

pub fn columns(py: Python, table: Table) -> Columns {
    table.series.into_iter().map(|own| (own.name, own.label, own.unit, PyArray1::from_vec(py, own.values))).collect()
}

pub fn json(value: &impl serde::Serialize) -> PyResult<String> {
    serde_json::to_string(value).map_err(|error| PorowaveError::new_err(error.to_string()))
}
