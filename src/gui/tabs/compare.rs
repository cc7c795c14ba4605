//! The Compare tab: two runs side by side.

use eframe::egui::{self, RichText, UiBuilder};

use super::section::{Placement, stretch_in_view};
use super::{differences, frame};
use crate::geometry::Point;
use crate::gui::command::{Command, Commands};
use crate::gui::state::camera::Viewpoint;
use crate::gui::state::view::{ComparePart, CompareView, FieldChoice};
use crate::gui::widgets::{self, LayoutRequest, MapView, Maps, Stage};
use crate::gui::work::jobs::Latest;
use crate::gui::work::pins::Pins;
use crate::gui::{names, style};
use crate::measure::Field;
use crate::measure::Line;
use crate::render::colour::Colouring;
use crate::render::picture::Map;
use crate::render::profile::{self, Section};
use crate::render::{Chart, Figure, Film, Markup, Panel, Scene, Source, Subject, film, views};
use crate::scenario::units::Quantity;

const LETTERS: [&str; 2] = ["A", "B"];

#[derive(Default)]
pub struct Compare {
    /// The second serves runs whose domains differ.
    pub maps: [Maps; 2],
    placement: Placement,
    /// The section on screen, and the map that it stands beside.
    shown_section: Option<(Section, Option<usize>)>,
    section: Latest<(Section, bool), Chart>,
    differences: Latest<[Subject; 2], Vec<differences::Row>>,
    distance: Latest<([Subject; 2], Field, f64), String>,
    reading: Latest<([Subject; 2], Field, Point, f64), String>,
}

fn chart_of((section, is_upright): &(Section, bool)) -> Chart {
    if *is_upright { section.profile() } else { section.chart() }
}

fn histories([a, b]: &[Subject; 2]) -> Vec<Chart> {
    profile::solver_history(&[(LETTERS[0], a), (LETTERS[1], b)])
}

/// Whether a map of their difference makes sense.
fn are_alike([a, b]: &[Subject; 2]) -> bool {
    let [a, b] = [a, b].map(|run| (views::usual_plane(run, 0.0), run.scenario().domain));
    a.0.bounds(a.1) == b.0.bounds(b.1) && a.1.is_column() == b.1.is_column()
}

impl Compare {
    pub fn show(
        &mut self,
        ui: &mut egui::Ui,
        stage: &Stage,
        pins: &mut Pins,
        present: Option<&Subject>,
        view: &mut CompareView,
        viewpoint: &mut Viewpoint,
    ) -> Commands {
        let mut commands = Commands::default();
        if !pins.all.is_empty() {
            frame::toolbar(ui, stage, |ui| commands = choose_runs(ui, pins));
        }
        let Some(pair) = pins.pair(present) else {
            let advice =
                "Press “Pin this run”, then change something. The pinned run and the new one appear here side by side.";
            frame::placeholder(ui, advice);
            return commands;
        };
        frame::toolbar(ui, stage, |ui| choose_part(ui, view, &pair[0]));
        viewpoint.fit(pair[0].scenario().domain);
        let (area, footer) = frame::body(ui, stage);
        let reading = match view.part {
            ComparePart::Solver => {
                widgets::chart_grid(ui, area, &profile::with_time_marked(&histories(&pair), &pair[0], stage.time));
                None
            }
            _ => self.show_maps(ui, stage, area, &pair, view, viewpoint),
        };
        let shorter = usize::from(pair[1].time_myr() < pair[0].time_myr());
        let hint = if pair[0].time_myr() != pair[1].time_myr() {
            let end = pair[0].scenario().units().text(Quantity::Time, pair[shorter].time_myr());
            format!("{} reaches {end}, so the runs and their costs are compared up to then.", LETTERS[shorter])
        } else if view.part == ComparePart::Solver {
            "Each step of a curve is one slab.".into()
        } else if !are_alike(&pair) {
            "A and B share one colour scale. The domains differ, so there is no map of the difference.".into()
        } else {
            "A and B share one colour scale.".into()
        };
        frame::footer(ui, footer, reading.map_or(RichText::new(hint).weak(), RichText::new));
        commands
    }

    /// Returns the values under the pointer.
    fn show_maps(
        &mut self,
        ui: &mut egui::Ui,
        stage: &Stage,
        area: egui::Rect,
        pair: &[Subject; 2],
        view: &mut CompareView,
        viewpoint: &mut Viewpoint,
    ) -> Option<String> {
        let ([a, b], is_alike, shows_mesh) = (pair, are_alike(pair), view.part == ComparePart::Meshes);
        let own_choice = if shows_mesh { &mut view.mesh } else { &mut view.field };
        let choice = FieldChoice { field: own_choice.field.within(a.scenario()).within(b.scenario()), ..*own_choice };
        let map = |own: &Subject, other: &Subject, title: &str| Map {
            title: title.into(),
            shows_mesh,
            ..choice.map(Source::Beside(own.clone(), other.clone()), views::usual_plane(own, stage.time))
        };
        let first = Map { names_layers: stage.names_layers && !shows_mesh, ..map(a, b, "A") };
        let (source, colouring) = (Source::Difference(b.clone(), a.clone()), Colouring::default());
        let difference = (is_alike && !shows_mesh).then(|| Map { source, colouring, ..map(a, b, "B − A") });
        let (numbers, maps) =
            frame::on_show([first, map(b, a, "B")].into_iter().chain(difference), &mut view.maximised);
        let planes: Vec<_> = maps.iter().map(|map| map.plane).collect();

        // The profile stands beside B, if that shares A's heights.
        let has_section = !shows_mesh;
        let is_beside = self.placement.is_beside(ui, &mut viewpoint.line) && has_section;
        let host = is_beside.then_some(usize::from(is_alike && maps.len() > 1));
        let request = |map: &Map, indices: std::ops::Range<usize>| LayoutRequest {
            is_even: true,
            ..LayoutRequest::of(map, viewpoint.exaggeration, indices.map(|index| Some(index) == host).collect())
        };
        let together = request(&maps[0], 0..maps.len());
        let (map_area, side) = together.share(area);
        self.maps.iter_mut().for_each(Maps::forget);
        let mut tiles = Vec::new();
        if is_alike {
            tiles = self.maps[0].show(ui, stage, map_area, &mut viewpoint.camera, &together, maps);
        } else {
            let requests: Vec<LayoutRequest> =
                maps.iter().enumerate().map(|(index, map)| request(map, index..index + 1)).collect();
            let (left, right) = map_area.split_left_right_at_fraction(if is_beside { 0.58 } else { 0.5 });
            let areas = if maps.len() == 1 { [map_area; 2] } else { [left, right] };
            for ((map, &number), request) in maps.into_iter().zip(&numbers).zip(&requests) {
                let camera = if number == 0 { &mut viewpoint.camera } else { &mut viewpoint.second_camera };
                tiles.extend(self.maps[number].show(ui, stage, areas[number], camera, request, vec![map]));
            }
        }
        let mut scene = Scene::new(style::scene_theme(ui));
        for ((tile, &number), &plane) in tiles.iter().zip(&numbers).zip(&planes) {
            match is_alike || number == 0 {
                true if has_section => viewpoint.steer(ui, tile, plane, &mut scene),
                true => tile.steer(ui, &mut viewpoint.camera, true),
                false => tile.steer(ui, &mut viewpoint.second_camera, true),
            }
            if number < 2 {
                own_choice.bar_menu(ui, tile);
            }
            tile.maximise_button(ui, ["A", "B", "the difference"][number], number, &mut view.maximised);
        }

        let mut list_area = side;
        self.shown_section = has_section.then(|| {
            let section = Section {
                subjects: LETTERS.iter().map(|&letter| letter.into()).zip(pair.clone()).collect(),
                log: choice.colouring.log,
                stretch: stretch_in_view(viewpoint.line, planes[0], &tiles[0]),
                ..Section::new(a, choice.field, viewpoint.line, stage.time)
            };
            (section, host)
        });
        if let Some((section, _)) = self.shown_section.clone() {
            let answer = self.section.ask(stage.jobs, (section, is_beside), chart_of);
            let answer = answer.filter(|((_, is_upright), _)| *is_upright == is_beside);
            match host {
                Some(host) => {
                    let upright = answer.filter(|((section, _), _)| section.line.is_upright());
                    upright.into_iter().for_each(|(_, chart)| tiles[host].show_profile(ui, &mut scene, chart));
                }
                None => {
                    let chart_area;
                    (chart_area, list_area) = match side.width() > 1.6 * side.height() {
                        true => side.split_left_right_at_fraction(0.5),
                        false => side.split_top_bottom_at_fraction(0.5),
                    };
                    answer
                        .into_iter()
                        .for_each(|(_, chart)| widgets::charts(ui, chart_area, std::slice::from_ref(chart)));
                }
            }
        }
        stage.textures.paint_scene(ui.painter(), &scene);
        self.show_differences(ui, stage, list_area, pair, Some(choice.field).filter(|_| is_alike && !shows_mesh));

        let (place, time) = planes[0].event(a.scenario().domain, tiles.iter().find_map(MapView::hovered)?);
        self.reading.ask(stage.jobs, (pair.clone(), choice.field, place, time), reading).map(|(_, text)| text.clone())
    }

    /// With the distance in `field`, if there is one.
    fn show_differences(
        &mut self,
        ui: &mut egui::Ui,
        stage: &Stage,
        area: egui::Rect,
        pair: &[Subject; 2],
        field: Option<Field>,
    ) {
        let distance = match field {
            Some(field) if stage.is_at_rest => {
                self.distance.ask(stage.jobs, (pair.clone(), field, stage.time), differences::distance)
            }
            _ => self.distance.answer(),
        };
        let distance = distance.filter(|((known, own, _), _)| known == pair && Some(*own) == field);
        if let Some((_, rows)) = self.differences.ask(stage.jobs, pair.clone(), differences::rows) {
            let area = UiBuilder::new().max_rect(area.shrink(6.0));
            differences::show(&mut ui.new_child(area), distance.map(|(_, text)| text.as_str()), rows);
        }
    }

    /// It ends with the run that has come least far.
    pub fn film(&self, pair: [Subject; 2], view: &CompareView, line: Line) -> Film {
        let [a, b] = &pair;
        let [of_a, of_b] = match &a.scenario().differences(b.scenario())[..] {
            [] => [a, b].map(|run| run.settings.to_string()),
            [[key, a, b]] => [format!("{} {a}", names::of_key(key)), b.clone()],
            _ => [a, b].map(|run| names::title(run.scenario()).to_owned()),
        };
        let (title, shorter) =
            (format!("A: {of_a}. B: {of_b}"), if a.time_myr() < b.time_myr() { a } else { b }.clone());
        if view.part == ComparePart::Solver {
            let figure = Figure::new(title, String::new(), histories(&pair).into_iter().map(Panel::chart));
            return Film::new(&shorter, move |_| figure.clone());
        }
        let (maps, section) = (self.maps.iter().flat_map(Maps::shown).collect::<Vec<_>>(), self.shown_section.clone());
        let has_line = section.is_some() && !a.scenario().domain.is_column();
        let (markup, own) = (Markup { section: has_line.then_some(line), ..Markup::default() }, shorter.clone());
        Film::new(&shorter, move |time| {
            let host = section.as_ref().and_then(|(_, host)| *host);
            let mut chart =
                section.as_ref().map(|(section, _)| chart_of(&(Section { time, ..section.clone() }, host.is_some())));
            let mut panels = Vec::new();
            for (index, map) in maps.iter().enumerate() {
                let title = format!("{}: {}", map.title, map.field.short_title(own.scenario()));
                panels.push(Panel::map(
                    Map { title, ..map.at(time) },
                    markup.clone(),
                    chart.take_if(|_| host == Some(index)),
                ));
            }
            Figure::new(&title, film::moment(&own, time), panels.into_iter().chain(chart.map(Panel::chart)))
        })
    }
}

fn choose_runs(ui: &mut egui::Ui, pins: &mut Pins) -> Commands {
    let mut options: Vec<_> =
        pins.all.iter().map(|pin| (Some(pin.number), names::shortened(&pin.name(), 34))).collect();
    options.push((None, "The present run".into()));
    let options: Vec<_> = options.iter().map(|(number, name)| (*number, name.as_str())).collect();
    for (letter, chosen) in LETTERS.into_iter().zip(&mut pins.chosen) {
        widgets::choices::list(ui, letter, chosen, &options);
    }
    Commands(pins.chosen[0].filter(|_| ui.button("Unpin A").clicked()).map(Command::Unpin).into_iter().collect())
}

fn choose_part(ui: &mut egui::Ui, view: &mut CompareView, first: &Subject) {
    let parts =
        [(ComparePart::Fields, "Fields"), (ComparePart::Meshes, "Meshes"), (ComparePart::Solver, "Solver histories")];
    for (part, name) in parts {
        ui.selectable_value(&mut view.part, part, name);
    }
    ui.separator();
    let (scenario, physical) = (first.scenario(), Field::physical(first.scenario()));
    match view.part {
        ComparePart::Fields => view.field.combo(ui, "Field", scenario, physical),
        ComparePart::Meshes => {
            view.mesh.combo(ui, "Colour", scenario, Field::OF_GRID.into_iter().chain(physical).collect())
        }
        ComparePart::Solver => {}
    }
}

fn reading(([a, b], field, place, time): &([Subject; 2], Field, Point, f64)) -> String {
    let value = |run: &Subject| {
        let is_known = *time <= run.time_myr() && run.scenario().domain.bounds().contains(*place);
        if is_known { field.text(a.scenario(), field.at(run, *place, *time), 4) } else { "not computed".into() }
    };
    let (place, time) = (a.scenario().units().place(*place), a.scenario().units().text(Quantity::Time, *time));
    format!("{place}, at {time}   |   A: {}   |   B: {}", value(a), value(b))
}
