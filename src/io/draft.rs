//! A file on the disk that is not yet where it belongs.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use tempfile::{TempDir, TempPath};

use super::disk;
use super::owner::{self, Owner};

/// What the names of unfinished files and folders start with. Their owner's mark and some random letters follow.
const DRAFT_PREFIX: &str = ".porowave-";
const RANDOM_LETTERS: usize = 6;
/// A draft of another machine counts as abandoned when it has not changed for so long.
const PATIENCE: Duration = Duration::from_hours(48);
/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// A file that is written under another name until it is published.
pub struct Draft {
    pub file: File,
    /// The temporary name and the final one, until the file is published.
    names: Option<(TempPath, PathBuf)>,
}

/// Where writing to a path puts the file: at the end of its links, whether or not one is there yet.
pub fn destination(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path = path.with_file_name("").join(target);
    }
    Err(io::Error::other("its links lead in a circle"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The start of a new draft's name. The first in a folder clears it of abandoned ones.
fn prefix_in(folder: &Path) -> String {
    static CLEARED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    let mut cleared = CLEARED.lock().unwrap_or_else(PoisonError::into_inner);
    if !cleared.iter().any(|known| known == folder) {
        cleared.push(folder.to_owned());
        remove_abandoned(folder);
    }
    format!("{DRAFT_PREFIX}{}-", owner::own_mark())
}

fn remove_abandoned(folder: &Path) {
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let name = entry.file_name();
        let Some(rest) = name.to_str().and_then(|name| name.strip_prefix(DRAFT_PREFIX)) else { continue };
        let parts: Vec<&str> = rest.split('-').collect();
        let is_random = |letters: &str| {
            letters.len() == RANDOM_LETTERS && letters.bytes().all(|letter| letter.is_ascii_alphanumeric())
        };
        // A name without a mark could be a user's own word.
        let is_draft = match parts[..] {
            [machine, _, letters] => {
                machine.len() == 8 && u32::from_str_radix(machine, 16).is_ok() && is_random(letters)
            }
            [letters] => is_random(letters) && !letters.bytes().all(|letter| letter.is_ascii_lowercase()),
            _ => false,
        };
        let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
        let is_abandoned = || match Owner::of(rest) {
            Owner::Unknown => age().is_some_and(|age| age > PATIENCE),
            owner => owner == Owner::Ended,
        };
        if is_draft && is_abandoned() {
            let _ = fs::remove_file(entry.path()).or_else(|_| fs::remove_dir_all(entry.path()));
        }
    }
}

/// A hidden folder beside a path, which is removed with what it holds.
pub fn draft_folder(beside: &Path) -> io::Result<TempDir> {
    let folder = folder_of(beside);
    tempfile::Builder::new().prefix(&prefix_in(folder)).rand_bytes(RANDOM_LETTERS).tempdir_in(folder)
}

impl Draft {
    pub fn new(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            // A pipe or a device must be written to, not replaced.
            return Ok(Self { file: File::create(path)?, names: None });
        }
        if existing.as_ref().is_some_and(|metadata| metadata.permissions().readonly()) {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        let path = std::path::absolute(destination(path)?)?;
        let folder = folder_of(&path);
        if !folder.is_dir() {
            return Err(io::Error::new(io::ErrorKind::NotFound, format!("there is no folder {}", folder.display())));
        }
        let mut options = File::options();
        options.read(true).write(true).create_new(true);
        // A private file stays so even where its permissions cannot be set afterwards.
        #[cfg(unix)]
        if let Some(metadata) = &existing {
            use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
            options.mode(metadata.mode() | 0o600);
        }
        let prefix = prefix_in(folder);
        let named = tempfile::Builder::new()
            .prefix(&prefix)
            .rand_bytes(RANDOM_LETTERS)
            .make_in(folder, |name| options.open(name));
        let (file, temporary) = named?.into_parts();
        if let Some(metadata) = existing {
            disk::set_permissions(&file, metadata.permissions());
        }
        Ok(Self { file, names: Some((temporary, path)) })
    }

    /// Where the file lies until it is published, for writers that want a name.
    pub fn temporary_path(&self) -> Option<&Path> {
        self.names.as_ref().map(|(temporary, _)| temporary.as_ref())
    }

    /// Gives the file its name, once. It can still be appended to. If that fails, it stays a draft.
    pub fn publish(&mut self) -> io::Result<()> {
        let Some((temporary, path)) = &mut self.names else { return Ok(()) };
        disk::sync(&self.file)?;
        fs::rename(&temporary, path)?;
        temporary.disable_cleanup(true);
        self.names = None;
        Ok(())
    }
}
