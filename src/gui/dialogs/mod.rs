//! What opens over the main window.

mod closing;
mod gallery;
mod help;
pub mod import;
mod lesson;
pub mod path;

use eframe::egui;

use super::app::App;
pub use lesson::Course;

pub enum Dialog {
    Gallery,
    Help,
    Path(path::PathDialog),
    Import(Box<import::Import>),
    /// The window is to close over unsaved work.
    Closing,
}

impl App {
    pub(super) fn show_dialog(&mut self, ctx: &egui::Context) {
        let Some(mut dialog) = self.dialog.take() else { return };
        let frame = egui::Frame::popup(&ctx.global_style()).inner_margin(16.0);
        let modal = egui::Modal::new(egui::Id::unique(("dialog", std::mem::discriminant(&dialog)))).frame(frame).show(
            ctx,
            |ui| match &mut dialog {
                Dialog::Gallery => self.gallery(ui),
                Dialog::Help => help::show(ui),
                Dialog::Path(path) => self.path_dialog(ui, path),
                Dialog::Import(import) => self.import_dialog(ui, import),
                Dialog::Closing => self.closing_dialog(ui),
            },
        );
        if !modal.should_close() {
            self.dialog.get_or_insert(dialog);
        }
    }
}

/// A dialog's heading, with the button that closes it.
fn heading(ui: &mut egui::Ui, text: &str) {
    egui::Sides::new().show(ui, |ui| ui.heading(text), |ui| ui.button("Close").clicked().then(|| ui.close()));
    ui.add_space(6.0);
}
