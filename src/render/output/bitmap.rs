//! Pages as pixels.

use resvg::tiny_skia;

use super::png::failed;
use crate::error::Result;
use crate::render::canvas::scene::{Image, Page};
use crate::render::figure::layout::MM_PER_INCH;

impl Page {
    pub fn pixels(&self, dpi: f64) -> [usize; 2] {
        [self.size.x, self.size.y].map(|length| (length * self.unit_mm / MM_PER_INCH * dpi).round().max(1.0) as usize)
    }

    pub fn to_image(&self, dpi: f64) -> Result<Image> {
        let (tree, size) = (self.typesetter()(&self.to_svg("")?)?, self.pixels(dpi));
        let mut pixmap =
            tiny_skia::Pixmap::new(size[0] as u32, size[1] as u32).ok_or_else(|| failed("it is too large"))?;
        let [r, g, b, a] = self.scene.theme.paper;
        pixmap.fill(tiny_skia::Color::from_rgba8(r, g, b, a));
        let scale = size[0] as f32 / tree.size().width();
        resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut pixmap.as_mut());
        Ok(Image { size, pixels: pixmap.data().as_chunks().0.to_vec() })
    }
}
