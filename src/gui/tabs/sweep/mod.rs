//! The Sweep tab: one or two values varied, as a grid of thumbnails and a chart.

mod measures;
mod outcomes;
mod thumbnails;

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{self, vec2};

use super::draw::edit::Item;
use super::frame;
use crate::error::{Error, Result};
use crate::gui::command::{Command, Commands};
use crate::gui::platform::files;
use crate::gui::state::purpose::Purpose;
use crate::gui::widgets::{self, Stage};
use crate::gui::work::jobs::Jobs;
use crate::gui::{names, style, textures};
use crate::input::number;
use crate::measure::Field;
use crate::render::colour::Scale;
use crate::render::picture::Map;
use crate::render::{Figure, Film, Markup, Panel, Scene, Source, Subject, bar, views};
use crate::scenario::units::{Quantity, Units};
use crate::scenario::{Scenario, keys};
use crate::solution::Settings;
use crate::study::sweep::Sweep;
use thumbnails::Thumbnails;

/// More are better run by `porowave sweep`, which does not keep them in memory.
const MOST_CASES: usize = 100;
/// The points of a longer history are not offered.
const MOST_VARIED_POINTS: usize = 8;

#[derive(Default)]
pub struct SweepTab {
    /// Key and values; a second without a key is not used.
    varied: [(String, String); 2],
    sweep: Option<(Arc<Sweep>, Thumbnails)>,
    /// What can be varied, and of which scenario.
    entries: Option<(Scenario, Vec<(String, f64)>)>,
    scale: Option<Scale>,
    /// Which measure the chart shows, and of which tracer.
    measure: usize,
    tracer: usize,
    complaint: Option<String>,
}

/// The keys of a scenario that hold one number, with that number, in the order of the list.
fn numeric_entries(scenario: &Scenario) -> Vec<(String, f64)> {
    let is_text = |key: &str| keys::find(key).is_some_and(|key| key.kind == keys::Kind::Text);
    let entries = scenario.entries_with_inherited().into_iter();
    let entries = entries.filter(|(key, _)| key != "format" && !is_text(key) && !key.starts_with("view."));
    let mut numbers: Vec<(String, f64)> = entries
        .filter_map(|(key, text)| Some((key, text.parse().ok().filter(|value: &f64| !value.is_nan())?)))
        .collect();
    for item in Item::all(scenario).into_iter().filter(|_| !scenario.domain.is_column()) {
        let name = if let Item::Fault(_) = item { "through_km" } else { "center_km" };
        let place = item.anchor(scenario).into_iter().flat_map(|place| [(1, place.x), (2, place.y)]);
        numbers.extend(place.map(|(axis, value)| (format!("{}.{name}.{axis}", item.key()), value)));
    }
    for (key, history) in
        scenario.histories().into_iter().filter(|(_, history)| (2..=MOST_VARIED_POINTS).contains(&history.points.len()))
    {
        numbers.extend(history.points.iter().zip(1..).map(|(point, number)| (format!("{key}.{number}.2"), point.y)));
    }
    // By owner, with the tenth layer after the second, and then as they are labelled.
    numbers.sort_by_cached_key(|(key, _)| {
        let mut parts = key.split('.');
        let owner =
            (names::of_key(parts.next().unwrap_or_default()), parts.next().and_then(|part| part.parse::<usize>().ok()));
        (owner, names::of_converted_key(key))
    });
    numbers
}

/// Each has its unit.
fn values_around(units: &Units, key: &str, value: f64) -> String {
    if value.is_infinite() {
        return number::exact(value);
    }
    let unit = units.of(Quantity::of_key(key), value);
    let text = |factor: f64| match if value == 0.0 { unit.stored(factor - 0.8) } else { value * factor } {
        _ if key.ends_with(".seed") => number::exact(value + (5.0 * factor).round() - 4.0),
        value => unit.text(value, 3),
    };
    [0.8, 1.0, 1.2].map(text).join(", ")
}

impl SweepTab {
    pub fn show(&mut self, ui: &mut egui::Ui, stage: &Stage, scenario: &Scenario, settings: Settings) -> Commands {
        self.entries.take_if(|(known, _)| known != scenario);
        let entries = self.entries.get_or_insert_with(|| (scenario.clone(), numeric_entries(scenario))).1.clone();
        let units = scenario.units();
        for (key, _) in self.varied.iter_mut().filter(|(key, _)| entries.iter().all(|(known, _)| known != key)) {
            key.clear();
        }
        if self.varied[0].0.is_empty() {
            let last = scenario.layers.len() - 1;
            let porosity = (format!("layer.{}.porosity", last + 1), scenario.layers[last].material.porosity);
            let well = scenario.sources.first().filter(|source| source.has_total_rate());
            let rate =
                well.and_then(|well| Some((format!("source.1.{}", well.basis().key()), well.rate().as_constant()?)));
            let (key, value) = rate.unwrap_or(porosity);
            let values = values_around(&units, &key, value);
            self.varied[0] = (key, values);
        }
        for (index, (key, values)) in self.varied.iter_mut().enumerate() {
            ui.horizontal(|ui| Self::axis(ui, index, key, values, &entries, scenario));
        }
        let mut commands = Commands::default();
        ui.horizontal(|ui| {
            if let Some((_, thumbnails)) = self.sweep.as_mut().filter(|(_, thumbnails)| thumbnails.is_running()) {
                if ui.button("Stop the sweep").clicked() {
                    thumbnails.stop();
                }
            } else if ui.add(style::primary("Run the sweep")).clicked() {
                self.complaint = self.start(stage, scenario, settings).err();
            }
            if let Some((sweep, thumbnails)) = &self.sweep {
                commands
                    .add_if(ui.button("Save table and sheet…").clicked(), Command::AskForPath(Purpose::SweepFolder));
                ui.weak(format!("{} of {} cases. Click one to open it.", thumbnails.done.len(), sweep.case_count()));
                if !sweep.is_of(scenario, settings) {
                    ui.colored_label(ui.visuals().warn_fg_color, "The scenario or accuracy has changed since");
                }
            }
        });
        if let Some(complaint) = &self.complaint {
            ui.colored_label(ui.visuals().error_fg_color, complaint);
        }
        ui.separator();
        if self.sweep.is_none() {
            frame::placeholder(ui, "Choose what to vary, and run the sweep. Each case appears here as a small map.");
        }
        commands.0.extend(self.thumbnails(ui, stage).map(Command::ShowResult));
        commands
    }

    /// Shows the cases that a sweep's folder holds.
    pub fn open(&mut self, jobs: &Jobs, sweep: Arc<Sweep>, folder: PathBuf) -> Result<()> {
        let count = sweep.case_count();
        if count > MOST_CASES {
            let remedy = "look at its contact sheet, or open one of the files in its folder `cases`";
            return Err(Error::input(format!(
                "this sweep has {count} cases, and the window takes {MOST_CASES}; {remedy}"
            )));
        }
        let axis = |index: usize| {
            sweep.axes.get(index).map(|(key, values)| (key.clone(), values.join(", "))).unwrap_or_default()
        };
        let thumbnails = Thumbnails::start(jobs, count, move |case, _| files::read_case(&folder, case));
        let measure = measures::usual(&sweep.base);
        *self = Self { varied: [axis(0), axis(1)], measure, sweep: Some((sweep, thumbnails)), ..Self::default() };
        Ok(())
    }

    pub fn sweep(&self) -> Option<Arc<Sweep>> {
        self.sweep.as_ref().map(|(sweep, _)| sweep.clone())
    }

    /// The cases that are solved, and the chart. It is the same at any time.
    pub fn film(&self) -> Option<Film> {
        let (sweep, thumbnails) = self.sweep.as_ref()?;
        let colouring = self.scale?.colouring();
        let panel = |(case, subject): (usize, &Subject)| {
            let map = Map::new(
                Source::One(subject.clone()),
                views::usual_plane(subject, subject.time_myr()),
                Field::foremost(subject.scenario()),
            );
            Panel::map(Map { colouring, title: sweep.label(case), ..map }, Markup::default(), None)
        };
        let solved =
            thumbnails.done.iter().enumerate().filter_map(|(case, done)| Some((case, &done.as_ref().ok()?.subject)));
        let (first, panels) = (solved.clone().next()?.1.clone(), solved.map(panel).collect::<Vec<_>>());
        let keys: Vec<String> = sweep.axes.iter().map(|(key, _)| names::of_key(key)).collect();
        let chart = Panel::chart(outcomes::chart(sweep, thumbnails, (self.measure, self.tracer)));
        let figure = Figure {
            period: sweep.axes.get(1).map_or(1, |(_, values)| values.len()),
            ..Figure::new(
                format!("{} by {}", Field::foremost(&sweep.base).title(&sweep.base), keys.join(" and ")),
                String::new(),
                panels.into_iter().chain([chart]),
            )
        };
        Some(Film::new(&first, move |_| figure.clone()))
    }

    fn axis(
        ui: &mut egui::Ui,
        index: usize,
        key: &mut String,
        values: &mut String,
        entries: &[(String, f64)],
        scenario: &Scenario,
    ) {
        let (units, name_of) = (scenario.units(), |key: &str| names::of_value(key, scenario));
        let label = ui.add_sized(vec2(64.0, 22.0), egui::Label::new(["Vary", "and also"][index]));
        let combo = egui::ComboBox::from_id_salt(("varied", index)).width(250.0).height(460.0);
        let combo =
            combo.selected_text(if key.is_empty() { "nothing".into() } else { name_of(key) }).show_ui(ui, |ui| {
                if index > 0 {
                    ui.selectable_value(key, String::new(), "nothing");
                }
                for (name, value) in entries {
                    if ui.selectable_value(key, name.clone(), name_of(name)).clicked() {
                        *values = values_around(&units, name, *value);
                    }
                }
            });
        combo.response.labelled_by(label.id);
        if !key.is_empty() {
            let label = ui.label("over");
            ui.text_edit_singleline(values)
                .labelled_by(label.id)
                .on_hover_text("A list such as 1, 2, 5, or low:high:count. Each value may carry its unit.");
        }
    }

    fn start(&mut self, stage: &Stage, scenario: &Scenario, settings: Settings) -> Result<(), String> {
        let varied: Vec<_> = self
            .varied
            .iter()
            .filter(|(key, _)| !key.is_empty())
            .map(|(key, values)| (key.clone(), number::list_with_points(values)))
            .collect();
        let sweep = Arc::new(
            Sweep::new(scenario.clone(), &varied, settings).map_err(|error| names::advice(&error.to_string()))?,
        );
        if sweep.case_count() > MOST_CASES {
            return Err(format!(
                "That makes {} cases, and the window takes {MOST_CASES}; use the command porowave sweep.",
                sweep.case_count()
            ));
        }
        let own = sweep.clone();
        let thumbnails = Thumbnails::start(stage.jobs, sweep.case_count(), move |case, cancel| own.solve(case, cancel));
        let kind = |own: &Scenario| (Field::foremost(own), own.regions(), own.domain.is_column(), own.tracers.len());
        if self.sweep.as_ref().is_none_or(|(last, _)| kind(&last.base) != kind(scenario)) {
            self.measure = measures::usual(scenario);
            self.tracer = 0;
        }
        self.sweep = Some((sweep, thumbnails));
        self.scale = None;
        Ok(())
    }

    fn thumbnails(&mut self, ui: &mut egui::Ui, stage: &Stage) -> Option<Subject> {
        let (sweep, thumbnails) = self.sweep.as_mut()?;
        if thumbnails.poll() {
            self.scale = thumbnails.share_scale();
        }
        let (area, side) = ui.available_rect_before_wrap().split_left_right_at_fraction(0.66);
        let mut side =
            ui.new_child(egui::UiBuilder::new().max_rect(side.with_max_y(side.bottom().min(side.top() + 380.0))));
        side.horizontal_wrapped(|ui| {
            let label = ui.label("Chart");
            let combo = egui::ComboBox::from_id_salt("measure")
                .width((ui.available_width() - 20.0).clamp(60.0, 170.0))
                .truncate();
            let offered = measures::offered(&sweep.base, self.tracer);
            let combo = combo.height(480.0).show_index(ui, &mut self.measure, offered.len(), |index| &offered[index].0);
            combo.labelled_by(label.id);
            if sweep.base.tracers.len() > 1 && offered[self.measure].1.is_of_tracer() {
                widgets::fields::tracer_list(ui, &sweep.base, "Element", &mut self.tracer);
            }
        });
        if outcomes::has_infinite_case(sweep) {
            side.weak("A case at inf has no place on the axis.");
        }
        let chart_area = side.available_rect_before_wrap();
        widgets::charts(&mut side, chart_area, &[outcomes::chart(sweep, thumbnails, (self.measure, self.tracer))]);
        let area = area.with_max_x(area.right() - 90.0);
        if let Some(scale) = &self.scale {
            let mut scene = Scene::new(style::scene_theme(ui));
            let beside = area.with_min_y(area.top() + 26.0).with_max_y(area.top() + 0.7 * area.height());
            bar::draw(&mut scene, scale, textures::bounds(beside), false, [false; 2]);
            scene.text(
                Field::foremost(&sweep.base).short_title(&sweep.base),
                textures::point(beside.right_top() + vec2(8.0, -8.0)),
                [0.0, 1.0],
                1.0,
            );
            stage.textures.paint_scene(ui.painter(), &scene);
        }
        let (count, aspect) = (sweep.case_count(), thumbnails::aspect(&sweep.base) as f32);
        let width_in = |columns: usize| {
            let height = area.height() / count.div_ceil(columns) as f32 - 30.0;
            (area.width() / columns as f32 - 8.0).min(height * aspect)
        };
        // With two values varied, each row has one value of the first.
        let widest = (1..=count).max_by(|&a, &b| width_in(a).total_cmp(&width_in(b))).unwrap_or(1);
        let columns = sweep.axes[1..].last().map_or(widest, |(_, values)| values.len());
        let width = width_in(columns).max(if sweep.axes.len() > 1 { 110.0 } else { 60.0 });
        let size = vec2(width, (width / aspect).min(area.height() - 30.0));
        let mut opened = None;
        egui::ScrollArea::both().max_width(area.width()).show(ui, |ui| {
            egui::Grid::new("cases").show(ui, |ui| {
                for case in 0..sweep.case_count() {
                    let (label, done) =
                        (sweep.label(case), thumbnails.done.get(case).and_then(|done| done.as_ref().ok()));
                    ui.vertical(|ui| {
                        if thumbnails.show(ui, stage.textures, case, size, &format!("Case {}", case + 1)).clicked() {
                            opened = done.map(|done| done.subject.clone());
                        }
                        let warning = done.and_then(|done| done.subject.solver_warnings().next());
                        let text = if warning.is_some() { format!("{label} (warning)") } else { label };
                        let caption = ui.add_sized(vec2(size.x, 20.0), egui::Label::new(text).truncate());
                        if let Some(warning) = warning {
                            caption.clone().on_hover_text(names::advice(&warning.message));
                        }
                    });
                    if (case + 1) % columns == 0 {
                        ui.end_row();
                    }
                }
            });
        });
        opened
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_viscosity_of_elastic_rock_can_be_varied() {
        let mut scenario = Scenario::preset("column-drop").unwrap();
        let key = "rock.bulk_viscosity_pa_s";
        scenario.set(key, "inf").unwrap();
        assert!(numeric_entries(&scenario).contains(&(key.into(), f64::INFINITY)));
        assert!(
            numeric_entries(&Scenario::preset("wave-drop").unwrap()).contains(&("anomaly.1.center_km.2".into(), 5.0))
        );
        assert_eq!(values_around(&scenario.units(), key, f64::INFINITY), "inf");
        let sweep = |values: &str| Sweep::new(scenario.clone(), &[(key, values)], Settings::default());
        assert!(outcomes::has_infinite_case(&sweep("1e19, inf").unwrap()));
        assert!(!outcomes::has_infinite_case(&sweep("1e18, 1e19").unwrap()));
    }
}
