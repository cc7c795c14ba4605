//! Plain shapes on a page, in points from its upper left corner.

use std::sync::Arc;

use crate::geometry::{Bounds, Point};

/// Red, green, blue and opacity, not premultiplied.
pub type Rgba = [u8; 4];

const PLATE_SCALE: f64 = 0.88;

#[derive(Default, PartialEq)]
pub struct Image {
    pub size: [usize; 2],
    /// Row by row from the top.
    pub pixels: Vec<Rgba>,
}

impl Image {
    /// A copy with neither side above `longest`, if this one has such a side. Each pixel is the mean of those it covers.
    pub fn within(&self, longest: usize) -> Option<Self> {
        let size = Some(self.size.map(|length| length.min(longest))).filter(|size| *size != self.size)?;
        let covered = |axis: usize, at: usize| {
            let edge = |at: usize| (at as u64 * self.size[axis] as u64 / size[axis] as u64) as usize;
            edge(at)..edge(at + 1)
        };
        let mean = |index: usize| {
            let (columns, rows) = (covered(0, index % size[0]), covered(1, index / size[0]));
            let block = || rows.clone().flat_map(|row| &self.pixels[row * self.size[0]..][columns.clone()]);
            let sum = |channel: usize| block().map(|pixel| usize::from(pixel[channel])).sum::<usize>();
            [0, 1, 2, 3].map(|channel| (sum(channel) / (columns.len() * rows.len())) as u8)
        };
        Some(Self { size, pixels: (0..size[0] * size[1]).map(mean).collect() })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke {
    pub colour: Rgba,
    pub width: f64,
    pub dashed: bool,
}

impl Stroke {
    pub fn solid(colour: Rgba, width: f64) -> Self {
        Self { colour, width, dashed: false }
    }
}

pub enum Shape {
    Image {
        image: Arc<Image>,
        area: Bounds,
    },
    Lines {
        lines: Vec<Vec<Point>>,
        stroke: Stroke,
    },
    Rectangle {
        area: Bounds,
        fill: Rgba,
    },
    Dot {
        centre: Point,
        radius: f64,
        fill: Rgba,
        rim: Rgba,
    },
    /// `anchor` says where `at` lies in the text: 0 at its start or top, 1 at its end or bottom.
    Text {
        text: String,
        at: Point,
        anchor: [f64; 2],
        size: f64,
        colour: Rgba,
        upright: bool,
    },
    Clipped {
        area: Bounds,
        shapes: Vec<Shape>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Theme {
    pub paper: Rgba,
    pub ink: Rgba,
    pub faint: Rgba,
    /// The size of tick labels. All margins follow it.
    pub text_size: f64,
}

impl Theme {
    pub const PRINT: Self =
        Self { paper: [255; 4], ink: [20, 20, 24, 255], faint: [130, 130, 135, 255], text_size: 13.0 };
}

pub struct Scene {
    pub theme: Theme,
    pub shapes: Vec<Shape>,
}

/// A scene of a given size.
pub struct Page {
    pub size: Point,
    pub scene: Scene,
    /// The printed length of one unit.
    pub unit_mm: f64,
}

impl Scene {
    pub fn new(theme: Theme) -> Self {
        Self { theme, shapes: Vec::new() }
    }

    pub fn line(&mut self, points: Vec<Point>, stroke: Stroke) {
        self.shapes.push(Shape::Lines { lines: vec![points], stroke });
    }

    /// Text in the theme's ink, `scale` times its size.
    pub fn text(&mut self, text: impl Into<String>, at: Point, anchor: [f64; 2], scale: f64) {
        let (size, colour) = (scale * self.theme.text_size, self.theme.ink);
        self.shapes.push(Shape::Text { text: text.into(), at, anchor, size, colour, upright: true });
    }

    pub fn outline(&mut self, area: Bounds, stroke: Stroke) {
        self.line(area.corners().into_iter().chain([area.min]).collect(), stroke);
    }

    /// Adds what `draw` draws, cut off at the edge of `area`.
    pub fn clipped(&mut self, area: Bounds, draw: impl FnOnce(&mut Self)) {
        let mut inner = Self::new(self.theme);
        draw(&mut inner);
        self.shapes.push(Shape::Clipped { area, shapes: inner.shapes });
    }

    /// About how wide a text of the theme's size is.
    pub fn text_width(&self, text: &str) -> f64 {
        0.54 * self.theme.text_size * text.chars().map(letter_width).sum::<f64>()
    }

    /// Whether words, whose letters are narrower than digits, fit into `width` at `scale` times the theme's size.
    pub fn fits(&self, text: &str, width: f64, scale: f64) -> bool {
        0.92 * scale * self.text_width(text) <= width
    }

    /// The start of `text` that fits, and at least a letter.
    fn fitting_start<'a>(&self, text: &'a str, width: f64, scale: f64) -> &'a str {
        let ends = text.char_indices().map(|(at, letter)| at + letter.len_utf8()).enumerate();
        let last = ends.take_while(|&(index, end)| index == 0 || self.fits(&text[..end], width, scale)).last();
        &text[..last.map_or(0, |(_, end)| end)]
    }

    /// `text`, cut short with an ellipsis if it does not fit.
    pub fn fitted(&self, text: &str, width: f64, scale: f64) -> String {
        match self.fits(text, width, scale) {
            true => text.to_owned(),
            false => format!("{}…", self.fitting_start(text, width - 0.7 * self.theme.text_size, scale)),
        }
    }

    /// `text` broken into at most so many lines, between words where it has any.
    pub fn wrapped(&self, text: &str, width: f64, scale: f64, most: usize) -> Vec<String> {
        let (mut rest, mut lines) = (text.trim_matches(' '), Vec::new());
        while lines.len() + 1 < most && !self.fits(rest, width, scale) {
            let start = self.fitting_start(rest, width, scale);
            let end = start.rfind(' ').filter(|_| !rest[start.len()..].starts_with(' ')).unwrap_or(start.len());
            lines.push(rest[..end].to_owned());
            rest = rest[end..].trim_start_matches(' ');
        }
        lines.extend((!rest.is_empty()).then(|| self.fitted(rest, width, scale)));
        lines
    }

    /// A small text on a pale plate, which can be read on any colour.
    pub fn plate(&mut self, text: String, area: Bounds) {
        let (size, colour) = (PLATE_SCALE * self.theme.text_size, Theme::PRINT.ink);
        self.shapes.push(Shape::Rectangle { area, fill: [255, 255, 255, 165] });
        self.shapes.push(Shape::Text { text, at: area.centre(), anchor: [0.5; 2], size, colour, upright: true });
    }

    pub fn plate_size(&self, text: &str) -> Point {
        let em = self.theme.text_size;
        PLATE_SCALE * Point::new(0.92 * self.text_width(text) + 0.6 * em, 1.3 * em)
    }
}

/// In widths of a digit. East Asian letters are square.
fn letter_width(letter: char) -> f64 {
    if letter >= '\u{2e80}' { 2.0 } else { 1.0 }
}

/// The rectangle with these edges; it is never turned inside out.
pub fn area(left: f64, top: f64, right: f64, bottom: f64) -> Bounds {
    Bounds { min: Point::new(left, top), max: Point::new(right.max(left + 1.0), bottom.max(top + 1.0)) }
}
