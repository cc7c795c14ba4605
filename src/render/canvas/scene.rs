//! Plain shapes on a page, in points from its upper left corner.

use std::sync::Arc;

use crate::geometry::{Bounds, Point};

/// Red, green, blue and opacity, not premultiplied.
pub type Rgba = [u8; 4];

pub struct Image {
    pub size: [usize; 2],
    /// Row by row from the top.
    pub pixels: Vec<Rgba>,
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
        0.54 * self.theme.text_size * text.chars().count() as f64
    }

    /// `text`, cut short with an ellipsis if it is wider than `width` at `scale` times the theme's size.
    pub fn fitted(&self, text: &str, width: f64, scale: f64) -> String {
        let room = (width / (scale * 0.5 * self.theme.text_size)) as usize;
        if text.chars().count() <= room {
            text.to_owned()
        } else {
            text.chars().take(room.saturating_sub(1)).chain(['…']).collect()
        }
    }
}

/// The rectangle with these edges; it is never turned inside out.
pub fn area(left: f64, top: f64, right: f64, bottom: f64) -> Bounds {
    Bounds { min: Point::new(left, top), max: Point::new(right.max(left + 1.0), bottom.max(top + 1.0)) }
}
