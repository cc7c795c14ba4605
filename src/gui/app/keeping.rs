//! Nothing is lost: what the next start finds again, and the way to closing.

use std::path::PathBuf;

use eframe::egui::{self, ViewportCommand};

use super::App;
use crate::error::Error;
use crate::gui::command::CloseChoice;
use crate::gui::dialogs::Dialog;
use crate::gui::names;
use crate::gui::platform::{chooser, window};
use crate::gui::state::document::Document;
use crate::gui::state::link::Link;
use crate::gui::state::session::WindowState;
use crate::gui::work::course::Course;
use crate::render::Subject;
use crate::scenario::Scenario;
use crate::solution::Settings;

#[derive(Default)]
pub struct Keeper {
    /// The last window's scenario and state, until the first scenario of this one is there.
    last_seen: Option<(Scenario, WindowState)>,
    /// What the store has been given.
    revision: u64,
    window_state: Option<WindowState>,
    title: String,
    pub closes_after_saving: bool,
    may_close: bool,
}

impl Keeper {
    pub fn new(last_seen: Option<(Scenario, WindowState)>) -> Self {
        Self { last_seen, ..Self::default() }
    }
}

impl App {
    pub(super) fn tell_of_recovered_work(&mut self, rescued: &[PathBuf]) {
        let document = &self.bench.document;
        let present = document.is_unsaved().then(|| "This is the unsaved scenario from last time.".to_owned());
        let others = match document.set_aside().len() {
            0 => None,
            1 => Some("An earlier unsaved scenario is under File, Unsaved scenarios.".into()),
            count => Some(format!("{count} earlier unsaved scenarios are under File, Unsaved scenarios.")),
        };
        self.notices.news = present.into_iter().chain(others).reduce(|first, second| format!("{first} {second}"));
        if let Some(path) = rescued.first() {
            let text = format!("unsaved work from last time could not be read back; its text is in {}", path.display());
            self.notices.fail(Error::Failed(text));
        }
    }

    /// The last window's state, if it was of the present scenario.
    fn last_window_state(&self) -> Option<&WindowState> {
        let (scenario, window_state) = self.keeper.last_seen.as_ref()?;
        (*scenario == self.bench.document.scenario).then_some(window_state)
    }

    /// Solves the first scenario, or reads its result if that is in a file.
    pub(super) fn take_up_last_window_state(&mut self) {
        let window_state = self.last_window_state().cloned();
        let settings = window_state.as_ref().map(|window_state| Settings(window_state.method));
        let usable = settings.filter(|settings| settings.check(&self.bench.document.scenario).is_ok());
        self.bench.use_settings(usable.unwrap_or_default());
        let file = window_state.and_then(|window_state| window_state.result_file).map(PathBuf::from);
        match file {
            Some(file) => self.filing.files.read_last_result(&self.jobs, file),
            None => self.take_last_result(None),
        }
    }

    /// Shows what the last window's result file holds, if that still belongs to the scenario, or else solves.
    pub(super) fn take_last_result(&mut self, read: Option<(Subject, PathBuf)>) {
        let Document { scenario, settings, .. } = &self.bench.document;
        match read.filter(|(result, _)| result.scenario() == scenario && result.settings == *settings) {
            Some((result, path)) => {
                self.bench.adopt(result.clone());
                self.filing.result_file = Some((result, path));
            }
            None => _ = self.bench.start(&self.jobs),
        }
        self.restore_last_view();
    }

    pub(super) fn restore_last_view(&mut self) {
        if let Some(window_state) = self.last_window_state().filter(|_| self.course.is_none()).cloned() {
            if let Some(Ok(Link::Step(lesson, index))) = window_state.lesson.as_deref().map(Link::from_text) {
                self.course = Some(Course::around(lesson, index, Vec::new(), &self.bench, &mut self.pins, &self.jobs));
            }
            self.view = window_state.view;
            self.timeline.wanted = window_state.time.map_or(f64::INFINITY, |time| time.max(0.0));
        }
        self.keeper.last_seen = None;
    }

    /// Whether the first scenario is still being read, so that what is on screen is a stand-in.
    fn is_starting(&self) -> bool {
        self.keeper.last_seen.is_some()
    }

    pub(super) fn keep_work(&mut self) {
        // A start that reads nothing, as one on a log, ends here: later transfers are no part of it.
        self.keeper.last_seen.take_if(|_| self.filing.files.transfers.is_empty());
        let document = &self.bench.document;
        if self.keeper.revision != document.revision() && !self.keeper.may_close && !self.is_starting() {
            self.keeper.revision = document.revision();
            self.store.keep_work(document.work());
        }
        if let Some(cause) = self.store.failure() {
            self.notices.tell(format!("Your work cannot be kept for the next start, so save it yourself: {cause}"));
        }
    }

    pub(super) fn window_state(&self) -> WindowState {
        let on_screen = self.filing.result_file.as_ref().filter(|(result, _)| {
            self.bench.run.result.as_ref() == Some(result) && *result.scenario() == self.bench.document.scenario
        });
        WindowState {
            view: self.view.clone(),
            time: Some(self.timeline.wanted).filter(|time| time.is_finite()),
            method: self.bench.document.settings.0,
            compared: self.pins.chosen,
            lesson: self.course.as_ref().and_then(|course| course.link.clone()),
            draft: self.draft.clone(),
            result_file: on_screen.and_then(|(_, path)| Some(chooser::absolute(path).to_str()?.to_owned())),
        }
    }

    pub(super) fn keep_window_state(&mut self) {
        let window_state = self.window_state();
        if self.keeper.window_state.as_ref() != Some(&window_state) && !self.is_starting() {
            self.store.keep_window_state(self.keeper.window_state.insert(window_state).clone());
        }
    }

    pub(super) fn attend_to_closing(&mut self, ctx: &egui::Context) {
        let document = &self.bench.document;
        let is_held_up = self.filing.files.is_writing() || (document.has_unsaved_work() && !self.keeper.may_close);
        if is_held_up && ctx.input(|input| input.viewport().close_requested()) {
            // The question has to be seen, also when the request came from the task bar.
            let commands = [ViewportCommand::CancelClose, ViewportCommand::Minimized(false), ViewportCommand::Focus];
            commands.into_iter().for_each(|command| ctx.send_viewport_cmd(command));
            ctx.request_repaint();
            self.dialog = Some(Dialog::Closing);
        } else if !is_held_up && self.dialog.take_if(|dialog| matches!(dialog, Dialog::Closing)).is_some() {
            ctx.send_viewport_cmd(ViewportCommand::Close);
        }
        let mark = if document.is_unsaved() { " (unsaved)" } else { "" };
        let title = format!("{}{mark} – Porowave", names::title(&document.scenario)).replace(char::is_control, " ");
        if title != self.keeper.title {
            window::set_title(ctx, &title);
            self.keeper.title = title;
        }
    }

    pub(super) fn close_with(&mut self, ctx: &egui::Context, choice: CloseChoice) {
        let work = match choice {
            CloseChoice::Save => {
                self.keeper.closes_after_saving = true;
                return self.save();
            }
            CloseChoice::StopWriting => return self.filing.files.writes().for_each(|transfer| transfer.job.cancel()),
            CloseChoice::KeepForNextStart => self.bench.document.work(),
            CloseChoice::Discard => self.bench.document.saved_work(),
        };
        self.store.keep_work(work);
        self.keeper.may_close = true;
        ctx.send_viewport_cmd(ViewportCommand::Close);
    }

    /// For an end that cannot be put off, as at a logout. Files are finished, and unsaved work stays in the store.
    pub(super) fn end(&mut self) {
        self.bench.run.stop();
        self.keep_work();
        self.filing.files.finish();
        self.store.close();
    }
}
