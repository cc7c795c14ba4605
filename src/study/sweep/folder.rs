//! A sweep's folder: its plan, and for each finished case an outcome, perhaps with a result and maps.
//!
//! Every file appears whole or not at all, and the outcome last, so a sweep can be killed at any moment.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::design::Design;
use super::focus::Focus;
use super::maps::{self, MapRequest};
use super::outcome::{Outcome, Status};
use super::{ANSWER, CHART, JOB, MAPS, Sweep, TABLE};
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::io::guard::{self, Kind};
use crate::io::{atomic, result};
use crate::measure::Field;
use crate::render::raster::Raster;
use crate::scenario::{Scenario, limits};
use crate::solution::{Method, Settings, Solution};

pub const PLAN: &str = "sweep.json";
const CASES: &str = "cases";

#[derive(Serialize, Deserialize)]
struct Plan {
    program: String,
    #[serde(flatten)]
    method: Method,
    #[serde(flatten)]
    design: Design,
    scenario: String,
    #[serde(default)]
    probes_km: Vec<Point>,
    keeps_results: Option<bool>,
    focus: Option<Focus>,
}

pub struct Folder {
    pub path: PathBuf,
    /// A scratch folder is removed with this.
    scratch: Option<tempfile::TempDir>,
}

impl Sweep {
    /// The sweep that was started in a folder.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self> {
        let folder = Folder::at(folder.as_ref());
        let mut sweep = folder.plan()?;
        if matches!(sweep.design, Design::Search(_)) {
            folder.outcomes(&mut sweep);
        }
        Ok(sweep)
    }

    /// The result of a case that a sweep's folder holds, or why it holds none.
    pub fn stored(folder: impl AsRef<Path>, case: usize) -> Result<Solution> {
        let folder = Folder::at(folder.as_ref());
        match folder.recorded(case) {
            Some(outcome) if outcome.status == Status::Failed => Err(Error::input(outcome.message)),
            Some(_) if !folder.result_path(case).exists() => Err(Error::input("this case's result file is not kept")),
            Some(_) => Solution::open(folder.result_path(case)),
            None => Err(Error::input("this case is not solved yet")),
        }
    }
}

impl Folder {
    pub fn at(path: &Path) -> Self {
        Self { path: path.to_owned(), scratch: None }
    }

    /// One among the temporary files, which goes when it is dropped.
    pub fn scratch() -> Result<Self> {
        let folder = tempfile::Builder::new().prefix("porowave-sweep-").tempdir();
        let folder = folder.map_err(Error::writing(&std::env::temp_dir()))?;
        Ok(Self { path: folder.path().to_owned(), scratch: Some(folder) })
    }

    pub fn is_scratch(&self) -> bool {
        self.scratch.is_some()
    }

    fn plan(&self) -> Result<Sweep> {
        let path = self.path.join(PLAN);
        if !path.exists() {
            return Err(Error::input(format!(
                "{} holds no sweep; start one with a scenario and --vary KEY=a,b,c",
                self.path.display()
            )));
        }
        let damaged = |error: serde_json::Error| {
            Error::input(format!("{} is damaged ({error}); start the sweep again in another folder", path.display()))
        };
        let plan: Plan =
            serde_json::from_str(&crate::input::read_text(&path, 2 * limits::FILE_MB)?).map_err(damaged)?;
        let base = Scenario::from_source(&plan.scenario, &path.display().to_string(), None)?;
        let mut sweep = Sweep::of_design(base, plan.design, plan.probes_km, Settings(plan.method))?;
        sweep.keeps_results = plan.keeps_results.unwrap_or(true);
        sweep.focus = plan.focus.unwrap_or(sweep.focus);
        sweep.focus.field = sweep.focus.field.within(&sweep.base);
        Ok(sweep)
    }

    /// Starts the folder, or makes sure that what it holds belongs to this sweep.
    pub fn prepare(&self, sweep: &Sweep) -> Result<()> {
        let path = &self.path;
        let taken = |by: &str| Error::input(format!("{} holds {by}; name another folder, or empty it", path.display()));
        for (name, kind) in [
            (TABLE.into(), Kind::Marked("case,")),
            (JOB.into(), Kind::Marked("# Written by Porowave")),
            (ANSWER.into(), Kind::Marked("\"question\"")),
            (MAPS.into(), Kind::Marked("mean,spread,chance")),
            (format!("{CHART}.png"), Kind::Format("png")),
            (format!("{CHART}.svg"), Kind::Format("svg")),
        ] {
            guard::check(&path.join::<String>(name), kind)?;
        }
        let is_current = if path.join(PLAN).exists() {
            let earlier = self.plan()?;
            let differences = [
                (earlier.design != sweep.design, "a sweep over other values"),
                (earlier.settings != sweep.settings, "a sweep of another accuracy or method"),
                (earlier.probes != sweep.probes, "a sweep with other probes"),
                (earlier.base.to_toml() != sweep.base.to_toml(), "a sweep of another scenario"),
            ];
            differences.into_iter().try_for_each(|(differs, what)| if differs { Err(taken(what)) } else { Ok(()) })?;
            earlier.focus == sweep.focus && earlier.keeps_results == sweep.keeps_results
        } else if path.join(CASES).read_dir().is_ok_and(|mut entries| entries.next().is_some()) {
            return Err(taken("the cases of an unknown sweep"));
        } else {
            guard::check(&path.join(TABLE), Kind::Marked("peak_porosity,front_height_km"))?;
            false
        };
        atomic::create_folder(&path.join(CASES))?;
        let plan = || Plan {
            program: crate::VERSION.to_owned(),
            method: sweep.settings.0,
            design: sweep.design.clone(),
            scenario: sweep.base.to_toml(),
            probes_km: sweep.probes.clone(),
            keeps_results: Some(sweep.keeps_results),
            focus: Some(sweep.focus.clone()),
        };
        if is_current { Ok(()) } else { write_json(&path.join(PLAN), &plan()) }
    }

    pub fn result_path(&self, case: usize) -> PathBuf {
        self.path.join(CASES).join(format!("{:04}.pwr", case + 1))
    }

    fn map_path(&self, case: usize, field: Field) -> PathBuf {
        self.result_path(case).with_extension(format!("{}.map", field.key()))
    }

    /// A damaged record counts as none.
    fn recorded(&self, case: usize) -> Option<Outcome> {
        let path = self.result_path(case).with_extension("json");
        serde_json::from_str(&crate::input::read_text(&path, limits::FILE_MB).ok()?).ok()
    }

    /// A case is pending until the folder has all that it should have of it.
    pub fn outcome(&self, sweep: &Sweep, case: usize) -> Outcome {
        let outcome = self.recorded(case).filter(|outcome| outcome.fits(&sweep.values(case))).unwrap_or_default();
        let result = self.result_path(case);
        if sweep.keeps_results && outcome.status.is_solved() && !result::is_whole(&result) {
            let flaw = if result.exists() { "damaged" } else { "missing" };
            let message = format!("Its result file is {flaw}. It is solved again when the sweep goes on.");
            return Outcome::unsolved(Status::Pending, &message);
        }
        outcome
    }

    /// Of all cases, with those that a search has come to.
    pub fn outcomes(&self, sweep: &mut Sweep) -> Vec<Outcome> {
        sweep.catch_up(|sweep, case| self.outcome(sweep, case))
    }

    /// Whether [`Self::map`] has something to go on.
    pub fn can_map(&self, case: usize, field: Field) -> bool {
        self.stored_map(case, field).is_some() || result::is_whole(&self.result_path(case))
    }

    fn stored_map(&self, case: usize, field: Field) -> Option<Raster> {
        maps::unpack(&crate::input::read_bytes(&self.map_path(case, field), limits::FILE_MB).ok()?)
    }

    /// As it was stored, or else from the case's result.
    pub fn map(&self, case: usize, request: MapRequest, base: &Scenario) -> Option<Raster> {
        self.stored_map(case, request.field).or_else(|| Some(request.of(&self.result(case)?, base)))
    }

    /// If it is kept, and sound.
    pub fn result(&self, case: usize) -> Option<Solution> {
        Solution::open(self.result_path(case)).ok().filter(|solution| solution.damage.is_none())
    }

    pub fn record(
        &self,
        case: usize,
        outcome: &Outcome,
        result: Option<&Solution>,
        map: Option<(Field, &Raster)>,
    ) -> Result<()> {
        if self.recorded(case).is_some_and(|earlier| !earlier.values.is_empty() && earlier.values != outcome.values) {
            self.forget(case)?;
        }
        result.into_iter().try_for_each(|solution| solution.save(self.result_path(case)))?;
        map.into_iter().try_for_each(|(field, map)| atomic::write(&self.map_path(case, field), maps::pack(map)))?;
        write_json(&self.result_path(case).with_extension("json"), outcome)
    }

    /// Removes the files of a case that a search had given other values.
    fn forget(&self, case: usize) -> Result<()> {
        let cases = self.path.join(CASES);
        let prefix = format!("{:04}.", case + 1);
        let entries = cases.read_dir().map_err(Error::reading(&cases))?.flatten();
        let mut own = entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(&prefix));
        own.try_for_each(|entry| std::fs::remove_file(entry.path()).map_err(Error::writing(&entry.path())))
    }

    /// Takes over the files of the cases in another folder of the same sweep.
    pub fn copy_cases(&self, from: &Self, progress: &crate::progress::Progress) -> Result<()> {
        let source = from.path.join(CASES);
        if source.canonicalize().ok() == self.path.join(CASES).canonicalize().ok() {
            return Ok(());
        }
        let entries = source.read_dir().map_err(Error::reading(&source))?.flatten();
        let mut names: Vec<PathBuf> = entries.map(|entry| entry.file_name().into()).collect();
        names.retain(|name| !name.to_string_lossy().starts_with('.'));
        names.sort_by_key(|name| name.extension().is_some_and(|extension| extension == "json"));
        for (index, name) in names.iter().enumerate() {
            progress.report(index, names.len())?;
            let mut file = std::fs::File::open(source.join(name)).map_err(Error::reading(&source))?;
            atomic::write_with(&self.path.join(CASES).join(name), |out| std::io::copy(&mut file, out).map(drop))?;
        }
        Ok(())
    }
}

pub(super) fn write_json(path: &Path, value: &impl Serialize) -> Result<()> {
    atomic::write_with(path, |file| Ok(serde_json::to_writer_pretty(file, value)?))
}
