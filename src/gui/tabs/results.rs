//! The Results tab: maps, and sections or the histories of probes.

use eframe::egui::{self, RichText};

use super::marks::{Marks, Path};
use super::section::stretch_in_view;
use super::{Film, Lookout, Stage};
use crate::geometry::Point;
use crate::gui::jobs::Latest;
use crate::gui::style;
use crate::gui::widgets::{self, FieldChoice, Maps};
use crate::render::overlay::Flow;
use crate::render::picture::Map;
use crate::render::plane::{Line, Plane};
use crate::render::profile::{self, Section};
use crate::render::{Chart, Field, Markup, Panel, Scene, Source, Subject, views};
use crate::scenario::Domain;
use crate::scenario::units::Quantity;

#[derive(Clone, PartialEq)]
enum Charts {
    Sections(Vec<Section>),
    Histories(Subject, Vec<Field>, Vec<Point>),
}

/// The solution, the tracer's index and the seeds.
type PathQuestion = (Subject, usize, Vec<(f64, Point)>);

pub struct Results {
    /// One for each map.
    pub choices: Vec<FieldChoice>,
    pub flow: Flow,
    pub marks: Marks,
    pub shows_histories: bool,
    /// Whether a click starts a tracer path rather than pins a probe.
    clicks_trace: bool,
    pub maps: Maps,
    charts: Latest<Charts, Vec<Chart>>,
    paths: Latest<PathQuestion, Vec<Path>>,
    reading: Latest<(Subject, Vec<Field>, Point, f64), String>,
}

impl Default for Results {
    fn default() -> Self {
        Self {
            choices: Field::MAIN.map(FieldChoice::new).to_vec(),
            flow: Flow::Hidden,
            marks: Marks::default(),
            shows_histories: false,
            clicks_trace: false,
            maps: Maps::default(),
            charts: Latest::default(),
            paths: Latest::default(),
            reading: Latest::default(),
        }
    }
}

impl Results {
    pub fn show(&mut self, ui: &mut egui::Ui, stage: &Stage, subject: &Subject, lookout: &mut Lookout) {
        let (scenario, plane) = (subject.scenario(), views::usual_plane(subject, stage.time));
        let (domain, bounds) = (scenario.domain, scenario.domain.bounds());
        self.marks.probes.retain(|&probe| bounds.contains(probe));
        self.marks.seeds.retain(|&(_, seed)| bounds.contains(seed));
        super::toolbar(ui, stage, |ui| self.toolbar(ui, domain.is_column(), lookout));
        let (area, footer) = super::with_footer(ui, stage);
        let (map_area, chart_area, charts_below) = arrange(area, domain, self.choices.len());

        let map = |choice: &FieldChoice| Map {
            title: String::new(),
            flow: self.flow,
            ..choice.map(Source::One(subject.clone()), plane)
        };
        let views = self.maps.show(ui, stage, map_area, &mut lookout.camera, self.choices.iter().map(map).collect());
        let fields: Vec<Field> = self.choices.iter().map(|choice| choice.field.within(scenario)).collect();
        let question =
            (subject.clone(), fields.iter().find_map(|field| field.tracer()).unwrap_or(0), self.marks.seeds.clone());
        let paths = self.paths.ask(stage.jobs, question, paths).map_or(&[][..], |(_, paths)| paths);
        let mut scene = Scene::new(style::scene_theme(ui));
        let (count, mut closed, mut adds) = (self.choices.len(), None, false);
        for (index, (view, choice)) in views.iter().zip(&mut self.choices).enumerate() {
            choice.title_menu(ui, view, scenario, |ui| {
                closed = (count > 1 && ui.button("Close this map").clicked()).then_some(index);
                adds = count < Field::MAIN.len() && ui.button("Add a map").clicked();
            });
            choice.bar_menu(ui, view);
            match plane {
                Plane::Map { .. } => lookout.steer(ui, view, &mut scene),
                Plane::History { .. } => lookout.camera.steer(ui, view, true),
            }
            match view.hovered().filter(|_| view.response.clicked()) {
                Some(at) if self.clicks_trace => {
                    let (place, time) = plane.event(domain, at);
                    self.marks.seeds.push((time.min(subject.time_myr()), place));
                }
                Some(at) => {
                    self.marks.toggle_probe(subject, plane, view, at);
                    self.shows_histories = true;
                }
                None => {}
            }
            self.marks.draw(&mut scene, subject, (plane, stage.time), view, paths);
        }
        stage.textures.paint_scene(ui.painter(), &scene);

        self.shows_histories &= !self.marks.probes.is_empty();
        let section = |index: usize| Section {
            log: self.choices[index].colouring.log,
            stretch: stretch_in_view(lookout.line, plane, &views[0]),
            ..Section::new(subject, fields[index], lookout.line, stage.time)
        };
        let question = match self.shows_histories {
            true => Charts::Histories(subject.clone(), fields.clone(), self.marks.probes.clone()),
            false => Charts::Sections((0..count).map(section).collect()),
        };
        if let Some((question, charts)) = self.charts.ask(stage.jobs, question, Charts::work_out) {
            let charts = question.marked(charts, stage.time);
            let columns = charts.chunks(if charts_below { 1 } else { 3 });
            let width = chart_area.width() / columns.len() as f32;
            for (index, column) in columns.enumerate() {
                let left = chart_area.left() + width * index as f32;
                widgets::charts(ui, chart_area.with_min_x(left).with_max_x(left + width), column);
            }
        }

        let hovered = views.iter().find_map(|view| view.hovered()).map(|at| plane.event(domain, at));
        let reading = hovered.and_then(|(place, time)| {
            self.reading.ask(stage.jobs, (subject.clone(), fields.clone(), place, time), reading)
        });
        let hint = match domain.is_column() {
            true => {
                "Scroll to zoom and drag to pan. Click a title to choose its field, or a colour bar to set its range."
            }
            false => {
                "Scroll to zoom and drag to pan. Drag the pink line to move the section, or Shift-drag to draw a new one."
            }
        };
        super::footer(ui, footer, reading.map_or(RichText::new(hint).weak(), |(_, text)| RichText::new(text)));
        if let Some(index) = closed {
            self.choices.remove(index);
        }
        self.choices
            .extend(Field::MAIN.into_iter().find(|field| adds && !fields.contains(field)).map(FieldChoice::new));
    }

    fn toolbar(&mut self, ui: &mut egui::Ui, is_column: bool, lookout: &mut Lookout) {
        ui.weak("A click");
        ui.selectable_value(&mut self.clicks_trace, false, "pins a probe")
            .on_hover_text("Plots the history of that place. A second click removes it.");
        ui.selectable_value(&mut self.clicks_trace, true, "traces a path")
            .on_hover_text("Shows where the tracer at that place comes from and goes.");
        let has_marks = !(self.marks.probes.is_empty() && self.marks.seeds.is_empty());
        if ui.add_enabled(has_marks, egui::Button::new("Clear")).on_hover_text("Remove all probes and paths").clicked()
        {
            self.marks = Marks::default();
        }
        ui.separator();
        let flows = [
            (Flow::Hidden, "hidden"),
            (Flow::Particles, "particles"),
            (Flow::Arrows, "arrows"),
            (Flow::Streamlines, "streamlines"),
        ];
        let (label, chosen) =
            (ui.weak("Flow"), flows.iter().find(|(flow, _)| *flow == self.flow).map_or("", |(_, name)| name));
        let combo = egui::ComboBox::from_id_salt("flow").selected_text(chosen).show_ui(ui, |ui| {
            for (flow, name) in flows.into_iter().take(if is_column { 2 } else { 4 }) {
                ui.selectable_value(&mut self.flow, flow, name);
            }
        });
        combo.response.labelled_by(label.id);
        lookout.reset_button(ui);
        ui.separator();
        ui.weak("Charts");
        ui.selectable_value(&mut self.shows_histories, false, if is_column { "profiles" } else { "section" });
        let probes =
            ui.add_enabled(!self.marks.probes.is_empty(), egui::Button::selectable(self.shows_histories, "probes"));
        self.shows_histories |= probes.on_disabled_hover_text("Click on a map to pin a probe").clicked();
    }

    #[cfg(test)]
    pub fn charts(&self) -> &[Chart] {
        self.charts.answer().map_or(&[], |(_, charts)| charts)
    }

    pub fn film(&self, subject: &Subject, line: Line) -> Film {
        let (subject, maps, marks) = (subject.clone(), self.maps.shown(), self.marks.clone());
        let paths = self.paths.answer().map(|(_, paths)| paths.clone()).unwrap_or_default();
        let charts = self.charts.answer().map(|(question, _)| question.clone());
        let has_section = !subject.scenario().domain.is_column() && !self.shows_histories;
        Box::new(move |time| {
            let panel = |map: &Map| {
                let markup = marks.markup(&subject, (map.plane, time), &paths);
                Panel::Map(map.at(time), Markup { section: has_section.then_some(line), ..markup })
            };
            let charts =
                charts.as_ref().map(|charts| charts.marked(&charts.at(time).work_out(), time)).unwrap_or_default();
            super::figure(views::caption(&subject, time), maps.iter().map(panel), &charts)
        })
    }
}

/// The areas of the maps and of the charts, and whether the charts lie below, which suits a squarish domain.
fn arrange(area: egui::Rect, domain: Domain, count: usize) -> (egui::Rect, egui::Rect, bool) {
    let Some(aspect) = domain.width_km.map(|_| (domain.shown_bounds().size().x / domain.height_km) as f32) else {
        let (maps, charts) = super::split(area, f32::INFINITY);
        return (maps, charts, false);
    };
    let map_height = |area: egui::Rect| {
        let in_row = (area.height() - 100.0).min((area.width() - 120.0) / count as f32 / aspect);
        in_row.max((area.height() / count as f32 - 65.0).min((area.width() - 140.0) / aspect))
    };
    let (left, right) = super::split(area, Maps::useful_width(domain.shown_bounds(), count, area.height()));
    let (upper, lower) = area.split_top_bottom_at_fraction(0.68);
    if map_height(upper) > 1.1 * map_height(left) { (upper, lower, true) } else { (left, right, false) }
}

impl Charts {
    /// Their answer, with the time marked where it is an axis.
    fn marked(&self, charts: &[Chart], time: f64) -> Vec<Chart> {
        let Self::Histories(subject, ..) = self else { return charts.to_vec() };
        profile::with_time_marked(charts, subject, time)
    }

    fn at(&self, time: f64) -> Self {
        let Self::Sections(sections) = self else { return self.clone() };
        Self::Sections(sections.iter().map(|section| Section { time, ..section.clone() }).collect())
    }

    fn work_out(&self) -> Vec<Chart> {
        match self {
            Self::Sections(sections) => sections.iter().map(Section::chart).collect(),
            Self::Histories(subject, fields, probes) => {
                fields.iter().map(|&field| profile::histories(subject, field, probes)).collect()
            }
        }
    }
}

fn paths((subject, tracer, seeds): &PathQuestion) -> Vec<Path> {
    seeds.iter().map(|&(time, place)| subject.scenario().tracers[*tracer].path(subject, place, time)).collect()
}

fn reading((subject, fields, place, time): &(Subject, Vec<Field>, Point, f64)) -> String {
    let scenario = subject.scenario();
    if *time > subject.time_myr() {
        return "This time is not computed yet".into();
    }
    let value = |field: &Field| {
        format!("{}: {}", field.title(scenario), field.text(scenario, field.at(subject, *place, *time), 4))
    };
    let values: Vec<String> = fields.iter().map(value).collect();
    format!(
        "{}, at {}   |   {}",
        scenario.units().place(*place),
        scenario.units().text(Quantity::Time, *time),
        values.join("   |   ")
    )
}
