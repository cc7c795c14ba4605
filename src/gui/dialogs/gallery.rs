//! The presets, each with a picture and a line.

use std::sync::LazyLock;

use eframe::egui::{self, RichText, vec2};

use crate::gui::app::App;
use crate::gui::thumbnails::Thumbnails;
use crate::scenario::Scenario;
use crate::solution::{Settings, Solution};

/// Enough for a thumbnail.
const TOLERANCE: f64 = 0.2;
const CARD: egui::Vec2 = vec2(340.0, 124.0);

static PRESETS: LazyLock<Vec<Scenario>> =
    LazyLock::new(|| Scenario::preset_names().filter_map(|name| Scenario::preset(name).ok()).collect());

impl App {
    pub(super) fn gallery(&mut self, ui: &mut egui::Ui) {
        let screen = ui.ctx().content_rect().size();
        let columns = ((screen.x - 100.0) / (CARD.x + 10.0)).clamp(1.0, 4.0) as usize;
        ui.set_width(columns as f32 * (CARD.x + 10.0));
        super::heading(ui, "Presets");
        let thumbnails = self.gallery.get_or_insert_with(|| {
            Thumbnails::start(&self.jobs, PRESETS.len(), |index, cancel| {
                let mut solution = Solution::new(&PRESETS[index], Settings::tolerance(TOLERANCE))?;
                solution.advance(cancel, |_| Ok(())).map(|()| solution)
            })
        });
        thumbnails.poll();
        let mut chosen = None;
        egui::ScrollArea::vertical().min_scrolled_height(screen.y - 150.0).max_height(screen.y - 150.0).show(
            ui,
            |ui| {
                egui::Grid::new("presets").spacing(vec2(8.0, 8.0)).show(ui, |ui| {
                    for (index, preset) in PRESETS.iter().enumerate() {
                        ui.allocate_ui_with_layout(CARD, egui::Layout::left_to_right(egui::Align::Min), |ui| {
                            ui.set_min_size(CARD);
                            let name = format!("Picture of {}", preset.title);
                            let picture = thumbnails.show(ui, &self.textures, index, vec2(96.0, CARD.y), &name);
                            let title = ui.vertical(|ui| {
                                let title = ui.add(egui::Button::new(RichText::new(&preset.title).strong()).wrap());
                                ui.add(egui::Label::new(RichText::new(&preset.description).small()).wrap());
                                title
                            });
                            chosen = (picture.clicked() || title.inner.clicked()).then_some(preset).or(chosen);
                        });
                        if (index + 1) % columns == 0 {
                            ui.end_row();
                        }
                    }
                });
            },
        );
        if let Some(preset) = chosen {
            self.course = None;
            self.load(preset.clone(), None);
            ui.close();
        }
    }
}
