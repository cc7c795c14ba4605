//! Questions that take many runs. Their answers are read from the folder that they are written to.

use std::path::PathBuf;

use porowave::{Convergence, Error, Question, Sweep, SweepOptions};
use pyo3::prelude::*;

use crate::job::Job;
use crate::options::Method;
use crate::scenario::Scenario;

/// A question with its options. Values are written as the commands take them.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Asked {
    /// The name of its command.
    kind: String,
    varied: Vec<(String, String)>,
    step: String,
    cases: usize,
    seed: u32,
    target: String,
    measure: Option<String>,
    above: Option<String>,
    below: Option<String>,
    field: Option<String>,
    exceeds: Option<String>,
    probes_km: Vec<[f64; 2]>,
    keep_results: bool,
}

impl Asked {
    fn parts(self) -> Result<(Question, SweepOptions), Error> {
        let mut options = SweepOptions::default();
        options.measure = self.measure.clone();
        options.above = self.above;
        options.below = self.below;
        options.field = self.field;
        options.exceeds = self.exceeds;
        options.probes_km = self.probes_km;
        options.keeps_results = Some(self.keep_results);
        let question = match (self.kind.as_str(), self.varied) {
            ("sweep", varied) => Question::Dependence { varied },
            ("rank", varied) => Question::Ranking { step: self.step, varied },
            ("chance", varied) => Question::Sample { varied, count: self.cases, seed: self.seed },
            ("find", mut varied) => {
                let (key, range) = varied.pop().unwrap_or_default();
                Question::Search { key, range, measure: self.measure.unwrap_or_default(), target: self.target }
            }
            (other, _) => return Err(Error::Input(format!("there is no question `{other}`"))),
        };
        Ok((question, options))
    }
}

/// Solves a question's cases into a folder.
#[pyfunction]
pub fn ask(py: Python, scenario: &Scenario, asked: Asked, method: Method, folder: PathBuf, job: &Job) -> PyResult<()> {
    job.run(py, || {
        let (question, options) = asked.parts()?;
        let sweep = Sweep::asking(scenario.0.clone(), &question, &options, method.settings()?)?;
        sweep.run(folder, &job.progress()).map(drop)
    })
}

/// Writes a convergence study into a folder, and returns its remarks.
#[pyfunction]
pub fn converge(py: Python, scenario: &Scenario, seconds: f64, folder: PathBuf, job: &Job) -> PyResult<Vec<String>> {
    job.run(py, || {
        let study = Convergence::measure(&scenario.0, seconds, &job.progress())?;
        study.write(folder).map(|()| study.remarks)
    })
}
