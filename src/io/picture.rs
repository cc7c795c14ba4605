//! Figures and movies as files.

use std::path::Path;

use rayon::prelude::*;

use super::atomic::{self, Draft};
use super::{extension, provenance, video};
use crate::error::{Error, Result};
use crate::input::number;
use crate::progress::Progress;
use crate::render::film::Omissions;
use crate::render::output::movie;
use crate::render::scene::Image;
use crate::render::{Figure, Film, Layout, Page};

pub const FIGURES: [&str; 3] = ["png", "svg", "pdf"];
pub const MOVIES: [&str; 3] = ["apng", "mp4", "gif"];
pub const USUAL_FRAMES: usize = 48;
const PRINT_DPI: f64 = 300.0;
/// That makes two columns 1276 pixels wide.
const MOVIE_DPI: f64 = 180.0;
const MOST_PIXELS: usize = 100_000_000;
const LONGEST_SIDE: usize = 16_000;

/// What is made of a film.
#[derive(Clone, Debug, PartialEq)]
pub struct Choices {
    pub layout: Layout,
    pub omissions: Omissions,
    /// Those of a figure. A movie runs through all.
    pub times: Vec<f64>,
    pub frames: usize,
    /// `None` for what suits a figure or a movie.
    pub dpi: Option<f64>,
}

impl Choices {
    pub fn dpi(&self, is_movie: bool) -> f64 {
        self.dpi.unwrap_or(if is_movie { MOVIE_DPI } else { PRINT_DPI })
    }

    /// The figure, or a movie's last frame, with its images at `dpi`. It fails if the file could not be made.
    pub fn page(&self, film: &Film, is_movie: bool, dpi: f64) -> Result<Page> {
        if is_movie && !(2..=1000).contains(&self.frames) {
            return Err(Error::input(format!("a movie of {} frames cannot be made; ask for 2 to 1000", self.frames)));
        }
        let wanted = self.dpi(is_movie);
        if !(30.0..=2400.0).contains(&wanted) {
            return Err(Error::input(format!("{} dpi cannot be used; choose 30 to 2400", number::exact(wanted))));
        }
        let end = [film.subject.time_myr()];
        let figure = film.at_each(if is_movie { &end } else { &self.times }, &self.omissions)?;
        let layout = Layout { is_landscape: is_movie, ..self.layout };
        let [width, height] = figure.page(&layout, 1.0)?.pixels(wanted);
        if width.max(height) > LONGEST_SIDE || width * height > MOST_PIXELS {
            return Err(Error::input(format!(
                "that makes {width} by {height} pixels; choose fewer dpi or a smaller width"
            )));
        }
        figure.page(&layout, dpi)
    }
}

fn write_page(path: &Path, page: &Page, dpi: f64, about: &str) -> Result<()> {
    let bytes = match extension(path, &FIGURES)? {
        "svg" => page.to_svg(about)?.into_bytes(),
        "pdf" => page.to_pdf(about)?,
        _ => page.to_image(dpi)?.to_png(about, Some(dpi))?,
    };
    atomic::write(path, bytes)
}

/// Writes a figure in the format of the file's extension. `about` goes into its description.
pub fn write_figure(path: &Path, figure: &Figure, layout: &Layout, about: &str) -> Result<()> {
    write_page(path, &figure.page(layout, PRINT_DPI)?, PRINT_DPI, about)
}

/// Writes a figure or a movie, by the file's extension. Returns a warning, if there is one.
pub fn write_film(path: &Path, film: &Film, choices: &Choices, progress: &Progress) -> Result<Option<String>> {
    let format = extension(path, &[FIGURES, MOVIES].concat())?;
    let (is_movie, about) = (MOVIES.contains(&format), provenance(&film.subject));
    let dpi = choices.dpi(is_movie);
    let last = choices.page(film, is_movie, if is_movie { 1.0 } else { dpi })?;
    if !is_movie {
        progress.report(1, 2)?;
        return write_page(path, &last, dpi, &about).map(|()| last.missing_letters());
    }
    let (count, size, layout) = (choices.frames, last.pixels(dpi), Layout { is_landscape: true, ..choices.layout });
    let frame = |index: usize| -> Result<Image> {
        let figure = film.at(film.subject.time_myr() * (index as f64 / (count - 1) as f64), &choices.omissions)?;
        Page { size: last.size, ..figure.page(&layout, dpi)? }.to_image(dpi)
    };
    let mut draft = Draft::new(path).map_err(Error::writing(path))?;
    let out = &draft.file;
    match format {
        "gif" => movie::gif(out, size, count, in_turn(count, progress, |index| frame(index).map(movie::gif_frame)))?,
        "apng" => movie::apng(out, size, &about, count, in_turn(count, progress, frame))?,
        _ => video::write(draft.temporary_path().unwrap_or(path), size, in_turn(count, progress, frame))?,
    }
    draft.publish().map_err(Error::writing(path))?;
    Ok(last.missing_letters())
}

/// Frames in their order, made a few at a time in parallel, so that a long movie takes little memory.
fn in_turn<T: Send>(
    count: usize,
    progress: &Progress,
    frame: impl Fn(usize) -> Result<T> + Sync,
) -> impl Iterator<Item = Result<T>> {
    let batch = 2 * rayon::current_num_threads();
    (0..count).step_by(batch).flat_map(move |first| match progress.report(first, count) {
        Ok(()) => (first..count.min(first + batch)).into_par_iter().map(&frame).collect(),
        Err(error) => vec![Err(error)],
    })
}
