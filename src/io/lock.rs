//! One writer to a file at a time.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};

/// A lock on a hidden file beside the one that is written, since that one is replaced. The system releases it when
/// the process ends, so a file that a kill leaves behind blocks nothing.
pub struct Lock {
    path: PathBuf,
    _file: File,
}

impl Lock {
    /// There is none on a pipe or a device, or where the file system has no locks.
    pub fn take(target: &Path) -> Result<Option<Self>> {
        if target.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return Ok(None);
        }
        let real = target.canonicalize().unwrap_or_else(|_| target.to_owned());
        let path = real.with_file_name(format!(".{}.lock", real.file_name().unwrap_or_default().display()));
        // A holder removes the file before it lets go, so a lock on one that is gone is taken again.
        for _ in 0..100 {
            // Windows locks no file that is open only for appending.
            let Ok(file) = File::options().create(true).read(true).append(true).open(&path) else { break };
            match file.try_lock() {
                Ok(()) if is_at(&file, &path) => return Ok(Some(Self { path, _file: file })),
                Ok(()) => {}
                Err(TryLockError::WouldBlock) => {
                    let name = target.display();
                    return Err(Error::input(format!(
                        "another run is writing {name}; wait for it, or name another output"
                    )));
                }
                Err(TryLockError::Error(_)) => {
                    let _ = fs::remove_file(&path);
                    break;
                }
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
