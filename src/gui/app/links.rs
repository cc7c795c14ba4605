//! From what is on screen to a link, and back.

use eframe::egui;

use super::App;
use crate::error::Error;
use crate::gui::platform::window;
use crate::gui::state::link::Link;
use crate::gui::state::session::WindowState;
use crate::solution::Settings;

/// Many mail and chat programs cut a link that is longer.
const LONG_LINK: usize = 8000;
const COPIED: &str = "The link is copied";

impl App {
    /// A lesson's step while its scenario is untouched, and else the scenario with its view.
    pub(super) fn link(&self) -> Link {
        let scenario = &self.bench.document.scenario;
        match self.course.as_ref().filter(|course| course.step().loaded().scenario == *scenario) {
            Some(course) => Link::Step(course.lesson.clone(), course.index),
            None => Link::Scenario(Box::new((
                scenario.clone(),
                WindowState { compared: [None; 2], result_file: None, ..self.window_state() },
            ))),
        }
    }

    pub(super) fn copy_link(&mut self, ctx: &egui::Context) {
        self.bench.document.settle();
        let text = match self.link().to_text() {
            Ok(text) => text,
            Err(error) => return self.notices.fail(error),
        };
        let Some(address) = window::show_link(&text) else { return };
        self.linked = Some(self.bench.document.revision());
        self.notices.tell(match address.len() {
            ..LONG_LINK => format!("{COPIED}, and stands in the address bar."),
            length => format!(
                "{COPIED}. It has {length} characters, so some programs will cut it; a saved scenario is safer."
            ),
        });
        ctx.copy_text(address);
    }

    pub(super) fn follow_link(&mut self, text: &str) {
        let link = match Link::from_text(text) {
            Ok(link) => link,
            Err(cause) => return self.notices.fail(Error::input(format!("this link cannot be opened: {cause}"))),
        };
        self.dialog = None;
        match link {
            Link::Step(lesson, index) => self.go_to_step(lesson, index),
            Link::Scenario(content) => {
                let (scenario, window_state) = *content;
                self.bench.use_settings(Settings(window_state.method));
                if scenario == self.bench.document.scenario {
                    self.bench.start(&self.jobs);
                } else {
                    self.load(scenario, None);
                }
                self.view = window_state.view;
                self.timeline.wanted = window_state.time.map_or(f64::INFINITY, |time| time.max(0.0));
            }
        }
        self.linked = Some(self.bench.document.revision());
    }

    /// Once the scenario has changed, the link in the address is of the past, and a reload must not return to it.
    pub(super) fn retire_link(&mut self) {
        if self.linked.take_if(|revision| *revision != self.bench.document.revision()).is_some() {
            window::show_link("");
            self.notices.news.take_if(|news| news.starts_with(COPIED));
        }
    }
}
