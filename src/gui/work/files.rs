//! Opening, saving and exporting, all in the background.

use std::path::PathBuf;

use super::jobs::{Job, Jobs};
use crate::error::{Error, Result};
use crate::gui::platform::files::{self, Input, Output};
use crate::gui::platform::terms::Answer;
use crate::gui::platform::{chooser, threads};
use crate::gui::state::purpose::Purpose;
use crate::input::grid_file::OpenChoices;
use crate::input::matrix::MatrixChoices;
use crate::io::section;
use crate::render::Subject;
use crate::render::scene::Image;
use crate::scenario::elements::ElementSheet;
use crate::scenario::table_file::TableFile;
use crate::scenario::units::UnitContext;
use crate::scenario::{Domain, History, PorosityTable};

pub enum Done {
    Answered(Purpose, Answer),
    Read(Input, PathBuf),
    /// What the last window had on screen, if that can still be read.
    LastResult(Option<(Subject, PathBuf)>),
    /// A file to import, with the kind of section that it holds; a log has none.
    Recognised(PathBuf, Option<section::Kind>),
    /// With its layer.
    Table(usize, PorosityTable),
    /// A file whose values for that layer have yet to be chosen or placed.
    Grid(usize, OpenChoices, PathBuf),
    /// With its key.
    History(String, History),
    Elements(ElementSheet),
    Backdrop(Image),
    Written {
        output: Output,
        path: PathBuf,
        warning: Option<String>,
    },
}

pub struct Transfer {
    /// What to call it while it lasts.
    pub name: String,
    pub job: Job<Done>,
    is_writing: bool,
}

/// Dropping it waits for what is being written.
#[derive(Default)]
pub struct Files {
    pub transfers: Vec<Transfer>,
}

impl Files {
    fn add(&mut self, name: impl Into<String>, job: Job<Done>) {
        self.transfers.push(Transfer { name: name.into(), job, is_writing: false });
    }

    pub fn ask(&mut self, jobs: &Jobs, purpose: Purpose, suggestion: PathBuf) {
        let job = jobs.delegate(|outbox| {
            chooser::ask(purpose, suggestion, move |answer| outbox.send(Ok(Done::Answered(purpose, answer))))
        });
        self.add("Waiting for the file dialog", job);
    }

    pub fn read(&mut self, jobs: &Jobs, path: PathBuf) {
        self.add("Opening", jobs.start(move |_| Ok(Done::Read(files::read(&path)?, path))));
    }

    pub fn read_last_result(&mut self, jobs: &Jobs, path: PathBuf) {
        let read = move || if let Ok(Input::Result(result)) = files::read(&path) { Some((result, path)) } else { None };
        self.add("Opening", jobs.start(|_| Ok(Done::LastResult(read()))));
    }

    /// `usual` is what it is taken for if that cannot be told.
    pub fn recognise(&mut self, jobs: &Jobs, path: PathBuf, usual: Option<section::Kind>) {
        let kind_of = move |path: &PathBuf| files::kind_of_section(path).or(usual);
        self.add("Reading", jobs.start(move |_| Ok(Done::Recognised(path.clone(), kind_of(&path)))));
    }

    pub fn read_table(&mut self, jobs: &Jobs, layer: usize, domain: Domain, path: PathBuf) {
        let read = move || {
            let open = files::open_choices(&path);
            let leaves_a_choice = open.sheets.len() > 1 || open.listing.is_some();
            match files::read_table(&path, &MatrixChoices::default(), domain) {
                Ok(TableFile::Placed(table)) if open.sheets.len() < 2 || open.listing.is_some() => {
                    Ok(Done::Table(layer, table))
                }
                Err(error) if !leaves_a_choice => Err(error),
                _ => Ok(Done::Grid(layer, open, path)),
            }
        };
        self.add("Reading", jobs.start(|_| read()));
    }

    pub fn read_history(&mut self, jobs: &Jobs, key: String, context: UnitContext, path: PathBuf) {
        self.add(
            "Reading",
            jobs.start(move |_| files::read_history(&path, &key, context).map(|history| Done::History(key, history))),
        );
    }

    pub fn read_elements(&mut self, jobs: &Jobs, tracers: Vec<String>, path: PathBuf) {
        self.add("Reading", jobs.start(move |_| files::read_elements(&path, &tracers).map(Done::Elements)));
    }

    pub fn read_backdrop(&mut self, jobs: &Jobs, path: PathBuf) {
        self.add("Reading", jobs.start(move |_| Ok(Done::Backdrop(files::read_picture(&path)?))));
    }

    /// The `caveat` is told with the news that it is written.
    pub fn write(&mut self, jobs: &Jobs, output: Output, path: PathBuf, caveat: Option<&'static str>) {
        let name = format!("Writing {}", path.file_name().unwrap_or_default().display());
        let job = jobs.start(move |progress| {
            let warning = threads::on_own_threads(|| files::write(&output, &path, progress))?;
            let warning = caveat.map(str::to_owned).into_iter().chain(warning).reduce(|a, b| format!("{a} {b}"));
            Ok(Done::Written { output, path, warning })
        });
        self.transfers.push(Transfer { name, job, is_writing: true });
    }

    pub fn writes(&self) -> impl Iterator<Item = &Transfer> {
        self.transfers.iter().filter(|transfer| transfer.is_writing)
    }

    pub fn is_writing(&self) -> bool {
        self.writes().next().is_some()
    }

    /// A write stays listed until it has cleared up after itself.
    pub fn cancel(&mut self, index: usize) {
        match self.transfers.get(index) {
            Some(transfer) if transfer.is_writing => transfer.job.cancel(),
            Some(_) => drop(self.transfers.remove(index)),
            None => {}
        }
    }

    /// What has ended since the last call, and was not cancelled.
    pub fn poll(&mut self) -> Vec<Result<Done>> {
        let mut ended = Vec::new();
        self.transfers.retain_mut(|transfer| transfer.job.poll().map(|done| ended.push(done)).is_none());
        ended.retain(|done| !matches!(done, Err(Error::Interrupted)));
        ended
    }

    /// Blocks until every write has ended.
    pub fn finish(&mut self) {
        self.transfers.iter_mut().filter(|transfer| transfer.is_writing).for_each(|transfer| transfer.job.wait());
    }
}

impl Drop for Files {
    fn drop(&mut self) {
        self.finish();
    }
}
