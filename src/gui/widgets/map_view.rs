//! One map as it lies on the screen, and what the pointer does to it.

use eframe::egui::{self, Rect, Sense, vec2};

use crate::geometry::{Bounds, Point};
use crate::gui::state::camera::{Camera, MOST_ZOOM};
use crate::gui::style;
use crate::gui::textures::{point, rect};
use crate::render::axes::Viewport;
use crate::render::colour::Scale;
use crate::render::{Chart, Scene};
use crate::scenario::units::UnitContext;

/// Scrolling by so many points zooms by the factor e. A notch of the wheel is about 40.
const SCROLL_PER_E: f32 = 320.0;
/// A wheel that spins freely, or a touchpad, zooms by no more than this factor in a frame.
const QUICKEST_ZOOM: f32 = 1.2;
const BUTTON_SIZE: f32 = 18.0;

pub struct MapView {
    pub response: egui::Response,
    pub viewport: Viewport,
    pub whole: Bounds,
    pub bar: Bounds,
    /// Where its profile belongs.
    pub profile: Option<Bounds>,
    pub scale: Option<Scale>,
    pub unit_context: UnitContext,
}

/// The factor by which the wheel or a pinch asks to zoom in this frame.
pub fn zoom_factor(ui: &egui::Ui) -> f64 {
    let (pinch, scroll) = ui.input(|input| (input.zoom_delta(), input.smooth_scroll_delta.y));
    f64::from(pinch * (scroll / SCROLL_PER_E).exp().clamp(1.0 / QUICKEST_ZOOM, QUICKEST_ZOOM))
}

impl MapView {
    /// The point of the plane under the pointer.
    pub fn hovered(&self) -> Option<Point> {
        self.response.hover_pos().map(|pointer| self.whole.clamp(self.viewport.world_from_page(point(pointer))))
    }

    /// The point of the plane that was clicked or tapped.
    pub fn clicked(&self) -> Option<Point> {
        let pointer = self.response.interact_pointer_pos().filter(|_| self.response.clicked())?;
        Some(self.whole.clamp(self.viewport.world_from_page(point(pointer))))
    }

    /// Answers the wheel, and a drag if `may_pan`.
    pub fn steer(&self, ui: &egui::Ui, camera: &mut Camera, may_pan: bool) {
        let response = &self.response;
        let share =
            |page: Point| (self.viewport.world_from_page(page) - self.whole.min).component_div(&self.whole.size());
        if response.dragged_by(egui::PointerButton::Middle) || (may_pan && response.dragged()) {
            camera.centre -= share(point(response.drag_delta().to_pos2())) - share(Point::zeros());
        }
        if let Some(pointer) = response.hover_pos() {
            let (zoom, anchor) = ((camera.zoom * zoom_factor(ui)).clamp(1.0, MOST_ZOOM), share(point(pointer)));
            if zoom != camera.zoom {
                *camera = Camera { centre: anchor + (camera.centre - anchor) * (camera.zoom / zoom), zoom };
            }
        }
    }

    /// The line above the map, but for the place of the button that maximises it.
    pub fn title_area(&self) -> Rect {
        let page = rect(self.viewport.page);
        let line = Rect::from_x_y_ranges(page.x_range(), page.top() - 24.0..=page.top() - 2.0);
        let inset = if page.width() > 240.0 { BUTTON_SIZE } else { -10.0 };
        line.with_min_x(line.left() + inset).with_max_x(line.right() - BUTTON_SIZE + 4.0)
    }

    /// A button that gives the map, which is number `index` of its tab, all the room or takes that back.
    pub fn maximise_button(&self, ui: &egui::Ui, name: &str, index: usize, maximised: &mut Option<usize>) {
        let corner = rect(self.viewport.page).right_top();
        let area = Rect::from_center_size(corner + vec2(-5.0, -13.0), egui::Vec2::splat(BUTTON_SIZE));
        let is_large = maximised.is_some();
        let label = if is_large { "Show all maps again".to_owned() } else { format!("Maximise {name}") };
        let target = area.expand(style::reach(ui) as f32 - 8.0);
        let response = ui.interact(target, self.response.id.with("maximise"), Sense::click()).on_hover_text(&label);
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, &label));
        if response.hovered() || is_large {
            ui.painter().rect_filled(area, 3.0, ui.visuals().widgets.hovered.weak_bg_fill);
        }
        // Four corners that point outward, or inward to undo it.
        let (tip, arm) = if is_large { (2.0, 3.5) } else { (5.0, -3.5) };
        for sign in [vec2(-1.0, -1.0), vec2(1.0, -1.0), vec2(1.0, 1.0), vec2(-1.0, 1.0)] {
            let tip = area.center() + sign * tip;
            let corner = vec![tip + vec2(sign.x * arm, 0.0), tip, tip + vec2(0.0, sign.y * arm)];
            ui.painter().line(corner, egui::Stroke::new(1.3, ui.visuals().weak_text_color()));
        }
        if response.clicked() {
            *maximised = (!is_large).then_some(index);
        }
    }

    /// Draws a profile beside the map, with its values in a tooltip.
    pub fn show_profile(&self, ui: &egui::Ui, scene: &mut Scene, chart: &Chart) {
        let Some(page) = self.profile else { return };
        chart.draw_upright(scene, page, [self.viewport.world.min.y, self.viewport.world.max.y]);
        let response = ui.interact(rect(page), self.response.id.with("profile"), Sense::hover());
        response
            .widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, format!("Profile of {}", chart.title)));
        if let Some(pointer) = response.hover_pos() {
            let across = self.viewport.page.min.x as f32..=page.max.x as f32;
            let level = egui::Stroke::new(1.0, egui::Color32::GRAY);
            ui.ctx()
                .layer_painter(egui::LayerId::new(egui::Order::Middle, response.id))
                .hline(across, pointer.y, level);
            super::chart::tooltip(
                &response,
                super::chart::reading(chart, self.viewport.world_from_page(point(pointer)).y),
            );
        }
    }
}
