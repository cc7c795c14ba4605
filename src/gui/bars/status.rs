//! The state of the run, beside the timeline.

use eframe::egui::{self, RichText};

use crate::gui::command::{Command, Commands};
use crate::gui::style::ACCENT;
use crate::gui::work::bench::Bench;
use crate::input::number;
use crate::solution::{Accuracy, Settings};

pub struct Status<'a> {
    pub bench: &'a Bench,
    pub can_run: bool,
    /// Whether a preview on screen is going to be refined unasked.
    pub will_refine: bool,
    /// Whether there is room for the first words only.
    pub is_brief: bool,
}

fn at_level(word: &str, settings: Option<Settings>) -> String {
    settings.and_then(Settings::accuracy).map_or(String::new(), |level| format!(" {word} {}", level.name()))
}

impl Status<'_> {
    pub fn show(self, ui: &mut egui::Ui) -> Commands {
        let (Bench { document, run, .. }, mut commands) = (self.bench, Commands::default());
        if let Some(pace) = run.pace() {
            ui.add(egui::ProgressBar::new(pace.share as f32).desired_width(56.0).desired_height(8.0).fill(ACCENT));
        } else if self.can_run && run.can_continue(&document.scenario) {
            let button = ui.button("Continue").on_hover_text("Go on from where the result ends");
            commands.add_if(button.clicked(), Command::Continue);
        }
        let text = self.text();
        let shown =
            RichText::new(if self.is_brief { text.split([':', ',']).next().unwrap_or_default() } else { &text });
        let is_provisional = self.bench.shows_preview() && !run.is_solving();
        ui.add(
            egui::Label::new(if is_provisional { shown.color(ui.visuals().warn_fg_color) } else { shown }).truncate(),
        );
        commands
    }

    fn text(&self) -> String {
        let Bench { document, run, settings, .. } = self.bench;
        if let Some(pace) = run.pace().map(|pace| pace.text()) {
            return match run.settings() {
                _ if !run.covers(&document.scenario) => format!("Solving the earlier scenario: {pace}"),
                own if run.is_refining() => format!("Draft preview, refining{}: {pace}", at_level("to", own)),
                Some(own) if own != *settings && own == Accuracy::Draft.into() => format!("Draft preview: {pace}"),
                own => format!("Solving{}: {pace}", at_level("at", own)),
            };
        }
        match run.result.as_ref().filter(|_| self.can_run && !run.is_outdated(&document.scenario)) {
            None => "Unsolved".into(),
            Some(result) if !result.is_complete() => format!("Stopped: {}", result.status()),
            Some(result) if self.will_refine => format!("Draft preview: {}", result.status()),
            Some(_) if self.bench.shows_preview() => "Draft preview: press Run for the accuracy chosen".into(),
            Some(result) => {
                let (level, seconds) =
                    (at_level("at", Some(result.settings)), number::seconds(result.summary().seconds));
                format!("Solved{level} in {seconds}: {}", result.status())
            }
        }
    }
}
