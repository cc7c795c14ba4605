//! The question before the window closes over unsaved work.

use eframe::egui;

use crate::gui::app::App;
use crate::gui::files::Purpose;
use crate::gui::{names, style};

impl App {
    pub(super) fn closing_dialog(&mut self, ui: &mut egui::Ui) {
        let is_present = self.document.is_unsaved();
        ui.set_max_width(460.0);
        ui.heading(if is_present { "Save the scenario before closing?" } else { "Close over an unsaved scenario?" });
        if is_present {
            ui.label("It has changes that are in no file.");
        }
        if let Some(earlier) = self.document.set_aside() {
            ui.label(format!("You changed “{}” earlier, and left it without saving.", names::title(earlier)));
        }
        ui.add_space(8.0);
        ui.horizontal(|ui| {
            let keep = ui.add(style::primary(if is_present { "Save" } else { "Go back to it" })).clicked();
            let discard = ui.button("Discard changes").clicked();
            if keep || discard || ui.button("Cancel").clicked() {
                ui.close();
            }
            if keep && is_present {
                self.files.closes_after_saving = true;
                self.save(Purpose::SaveScenario);
            } else if keep {
                self.travel(|document| document.return_to_set_aside());
            } else if discard {
                self.close(ui.ctx());
            }
        });
    }
}
