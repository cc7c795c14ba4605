//! The question before the window closes over unsaved work or unfinished files.

use eframe::egui;

use crate::gui::command::{CloseChoice, Command, Commands};
use crate::gui::state::document::Document;
use crate::gui::work::files::Files;
use crate::gui::{names, style};

pub fn show(ui: &mut egui::Ui, document: &Document, files: &Files, has_store: bool) -> Commands {
    ui.set_width(460.0);
    if files.is_writing() { unfinished(ui, files) } else { unsaved(ui, document, has_store) }
}

fn unfinished(ui: &mut egui::Ui, files: &Files) -> Commands {
    ui.heading("Finishing before closing");
    for transfer in files.writes() {
        ui.label(&transfer.name);
        ui.add(egui::ProgressBar::new(transfer.job.share_done()).desired_height(8.0));
    }
    ui.add_space(8.0);
    let mut commands = Commands::default();
    ui.horizontal(|ui| {
        let stop = ui.button("Stop writing").on_hover_text("An earlier file of the same name stays as it was");
        commands.add_if(stop.clicked(), Command::Close(CloseChoice::StopWriting));
        if ui.button("Keep the window open").clicked() {
            ui.close();
        }
    });
    commands
}

fn unsaved(ui: &mut egui::Ui, document: &Document, has_store: bool) -> Commands {
    let (is_present, earlier, mut commands) = (document.is_unsaved(), document.set_aside(), Commands::default());
    ui.heading(if is_present { "Save the scenario before closing?" } else { "Close without saving?" });
    if is_present {
        ui.label("It has changes that are in no file.");
    }
    if !earlier.is_empty() {
        ui.label("You changed these earlier, and left them without saving:");
    }
    egui::ScrollArea::vertical().max_height(240.0).show(ui, |ui| {
        for ((lineage, scenario), number) in earlier.into_iter().zip(1..) {
            let button = ui.button(format!("{number}. Go back to “{}”", names::shortened(names::title(scenario), 48)));
            commands.add_if(button.clicked(), Command::ReturnTo(lineage));
        }
    });
    ui.add_space(8.0);
    ui.horizontal(|ui| {
        commands.add_if(is_present && ui.add(style::primary("Save")).clicked(), Command::Close(CloseChoice::Save));
        let keeps = has_store && ui.button("Keep for the next start").clicked();
        commands.add_if(keeps, Command::Close(CloseChoice::KeepForNextStart));
        commands.add_if(ui.button("Discard changes").clicked(), Command::Close(CloseChoice::Discard));
        if ui.button("Cancel").clicked() || !commands.0.is_empty() {
            ui.close();
        }
    });
    commands
}
