//! The Compare tab: two runs side by side.

use eframe::egui::{self, RichText, UiBuilder};

use super::section::stretch_in_view;
use super::{Lookout, Stage};
use crate::gui::jobs::Latest;
use crate::gui::style;
use crate::gui::widgets::{self, Camera, FieldChoice, Maps};
use crate::render::colour::Colouring;
use crate::render::picture::Map;
use crate::render::profile::Section;
use crate::render::raster::Plane;
use crate::render::{Chart, Field, Figure, Panel, Scene, Source, Subject, views};

pub struct Compare {
    /// Each with its name.
    pub pins: Vec<(String, Subject)>,
    pinned_so_far: usize,
    /// The pins shown as A and B; `None` stands for the present run.
    chosen: [Option<usize>; 2],
    pub choice: FieldChoice,
    /// The second serves runs whose domains differ.
    pub maps: [Maps; 2],
    second_camera: Camera,
    section: Latest<Section, Chart>,
    differences: Latest<[Subject; 2], Vec<[String; 3]>>,
}

impl Default for Compare {
    fn default() -> Self {
        Self {
            pins: Vec::new(),
            pinned_so_far: 0,
            chosen: [None; 2],
            choice: FieldChoice::new(Field::Porosity),
            maps: Default::default(),
            second_camera: Camera::default(),
            section: Latest::default(),
            differences: Latest::default(),
        }
    }
}

impl Compare {
    /// Keeps a run, and sets it beside whatever is run next.
    pub fn pin(&mut self, subject: Subject) {
        self.pinned_so_far += 1;
        let title = Some(subject.scenario().title.as_str()).filter(|title| !title.is_empty()).unwrap_or("Untitled");
        self.chosen = [Some(self.pins.len()), None];
        self.pins.push((format!("{}. {title}", self.pinned_so_far), subject));
    }

    pub fn pair(&self, present: Option<&Subject>) -> Option<[Subject; 2]> {
        let [a, b] = self.chosen.map(|pin| pin.map_or(present, |pin| Some(&self.pins[pin].1)).cloned());
        Some([a?, b?]).filter(|_| !self.pins.is_empty())
    }

    pub fn show(&mut self, ui: &mut egui::Ui, stage: &Stage, present: Option<&Subject>, lookout: &mut Lookout) {
        if !self.pins.is_empty() {
            ui.horizontal_wrapped(|ui| self.toolbar(ui, present, lookout));
        }
        let Some([a, b]) = self.pair(present) else {
            return super::placeholder(
                ui,
                "Press “Pin this run”, then change something. The pinned run and the new one appear here side by side.",
            );
        };
        let (domain, other) = (a.scenario().domain, b.scenario().domain);
        lookout.fit(domain);
        let (area, footer) = super::with_footer(ui);
        let (map_area, side) = super::split(
            area,
            if domain.is_column() { f32::INFINITY } else { Maps::useful_width(domain.bounds(), 3, area.height()) },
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
            let view = self.maps[1].show(ui, stage, right, &mut self.second_camera, vec![second]).remove(0);
            self.second_camera.steer(ui, &view, true);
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
            widgets::charts(ui, chart_area, std::slice::from_ref(chart), None);
        }
        if let Some((_, rows)) = self.differences.ask(stage.jobs, [a, b], differences) {
            ui.scope_builder(UiBuilder::new().max_rect(list_area.shrink(10.0)), |ui| list(ui, rows));
        }
        let hint = if is_alike {
            "Grey marks a time that a run has not reached."
        } else {
            "The domains differ, so there is no map of the difference."
        };
        super::footer(ui, footer, RichText::new(format!("A and B share one colour scale. {hint}")).weak());
    }

    fn toolbar(&mut self, ui: &mut egui::Ui, present: Option<&Subject>, lookout: &mut Lookout) {
        let name = |pin: Option<usize>| pin.map_or("The present run", |pin| &self.pins[pin].0);
        for (letter, chosen) in ["A", "B"].into_iter().zip(&mut self.chosen) {
            let label = ui.label(letter);
            let text: String = name(*chosen).chars().take(30).collect();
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

    /// What is on screen.
    pub fn figure(&self) -> Figure {
        let Some((section, chart)) = self.section.answer() else { return Figure::default() };
        let maps = self.maps.iter().flat_map(Maps::shown).map(|map| Panel::Map(map, Vec::new()));
        let title = format!("{}, at {}", chart.title, crate::input::number::time(section.time));
        super::figure(title, maps, std::slice::from_ref(chart))
    }
}

fn differences([a, b]: &[Subject; 2]) -> Vec<[String; 3]> {
    let method = (a.settings != b.settings).then(|| ["method".into(), a.settings.to_string(), b.settings.to_string()]);
    a.scenario().differences(b.scenario()).into_iter().chain(method).collect()
}

fn list(ui: &mut egui::Ui, rows: &[[String; 3]]) {
    if rows.is_empty() {
        ui.weak("A and B have the same settings. Change one in the panel on the left.");
        return;
    }
    let width = (ui.available_width() / 3.0 - 10.0).max(30.0);
    egui::ScrollArea::vertical().show(ui, |ui| {
        egui::Grid::new("differences").striped(true).max_col_width(width).min_col_width(0.6 * width).show(ui, |ui| {
            for heading in ["Differs in", "A", "B"] {
                ui.weak(heading);
            }
            for row in rows {
                ui.end_row();
                for cell in row.iter() {
                    ui.add(egui::Label::new(cell.chars().take(80).collect::<String>()).wrap());
                }
            }
        });
    });
}
