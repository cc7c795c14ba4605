//! The places on a map that a lesson points at.

use eframe::egui::{self, Color32, Rect, vec2};

use super::map_view::MapView;
use super::prose;
use crate::geometry::Point;
use crate::gui::state::question::Pointer;
use crate::gui::textures::{position, rect};
use crate::input::number;
use crate::measure::Field;
use crate::render::Source;
use crate::render::axes::Viewport;
use crate::render::picture::Map;
use crate::render::plane::Plane;
use crate::scenario::Domain;

const RADIUS: f32 = 9.0;

#[derive(Clone, Copy)]
pub struct Pointing<'a> {
    /// A map of another domain gets none.
    pub domain: Domain,
    /// Where they lie in a column's history.
    pub time: f64,
    pub pointers: &'a [Pointer],
}

impl Pointing<'_> {
    /// Rings each place on all maps, and labels it on one.
    pub fn draw(&self, ui: &egui::Ui, maps: &[Map], views: &[MapView]) {
        let is_own = |(map, _): &(&Map, &MapView)| {
            let domain = map.source.subject().scenario().domain;
            (domain.bounds(), domain.symmetry) == (self.domain.bounds(), self.domain.symmetry)
        };
        let own: Vec<(&Map, &MapView)> = maps.iter().zip(views).filter(is_own).collect();
        // Beside another run, the step's own is the second.
        let usual = own.iter().rposition(|(map, _)| matches!(map.source, Source::Beside(..))).unwrap_or(0);
        let host = |pointer: &Pointer| {
            let has_field = |(map, _): &(&Map, &MapView)| {
                let named =
                    pointer.field.as_ref().and_then(|key| Field::from_key(key, map.source.subject().scenario()).ok());
                matches!(map.source, Source::One(_)) && Some(map.field) == named
            };
            own.iter().position(has_field).unwrap_or(usual)
        };
        for (index, (map, view)) in own.iter().enumerate() {
            self.draw_on(ui, map.plane, &view.viewport, |pointer| host(pointer) == index);
        }
    }

    fn draw_on(&self, ui: &egui::Ui, plane: Plane, viewport: &Viewport, is_labelled: impl Fn(&Pointer) -> bool) {
        let domain = self.domain;
        let mut taken: Vec<Rect> = Vec::new();
        for pointer @ Pointer { at_km: [x1, x2], label, .. } in self.pointers {
            let x = match plane {
                Plane::Map { .. } if domain.is_column() => viewport.world.centre().x,
                Plane::Map { .. } => *x1,
                Plane::History { .. } if domain.is_column() => {
                    let [min, max] = [viewport.world.min.x, viewport.world.max.x];
                    (self.time * number::time_unit(domain.duration_myr).1).clamp(min, max)
                }
                Plane::History { .. } => return,
            };
            if viewport.world.contains(Point::new(x, *x2)) {
                let centre = position(viewport.page_from_world(Point::new(x, *x2)));
                ring(ui, centre);
                if is_labelled(pointer) && !label.is_empty() {
                    taken.push(plate(ui, label, centre, rect(viewport.page), &taken));
                }
            }
        }
    }
}

fn ring(ui: &egui::Ui, centre: egui::Pos2) {
    for stroke in [(4.0, Color32::BLACK), (2.0, Color32::WHITE)] {
        ui.painter().circle_stroke(centre, RADIUS - stroke.0 / 2.0, stroke);
    }
}

/// Above the ring, or below it or further up where that is taken. Returns its place.
fn plate(ui: &egui::Ui, label: &str, centre: egui::Pos2, page: Rect, taken: &[Rect]) -> Rect {
    let mut job = prose::layout(ui, label, 13.0, Color32::BLACK);
    job.wrap.max_width = (page.width() - 12.0).max(90.0);
    let galley = ui.painter().layout_job(job);
    let size = galley.size() + vec2(10.0, 2.0);
    let slack = ((page.width() - size.x) / 2.0).max(0.0);
    let x = centre.x.clamp(page.center().x - slack, page.center().x + slack);
    let at = |rank: f32| Rect::from_center_size(egui::pos2(x, centre.y + rank * (RADIUS + 12.0 + size.y / 2.0)), size);
    let is_free =
        |area: &Rect| page.y_range().contains(area.center().y) && taken.iter().all(|other| !other.intersects(*area));
    let area = [-1.0, 1.0, -2.0, 2.0].map(at).into_iter().find(is_free).unwrap_or(at(-1.0));
    let tip = centre + (area.clamp(centre) - centre).normalized() * RADIUS;
    for stroke in [(3.0, Color32::BLACK), (1.4, Color32::WHITE)] {
        ui.painter().line_segment([tip, area.clamp(centre)], stroke);
    }
    ui.painter().rect(area, 3, Color32::WHITE, (1.0, Color32::BLACK), egui::StrokeKind::Inside);
    let response =
        ui.interact(area, ui.scope_id().with(("pointer", taken.len(), area.left() as i32)), egui::Sense::hover());
    response.widget_info(|| {
        egui::WidgetInfo::labeled(egui::Role::Image, true, format!("Pointer: {}", prose::plain(label)))
    });
    ui.painter().galley(area.center() - galley.size() / 2.0, galley, Color32::BLACK);
    area
}
