//! The section line on a map, and dragging it.

use eframe::egui::{self, CursorIcon};

use crate::geometry::{self, Bounds, Point};
use crate::gui::state::camera::Viewpoint;
use crate::gui::style;
use crate::gui::textures::point;
use crate::gui::widgets::MapView;
use crate::input::number;
use crate::measure::Line;
use crate::render::Scene;
use crate::render::colour::{MARK, Palette};
use crate::render::plane::Plane;
use crate::render::scene::{Shape, Stroke};

/// A line snaps upright or level within so many points, and is never shorter.
const SNAP: f64 = 8.0;

#[derive(Clone, Copy)]
enum Grip {
    End(usize),
    Whole,
}

/// The positions of the line that are in view.
pub fn stretch_in_view(line: Line, plane: Plane, view: &MapView) -> [f64; 2] {
    let (world, [start, end]) = (view.viewport.world, line.positions());
    let position = |place| start + geometry::nearest_fraction(place, line.0) * (end - start);
    match plane {
        _ if world == view.whole => [start, end],
        Plane::History { .. } => [world.min.y, world.max.y],
        Plane::Map { .. } => {
            // A line that is out of view is still shown along the stretch that lies beside the view.
            let beside = world.corners().map(position);
            let beside = [f64::min, f64::max].map(|extreme| beside.into_iter().reduce(extreme).unwrap_or(start));
            let [from, to] = world.clip(line.0).map_or(beside, |ends| ends.map(position));
            if from < to { [from, to] } else { [start, end] }
        }
    }
}

impl Viewpoint {
    /// Answers the pointer on a map: it drags the line, or else moves the camera. A history has no line.
    pub(super) fn steer(&mut self, ui: &egui::Ui, view: &MapView, plane: Plane, scene: &mut Scene) {
        if let Plane::History { .. } = plane {
            return view.steer(ui, &mut self.camera, true);
        }
        let (response, viewport, bounds) = (&view.response, &view.viewport, view.whole);
        let ends = self.line.0.map(|end| viewport.page_from_world(end));
        let reach = style::reach(ui);
        let grip_at = |pointer: Point| {
            let end = (0..2).find(|&end| (ends[end] - pointer).norm() < 1.6 * reach).map(Grip::End);
            end.or((geometry::distance_to_segment(pointer, ends) < reach).then_some(Grip::Whole))
        };
        let pressed_at = ui.input(|input| input.pointer.press_origin()).map(point);
        if response.drag_started() {
            let is_drawing = std::mem::take(&mut self.is_drawing_line) || ui.input(|input| input.modifiers.shift);
            let start = pressed_at.map(|at| bounds.clamp(viewport.world_from_page(at)));
            let held = if is_drawing {
                start.map(|start| (Grip::End(1), Line([start; 2])))
            } else {
                pressed_at.and_then(grip_at).zip(Some(self.line))
            };
            ui.data_mut(|data| data.insert_temp(response.id, held));
        }
        let held = ui.data(|data| data.get_temp::<Option<(Grip, Line)>>(response.id)).flatten();
        let held = held.filter(|_| response.dragged_by(egui::PointerButton::Primary));
        if let (Some((grip, start)), Some(from), Some(to)) = (held, pressed_at, response.interact_pointer_pos()) {
            let pixel = viewport.world.size().y / viewport.page.size().y;
            let [from, to] = [from, point(to)].map(|at| viewport.world_from_page(at));
            self.line = dragged(start, grip, [from, to], bounds, pixel).unwrap_or(self.line);
        }
        view.steer(ui, &mut self.camera, held.is_none());
        let is_active = held.is_some() || response.hover_pos().and_then(|at| grip_at(point(at))).is_some();
        if self.is_drawing_line && response.hovered() {
            ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
        } else if is_active {
            ui.ctx().set_cursor_icon(if held.is_some() { CursorIcon::Grabbing } else { CursorIcon::Grab });
        }
        let [r, g, b, _] = MARK;
        let stroke = Stroke {
            colour: [r, g, b, if is_active { 255 } else { 190 }],
            width: if is_active { 2.0 } else { 1.0 },
            dashed: !is_active,
        };
        // Warm colours would swallow the pink alone.
        let halo = Stroke { colour: [255, 255, 255, 150], width: stroke.width + 1.4, ..stroke };
        let is_warm = view.scale.is_some_and(|scale| scale.palette == Palette::Plasma);
        for stroke in is_warm.then_some(halo).into_iter().chain([stroke]) {
            scene.shapes.push(Shape::Lines { lines: viewport.visible_parts(&self.line.0), stroke });
        }
        for end in self.line.0.into_iter().filter(|&end| viewport.world.contains(end)) {
            scene.shapes.push(Shape::Dot {
                centre: viewport.page_from_world(end),
                radius: 4.0,
                fill: MARK,
                rim: [255; 4],
            });
        }
    }
}

/// The line after a drag. It stays in the domain, snaps upright or level, and never shrinks to a point.
fn dragged(Line(mut ends): Line, grip: Grip, [from, to]: [Point; 2], bounds: Bounds, pixel: f64) -> Option<Line> {
    match grip {
        Grip::Whole => {
            let around = Bounds::around(&ends);
            let shift = (to - from).sup(&(bounds.min - around.min)).inf(&(bounds.max - around.max));
            ends = ends.map(|end| end + shift);
        }
        Grip::End(end) => {
            let other = ends[1 - end];
            ends[end] = to.zip_map(&other, |own, other| if (own - other).abs() < SNAP * pixel { other } else { own });
        }
    }
    let ends = ends.map(|end| bounds.clamp(end.map(|x| number::round(x, 7))));
    ((ends[1] - ends[0]).norm() > SNAP * pixel).then_some(Line(ends))
}

/// Whether a section is drawn beside the maps. That holds still during a drag, so that the maps do.
#[derive(Default)]
pub struct Placement {
    is_apart: bool,
}

impl Placement {
    pub fn is_beside(&mut self, ui: &egui::Ui, line: &mut Line) -> bool {
        if !ui.input(|input| input.pointer.any_down()) {
            let [start, end] = line.0;
            if start.x == end.x && start.y > end.y {
                line.0 = [end, start];
            }
            self.is_apart = !line.is_upright();
        }
        !self.is_apart
    }
}
