//! Files by the browser's picker. A file has a name there, but no folder.

use std::path::{Path, PathBuf};

use wasm_bindgen::closure::Closure;

use super::host;
use super::threads::Worker;
use crate::gui::platform::terms::{Answer, Found};
use crate::gui::state::purpose::Purpose;
use crate::input::source;

/// What is written becomes a download of the suggested name.
pub fn ask(purpose: Purpose, suggestion: PathBuf, reply: impl FnOnce(Answer) + 'static) -> Worker {
    if purpose.writes() {
        reply(Answer::Chosen(suggestion));
    } else {
        // A scenario is opened together with its tables, which may be of many kinds.
        let extensions = if purpose == Purpose::Open { Vec::new() } else { purpose.extensions() };
        let extensions: Vec<String> = extensions.iter().map(|extension| format!(".{extension}")).collect();
        let picked = |name: Option<String>| reply(name.map_or(Answer::Cancelled, |name| Answer::Chosen(name.into())));
        host::pick(&extensions.join(","), Closure::once_into_js(picked));
    }
    Worker::default()
}

pub fn look_at(path: &Path) -> Found {
    if source::is_file(path) { Found::File } else { Found::Nothing }
}

pub fn folder_near(_: Option<&PathBuf>) -> PathBuf {
    PathBuf::new()
}

pub fn typed(text: &str) -> PathBuf {
    text.into()
}

pub fn absolute(path: &Path) -> PathBuf {
    path.to_owned()
}
