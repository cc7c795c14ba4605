//! One writer to a file at a time.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use super::disk;
use super::draft::destination;
use super::owner::{self, Owner};
use crate::error::{Error, Result};

/// The hold of one process on a small file. It ends with that process, so a kill blocks nothing. It is the system's
/// lock, or on a disk without locks the process's mark in the file.
pub struct Claim(File);

/// Why a file cannot be claimed.
#[derive(Debug, PartialEq)]
pub enum Refusal {
    Held,
    /// On a disk without locks, it has the mark of another machine.
    PerhapsHeld,
    Unwritable,
}

impl Claim {
    pub fn take(path: &Path) -> Result<Self, Refusal> {
        // Windows locks no file that is open only for appending.
        let opened = File::options().create(true).truncate(false).read(true).write(true).open(path);
        let mut file = opened.map_err(|_| Refusal::Unwritable)?;
        if let Some(is_locked) = disk::try_lock(&file) {
            return is_locked.then(|| Self(file)).ok_or(Refusal::Held);
        }
        let mut mark = String::new();
        let _ = (&file).take(100).read_to_string(&mut mark);
        match Owner::of(&mark) {
            Owner::Running => Err(Refusal::Held),
            Owner::Unknown if !mark.is_empty() => Err(Refusal::PerhapsHeld),
            _ => {
                let marked = file.set_len(0).and_then(|()| std::io::Seek::rewind(&mut file));
                marked.and_then(|()| file.write_all(owner::own_mark().as_bytes())).map_err(|_| Refusal::Unwritable)?;
                Ok(Self(file))
            }
        }
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        let _ = self.0.set_len(0);
    }
}

/// A claim on a hidden file beside the one that is written, since that one is replaced.
pub struct Lock {
    path: PathBuf,
    _claim: Claim,
}

impl Lock {
    /// There is none on a pipe or a device. A cluster's job that was killed may go on from another machine.
    pub fn take(target: &Path) -> Result<Option<Self>> {
        if target.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return Ok(None);
        }
        let real = destination(target).map_err(Error::writing(target))?;
        let path = real.with_file_name(format!(".{}.lock", real.file_name().unwrap_or_default().display()));
        // A holder removes the file before it lets go, so a claim on one that is gone is taken again.
        for _ in 0..100 {
            match Claim::take(&path) {
                Ok(claim) if is_at(&claim.0, &path) => return Ok(Some(Self { path, _claim: claim })),
                Ok(_) => {}
                Err(Refusal::Held) => {
                    let name = target.display();
                    return Err(Error::input(format!(
                        "another run is writing {name}; wait for it, or name another output"
                    )));
                }
                Err(Refusal::PerhapsHeld) if fs::remove_file(&path).is_ok() => {}
                Err(_) => break,
            }
        }
        Ok(None)
    }
}

#[cfg(unix)]
fn is_at(file: &File, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    file.metadata().is_ok_and(|own| path.metadata().is_ok_and(|named| own.ino() == named.ino()))
}

#[cfg(not(unix))]
fn is_at(_: &File, path: &Path) -> bool {
    path.exists()
}

impl Drop for Lock {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}
