//! The Draw tab: the geology, edited on a live map of the initial porosity.

mod backdrop;
pub mod edit;
mod handles;
mod profile;

use eframe::egui::{self, CursorIcon, Key, PointerButton, RichText};

use super::frame;
use crate::geometry::Point;
use crate::gui::command::Commands;
use crate::gui::state::camera::{Camera, Viewpoint};
use crate::gui::state::view::FieldChoice;
use crate::gui::textures::point;
use crate::gui::widgets::{LayoutRequest, MapView, Maps, Stage};
use crate::gui::work::jobs::Latest;
use crate::gui::{names, style};
use crate::measure::Field;
use crate::render::colour::MARK;
use crate::render::picture::Map;
use crate::render::plane::Plane;
use crate::render::scene::Stroke;
use crate::render::{Figure, Film, Markup, Panel, Scene, Source, Subject};
use crate::scenario::Scenario;
use crate::solution::{Settings, Solution};
pub use backdrop::Backdrop;
use edit::Item;
pub use handles::Part;
use handles::{Board, Handle};

/// A sketch is simplified to within this many points of the screen.
const SKETCH_TOLERANCE: f64 = 2.5;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Tool {
    Select,
    Layer,
    Horizon,
    Fault,
    Lens,
    Anomaly,
    Source,
}

const TOOLS: [(Tool, &str, &str); 7] = [
    (
        Tool::Select,
        "Select",
        "Drag a line, a point or a shape. Double-click a line to add a point. Delete removes the selection. Alt turns snapping off.",
    ),
    (Tool::Layer, "Add layer", "Click at the height of the new layer's base."),
    (Tool::Horizon, "Sketch horizon", "Drag across the section to draw the base of a new layer. It cannot overhang."),
    (
        Tool::Fault,
        "Add fault",
        "Drag along the fault, or click for one that dips at 60°. Its two handles then set its dip and its throw.",
    ),
    (Tool::Lens, "Draw lens", "Drag around the outline of a body, or click for a ready-made lens."),
    (Tool::Anomaly, "Add fluid pocket", "Click to place a pocket of higher porosity, or drag outward from its centre."),
    (Tool::Source, "Add source", "Click to place an injection or a reaction, or drag outward from its centre."),
];

pub struct Draw {
    pub selection: Option<Handle>,
    pub backdrop: Option<Backdrop>,
    tool: Tool,
    choice: FieldChoice,
    maps: Maps,
    initial: Latest<Scenario, Result<Subject, String>>,
    /// The last scenario that could be drawn.
    drawable: Option<Subject>,
    /// The handle being dragged, and the scenario before the drag.
    held: Option<(Handle, Scenario)>,
    /// The points of the screen that the pointer has passed in this drag.
    stroke: Vec<Point>,
    /// Where this drag began, before any mirroring.
    stroke_start: Option<Point>,
}

impl Default for Draw {
    fn default() -> Self {
        Self {
            selection: None,
            backdrop: None,
            tool: Tool::Select,
            choice: FieldChoice::new(Field::Porosity),
            maps: Maps::default(),
            initial: Latest::default(),
            drawable: None,
            held: None,
            stroke: Vec::new(),
            stroke_start: None,
        }
    }
}

impl Draw {
    pub fn show(
        &mut self,
        ui: &mut egui::Ui,
        stage: &Stage,
        scenario: &mut Scenario,
        viewpoint: &mut Viewpoint,
    ) -> Commands {
        let mut commands = Commands::default();
        frame::toolbar(ui, stage, |ui| self.toolbar(ui, scenario.domain.is_column()));
        frame::toolbar(ui, stage, |ui| commands = backdrop::controls(ui, &mut self.backdrop));
        self.show_map(ui, stage, scenario, viewpoint);
        commands
    }

    fn show_map(&mut self, ui: &mut egui::Ui, stage: &Stage, scenario: &mut Scenario, viewpoint: &mut Viewpoint) {
        let initial = |scenario: &Scenario| {
            Solution::new(scenario, Settings::default())
                .map(Subject::new)
                .map_err(|error| names::advice(&error.to_string()))
        };
        let answer = self.initial.ask(stage.jobs, scenario.clone(), initial).map(|(_, answer)| answer.clone());
        let complaint = answer.and_then(|answer| answer.map(|subject| self.drawable = Some(subject)).err());
        let Some(subject) = self.drawable.clone() else {
            return frame::placeholder(ui, complaint.as_deref().unwrap_or(""));
        };

        let (area, footer) = frame::body(ui, stage);
        let map = Map {
            title: "Initial porosity".into(),
            names_layers: stage.names_layers,
            ..self.choice.map(Source::One(subject.clone()), Plane::Map { time: 0.0 })
        };
        let request = LayoutRequest::of(&map, viewpoint.exaggeration, vec![true]);
        let view = self.maps.show(ui, stage, area, &mut viewpoint.draw_camera, &request, vec![map]).remove(0);
        self.choice.bar_menu(ui, &view);
        self.backdrop.iter().for_each(|backdrop| backdrop.paint(ui, stage.textures, &view));
        let mut scene = Scene::new(style::scene_theme(ui));
        let hovered = self.interact(ui, &view, &mut viewpoint.draw_camera, scenario, &mut scene);
        Board { scenario, view: &view, is_magnetic: false }.draw(&mut scene, self.selection, hovered);
        stage.textures.paint_scene(ui.painter(), &scene);
        let x1 = view.hovered().map_or(view.viewport.world.centre().x, |place| place.x);
        if let Some(region) = profile::show(ui, stage, &view, (&subject, x1), scenario) {
            self.selection = Some((Item::of_region(scenario, region), Part::Whole));
        }

        let hint = TOOLS.iter().find(|(tool, ..)| *tool == self.tool).map_or("", |(.., hint)| hint);
        let place = view
            .hovered()
            .map_or(String::new(), |place| format!("{}   |   ", scenario.units().place(scenario.domain.fold(place))));
        let text = complaint.map_or(RichText::new(place + &crate::gui::names::of_keys(ui.ctx(), hint)).weak(), |why| {
            RichText::new(why).color(ui.visuals().error_fg_color)
        });
        frame::footer(ui, footer, text);
    }

    fn toolbar(&mut self, ui: &mut egui::Ui, is_column: bool) {
        for (tool, name, hint) in TOOLS {
            let is_usable = !(is_column && matches!(tool, Tool::Horizon | Tool::Fault | Tool::Lens));
            let button = ui.add_enabled(is_usable, egui::Button::new(name).selected(self.tool == tool));
            if button
                .on_hover_text(crate::gui::names::of_keys(ui.ctx(), hint))
                .on_disabled_hover_text("A column has level layers only")
                .clicked()
            {
                self.tool = tool;
            }
            self.tool = if self.tool == tool && !is_usable { Tool::Select } else { self.tool };
        }
    }

    /// Answers pointer and keys, and returns the handle to highlight.
    fn interact(
        &mut self,
        ui: &egui::Ui,
        view: &MapView,
        camera: &mut Camera,
        scenario: &mut Scenario,
        scene: &mut Scene,
    ) -> Option<Handle> {
        let response = &view.response;
        let (pressed, is_magnetic) = ui.input(|input| (input.pointer.press_origin().map(point), !input.modifiers.alt));
        let pointer = response.interact_pointer_pos().or(response.hover_pos()).map(point);
        // What is done to the mirror image is done to the rock.
        let axis = view.viewport.page_from_world(Point::zeros()).x;
        let first = self.stroke_start.or(pressed).or(pointer);
        let is_mirrored = scenario.domain.is_axial() && first.is_some_and(|at| at.x < axis);
        self.stroke_start = first.filter(|_| response.dragged());
        let [pressed, pointer] = [pressed, pointer]
            .map(|at| at.map(|at| if is_mirrored { Point::new(2.0 * axis - at.x, at.y) } else { at }));
        let before = scenario.clone();
        let board = Board { scenario: &before, view, is_magnetic };
        let is_dragged = response.dragged_by(PointerButton::Primary);
        if response.drag_started_by(PointerButton::Primary) {
            self.stroke = pressed.into_iter().collect();
            self.held = pressed
                .filter(|_| self.tool == Tool::Select)
                .and_then(|at| board.handle_at(at))
                .zip(Some(before.clone()));
        }
        let has_stopped = response.drag_stopped_by(PointerButton::Primary);
        self.stroke.extend(pointer.filter(|_| is_dragged || has_stopped));
        view.steer(ui, camera, self.tool == Tool::Select && self.held.is_none());
        let hovered = self.held.as_ref().map(|(handle, _)| *handle).or(pointer.and_then(|at| board.handle_at(at)));

        if let (Some((handle, start)), [from, .., to]) = (&self.held, &self.stroke[..]) {
            *scenario = Board { scenario: start, ..board }.dragged(*handle, *from, *to);
            self.selection = Some(*handle);
        } else if let Some(at) = pointer.filter(|_| self.tool == Tool::Select) {
            self.click(response, &board, (at, hovered), scenario);
        } else if let Some(at) = pointer {
            ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
            let stroke = if is_dragged || has_stopped { self.stroke.clone() } else { vec![at] };
            if !(response.clicked() || has_stopped) {
                self.preview(scene, &board, &stroke);
            } else if let Some(item) = self.create(&board, &stroke, scenario) {
                self.selection = Some((item, Part::Whole));
                self.tool = Tool::Select;
            }
        }
        if !is_dragged {
            self.held = None;
            self.stroke.clear();
        }
        if !ui.ctx().text_edit_focused() && self.held.is_none() {
            self.keys(ui, scenario, board.width());
        }
        let hovered = hovered.filter(|(item, _)| self.tool == Tool::Select && item.exists_in(scenario));
        if hovered.is_some() {
            ui.ctx().set_cursor_icon(if is_dragged { CursorIcon::Grabbing } else { CursorIcon::Grab });
        }
        hovered
    }

    fn click(
        &mut self,
        response: &egui::Response,
        board: &Board,
        (at, hovered): (Point, Option<Handle>),
        scenario: &mut Scenario,
    ) {
        match hovered {
            Some((item, Part::Side)) if response.double_clicked() => {
                if let Some((edited, handle)) = board.with_point(item, at) {
                    *scenario = edited;
                    self.selection = Some(handle);
                }
            }
            Some((item, Part::Point(index))) if response.secondary_clicked() => {
                item.remove_point(scenario, index, board.width());
                self.selection = Some((item, Part::Whole));
            }
            _ if response.clicked() => {
                let region =
                    scenario.region_at(scenario.domain.bounds().clamp(board.view.viewport.world_from_page(at)));
                self.selection = hovered.or(Some((Item::of_region(scenario, region), Part::Whole)));
            }
            _ => {}
        }
    }

    fn keys(&mut self, ui: &egui::Ui, scenario: &mut Scenario, width: f64) {
        if ui.input(|input| input.key_pressed(Key::Escape)) {
            self.tool = Tool::Select;
            self.selection = None;
        }
        match self
            .selection
            .filter(|_| ui.input(|input| input.key_pressed(Key::Delete) || input.key_pressed(Key::Backspace)))
        {
            Some((item, Part::Point(index))) if item.remove_point(scenario, index, width) => {
                self.selection = Some((item, Part::Whole))
            }
            Some((item, _)) => {
                item.remove(scenario);
                self.selection = None;
            }
            None => {}
        }
    }

    /// Shows what letting go would make.
    fn preview(&self, scene: &mut Scene, board: &Board, stroke: &[Point]) {
        let (page, first, last) = (board.view.viewport.page, stroke[0], stroke[stroke.len() - 1]);
        let line = match self.tool {
            Tool::Layer => vec![Point::new(page.min.x, last.y), Point::new(page.max.x, last.y)],
            Tool::Fault => vec![first, last],
            Tool::Anomaly | Tool::Source => crate::geometry::ellipse(first, Point::repeat((last - first).norm())),
            _ => stroke.to_vec(),
        };
        scene.clipped(page, |scene| scene.line(line, Stroke::solid(MARK, 1.8)));
    }

    /// Adds what the tool makes of a stroke; a click is a stroke of one point.
    fn create(&self, board: &Board, stroke: &[Point], scenario: &mut Scenario) -> Option<Item> {
        let (first, last) = (board.snapped(*stroke.first()?, None), board.snapped(*stroke.last()?, None));
        let sketch = |stroke: &[Point]| {
            let free = Board { is_magnetic: false, ..*board };
            let mut places: Vec<Point> =
                edit::simplified(stroke, SKETCH_TOLERANCE).into_iter().map(|at| free.snapped(at, None)).collect();
            // An end that comes near a side is meant to reach it.
            for place in &mut places {
                let side = if place.x < board.width() / 2.0 { 0.0 } else { board.width() };
                place.x =
                    if (place.x - side).abs() < 3.0 * SKETCH_TOLERANCE * board.pixel().x { side } else { place.x };
            }
            places.dedup();
            places
        };
        let is_click = crate::geometry::Bounds::around(stroke).size().max() < 4.0 * SKETCH_TOLERANCE;
        match self.tool {
            Tool::Select => None,
            Tool::Fault if is_click || first == last => Some(edit::add_fault(scenario, first, 60.0)),
            Tool::Fault => {
                let middle = ((first + last) / 2.0).map(|x| crate::input::number::round(x, 10));
                Some(edit::add_fault(scenario, middle, edit::dip_along(last - first)))
            }
            Tool::Horizon if !is_click => Some(edit::add_layer(scenario, sketch(&edit::rightward(stroke.to_vec())))),
            Tool::Layer | Tool::Horizon => Some(edit::add_layer(scenario, vec![last])),
            Tool::Lens => Some(match sketch(stroke) {
                outline if outline.len() >= 3 && !is_click => edit::add_body(scenario, outline),
                _ => edit::add_lens(scenario, (first + last) / 2.0, (!is_click).then(|| (last - first) / 2.0)),
            }),
            Tool::Anomaly | Tool::Source => {
                let add = if self.tool == Tool::Source { edit::add_source } else { edit::add_anomaly };
                let item = add(scenario, first);
                // It is as round as it was drawn, also on an exaggerated map.
                let pixel = board.pixel();
                let is_stretched = !scenario.domain.is_column() && (pixel.x / pixel.y - 1.0).abs() > 0.05;
                let reach =
                    (stroke[stroke.len() - 1] - stroke[0]).norm() * if is_stretched { pixel } else { pixel.yy() };
                if !is_click && reach.min() > 0.0 {
                    item.set_radius(scenario, reach.map(|radius| crate::input::number::round(radius, 2)));
                }
                Some(item)
            }
        }
    }

    pub fn film(&self) -> Option<Film> {
        let subject = self.drawable.as_ref()?;
        let maps = self.maps.shown().into_iter().map(|map| Panel::map(map, Markup::default(), None));
        let figure = Figure::new(&subject.scenario().title, String::new(), maps);
        Some(Film::new(subject, move |_| figure.clone()))
    }
}
