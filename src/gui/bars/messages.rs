//! Messages to the user. They have one line, which is always there, so that none moves the pictures.

use eframe::egui::{self, Color32, Popup, PopupCloseBehavior, RichText};

use crate::gui::command::{Command, Commands};
use crate::gui::names;
use crate::gui::work::files::Transfer;
use crate::gui::work::notices::Notices;
use crate::render::Subject;
use crate::solution::Topic;

pub struct MessageLine<'a> {
    pub notices: &'a mut Notices,
    pub obstacle: Option<String>,
    /// About anything else than the runs.
    pub warnings: Vec<String>,
    /// One, or A and B.
    pub runs: &'a [Subject],
    pub transfers: &'a [Transfer],
    /// What the line says when there is no message.
    pub description: &'a str,
}

impl MessageLine<'_> {
    pub fn show(self, ui: &mut egui::Ui) -> Commands {
        let (messages, mut commands) = (self.messages(ui.visuals()), Commands::default());
        let first = match messages.first() {
            Some((text, colour)) => RichText::new(text).color(*colour),
            None => RichText::new(names::for_display(&self.description.replace('\n', " "))).weak(),
        };
        let needed = ui.painter().layout_no_wrap(first.text().into(), egui::FontId::proportional(14.0), Color32::BLACK);
        let is_cut = !messages.is_empty() && needed.size().x > ui.available_width() - 90.0;
        let buttons = |ui: &mut egui::Ui| {
            for (index, transfer) in self.transfers.iter().enumerate().take(2) {
                commands.add_if(ui.button("Cancel").clicked(), Command::CancelTransfer(index));
                ui.add(egui::ProgressBar::new(transfer.job.share_done()).desired_width(80.0).desired_height(8.0));
                ui.label(names::shortened(&transfer.name, 32));
            }
            self.notices.news.take_if(|_| ui.button("Dismiss").clicked());
            if is_cut || messages.len() > 1 {
                read_all(ui, &messages);
            }
        };
        let sides = egui::Sides::new().height(crate::gui::style::row_height(ui)).shrink_left().truncate();
        sides.show(ui, |ui| ui.label(first), buttons);
        self.notices.failure.take_if(|text| failure(ui, text));
        commands
    }

    /// The most pressing first.
    fn messages(&self, visuals: &egui::Visuals) -> Vec<(String, Color32)> {
        let mut messages: Vec<_> = self.obstacle.iter().map(|text| (text.clone(), visuals.error_fg_color)).collect();
        messages.extend(self.notices.news.iter().map(|text| (text.clone(), visuals.text_color())));
        messages.extend(self.warnings.iter().map(|text| (text.clone(), visuals.warn_fg_color)));
        let prefixes = if self.runs.len() > 1 { ["A: ", "B: "] } else { [""; 2] };
        let mut findings = Vec::new();
        for (prefix, run) in prefixes.into_iter().zip(self.runs).filter(|(_, run)| !run.is_sketch()) {
            let summary = run.summary();
            // The reason for a stop comes last, and matters most.
            let warnings = summary.warnings.iter().rev().map(|text| format!("{prefix}{}", names::advice(text)));
            messages.extend(warnings.map(|text| (text, visuals.warn_fg_color)));
            let colour = |topic| if topic == Topic::Sill { visuals.text_color() } else { visuals.warn_fg_color };
            findings.extend(run.findings().map(|found| (format!("{prefix}{}", found.message), colour(found.topic))));
        }
        [messages, findings].concat()
    }
}

fn read_all(ui: &mut egui::Ui, messages: &[(String, Color32)]) {
    let has_warning = messages[1..].iter().any(|(_, colour)| *colour == ui.visuals().warn_fg_color);
    let text =
        RichText::new(if messages.len() > 1 { format!("Read all {}", messages.len()) } else { "Read on".into() });
    let button = ui.button(if has_warning { text.color(ui.visuals().warn_fg_color) } else { text });
    let popup = Popup::from_toggle_button_response(&button).align(egui::RectAlign::TOP_END);
    popup.close_behavior(PopupCloseBehavior::CloseOnClick).show(|ui| {
        ui.set_width(620.0);
        for (text, colour) in messages {
            ui.add(egui::Label::new(RichText::new(text).color(*colour)).wrap());
            ui.add_space(4.0);
        }
    });
}

/// Floats over the pictures in full. Returns whether it was dismissed.
fn failure(ui: &egui::Ui, text: &str) -> bool {
    let area = egui::Area::new(egui::Id::unique("failure")).anchor(egui::Align2::CENTER_BOTTOM, egui::vec2(0.0, -76.0));
    let frame = egui::Frame::popup(ui.style()).stroke((1.5, ui.visuals().error_fg_color)).inner_margin(12.0);
    let contents = |ui: &mut egui::Ui| {
        ui.set_width(640.0);
        egui::ScrollArea::vertical()
            .max_height(240.0)
            .show(ui, |ui| ui.colored_label(ui.visuals().error_fg_color, text));
        ui.button("Dismiss").clicked()
    };
    area.order(egui::Order::Foreground).show(ui.ctx(), |ui| frame.show(ui, contents).inner).inner
}
