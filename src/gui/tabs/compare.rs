//! The Compare tab: two runs side by side.

use eframe::egui::{self, RichText, UiBuilder};

use super::section::stretch_in_view;
use super::{Film, Lookout, Stage, differences};
use crate::geometry::Point;
use crate::gui::jobs::Latest;
use crate::gui::widgets::{self, FieldChoice, Maps};
use crate::gui::{names, style};
use crate::render::colour::Colouring;
use crate::render::picture::Map;
use crate::render::plane::Plane;
use crate::render::profile::Section;
use crate::render::{Chart, Field, Markup, Panel, Scene, Source, Subject, views};
use crate::scenario::Scenario;
use crate::scenario::units::Quantity;
use crate::solution::Settings;

pub struct Compare {
    /// Each with its name.
    pub pins: Vec<(String, Subject)>,
    pinned_so_far: usize,
    /// The pins shown as A and B; `None` stands for the present run.
    chosen: [Option<usize>; 2],
    pub choice: FieldChoice,
    /// The second serves runs whose domains differ.
    pub maps: [Maps; 2],
    /// Whether A is still being solved.
    pub is_waiting: bool,
    section: Latest<Section, Chart>,
    differences: Latest<[Subject; 2], Vec<differences::Row>>,
    distance: Latest<([Subject; 2], Field, f64), String>,
    reading: Latest<([Subject; 2], Field, Point, f64), String>,
}

impl Default for Compare {
    fn default() -> Self {
        Self {
            pins: Vec::new(),
            pinned_so_far: 0,
            chosen: [None; 2],
            choice: FieldChoice::new(Field::Porosity),
            maps: Default::default(),
            is_waiting: false,
            section: Latest::default(),
            differences: Latest::default(),
            distance: Latest::default(),
            reading: Latest::default(),
        }
    }
}

impl Compare {
    /// Keeps a run, and sets it beside whatever is run next.
    pub fn pin(&mut self, subject: Subject) {
        self.pinned_so_far += 1;
        let title = names::title(subject.scenario());
        self.chosen = [Some(self.pins.len()), None];
        self.pins.push((format!("{}. {title}", self.pinned_so_far), subject));
    }

    /// Makes A the pin that has solved a scenario, if there is one.
    pub fn choose_pin_of(&mut self, scenario: &Scenario, settings: Settings) -> Option<Subject> {
        let has_solved = |pin: &Subject| pin.scenario() == scenario && pin.settings == settings && pin.is_complete();
        let index = self.pins.iter().position(|(_, pin)| has_solved(pin))?;
        self.chosen = [Some(index), None];
        Some(self.pins[index].1.clone())
    }

    pub fn pair(&self, present: Option<&Subject>) -> Option<[Subject; 2]> {
        let [a, b] = self.chosen.map(|pin| pin.map_or(present, |pin| Some(&self.pins[pin].1)).cloned());
        Some([a?, b?]).filter(|_| !self.pins.is_empty() && !self.is_waiting)
    }

    pub fn show(&mut self, ui: &mut egui::Ui, stage: &Stage, present: Option<&Subject>, lookout: &mut Lookout) {
        if self.is_waiting {
            return super::placeholder(ui, "Solving the run to compare with…");
        }
        if !self.pins.is_empty() {
            super::toolbar(ui, stage, |ui| self.toolbar(ui, present, lookout));
        }
        let Some([a, b]) = self.pair(present) else {
            return super::placeholder(
                ui,
                "Press “Pin this run”, then change something. The pinned run and the new one appear here side by side.",
            );
        };
        let (domain, other) = (a.scenario().domain, b.scenario().domain);
        lookout.fit(domain);
        let (area, footer) = super::with_footer(ui, stage);
        let (map_area, side) = super::split(
            area,
            if domain.is_column() {
                f32::INFINITY
            } else {
                Maps::useful_width(domain.shown_bounds(), 3, area.height())
            },
        );
        let choice = FieldChoice { field: self.choice.field.within(a.scenario()).within(b.scenario()), ..self.choice };
        let map = |own: &Subject, other: &Subject, title: &str| Map {
            title: title.into(),
            ..choice.map(Source::Beside(own.clone(), other.clone()), views::usual_plane(own, stage.time))
        };
        let (first, second) = (map(&a, &b, "A"), map(&b, &a, "B"));
        let (plane, is_alike) = (first.plane, first.world == second.world && domain.is_column() == other.is_column());
        let views = if is_alike {
            let (source, colouring) = (Source::Difference(b.clone(), a.clone()), Colouring::default());
            let difference = Map { source, colouring, title: "B − A".into(), ..first.clone() };
            self.maps[1] = Maps::default();
            self.maps[0].show(ui, stage, map_area, &mut lookout.camera, vec![first, second, difference])
        } else {
            let (left, right) = map_area.split_left_right_at_fraction(0.5);
            let view = self.maps[1].show(ui, stage, right, &mut lookout.second_camera, vec![second]).remove(0);
            lookout.second_camera.steer(ui, &view, true);
            self.maps[0].show(ui, stage, left, &mut lookout.camera, vec![first])
        };
        let mut scene = Scene::new(style::scene_theme(ui));
        for view in &views {
            match plane {
                Plane::Map { .. } => lookout.steer(ui, view, &mut scene),
                Plane::History { .. } => lookout.camera.steer(ui, view, true),
            }
        }
        views.iter().take(2).for_each(|view| self.choice.bar_menu(ui, view));
        stage.textures.paint_scene(ui.painter(), &scene);

        let (chart_area, list_area) = side.split_top_bottom_at_fraction(0.58);
        let section = Section {
            subjects: vec![("A".into(), a.clone()), ("B".into(), b.clone())],
            log: choice.colouring.log,
            stretch: stretch_in_view(lookout.line, plane, &views[0]),
            ..Section::new(&a, choice.field, lookout.line, stage.time)
        };
        if let Some((_, chart)) = self.section.ask(stage.jobs, section, Section::chart) {
            widgets::charts(ui, chart_area, std::slice::from_ref(chart));
        }
        let pair = [a, b];
        let distance = match (is_alike, stage.is_at_rest) {
            (false, _) => None,
            (true, false) => self.distance.answer(),
            (true, true) => {
                self.distance.ask(stage.jobs, (pair.clone(), choice.field, stage.time), differences::distance)
            }
        };
        let distance = distance.filter(|((known, field, _), _)| *known == pair && *field == choice.field);
        if let Some((_, rows)) = self.differences.ask(stage.jobs, pair.clone(), differences::rows) {
            let area = UiBuilder::new().max_rect(list_area.shrink(10.0));
            ui.scope_builder(area, |ui| differences::show(ui, distance.map(|(_, text)| text.as_str()), rows));
        }
        let hovered = views.iter().find_map(|view| view.hovered()).map(|at| plane.event(domain, at));
        let reading =
            hovered.and_then(|(place, time)| self.reading.ask(stage.jobs, (pair, choice.field, place, time), reading));
        let hint = if is_alike {
            "Grey marks a time that a run has not reached."
        } else {
            "The domains differ, so there is no map of the difference."
        };
        let hint = RichText::new(format!("A and B share one colour scale. {hint}")).weak();
        super::footer(ui, footer, reading.map_or(hint, |(_, text)| RichText::new(text)));
    }

    fn toolbar(&mut self, ui: &mut egui::Ui, present: Option<&Subject>, lookout: &mut Lookout) {
        let name = |pin: Option<usize>| pin.map_or("The present run", |pin| &self.pins[pin].0);
        for (letter, chosen) in ["A", "B"].into_iter().zip(&mut self.chosen) {
            let label = ui.label(letter);
            let text = names::shortened(name(*chosen), 30);
            let combo = egui::ComboBox::from_id_salt(letter).selected_text(text).show_ui(ui, |ui| {
                for pin in (0..self.pins.len()).map(Some).chain([None]) {
                    ui.selectable_value(chosen, pin, name(pin));
                }
            });
            combo.response.labelled_by(label.id);
        }
        if let Some([a, _]) = self.pair(present) {
            self.choice.combo(ui, "Field", a.scenario(), Field::physical(a.scenario()));
        }
        lookout.reset_button(ui);
        if let Some(pin) = self.chosen[0].filter(|_| ui.button("Unpin A").clicked()) {
            self.pins.remove(pin);
            self.chosen = [self.pins.len().checked_sub(1), None];
        }
    }

    /// With the run that has come least far.
    pub fn film(&self, present: Option<&Subject>) -> Option<(Film, Subject)> {
        let ([a, b], section) = (self.pair(present)?, self.section.answer()?.0.clone());
        let maps: Vec<Map> = self.maps.iter().flat_map(Maps::shown).collect();
        let rows = a.scenario().differences(b.scenario());
        let [of_a, of_b] = match &rows[..] {
            [] => [&a, &b].map(|run| run.settings.to_string()),
            [[key, a, b]] => [format!("{} {a}", names::of_key(key)), b.clone()],
            _ => [&a, &b].map(|run| names::title(run.scenario()).to_owned()),
        };
        let markup =
            Markup { section: (!a.scenario().domain.is_column()).then_some(section.line), ..Markup::default() };
        let units = a.scenario().units();
        let film = move |time| {
            let chart = Section { time, ..section.clone() }.chart();
            let title = format!("{} at {}. A: {of_a}. B: {of_b}", chart.title, units.text(Quantity::Time, time));
            super::figure(title, maps.iter().map(|map| Panel::Map(map.at(time), markup.clone())), &[chart])
        };
        Some((Box::new(film), if a.time_myr() < b.time_myr() { a } else { b }))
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
