//! Maps side by side or above each other, with one camera.

use eframe::egui::{self, Sense};

use crate::geometry::{Bounds, Point};
use crate::gui::jobs::Latest;
use crate::gui::stage::Stage;
use crate::gui::style;
use crate::gui::textures::{bounds, point, rect};
use crate::render::axes::{self, Viewport};
use crate::render::colour::Scale;
use crate::render::map::{self, Margins};
use crate::render::picture::{Map, Picture, pictures};
use crate::render::plane::Plane;
use crate::render::scene::area;
use crate::render::{Scene, bar};
use crate::scenario::units::Measures;

const MOST_ZOOM: f64 = 2e4;
/// A map is drawn true to scale unless it would be thinner than this many points.
const LEAST_THICKNESS: f64 = 40.0;
const MOST_PIXELS: f64 = 4096.0;

/// Which part of a plane is in view. It cannot leave the plane.
#[derive(Clone, Copy, Debug, PartialEq)]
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
    /// The part of `whole` in view, and its size on the page, given that much `room`.
    fn frame(&mut self, whole: Bounds, room: Point, is_true_to_scale: bool) -> (Bounds, Point) {
        let mut scale = room.component_div(&whole.size());
        if is_true_to_scale {
            scale = (whole.size().map(|length| LEAST_THICKNESS / length)).sup(&Point::repeat(scale.min())).inf(&scale);
        }
        let shares = room.component_div(&(whole.size().component_mul(&scale) * self.zoom)).inf(&Point::repeat(1.0));
        self.centre = self.centre.sup(&(shares / 2.0)).inf(&(-shares / 2.0).add_scalar(1.0));
        let corner =
            |sign: f64| whole.clamp(whole.min + (self.centre + shares * (sign / 2.0)).component_mul(&whole.size()));
        let world = if self.zoom == 1.0 { whole } else { Bounds { min: corner(-1.0), max: corner(1.0) } };
        (world, world.size().component_mul(&scale) * self.zoom)
    }

    /// Answers the wheel, and a drag if `may_pan`.
    pub fn steer(&mut self, ui: &egui::Ui, view: &MapView, may_pan: bool) {
        let (response, viewport) = (&view.response, &view.viewport);
        let share = |page: Point| (viewport.world_from_page(page) - view.whole.min).component_div(&view.whole.size());
        if response.dragged_by(egui::PointerButton::Middle) || (may_pan && response.dragged()) {
            self.centre -= share(point(response.drag_delta().to_pos2())) - share(Point::zeros());
        }
        if let Some(pointer) = response.hover_pos() {
            let factor = ui.input(|input| f64::from(input.zoom_delta() * (input.smooth_scroll_delta.y / 160.0).exp()));
            let (zoom, anchor) = ((self.zoom * factor).clamp(1.0, MOST_ZOOM), share(point(pointer)));
            if zoom != self.zoom {
                (self.centre, self.zoom) = (anchor + (self.centre - anchor) * (self.zoom / zoom), zoom);
            }
        }
    }
}

/// One map as it lies on the screen.
pub struct MapView {
    pub response: egui::Response,
    pub viewport: Viewport,
    pub whole: Bounds,
    pub bar: Bounds,
    pub scale: Option<Scale>,
    pub measures: Measures,
}

impl MapView {
    /// The point of the plane under the pointer.
    pub fn hovered(&self) -> Option<Point> {
        self.response.hover_pos().map(|pointer| self.whole.clamp(self.viewport.world_from_page(point(pointer))))
    }
}

#[derive(Default)]
pub struct Maps {
    /// Asked by maps, pixels and sharpness.
    pictures: Latest<(Vec<Map>, [usize; 2], bool), Vec<Picture>>,
}

/// The room of each of `count` maps, and whether they stand in a row.
fn arrange(size: Point, count: f64, aspect: f64, em: f64) -> (Point, bool) {
    let room = |bar_below: bool| {
        let [left, top, right, bottom] = Margins { bar_below, labelled: false }.sizes().map(|size| size * em);
        let slot = (size - Point::new(Margins::LABELS * em, 0.0)).component_div(&if bar_below {
            Point::new(count, 1.0)
        } else {
            Point::new(1.0, count)
        });
        (slot - Point::new(left + right, top + bottom)).sup(&Point::repeat(20.0))
    };
    let height = |room: Point| room.y.min(room.x / aspect);
    if height(room(true)) >= height(room(false)) { (room(true), true) } else { (room(false), false) }
}

impl Maps {
    /// The width that `count` maps of a plane can put to use in an area of this height.
    pub fn useful_width(whole: Bounds, count: usize, height: f32) -> f32 {
        (height - 100.0) * (whole.size().x / whole.size().y) as f32 * count as f32 + 26.0 * count as f32 + 44.0
    }

    /// Draws maps of one plane. The `world` of each is set from the camera.
    pub fn show(
        &mut self,
        ui: &mut egui::Ui,
        stage: &Stage,
        space: egui::Rect,
        camera: &mut Camera,
        mut maps: Vec<Map>,
    ) -> Vec<MapView> {
        let mut scene = Scene::new(style::scene_theme(ui));
        let (space, em, count) = (bounds(space), scene.theme.text_size, maps.len() as f64);
        let (whole, is_true_to_scale) = (maps[0].world, matches!(maps[0].plane, Plane::Map { .. }));
        let aspect = if is_true_to_scale { whole.size().x / whole.size().y } else { 0.6 };
        let (room, in_row) = arrange(space.size(), count, aspect, em);
        let (world, size) = camera.frame(whole, room, is_true_to_scale);
        let density = f64::from(ui.pixels_per_point());
        let on_pixels = |point: Point| point.map(|x| (x * density).round() / density);
        let size = on_pixels(size).sup(&Point::repeat(2.0));
        maps.iter_mut().for_each(|map| map.world = world);

        let pixels = [size.x, size.y].map(|length| (length * density).round().min(MOST_PIXELS) as usize);
        self.pictures.collect(stage.jobs);
        let is_current = self.pictures.answer().filter(|((shown, size, _), _)| *shown == maps && *size == pixels);
        let has_tracer = maps.iter().any(|map| map.field.tracer().is_some());
        let sharp = !has_tracer || is_current.is_some_and(|((.., sharp), _)| *sharp || stage.is_at_rest);
        let answer = self
            .pictures
            .ask(stage.jobs, (maps.clone(), pixels, sharp), |(maps, size, sharp)| pictures(maps, *size, *sharp));

        let [left, top, right, bottom] = Margins { bar_below: in_row, labelled: false }.sizes().map(|size| size * em);
        let (slot, along) =
            (size + Point::new(left + right, top + bottom), if in_row { Point::x() } else { Point::y() });
        let block = slot + slot.component_mul(&along) * (count - 1.0) + Point::new(Margins::LABELS * em, 0.0);
        let first = space.min
            + (space.size() - block).sup(&Point::zeros()) / 2.0
            + Point::new(Margins::LABELS * em + left, top);
        let mut views = Vec::new();
        for (index, shown) in maps.iter().enumerate() {
            let corner = on_pixels(first + slot.component_mul(&along) * index as f64);
            let page = area(corner.x, corner.y, corner.x + size.x, corner.y + size.y);
            // A picture that lags may be of another time or place, but not of another quantity.
            let fits = |old: &Map| {
                old.field == shown.field && std::mem::discriminant(&old.plane) == std::mem::discriminant(&shown.plane)
            };
            let picture = answer.and_then(|((old, ..), pictures)| pictures.get(index).filter(|_| fits(&old[index])));
            map::draw(&mut scene, shown, picture, page, Margins { bar_below: in_row, labelled: index == 0 || !in_row });
            axes::draw_title(&mut scene, &shown.title, page);
            let response = ui.interact(
                rect(page),
                ui.scope_id().with(("map", is_true_to_scale, index, space.min.x as i32)),
                Sense::CLICK | Sense::DRAG,
            );
            let kind = if is_true_to_scale { "Map" } else { "History" };
            response.widget_info(|| {
                egui::WidgetInfo::labeled(egui::Role::Image, true, format!("{kind} of {}", shown.field.key()))
            });
            let (viewport, bar) = (Viewport { world, page }, bar::place(page, in_row, em));
            let measures = shown.source.subject().scenario().measures();
            views.push(MapView {
                response,
                viewport,
                whole,
                bar,
                measures,
                scale: picture.map(|picture| picture.scale),
            });
        }
        stage.textures.paint_scene(ui.painter(), &scene);
        views
    }

    /// The maps on screen, each with its title.
    pub fn shown(&self) -> Vec<Map> {
        let titled = |map: &Map| match map.title.as_str() {
            "" => Map { title: map.field.title(map.source.subject().scenario()), ..map.clone() },
            _ => map.clone(),
        };
        self.pictures.answer().map(|((maps, ..), _)| maps.iter().map(titled).collect()).unwrap_or_default()
    }

    #[cfg(test)]
    pub fn pictures(&self) -> &[Picture] {
        self.pictures.answer().map_or(&[], |(_, pictures)| pictures)
    }
}
