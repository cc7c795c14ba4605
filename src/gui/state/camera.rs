//! Where the user is looking.

use serde::{Deserialize, Serialize};

use crate::geometry::{Bounds, Point};
use crate::measure::Line;
use crate::scenario::Domain;

pub const MOST_ZOOM: f64 = 2e4;

/// Which part of a plane is in view. It cannot leave the plane.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Camera {
    /// As shares of the plane's sides.
    pub centre: Point,
    pub zoom: f64,
}

impl Default for Camera {
    fn default() -> Self {
        Self { centre: Point::repeat(0.5), zoom: 1.0 }
    }
}

impl Camera {
    /// The part of `whole` that has these shares of its sides.
    pub fn frame(&mut self, whole: Bounds, shares: Point) -> Bounds {
        self.centre = self.centre.sup(&(shares / 2.0)).inf(&(-shares / 2.0).add_scalar(1.0));
        let corner =
            |sign: f64| whole.clamp(whole.min + (self.centre + shares * (sign / 2.0)).component_mul(&whole.size()));
        if self.zoom == 1.0 { whole } else { Bounds { min: corner(-1.0), max: corner(1.0) } }
    }
}

/// How many times larger heights are drawn than widths.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Exaggeration {
    Times(u8),
    /// Whatever fills the room.
    Fill,
}

/// All tabs share it.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Viewpoint {
    /// The upper right corner of the domain, and the line through its middle.
    corner: Point,
    central: Line,
    pub camera: Camera,
    /// For the cut through the grid, and for a second run in another domain.
    pub second_camera: Camera,
    /// For the drawing, whose domain may not be the result's yet.
    pub draw_camera: Camera,
    pub line: Line,
    pub exaggeration: Exaggeration,
    /// Whether the next drag on a map draws a new line.
    #[serde(skip)]
    pub is_drawing_line: bool,
}

impl Viewpoint {
    pub fn new(domain: Domain) -> Self {
        Self::whole(domain.shown_bounds().max, Line::central(domain), Exaggeration::Times(1))
    }

    fn whole(corner: Point, central: Line, exaggeration: Exaggeration) -> Self {
        let camera = Camera::default();
        Self {
            corner,
            central,
            camera,
            second_camera: camera,
            draw_camera: camera,
            line: central,
            exaggeration,
            is_drawing_line: false,
        }
    }

    /// Starts afresh if the domain has another shape.
    pub fn fit(&mut self, domain: Domain) {
        if !self.suits(domain) {
            *self = Self { exaggeration: self.exaggeration, ..Self::new(domain) };
        }
    }

    /// Whether it was made for a domain of this shape.
    pub fn suits(&self, domain: Domain) -> bool {
        (domain.shown_bounds().max, Line::central(domain)) == (self.corner, self.central)
    }

    pub fn is_moved(&self) -> bool {
        self.cameras().iter().any(|camera| camera.zoom != 1.0) || self.line != self.central
    }

    pub fn reset(&mut self) {
        *self = Self::whole(self.corner, self.central, self.exaggeration);
    }

    fn cameras(&self) -> [Camera; 3] {
        [self.camera, self.second_camera, self.draw_camera]
    }

    /// Whether the window could have made it.
    pub fn is_sound(&self) -> bool {
        let [start, end] = self.line.0;
        self.cameras().iter().all(|camera| (1.0..=MOST_ZOOM).contains(&camera.zoom))
            && start != end
            && [start, end].iter().all(|end| end.abs().sup(&self.corner) == self.corner)
            && self.exaggeration != Exaggeration::Times(0)
    }
}
