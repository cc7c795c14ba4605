//! Following a lesson, and writing one.

use std::sync::Arc;

use super::App;
use crate::gui::dialogs::Dialog;
use crate::gui::dialogs::writing::Writing;
use crate::gui::state::draft::Draft;
use crate::gui::state::lesson::Lesson;
use crate::gui::state::question::Guess;
use crate::gui::state::view::{CompareView, GridView, Tab};
use crate::gui::work::course::Course;

impl App {
    /// Whether a question is open, so that nothing may give its answer away.
    pub(super) fn is_asking(&self) -> bool {
        self.course.as_ref().is_some_and(|course| course.open_question().is_some())
    }

    pub(super) fn go_to_step(&mut self, lesson: Arc<Lesson>, index: usize) {
        self.notices = Default::default();
        if self.course.is_none() {
            self.forget_lesson();
        }
        self.leave_scenario();
        let course = Course::at_step(lesson, index, self.course.take(), &mut self.bench, &mut self.pins, &self.jobs);
        self.view = course.step().view();
        self.course = Some(course);
        self.go_to_time_of_step();
    }

    fn go_to_time_of_step(&mut self) {
        let Some(step) = self.course.as_ref().map(Course::step) else { return };
        self.timeline.wanted = if step.play { 0.0 } else { step.time_myr.unwrap_or(f64::INFINITY) };
        self.timeline.is_playing = step.play && !self.is_asking();
    }

    pub(super) fn take_guess(&mut self, guess: Guess) {
        self.course.iter_mut().for_each(|course| course.guess = Some(guess));
        self.go_to_time_of_step();
    }

    /// What is on screen stays, and is the user's own work from now on.
    pub(super) fn end_lesson(&mut self) {
        if let Some(course) = self.course.take() {
            self.after_lesson = Some([course.step().settings(), course.settings_before]);
            self.bench.document.set_exercise(false);
        }
    }

    /// Before another scenario: undoes the choices of a lesson that would surprise there.
    pub(super) fn forget_lesson(&mut self) {
        let running = self.course.take().map(|course| [course.step().settings(), course.settings_before]);
        let Some([of_lesson, own]) = running.or(self.after_lesson.take()) else { return };
        if self.bench.document.settings == of_lesson {
            self.bench.use_settings(own);
        }
        self.pins.stop_solving();
        self.view.compare = CompareView::default();
        self.view.grid = GridView::default();
    }

    /// Adds what is on screen to the lesson being written, or puts it in place of the view of a `step`.
    pub(super) fn take_view(&mut self, step: Option<usize>) {
        if let Some(obstacle) = self.bench.obstacle() {
            return self.notices.tell(format!("This view cannot be a step. {obstacle}"));
        }
        let document = &self.bench.document;
        let present = (&document.scenario, document.settings);
        let [a, b] = self.pins.chosen_runs().map(|pin| pin.map_or(present, |run| (run.scenario(), run.settings)));
        let (own, other) = if self.view.tab == Tab::Compare { (b, Some(a)) } else { (present, None) };
        let time = Some(self.timeline.wanted).filter(|time| time.is_finite());
        let mut draft = self.draft.as_deref().cloned().unwrap_or_default();
        draft.add(own, other, &self.view, time);
        step.into_iter().for_each(|index| draft.move_last_view_to(index));
        self.draft = Some(Arc::new(draft));
        self.open_writing(step);
    }

    /// Without a draft, that is the lesson in progress, if the window has written it.
    pub(super) fn open_writing(&mut self, step: Option<usize>) {
        let in_progress = || self.course.as_ref().and_then(|course| Draft::of(&course.lesson));
        match self.draft.as_deref().cloned().or_else(in_progress) {
            Some(draft) => self.dialog = Some(Dialog::Writing(Box::new(Writing::new(draft, step)))),
            None => self.notices.tell("Set up what a class should see, and choose Learn, Add this view as a step."),
        }
    }

    pub(super) fn try_draft(&mut self, index: usize) {
        match self.draft.as_ref().map(|draft| draft.lesson()) {
            Some(Ok(lesson)) if index < lesson.steps.len() => self.go_to_step(Arc::new(lesson), index),
            Some(Err(error)) => self.notices.fail(error),
            _ => {}
        }
    }
}
