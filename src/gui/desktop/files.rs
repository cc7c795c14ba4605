//! Reading and writing the user's files.

use std::path::Path;
use std::sync::Arc;

use super::threads::on_own_threads;
use crate::error::{Error, Result};
use crate::gui::state::lesson::Lesson;
use crate::io::log::{self, Candidates, Columns, Log};
use crate::io::picture::{self, Choices};
use crate::io::{self, atomic, export, video};
use crate::progress::Progress;
use crate::render::{Film, Subject};
use crate::scenario::{PorosityTable, Scenario, limits};
use crate::solution::Solution;
use crate::study::sweep::Sweep;

pub enum Input {
    Scenario(Box<Scenario>),
    Result(Subject),
    Lesson(Arc<Lesson>),
}

#[derive(Clone)]
pub enum Output {
    /// With the document's line of edits that it belongs to.
    Scenario(usize, Box<Scenario>),
    Result(Subject),
    Data(Subject, Arc<export::Options>),
    Picture(Film, Choices),
    Sweep(Arc<Sweep>),
}

pub fn read(path: &Path) -> Result<Input> {
    if io::result::is_result(path) || io::extension(path, &["pwr"]).is_ok() {
        return Ok(Input::Result(Subject::new(Solution::open(path)?)));
    }
    if io::extension(path, &["json"]).is_ok() {
        let remedy = "if it belongs to a sweep, open one of the .pwr files in the sweep's folder `cases`";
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

pub fn read_table(path: &Path) -> Result<PorosityTable> {
    PorosityTable::from_file(path)
}

/// The columns that could be chosen, and the log with those that are.
pub fn read_log(path: &Path, columns: &Columns) -> (Candidates, Result<Log>) {
    (log::candidates(path).unwrap_or_default(), Log::read(path, columns))
}

/// Returns a warning, if there is one.
pub fn write(output: &Output, path: &Path, progress: &Progress) -> Result<Option<String>> {
    on_own_threads(|| {
        match output {
            Output::Picture(film, choices) => return picture::write_film(path, film, choices, progress),
            Output::Scenario(_, scenario) => atomic::write(path, scenario.to_toml())?,
            Output::Result(subject) => subject.save(path)?,
            Output::Data(subject, options) => export::write(path, subject, options, progress)?,
            Output::Sweep(sweep) => drop(sweep.run(path, progress)?),
        }
        Ok(None)
    })
}

/// Why a movie cannot be written as MP4 here, if it cannot.
pub fn lack_of_mp4() -> Option<&'static str> {
    (!video::is_available()).then_some(video::NO_ENCODER)
}
