//! A well log, previewed with its beds before it becomes a scenario.

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{self, vec2};

use super::file_choices;
use crate::geometry::Point;
use crate::gui::command::{Command, Commands};
use crate::gui::platform::files;
use crate::gui::work::jobs::{Jobs, Latest};
use crate::gui::{names, style, widgets};
use crate::io::log::{self, Candidates, Columns, Log};
use crate::render::axes::Axis;
use crate::render::chart::BACKDROP;
use crate::render::{Chart, ChartLine};
use crate::scenario::Scenario;

/// The most samples that the preview draws.
const SHOWN_SAMPLES: usize = 3000;
const FILES_UNIT: &str = "the file’s unit";

#[derive(Clone, PartialEq)]
struct Question {
    path: PathBuf,
    columns: Columns,
    beds: usize,
    rescale: bool,
}

struct Preview {
    /// Those that were read.
    columns: Columns,
    chart: Chart,
    scenario: Scenario,
    note: String,
}

pub struct Import {
    question: Question,
    answer: Latest<Question, (Arc<Candidates>, Result<Preview, String>)>,
}

impl Import {
    pub fn new(path: PathBuf) -> Self {
        Self {
            question: Question { path, columns: Columns::default(), beds: log::USUAL_LAYERS, rescale: false },
            answer: Latest::default(),
        }
    }
}

fn preview(question: &Question, log: Log) -> crate::error::Result<Preview> {
    let (scenario, note) = log.scenario(question.beds, question.rescale)?;
    let note = log.notes.iter().fold(note, |all, note| if all.contains(note) { all } else { format!("{all} {note}") });
    let samples = log.depth_m.iter().zip(&log.porosity).step_by(log.porosity.len().div_ceil(SHOWN_SAMPLES).max(1));
    let beds = log
        .beds(question.beds)
        .into_iter()
        .flat_map(|bed| [bed.top_m, bed.bottom_m].map(|depth| Point::new(depth, bed.porosity)));
    let series = vec![
        ChartLine {
            colour: BACKDROP,
            ..ChartLine::new("log", 0, samples.map(|(&depth, &porosity)| Point::new(depth, porosity)).collect())
        },
        ChartLine::new("beds", 0, beds.collect()),
    ];
    let chart = Chart {
        title: format!("Porosity, {} samples", log.porosity.len()),
        x: Axis::linear("Depth (m)"),
        series,
        ..Chart::default()
    };
    let columns = Columns {
        porosity: Some(log.porosity_column),
        depth: Some(log.depth_column),
        permeability: Some(log.permeability.map_or("none".into(), |(column, _)| column)),
        depth_unit: None,
        permeability_unit: None,
        well: log.well,
        sheet: log.sheet,
    };
    Ok(Preview { columns, chart, scenario, note })
}

/// A drop-down list that shows what was `read` until something is `chosen`.
fn choose(ui: &mut egui::Ui, name: &str, chosen: &mut Option<String>, read: Option<String>, options: &[String]) {
    let (label, shown) = (ui.label(name), chosen.clone().or(read).unwrap_or("choose".into()));
    let combo = egui::ComboBox::from_id_salt(name).truncate().width(160.0).selected_text(shown).show_ui(ui, |ui| {
        for option in options {
            ui.selectable_value(chosen, Some(option.clone()), option);
        }
    });
    combo.response.labelled_by(label.id);
}

impl Import {
    pub fn show(&mut self, ui: &mut egui::Ui, jobs: &Jobs) -> Commands {
        ui.set_width(760.0);
        let (question, mut commands) = (&mut self.question, Commands::default());
        super::heading::show(ui, &format!("Layers from {}", question.path.file_name().unwrap_or_default().display()));
        let work = |question: &Question| {
            let (candidates, log) = files::read_log(&question.path, &question.columns);
            (Arc::new(candidates), log.and_then(|log| preview(question, log)).map_err(|error| error.to_string()))
        };
        let Some((answered, (candidates, preview))) = self.answer.ask(jobs, question.clone(), work) else {
            ui.label("Reading…");
            return commands;
        };
        let (chosen, read) =
            (&mut question.columns, preview.as_ref().map(|preview| preview.columns.clone()).unwrap_or_default());
        if candidates.sheets.len() > 1 || !candidates.wells.is_empty() {
            ui.horizontal(|ui| {
                if candidates.sheets.len() > 1 {
                    let before = chosen.sheet.clone();
                    choose(ui, "Sheet", &mut chosen.sheet, read.sheet, &candidates.sheets);
                    if chosen.sheet != before {
                        *chosen = Columns { sheet: chosen.sheet.take(), ..Columns::default() };
                    }
                }
                if !candidates.wells.is_empty() {
                    choose(ui, "Well", &mut chosen.well, read.well, &candidates.wells);
                }
            });
        }
        ui.horizontal(|ui| {
            choose(ui, "Porosity", &mut chosen.porosity, read.porosity, &candidates.porosity);
            choose(ui, "Depth", &mut chosen.depth, read.depth, &candidates.depth);
            let units = file_choices::LENGTH_UNITS.map(str::to_owned);
            choose(ui, "in", &mut chosen.depth_unit, Some(FILES_UNIT.into()), &units);
        });
        ui.horizontal(|ui| {
            if !candidates.permeability.is_empty() && !question.rescale {
                let options = [&candidates.permeability[..], &["none".into()]].concat();
                choose(ui, "Permeability", &mut chosen.permeability, read.permeability, &options);
                let units = ["mD", "D", "m²", "10⁻³ μm²", "m/s", "m/d", "cm/s", "ft/d"].map(str::to_owned);
                choose(ui, "given in", &mut chosen.permeability_unit, Some(FILES_UNIT.into()), &units);
            }
            ui.add(egui::Slider::new(&mut question.beds, 1..=100).logarithmic(true).text("beds"));
        });
        ui.horizontal(|ui| {
            ui.radio_value(&mut question.rescale, false, "Keep the porosities, with rock to suit them");
            ui.radio_value(&mut question.rescale, true, "Rescale them to the paper's 0.1 %");
        });
        match preview {
            Err(message) => drop(ui.colored_label(ui.visuals().error_fg_color, names::advice(message))),
            Ok(preview) => {
                let area = egui::Rect::from_min_size(ui.cursor().min, vec2(760.0, 270.0));
                widgets::charts(ui, area, std::slice::from_ref(&preview.chart));
                ui.advance_cursor_after_rect(area);
                ui.label(names::advice(&preview.note));
                if ui.add_enabled(answered == question, style::primary("Use these layers")).clicked() {
                    commands.add(Command::UseImported(Box::new(preview.scenario.clone())));
                    ui.close();
                }
            }
        }
        commands
    }
}
