//! The Draw tab: the geology, edited on a live map of the initial porosity.

mod backdrop;
pub mod edit;
mod handles;
mod outcome;
mod profile;
pub mod reshape;
pub mod rocks;
mod tools;

use eframe::egui::{self, CursorIcon, Key, PointerButton, RichText};

use super::frame;
use crate::geometry::{Bounds, Point};
use crate::gui::command::Commands;
use crate::gui::state::camera::Camera;
use crate::gui::state::view::{FieldChoice, View};
use crate::gui::style::Icon;
use crate::gui::textures::{point, position, rect};
use crate::gui::widgets::{LayoutRequest, MapView, Maps, Stage, buttons};
use crate::gui::work::jobs::Latest;
use crate::gui::{names, style};
use crate::measure::Field;
use crate::render::colour::MARK;
use crate::render::map::Bar;
use crate::render::picture::Map;
use crate::render::plane::Plane;
use crate::render::scene::Stroke;
use crate::render::{Figure, Film, Markup, Panel, Scene, Source, Subject, film};
use crate::scenario::Scenario;
use crate::solution::{Settings, Solution};
pub use backdrop::Backdrop;
use edit::Item;
use handles::Board;
pub use handles::{Handle, Part};
use tools::Tool;

/// A sketch is simplified to within this many points of the screen.
const SKETCH_TOLERANCE: f64 = 2.5;

pub struct Draw {
    pub selection: Option<Handle>,
    pub backdrop: Option<Backdrop>,
    tool: Tool,
    snaps: bool,
    /// A point that could not be removed.
    indispensable: Option<Handle>,
    choice: FieldChoice,
    maps: Maps,
    pub outcome: Maps,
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
            snaps: true,
            indispensable: None,
            choice: FieldChoice::new(Field::Porosity),
            maps: Maps::default(),
            outcome: Maps::default(),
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
        result: Option<&Subject>,
        view: &mut View,
    ) -> Commands {
        let mut commands = Commands::default();
        frame::toolbar(ui, stage, |ui| commands = self.toolbar(ui, scenario, &mut view.draw.shows_result));
        self.outcome.forget();
        if let Some(area) = self.show_map(ui, stage, scenario, view) {
            outcome::show(ui, stage, area, &mut self.outcome, result, (&mut view.draw.choice, &mut view.viewpoint));
        }
        commands
    }

    /// Returns the area that it has left for the result, and where the colour bars are.
    fn show_map(
        &mut self,
        ui: &mut egui::Ui,
        stage: &Stage,
        scenario: &mut Scenario,
        view: &mut View,
    ) -> Option<(egui::Rect, Option<Bar>)> {
        let View { draw, viewpoint, .. } = view;
        let initial = |scenario: &Scenario| {
            Solution::new(scenario, Settings::default())
                .map(Subject::new)
                .map_err(|error| names::advice(&error.to_string()))
        };
        let answer = self.initial.ask(stage.jobs, scenario.clone(), initial).map(|(_, answer)| answer.clone());
        let complaint = answer.and_then(|answer| answer.map(|subject| self.drawable = Some(subject)).err());
        let Some(subject) = self.drawable.clone() else {
            frame::placeholder(ui, complaint.as_deref().unwrap_or(""));
            return None;
        };

        let (area, footer) = frame::split_off_footer(ui, stage);
        let map = Map {
            title: "Initial porosity".into(),
            names_layers: stage.names_layers,
            ..self.choice.map(Source::One(subject.clone()), Plane::Map { time: 0.0 })
        };
        let mut request = LayoutRequest::of(&map, viewpoint.exaggeration, vec![true]);
        let parts = draw.shows_result.then(|| outcome::share(area, &mut request, scenario.domain.is_column()));
        let area = parts.map_or(area, |(own, _)| own);
        let mut view = self.maps.show(ui, stage, area, &mut viewpoint.draw_camera, &request, vec![map]).remove(0);
        self.choice.bar_menu(ui, &view);
        // A stroke may start beside the map, and a handle on its edge reaches over it.
        let page = rect(view.viewport.page);
        let target = if self.tool == Tool::Select { page.expand(style::reach(ui) as f32) } else { area };
        let response = ui.interact(target, view.response.id.with("strokes"), egui::Sense::CLICK | egui::Sense::DRAG);
        view.response = response;
        self.backdrop.iter().for_each(|backdrop| backdrop.paint(ui, stage.textures, &view));
        let mut scene = Scene::new(style::scene_theme(ui));
        let hovered = self.interact(ui, &view, &mut viewpoint.draw_camera, scenario, &mut scene);
        Board { scenario, view: &view, is_magnetic: false, reach: style::reach(ui) }.draw(
            &mut scene,
            self.selection,
            hovered,
        );
        stage.textures.paint_scene(ui.painter(), &scene);
        let x1 = view.hovered().map_or(view.viewport.world.centre().x, |place| place.x);
        if let Some(region) = profile::show(ui, stage, &view, (&subject, x1), scenario, self.tool == Tool::Select) {
            self.selection = Some((Item::of_region(scenario, region), Part::Whole));
        }

        self.indispensable.take_if(|handle| self.selection != Some(*handle));
        let needed = "Too few points would be left. To remove the whole shape, click inside it first.";
        let complaint = complaint.or(self.indispensable.map(|_| needed.to_owned()));
        let hint = self.tool.hint();
        let place = view
            .hovered()
            .map_or(String::new(), |place| format!("{}   |   ", scenario.units().place(scenario.domain.fold(place))));
        let text = complaint
            .map_or(RichText::new(place + hint).weak(), |why| RichText::new(why).color(ui.visuals().error_fg_color));
        frame::footer(ui, footer, text);
        parts.map(|(_, rest)| (rest, request.bar))
    }

    fn toolbar(&mut self, ui: &mut egui::Ui, scenario: &mut Scenario, shows_result: &mut bool) -> Commands {
        ui.spacing_mut().item_spacing.x = 0.0;
        self.tool.choose(ui, scenario.domain.is_column());
        ui.separator();
        let is_wide = ui.available_size_before_wrap().x > 380.0;
        let texts = |name| [if is_wide { name } else { "" }, name];
        let nothing = self.selection.is_none().then_some("Select something to remove it");
        if buttons::tool_unless(
            ui,
            nothing,
            Icon::Trash2,
            texts("Remove"),
            "Remove the selected point or shape (Delete)",
        ) {
            self.remove_selection(scenario);
        }
        let meaning =
            names::of_keys(ui.ctx(), "Snap to the sides and to other points. Alt turns that off while it is held.");
        self.snaps ^= buttons::tool(ui, Icon::Magnet, texts("Snap"), self.snaps).on_hover_text(meaning).clicked();
        ui.add_space(2.0);
        let result = buttons::tool(ui, Icon::Map, texts("Result"), *shows_result);
        *shows_result ^= result.on_hover_text("Show the result beside the drawing").clicked();
        backdrop::controls(ui, &mut self.backdrop, texts("Backdrop…"))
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
        let (pressed, is_magnetic) =
            ui.input(|input| (input.pointer.press_origin().map(point), self.snaps && !input.modifiers.alt));
        let pointer = response.interact_pointer_pos().or(response.hover_pos()).map(point);
        // What is done to the mirror image is done to the rock.
        let axis = view.viewport.page_from_world(Point::zeros()).x;
        let first = self.stroke_start.or(pressed).or(pointer);
        let is_mirrored = scenario.domain.is_axial() && first.is_some_and(|at| at.x < axis);
        self.stroke_start = first.filter(|_| response.dragged());
        let [pressed, pointer] = [pressed, pointer]
            .map(|at| at.map(|at| if is_mirrored { Point::new(2.0 * axis - at.x, at.y) } else { at }));
        let before = scenario.clone();
        let board = Board { scenario: &before, view, is_magnetic, reach: style::reach(ui) };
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
            self.keys(ui, scenario);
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

    fn keys(&mut self, ui: &egui::Ui, scenario: &mut Scenario) {
        if ui.input(|input| input.key_pressed(Key::Escape) && !input.pointer.any_down()) {
            self.tool = Tool::Select;
            self.selection = None;
        }
        if ui.input(|input| input.key_pressed(Key::Delete) || input.key_pressed(Key::Backspace)) {
            self.remove_selection(scenario);
        }
    }

    /// With a point selected, no more than that point goes.
    fn remove_selection(&mut self, scenario: &mut Scenario) {
        match self.selection {
            Some((item, Part::Point(index))) if item.remove_point(scenario, index, scenario.domain.bounds().max.x) => {
                self.selection = Some((item, Part::Point(index.saturating_sub(1))));
            }
            Some(handle @ (_, Part::Point(_))) => self.indispensable = Some(handle),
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
            let mut places: Vec<Point> = crate::geometry::simplified(stroke, SKETCH_TOLERANCE)
                .into_iter()
                .map(|at| free.snapped(at, None))
                .collect();
            // An end that comes near a side is meant to reach it.
            for place in &mut places {
                let side = if place.x < board.width() / 2.0 { 0.0 } else { board.width() };
                place.x =
                    if (place.x - side).abs() < 3.0 * SKETCH_TOLERANCE * board.pixel().x { side } else { place.x };
            }
            places.dedup();
            places
        };
        let is_click = Bounds::around(stroke).size().max() < 4.0 * SKETCH_TOLERANCE;
        match self.tool {
            Tool::Select => None,
            _ if is_click
                && !rect(board.view.viewport.page).expand(board.reach as f32).contains(position(stroke[0])) =>
            {
                None
            }
            Tool::Fault if is_click || first == last => Some(edit::add_fault(scenario, first, 60.0)),
            Tool::Fault => {
                let middle = ((first + last) / 2.0).map(|x| crate::input::number::round(x, 10));
                Some(edit::add_fault(scenario, middle, edit::dip_along(last - first)))
            }
            Tool::Horizon if !is_click => {
                let across = board.view.viewport.page;
                let sides = Bounds { min: Point::new(across.min.x, -1e6), max: Point::new(across.max.x, 1e6) };
                let within = stroke.array_windows().filter_map(|&ends| sides.clip(ends)).flatten().collect();
                Some(sketch(&crate::geometry::rightward(within)))
                    .filter(|base| !base.is_empty())
                    .map(|base| edit::add_layer(scenario, base))
            }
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

    /// The drawing, and the result if that stands beside it.
    pub fn film(&self) -> Option<Film> {
        let drawn = self.drawable.clone()?;
        let (drawing, outcome) = (self.maps.shown(), self.outcome.shown());
        let subject = outcome.first().map_or(&drawn, |map| map.source.subject()).clone();
        Some(Film::new(&subject.clone(), move |time| {
            let dated = |map: &Map| match map.plane {
                Plane::Map { .. } => {
                    Map { title: format!("{}, {}", map.title, film::moment(&subject, time)), ..map.at(time) }
                }
                Plane::History { .. } => map.clone(),
            };
            let maps = drawing.iter().cloned().chain(outcome.iter().map(dated));
            Figure::new(
                &drawn.scenario().title,
                String::new(),
                maps.map(|map| Panel::map(map, Markup::default(), None)),
            )
        }))
    }
}
