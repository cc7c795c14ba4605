//! Opening, saving and exporting, all in the background.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use eframe::egui;

use super::app::App;
use super::dialogs::Dialog;
use super::dialogs::import::Import;
use super::dialogs::path::PathDialog;
use super::jobs::{Job, on_own_threads};
use super::lesson::Lesson;
use super::tabs::Tab;
use super::tabs::grid::GridView;
use crate::error::{Error, Result};
use crate::io::{self, atomic, export, picture};
use crate::progress::Progress;
use crate::render::Subject;
use crate::render::views::{Request, View};
use crate::scenario::{PorosityTable, Scenario, limits};
use crate::solution::Solution;

/// A file dialog that answers sooner than anyone could cancel it has failed to appear.
const QUICKEST_CANCEL: Duration = Duration::from_millis(700);
const LOG_EXTENSIONS: [&str; 4] = ["las", "csv", "tsv", "txt"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    Open,
    ImportLog,
    LayerTable(usize),
    SaveScenario,
    SaveResult,
    /// With the extension to suggest.
    ExportData(&'static str),
    ExportPicture,
    ExportMovie,
    SweepFolder,
}

impl Purpose {
    pub fn title(self) -> &'static str {
        match self {
            Self::Open => "Open a scenario, a result or a lesson",
            Self::ImportLog => "Import a well log",
            Self::LayerTable(_) => "Load a table of porosity",
            Self::SaveScenario => "Save the scenario",
            Self::SaveResult => "Save the result",
            Self::ExportData(_) => "Export data",
            Self::ExportPicture => "Export this view as a figure",
            Self::ExportMovie => "Export this view as a movie",
            Self::SweepFolder => "Save the sweep's table and contact sheet",
        }
    }

    /// The usual one first; none for a folder.
    pub fn extensions(self) -> Vec<&'static str> {
        match self {
            Self::Open => vec!["toml", "pwr"],
            Self::ImportLog => LOG_EXTENSIONS.to_vec(),
            Self::LayerTable(_) => LOG_EXTENSIONS[1..].to_vec(),
            Self::SaveScenario => vec!["toml"],
            Self::SaveResult => vec!["pwr"],
            Self::ExportData(extension) => vec![extension],
            Self::ExportPicture => vec!["png", "svg"],
            Self::ExportMovie => vec!["gif"],
            Self::SweepFolder => Vec::new(),
        }
    }

    pub fn writes(self) -> bool {
        !matches!(self, Self::Open | Self::ImportLog | Self::LayerTable(_))
    }

    /// A path to write to, with the usual extension added if it has none that fits.
    pub fn completed(self, path: PathBuf) -> PathBuf {
        match self.extensions()[..] {
            [usual, ..] if self.writes() && !path.is_dir() && io::extension(&path, &self.extensions()).is_err() => {
                path.with_added_extension(usual)
            }
            _ => path,
        }
    }
}

type Writing = Box<dyn FnOnce(&Path, &Progress) -> Result<()> + Send>;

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
    jobs: Vec<(&'static str, Job<Done>)>,
    /// Whether to ask for typed paths rather than try the desktop's dialog.
    pub types_paths: bool,
    pub closes_after_saving: bool,
}

impl Files {
    /// The progress of what is being read or written, with the means to cancel it.
    pub fn show_progress(&mut self, ui: &mut egui::Ui) {
        self.jobs.retain(|(name, job)| {
            let row = ui.horizontal(|ui| {
                ui.label(*name);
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
    if Lesson::is_in(&crate::input::read_text(&path, limits::FILE_MB)?) {
        return Ok(Done::Lesson(Lesson::from_file(&path)?, path));
    }
    // A drawing may be saved with a value that cannot work yet; it opens with that value marked.
    let unchecked = |error| {
        crate::input::read_text(&path, limits::FILE_MB)
            .ok()
            .and_then(|text| Scenario::from_unchecked_toml(&text))
            .ok_or(error)
    };
    Ok(Done::Scenario(Scenario::from_file(&path).or_else(unchecked)?, path))
}

impl App {
    fn file_job(&mut self, name: &'static str, work: impl FnOnce(&Progress) -> Result<Done> + Send + 'static) {
        self.files.jobs.push((name, self.jobs.start(work)));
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
        if purpose.writes() { purpose.completed(folder.join(name)) } else { folder.join("") }
    }

    pub(super) fn type_path(&mut self, purpose: Purpose) {
        self.dialog = Some(Dialog::Path(PathDialog::new(purpose, self.suggestion(purpose))));
    }

    pub(super) fn ask_for_path(&mut self, purpose: Purpose) {
        if self.files.types_paths {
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
            Purpose::Open if io::extension(&path, &LOG_EXTENSIONS).is_err() => self.file_job("Opening", |_| open(path)),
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
                Some(write) => self.file_job("Writing", move |progress| {
                    on_own_threads(|| write(&path, progress)).map(|()| Done::Written(purpose, path))
                }),
                None => self.notices.fail(Error::input("there is nothing to write yet; press Run first")),
            },
        }
    }

    /// The work of writing what is on screen.
    fn writer(&self, purpose: Purpose) -> Option<Writing> {
        if purpose == Purpose::SweepFolder {
            let sweep = self.sweep.sweep.as_ref()?.0.clone();
            return Some(Box::new(move |folder, progress| sweep.run(folder, progress).map(drop)));
        }
        let subject = self.run.result.clone()?;
        let (time, line, probes) =
            (self.timeline.wanted.min(subject.time_myr()), self.lookout.line, self.results.marks.probes.clone());
        Some(match purpose {
            Purpose::SaveResult => Box::new(move |path, _| subject.save(path)),
            Purpose::ExportData(_) => {
                let probes = if self.results.shows_histories { probes } else { Vec::new() };
                Box::new(move |path, progress| {
                    export::write(
                        path,
                        &subject,
                        &export::Options { time, line, probes, ..export::Options::new(&subject) },
                        progress,
                    )
                })
            }
            Purpose::ExportMovie => {
                let request = self.movie_request(&subject);
                Box::new(move |path, progress| {
                    picture::write_view(
                        path,
                        &subject,
                        (time, picture::USUAL_FRAMES),
                        |time| request.figure(&subject, time),
                        progress,
                    )
                })
            }
            _ => {
                let figure = match self.tab {
                    Tab::Draw => self.draw.figure(&self.document.scenario.title),
                    Tab::Grid => self.grid.figure(&subject, time),
                    Tab::Compare => self.compare.figure(),
                    Tab::Results | Tab::Sweep => self.results.figure(&subject, time),
                };
                (!figure.columns.is_empty()).then_some(())?;
                Box::new(move |path, _| picture::write_figure(path, &figure, &io::provenance(&subject)))
            }
        })
    }

    fn movie_request(&self, subject: &Subject) -> Request {
        let (view, choices) = match (self.tab, self.grid.view) {
            (Tab::Grid, GridView::Solid) => (View::Solid, &[self.grid.choice][..]),
            (Tab::Grid, _) => (View::Grid, &[self.grid.choice][..]),
            _ => (View::Results, &self.results.choices[..]),
        };
        let fields = choices.iter().map(|choice| choice.field.within(subject.scenario())).collect();
        Request {
            fields,
            line: self.lookout.line,
            flow: self.results.flow,
            pose: self.grid.pose,
            ..Request::new(view, subject)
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
                self.files.types_paths = true;
                self.type_path(purpose);
            }
            Done::Cancelled => {}
            Done::Scenario(scenario, path) => self.load(scenario, Some(path)),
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
                if self.files.closes_after_saving {
                    self.close(ctx);
                }
            }
            Done::Written(_, path) => self.notices.tell(format!("Wrote {}", path.display())),
        }
        Ok(())
    }
}
