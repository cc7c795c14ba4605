//! A file on the disk that is not yet where it belongs.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use tempfile::TempPath;

/// What the names of unfinished files and folders start with.
pub const DRAFT_PREFIX: &str = ".porowave-";

/// A file that is written under another name until it is published.
pub struct Draft {
    pub file: File,
    /// The temporary name and the final one, until the file is published.
    names: Option<(TempPath, PathBuf)>,
}

impl Draft {
    pub fn new(path: &Path) -> io::Result<Self> {
        let existing = std::fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            // A pipe or a device must be written to, not replaced.
            return Ok(Self { file: File::create(path)?, names: None });
        }
        if existing.as_ref().is_some_and(|metadata| metadata.permissions().readonly()) {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        if !folder.is_dir() {
            return Err(io::Error::new(io::ErrorKind::NotFound, format!("there is no folder {}", folder.display())));
        }
        let (file, temporary) =
            tempfile::Builder::new().prefix(DRAFT_PREFIX).make_in(folder, |name| File::create_new(name))?.into_parts();
        if let Some(metadata) = existing {
            file.set_permissions(metadata.permissions())?;
        }
        Ok(Self { file, names: Some((temporary, path)) })
    }

    /// Where the file lies before it is published, for writers that want a name.
    pub fn temporary_path(&self) -> Option<&Path> {
        self.names.as_ref().map(|(temporary, _)| temporary.as_ref())
    }

    /// Gives the file its name, once. It can still be appended to.
    pub fn publish(&mut self) -> io::Result<()> {
        let Some((temporary, path)) = self.names.take() else { return Ok(()) };
        self.file.sync_all()?;
        Ok(temporary.persist(path)?)
    }
}
