//! A map on the page: picture, axes, title and colour bar.

use super::picture::{Map, Picture};
use crate::geometry::{Bounds, Point};
use crate::input::number;
use crate::render::canvas::axes::{self, BOTTOM_MARGIN, Neighbours, TOP_MARGIN, Viewport};
use crate::render::canvas::bar;
use crate::render::canvas::colour::Palette;
use crate::render::canvas::scene::{Scene, Shape, Stroke, area};
use crate::render::sampling::overlay::Flow;
use crate::render::sampling::plane::Plane;

/// From a map to its profile, in text sizes.
const PROFILE_GAP: f64 = 0.9;

/// Where a map's colour bar is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bar {
    Below,
    Right,
    /// A neighbour's serves.
    Shared,
}

/// What stands around a map.
#[derive(Clone, Copy, Debug)]
pub struct Margins {
    pub bar: Bar,
    /// Whether the vertical axis has labels; maps in a row share those of the first.
    pub labelled: bool,
    /// Whether the horizontal axis has labels; maps above each other share those of the last.
    pub labelled_below: bool,
    /// The width of the profile on its right, on the page; 0 for none.
    pub profile: f64,
}

impl Margins {
    /// Left, top, right and bottom, on the page. The profile's own width is not in them.
    pub fn sizes(self, em: f64) -> [f64; 4] {
        let left = if self.labelled { axes::LEFT_MARGIN + 0.3 } else { 0.8 };
        let right = if self.bar == Bar::Right { 6.0 } else { 1.0 } + if self.profile > 0.0 { PROFILE_GAP } else { 0.0 };
        let bottom =
            if self.labelled_below { BOTTOM_MARGIN } else { 0.5 } + if self.bar == Bar::Below { 2.6 } else { 0.0 };
        [left, TOP_MARGIN, right, bottom].map(|size| size * em)
    }

    /// Where the profile of the map on `page` lies, level with it.
    pub fn profile_page(self, page: Bounds, em: f64) -> Option<Bounds> {
        let left = page.max.x + PROFILE_GAP * em;
        (self.profile > 0.0).then(|| area(left, page.min.y, left + self.profile, page.max.y))
    }

    /// What the colour bar stands beside or lies under.
    pub fn bar_host(self, page: Bounds, em: f64) -> Bounds {
        self.profile_page(page, em).filter(|_| self.bar == Bar::Right).unwrap_or(page)
    }
}

/// Draws all but the title. Until there is a picture, only the axes appear.
pub fn draw(scene: &mut Scene, map: &Map, picture: Option<&Picture>, page: Bounds, margins: Margins) {
    let (view, subject) = (Viewport { world: map.world, page }, map.source.subject());
    let domain = subject.scenario().domain;
    if let Some(picture) = picture {
        scene.clipped(page, |scene| {
            draw_picture(scene, picture, &view);
            draw_plates(scene, map, picture, &view, margins.labelled);
        });
        if margins.bar != Bar::Shared {
            let host = margins.bar_host(page, scene.theme.text_size);
            bar::draw(scene, &picture.scale, host, margins.bar == Bar::Below, picture.is_clipped);
        }
    }
    let [x, y] = map.plane.axes(subject.scenario());
    let is_strip = domain.is_column() && matches!(map.plane, Plane::Map { .. });
    let neighbours = Neighbours {
        left: !margins.labelled,
        below: !margins.labelled_below,
        right: margins.profile > 0.0 || margins.bar != Bar::Right,
    };
    axes::draw_frame(scene, &view, Some(&x).filter(|_| !is_strip), &y, neighbours);
    scene.clipped(page, |scene| {
        for warning in map.warnings() {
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

/// The exaggeration, what the lines of the flow are, and the names of layers. None covers another.
fn draw_plates(scene: &mut Scene, map: &Map, picture: &Picture, view: &Viewport, is_first: bool) {
    let (page, is_map) = (view.page, matches!(map.plane, Plane::Map { .. }));
    let inside = Bounds { min: page.min.add_scalar(3.0), max: page.max.add_scalar(-3.0) };
    let mut taken: Vec<Bounds> = Vec::new();
    let mut put = |scene: &mut Scene, text: &str, centre: Point| {
        let text = scene.fitted(text, inside.size().x.min(14.0 * scene.theme.text_size), 1.0);
        let half = scene.plate_size(&text) / 2.0;
        let centre = centre.sup(&(inside.min + half)).inf(&(inside.max - half));
        let plate = Bounds { min: centre - half, max: centre + half };
        if taken.iter().all(|other| (other.max.inf(&plate.max) - other.min.sup(&plate.min)).min() < 0.0) {
            taken.push(plate);
            scene.plate(text, plate);
        }
    };
    let scales = page.size().component_div(&view.world.size());
    // A pixel more or less is no exaggeration.
    let is_stretched = (scales.y / scales.x - 1.0).abs() > 0.02 + 2.0 / page.size().min();
    if is_first && is_map && is_stretched && !map.source.subject().scenario().domain.is_column() {
        let factor = number::short(scales.y / scales.x, 2);
        put(scene, &format!("V.E. ×{factor}"), Point::new(page.max.x, page.min.y));
    }
    let key = match map.flow {
        Flow::Particles if !is_map && !picture.flow.is_empty() => "lines: tracer parcels",
        Flow::Particles if is_map => "tracer parcels",
        Flow::Arrows if is_map => "arrows: flux",
        Flow::ExcessArrows if is_map => "excess flux",
        Flow::Streamlines if is_map => "streamlines",
        _ => "",
    };
    if is_first && !key.is_empty() {
        put(scene, key, page.max);
    }
    for name in &picture.names {
        let [foot, head] = [name.foot, Point::new(name.foot.x, name.head)].map(|place| view.page_from_world(place));
        let middle = (foot + head) / 2.0;
        let upper_left = Point::new(page.min.x, middle.y.min(head.y + 0.9 * scene.theme.text_size));
        put(scene, &name.text, if name.is_centred { middle } else { upper_left });
    }
}
