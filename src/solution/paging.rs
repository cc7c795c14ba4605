//! The slabs of a long run go to the disk, so that memory does not limit its length.

use std::io;
use std::sync::Arc;

use super::{Checkpoint, Content, SavedRun, Slab, Solution};
use crate::mesh::Mesh;
use crate::paged::{self, Paged};

/// A solution keeps this many prisms in memory, some 80 MB. Most runs thus need no temporary file.
const KEPT_PRISMS: usize = 100_000;
/// A slab with fewer prisms is not worth a mapping, of which a process may have only so many.
const LEAST_PAGED_PRISMS: usize = 128;

impl Solution {
    pub(crate) fn prisms_in_memory(&self) -> usize {
        self.slabs.iter().map(|slab| slab.prisms_in_memory()).sum()
    }

    /// Moves the last slab to the disk if `in_memory` prisms are too many, and returns how many stay.
    ///
    /// Where the disk refuses, the slab stays as it is.
    pub(crate) fn page_out_last_slab(&mut self, in_memory: usize) -> usize {
        let Some(slab) = self.slabs.last_mut() else { return in_memory };
        let prisms = slab.prisms_in_memory();
        if in_memory <= KEPT_PRISMS || prisms < LEAST_PAGED_PRISMS {
            return in_memory;
        }
        let Ok(paged) = slab.paged_out() else { return in_memory };
        *slab = Arc::new(paged);
        in_memory - prisms
    }
}

impl Slab {
    /// Those of the space-time method. The baseline's slabs are few, and bounded in size.
    pub fn prisms_in_memory(&self) -> usize {
        match &self.content {
            Content::Prisms(slab) if slab.prisms.is_in_memory() => slab.prisms.len(),
            _ => 0,
        }
    }

    /// The same slab with its bulk on the disk. A twentieth stays, with which a place is found.
    fn paged_out(&self) -> io::Result<Self> {
        let Content::Prisms(slab) = &self.content else { return Err(io::ErrorKind::Unsupported.into()) };
        let run = self.checkpoint.run.as_ref();
        let cubics = run.map_or(&[][..], |run| run.cubics.bytes());
        let [cells, prisms, cubics] = paged::page_out([slab.mesh.cells.bytes(), slab.prisms.bytes(), cubics])?;
        let mesh = Mesh {
            roots: slab.mesh.roots.clone(),
            nodes: slab.mesh.nodes.clone(),
            points: slab.mesh.points.clone(),
            cells: Paged::OnDisk(cells),
        };
        let run = run.map(|run| SavedRun {
            numbers: run.numbers.clone(),
            grids: run.grids.clone(),
            cubics: Paged::OnDisk(cubics),
        });
        Ok(Self {
            content: Content::Prisms(slab.stored_in(Arc::new(mesh), Paged::OnDisk(prisms))),
            statistics: self.statistics.clone(),
            checkpoint: Checkpoint { run, ..self.checkpoint },
            warnings: self.warnings.clone(),
            findings: self.findings.clone(),
            ..*self
        })
    }
}
