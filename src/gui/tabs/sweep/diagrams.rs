//! The plots of an answer on the screen.

use eframe::egui::{self, Rect, Sense, vec2};

use crate::geometry::Bounds;
use crate::gui::style;
use crate::gui::textures::{self, Textures};
use crate::render::diagram::Diagram;
use crate::render::{Scene, axes};

/// What a map's vertical axis takes across and its horizontal one downward, beyond the gaps of a map without labels.
const LABELS_SIZE: egui::Vec2 = vec2(46.0, 39.0);

/// Fills `area` as far as its shape allows. Returns its response, and the case under the pointer.
pub fn show(ui: &mut egui::Ui, textures: &Textures, area: Rect, diagram: &Diagram) -> (egui::Response, Option<usize>) {
    let mut scene = Scene::new(style::scene_theme(ui));
    let [left, top, right, bottom] = diagram.margins(&scene).map(|margin| margin as f32);
    let mut plot = Rect::from_min_max(area.min + vec2(left, top), area.max - vec2(right, bottom));
    plot.max = plot.max.max(plot.min + vec2(20.0, 20.0));
    if let Some(aspect) = diagram.aspect.map(|aspect| aspect as f32) {
        let width = plot.width().min(plot.height() * aspect);
        plot = Rect::from_center_size(plot.center(), vec2(width, width / aspect));
    }
    let page = textures::bounds(plot);
    let spots = diagram.draw(&mut scene, page);
    let overhang = (plot.left() - area.left()).min(area.right() - plot.right());
    axes::draw_title(&mut scene, &diagram.title, page, overhang.into());
    textures.paint_scene(&ui.painter().with_clip_rect(area.intersect(ui.clip_rect())), &scene);

    let response =
        ui.interact(area, ui.scope_id().with(("diagram", area.min.x as i32, area.min.y as i32)), Sense::click());
    let name = [&diagram.title].into_iter().chain(&diagram.emptiness).cloned().collect::<Vec<_>>().join(". ");
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, format!("Plot: {name}")));
    let pointer = response.hover_pos().or(response.interact_pointer_pos()).map(textures::point);
    let distance = |(spot, _): &(Bounds, usize)| pointer.map_or(0.0, |at| (spot.centre() - at).norm());
    let under = spots.into_iter().filter(|(spot, _)| pointer.is_some_and(|at| spot.contains(at)));
    (response, under.min_by(|a, b| distance(a).total_cmp(&distance(b))).map(|(_, case)| case))
}

/// The areas of a sample's histogram, its count and its three maps, which have this width over their height.
pub fn sample_areas(area: Rect, aspect: f32) -> [Rect; 5] {
    let thirds = |area: Rect, is_row: bool| {
        // In a row the first has the labels for all, and in a stack the last.
        let labels = LABELS_SIZE * if is_row { egui::Vec2::X } else { egui::Vec2::Y };
        let size = (area.size() - labels) / if is_row { vec2(3.0, 1.0) } else { vec2(1.0, 3.0) };
        let step = if is_row { vec2(size.x, 0.0) } else { vec2(0.0, size.y) };
        let [first, second, third] =
            [0.0, 1.0, 2.0].map(|index| Rect::from_min_size(area.min + vec2(labels.x, 0.0) + index * step, size));
        [first.with_min_x(area.left()), second, third.with_max_y(area.bottom())]
    };
    let (charts, maps) = if aspect < 0.7 && area.width() > area.height() {
        let (left, right) = area.split_left_right_at_fraction(0.33);
        (left.split_top_bottom_at_fraction(0.62), thirds(right, true))
    } else if aspect > 1.6 && area.width() > area.height() {
        let (left, right) = area.split_left_right_at_fraction(0.48);
        (left.split_top_bottom_at_fraction(0.62), thirds(right, false))
    } else {
        let (top, bottom) = area.split_top_bottom_at_fraction(0.48);
        (top.split_left_right_at_fraction(0.6), thirds(bottom, true))
    };
    [charts.0, charts.1, maps[0], maps[1], maps[2]]
}
