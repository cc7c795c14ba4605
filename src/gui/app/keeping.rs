//! Nothing is lost: what the next start finds again, and the way to closing.

use std::path::PathBuf;

use eframe::egui::{self, ViewportCommand};

use super::App;
use crate::error::Error;
use crate::gui::command::Farewell;
use crate::gui::dialogs::Dialog;
use crate::gui::names;
use crate::gui::platform::{chooser, window};
use crate::gui::state::session::Sight;
use crate::gui::work::bench::Bench;
use crate::render::Subject;
use crate::scenario::Scenario;
use crate::solution::Settings;

#[derive(Default)]
pub struct Keeper {
    /// The last window's scenario and sight, until the first scenario of this one is there.
    last_seen: Option<(Scenario, Sight)>,
    /// What the store has been given.
    revision: u64,
    sight: Option<Sight>,
    title: String,
    pub closes_after_saving: bool,
    may_close: bool,
}

impl Keeper {
    pub fn new(last_seen: Option<(Scenario, Sight)>) -> Self {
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
            count => Some(format!("{count} earlier ones are under File, Unsaved scenarios.")),
        };
        self.notices.news = present.into_iter().chain(others).reduce(|first, second| format!("{first} {second}"));
        if let Some(path) = rescued.first() {
            let text = format!("unsaved work from last time could not be read back; its text is in {}", path.display());
            self.notices.fail(Error::Failed(text));
        }
    }

    /// The last window's sight, if it was of the present scenario.
    fn last_sight(&self) -> Option<&Sight> {
        let (scenario, sight) = self.keeper.last_seen.as_ref()?;
        (*scenario == self.bench.document.scenario).then_some(sight)
    }

    /// Solves the first scenario, or reads its result if that is in a file.
    pub(super) fn take_up_last_sight(&mut self) {
        let sight = self.last_sight().cloned();
        let settings = sight.as_ref().map(|sight| Settings(sight.method));
        let usable = settings.filter(|settings| settings.check(&self.bench.document.scenario).is_ok());
        self.bench.use_settings(usable.unwrap_or_default());
        let file = sight.and_then(|sight| sight.result_file).map(PathBuf::from);
        match file {
            Some(file) => self.filing.files.read_last_result(&self.jobs, file),
            None => self.take_last_result(None),
        }
    }

    /// Shows what the last window's result file holds, if that still belongs to the scenario, or else solves.
    pub(super) fn take_last_result(&mut self, read: Option<(Subject, PathBuf)>) {
        let Bench { document, settings, run, .. } = &mut self.bench;
        match read.filter(|(result, _)| *result.scenario() == document.scenario && result.settings == *settings) {
            Some((result, path)) => {
                run.adopt(result.clone());
                self.filing.result_file = Some((result, path));
            }
            None => _ = self.bench.start(&self.jobs),
        }
        self.restore_last_view();
    }

    pub(super) fn restore_last_view(&mut self) {
        if let Some(sight) = self.last_sight().filter(|_| self.course.is_none()).cloned() {
            self.view = sight.view;
            self.timeline.wanted = sight.time.map_or(f64::INFINITY, |time| time.max(0.0));
        }
        self.keeper.last_seen = None;
    }

    /// Whether the first scenario is still being read, so that what is on screen is a stand-in.
    fn is_starting(&self) -> bool {
        self.keeper.last_seen.is_some() && !self.filing.files.transfers.is_empty()
    }

    pub(super) fn keep_work(&mut self) {
        let document = &self.bench.document;
        if self.keeper.revision != document.revision() && !self.keeper.may_close && !self.is_starting() {
            self.keeper.revision = document.revision();
            self.store.keep_work(document.work());
        }
        if let Some(cause) = self.store.failure() {
            self.notices.tell(format!("Your work cannot be kept for the next start, so save it yourself: {cause}"));
        }
    }

    pub(super) fn sight(&self) -> Sight {
        let on_screen = self.filing.result_file.as_ref().filter(|(result, _)| {
            self.bench.run.result.as_ref() == Some(result) && *result.scenario() == self.bench.document.scenario
        });
        Sight {
            view: self.view.clone(),
            time: Some(self.timeline.wanted).filter(|time| time.is_finite()),
            method: self.bench.settings.0,
            compared: self.pins.chosen,
            result_file: on_screen.and_then(|(_, path)| Some(chooser::absolute(path).to_str()?.to_owned())),
        }
    }

    pub(super) fn keep_sight(&mut self) {
        let sight = self.sight();
        if self.keeper.sight.as_ref() != Some(&sight) && !self.is_starting() {
            self.store.keep_sight(self.keeper.sight.insert(sight).clone());
        }
    }

    pub(super) fn attend_to_closing(&mut self, ctx: &egui::Context) {
        let document = &self.bench.document;
        let is_held_up = self.filing.files.is_writing() || (document.has_unsaved_work() && !self.keeper.may_close);
        if is_held_up && ctx.input(|input| input.viewport().close_requested()) {
            // The question has to be seen, also when the wish came from the task bar.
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

    pub(super) fn bid(&mut self, ctx: &egui::Context, farewell: Farewell) {
        let work = match farewell {
            Farewell::Save => {
                self.keeper.closes_after_saving = true;
                return self.save();
            }
            Farewell::StopWriting => return self.filing.files.writes().for_each(|transfer| transfer.job.cancel()),
            Farewell::KeepForNextStart => self.bench.document.work(),
            Farewell::Discard => self.bench.document.saved_work(),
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
