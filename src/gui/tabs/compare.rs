//! The Compare tab: two runs side by side.

use eframe::egui::{self, RichText, UiBuilder};

use super::pairing::{self, are_alike};
use super::section::{Placement, stretch_in_view};
use super::{differences, frame};
use crate::geometry::Point;
use crate::gui::command::{Command, Commands};
use crate::gui::state::camera::Viewpoint;
use crate::gui::state::view::{ComparePart, CompareView, FieldChoice};
use crate::gui::widgets::buttons::{self, Segment};
use crate::gui::widgets::{self, LayoutRequest, MapView, Maps, Stage};
use crate::gui::work::jobs::Latest;
use crate::gui::work::pins::Pins;
use crate::gui::{names, style};
use crate::io::export::charted::Charted;
use crate::measure::Field;
use crate::measure::Line;
use crate::measure::line::offset_between;
use crate::render::colour::Colouring;
use crate::render::picture::Map;
use crate::render::plane::Plane;
use crate::render::profile::{self, Section};
use crate::render::{Chart, Figure, Film, Markup, Panel, Scene, Source, Subject, film, views};
use crate::scenario::Scenario;

const LETTERS: [&str; 2] = ["A", "B"];

#[derive(Default)]
pub struct Compare {
    /// The second serves runs whose domains differ.
    pub maps: [Maps; 2],
    /// The runs that were last asked for, and the same in the units of the first.
    in_one_unit: Option<[[Subject; 2]; 2]>,
    labels: Latest<Vec<Subject>, Vec<String>>,
    placement: Placement,
    /// The section on each map on screen.
    shown_lines: Vec<Option<Line>>,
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
            let runs = pins.all.iter().map(|pin| &pin.run).chain(present).cloned().collect();
            let labels = self.labels.ask(stage.jobs, runs, |runs| pairing::labels(runs));
            frame::toolbar(ui, stage, |ui| commands = choose_runs(ui, pins, labels.map_or(&[], |(_, labels)| labels)));
        }
        let Some(pair) = pins.pair(present) else {
            let advice =
                "Press “Pin this run”, then change something. The pinned run and the new one appear here side by side.";
            frame::placeholder(ui, advice);
            return commands;
        };
        self.in_one_unit.take_if(|[asked, _]| *asked != pair);
        let convert = || [pair.clone(), [pair[0].clone(), pairing::in_units_of(&pair[0], &pair[1])]];
        let pair = self.in_one_unit.get_or_insert_with(convert)[1].clone();
        frame::toolbar(ui, stage, |ui| {
            choose_part(ui, view, &pair[0]);
            if view.part == ComparePart::Fields && !pair[0].scenario().domain.is_column() {
                widgets::choices::section_tool(ui, viewpoint);
            }
        });
        if !pair.iter().any(|run| viewpoint.suits(run.scenario().domain)) {
            viewpoint.fit(pair[usize::from(pins.chosen[1].is_none())].scenario().domain);
        }
        let (area, footer) = frame::body(ui, stage);
        let reading = match view.part {
            ComparePart::Solver => {
                widgets::chart_grid(ui, area, &profile::with_time_marked(&histories(&pair), &pair[0], stage.time));
                None
            }
            _ => self.show_maps(ui, stage, area, &pair, view, viewpoint),
        };
        let shorter = usize::from(pair[1].time_myr() < pair[0].time_myr());
        let hint = if pair[0].time_myr() != pair[1].time_myr() && stage.sketch_mark.is_none() {
            let end = pair[0].scenario().units().time.text(pair[shorter].time_myr(), 3);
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
        let choice = FieldChoice { field: own_choice.field.within_both(a.scenario(), b.scenario()), ..*own_choice };
        if choice.field == Field::Porosity && own_choice.field != Field::Porosity {
            ui.colored_label(
                ui.visuals().warn_fg_color,
                "The runs have other elements or units there, so porosity is shown.",
            );
        }
        // Time steps count in a unit that suits each duration, so two such units share no scale.
        let shares_scale =
            choice.field != Field::TimeStep || Field::step_unit(a.scenario()) == Field::step_unit(b.scenario());
        let source = |own: &Subject, other: &Subject| match shares_scale {
            true => Source::Beside(own.clone(), other.clone()),
            false => Source::One(own.clone()),
        };
        let map = |own: &Subject, other: &Subject, title: &str| Map {
            title: title.into(),
            shows_mesh,
            ..choice.map(source(own, other), views::usual_plane(own, stage.time))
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
        let request = |map: &Map, indices: std::ops::Range<usize>| {
            LayoutRequest::of(map, viewpoint.exaggeration, indices.map(|index| Some(index) == host).collect())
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
        let lead = pair[usize::from(!viewpoint.suits(a.scenario().domain))].scenario();
        let scenario_of = |number: usize| pair[number.min(1)].scenario();
        self.shown_lines.clear();
        for ((tile, &number), &plane) in tiles.iter().zip(&numbers).zip(&planes) {
            let has_own_camera = !is_alike && number > 0;
            let mut own = *viewpoint;
            own.camera = if has_own_camera { viewpoint.second_camera } else { viewpoint.camera };
            match has_section {
                true => steer(ui, tile, plane, &mut own, [lead, scenario_of(number)], &mut scene),
                false => tile.steer(ui, &mut own.camera, true),
            }
            if has_own_camera {
                own.second_camera = std::mem::replace(&mut own.camera, viewpoint.camera);
            }
            *viewpoint = own;
            let has_line = has_section && !scenario_of(number).domain.is_column();
            self.shown_lines.push(has_line.then(|| pairing::line_in(viewpoint.line, lead, scenario_of(number))));
            if number < 2 {
                own_choice.bar_menu(ui, tile);
            }
            tile.maximise_button(ui, ["A", "B", "the difference"][number], number, &mut view.maximised);
        }

        let mut list_area = side;
        self.shown_section = has_section.then(|| {
            let line = pairing::line_in(viewpoint.line, lead, a.scenario());
            let first_shown = scenario_of(numbers[0]);
            let on_first_shown = line.shifted(offset_between(a.scenario(), first_shown));
            let shift = on_first_shown.positions()[0] - line.positions()[0];
            let section = Section {
                subjects: LETTERS.iter().map(|&letter| letter.into()).zip(pair.clone()).collect(),
                log: choice.colouring.log,
                stretch: stretch_in_view(on_first_shown, planes[0], &tiles[0]).map(|end| end - shift),
                ..Section::new(a, choice.field, line, stage.time)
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

        let (index, at) = tiles.iter().enumerate().find_map(|(index, tile)| Some((index, tile.hovered()?)))?;
        let own = scenario_of(numbers[index]);
        let (place, time) = planes[index].shown_event(own.domain, at);
        let place = place + offset_between(own, a.scenario());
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

    /// What the charts on screen show.
    pub fn charted(&self, view: &CompareView) -> Option<Charted> {
        let [_, pair] = self.in_one_unit.as_ref()?;
        match view.part {
            ComparePart::Fields => Some(Charted::Sections(vec![self.shown_section.as_ref()?.0.clone()])),
            ComparePart::Meshes => None,
            ComparePart::Solver => {
                Some(Charted::Slabs(LETTERS.map(str::to_owned).into_iter().zip(pair.clone()).collect()))
            }
        }
    }

    /// It ends with the run that has come least far.
    pub fn film(&self, pair: [Subject; 2], view: &CompareView) -> Film {
        let pair = [pair[0].clone(), pairing::in_units_of(&pair[0], &pair[1])];
        let labels = pairing::labels(&pair);
        let title = format!("A: {}. B: {}", labels[0], labels[1]);
        let shorter = pair[usize::from(pair[1].time_myr() <= pair[0].time_myr())].clone();
        if view.part == ComparePart::Solver {
            let figure = Figure::new(title, String::new(), histories(&pair).into_iter().map(Panel::chart));
            return Film::new(&shorter, move |_| figure.clone());
        }
        let (maps, section) = (self.maps.iter().flat_map(Maps::shown).collect::<Vec<_>>(), self.shown_section.clone());
        let (lines, own) = (self.shown_lines.clone(), shorter.clone());
        Film::new(&shorter, move |time| {
            let host = section.as_ref().and_then(|(_, host)| *host);
            let mut chart =
                section.as_ref().map(|(section, _)| chart_of(&(Section { time, ..section.clone() }, host.is_some())));
            let mut panels = Vec::new();
            for (index, map) in maps.iter().enumerate() {
                let title = format!("{}: {}", map.title, map.field.short_title(own.scenario()));
                panels.push(Panel::map(
                    Map { title, ..map.at(time) },
                    Markup { section: lines.get(index).copied().flatten(), ..Markup::default() },
                    chart.take_if(|_| host == Some(index)),
                ));
            }
            Figure::new(&title, film::moment(&own, time), panels.into_iter().chain(chart.map(Panel::chart)))
        })
    }
}

/// `labels` are those of the pins, and then that of the present run.
fn choose_runs(ui: &mut egui::Ui, pins: &mut Pins, labels: &[String]) -> Commands {
    let letters = if ui.available_width() < 900.0 { 34 } else { 60 };
    let label = |index: usize| names::shortened(labels.get(index).map_or("", String::as_str), letters);
    let pinned =
        pins.all.iter().enumerate().map(|(index, pin)| (Some(pin.number), format!("{}. {}", pin.number, label(index))));
    let options: Vec<_> = pinned.chain([(None, format!("Now: {}", label(pins.all.len())))]).collect();
    let options: Vec<_> = options.iter().map(|(number, name)| (*number, name.as_str())).collect();
    for (letter, chosen) in LETTERS.into_iter().zip(&mut pins.chosen) {
        widgets::choices::list(ui, letter, chosen, &options);
    }
    let unpins = pins.chosen[0].filter(|_| buttons::icon(ui, true, style::Icon::PinOff, "Unpin A"));
    Commands(unpins.map(Command::Unpin).into_iter().collect())
}

/// Answers the pointer on the map of one run, whose section follows that of the run that the viewpoint is for.
fn steer(
    ui: &egui::Ui,
    tile: &MapView,
    plane: Plane,
    viewpoint: &mut Viewpoint,
    [lead, own]: [&Scenario; 2],
    scene: &mut Scene,
) {
    let kept = viewpoint.line;
    let shown = pairing::line_in(kept, lead, own);
    viewpoint.line = shown;
    viewpoint.steer(ui, tile, plane, scene);
    let moved =
        Line(viewpoint.line.shifted(offset_between(own, lead)).0.map(|end| lead.domain.shown_bounds().clamp(end)));
    viewpoint.line = if viewpoint.line != shown && moved.0[0] != moved.0[1] { moved } else { kept };
}

fn choose_part(ui: &mut egui::Ui, view: &mut CompareView, first: &Subject) {
    let parts =
        [(ComparePart::Fields, "Fields"), (ComparePart::Meshes, "Meshes"), (ComparePart::Solver, "Solver histories")];
    buttons::joined(ui, &mut view.part, &parts.map(|(part, name)| Segment::new(part, name, "")));
    ui.add_space(6.0);
    let (scenario, physical) = (first.scenario(), Field::of_flow(first.scenario()));
    match view.part {
        ComparePart::Fields => view.field.combo(ui, "Field", scenario, physical),
        ComparePart::Meshes => {
            view.mesh.combo(ui, "Colour", scenario, Field::OF_GRID.into_iter().chain(physical).collect())
        }
        ComparePart::Solver => {}
    }
}

/// At a place of A's map.
fn reading(([a, b], field, place, time): &([Subject; 2], Field, Point, f64)) -> String {
    let value = |run: &Subject| {
        let (domain, place) = (run.scenario().domain, place + offset_between(a.scenario(), run.scenario()));
        let place = if domain.is_column() { Point::new(0.0, place.y) } else { place };
        (*time <= run.time_myr() && domain.shown_bounds().contains(place))
            .then(|| field.at(run, domain.fold(place), *time))
    };
    let text = |run: &Subject| value(run).map_or("not computed".into(), |value| field.text(run.scenario(), value, 4));
    let change = value(a).zip(value(b)).map_or(String::new(), |(a, b)| pairing::change(a, b));
    let units = a.scenario().units();
    let (place, time) = (units.place(a.scenario().domain.fold(*place)), units.time.text(*time, 3));
    format!("{place}, at {time}   |   A: {}   |   B: {}   {change}", text(a), text(b))
}
