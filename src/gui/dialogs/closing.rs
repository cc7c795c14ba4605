//! The question before the window closes over unsaved work.

use eframe::egui;

use crate::gui::app::App;
use crate::gui::files::Purpose;
use crate::gui::{names, style};

impl App {
    pub(super) fn closing_dialog(&mut self, ui: &mut egui::Ui) {
        let is_present = self.document.is_unsaved();
        ui.set_max_width(460.0);
        ui.heading(if is_present { "Save the scenario before closing?" } else { "Close over unsaved work?" });
        if is_present {
            ui.label("It has changes that are in no file.");
        }
        let earlier: Vec<String> = self.document.set_aside().map(|scenario| names::title(scenario).into()).collect();
        if !earlier.is_empty() {
            ui.label("You changed these earlier, and left them without saving:");
        }
        egui::ScrollArea::vertical().max_height(240.0).show(ui, |ui| {
            for (index, title) in earlier.iter().enumerate() {
                if ui.button(format!("Go back to “{}”", names::shortened(title, 48))).clicked() {
                    self.travel(|document| document.return_to_set_aside(index));
                    ui.close();
                }
            }
        });
        ui.add_space(8.0);
        ui.horizontal(|ui| {
            let save = is_present && ui.add(style::primary("Save")).clicked();
            let discard = ui.button("Discard changes").clicked();
            if save || discard || ui.button("Cancel").clicked() {
                ui.close();
            }
            if save {
                self.files.closes_after_saving = true;
                self.save(Purpose::SaveScenario);
            } else if discard {
                self.close(ui.ctx());
            }
        });
    }
}
