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
    /// With the scheme that is safe anywhere.
    pub fn new(mesh: Arc<Mesh>, time_levels: Vec<u8>, duration: f64) -> Self {
        Self { mesh, time_levels, duration, scheme: Scheme::RADAU }
    }
}
