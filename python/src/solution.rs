//! A solution that never changes. Going on with it gives a new one.

use std::path::PathBuf;

use numpy::{PyArray1, PyReadonlyArray2};
use pyo3::prelude::*;

use crate::convert::{Columns, columns, json};
use crate::job::{Job, run};
use crate::options::{Elements, Export, Method, Plot};
use crate::scenario::Scenario;

#[pyclass(frozen, module = "porowave._core")]
pub struct Solution(porowave::Solution);

/// The name, value, unit and label of each.
type Measures = Vec<(String, Option<f64>, &'static str, String)>;

/// Each column of words, with its name.
type Labels = Vec<(&'static str, Vec<String>)>;

/// The span, the coordinates of the points, the corners to a cell, the corners, and the values of the cells.
type Mesh<'py> = ([f64; 2], Bound<'py, PyArray1<f64>>, usize, Bound<'py, PyArray1<usize>>, Columns<'py>);

#[pymethods]
impl Solution {
    #[staticmethod]
    fn unsolved(py: Python, scenario: &Scenario, method: Method) -> PyResult<Self> {
        run(py, || porowave::Solution::new(&scenario.0, method.settings()?).map(Self))
    }

    #[staticmethod]
    fn open(py: Python, path: PathBuf) -> PyResult<Self> {
        run(py, || porowave::Solution::open(path).map(Self))
    }

    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        run(py, || self.0.save(path))
    }

    /// As far as it gets before the job is cancelled.
    fn advanced(&self, py: Python, job: &Job) -> PyResult<Self> {
        let mut solution = self.0.clone();
        job.run(py, || {
            solution.advance(&job.cancelled, |so_far| {
                job.report(so_far.time_myr() / so_far.scenario().duration_myr());
                Ok(())
            })
        })?;
        Ok(Self(solution))
    }

    fn with_scenario(&self, py: Python, scenario: &Scenario) -> PyResult<Self> {
        run(py, || self.0.with_scenario(&scenario.0).map(Self))
    }

    fn scenario(&self) -> Scenario {
        Scenario(self.0.scenario().clone())
    }

    /// The summary, the warnings and the findings, as JSON.
    fn report(&self) -> PyResult<String> {
        json(&(self.0.summary(), self.0.warnings(), self.0.findings().collect::<Vec<_>>()))
    }

    fn times_myr(&self) -> Vec<f64> {
        self.0.times_myr()
    }

    fn variables(&self) -> Vec<String> {
        self.0.variables()
    }

    fn sample<'py>(
        &self,
        py: Python<'py>,
        points: PyReadonlyArray2<f64>,
        names: Vec<String>,
    ) -> PyResult<Columns<'py>> {
        // A copy, since other threads may write to the array once the GIL is released.
        let points: Vec<[f64; 3]> = points.as_array().rows().into_iter().map(|row| [row[0], row[1], row[2]]).collect();
        Ok(columns(py, run(py, || self.0.sample_variables(&points, &names))?))
    }

    /// The times, and the places along x1 and x2.
    fn regular_grid(&self, py: Python, frames: Option<usize>, resolution: Option<usize>) -> PyResult<[Vec<f64>; 3]> {
        let grid = run(py, || self.0.regular_grid(frames, resolution))?;
        Ok([grid.times_myr, grid.x1_km, grid.x2_km])
    }

    fn profile<'py>(
        &self,
        py: Python<'py>,
        time_myr: f64,
        section_km: Option<[[f64; 2]; 2]>,
    ) -> PyResult<Columns<'py>> {
        Ok(columns(py, run(py, || self.0.profile(time_myr, section_km))?))
    }

    fn history<'py>(&self, py: Python<'py>, x1_km: f64, x2_km: f64) -> PyResult<Columns<'py>> {
        Ok(columns(py, run(py, || self.0.history(x1_km, x2_km))?))
    }

    fn crossings<'py>(&self, py: Python<'py>) -> PyResult<Columns<'py>> {
        Ok(columns(py, run(py, || Ok(self.0.crossings()))?))
    }

    /// As JSON, each with its verdict in words.
    fn seals(&self, py: Python) -> PyResult<String> {
        let seals = run(py, || Ok(self.0.seals()))?;
        json(&seals.iter().map(|seal| (seal, seal.verdict())).collect::<Vec<_>>())
    }

    fn elements<'py>(&self, py: Python<'py>, table: String, options: Elements) -> PyResult<(Labels, Columns<'py>)> {
        let table = run(py, || self.0.elements(table.parse()?, &options.options()?))?;
        Ok((table.labels, columns(py, table.numbers)))
    }

    fn slab_statistics<'py>(&self, py: Python<'py>) -> Columns<'py> {
        columns(py, self.0.slab_statistics())
    }

    fn measures(&self, py: Python) -> PyResult<Measures> {
        let measures = run(py, || Ok(self.0.measures()))?;
        Ok(measures.into_iter().map(|own| (own.name, own.value, own.unit, own.label)).collect())
    }

    fn mesh<'py>(&self, py: Python<'py>, time_myr: f64) -> PyResult<Mesh<'py>> {
        let mesh = run(py, || self.0.mesh(time_myr))?;
        let points = PyArray1::from_vec(py, mesh.points_km.into_flattened());
        let corners = PyArray1::from_vec(py, mesh.corners);
        Ok((mesh.span_myr, points, mesh.corners_per_cell, corners, columns(py, mesh.cells)))
    }

    fn export(&self, py: Python, path: PathBuf, options: Export, job: &Job) -> PyResult<()> {
        job.run(py, || self.0.export(path, &options.options(job.progress())?))
    }

    /// Returns a warning, if there is one.
    fn plot(&self, py: Python, path: PathBuf, options: Plot, job: &Job) -> PyResult<Option<String>> {
        job.run(py, || self.0.plot(path, &options.options(job.progress())?))
    }
}
