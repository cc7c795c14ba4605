//! The Results tab: maps, and sections or the histories of probes.

use eframe::egui::{self, RichText};

use super::marks::Path;
use super::section::{Placement, stretch_in_view};
use super::{element_charts, frame};
use crate::geometry::Point;
use crate::gui::state::camera::Viewpoint;
use crate::gui::state::view::{Charts, FieldChoice, ResultsView};
use crate::gui::style;
use crate::gui::widgets::{self, LayoutRequest, MapView, Maps, Stage, choices};
use crate::gui::work::jobs::Latest;
use crate::io::export::charted::Charted;
use crate::measure::{Field, Line, Seal};
use crate::render::picture::Map;
use crate::render::plane::Plane;
use crate::render::profile::{self, Section};
use crate::render::{Chart, Figure, Film, Markup, Panel, Scene, Source, Subject, film, views};
use crate::scenario::units::Quantity;

/// The charts. Profiles, sections and histories are one for each map.
#[derive(Clone, PartialEq)]
enum Curves {
    /// Upright, beside the maps.
    Profiles(Vec<Section>),
    Sections(Vec<Section>),
    Histories(Subject, Vec<Field>, Vec<Point>),
    Crossings(Subject),
    /// At a time.
    Elements(Subject, Box<views::Request>, f64),
    None,
}

/// The solution, the tracer's index and the seeds.
type PathQuestion = (Subject, usize, Vec<(f64, Point)>);

#[derive(Default)]
pub struct Results {
    pub maps: Maps,
    placement: Placement,
    shown_curves: Option<Curves>,
    charts: Latest<Curves, Vec<Chart>>,
    seals: Latest<Subject, Vec<Seal>>,
    paths: Latest<PathQuestion, Vec<Path>>,
    reading: Latest<(Subject, Vec<Field>, Point, f64), String>,
}

impl Results {
    pub fn show(
        &mut self,
        ui: &mut egui::Ui,
        stage: &Stage,
        subject: &Subject,
        view: &mut ResultsView,
        viewpoint: &mut Viewpoint,
    ) {
        let (scenario, plane) = (subject.scenario(), views::usual_plane(subject, stage.time));
        let (domain, bounds) = (scenario.domain, scenario.domain.bounds());
        view.marks.probes.retain(|&probe| bounds.contains(probe));
        view.marks.seeds.retain(|&(_, seed)| bounds.contains(seed));
        frame::toolbar(ui, stage, |ui| toolbar(ui, view, viewpoint, domain.is_column()));
        let is_of_elements = matches!(view.charts, Charts::Spider | Charts::Ratios | Charts::Composition);
        if is_of_elements {
            frame::toolbar(ui, stage, |ui| element_charts::controls(ui, scenario, view));
        }
        if view.charts == Charts::Probes && view.marks.probes.is_empty() {
            view.charts = Charts::Section;
        }
        let (area, footer) = frame::body(ui, stage);

        let (numbers, chosen) = frame::on_show(view.choices.clone(), &mut view.maximised);
        let fields: Vec<Field> = chosen.iter().map(|choice| choice.field.within(scenario)).collect();
        let map = |(index, choice): (usize, &FieldChoice)| Map {
            title: String::new(),
            flow: view.flow,
            names_layers: stage.names_layers && index == 0,
            ..choice.map(Source::One(subject.clone()), plane)
        };
        let maps: Vec<Map> = chosen.iter().enumerate().map(map).collect();
        let (charts, is_beside) = (view.charts, self.placement.is_beside(ui, &mut viewpoint.line));
        let has_profiles = charts == Charts::Section && is_beside;
        let request = LayoutRequest::of(&maps[0], viewpoint.exaggeration, vec![has_profiles; maps.len()]).within(area);
        let (map_area, chart_area) =
            if has_profiles || charts == Charts::Hidden { (area, area) } else { request.share(area) };
        let tiles = self.maps.show(ui, stage, map_area, &mut viewpoint.camera, &request, maps);

        let tracer = fields.iter().find_map(|field| field.within(scenario).tracer()).unwrap_or(0);
        let paths = self.paths.ask(stage.jobs, (subject.clone(), tracer, view.marks.seeds.clone()), paths);
        let mut scene = Scene::new(style::scene_theme(ui));
        for tile in &tiles {
            viewpoint.steer(ui, tile, plane, &mut scene);
            mark_click(view, subject, plane, tile, style::reach(ui));
            view.marks.draw(&mut scene, subject, (plane, stage.time), tile, paths.map_or(&[], |(_, paths)| paths));
        }
        menus(ui, view, subject, &numbers, &tiles);

        let stretch = stretch_in_view(viewpoint.line, plane, &tiles[0]);
        let section = |(choice, &field): (&FieldChoice, &Field)| Section {
            log: choice.colouring.log,
            stretch,
            ..Section::new(subject, field, viewpoint.line, stage.time)
        };
        let sections = || chosen.iter().zip(&fields).map(section).collect();
        let question = match charts {
            Charts::Section if has_profiles && viewpoint.line.is_upright() => Curves::Profiles(sections()),
            Charts::Section if !has_profiles => Curves::Sections(sections()),
            Charts::Probes => Curves::Histories(subject.clone(), fields.clone(), view.marks.probes.clone()),
            Charts::Crossings => Curves::Crossings(subject.clone()),
            Charts::Spider | Charts::Ratios | Charts::Composition => {
                match element_charts::request(subject, view, viewpoint.line) {
                    Ok(request) => Curves::Elements(subject.clone(), Box::new(request), stage.time),
                    Err(lack) => {
                        ui.place(chart_area, egui::Label::new(RichText::new(lack).weak()));
                        Curves::None
                    }
                }
            }
            Charts::Section | Charts::Hidden | Charts::Seals => Curves::None,
        };
        self.shown_curves = Some(question.clone());
        let kind = question.kind();
        let answer = self.charts.ask(stage.jobs, question, Curves::work_out);
        match answer.filter(|(answered, _)| answered.kind() == kind) {
            Some((Curves::Profiles(sections), charts)) => {
                for (index, tile) in tiles.iter().enumerate() {
                    if sections.get(index).is_some_and(|section| section.field == fields[index]) {
                        tile.show_profile(ui, &mut scene, &charts[index]);
                    }
                }
            }
            // A lone chart would be a tower beside tall maps.
            Some((Curves::Elements(..), charts)) if charts.len() == 1 => {
                let size = chart_area.size().min(egui::Vec2::splat(1.3 * chart_area.width()));
                widgets::charts(ui, egui::Rect::from_center_size(chart_area.center(), size), charts);
            }
            Some((answered, charts)) => widgets::chart_grid(ui, chart_area, &answered.marked(charts, stage.time)),
            None if charts == Charts::Composition => {
                ui.place(chart_area, egui::Label::new(RichText::new("Tracing the fluid…").weak()));
            }
            None => {}
        }
        if charts == Charts::Seals
            && let Some((run, all)) = self.seals.ask(stage.jobs, subject.clone(), |run| run.seals())
        {
            super::seals::show(ui, chart_area, run, all, run == subject);
        }
        stage.textures.paint_scene(ui.painter(), &scene);

        let hovered = tiles.iter().find_map(MapView::hovered).map(|at| plane.event(domain, at));
        let reading = hovered
            .and_then(|(place, time)| self.reading.ask(stage.jobs, (subject.clone(), fields, place, time), reading));
        let hint = match domain.is_column() {
            true => "Click a title to choose its field, or a colour bar to set its range.",
            false if viewpoint.is_drawing_line => "Drag on a map from the start of the section to its end.",
            false if tiles.iter().any(|tile| has_profiles && tile.profile.is_none()) => {
                "Drag the pink line to move the section. Maximise a map to see its profile."
            }
            false => {
                "Drag the pink line to move the section. Click a title to choose its field, or a colour bar for its range."
            }
        };
        frame::footer(ui, footer, reading.map_or(RichText::new(hint).weak(), |(_, text)| RichText::new(text)));
    }

    /// What the charts on screen show.
    pub fn charted(&self) -> Option<Charted> {
        match self.shown_curves.clone()? {
            Curves::Profiles(sections) | Curves::Sections(sections) => Some(Charted::Sections(sections)),
            Curves::Histories(subject, fields, probes) => Some(Charted::Histories(subject, fields, probes)),
            Curves::Crossings(subject) => Some(Charted::Crossings(subject)),
            Curves::Elements(subject, request, time) => Some(element_charts::charted(subject, *request, time)),
            Curves::None => None,
        }
    }

    /// Whether the charts on screen are those that were last asked for.
    #[cfg(not(target_family = "wasm"))]
    pub fn are_charts_current(&self) -> bool {
        self.charts.answer().map(|(question, _)| question) == self.shown_curves.as_ref()
    }

    #[cfg(test)]
    pub fn charts(&self) -> &[Chart] {
        self.charts.answer().map_or(&[], |(_, charts)| charts)
    }

    pub fn film(&self, subject: &Subject, view: &ResultsView, line: Line) -> Film {
        let (own, maps, marks) = (subject.clone(), self.maps.shown(), view.marks.clone());
        let paths = self.paths.answer().map(|(_, paths)| paths.clone()).unwrap_or_default();
        let curves = self.shown_curves.clone().unwrap_or(Curves::None);
        let is_along_section =
            view.charts == Charts::Section || (view.charts == Charts::Ratios && !view.elements.is_through_time);
        let has_section = !subject.scenario().domain.is_column() && is_along_section;
        Film::new(subject, move |time| {
            let mut charts = curves.marked(&curves.at(time).work_out(), time).into_iter();
            let mut panels = Vec::new();
            for map in &maps {
                let markup =
                    Markup { section: has_section.then_some(line), ..marks.markup(&own, (map.plane, time), &paths) };
                let profile = if matches!(curves, Curves::Profiles(_)) { charts.next() } else { None };
                panels.push(Panel::map(map.at(time), markup, profile));
            }
            Figure::new(
                &own.scenario().title,
                film::moment(&own, time),
                panels.into_iter().chain(charts.map(Panel::chart)),
            )
        })
    }
}

fn toolbar(ui: &mut egui::Ui, view: &mut ResultsView, viewpoint: &mut Viewpoint, is_column: bool) {
    ui.spacing_mut().item_spacing.x = 2.0;
    choices::map_tools(ui, view, viewpoint, is_column);
    ui.spacing_mut().item_spacing.x = 6.0;
    ui.separator();
    choices::flow(ui, &mut view.flow, is_column);
    ui.add_space(6.0);
    let section = (Charts::Section, if is_column { "profiles" } else { "section" });
    let charts = [
        section,
        (Charts::Crossings, "fluid crossed"),
        (Charts::Seals, "seals"),
        (Charts::Spider, "spider diagram"),
        (Charts::Ratios, "ratios"),
        (Charts::Composition, "fluid composition"),
        (Charts::Hidden, "none"),
        (Charts::Probes, "probes"),
    ];
    let count = charts.len() - usize::from(view.marks.probes.is_empty());
    choices::list(ui, "Charts", &mut view.charts, &charts[..count]);
}

fn mark_click(view: &mut ResultsView, subject: &Subject, plane: Plane, tile: &MapView, reach: f64) {
    let Some(at) = tile.clicked() else { return };
    if view.clicks_trace {
        let (place, time) = plane.event(subject.scenario().domain, at);
        view.marks.seeds.push((time.min(subject.time_myr()), place));
    } else {
        view.marks.toggle_probe(subject, plane, tile, at, reach);
        match view.charts {
            Charts::Spider => {}
            Charts::Ratios => view.elements.is_through_time = true,
            _ => view.charts = Charts::Probes,
        }
    }
}

/// The titles, colour bars and buttons of the maps, which have these numbers.
fn menus(ui: &mut egui::Ui, view: &mut ResultsView, subject: &Subject, numbers: &[usize], tiles: &[MapView]) {
    let (count, mut closed, mut adds) = (view.choices.len(), None, false);
    for (&number, tile) in numbers.iter().zip(tiles) {
        let choice = &mut view.choices[number];
        choice.title_menu(ui, tile, subject.scenario(), |ui| {
            closed = (count > 1 && ui.button("Close this map").clicked()).then_some(number);
            adds = count < Field::MAIN.len() && ui.button("Add a map").clicked();
            if adds || closed.is_some() {
                ui.close();
            }
        });
        choice.bar_menu(ui, tile);
        if count > 1 {
            tile.maximise_button(ui, &choice.field.key(), number, &mut view.maximised);
        }
    }
    if let Some(number) = closed {
        view.choices.remove(number);
    }
    let is_new = |field: &Field| view.choices.iter().all(|choice| choice.field != *field);
    view.choices
        .extend(Field::main(subject.scenario()).into_iter().find(|field| adds && is_new(field)).map(FieldChoice::new));
    view.maximised.take_if(|_| adds || closed.is_some());
}

impl Curves {
    /// An answer stays on screen until the next comes, if that is of its kind.
    fn kind(&self) -> (std::mem::Discriminant<Self>, Option<views::View>) {
        (std::mem::discriminant(self), if let Self::Elements(_, request, _) = self { Some(request.view) } else { None })
    }

    /// Their answer, with the time marked where it is an axis.
    fn marked(&self, charts: &[Chart], time: f64) -> Vec<Chart> {
        let (Self::Histories(subject, ..) | Self::Crossings(subject)) = self else { return charts.to_vec() };
        profile::with_time_marked(charts, subject, time)
    }

    fn at(&self, time: f64) -> Self {
        let mut curves = self.clone();
        match &mut curves {
            Self::Profiles(sections) | Self::Sections(sections) => {
                sections.iter_mut().for_each(|section| section.time = time)
            }
            Self::Elements(.., own) => *own = time,
            _ => {}
        }
        curves
    }

    fn work_out(&self) -> Vec<Chart> {
        match self {
            Self::Profiles(sections) => sections.iter().map(Section::profile).collect(),
            Self::Sections(sections) => sections.iter().map(Section::chart).collect(),
            Self::Histories(subject, fields, probes) => {
                fields.iter().map(|&field| profile::histories(subject, field, probes)).collect()
            }
            Self::Crossings(subject) => profile::crossed(subject),
            Self::Elements(subject, request, time) => request.of_elements(subject, *time),
            Self::None => Vec::new(),
        }
    }
}

fn paths((subject, tracer, seeds): &PathQuestion) -> Vec<Path> {
    seeds.iter().map(|&(time, place)| subject.model.solutes[*tracer].path(subject, place, time)).collect()
}

fn reading((subject, fields, place, time): &(Subject, Vec<Field>, Point, f64)) -> String {
    let scenario = subject.scenario();
    if *time > subject.time_myr() {
        return "This time is not computed yet".into();
    }
    let value = |field: &Field| {
        format!("{}: {}", field.short_title(scenario), field.text(scenario, field.at(subject, *place, *time), 4))
    };
    let values: Vec<String> = fields.iter().map(value).collect();
    format!(
        "{}, at {}  |  {}",
        scenario.units().place(*place),
        scenario.units().text(Quantity::Time, *time),
        values.join("  |  ")
    )
}
