//! Figures and movies as files.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::{atomic, extension, provenance};
use crate::error::{Error, Result};
use crate::progress::Progress;
use crate::render::{Figure, Subject, output};

/// Pixels to a point in a PNG, and in the images inside an SVG: about 200 dots to an inch.
const DENSITY: f64 = 2.0;
pub const USUAL_FRAMES: usize = 48;

/// Writes a PNG or an SVG, by the file's extension. `about` goes into its description.
pub fn write_figure(path: &Path, figure: &Figure, about: &str) -> Result<()> {
    let is_svg = extension(path, &["png", "svg"])? == "svg";
    let page = figure.page(DENSITY);
    atomic::write(path, if is_svg { page.to_svg(about)?.into_bytes() } else { page.to_image(DENSITY)?.to_png(about)? })
}

/// Writes the figure at `time`, or for a GIF at so many `frames` through all of the solution.
pub fn write_view(
    path: &Path,
    subject: &Subject,
    (time, frames): (f64, usize),
    figure_at: impl Fn(f64) -> Figure + Sync,
    progress: &Progress,
) -> Result<()> {
    if extension(path, &["png", "svg", "gif"])? != "gif" {
        return write_figure(path, &figure_at(time), &provenance(subject));
    }
    if !(2..=1000).contains(&frames) {
        return Err(Error::input(format!("a movie of {frames} frames cannot be made; ask for 2 to 1000")));
    }
    let (size, done) = (figure_at(subject.time_myr()).page(0.1).size, AtomicUsize::new(0));
    let frame = |index: usize| {
        let mut page = figure_at(subject.time_myr() * (index as f64 / (frames - 1) as f64)).page(1.0);
        page.size = size;
        let frame = output::gif_frame(page.to_image(1.0)?);
        progress.report(1 + done.fetch_add(1, Ordering::Relaxed), frames)?;
        Ok(frame)
    };
    atomic::write(path, output::gif((0..frames).into_par_iter().map(frame).collect::<Result<_>>()?)?)
}
