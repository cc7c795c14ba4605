//! Finding the path of a file, by the desktop's dialog or by typing.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::threads::{self, Worker};
use crate::gui::platform::terms::{Answer, Found};
use crate::gui::state::purpose::Purpose;

/// A file dialog that answers sooner than anyone could cancel it has failed to appear.
const QUICKEST_CANCEL: Duration = Duration::from_millis(700);

pub fn ask(purpose: Purpose, suggestion: PathBuf, reply: impl FnOnce(Answer) + Send + 'static) -> Worker {
    let shown = move || crate::error::contain_panic(|| Ok(wait_for_user(purpose, &suggestion)));
    threads::spawn(move || reply(shown().unwrap_or(Answer::NoDialog)))
}

fn wait_for_user(purpose: Purpose, suggestion: &Path) -> Answer {
    let (dialog, start) = (rfd::FileDialog::new().set_title(purpose.title()), Instant::now());
    let folder = suggestion.ancestors().find(|folder| folder.is_dir()).unwrap_or(Path::new("."));
    let filtered = |dialog: rfd::FileDialog| {
        let patterns = match cfg!(any(windows, target_os = "macos")) {
            true => purpose.extensions().into_iter().map(str::to_owned).collect(),
            false => purpose.patterns(),
        };
        dialog.set_directory(folder).add_filter(purpose.extensions().join(", "), &patterns)
    };
    let name = suggestion.file_name().unwrap_or_default().to_string_lossy();
    let path = match purpose {
        Purpose::SweepFolder => dialog.pick_folder(),
        _ if purpose.writes() => filtered(dialog).set_file_name(name).save_file(),
        // Its dialog has no list of filters: it greys out what none names, and takes "*" for an extension.
        _ if cfg!(target_os = "macos") => dialog.set_directory(folder).pick_file(),
        _ => filtered(dialog).add_filter("all files", &["*"]).pick_file(),
    };
    match path {
        Some(path) => Answer::Chosen(path),
        None if start.elapsed() < QUICKEST_CANCEL => Answer::NoDialog,
        None => Answer::Cancelled,
    }
}

pub fn look_at(path: &Path) -> Found {
    match path.metadata() {
        Ok(metadata) if metadata.is_dir() => Found::Folder,
        Ok(_) => Found::File,
        Err(_) if path.parent().is_some_and(|folder| folder.as_os_str().is_empty() || folder.is_dir()) => {
            Found::Nothing
        }
        Err(_) => Found::NoFolder,
    }
}

/// The folder of a file if it still exists, or else the working folder.
pub fn folder_near(file: Option<&PathBuf>) -> PathBuf {
    let known = file.and_then(|file| file.parent()).filter(|folder| folder.is_dir());
    known.map(Path::to_owned).or(std::env::current_dir().ok()).unwrap_or_default()
}

/// A path as a shell would read it: without quotes, and with `~` for the home folder.
pub fn typed(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['"', '\'']);
    text.strip_prefix("~/").zip(dirs::home_dir()).map_or_else(|| text.into(), |(rest, home)| home.join(rest))
}

/// The same file, from whatever working folder.
pub fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}
