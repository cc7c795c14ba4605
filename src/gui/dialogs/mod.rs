//! What opens over the main window.

mod closing;
pub mod export;
mod file_choices;
mod gallery;
mod heading;
mod help;
pub mod import;
pub mod path;
pub mod placing;
pub mod section;
pub mod writing;

use eframe::egui;

use super::command::Commands;
use super::state::document::Document;
use super::textures::Textures;
use super::work::files::Files;
use super::work::jobs::Jobs;

pub enum Dialog {
    Gallery,
    Help,
    Path(path::PathDialog),
    Import(Box<import::Import>),
    Section(Box<section::SectionImport>),
    Placing(Box<placing::Placing>),
    Export(Box<export::Export>),
    Writing(Box<writing::Writing>),
    /// The window is to close over unsaved work or unfinished files.
    Closing,
}

/// What dialogs may read.
pub struct Surroundings<'a> {
    pub jobs: &'a Jobs,
    pub textures: &'a Textures,
    pub document: &'a Document,
    pub files: &'a Files,
    /// Whether work can be kept for the next start.
    pub has_store: bool,
}

impl Dialog {
    /// Returns whether it is to stay open too.
    pub fn show(&mut self, ctx: &egui::Context, around: &Surroundings) -> (Commands, bool) {
        let frame = egui::Frame::popup(&ctx.global_style()).inner_margin(16.0);
        let modal = egui::Modal::new(egui::Id::unique(("dialog", std::mem::discriminant(self)))).frame(frame);
        let modal = modal.show(ctx, |ui| match self {
            Self::Gallery => gallery::show(ui, around.textures),
            Self::Help => {
                help::show(ui);
                Commands::default()
            }
            Self::Path(path) => path.show(ui),
            Self::Import(import) => import.show(ui, around.jobs),
            Self::Section(section) => section.show(ui, around.jobs, around.textures, &around.document.scenario),
            Self::Placing(placing) => placing.show(ui, around.jobs, &around.document.scenario),
            Self::Export(export) => export.show(ui, around.jobs, around.textures),
            Self::Writing(writing) => writing.show(ui, around.jobs),
            Self::Closing => closing::show(ui, around.document, around.files, around.has_store),
        });
        // A stray click must not cost the user what has been filled in.
        let holds_entries = matches!(self, Self::Import(_) | Self::Section(_) | Self::Placing(_));
        let stays = !modal.should_close() || holds_entries && modal.backdrop_response.clicked();
        (modal.inner, stays)
    }
}
