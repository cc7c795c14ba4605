//! What every view draws with.

use super::pointing::Pointing;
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
    pub pointing: Option<Pointing<'a>>,
    /// Why the pictures of the present run are not of what is set, if no answer is coming.
    pub staleness: Option<&'static str>,
    /// What their mark says while they only stand in for the result.
    pub sketch_mark: Option<&'static str>,
}
