//! Maps side by side or above each other, with one camera.

use eframe::egui::{self, Sense};

use super::arrangement::{Arrangement, LayoutRequest};
use super::map_view::MapView;
use super::stage::Stage;
use crate::geometry::{Bounds, Point};
use crate::gui::platform::terms::Commission;
use crate::gui::state::camera::{Camera, Exaggeration};
use crate::gui::style::{self, MAP_TEXT};
use crate::gui::textures::{bounds, rect};
use crate::gui::work::jobs::{Jobs, Latest};
use crate::render::axes::{self, Viewport};
use crate::render::map::Bar;
use crate::render::picture::{Map, Picture};
use crate::render::plane::Plane;
use crate::render::{Scene, bar, map};

const MOST_PIXELS: usize = 4096;
/// The shape that a history would like.
const HISTORY_ASPECT: f64 = 0.55;

/// The mean side of a map that is too small to work with, in points.
const SMALL_MAP: f64 = 160.0;

#[derive(Default)]
pub struct Maps {
    pictures: Latest<Commission, Vec<Picture>>,
    shown: Vec<Map>,
}

impl LayoutRequest {
    /// For maps like this one, which shows all of its plane.
    pub fn of(map: &Map, exaggeration: Exaggeration, has_profile: Vec<bool>) -> Self {
        let times = |factor: u8| Map { exaggeration: factor.into(), ..map.clone() }.aspect();
        let (aspect, is_rigid) = match exaggeration {
            _ if map.aspect().is_none() => (HISTORY_ASPECT, false),
            Exaggeration::Times(factor) => (times(factor).unwrap_or(1.0), true),
            Exaggeration::Fill => (times(1).unwrap_or(1.0).clamp(0.4, 2.0), false),
        };
        Self { aspect, is_rigid, has_profile, bar: None }
    }

    /// Where profiles would leave the maps small, only the first keeps its own.
    pub fn within(self, area: egui::Rect) -> Self {
        let first_only = (0..self.has_profile.len()).map(|index| index == 0 && self.has_profile[0]).collect();
        let leaner = Self { has_profile: first_only, ..self };
        let merit = self.merit_in(area);
        if self.is_rigid && merit < SMALL_MAP && leaner.merit_in(area) > 1.2 * merit { leaner } else { self }
    }

    /// How large the maps come out in an area.
    pub fn merit_in(&self, area: egui::Rect) -> f64 {
        Arrangement::best(bounds(area).size(), self, MAP_TEXT).merit
    }

    /// Divides an area between two maps of one shape, side by side or above each other, so that they come out alike.
    pub fn share_evenly(area: egui::Rect, requests: [&mut Self; 2]) -> (egui::Rect, egui::Rect) {
        let split = |bar: Bar| {
            let merits = |parts: (egui::Rect, egui::Rect)| {
                [(&requests[0], parts.0), (&requests[1], parts.1)]
                    .map(|(own, part)| Self { bar: Some(bar), ..(*own).clone() }.merit_in(part))
            };
            let at = |share: f32| match bar {
                Bar::Below => area.split_left_right_at_fraction(share),
                _ => area.split_top_bottom_at_fraction(share),
            };
            let mut shares = [0.3, 0.7];
            for _ in 0..12 {
                let middle = (shares[0] + shares[1]) / 2.0;
                let [first, second] = merits(at(middle));
                shares[usize::from(first > second || (first == second && middle > 0.5))] = middle;
            }
            (merits(at(shares[0]))[0], bar, at(shares[0]))
        };
        let [beside, above] = [Bar::Below, Bar::Right].map(split);
        let (_, bar, parts) = if beside.0 >= above.0 { beside } else { above };
        requests.into_iter().for_each(|request| request.bar = Some(bar));
        parts
    }

    /// Divides an area into one for the maps and one for charts, wherever that leaves the maps the most.
    pub fn share(&self, area: egui::Rect) -> (egui::Rect, egui::Rect) {
        let arranged = |area: egui::Rect| Arrangement::best(bounds(area).size(), self, MAP_TEXT);
        let left = area.with_max_x(area.right() - (0.33 * area.width()).clamp(235.0, 520.0));
        let (upper, lower) = area.split_top_bottom_at_y(area.bottom() - (0.3 * area.height()).clamp(150.0, 280.0));
        if let Some(hole) = arranged(area).hole(self, bounds(area).min).filter(|hole| hole.size().min() > 170.0) {
            return (area, rect(hole));
        }
        if arranged(upper).merit > 1.1 * arranged(left).merit {
            return (upper, lower);
        }
        let edge = area.left() + (arranged(left).width(self) as f32).max(0.4 * area.width());
        (area.with_max_x(edge), area.with_min_x(edge + 6.0))
    }
}

impl Maps {
    /// Draws maps of one plane. The `world` of each is set from the camera.
    pub fn show(
        &mut self,
        ui: &mut egui::Ui,
        stage: &Stage,
        space: egui::Rect,
        camera: &mut Camera,
        request: &LayoutRequest,
        mut maps: Vec<Map>,
    ) -> Vec<MapView> {
        let (space, whole) = (bounds(space), maps[0].world);
        let arrangement = Arrangement::best(space.size(), request, MAP_TEXT);
        let first_size = |request: &LayoutRequest| arrangement.places(request, space.min)[0].0.size();
        // Zoomed in, the maps keep their scale and grow into the room that their shape left empty.
        let unzoomed = first_size(request);
        let largest = first_size(&LayoutRequest { is_rigid: false, ..request.clone() }).sup(&unzoomed);
        let shares = largest.component_div(&(unzoomed * camera.zoom)).inf(&Point::repeat(1.0));
        let world = camera.frame(whole, shares);
        let mut places = arrangement
            .places(&LayoutRequest { aspect: request.aspect * shares.x / shares.y, ..request.clone() }, space.min);

        let density = f64::from(ui.pixels_per_point());
        let on_pixels = |point: Point| point.map(|x| (x * density).round() / density);
        let most_pixels = ui.input(|input| input.max_texture_side).min(MOST_PIXELS);
        let mut orders = Vec::new();
        for (map, (page, _)) in maps.iter_mut().zip(&mut places) {
            let (min, size) = (on_pixels(page.min), on_pixels(page.size()).sup(&Point::repeat(2.0)));
            map.world = world;
            map.exaggeration = world.size().x / world.size().y / (page.size().x / page.size().y);
            *page = Bounds { min, max: min + size };
            let mut pixels = [size.x, size.y].map(|length| ((length * density).round() as usize).min(most_pixels));
            // Nothing jumps in time, so the history of a sketch can do with fewer instants.
            if map.source.subject().is_sketch() && matches!(map.plane, Plane::History { .. }) {
                pixels[0] = pixels[0].div_ceil(3);
            }
            orders.push((map.clone(), pixels));
        }
        self.pictures.collect(stage.jobs);
        let is_current = self.pictures.answer().filter(|(shown, _)| shown.maps == orders);
        let has_tracer = maps.iter().any(|map| map.field.is_traced());
        let is_sharp = !has_tracer || is_current.is_some_and(|(shown, _)| shown.is_sharp || stage.is_at_rest);
        let answer = self.pictures.ask_by(stage.jobs, Commission { maps: orders, is_sharp }, Jobs::paint);

        let (mut scene, mut views) = (Scene::new(style::scene_theme(ui)), Vec::new());
        for (index, (shown, (page, margins))) in maps.iter().zip(places).enumerate() {
            // A picture that lags may be of another time or place, but not of another quantity or symmetry.
            let fits = |old: &Map| {
                let symmetry = |map: &Map| map.source.subject().scenario().domain.symmetry;
                let title = |map: &Map| map.field.title(map.source.subject().scenario());
                symmetry(old) == symmetry(shown)
                    && (old.field.tracer().is_none() || title(old) == title(shown))
                    && old.field == shown.field
                    && std::mem::discriminant(&old.plane) == std::mem::discriminant(&shown.plane)
            };
            let picture = answer.and_then(|(old, pictures)| pictures.get(index).filter(|_| fits(&old.maps[index].0)));
            map::draw(&mut scene, shown, picture, page, margins);
            let kind = if matches!(shown.plane, Plane::Map { .. }) { "Map" } else { "History" };
            let id = ui.scope_id().with((kind, index, space.min.x as i32));
            let response = ui.interact(rect(page), id, Sense::CLICK | Sense::DRAG);
            response.widget_info(|| {
                egui::WidgetInfo::labeled(egui::Role::Image, true, format!("{kind} of {}", shown.field.key()))
            });
            let view = MapView {
                response,
                viewport: Viewport { world, page },
                whole,
                bar: bar::place(margins.bar_host(page, MAP_TEXT), margins.bar == Bar::Below, MAP_TEXT),
                profile: margins.profile_page(page, MAP_TEXT),
                unit_context: shown.source.subject().scenario().unit_context(),
                scale: picture.map(|picture| picture.scale),
            };
            let titled = bounds(view.title_area().with_min_y(page.min.y as f32));
            axes::draw_title(&mut scene, &shown.title, titled, 0.0);
            views.push(view);
        }
        stage.textures.paint_scene(ui.painter(), &scene);
        stage.pointing.iter().for_each(|pointing| pointing.draw(ui, &maps, &views));
        self.shown = maps;
        views
    }

    /// For maps that may not be shown in this frame.
    pub fn forget(&mut self) {
        self.shown.clear();
    }

    /// The maps on screen, each with its title.
    pub fn shown(&self) -> Vec<Map> {
        let titled = |map: &Map| match map.title.as_str() {
            "" => Map { title: map.field.title(map.source.subject().scenario()), ..map.clone() },
            _ => map.clone(),
        };
        self.shown.iter().map(titled).collect()
    }

    /// Whether the pictures on screen are of this scenario.
    #[cfg(not(target_family = "wasm"))]
    pub fn are_of(&self, scenario: &crate::Scenario) -> bool {
        self.pictures.answer().is_some_and(|(shown, _)| shown.maps[0].0.source.subject().scenario() == scenario)
    }

    #[cfg(test)]
    pub fn pictures(&self) -> &[Picture] {
        self.pictures.answer().map_or(&[], |(_, pictures)| pictures)
    }
}
