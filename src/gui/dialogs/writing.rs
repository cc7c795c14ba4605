//! The steps of the lesson being written, and the words of each.

use std::sync::Arc;

use eframe::egui::{self, TextEdit, vec2};

use crate::gui::command::{Command, Commands};
use crate::gui::names;
use crate::gui::state::draft::{Draft, DraftStep, Slider};
use crate::gui::state::purpose::Purpose;
use crate::gui::state::question::Question;
use crate::gui::style::{self, Icon};
use crate::gui::widgets::buttons::{self, Segment};
use crate::gui::widgets::{self, prose};
use crate::gui::work::jobs::{Jobs, Latest};
use crate::scenario::Scenario;

const LIST_WIDTH: f32 = 220.0;
const MARKS: &str = r"Write *emphasis*, **strong**, K_{D}, 10^{3} and \phi.";

pub struct Writing {
    draft: Draft,
    selected: usize,
    /// Whether Discard has been pressed once.
    is_discarding: bool,
    /// The question as it was last in each form, for a change of mind.
    shelved: Question,
    /// Each with the index that it had.
    deleted: Vec<(usize, DraftStep)>,
    /// The name of a scenario, with the keys that a slider could move in it and their labels.
    values: Option<(String, Vec<[String; 2]>)>,
    complaint: Latest<Draft, Option<String>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Prediction {
    None,
    Choices,
    Place,
}

/// A labelled field that fills the width.
fn field(ui: &mut egui::Ui, label: &str, hint: &str, text: &mut String, rows: usize) {
    let name = ui.weak(label);
    let edit = if rows == 1 { TextEdit::singleline(text) } else { TextEdit::multiline(text).desired_rows(rows) };
    ui.add(edit.hint_text(hint).desired_width(f32::INFINITY)).labelled_by(name.id);
}

impl Writing {
    /// It opens on a step, or else on the last.
    pub fn new(draft: Draft, step: Option<usize>) -> Self {
        let selected = step.unwrap_or(draft.steps.len().saturating_sub(1));
        Self {
            draft,
            selected,
            is_discarding: false,
            shelved: Question::default(),
            complaint: Latest::default(),
            deleted: Vec::new(),
            values: None,
        }
    }

    pub fn show(&mut self, ui: &mut egui::Ui, jobs: &Jobs) -> Commands {
        let size = (ui.ctx().content_rect().size() - vec2(70.0, 160.0)).min(vec2(840.0, 540.0));
        ui.set_width(size.x);
        super::heading::show(ui, "Your lesson");
        let before = self.draft.clone();
        let area = ui.allocate_space(size).1;
        let (left, right) = area.split_left_right_at_x(area.left() + LIST_WIDTH);
        self.list(&mut ui.new_child(egui::UiBuilder::new().max_rect(left)));
        let page = egui::UiBuilder::new().max_rect(right.with_min_x(right.left() + 18.0)).id_salt(self.selected);
        let mut retakes = false;
        let name = self.draft.steps.get(self.selected).map(|step| step.scenario.clone()).unwrap_or_default();
        self.values.take_if(|(known, _)| *known != name);
        let (_, values) = self
            .values
            .get_or_insert_with(|| (name.clone(), self.draft.scenario(&name).map(adjustable).unwrap_or_default()));
        if let Some(step) = self.draft.steps.get_mut(self.selected) {
            egui::ScrollArea::vertical().auto_shrink(false).show(&mut ui.new_child(page), |ui| {
                let meaning = "The step shows what is behind this dialog instead, and keeps its words";
                retakes = ui.button("Use the present view").on_hover_text(meaning).clicked();
                words(ui, step, values);
                question(ui, step, &mut self.shelved);
            });
        }
        ui.separator();
        let mut commands = Commands::default();
        let asked =
            ui.horizontal(|ui| self.foot(ui, jobs)).inner.or(retakes.then_some(Command::TakeView(Some(self.selected))));
        if self.draft != before || asked.is_some() {
            commands.add(Command::KeepDraft((!self.draft.steps.is_empty()).then(|| Arc::new(self.draft.clone()))));
        }
        if asked.is_some() || self.draft.steps.is_empty() {
            ui.close();
        }
        commands.0.extend(asked);
        commands
    }

    fn list(&mut self, ui: &mut egui::Ui) {
        field(ui, "Title of the lesson", "", &mut self.draft.title, 1);
        style::subheading(ui, "Steps");
        let (steps, selected) = (&mut self.draft.steps, &mut self.selected);
        egui::ScrollArea::vertical().max_height(ui.available_height() - 110.0).show(ui, |ui| {
            for (index, step) in steps.iter().enumerate() {
                let words = Some(prose::plain(&step.text).replace('\n', " ")).filter(|text| !text.is_empty());
                let text = format!("{}. {}", index + 1, words.unwrap_or("(no text yet)".into()));
                let icon = if step.question.is_some() { Icon::Lightbulb } else { Icon::Map };
                if buttons::row(ui, Some(icon), &text, LIST_WIDTH, index == *selected).clicked() {
                    *selected = index;
                }
            }
        });
        ui.horizontal(|ui| {
            if buttons::icon(ui, *selected > 0, Icon::ChevronUp, "Move the step up") {
                steps.swap(*selected, *selected - 1);
                *selected -= 1;
            }
            if buttons::icon(ui, *selected + 1 < steps.len(), Icon::ChevronDown, "Move the step down") {
                steps.swap(*selected, *selected + 1);
                *selected += 1;
            }
            if buttons::icon(ui, steps.len() > 1, Icon::Trash2, "Delete the step") {
                self.deleted.push((*selected, steps.remove(*selected)));
                *selected = selected.saturating_sub(1);
            }
            if buttons::icon(ui, !self.deleted.is_empty(), Icon::Undo2, "Bring back the deleted step")
                && let Some((index, step)) = self.deleted.pop()
            {
                *selected = index.min(steps.len());
                steps.insert(*selected, step);
            }
        });
        ui.weak(
            "For the next step, close this, set up another view and add it from the Learn menu. Your words are kept.",
        );
    }

    fn foot(&mut self, ui: &mut egui::Ui, jobs: &Jobs) -> Option<Command> {
        if ui.button(if self.is_discarding { "Discard all steps, for good" } else { "Discard…" }).clicked() {
            if self.is_discarding {
                self.draft = Draft::default();
            }
            self.is_discarding = true;
        }
        let check = |draft: &Draft| draft.lesson().err().map(|error| names::sentence(&error.to_string()) + ".");
        let complaint = self.complaint.ask(jobs, self.draft.clone(), check).and_then(|(_, text)| text.as_deref());
        let buttons = |ui: &mut egui::Ui| {
            let saves = ui.add_enabled(complaint.is_none(), style::primary("Save lesson…")).clicked();
            let tries = ui.add_enabled(complaint.is_none(), egui::Button::new("Try it from this step")).clicked();
            let complaint = egui::RichText::new(complaint.unwrap_or_default()).color(ui.visuals().warn_fg_color);
            ui.add(egui::Label::new(complaint).truncate());
            saves
                .then_some(Command::AskForPath(Purpose::SaveLesson))
                .or(tries.then_some(Command::TryDraft(self.selected)))
        };
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), buttons).inner
    }
}

/// The keys that a slider can move, each with its label.
fn adjustable(scenario: Scenario) -> Vec<[String; 2]> {
    let is_physical = |key: &str| {
        key.contains('.')
            && !["view.", "solver."].iter().any(|start| key.starts_with(start))
            && !key.ends_with(".name")
            && !key.ends_with(".seed")
    };
    let entries = scenario
        .entries()
        .into_iter()
        .filter(|(key, value)| is_physical(key) && value.parse().is_ok_and(f64::is_normal));
    entries.map(|(key, _)| [key.clone(), names::of_value(&key, &scenario)]).collect()
}

fn words(ui: &mut egui::Ui, step: &mut DraftStep, values: &[[String; 2]]) {
    field(ui, "What to look at", MARKS, &mut step.text, 3);
    if prose::plain(&step.text) != step.text {
        prose::show(ui, &step.text, ui.visuals().text_color());
    }
    field(ui, "One change to try", "Optional", &mut step.invitation, 1);
    let options: Vec<_> =
        [("", "nothing")].into_iter().chain(values.iter().map(|[key, label]| (key.as_str(), label.as_str()))).collect();
    let before = step.controls.first().map(|slider| slider.key.clone()).unwrap_or_default();
    let mut chosen = before.as_str();
    ui.horizontal(|ui| widgets::choices::list(ui, "A slider for", &mut chosen, &options));
    if chosen != before {
        step.controls = (!chosen.is_empty()).then(|| Slider { key: chosen.to_owned() }).into_iter().collect();
    }
    for (pointer, number) in step.pointers.iter_mut().zip(1..) {
        field(
            ui,
            &format!("Label of probe {number}"),
            "With a label, the step points at this place",
            &mut pointer.label,
            1,
        );
    }
    if step.pointers.is_empty() {
        ui.weak("To point at a place, pin a probe there and press “Use the present view”.");
    }
}

fn question(ui: &mut egui::Ui, step: &mut DraftStep, shelved: &mut Question) {
    style::subheading(ui, "Ask for a prediction first");
    let mut kind = match &step.question {
        None => Prediction::None,
        Some(Question { at_km: None, .. }) => Prediction::Choices,
        Some(_) => Prediction::Place,
    };
    let place = step.question.as_ref().and_then(|own| own.at_km).or(step.pointers.first().map(|pointer| pointer.at_km));
    let of_place = "One of the probes of the view marks the answer";
    let segments = [
        Segment::new(Prediction::None, "no question", ""),
        Segment::new(Prediction::Choices, "choices", ""),
        Segment { is_enabled: place.is_some(), ..Segment::new(Prediction::Place, "a click on the map", of_place) },
    ];
    if buttons::joined(ui, &mut kind, &segments) {
        match step.question.take() {
            Some(own) if own.at_km.is_none() => *shelved = own,
            Some(own) => *shelved = Question { ask: own.ask, reason: own.reason, ..shelved.clone() },
            None => {}
        }
        shelved.choices.resize(shelved.choices.len().max(2), String::new());
        step.question = match kind {
            Prediction::None => None,
            Prediction::Choices => Some(Question { answer: shelved.answer.or(Some(1)), ..shelved.clone() }),
            Prediction::Place => Some(Question { at_km: place, choices: Vec::new(), answer: None, ..shelved.clone() }),
        };
    }
    let Some(question) = &mut step.question else { return };
    field(ui, "Question", "The class sees only this and the rock at the start", &mut question.ask, 1);
    if question.at_km.is_none() {
        choices(ui, question);
    } else {
        let names: Vec<String> = (1..=step.pointers.len()).map(|number| format!("probe {number}")).collect();
        let probes = step.pointers.iter().zip(&names).map(|(pointer, name)| (Some(pointer.at_km), name.as_str()));
        let mut options: Vec<_> = probes.collect();
        if options.iter().all(|(place, _)| *place != question.at_km) {
            options.push((question.at_km, "the place chosen earlier"));
        }
        ui.horizontal(|ui| widgets::choices::list(ui, "The answer is a click near", &mut question.at_km, &options));
    }
    field(ui, "Reason", "Shown with the answer", &mut question.reason, 2);
}

fn choices(ui: &mut egui::Ui, question: &mut Question) {
    ui.weak("Choices, with the right one marked");
    let (count, mut removed) = (question.choices.len(), None);
    for (choice, number) in question.choices.iter_mut().zip(1..) {
        ui.horizontal(|ui| {
            let mark = ui.radio_value(&mut question.answer, Some(number), "");
            let entry = ui.add(TextEdit::singleline(choice).desired_width(ui.available_width() - 50.0));
            for (id, name) in
                [(mark.id, format!("Choice {number} is right")), (entry.id, format!("Text of choice {number}"))]
            {
                ui.ctx().accesskit_node_builder(id, |node| node.set_label(name));
            }
            removed =
                removed.or(buttons::icon(ui, count > 2, Icon::X, &format!("Remove choice {number}")).then_some(number));
        });
    }
    if let Some(number) = removed {
        question.choices.remove(number - 1);
        question.answer =
            question.answer.filter(|&answer| answer != number).map(|answer| answer - usize::from(answer > number));
    }
    if buttons::tool(ui, Icon::Plus, ["Choice", "Add a choice"], false).clicked() {
        question.choices.push(String::new());
    }
}
