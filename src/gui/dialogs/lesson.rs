//! The lesson in progress, beside the pictures.

use eframe::egui::{self, Key, Panel, RichText};

use crate::geometry::Point;
use crate::gui::app::App;
use crate::gui::jobs::{Job, on_own_threads};
use crate::gui::lesson::{Lesson, Step};
use crate::gui::style;
use crate::gui::tabs::grid::Grid;
use crate::gui::tabs::results::Results;
use crate::gui::tabs::{Lookout, Tab};
use crate::gui::widgets::{Camera, FieldChoice};
use crate::render::{Field, Subject};
use crate::solution::{Settings, Solution};

/// The width of the text beside a presentation.
const COLUMN_WIDTH: f32 = 250.0;

pub struct Course {
    pub lesson: Lesson,
    pub index: usize,
    /// The run to compare with, while it is solved and then when it is pinned.
    solving: Option<Job<Solution>>,
    other: Option<Subject>,
    /// The document's line of edits that the step loaded.
    lineage: usize,
    /// The user's own, from before the lesson.
    settings_before: Settings,
}

impl App {
    pub(in crate::gui) fn go_to_step(&mut self, lesson: Lesson, index: usize) {
        let (step, loaded) = (&lesson.steps[index], lesson.steps[index].loaded());
        let settings = step.accuracy.into();
        let settings_before = self.course.as_ref().map_or(self.settings, |course| course.settings_before);
        let is_on_screen =
            self.run.result.as_ref().is_some_and(|result| result.is_complete() && result.settings == settings);
        self.settings = settings;
        if is_on_screen && self.run.covers(&loaded.scenario) && !self.run.is_solving() {
            self.replace_scenario(loaded.scenario.clone(), None);
        } else {
            self.load(loaded.scenario.clone(), None);
        }
        self.document.mark_exercise();
        (self.tab, self.results, self.lookout) = (step.tab, Results::default(), Lookout::new(loaded.scenario.domain));
        self.results.flow = step.flow;
        if !loaded.fields.is_empty() && step.tab == Tab::Results {
            self.results.choices = loaded.fields.iter().copied().map(FieldChoice::new).collect();
        }
        let first =
            |is_of_grid: bool| loaded.fields.iter().copied().find(|field| Field::OF_GRID.contains(field) == is_of_grid);
        self.compare.choice = FieldChoice::new(first(false).unwrap_or(Field::Porosity));
        self.grid.choice = FieldChoice::new(
            first(true).or(first(false).filter(|_| step.tab == Tab::Grid)).unwrap_or(Field::RefinementLevel),
        );
        (self.grid.view, self.grid.pose.least_level) = (step.grid_view, step.least_level);
        if let Some([x1, x2, zoom]) = step.zoom {
            let size = loaded.scenario.domain.bounds().size();
            self.lookout.camera = Camera {
                centre: Point::new(if size.x > 0.0 { x1 / size.x } else { 1.0 }, x2 / size.y),
                zoom: zoom.clamp(1.0, 1e4),
            };
        }
        self.timeline.wanted = if step.play { 0.0 } else { step.time_myr.unwrap_or(f64::INFINITY) };
        self.timeline.is_playing = step.play;
        let other = loaded.other.as_ref().and_then(|other| self.compare.choose_pin_of(other, settings));
        let solving = loaded.other.clone().filter(|_| other.is_none()).map(|other| {
            self.jobs.start(move |progress| {
                let mut solution = Solution::new(&other, settings)?;
                on_own_threads(|| solution.advance(&progress.cancel, |_| Ok(()))).map(|()| solution)
            })
        });
        self.course = Some(Course { lesson, index, solving, other, lineage: self.document.lineage(), settings_before });
    }

    /// Undoes the lesson's choices that would surprise later.
    pub(in crate::gui) fn end_lesson(&mut self) {
        if let Some(course) = self.course.take() {
            self.settings = course.settings_before;
            (self.compare.choice, self.grid) = (FieldChoice::new(Field::Porosity), Grid::default());
        }
    }

    /// The claim of the present step that its runs do not bear out, while they are as the step made them.
    pub(in crate::gui) fn broken_claim(&self) -> Option<String> {
        let (course, result) = (self.course.as_ref()?, self.run.result.as_ref()?);
        let is_own = result.is_complete()
            && *result.scenario() == course.step().loaded().scenario
            && result.settings == course.step().accuracy.into();
        course.step().broken_claim(Some(result).filter(|_| is_own)?, course.other.as_deref())
    }

    pub(in crate::gui) fn show_lesson(&mut self, ui: &mut egui::Ui) {
        if self.course.as_ref().is_some_and(|course| course.lineage != self.document.lineage()) {
            self.end_lesson();
        }
        if let Some(course) = &mut self.course
            && let Some(solved) = course.solving.as_mut().and_then(Job::poll)
        {
            course.solving = None;
            match solved {
                Ok(other) => self.compare.pin(course.other.insert(Subject::new(other)).clone()),
                Err(error) => self.notices.fail(error),
            }
        }
        if let Some(course) = &self.course {
            // A projector is short of height, and a domain is mostly tall.
            let is_column = self.is_bare();
            let panel = match is_column {
                true => Panel::left("lesson column").resizable(false).exact_size(COLUMN_WIDTH),
                false => Panel::top("lesson"),
            };
            let turn = panel.show(ui, |ui| course.page(ui, is_column, self.broken_claim())).inner;
            match turn.or_else(|| course.key(ui.ctx()).filter(|_| self.dialog.is_none())) {
                Some(Turn::To(index)) => self.go_to_step(course.lesson.clone(), index),
                Some(Turn::End) => self.end_lesson(),
                None => {}
            }
        }
        self.compare.is_waiting = self.course.as_ref().is_some_and(|course| course.solving.is_some());
    }
}

#[derive(Clone, Copy)]
enum Turn {
    To(usize),
    End,
}

impl Course {
    pub fn step(&self) -> &Step {
        &self.lesson.steps[self.index]
    }

    /// The turns backward and forward, where there is a step to turn to.
    fn turns(&self) -> [Option<Turn>; 2] {
        let next = Some(self.index + 1).filter(|&next| next < self.lesson.steps.len());
        [self.index.checked_sub(1), next].map(|index| index.map(Turn::To))
    }

    /// These are the keys that a presenter's remote control sends.
    fn key(&self, ctx: &egui::Context) -> Option<Turn> {
        let mut keys = [Key::PageUp, Key::PageDown].into_iter().zip(self.turns());
        keys.find_map(|(key, turn)| turn.filter(|_| ctx.input(|input| input.key_pressed(key))))
    }

    /// From right to left. Each keeps its place from step to step.
    fn buttons(&self, ui: &mut egui::Ui) -> Option<Turn> {
        let [back, next] = self.turns();
        let buttons = [
            (egui::Button::new("End lesson"), Some(Turn::End)),
            (style::primary("Next"), next),
            (egui::Button::new("Back"), back),
        ];
        let clicked = buttons.map(|(button, turn)| ui.add_enabled(turn.is_some(), button).clicked().then_some(turn));
        clicked.into_iter().flatten().flatten().next()
    }

    fn page(&self, ui: &mut egui::Ui, is_column: bool, broken_claim: Option<String>) -> Option<Turn> {
        let heading = format!("{} ({}\u{a0}of\u{a0}{})", self.lesson.title, self.index + 1, self.lesson.steps.len());
        ui.add_space(4.0);
        let turn = if is_column {
            let turn = egui::Sides::new().show(ui, |_| (), |ui| self.buttons(ui)).1;
            ui.heading(heading);
            turn
        } else {
            egui::Sides::new().show(ui, |ui| ui.heading(heading), |ui| self.buttons(ui)).1
        };
        let text = |ui: &mut egui::Ui| {
            ui.label(&self.step().text);
            if !self.step().invitation.is_empty() {
                let invitation = RichText::new(format!("Try it: {}", self.step().invitation));
                ui.label(invitation.color(ui.visuals().hyperlink_color));
            }
            if let Some(claim) = broken_claim {
                ui.colored_label(ui.visuals().warn_fg_color, claim);
            }
            ui.add_space(4.0);
        };
        if is_column {
            egui::ScrollArea::vertical().show(ui, text).inner
        } else {
            text(ui)
        }
        turn
    }
}
