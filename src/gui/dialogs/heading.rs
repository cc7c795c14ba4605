//! A dialog's heading, with the button that closes it.

use eframe::egui;

pub fn show(ui: &mut egui::Ui, text: &str) {
    egui::Sides::new().show(ui, |ui| ui.heading(text), |ui| ui.button("Close").clicked().then(|| ui.close()));
    ui.add_space(6.0);
}
