//! Files that are replaced whole or not at all.

use std::io::{self, Write};
use std::path::Path;

#[cfg(target_family = "wasm")]
pub use super::download::Draft;
#[cfg(not(target_family = "wasm"))]
pub use super::draft::Draft;
pub use super::draft::draft_folder;
use crate::error::{Error, Result};

/// Writes a file through `fill`. If that fails, an earlier file of the same name stays as it was.
pub fn write_with(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let attempt = || {
        let mut draft = Draft::new(path)?;
        let mut buffered = io::BufWriter::new(&draft.file);
        fill(&mut buffered)?;
        buffered.into_inner()?;
        draft.publish()
    };
    attempt().map_err(Error::writing(path))
}

pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    write_with(path, |file| file.write_all(contents.as_ref()))
}

pub fn create_folder(path: &Path) -> Result<()> {
    std::fs::create_dir_all(path).map_err(Error::writing(path))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_no_litter() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("kept.txt");
        write(&path, "old").unwrap();
        let failure = write_with(&path, |file| file.write_all(b"half").and(Err(io::ErrorKind::StorageFull.into())));
        assert!(failure.unwrap_err().to_string().contains("kept.txt"));
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
