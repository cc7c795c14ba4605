//! A sweep's folder: its plan, and a result and an outcome for each finished case.
//!
//! Every file appears whole or not at all, and the outcome last, so a sweep can be killed at any moment.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{JOB, Outcome, Status, Sweep, TABLE};
use crate::error::{Error, Result};
use crate::io::atomic;
use crate::io::guard::{self, Kind};
use crate::scenario::{Scenario, limits};
use crate::solution::{Method, Settings, Solution};

pub const PLAN: &str = "sweep.json";
const CASES: &str = "cases";

#[derive(Serialize, Deserialize)]
struct Plan {
    program: String,
    #[serde(flatten)]
    method: Method,
    axes: Vec<(String, Vec<String>)>,
    scenario: String,
}

pub struct Folder<'a> {
    pub path: &'a Path,
}

impl Sweep {
    /// The sweep that was started in a folder.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self> {
        let folder = folder.as_ref();
        let path = folder.join(PLAN);
        if !path.exists() {
            return Err(Error::input(format!(
                "{} holds no sweep; start one with a scenario and --vary KEY=a,b,c",
                folder.display()
            )));
        }
        let plan: Plan =
            serde_json::from_str(&crate::input::read_text(&path, 2 * limits::FILE_MB)?).map_err(|error| {
                Error::input(format!(
                    "{} is damaged ({error}); start the sweep again in another folder",
                    path.display()
                ))
            })?;
        let base = Scenario::from_source(&plan.scenario, &path.display().to_string(), None)?;
        Self { base, axes: plan.axes, settings: Settings(plan.method) }.checked()
    }

    /// The result of a case that a sweep's folder holds, or why it holds none.
    pub fn stored(folder: impl AsRef<Path>, case: usize) -> Result<Solution> {
        let folder = Folder { path: folder.as_ref() };
        match folder.outcome(case) {
            Some(outcome) if outcome.status == Status::Failed => Err(Error::input(outcome.message)),
            Some(_) => Solution::open(folder.result_path(case)),
            None => Err(Error::input("this case is not solved yet")),
        }
    }
}

impl<'a> Folder<'a> {
    /// Starts the folder, or makes sure that what it holds belongs to this sweep.
    pub fn prepare(path: &'a Path, sweep: &Sweep) -> Result<Self> {
        let taken = |by: &str| Error::input(format!("{} holds {by}; name another folder, or empty it", path.display()));
        guard::check(&path.join(TABLE), Kind::Marked("peak_porosity,front_height_km"))?;
        guard::check(&path.join(JOB), Kind::Marked("# Written by Porowave"))?;
        if path.join(PLAN).exists() {
            let earlier = Sweep::open(path)?;
            let differences = [
                (earlier.axes != sweep.axes, "a sweep over other values"),
                (earlier.settings != sweep.settings, "a sweep of another accuracy or method"),
                (earlier.base.to_toml() != sweep.base.to_toml(), "a sweep of another scenario"),
            ];
            differences.into_iter().try_for_each(|(differs, what)| if differs { Err(taken(what)) } else { Ok(()) })?;
        } else if path.join(CASES).read_dir().is_ok_and(|mut entries| entries.next().is_some()) {
            return Err(taken("the cases of an unknown sweep"));
        } else {
            let (program, scenario) = (crate::VERSION.to_owned(), sweep.base.to_toml());
            atomic::create_folder(path)?;
            write_json(
                &path.join(PLAN),
                &Plan { program, method: sweep.settings.0, axes: sweep.axes.clone(), scenario },
            )?;
        }
        atomic::create_folder(&path.join(CASES))?;
        Ok(Self { path })
    }

    pub fn result_path(&self, case: usize) -> PathBuf {
        self.path.join(CASES).join(format!("{:04}.pwr", case + 1))
    }

    /// `None` for a case that is still to be solved. A damaged record counts as none.
    pub fn outcome(&self, case: usize) -> Option<Outcome> {
        let path = self.result_path(case).with_extension("json");
        serde_json::from_str(&crate::input::read_text(&path, limits::FILE_MB).ok()?).ok()
    }

    pub fn record(&self, case: usize, outcome: &Outcome) -> Result<()> {
        write_json(&self.result_path(case).with_extension("json"), outcome)
    }
}

fn write_json(path: &Path, value: &impl Serialize) -> Result<()> {
    atomic::write_with(path, |file| Ok(serde_json::to_writer_pretty(file, value)?))
}
