//! What every view draws with.

use crate::gui::textures::Textures;
use crate::gui::work::jobs::Jobs;

pub struct Stage<'a> {
    pub jobs: &'a Jobs,
    pub textures: &'a Textures,
    pub time: f64,
    /// Whether nothing is being dragged or played, so that costly pictures are worth making.
    pub is_at_rest: bool,
    /// Whether toolbars and hints give their room to the pictures.
    pub is_bare: bool,
    pub names_layers: bool,
    /// Whether the pictures are to be dimmed, because they are not of what is set.
    pub is_outdated: bool,
}
