//! Messages to the user, in a strip above the timeline.

use eframe::egui::{self, Color32, RichText};

use super::names;
use crate::error::Error;

#[derive(Default)]
pub struct Notices {
    /// Stays until it is dismissed or a run starts.
    pub failure: Option<String>,
    /// Stays until the next edit.
    pub news: Option<String>,
}

impl Notices {
    pub fn fail(&mut self, error: Error) {
        self.failure = Some(names::sentence(&error.to_string()));
    }

    pub fn tell(&mut self, text: impl Into<String>) {
        self.news = Some(text.into());
    }

    pub fn is_empty(&self) -> bool {
        self.failure.is_none() && self.news.is_none()
    }

    pub fn show(&mut self, ui: &mut egui::Ui) {
        for (message, colour) in
            [(&mut self.failure, ui.visuals().error_fg_color), (&mut self.news, ui.visuals().text_color())]
        {
            message.take_if(|text| line(ui, text, colour, Some("Dismiss")));
        }
    }
}

/// A message, perhaps with a button. Returns whether that was clicked.
pub fn line(ui: &mut egui::Ui, text: &str, colour: Color32, button: Option<&str>) -> bool {
    let sides = egui::Sides::new().shrink_left().wrap();
    sides
        .show(
            ui,
            |ui| ui.label(RichText::new(text).color(colour)),
            |ui| button.is_some_and(|name| ui.button(name).clicked()),
        )
        .1
}
