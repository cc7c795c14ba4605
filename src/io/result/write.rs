//! Writing a result, at once or slab by slab.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{END, FORMAT, HEADER, Header, MAGIC, ROOTS, SLAB, packing, payload};
use crate::error::{Error, Result};
use crate::io::atomic::Draft;
use crate::io::lock::Lock;
use crate::solution::{Content, Solution};

/// A result file that follows a solution as it grows.
pub struct Writer {
    path: PathBuf,
    draft: Draft,
    slabs: usize,
    _lock: Option<Lock>,
}

impl Solution {
    /// Writes a `.pwr` file, with the scenario inside. An earlier file is replaced only once that has succeeded.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        Writer::new(path.as_ref(), self)?.finish(self)
    }
}

impl Writer {
    /// Leaves an earlier file at `path` alone until there is a slab to put in its place.
    pub fn new(path: &Path, solution: &Solution) -> Result<Self> {
        let lock = Lock::take(path)?;
        let start = || {
            let mut writer = Self { path: path.to_owned(), draft: Draft::new(path)?, slabs: 0, _lock: lock };
            (&writer.draft.file).write_all(&[&MAGIC[..], &FORMAT.to_le_bytes()].concat())?;
            writer.record(HEADER, &serde_json::to_vec(&Header::of(solution))?)?;
            Ok(writer)
        };
        start().map_err(Error::writing(path))
    }

    /// Appends the slabs that the file does not have yet.
    pub fn update(&mut self, solution: &Solution) -> Result<()> {
        self.append(solution).and_then(|()| self.draft.publish()).map_err(Error::writing(&self.path))
    }

    pub fn finish(mut self, solution: &Solution) -> Result<()> {
        let mut finish = || {
            self.append(solution)?;
            self.record(END, &serde_json::to_vec(&solution.halt)?)?;
            self.draft.publish()
        };
        finish().map_err(Error::writing(&self.path))
    }

    /// Whether the file at the path is this one, and so holds every slab that was written without an error.
    pub fn is_published(&self) -> bool {
        self.draft.temporary_path().is_none()
    }

    fn append(&mut self, solution: &Solution) -> io::Result<()> {
        for slab in &solution.slabs[self.slabs..] {
            if let (0, Content::Prisms(first)) = (self.slabs, &slab.content) {
                self.record(ROOTS, &payload::encode_roots(&first.mesh.roots))?;
            }
            self.record(SLAB, &payload::encode_slab(slab)?)?;
            self.slabs += 1;
        }
        Ok(())
    }

    fn record(&mut self, tag: &[u8; 4], payload: &[u8]) -> io::Result<()> {
        (&self.draft.file).write_all(&record(tag, payload)?)
    }
}

pub(super) fn record(tag: &[u8; 4], payload: &[u8]) -> io::Result<Vec<u8>> {
    let packed = packing::pack(payload)?;
    Ok([&tag[..], &(packed.len() as u32).to_le_bytes(), &crc32fast::hash(&packed).to_le_bytes(), &packed].concat())
}
