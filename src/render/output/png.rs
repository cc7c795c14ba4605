//! Images as PNG.

use std::io::Write;

use crate::error::{Error, Result};
use crate::render::canvas::scene::Image;
use crate::render::figure::layout::MM_PER_INCH;

pub(super) fn failed(error: impl std::fmt::Display) -> Error {
    Error::Failed(format!("cannot make the picture: {error}"))
}

/// `about` becomes the file's comment.
pub(super) fn encoder<W: Write>(out: W, size: [usize; 2], about: &str) -> Result<png::Encoder<'static, W>> {
    let mut encoder = png::Encoder::new(out, size[0] as u32, size[1] as u32);
    encoder.set_color(png::ColorType::Rgba);
    if !about.is_empty() {
        encoder.add_itxt_chunk("Comment".into(), about.into()).map_err(failed)?;
    }
    Ok(encoder)
}

impl Image {
    /// With `dpi` the file has a printed size.
    pub fn to_png(&self, about: &str, dpi: Option<f64>) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut encoder = encoder(&mut bytes, self.size, about)?;
        let per_metre = dpi.map(|dpi| (1e3 * dpi / MM_PER_INCH).round() as u32);
        encoder.set_pixel_dims(per_metre.map(|n| png::PixelDimensions { xppu: n, yppu: n, unit: png::Unit::Meter }));
        let mut writer = encoder.write_header().map_err(failed)?;
        writer.write_image_data(self.pixels.as_flattened()).and_then(|()| writer.finish()).map_err(failed)?;
        Ok(bytes)
    }
}
