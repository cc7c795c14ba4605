//! A path typed by hand, for desktops on which no file dialog appears.

use std::path::PathBuf;

use eframe::egui;

use crate::gui::command::{Command, Commands};
use crate::gui::platform::terms::Found;
use crate::gui::platform::{chooser, files};
use crate::gui::state::purpose::Purpose;
use crate::gui::style;

pub struct PathDialog {
    purpose: Purpose,
    suggestion: String,
    text: String,
    is_fresh: bool,
}

impl PathDialog {
    pub fn new(purpose: Purpose, suggestion: PathBuf) -> Self {
        let suggestion = suggestion.display().to_string();
        Self { purpose, text: suggestion.clone(), suggestion, is_fresh: true }
    }

    pub fn show(&mut self, ui: &mut egui::Ui) -> Commands {
        let (purpose, mut commands) = (self.purpose, Commands::default());
        ui.set_width(560.0);
        ui.heading(purpose.title());
        let kinds: Vec<String> = purpose.extensions().iter().map(|extension| format!(".{extension}")).collect();
        let label =
            ui.label(if kinds.is_empty() { "Path of a folder".into() } else { format!("Path ({})", kinds.join(", ")) });
        let entry =
            ui.add(egui::TextEdit::singleline(&mut self.text).desired_width(f32::INFINITY)).labelled_by(label.id);
        let is_entered = entry.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        if std::mem::take(&mut self.is_fresh) || is_entered {
            entry.request_focus();
        }
        // A whole path that is typed or pasted after the suggested folder takes its place.
        let added =
            self.text.strip_prefix(&self.suggestion).filter(|_| self.suggestion.ends_with(std::path::is_separator));
        let typed =
            added.map(chooser::typed).filter(|path| path.has_root()).unwrap_or_else(|| chooser::typed(&self.text));
        let path =
            if chooser::look_at(&typed) == Found::Folder { typed.clone() } else { purpose.completed(typed.clone()) };
        let found = chooser::look_at(&path);
        let (verb, is_possible, note) = match (purpose.writes(), found) {
            (false, Found::File) => ("Open", true, ""),
            (false, Found::Folder) if purpose == Purpose::Open && files::sweep_at(&path).is_some() => {
                ("Open", true, "This is a sweep.")
            }
            (false, Found::Folder) => ("Open", false, "Add the file's name."),
            (false, _) => ("Open", false, "There is no file at this path."),
            (true, Found::NoFolder) => ("Save", false, "This folder does not exist."),
            (true, Found::Folder) if !kinds.is_empty() => ("Save", false, "This is a folder; add a file name."),
            (true, Found::File) => ("Replace", true, "This file exists."),
            (true, _) => ("Save", true, ""),
        };
        match typed.extension().filter(|_| path != typed && found != Found::NoFolder) {
            Some(typed) => {
                let (typed, name) = (typed.display(), path.file_name().unwrap_or_default().display());
                let text = format!("This is not written as .{typed}, so the name will be {name}. {note}");
                ui.colored_label(ui.visuals().warn_fg_color, text)
            }
            None => ui.weak(note),
        };
        ui.horizontal(|ui| {
            if ui.add_enabled(is_possible, style::primary(verb)).clicked()
                || (is_entered && is_possible && verb != "Replace")
            {
                commands.add(Command::UsePath(purpose, path));
                ui.close();
            } else if ui.button("Cancel").clicked() {
                ui.close();
            }
        });
        commands
    }
}
