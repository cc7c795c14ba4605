//! The Grid tab: what the adaptive method did.

use eframe::egui::{self, RichText, Sense};

use super::frame;
use crate::geometry::Point;
use crate::gui::command::{Command, Commands};
use crate::gui::state::camera::{Camera, Viewpoint};
use crate::gui::state::view::{GridPart, GridView, Marks};
use crate::gui::widgets::buttons::{self, Segment};
use crate::gui::widgets::{self, LayoutRequest, MapView, Maps, Stage, choices};
use crate::gui::work::jobs::Latest;
use crate::gui::{style, textures};
use crate::input::number;
use crate::measure::Field;
use crate::measure::Line;
use crate::mesh::Kind;
use crate::render::map::Bar;
use crate::render::picture::Map;
use crate::render::plane::Plane;
use crate::render::scene::{Shape, Stroke};
use crate::render::solid::{LABEL_MARGIN, Pose, Solid, SolidPicture};
use crate::render::views::{Request, View};
use crate::render::{Figure, Film, Markup, Panel, Scene, Source, Subject, axes, film, profile};
use crate::scenario::LocalTimeSteps;
use crate::solution::Slab;

#[derive(Default)]
pub struct Grid {
    /// The mesh, or beside the solid the porosity.
    pub map: Maps,
    pub cut: Maps,
    pub solid: Latest<(Solid, [usize; 2]), SolidPicture>,
}

fn has_solid(subject: &Subject) -> bool {
    subject.settings.is_space_time() && !subject.scenario().domain.is_column()
}

/// The part to show. The choice of the solid waits for a run that has one.
fn part(view: &GridView, subject: &Subject) -> GridPart {
    if view.part == GridPart::Solid && !has_solid(subject) { GridPart::Mesh } else { view.part }
}

/// Divides an area between a map and what explains it, side by side or above each other.
fn split(area: egui::Rect, request: &LayoutRequest, share: f32) -> (egui::Rect, egui::Rect) {
    let useful = (area.height() - 70.0) * request.aspect as f32 + 140.0;
    if useful > 1.25 * area.width() {
        let height = ((area.width() - 140.0) / request.aspect as f32 + 70.0).min(share * area.height());
        return area.split_top_bottom_at_y(area.top() + height);
    }
    area.split_left_right_at_x(area.left() + useful.min(share * area.width()))
}

impl Grid {
    pub fn show(
        &mut self,
        ui: &mut egui::Ui,
        stage: &Stage,
        subject: &Subject,
        view: &mut GridView,
        viewpoint: &mut Viewpoint,
    ) -> Commands {
        let mut commands = Commands::default();
        frame::toolbar(ui, stage, |ui| {
            commands = toolbar(ui, subject, view);
            if part(view, subject) == GridPart::Mesh && !subject.scenario().domain.is_column() {
                choices::section_tool(ui, viewpoint);
            }
        });
        if part(view, subject) == GridPart::Solid {
            frame::toolbar(ui, stage, |ui| {
                choices::cut(ui, &mut view.pose);
                choices::least_level(ui, &mut view.pose, subject);
                if ui.add_enabled(view.pose != Pose::default(), egui::Button::new("Reset the 3D view")).clicked() {
                    view.pose = Pose::default();
                }
            });
        }
        let (area, footer) = frame::body(ui, stage);
        let mut scene = Scene::new(style::scene_theme(ui));
        let hint = match part(view, subject) {
            GridPart::Mesh => {
                self.show_mesh(ui, stage, area, subject, (view, viewpoint), &mut scene);
                format!("Point at a cell for its figures. {}", explanation(view.choice.field, subject))
            }
            GridPart::Solid => {
                let map = Map::new(Source::One(subject.clone()), Plane::Map { time: stage.time }, Field::Porosity);
                let request = LayoutRequest::of(&map, viewpoint.exaggeration, vec![false]);
                let (map_area, solid_area) = split(area, &request, 0.36);
                self.map.show(ui, stage, map_area, &mut Camera::default(), &request, vec![map]);
                self.show_solid(ui, stage, solid_area, subject, view, &mut scene);
                "Drag to turn it, and point at a cell for its figures. The timeline cuts off later slabs.".into()
            }
            GridPart::Solver => {
                let charts = profile::solver_history(&[("", subject)]);
                widgets::chart_grid(ui, area, &profile::with_time_marked(&charts, subject, stage.time));
                totals(subject)
            }
        };
        stage.textures.paint_scene(ui.painter(), &scene);
        frame::footer(ui, footer, RichText::new(hint).weak());
        commands
    }

    fn show_mesh(
        &mut self,
        ui: &mut egui::Ui,
        stage: &Stage,
        area: egui::Rect,
        subject: &Subject,
        (view, viewpoint): (&mut GridView, &mut Viewpoint),
        scene: &mut Scene,
    ) {
        let is_column = subject.scenario().domain.is_column();
        let map = |plane, whereabouts: &str| {
            let map = view.choice.map(Source::One(subject.clone()), plane);
            let map = Map { shows_mesh: true, title: format!("{}{whereabouts}", map.title), ..map };
            (
                LayoutRequest { bar: Some(Bar::Right), ..LayoutRequest::of(&map, viewpoint.exaggeration, vec![false]) },
                map,
            )
        };
        let (now, history) = (Plane::Map { time: stage.time }, Plane::History { line: viewpoint.line });
        let (mesh_request, mesh) = map(now, "");
        let (cut_request, cut) = map(history, if is_column { " in space and time" } else { " over time" });
        let alone = if is_column { Some(1) } else { view.maximised };
        let (mesh_area, cut_area) = if alone.is_some() { (area, area) } else { split(area, &mesh_request, 0.58) };
        self.map.forget();
        self.cut.forget();
        if alone != Some(1) {
            let tile = self.map.show(ui, stage, mesh_area, &mut viewpoint.camera, &mesh_request, vec![mesh]).remove(0);
            viewpoint.steer(ui, &tile, now, scene);
            view.choice.bar_menu(ui, &tile);
            tile.maximise_button(ui, "the mesh", 0, &mut view.maximised);
            describe_cell(scene, subject, now, &tile);
        }
        if alone != Some(0) {
            let tile =
                self.cut.show(ui, stage, cut_area, &mut viewpoint.second_camera, &cut_request, vec![cut]).remove(0);
            tile.steer(ui, &mut viewpoint.second_camera, true);
            view.choice.bar_menu(ui, &tile);
            if !is_column {
                tile.maximise_button(ui, "the cut", 1, &mut view.maximised);
            }
            Marks::default().draw(scene, subject, (history, stage.time), &tile, &[]);
            describe_cell(scene, subject, history, &tile);
        }
    }

    fn show_solid(
        &mut self,
        ui: &mut egui::Ui,
        stage: &Stage,
        area: egui::Rect,
        subject: &Subject,
        view: &mut GridView,
        scene: &mut Scene,
    ) {
        let area = area.with_max_x(area.right() - 70.0).with_min_y(area.top() + 30.0);
        let area = area.with_max_y(area.bottom() - (LABEL_MARGIN * style::MAP_TEXT) as f32);
        let response =
            ui.interact(area, ui.scope_id().with("solid"), Sense::DRAG).on_hover_cursor(egui::CursorIcon::Grab);
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "The grid in 3D"));
        let [turn, tilt] = &mut view.pose.turn;
        *turn += f64::from(response.drag_delta().x) / 150.0;
        *tilt = (*tilt + f64::from(response.drag_delta().y) / 150.0).clamp(-1.5, 1.5);
        if response.hovered() {
            view.pose.zoom_by(widgets::zoom_factor(ui));
        }
        let field = view.choice.field.within(subject.scenario());
        let solid = Solid { subject: subject.clone(), field, pose: view.pose, time: stage.time };
        let pixels =
            [area.width(), area.height()].map(|length| (length * ui.pixels_per_point()).clamp(1.0, 4096.0) as usize);
        if let Some(((solid, _), picture)) =
            self.solid.ask(stage.jobs, (solid, pixels), |(solid, pixels)| solid.picture(*pixels))
        {
            solid.draw(scene, picture, textures::bounds(area));
            let title = format!("{} in space and time", solid.field.title(subject.scenario()));
            axes::draw_title(scene, &title, textures::bounds(area), 0.0);
            let pointer = response.hover_pos().filter(|_| !response.dragged());
            let share = pointer.map(|at| textures::point(((at - area.min) / area.size()).to_pos2()));
            if let Some([slab, cell]) = share.and_then(|share| picture.prism_at(share)) {
                let (slab, cell) = (&solid.subject.slabs[slab as usize], cell as usize);
                let centre = slab.patch_of(cell, slab.end).frame.world(slab.kind().centroid());
                let place = solid.subject.scenario().units().place(centre);
                widgets::tooltip(&response, format!("At {place}\n{}", figures_of(slab, cell, slab.end)));
            }
        }
    }

    pub fn film(&self, subject: &Subject, view: &GridView, line: Line) -> Film {
        let (own, maps, cuts) = (subject.clone(), self.map.shown(), self.cut.shown());
        let (part, field, pose) = (part(view, subject), view.choice.field.within(subject.scenario()), view.pose);
        if part == GridPart::Solver {
            return Request::new(View::Solver, subject).film(subject);
        }
        Film::new(subject, move |time| {
            let markup = Markup { section: (part == GridPart::Mesh).then_some(line), ..Markup::default() };
            let mut panels: Vec<Panel> =
                maps.iter().map(|map| Panel::map(map.at(time), markup.clone(), None)).collect();
            let cut = |map: &Map| Panel::map(map.clone(), Marks::default().markup(&own, (map.plane, time), &[]), None);
            match part {
                GridPart::Solid => panels.push(Panel::Solid(Solid { subject: own.clone(), field, pose, time })),
                _ => panels.extend(cuts.iter().map(cut)),
            }
            Figure::new(&own.scenario().title, film::moment(&own, time), panels)
        })
    }
}

fn toolbar(ui: &mut egui::Ui, subject: &Subject, view: &mut GridView) -> Commands {
    let (scenario, mut shown) = (subject.scenario(), part(view, subject));
    let of_solid =
        if has_solid(subject) { "Space and time as a block" } else { "This needs a section solved in space-time" };
    let parts = [
        Segment::new(GridPart::Mesh, "Mesh and cut", ""),
        Segment { is_enabled: has_solid(subject), ..Segment::new(GridPart::Solid, "In 3D", of_solid) },
        Segment::new(GridPart::Solver, "Solver history", ""),
    ];
    if buttons::joined(ui, &mut shown, &parts) {
        view.part = shown;
    }
    ui.add_space(6.0);
    if shown != GridPart::Solver {
        let fields = Field::OF_GRID.into_iter().chain(Field::of_flow(scenario)).collect();
        view.choice.combo(ui, "Colour", scenario, fields);
    }
    let has_them = scenario.solver.local_time_steps == LocalTimeSteps::On && subject.settings.is_space_time();
    let button = ui.add_enabled(!has_them, egui::Button::new("Local time steps"));
    let meaning =
        "Solves again with time steps that vary from cell to cell, and shows the grid as Figure 1 of the paper does.";
    let button =
        button.on_hover_text(meaning).on_disabled_hover_text("They are on. Solver, in the side panel, turns them off.");
    Commands(button.clicked().then_some(Command::ShowLocalSteps).into_iter().collect())
}

/// What the colours of the mesh mean.
fn explanation(field: Field, subject: &Subject) -> &'static str {
    let summary = subject.summary();
    match field {
        _ if !subject.settings.is_space_time() => "Finite differences have a uniform grid, and no error indicator.",
        Field::RefinementLevel => "The level counts halvings of the first mesh.",
        Field::TimeStep if summary.max_time_level == 0 => "All share each step until you press “Local time steps”.",
        Field::ErrorIndicator => "This is its error over what its slab aims for.",
        _ => "Zoom in to see the thin cells along a horizon.",
    }
}

fn totals(subject: &Subject) -> String {
    let crate::Summary { slabs, unknowns, iterations, .. } = subject.summary();
    format!("{slabs} slabs, {unknowns} unknowns, {iterations} iterations. The error is relative to the change so far.")
}

/// Outlines the cell under the pointer, and describes it in a tooltip.
fn describe_cell(scene: &mut Scene, subject: &Subject, plane: Plane, view: &MapView) {
    let Some((place, time)) = view.hovered().map(|at: Point| plane.event(subject.scenario().domain, at)) else {
        return;
    };
    let Some(slab) = subject.slab_at(time).filter(|slab| time <= slab.end && !view.response.dragged()) else { return };
    let cell = slab.locate(place, &mut 0);
    if let (Plane::Map { .. }, Some(_)) = (plane, slab.adaptation(cell).2) {
        let [a, b, c] = slab.patch_of(cell, time).frame.corners();
        let lines = view.viewport.visible_parts(&[a, b, c, a]);
        let outline = Shape::Lines { lines, stroke: Stroke::solid([255; 4], 2.0) };
        scene.clipped(view.viewport.page, |scene| scene.shapes.push(outline));
    }
    widgets::tooltip(&view.response, figures_of(slab, cell, time));
}

/// A cell's size and steps, a line each.
fn figures_of(slab: &Slab, cell: usize, time: f64) -> String {
    let (patch, (depth, time_level, indicator)) = (slab.patch_of(cell, time), slab.adaptation(cell));
    let (thickness, length) = slab.cell_size(cell);
    let size = match patch.kind {
        Kind::Interval => format!("Size: {}", number::length(length)),
        Kind::Triangle => format!("Size: {} by {}", number::length(length), number::length(thickness)),
    };
    let Some(indicator) = indicator else { return size };
    format!(
        "{size}\nTime step: {}, from {}\nRefinement level: {depth}\nTime level: {time_level}\nError indicator: {}",
        number::time(patch.time.end - patch.time.start),
        number::time(patch.time.start),
        number::short(indicator, 2)
    )
}
