//! The initial porosity beside the drawing. Dragging it sideways sets the porosity of the rock at that height.

use eframe::egui::{self, Sense};

use crate::geometry::Point;
use crate::gui::style;
use crate::gui::textures::{point, rect};
use crate::gui::widgets::{MapView, Stage};
use crate::input::number;
use crate::measure::Field;
use crate::measure::Line;
use crate::measure::profile;
use crate::render::axes::{self, Axis, Neighbours, Viewport};
use crate::render::colour::SERIES;
use crate::render::scene::{Shape, Stroke};
use crate::render::{Scene, Source, Subject};
use crate::scenario::Scenario;

/// The region being dragged, and the upper end of the axis, which holds still meanwhile.
type Held = (usize, f64);

/// The profile up through `x1`, level with the map. Returns the region that is being dragged.
pub fn show(
    ui: &mut egui::Ui,
    stage: &Stage,
    map: &MapView,
    (subject, x1): (&Subject, f64),
    scenario: &mut Scenario,
    can_be_dragged: bool,
) -> Option<usize> {
    let (heights, mut scene) =
        ([map.viewport.world.min.y, map.viewport.world.max.y], Scene::new(style::scene_theme(ui)));
    let x1 = subject.scenario().domain.fold(Point::new(x1, 0.0)).x;
    let line = Line([Point::new(x1, 0.0), Point::new(x1, subject.scenario().domain.height_km)]);
    let porosity = |height: f64| Point::new(Field::Porosity.at(subject, line.place(height), 0.0), height);
    let curve: Vec<Point> = profile::positions(subject, line, heights).into_iter().map(porosity).collect();

    let page = map.profile?;
    let sense = if can_be_dragged { Sense::DRAG } else { Sense::hover() };
    let response = ui.interact(rect(page), ui.scope_id().with("profile"), sense);
    if can_be_dragged {
        let response = response.clone().on_hover_cursor(egui::CursorIcon::ResizeHorizontal);
        response.on_hover_text("Drag sideways to set the porosity of the rock at this height");
    }
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Initial profile"));
    let held =
        ui.data(|data| data.get_temp::<Held>(response.id)).filter(|_| response.dragged() && !response.drag_started());
    // The axis suits every profile, so that it holds still while the pointer moves over the map.
    let fullest = Source::One(subject.clone()).extent(Field::Porosity).high;
    let most =
        held.map_or_else(|| 1.25 * curve.iter().map(|point| point.x / 1.2).fold(fullest, f64::max), |(_, most)| most);
    let viewport = Viewport {
        world: crate::geometry::Bounds { min: Point::new(0.0, heights[0]), max: Point::new(most, heights[1]) },
        page,
    };
    if let Some(pressed) = ui.input(|input| input.pointer.press_origin()).filter(|_| response.drag_started()) {
        let region = scenario.region_at(Point::new(x1, viewport.world_from_page(point(pressed)).y));
        ui.data_mut(|data| data.insert_temp::<Held>(response.id, (region, most)));
    }
    if let (Some((region, _)), Some(pointer)) = (held, response.interact_pointer_pos()) {
        let value =
            number::round(viewport.world_from_page(point(pointer)).x.clamp(0.01 * most, 0.99_f64.max(0.01 * most)), 2);
        if scenario.regions().contains(&region) {
            super::rocks::set_porosity(scenario, region, value);
        }
    }

    let across = Axis::linear("Porosity").compact([0.0, most]);
    axes::draw_frame(
        &mut scene,
        &viewport,
        Some(&across),
        &Axis::of_space(scenario, 1),
        Neighbours { left: true, right: true, below: false },
    );
    let place = format!("At {}", scenario.units().coordinate(0, x1, 3));
    let title = if scenario.domain.is_column() { "Profile" } else { &place };
    axes::draw_title(&mut scene, title, page, 6.0);
    scene.clipped(page, |scene| {
        scene.shapes.push(Shape::Lines { lines: viewport.visible_parts(&curve), stroke: Stroke::solid(SERIES[0], 2.0) })
    });
    stage.textures.paint_scene(ui.painter(), &scene);
    held.map(|(region, _)| region)
}
