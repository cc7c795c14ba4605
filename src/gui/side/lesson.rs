//! The lesson in progress, beside the pictures.

use eframe::egui::{self, Key, Panel};

use super::{lesson_controls, prediction};
use crate::gui::command::{Command, Commands};
use crate::gui::state::purpose::Purpose;
use crate::gui::state::question::Guess;
use crate::gui::state::view::View;
use crate::gui::style;
use crate::gui::widgets::prose;
use crate::gui::work::course::Course;
use crate::render::Subject;
use crate::scenario::Scenario;

const COLUMN_WIDTH: f32 = 300.0;

pub struct LessonPanel<'a> {
    pub course: &'a Course,
    pub scenario: &'a mut Scenario,
    pub view: &'a mut View,
    pub result: Option<&'a Subject>,
    /// Whether it stands beside the pictures and not above them. A projector is short of height.
    pub is_column: bool,
    pub takes_keys: bool,
}

impl LessonPanel<'_> {
    pub fn show(mut self, ui: &mut egui::Ui) -> Commands {
        let panel = match self.is_column {
            true => Panel::left("lesson column").resizable(false).exact_size(COLUMN_WIDTH),
            false => Panel::top("lesson"),
        };
        let mut commands = panel.show(ui, |ui| self.page(ui)).inner;
        // These are the keys that a presenter's remote control sends.
        for (key, turn) in [(Key::PageUp, self.back()), (Key::PageDown, self.onward())] {
            commands.0.extend(turn.filter(|_| self.takes_keys && ui.input(|input| input.key_pressed(key))));
        }
        commands
    }

    fn is_last(&self) -> bool {
        self.course.index + 1 == self.course.lesson.steps.len()
    }

    fn back(&self) -> Option<Command> {
        Some(Command::GoToStep(self.course.lesson.clone(), self.course.index.checked_sub(1)?))
    }

    fn onward(&self) -> Option<Command> {
        let Course { lesson, index, .. } = self.course;
        match &lesson.next {
            _ if self.course.open_question().is_some() => Some(Command::Guess(Guess::Withheld)),
            _ if !self.is_last() => Some(Command::GoToStep(lesson.clone(), index + 1)),
            Some(file) => Some(Command::UsePath(Purpose::Open, file.clone())),
            None => lesson.following().map(|next| Command::GoToStep(next.clone(), 0)),
        }
    }

    /// From right to left. Each keeps its place from step to step.
    fn buttons(&self, ui: &mut egui::Ui) -> Commands {
        let onward = match self.onward() {
            Some(Command::Guess(_)) => "Reveal",
            Some(_) if self.is_last() => "Next lesson",
            _ => "Next",
        };
        let buttons = [
            (egui::Button::new("End lesson"), Some(Command::EndLesson)),
            (style::primary(onward).min_size(egui::vec2(96.0, 0.0)), self.onward()),
            (egui::Button::new("Back"), self.back()),
        ];
        let clicked = |(button, command): (_, Option<Command>)| {
            ui.add_enabled(command.is_some(), button).clicked().then_some(command?)
        };
        Commands(buttons.into_iter().filter_map(clicked).collect())
    }

    fn page(&mut self, ui: &mut egui::Ui) -> Commands {
        let Course { lesson, index, .. } = self.course;
        let heading = format!("{} ({}\u{a0}of\u{a0}{})", prose::plain(&lesson.title), index + 1, lesson.steps.len());
        ui.add_space(4.0);
        if self.is_column {
            let mut commands = egui::Sides::new().show(ui, |_| (), |ui| self.buttons(ui)).1;
            ui.add_space(6.0);
            ui.heading(heading);
            ui.add_space(4.0);
            commands.append(egui::ScrollArea::vertical().show(ui, |ui| self.text(ui)).inner);
            return commands;
        }
        let sides = egui::Sides::new().shrink_left().truncate();
        let mut commands = sides.show(ui, |ui| ui.heading(heading), |ui| self.buttons(ui)).1;
        commands.append(self.text(ui));
        commands
    }

    fn text(&mut self, ui: &mut egui::Ui) -> Commands {
        let step = self.course.step();
        match (&step.question, self.course.guess) {
            (Some(question), None) => {
                let guess = prediction::ask(ui, question, self.is_column);
                ui.add_space(4.0);
                return Commands(guess.map(Command::Guess).into_iter().collect());
            }
            (Some(question), Some(guess)) => prediction::verdict(ui, question, guess, &step.loaded().scenario),
            (None, _) => {}
        }
        prose::show(ui, &step.text, ui.visuals().text_color());
        if !step.invitation.is_empty() {
            prose::show(ui, &format!("Try it: {}", step.invitation), ui.visuals().hyperlink_color);
        }
        for (index, control) in step.loaded().controls.iter().enumerate() {
            ui.push_id(index, |ui| lesson_controls::show(ui, control, self.scenario, self.view, self.result));
        }
        if let Some(next) = self.course.lesson.following().filter(|_| self.is_last()) {
            ui.weak(format!("Up next: {}", next.title));
        }
        ui.add_space(4.0);
        Commands::default()
    }
}
