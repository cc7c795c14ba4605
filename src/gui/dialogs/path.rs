//! A path typed by hand, for desktops on which no file dialog appears.

use std::path::PathBuf;

use eframe::egui;

use crate::gui::app::App;
use crate::gui::files::Purpose;
use crate::gui::style;

pub struct PathDialog {
    purpose: Purpose,
    text: String,
    is_fresh: bool,
}

impl PathDialog {
    pub fn new(purpose: Purpose, suggestion: PathBuf) -> Self {
        Self { purpose, text: suggestion.display().to_string(), is_fresh: true }
    }

    /// The path as a shell would read it: without quotes, and with `~` for the home folder.
    fn typed(&self) -> PathBuf {
        let text = self.text.trim().trim_matches(['"', '\'']);
        text.strip_prefix("~/").zip(dirs::home_dir()).map_or_else(|| text.into(), |(rest, home)| home.join(rest))
    }
}

impl App {
    pub(super) fn path_dialog(&mut self, ui: &mut egui::Ui, dialog: &mut PathDialog) {
        let purpose = dialog.purpose;
        ui.set_width(560.0);
        ui.heading(purpose.title());
        let kinds: Vec<String> = purpose.extensions().iter().map(|extension| format!(".{extension}")).collect();
        let label =
            ui.label(if kinds.is_empty() { "Path of a folder".into() } else { format!("Path ({})", kinds.join(", ")) });
        let entry =
            ui.add(egui::TextEdit::singleline(&mut dialog.text).desired_width(f32::INFINITY)).labelled_by(label.id);
        let is_entered = entry.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        if std::mem::take(&mut dialog.is_fresh) || is_entered {
            entry.request_focus();
        }
        let path = purpose.completed(dialog.typed());
        let has_folder = path.parent().is_some_and(|folder| folder.as_os_str().is_empty() || folder.is_dir());
        let (verb, is_possible, note) = match purpose.writes() {
            false if path.is_dir() => ("Open", false, "Add the file's name."),
            false => ("Open", path.is_file(), if path.is_file() { "" } else { "There is no file at this path." }),
            true if !has_folder => ("Save", false, "This folder does not exist."),
            true if path.is_dir() && !kinds.is_empty() => ("Save", false, "This is a folder; add a file name."),
            true if path.is_file() => ("Replace", true, "This file exists."),
            true => ("Save", true, ""),
        };
        match dialog.typed().extension().filter(|_| path != dialog.typed() && has_folder) {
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
                self.use_path(purpose, path);
                ui.close();
            } else if ui.button("Cancel").clicked() {
                self.files.closes_after_saving = false;
                ui.close();
            }
        });
    }
}
