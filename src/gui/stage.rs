//! What every view draws with.

use super::jobs::Jobs;
use super::textures::Textures;

pub struct Stage<'a> {
    pub jobs: &'a Jobs,
    pub textures: &'a Textures,
    pub time: f64,
    /// Whether nothing is being dragged or played, so that costly pictures are worth making.
    pub is_at_rest: bool,
    /// Whether toolbars and hints give their room to the pictures.
    pub is_bare: bool,
}
