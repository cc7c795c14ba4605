//! Looping animations of equally large frames, which rest on the last.

use std::io::Write;

use super::png::{encoder, failed};
use crate::error::Result;
use crate::render::canvas::scene::Image;

/// In hundredths of a second.
pub const FRAME_TIME: u16 = 8;
pub const LAST_FRAME_TIME: u16 = 150;

fn delay(index: usize, count: usize) -> u16 {
    if index + 1 == count { LAST_FRAME_TIME } else { FRAME_TIME }
}

/// An animated PNG, which keeps every colour.
pub fn apng(
    out: impl Write,
    size: [usize; 2],
    about: &str,
    count: usize,
    frames: impl Iterator<Item = Result<Image>>,
) -> Result<()> {
    let mut encoder = encoder(out, size, about)?;
    encoder.set_animated(count as u32, 0).map_err(failed)?;
    let mut writer = encoder.write_header().map_err(failed)?;
    for (index, frame) in frames.enumerate() {
        writer.set_frame_delay(delay(index, count), 100).map_err(failed)?;
        writer.write_image_data(frame?.pixels.as_flattened()).map_err(failed)?;
    }
    writer.finish().map_err(failed)
}

/// A GIF, which has 256 colours to a frame.
pub fn gif(
    out: impl Write,
    size: [usize; 2],
    count: usize,
    frames: impl Iterator<Item = Result<gif::Frame<'static>>>,
) -> Result<()> {
    let mut encoder = gif::Encoder::new(out, size[0] as u16, size[1] as u16, &[]).map_err(failed)?;
    encoder.set_repeat(gif::Repeat::Infinite).map_err(failed)?;
    for (index, frame) in frames.enumerate() {
        encoder.write_frame(&gif::Frame { delay: delay(index, count), ..frame? }).map_err(failed)?;
    }
    encoder.into_inner().map(drop).map_err(failed)
}

pub fn gif_frame(mut image: Image) -> gif::Frame<'static> {
    let [width, height] = image.size.map(|length| length as u16);
    gif::Frame::from_rgba_speed(width, height, image.pixels.as_flattened_mut(), 10)
}
