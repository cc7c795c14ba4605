//! The space-time grid of a slab.

use std::sync::Arc;

use crate::element::Scheme;
use crate::mesh::Mesh;

#[derive(Clone)]
pub struct Plan {
    pub mesh: Arc<Mesh>,
    pub time_levels: Vec<u8>,
    pub duration: f64,
    pub scheme: Scheme,
}

impl Plan {
    /// With one step for all cells, and the scheme that is safe anywhere.
    pub fn uniform(mesh: Arc<Mesh>, duration: f64) -> Self {
        Self { time_levels: vec![0; mesh.cells.len()], mesh, duration, scheme: Scheme::RADAU }
    }
}
