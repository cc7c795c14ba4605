//! The lesson in progress, in a strip above the tabs.

use eframe::egui::{self, RichText};

use crate::geometry::Point;
use crate::gui::app::App;
use crate::gui::jobs::{Job, on_own_threads};
use crate::gui::lesson::{Lesson, Step};
use crate::gui::style;
use crate::gui::tabs::Lookout;
use crate::gui::tabs::results::Results;
use crate::gui::widgets::{Camera, FieldChoice};
use crate::render::{Field, Subject};
use crate::solution::Solution;

pub struct Course {
    pub lesson: Lesson,
    pub index: usize,
    /// The run to compare with, while it is solved and then when it is pinned.
    solving: Option<Job<Solution>>,
    other: Option<Subject>,
}

impl Course {
    pub fn step(&self) -> &Step {
        &self.lesson.steps[self.index]
    }
}

impl App {
    pub(in crate::gui) fn go_to_step(&mut self, lesson: Lesson, index: usize) {
        let (step, loaded) = (&lesson.steps[index], lesson.steps[index].loaded());
        let settings = step.accuracy.into();
        let is_on_screen =
            self.run.result.as_ref().is_some_and(|result| result.is_complete() && result.settings == settings);
        self.settings = settings;
        if is_on_screen && self.run.covers(&loaded.scenario) && !self.run.is_solving() {
            self.replace_scenario(loaded.scenario.clone(), None);
        } else {
            self.load(loaded.scenario.clone(), None);
        }
        (self.tab, self.results, self.lookout) = (step.tab, Results::default(), Lookout::new(loaded.scenario.domain));
        self.results.flow = step.flow;
        self.results
            .choices
            .iter_mut()
            .zip(&loaded.fields)
            .for_each(|(choice, &field)| *choice = FieldChoice::new(field));
        self.compare.choice = FieldChoice::new(loaded.fields.first().copied().unwrap_or(Field::Porosity));
        self.grid.choice = FieldChoice::new(loaded.fields.first().copied().unwrap_or(Field::RefinementLevel));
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
        let solving = loaded.other.clone().map(|other| {
            self.jobs.start(move |progress| {
                let mut solution = Solution::new(&other, settings)?;
                on_own_threads(|| solution.advance(&progress.cancel, |_| Ok(()))).map(|()| solution)
            })
        });
        self.course = Some(Course { lesson, index, solving, other: None });
    }

    /// The claim of the present step that its runs do not bear out, while they are as the step made them.
    pub(in crate::gui) fn broken_claim(&self) -> Option<String> {
        let (course, result) = (self.course.as_ref()?, self.run.result.as_ref()?);
        let is_own = result.is_complete()
            && *result.scenario() == course.step().loaded().scenario
            && result.settings == course.step().accuracy.into();
        course.step().broken_claim(Some(result).filter(|_| is_own)?, course.other.as_deref())
    }

    pub(in crate::gui) fn lesson_strip(&mut self, ui: &mut egui::Ui) {
        let broken_claim = self.broken_claim();
        let Some(course) = &mut self.course else { return };
        match course.solving.as_mut().and_then(Job::poll).map(|solution| solution.map(Subject::new)) {
            Some(Ok(other)) => self.compare.pin(course.other.insert(other).clone()),
            Some(Err(error)) => self.notices.fail(error),
            None => {}
        }
        let (index, count) = (course.index, course.lesson.steps.len());
        let heading = format!("{} ({} of {count})", course.lesson.title, index + 1);
        let buttons = |ui: &mut egui::Ui| {
            let has_next = index + 1 < count;
            let ends =
                ui.add(if has_next { egui::Button::new("End lesson") } else { style::primary("End lesson") }).clicked();
            let next = (has_next && ui.add(style::primary("Next")).clicked()).then_some(index + 1);
            (ends, next.or(ui.add_enabled(index > 0, egui::Button::new("Back")).clicked().then(|| index - 1)))
        };
        ui.add_space(4.0);
        let (_, (ends, next)) = egui::Sides::new().show(ui, |ui| ui.heading(heading), buttons);
        ui.label(&course.step().text);
        if !course.step().invitation.is_empty() {
            ui.label(
                RichText::new(format!("Try it: {}", course.step().invitation)).color(ui.visuals().hyperlink_color),
            );
        }
        if let Some(claim) = broken_claim {
            ui.colored_label(ui.visuals().warn_fg_color, claim);
        }
        ui.add_space(4.0);
        if let Some(course) = self.course.take_if(|_| ends || next.is_some()) {
            next.into_iter().zip([course.lesson]).for_each(|(next, lesson)| self.go_to_step(lesson, next));
        }
    }
}
