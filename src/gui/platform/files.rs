//! Reading and writing the user's files.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::gui::state::draft::Draft;
use crate::gui::state::lesson::Lesson;
use crate::input::grid_file::{GridFile, OpenChoices};
use crate::input::image::{self, Bitmap};
use crate::input::matrix::MatrixChoices;
use crate::input::page::MAX_TABLE_MB;
use crate::io::export::charted::{self, Charted};
use crate::io::log::{self, Candidates, Columns, Log};
use crate::io::picture::{self, Choices};
use crate::io::{self, atomic, export, section, video};
use crate::measure::{Field, Variable};
use crate::progress::Progress;
use crate::render::scene::Image;
use crate::render::{Film, Subject};
use crate::scenario::elements::ElementSheet;
use crate::scenario::table_file::TableFile;
use crate::scenario::units::UnitContext;
use crate::scenario::{Domain, History, Scenario, limits};
use crate::solution::Solution;
use crate::study::converge::Convergence;
use crate::study::sweep::{self, Folder, Outcome, PLAN, Sweep, TABLE};

const LONGEST_SIDE: usize = 2048;

pub enum Input {
    Scenario(Box<Scenario>),
    Result(Subject),
    Lesson(Arc<Lesson>),
    Sweep(Box<SweepState>),
}

/// A sweep as far as it has come, and where its cases are kept.
#[derive(Clone)]
pub struct SweepState {
    pub sweep: Sweep,
    pub outcomes: Vec<Outcome>,
    pub folder: Option<Arc<Folder>>,
}

#[derive(Clone)]
pub enum Output {
    /// With the document's line of edits that it belongs to.
    Scenario(usize, Box<Scenario>),
    Result(Subject),
    /// For another program, in the format that the extension names. It has these fields beside the usual ones.
    Data(Subject, Vec<Field>),
    Numbers(Charted),
    Picture(Film, Choices),
    Sweep(Box<SweepState>),
    SweepTable(Box<SweepState>),
    Convergence(Arc<Convergence>),
    Lesson(Arc<Draft>),
}

/// The folder of the sweep that a path stands for: the folder itself, its plan or its table.
pub fn sweep_at(path: &Path) -> Option<PathBuf> {
    let folder = if path.ends_with(PLAN) || path.ends_with(TABLE) { path.with_file_name("") } else { path.to_owned() };
    folder.join(PLAN).is_file().then_some(folder)
}

/// Where a new sweep keeps its cases. A browser has no such place.
pub fn scratch_folder() -> Result<Option<Arc<Folder>>> {
    if cfg!(target_family = "wasm") { Ok(None) } else { Folder::scratch().map(|folder| Some(Arc::new(folder))) }
}

/// A picture to draw over.
pub fn read_picture(path: &Path) -> Result<Image> {
    let bytes = crate::input::read_bytes(path, MAX_TABLE_MB)?;
    let Bitmap { size, pixels } =
        image::read(&bytes).map_err(|cause| Error::input(format!("{} {cause}", path.display())))?;
    // Clear parts lie on white.
    let on_white = |[r, g, b, opacity]: [u16; 4]| {
        let shade = |channel: u16| 255.0 - f64::from(u16::MAX - channel) * f64::from(opacity) / (65_535.0 * 257.0);
        [shade(r) as u8, shade(g) as u8, shade(b) as u8, 255]
    };
    let full = Image { size, pixels: pixels.into_iter().map(on_white).collect() };
    Ok(full.within(LONGEST_SIDE).unwrap_or(full))
}

pub fn read(path: &Path) -> Result<Input> {
    if let Some(folder) = sweep_at(path) {
        let mut sweep = Sweep::open(&folder)?;
        let folder = Folder::at(&folder);
        let outcomes = folder.outcomes(&mut sweep);
        return Ok(Input::Sweep(Box::new(SweepState { sweep, outcomes, folder: Some(Arc::new(folder)) })));
    }
    if io::result::is_result(path) || io::extension(path, &["pwr"]).is_ok() {
        return Ok(Input::Result(Subject::new(Solution::open(path)?)));
    }
    if io::extension(path, &["json"]).is_ok() {
        if cfg!(target_family = "wasm") {
            return Err(Error::input(format!("{} is no scenario, result or lesson", path.display())));
        }
        let remedy = "if it belongs to a sweep, open that sweep's sweep.json";
        return Err(Error::input(format!("{} is no scenario, result or lesson; {remedy}", path.display())));
    }
    let text = crate::input::read_text(path, limits::FILE_MB)?;
    if Lesson::is_in(&text) {
        let find = |name: &str| match Path::new(name).extension() {
            Some(_) => Scenario::from_file(path.with_file_name(name)),
            None => Scenario::preset(name),
        };
        let mut lesson = Lesson::read(&text, &path.display().to_string(), &find)?;
        lesson.next = lesson.next.map(|name| path.with_file_name(name));
        return Ok(Input::Lesson(Arc::new(lesson)));
    }
    // A drawing may be saved with a value that cannot work yet; it opens with that value marked.
    let unchecked = |error| Scenario::from_unchecked_toml(&text).ok_or(error);
    Ok(Input::Scenario(Box::new(Scenario::from_file(path).or_else(unchecked)?)))
}

pub fn read_table(path: &Path, choices: &MatrixChoices, domain: Domain) -> Result<TableFile> {
    TableFile::read(path, choices, domain)
}

/// What a file leaves open about its grid.
pub fn open_choices(path: &Path) -> OpenChoices {
    let file = crate::input::read_bytes(path, MAX_TABLE_MB).and_then(|bytes| GridFile::of_bytes(&bytes, ""));
    file.map(|file| file.open_choices()).unwrap_or_default()
}

pub fn read_history(path: &Path, key: &str, context: UnitContext) -> Result<History> {
    History::read(path, None, key, context)
}

pub fn read_elements(path: &Path, tracers: &[String]) -> Result<ElementSheet> {
    ElementSheet::read(path, tracers)
}

/// The columns that could be chosen, and the log with those that are.
pub fn read_log(path: &Path, columns: &Columns) -> (Candidates, Result<Log>) {
    (log::candidates(path, columns).unwrap_or_default(), Log::read(path, columns))
}

/// What kind of section a file holds, unless it is a log or cannot be told.
pub fn kind_of_section(path: &Path) -> Option<section::Kind> {
    section::kind_of(path, &Default::default()).filter(|_| Log::read(path, &Columns::default()).is_err())
}

/// The columns that a table of picks has, and the section.
pub fn read_section(
    path: &Path,
    kind: section::Kind,
    choices: &section::Choices,
) -> (Vec<String>, Result<section::Geology>) {
    let columns = (kind == section::Kind::Picks).then(|| section::pick_columns(path, choices).ok()).flatten();
    (columns.unwrap_or_default(), section::Geology::read(path, kind, choices))
}

/// Returns a warning, if there is one.
pub fn write(output: &Output, path: &Path, progress: &Progress) -> Result<Option<String>> {
    match output {
        Output::Picture(film, choices) => return picture::write_film(path, film, choices, progress),
        Output::Scenario(_, scenario) => atomic::write(path, scenario.to_toml())?,
        Output::Lesson(draft) => atomic::write(path, draft.lesson()?.text)?,
        Output::Result(subject) => subject.save(path)?,
        Output::Data(subject, fields) => {
            let also = fields.iter().copied().map(Variable::Field).collect();
            export::write(path, subject, &export::Options { also, ..export::Options::new(subject) }, progress)?;
        }
        Output::Numbers(charted) => charted::write(path, charted)?,
        Output::Sweep(state) => {
            let from = state.folder.as_ref().ok_or_else(|| Error::input("a browser cannot write a folder"))?;
            state.sweep.save(&state.outcomes, from, path, progress)?;
        }
        Output::SweepTable(state) => sweep::write_table(&state.sweep, &state.outcomes, path)?,
        Output::Convergence(study) => study.write(path)?,
    }
    Ok(None)
}

/// Why a movie cannot be written as MP4 here, if it cannot.
pub fn lack_of_mp4() -> Option<&'static str> {
    video::encoder().err()
}
