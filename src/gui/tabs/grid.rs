//! The Grid tab: what the adaptive method did.

use eframe::egui::{self, RichText, Sense};

use super::marks::Marks;
use super::{Film, Lookout, Stage};
use crate::geometry::Point;
use crate::gui::jobs::Latest;
use crate::gui::widgets::{self, FieldChoice, MapView, Maps};
use crate::gui::{style, textures};
use crate::input::number;
use crate::mesh::Kind;
use crate::render::picture::Map;
use crate::render::plane::{Line, Plane};
use crate::render::scene::{Shape, Stroke};
use crate::render::solid::{Pose, Solid, SolidPicture};
use crate::render::views::{self, Request, View};
use crate::render::{Field, Markup, Panel, Scene, Source, Subject, profile};

const SOLID_CONTROLS_WIDTH: f32 = 440.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum GridView {
    #[default]
    Mesh,
    Solid,
    Solver,
}

pub struct Grid {
    pub view: GridView,
    pub choice: FieldChoice,
    pub pose: Pose,
    pub mesh: Maps,
    pub cut: Maps,
    pub solid: Latest<(Solid, [usize; 2]), SolidPicture>,
}

impl Default for Grid {
    fn default() -> Self {
        let (mesh, cut, choice) = (Maps::default(), Maps::default(), FieldChoice::new(Field::RefinementLevel));
        Self { view: GridView::Mesh, choice, pose: Pose::default(), mesh, cut, solid: Latest::default() }
    }
}

impl Grid {
    pub fn show(&mut self, ui: &mut egui::Ui, stage: &Stage, subject: &Subject, lookout: &mut Lookout) {
        let scenario = subject.scenario();
        let has_solid = !scenario.domain.is_column()
            && subject.slabs.first().is_some_and(|slab| slab.statistics.error_estimate.is_some());
        if self.view == GridView::Solid && !has_solid {
            self.view = GridView::Mesh;
        }
        super::toolbar(ui, stage, |ui| {
            ui.selectable_value(&mut self.view, GridView::Mesh, "Mesh and cut");
            ui.add_enabled_ui(has_solid, |ui| {
                ui.selectable_value(&mut self.view, GridView::Solid, "In 3D")
                    .on_disabled_hover_text("This needs a section solved in space-time");
            });
            ui.selectable_value(&mut self.view, GridView::Solver, "Solver history");
            if self.view != GridView::Solver {
                ui.separator();
                self.choice.combo(
                    ui,
                    "Colour by",
                    scenario,
                    Field::OF_GRID.into_iter().chain(Field::physical(scenario)).collect(),
                );
            }
            match self.view {
                GridView::Mesh => lookout.reset_button(ui),
                GridView::Solid => self.solid_controls(ui, subject),
                GridView::Solver => {}
            }
        });
        let (area, footer) = super::with_footer(ui, stage);
        let hint = match self.view {
            GridView::Mesh => self.show_mesh(ui, stage, area, subject, lookout),
            GridView::Solid => self.show_solid(ui, stage, area, subject).into(),
            GridView::Solver => {
                let charts = profile::with_time_marked(&profile::solver_history(subject), subject, stage.time);
                let halves: [egui::Rect; 2] = area.split_left_right_at_fraction(0.5).into();
                halves.into_iter().zip(charts.chunks(3)).for_each(|(half, charts)| widgets::charts(ui, half, charts));
                totals(subject)
            }
        };
        super::footer(ui, footer, RichText::new(hint).weak());
    }

    fn show_mesh(
        &mut self,
        ui: &mut egui::Ui,
        stage: &Stage,
        area: egui::Rect,
        subject: &Subject,
        lookout: &mut Lookout,
    ) -> String {
        let (domain, mut scene) = (subject.scenario().domain, Scene::new(style::scene_theme(ui)));
        let map = |choice: FieldChoice, plane, whereabouts: &str| {
            let map = choice.map(Source::One(subject.clone()), plane);
            vec![Map { shows_mesh: true, title: format!("{}{whereabouts}", map.title), ..map }]
        };
        let mut cut_area = area;
        if !domain.is_column() {
            let (plane, mesh_area);
            (mesh_area, cut_area) = super::split(area, Maps::useful_width(domain.shown_bounds(), 1, area.height()));
            plane = Plane::Map { time: stage.time };
            let view = self.mesh.show(ui, stage, mesh_area, &mut lookout.camera, map(self.choice, plane, "")).remove(0);
            lookout.steer(ui, &view, &mut scene);
            self.choice.bar_menu(ui, &view);
            describe_cell(&mut scene, subject, plane, &view);
        }
        let plane = Plane::History { line: lookout.line };
        let title = if domain.is_column() { " in space and time" } else { " along the section, over time" };
        let view =
            self.cut.show(ui, stage, cut_area, &mut lookout.second_camera, map(self.choice, plane, title)).remove(0);
        lookout.second_camera.steer(ui, &view, true);
        self.choice.bar_menu(ui, &view);
        Marks::default().draw(&mut scene, subject, (plane, stage.time), &view, &[]);
        describe_cell(&mut scene, subject, plane, &view);
        stage.textures.paint_scene(ui.painter(), &scene);
        format!("Point at a cell for its figures. {}", explanation(self.choice.field, subject))
    }

    fn solid_controls(&mut self, ui: &mut egui::Ui, subject: &Subject) {
        let finest = subject.slabs.iter().map(|slab| slab.finest_level()).max().unwrap_or(0);
        ui.spacing_mut().slider_width = 90.0;
        if ui.available_size_before_wrap().x < SOLID_CONTROLS_WIDTH {
            ui.end_row();
        }
        let label = ui.label("Cut open");
        let cut = egui::Slider::new(&mut self.pose.cut, 0.0..=1.0).show_value(false);
        ui.add(cut).labelled_by(label.id).on_hover_text("Cuts away the cells to the right");
        let label = ui.label("Least level");
        let levels = egui::Slider::new(&mut self.pose.least_level, 0..=finest)
            .show_value(false)
            .clamping(egui::SliderClamping::Edits);
        ui.add(levels).labelled_by(label.id).on_hover_text("Hides coarser cells");
        ui.label(self.pose.least_level.to_string());
        if ui.button("Reset view").clicked() {
            self.pose = Pose::default();
        }
    }

    fn show_solid(&mut self, ui: &mut egui::Ui, stage: &Stage, area: egui::Rect, subject: &Subject) -> &'static str {
        let area = area.with_max_x(area.right() - 80.0);
        let response =
            ui.interact(area, ui.scope_id().with("solid"), Sense::DRAG).on_hover_cursor(egui::CursorIcon::Grab);
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "The grid in 3D"));
        let [turn, tilt] = &mut self.pose.turn;
        *turn += f64::from(response.drag_delta().x) / 150.0;
        *tilt = (*tilt + f64::from(response.drag_delta().y) / 150.0).clamp(-1.5, 1.5);
        if response.hovered() {
            self.pose.zoom = (self.pose.zoom * f64::from(ui.input(|input| input.smooth_scroll_delta.y) / 300.0).exp())
                .clamp(0.5, 8.0);
        }
        let solid = Solid {
            subject: subject.clone(),
            field: self.choice.field.within(subject.scenario()),
            pose: self.pose,
            time: stage.time,
        };
        let pixels =
            [area.width(), area.height()].map(|length| (length * ui.pixels_per_point()).clamp(1.0, 4096.0) as usize);
        if let Some(((solid, _), picture)) =
            self.solid.ask(stage.jobs, (solid, pixels), |(solid, pixels)| solid.picture(*pixels))
        {
            let mut scene = Scene::new(style::scene_theme(ui));
            solid.draw(&mut scene, picture, textures::bounds(area));
            let corner =
                Point::new(f64::from(area.right()) + 76.0, f64::from(area.top() + 0.15 * area.height()) - 12.0);
            scene.text(solid.field.title(subject.scenario()), corner, [1.0; 2], 1.0);
            stage.textures.paint_scene(ui.painter(), &scene);
        }
        "Drag to turn and scroll to zoom. The timeline cuts off later slabs."
    }

    pub fn film(&self, subject: &Subject, line: Line) -> Film {
        let mesh = if subject.scenario().domain.is_column() { Vec::new() } else { self.mesh.shown() };
        let (subject, view, cut) = (subject.clone(), self.view, self.cut.shown());
        let solid = self.solid.answer().map(|((solid, _), _)| solid.clone());
        Box::new(move |time| {
            let title = views::caption(&subject, time);
            let marked = |map: &Map| Panel::Map(map.at(time), Markup { section: Some(line), ..Markup::default() });
            let cuts = cut
                .iter()
                .map(|map| Panel::Map(map.clone(), Marks::default().markup(&subject, (map.plane, time), &[])));
            match view {
                GridView::Mesh => super::figure(title, mesh.iter().map(marked).chain(cuts), &[]),
                GridView::Solid => {
                    super::figure(title, solid.clone().map(|solid| Panel::Solid(Solid { time, ..solid })), &[])
                }
                GridView::Solver => Request::new(View::Solver, &subject).figure(&subject, time),
            }
        })
    }
}

/// What the colours of the mesh mean.
fn explanation(field: Field, subject: &Subject) -> &'static str {
    let summary = subject.summary();
    match field {
        _ if summary.error_estimate.is_none() => "Finite differences have a uniform grid, and no error indicator.",
        Field::RefinementLevel => {
            "The level counts halvings of the first mesh, whose cells at a horizon are thin from the start."
        }
        Field::TimeStep if summary.max_time_level == 0 => {
            "No cell takes local time steps here; Solver can turn them on."
        }
        Field::ErrorIndicator => {
            "Each cell's error, over what its whole slab aims for. A slab is solved again above 5."
        }
        _ => "Scroll to zoom and drag to pan.",
    }
}

fn totals(subject: &Subject) -> String {
    let crate::Summary { slabs, unknowns, iterations, .. } = subject.summary();
    format!(
        "In all {slabs} slabs, {unknowns} unknowns and {iterations} iterations. The error estimate is relative to the \
         change since the start, so it is large at first."
    )
}

/// Outlines the cell under the pointer, and describes it in a tooltip.
fn describe_cell(scene: &mut Scene, subject: &Subject, plane: Plane, view: &MapView) {
    let Some((place, time)) = view.hovered().map(|at: Point| plane.event(subject.scenario().domain, at)) else {
        return;
    };
    let Some(slab) = subject.slab_at(time).filter(|slab| time <= slab.end && !view.response.dragged()) else { return };
    let cell = slab.locate(place, &mut 0);
    let (patch, (depth, time_level, indicator)) = (slab.patch_of(cell, time), slab.adaptation(cell));
    let (thickness, length) = slab.cell_size(cell);
    let mut text = match patch.kind {
        Kind::Interval => format!("Size: {}", number::length(length)),
        Kind::Triangle => format!("Size: {} by {}", number::length(length), number::length(thickness)),
    };
    if let Some(indicator) = indicator {
        text += &format!(
            "\nTime step: {}, from {}\nRefinement level: {depth}\nTime level: {time_level}\nError indicator: {}",
            number::time(patch.time.end - patch.time.start),
            number::time(patch.time.start),
            number::short(indicator, 2)
        );
        if let Plane::Map { .. } = plane {
            let [a, b, c] = patch.frame.corners();
            let lines = view.viewport.visible_parts(&[a, b, c, a]);
            let outline = Shape::Lines { lines, stroke: Stroke::solid([255; 4], 2.0) };
            scene.clipped(view.viewport.page, |scene| scene.shapes.push(outline));
        }
    }
    let (ctx, response) = (view.response.ctx.clone(), &view.response);
    egui::Tooltip::always_open(ctx, response.layer_id, response.id, egui::PopupAnchor::Pointer)
        .gap(14.0)
        .show(|ui| ui.label(text));
}
