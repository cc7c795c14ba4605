//! The space-time grid of a slab.

use std::sync::Arc;

use crate::mesh::Mesh;

#[derive(Clone)]
pub struct Plan {
    pub mesh: Arc<Mesh>,
    pub time_levels: Vec<u8>,
    pub duration: f64,
}
