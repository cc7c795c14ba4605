//! The result beside the drawing.

use eframe::egui::{self, Rect};

use crate::gui::state::camera::{Camera, Viewpoint};
use crate::gui::state::view::{FieldChoice, Marks};
use crate::gui::style;
use crate::gui::tabs::frame;
use crate::gui::widgets::{LayoutRequest, Maps, Stage};
use crate::render::map::Bar;
use crate::render::picture::Map;
use crate::render::{Scene, Source, Subject, views};

/// Divides an area between the drawing, which `request` describes, and the result. Their colour bars get one side.
pub fn share(area: Rect, request: &mut LayoutRequest, is_column: bool) -> (Rect, Rect) {
    if is_column {
        request.bar = Some(Bar::Below);
        return area.split_left_right_at_fraction(0.5);
    }
    let mut of_result = LayoutRequest { has_profile: vec![false], ..request.clone() };
    LayoutRequest::share_evenly(area, [request, &mut of_result])
}

pub fn show(
    ui: &mut egui::Ui,
    stage: &Stage,
    (area, bar): (Rect, Option<Bar>),
    maps: &mut Maps,
    result: Option<&Subject>,
    (choice, viewpoint): (&mut FieldChoice, &mut Viewpoint),
) {
    let ui = &mut ui.new_child(egui::UiBuilder::new().max_rect(area).id_salt("outcome"));
    let Some(result) = result else { return frame::placeholder(ui, "Press Run to see the result here.") };
    frame::mark_standing(ui, stage, area);
    let plane = views::usual_plane(result, stage.time);
    let map = Map { title: String::new(), ..choice.map(Source::One(result.clone()), plane) };
    let request = LayoutRequest { bar, ..LayoutRequest::of(&map, viewpoint.exaggeration, vec![false]) };
    // A column's history has other axes than its drawing.
    let camera = if result.scenario().domain.is_column() { &mut Camera::default() } else { &mut viewpoint.draw_camera };
    let tile = maps.show(ui, stage, area, camera, &request, vec![map]).remove(0);
    tile.response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Map of the result"));
    tile.steer(ui, camera, true);
    choice.title_menu(ui, &tile, result.scenario(), |_| ());
    choice.bar_menu(ui, &tile);
    let mut scene = Scene::new(style::scene_theme(ui));
    Marks::default().draw(&mut scene, result, (plane, stage.time), &tile, &[]);
    stage.textures.paint_scene(ui.painter(), &scene);
}
