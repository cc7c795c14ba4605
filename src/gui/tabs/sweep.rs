//! The Sweep tab: one or two values varied, as a grid of thumbnails.

use std::sync::Arc;

use eframe::egui::{self, vec2};

use super::Stage;
use crate::gui::style;
use crate::gui::thumbnails::Thumbnails;
use crate::input::number;
use crate::render::colour::Scale;
use crate::render::{Scene, Subject};
use crate::scenario::Scenario;
use crate::solution::Settings;
use crate::study::sweep::Sweep;

/// More are better run by `porowave sweep`, which does not keep them in memory.
const MOST_CASES: usize = 100;

pub enum Outcome {
    Open(Subject),
    /// Write the table and the contact sheet.
    Save,
}

#[derive(Default)]
pub struct SweepTab {
    /// Key and values; a second without a key is not used.
    pub varied: [(String, String); 2],
    pub sweep: Option<(Arc<Sweep>, Thumbnails)>,
    scale: Option<Scale>,
    complaint: Option<String>,
}

/// The keys of a scenario that hold one number, with that number.
fn numeric_entries(scenario: &Scenario) -> Vec<(String, f64)> {
    let entries = scenario
        .entries()
        .into_iter()
        .filter(|(key, _)| !["format", "title"].contains(&key.as_str()) && !key.ends_with("name"));
    entries.filter_map(|(key, text)| Some((key, text.parse().ok()?))).collect()
}

fn values_around(value: f64) -> String {
    [0.8, 1.0, 1.2].map(|factor| number::short(if value == 0.0 { factor - 1.0 } else { value * factor }, 3)).join(", ")
}

impl SweepTab {
    pub fn show(
        &mut self,
        ui: &mut egui::Ui,
        stage: &Stage,
        scenario: &Scenario,
        settings: Settings,
    ) -> Option<Outcome> {
        if self.varied[0].0.is_empty() {
            let last = scenario.layers.len() - 1;
            self.varied[0] =
                (format!("layer.{}.porosity", last + 1), values_around(scenario.layers[last].material.porosity));
        }
        for (index, (key, values)) in self.varied.iter_mut().enumerate() {
            ui.horizontal(|ui| Self::axis(ui, index, key, values, scenario));
        }
        let mut outcome = None;
        ui.horizontal(|ui| {
            if let Some((_, thumbnails)) = self.sweep.as_mut().filter(|(_, thumbnails)| thumbnails.is_running()) {
                if ui.button("Stop the sweep").clicked() {
                    thumbnails.stop();
                }
            } else if ui.add(style::primary("Run the sweep")).clicked() {
                self.complaint = self.start(stage, scenario, settings).err();
            }
            if let Some((sweep, thumbnails)) = &self.sweep {
                outcome = ui.button("Save table and sheet…").clicked().then_some(Outcome::Save);
                ui.weak(format!(
                    "{} of {} cases. Each shows its final porosity; click one to open it.",
                    thumbnails.done.len(),
                    sweep.case_count()
                ));
            }
        });
        if let Some(complaint) = &self.complaint {
            ui.colored_label(ui.visuals().error_fg_color, complaint);
        }
        ui.separator();
        self.thumbnails(ui, stage).map(Outcome::Open).or(outcome)
    }

    fn axis(ui: &mut egui::Ui, index: usize, key: &mut String, values: &mut String, scenario: &Scenario) {
        let label = ui.add_sized(vec2(64.0, 22.0), egui::Label::new(["Vary", "and also"][index]));
        let combo = egui::ComboBox::from_id_salt(("varied", index)).width(250.0).height(460.0);
        let combo = combo.selected_text(if key.is_empty() { "nothing" } else { key.as_str() }).show_ui(ui, |ui| {
            if index > 0 {
                ui.selectable_value(key, String::new(), "nothing");
            }
            for (name, value) in numeric_entries(scenario) {
                if ui.selectable_value(key, name.clone(), name).clicked() {
                    *values = values_around(value);
                }
            }
        });
        combo.response.labelled_by(label.id);
        if !key.is_empty() {
            let label = ui.label("over");
            ui.text_edit_singleline(values)
                .labelled_by(label.id)
                .on_hover_text("A list such as 1, 2, 5, or low:high:count");
        }
    }

    fn start(&mut self, stage: &Stage, scenario: &Scenario, settings: Settings) -> Result<(), String> {
        let varied: Vec<_> = self.varied.iter().filter(|(key, _)| !key.is_empty()).cloned().collect();
        let sweep = Arc::new(Sweep::new(scenario.clone(), &varied, settings).map_err(|error| error.to_string())?);
        if sweep.case_count() > MOST_CASES {
            return Err(format!(
                "That makes {} cases, and the window takes {MOST_CASES}; use `porowave sweep`.",
                sweep.case_count()
            ));
        }
        let own = sweep.clone();
        let thumbnails = Thumbnails::start(stage.jobs, sweep.case_count(), move |case, cancel| own.solve(case, cancel));
        (self.sweep, self.scale) = (Some((sweep, thumbnails)), None);
        Ok(())
    }

    fn thumbnails(&mut self, ui: &mut egui::Ui, stage: &Stage) -> Option<Subject> {
        let (sweep, thumbnails) = self.sweep.as_mut()?;
        if thumbnails.poll() {
            self.scale = thumbnails.share_scale();
        }
        let area = ui.available_rect_before_wrap();
        let area = area.with_max_x(area.right() - 90.0);
        if let Some(scale) = &self.scale {
            let mut scene = Scene::new(style::scene_theme(ui));
            crate::render::map::draw_bar(
                &mut scene,
                scale,
                crate::gui::widgets::bounds(area.shrink2(vec2(0.0, 0.15 * area.height()))),
                false,
            );
            stage.textures.paint_scene(ui.painter(), &scene);
        }
        let columns = sweep.axes.last().map_or(1, |(_, values)| values.len());
        let rows = sweep.case_count() / columns;
        let size = vec2(
            (area.width() / columns as f32 - 8.0).clamp(100.0, 260.0),
            (area.height() / rows as f32 - 32.0).clamp(120.0, 420.0),
        );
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
                        let warning = done.and_then(|done| done.subject.warnings().next());
                        let text = if warning.is_some() { format!("{label} (warning)") } else { label };
                        let caption = ui.add_sized(vec2(size.x, 20.0), egui::Label::new(text).truncate());
                        if let Some(warning) = warning {
                            caption.clone().on_hover_text(&warning.message);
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
