//! The bars around the main area: the tabs above it, and the notices, the timeline and the status below.

use eframe::egui::{self, Panel, RichText};

use super::app::App;
use super::tabs::Tab;
use super::{names, notices};
use crate::input::number;
use crate::solution::Accuracy;
use crate::solution::Summary;

impl App {
    pub(super) fn bottom_bar(&mut self, ui: &mut egui::Ui) {
        ui.add_space(4.0);
        ui.horizontal(|ui| {
            let (span, room) = (self.span(), ui.available_width());
            let status_width = if self.is_bare() { 110.0 } else { 500.0_f32.min(0.42 * room) };
            ui.add_enabled_ui(self.run.result.is_some(), |ui| self.timeline.show(ui, span, room - status_width));
            ui.separator();
            let rest = self.run.continuable(&self.document.scenario).filter(|_| !self.run.is_solving());
            if let Some(solution) = rest
                && ui.button("Continue").on_hover_text("Go on from where the result ends").clicked()
            {
                self.run.resume(&self.jobs, solution);
            }
            let status = self.status();
            let shown = if self.is_bare() { status.split([' ', ':']).next().unwrap_or_default() } else { &status };
            ui.add(egui::Label::new(shown).truncate());
        });
        ui.add_space(2.0);
    }

    fn status(&self) -> String {
        let current = self.run.result.as_ref().filter(|_| !self.run.is_outdated(&self.document.scenario));
        match (self.run.is_solving(), current) {
            (true, Some(result)) if !result.is_complete() => format!("Solving: {}", result.status()),
            (true, _) => "Solving…".into(),
            (false, Some(result)) if result.is_complete() => {
                let level = result.settings.accuracy().map_or(String::new(), |level| format!(" at {}", level.name()));
                format!("Solved{level} in {}: {}", number::seconds(result.summary().seconds), result.status())
            }
            (false, Some(result)) => format!("Stopped: {}", result.status()),
            (false, None) => "Unsolved".into(),
        }
    }

    pub(super) fn notice_strip(&mut self, ui: &mut egui::Ui) {
        let summaries: Vec<(&str, Summary)> = match self.compared() {
            Some(pair) => ["A: ", "B: "].into_iter().zip(pair.iter().map(|run| run.summary())).collect(),
            None => self.run.result.iter().map(|result| ("", result.summary())).collect(),
        };
        let is_quiet = summaries.iter().all(|(_, summary)| summary.warnings.is_empty() && summary.findings.is_empty());
        if self.notices.is_empty() && is_quiet && !self.files.is_busy() {
            return;
        }
        Panel::bottom("notices").show(ui, |ui| {
            ui.add_space(3.0);
            for (prefix, summary) in &summaries {
                for warning in &summary.warnings {
                    notices::line(ui, &format!("{prefix}{warning}"), ui.visuals().warn_fg_color, None);
                }
                for finding in &summary.findings {
                    notices::line(ui, &format!("{prefix}{finding}"), ui.visuals().text_color(), None);
                }
            }
            self.notices.show(ui);
            self.files.show_progress(ui);
        });
    }

    pub(super) fn tab_bar(&mut self, ui: &mut egui::Ui) {
        for (tab, name) in Tab::ALL {
            ui.selectable_value(&mut self.tab, tab, RichText::new(name).size(15.5));
        }
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            if self.is_presenting {
                if ui.button("Leave").on_hover_text("End the presentation (Esc)").clicked() {
                    self.present(ui.ctx(), false);
                }
                if ui
                    .selectable_label(self.shows_controls, "Controls")
                    .on_hover_text("Menus and settings (C)")
                    .clicked()
                {
                    self.toggle_controls(ui.ctx());
                }
            }
            if !self.is_bare() {
                self.pin_button(ui);
            }
            if let Some(caveat) = self.caveat(ui.visuals()) {
                ui.add(egui::Label::new(caveat).truncate());
            }
        });
    }

    fn pin_button(&mut self, ui: &mut egui::Ui) {
        let is_new = |result: &&_| self.compare.pins.iter().all(|(_, pin)| pin != *result);
        let pinnable = self.run.result.as_ref().filter(is_new).filter(|_| !self.run.is_solving());
        let button = ui.add_enabled(pinnable.is_some(), egui::Button::new("Pin this run"));
        let is_clicked = button.on_hover_text("Keep it while the window is open, to compare later runs with").clicked();
        if let Some(result) = pinnable.filter(|_| is_clicked) {
            self.compare.pin(result.clone());
            self.notices.tell("Pinned. Change something, then see both runs in the Compare tab.");
        }
    }

    /// Why the pictures are not what the settings ask for, if they are not.
    fn caveat(&self, visuals: &egui::Visuals) -> Option<RichText> {
        if let Some(problem) = self.document.problems.first() {
            let text = format!("Cannot run. {} {}", names::of_key(&problem.key), problem.message);
            return Some(RichText::new(names::sentence(&text)).color(visuals.error_fg_color));
        }
        let result = self.run.result.as_ref().filter(|_| !matches!(self.tab, Tab::Draw | Tab::Sweep))?;
        let text = if self.run.is_outdated(&self.document.scenario) {
            "Outdated: the scenario has changed since this run"
        } else if result.settings == self.settings || self.run.is_solving() {
            return None;
        } else if result.settings == Accuracy::Draft.into() {
            "Draft preview: press Run for the accuracy chosen"
        } else {
            "Outdated: the accuracy or method has changed since this run"
        };
        Some(RichText::new(text).color(visuals.warn_fg_color))
    }
}
