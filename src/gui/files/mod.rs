//! Opening, saving and exporting, all in the background.

mod purpose;
mod writing;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use eframe::egui;

use super::app::App;
use super::dialogs::Dialog;
use super::dialogs::import::Import;
use super::dialogs::path::PathDialog;
use super::jobs::{Job, on_own_threads};
use super::lesson::Lesson;
use crate::error::{Error, Result};
use crate::io::{self, atomic};
use crate::progress::Progress;
use crate::render::Subject;
use crate::scenario::{PorosityTable, Scenario, limits};
use crate::solution::Solution;
use purpose::LOG_EXTENSIONS;
pub use purpose::Purpose;

/// A file dialog that answers sooner than anyone could cancel it has failed to appear.
const QUICKEST_CANCEL: Duration = Duration::from_millis(700);

enum Done {
    Chosen(Purpose, PathBuf),
    NoDialog(Purpose),
    Cancelled,
    Scenario(Scenario, PathBuf),
    Result(Solution, PathBuf),
    Lesson(Lesson, PathBuf),
    Table(usize, PorosityTable),
    ScenarioSaved(usize, Scenario, PathBuf),
    Written(Purpose, PathBuf),
}

#[derive(Default)]
pub struct Files {
    /// Each with what to call it while it lasts.
    jobs: Vec<(String, Job<Done>)>,
    /// Whether the desktop's dialog has failed to appear.
    pub lacks_dialog: bool,
    /// The file last named for opening, which is offered again if that failed.
    failed: Option<PathBuf>,
    pub closes_after_saving: bool,
}

impl Files {
    /// The progress of what is being read or written, with the means to cancel it.
    pub fn show_progress(&mut self, ui: &mut egui::Ui) {
        self.jobs.retain(|(name, job)| {
            let row = ui.horizontal(|ui| {
                ui.label(name);
                ui.add(egui::ProgressBar::new(job.share_done()).desired_width(200.0).desired_height(8.0));
                !ui.button("Cancel").clicked()
            });
            row.inner
        });
    }

    pub fn is_busy(&self) -> bool {
        !self.jobs.is_empty()
    }
}

fn open(path: PathBuf) -> Result<Done> {
    if io::result::is_result(&path) || io::extension(&path, &["pwr"]).is_ok() {
        return Ok(Done::Result(Solution::open(&path)?, path));
    }
    if io::extension(&path, &["json"]).is_ok() {
        let remedy = "if it belongs to a sweep, open one of the .pwr files in the sweep's folder `cases`";
        return Err(Error::input(format!("{} is no scenario, result or lesson; {remedy}", path.display())));
    }
    let text = crate::input::read_text(&path, limits::FILE_MB)?;
    if Lesson::is_in(&text) {
        return Ok(Done::Lesson(Lesson::from_file(&path)?, path));
    }
    // A drawing may be saved with a value that cannot work yet; it opens with that value marked.
    let unchecked = |error| Scenario::from_unchecked_toml(&text).ok_or(error);
    Ok(Done::Scenario(Scenario::from_file(&path).or_else(unchecked)?, path))
}

impl App {
    fn file_job(&mut self, name: impl Into<String>, work: impl FnOnce(&Progress) -> Result<Done> + Send + 'static) {
        self.files.jobs.push((name.into(), self.jobs.start(work)));
    }

    fn suggestion(&self, purpose: Purpose) -> PathBuf {
        let known = self
            .document
            .path()
            .or(self.store.recent.first())
            .and_then(|path| path.parent())
            .filter(|folder| folder.is_dir());
        let folder = known.map(Path::to_owned).or(std::env::current_dir().ok()).unwrap_or_default();
        let words: Vec<String> = self
            .document
            .scenario
            .title
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .take(8)
            .map(str::to_lowercase)
            .collect();
        let own =
            self.document.path().and_then(|path| path.file_stem()).map(|stem| stem.to_string_lossy().into_owned());
        let name = own.unwrap_or_else(|| if words.is_empty() { "porowave".into() } else { words.join("-") });
        match (purpose, purpose.extensions().first()) {
            (Purpose::Open, _) if let Some(failed) = &self.files.failed => failed.clone(),
            _ if !purpose.writes() => folder.join(""),
            (_, Some(extension)) => folder.join(name).with_added_extension(extension),
            (_, None) => folder.join(format!("{name}-sweep")),
        }
    }

    pub(super) fn type_path(&mut self, purpose: Purpose) {
        self.dialog = Some(Dialog::Path(PathDialog::new(purpose, self.suggestion(purpose))));
    }

    pub(super) fn ask_for_path(&mut self, purpose: Purpose) {
        if self.files.lacks_dialog || self.store.preferences.always_type_paths {
            return self.type_path(purpose);
        }
        let suggestion = self.suggestion(purpose);
        self.file_job("Waiting for the file dialog", move |_| {
            let (dialog, start) = (rfd::FileDialog::new().set_title(purpose.title()), Instant::now());
            let folder = suggestion.ancestors().find(|folder| folder.is_dir()).unwrap_or(Path::new("."));
            let filtered = |dialog: rfd::FileDialog| {
                dialog.set_directory(folder).add_filter(purpose.extensions().join(", "), &purpose.extensions())
            };
            let path = match purpose {
                Purpose::SweepFolder => dialog.pick_folder(),
                _ if purpose.writes() => filtered(dialog)
                    .set_file_name(suggestion.file_name().unwrap_or_default().to_string_lossy())
                    .save_file(),
                _ => filtered(dialog).add_filter("all files", &["*"]).pick_file(),
            };
            Ok(match path {
                Some(path) => Done::Chosen(purpose, path),
                None if start.elapsed() < QUICKEST_CANCEL => Done::NoDialog(purpose),
                None => Done::Cancelled,
            })
        });
    }

    /// Saves the scenario to its file, and asks for one if it has none.
    pub(super) fn save(&mut self, purpose: Purpose) {
        match self.document.path().cloned() {
            Some(path) => self.use_path(purpose, path),
            None => self.ask_for_path(purpose),
        }
    }

    pub(super) fn use_path(&mut self, purpose: Purpose, path: PathBuf) {
        match purpose {
            Purpose::Open if io::extension(&path, &LOG_EXTENSIONS).is_err() => {
                self.files.failed = Some(path.clone());
                self.file_job("Opening", |_| open(path));
            }
            Purpose::Open | Purpose::ImportLog => self.dialog = Some(Dialog::Import(Box::new(Import::new(path)))),
            Purpose::LayerTable(layer) => {
                self.file_job("Reading", move |_| Ok(Done::Table(layer, PorosityTable::from_file(&path)?)))
            }
            Purpose::SaveScenario => {
                let (lineage, scenario) = (self.document.lineage(), self.document.scenario.clone());
                self.file_job("Saving", move |_| {
                    atomic::write(&path, scenario.to_toml()).map(|()| Done::ScenarioSaved(lineage, scenario, path))
                });
            }
            _ => match self.writer(purpose) {
                Some(write) => self.file_job(format!("Writing {}", path.display()), move |progress| {
                    on_own_threads(|| write(&path, progress)).map(|()| Done::Written(purpose, path))
                }),
                None => self.notices.fail(Error::input("there is nothing to write yet; press Run first")),
            },
        }
    }

    pub(super) fn poll_files(&mut self, ctx: &egui::Context) {
        for path in
            ctx.input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect::<Vec<_>>())
        {
            self.use_path(Purpose::Open, path);
        }
        let mut ended = Vec::new();
        self.files.jobs.retain_mut(|(_, job)| job.poll().map(|done| ended.push(done)).is_none());
        for done in ended {
            self.files.closes_after_saving &= !matches!(done, Err(_) | Ok(Done::Cancelled));
            if let Err(error) = done.and_then(|done| self.finish(ctx, done)) {
                self.notices.fail(error);
            }
        }
    }

    fn finish(&mut self, ctx: &egui::Context, done: Done) -> Result<()> {
        if let Done::Scenario(_, path)
        | Done::Result(_, path)
        | Done::Lesson(_, path)
        | Done::ScenarioSaved(.., path)
        | Done::Written(Purpose::SaveResult, path) = &done
        {
            self.store.remember(path);
            self.files.failed = None;
        }
        match done {
            // The desktop has asked about replacing the name as given, not about the completed one.
            Done::Chosen(purpose, path)
                if purpose.completed(path.clone()) != path && purpose.completed(path.clone()).exists() =>
            {
                self.dialog = Some(Dialog::Path(PathDialog::new(purpose, purpose.completed(path))));
            }
            Done::Chosen(purpose, path) => self.use_path(purpose, purpose.completed(path)),
            Done::NoDialog(purpose) => {
                self.files.lacks_dialog = true;
                self.type_path(purpose);
            }
            Done::Cancelled => {}
            Done::Scenario(scenario, path) => {
                self.end_lesson();
                self.load(scenario, Some(path));
            }
            Done::Result(solution, _) => self.show_result(Subject::new(solution)),
            Done::Lesson(lesson, _) => self.go_to_step(lesson, 0),
            Done::Table(layer, table) => {
                self.document
                    .scenario
                    .layers
                    .get_mut(layer)
                    .ok_or_else(|| Error::input("the table's layer has been deleted"))?
                    .table = Some(table);
            }
            Done::ScenarioSaved(lineage, scenario, path) => {
                self.notices.tell(format!("Saved {}", path.display()));
                self.document.mark_saved(lineage, scenario, path);
                if std::mem::take(&mut self.files.closes_after_saving) {
                    ctx.send_viewport_cmd(egui::ViewportCommand::Close);
                }
            }
            Done::Written(_, path) => self.notices.tell(format!("Wrote {}", path.display())),
        }
        Ok(())
    }
}
