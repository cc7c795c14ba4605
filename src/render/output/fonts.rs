//! The fonts of figures: two that are built in, and the system's for the letters that those lack.

use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock};

use epaint_default_fonts::{HACK_REGULAR, UBUNTU_LIGHT};
use resvg::usvg::{self, fontdb};
use skrifa::MetadataProvider;

use super::png::failed;
use crate::error::Result;
use crate::render::canvas::scene::{Page, Shape};

const BUILT_IN: [&[u8]; 2] = [UBUNTU_LIGHT, HACK_REGULAR];

/// Listing them takes a while, so it waits for the first letter that needs it. Plain ones come first.
static WITH_SYSTEM: LazyLock<Arc<fontdb::Database>> = LazyLock::new(|| {
    let (mut system, mut all) = (fontdb::Database::new(), built_in());
    system.load_system_fonts();
    // Emoji are bitmaps or layers, which a PDF cannot embed.
    let is_usable = |face: &&fontdb::FaceInfo| !face.post_script_name.contains("Emoji");
    let mut faces: Vec<_> = system.faces().filter(is_usable).cloned().collect();
    faces.sort_by_key(|face| {
        let name = &face.post_script_name;
        (face.style != fontdb::Style::Normal, face.weight.0.abs_diff(380), face.monospaced, !name.contains("Sans"))
    });
    for face in faces {
        all.push_face_info(face);
    }
    Arc::new(all)
});

fn built_in() -> fontdb::Database {
    let mut fonts = fontdb::Database::new();
    BUILT_IN.into_iter().for_each(|font| fonts.load_font_data(font.to_vec()));
    fonts
}

fn has(font: &[u8], index: u32, letter: char) -> bool {
    skrifa::FontRef::from_index(font, index).is_ok_and(|font| font.charmap().map(letter).is_some())
}

/// The letters of some shapes that are not built in.
fn foreign(shapes: &[Shape]) -> BTreeSet<char> {
    let is_foreign = |&letter: &char| {
        !letter.is_ascii() && !letter.is_whitespace() && !BUILT_IN.iter().any(|font| has(font, 0, letter))
    };
    let of_shape = |shape: &Shape| match shape {
        Shape::Text { text, .. } => text.chars().filter(is_foreign).collect(),
        Shape::Clipped { shapes, .. } => foreign(shapes),
        _ => BTreeSet::new(),
    };
    shapes.iter().flat_map(of_shape).collect()
}

impl Page {
    /// An SVG document of this page's shapes, with its text set.
    pub(super) fn typesetter(&self) -> impl Fn(&str) -> Result<usvg::Tree> + use<> {
        static PLAIN: LazyLock<Arc<fontdb::Database>> = LazyLock::new(|| Arc::new(built_in()));
        let fontdb = if foreign(&self.scene.shapes).is_empty() { &*PLAIN } else { &*WITH_SYSTEM };
        let options = usvg::Options { fontdb: fontdb.clone(), ..Default::default() };
        move |svg| usvg::Tree::from_str(svg, &options).map_err(failed)
    }

    /// A warning, if the page has letters that no font on this computer has.
    pub fn missing_letters(&self) -> Option<String> {
        let is_missing = |&letter: &char| {
            let has_it = |id| WITH_SYSTEM.with_face_data(id, |font, index| has(font, index, letter)) == Some(true);
            !WITH_SYSTEM.faces().any(|face| has_it(face.id))
        };
        let missing: Vec<char> = foreign(&self.scene.shapes).into_iter().filter(is_missing).collect();
        let first = u32::from(*missing.first()?);
        Some(format!(
            "No font on this computer has {} of the figure's letters, such as U+{first:04X}, so they are drawn as \
             boxes. Install a font for that script, such as Noto Sans, or change the text.",
            missing.len()
        ))
    }
}
