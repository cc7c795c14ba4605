//! A step's question, and then the verdict on the answer given.

use eframe::egui;

use crate::gui::state::question::{Guess, Question};
use crate::gui::style::{self, Icon};
use crate::gui::widgets::prose;
use crate::scenario::Scenario;
use crate::scenario::units::Quantity;

/// Returns the choice that was made.
pub fn ask(ui: &mut egui::Ui, question: &Question, is_column: bool) -> Option<Guess> {
    ui.add(egui::Label::new(prose::layout(ui, &question.ask, 15.5, ui.visuals().strong_text_color())).wrap());
    if question.at_km.is_some() {
        ui.colored_label(ui.visuals().hyperlink_color, "Click on the map where you expect it.");
    }
    ui.add_space(4.0);
    let choices = |ui: &mut egui::Ui| {
        let width = if is_column { ui.available_width() } else { 0.0 };
        let clicked = |(index, choice): (usize, &String)| {
            let text = prose::layout(ui, choice, 14.0, ui.visuals().text_color());
            let button =
                egui::Button::new((text, egui::Atom::grow())).min_size(egui::vec2(width, style::row_height(ui) + 6.0));
            let button =
                button.wrap_mode(if is_column { egui::TextWrapMode::Wrap } else { egui::TextWrapMode::Extend });
            ui.add(button).clicked().then_some(Guess::Choice(index))
        };
        question.choices.iter().enumerate().filter_map(clicked).reduce(|first, _| first)
    };
    if is_column { choices(ui) } else { ui.horizontal_wrapped(choices).inner }
}

pub fn verdict(ui: &mut egui::Ui, question: &Question, guess: Guess, scenario: &Scenario) {
    let right = question.answer.and_then(|answer| question.choices.get(answer - 1));
    let is_right = question.is_right(guess, scenario.domain);
    let judgement = match (guess, right) {
        (Guess::Place(place), _) if let Some(miss) = question.miss(place, scenario.domain).filter(|_| !is_right) => {
            format!("Not quite: the place is {} from yours.", scenario.units().text(Quantity::Length, miss))
        }
        (Guess::Withheld, None) => "The answer is marked on the map.".into(),
        (_, None) => "Right.".into(),
        (Guess::Withheld, Some(right)) => format!("The answer is “{right}”."),
        (_, Some(right)) if is_right => format!("Right: “{right}”."),
        (_, Some(right)) => format!("Not quite. The answer is “{right}”."),
    };
    let green = if ui.visuals().dark_mode {
        egui::Color32::from_rgb(110, 210, 140)
    } else {
        egui::Color32::from_rgb(15, 120, 60)
    };
    let (icon, colour) = match guess {
        _ if is_right => (Icon::CircleCheck, green),
        Guess::Withheld => (Icon::Lightbulb, ui.visuals().hyperlink_color),
        _ => (Icon::CircleX, ui.visuals().warn_fg_color),
    };
    let frame = egui::Frame::new().fill(colour.gamma_multiply(0.12)).corner_radius(4).inner_margin(6);
    frame.show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.horizontal_top(|ui| {
            let place = ui.allocate_space(egui::vec2(17.0, 17.0)).1;
            ui.painter().text(
                place.center(),
                egui::Align2::CENTER_CENTER,
                icon.unicode(),
                style::icon_font(16.0),
                colour,
            );
            prose::show(ui, format!("{judgement} {}", question.reason).trim_end(), ui.visuals().text_color());
        });
    });
}
