//! A map on the page: picture, axes, title and colour bar.

use super::picture::{Map, Picture};
use crate::geometry::{Bounds, Point};
use crate::input::number;
use crate::render::canvas::axes::{self, BOTTOM_MARGIN, Viewport};
use crate::render::canvas::bar;
use crate::render::canvas::colour::Palette;
use crate::render::canvas::scene::{Scene, Shape, Stroke, area};
use crate::render::sampling::plane::Plane;

/// The room around a map, in text sizes.
#[derive(Clone, Copy)]
pub struct Margins {
    /// Whether the colour bar lies below the map rather than stands to its right.
    pub bar_below: bool,
    /// Whether the vertical axis has labels; maps in a row share those of the first.
    pub labelled: bool,
}

impl Margins {
    pub const LABELS: f64 = axes::LEFT_MARGIN - 1.0;

    /// Left, top, right and bottom.
    pub fn sizes(self) -> [f64; 4] {
        let left = 1.0 + if self.labelled { Self::LABELS } else { 0.0 };
        if self.bar_below { [left, 2.0, 1.0, BOTTOM_MARGIN + 2.7] } else { [left, 2.0, 7.0, BOTTOM_MARGIN] }
    }

    pub fn inside(self, slot: Bounds, text_size: f64) -> Bounds {
        let [left, top, right, bottom] = self.sizes().map(|size| size * text_size);
        area(slot.min.x + left, slot.min.y + top, slot.max.x - right, slot.max.y - bottom)
    }
}

/// Draws all but the title. Until there is a picture, only the axes appear.
pub fn draw(scene: &mut Scene, map: &Map, picture: Option<&Picture>, page: Bounds, margins: Margins) {
    let (view, subject) = (Viewport { world: map.world, page }, map.source.subject());
    let domain = subject.scenario().domain;
    if let Some(picture) = picture {
        scene.clipped(page, |scene| draw_picture(scene, picture, &view));
        bar::draw(scene, &picture.scale, page, margins.bar_below, picture.is_clipped);
    }
    let [x, y] = map.plane.axes(subject.scenario());
    let is_strip = domain.is_column() && matches!(map.plane, Plane::Map { .. });
    axes::draw_frame(scene, &view, Some(&x).filter(|_| !is_strip), &y, margins.labelled);
    scene.clipped(page, |scene| {
        for warning in subject.warnings() {
            let Some([x1, x2]) = warning.place_km else { continue };
            let place = match map.plane {
                Plane::Map { .. } => Point::new(x1, x2),
                Plane::History { .. } if domain.is_column() => {
                    Point::new(warning.time_myr * number::time_unit(domain.duration_myr).1, x2)
                }
                Plane::History { .. } => continue,
            };
            for (radius, rim) in [(0.95, [255; 4]), (0.85, [230, 30, 30, 255]), (0.75, [230, 30, 30, 255])] {
                let (centre, radius) = (view.page_from_world(place), radius * scene.theme.text_size);
                scene.shapes.push(Shape::Dot { centre, radius, fill: [0; 4], rim });
            }
        }
    });
}

fn draw_picture(scene: &mut Scene, picture: &Picture, view: &Viewport) {
    let area = Bounds::around(&[picture.world.min, picture.world.max].map(|corner| view.page_from_world(corner)));
    scene.shapes.push(Shape::Image { image: picture.image.clone(), area });
    let is_dark = matches!(picture.scale.palette, Palette::Viridis);
    let ink = |opacity: u8| if is_dark { [255, 255, 255, opacity] } else { [0, 0, 0, opacity] };
    for (lines, stroke) in [
        (&picture.mesh, Stroke::solid(ink(120), 0.6)),
        // Dashed, so that it does not hide the thin layers that form along a horizon.
        (&picture.interfaces, Stroke { colour: ink(150), width: 0.8, dashed: true }),
        (&picture.flow, Stroke::solid(ink(190), 0.9)),
    ] {
        scene
            .shapes
            .push(Shape::Lines { lines: lines.iter().flat_map(|line| view.visible_parts(line)).collect(), stroke });
    }
    for &(place, fill) in picture.particles.iter().filter(|(place, _)| view.world.contains(*place)) {
        scene.shapes.push(Shape::Dot { centre: view.page_from_world(place), radius: 2.6, fill, rim: [0, 0, 0, 170] });
    }
}
