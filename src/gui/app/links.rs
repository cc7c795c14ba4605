//! From what is on screen to a link, and back.

use super::App;
use crate::error::Error;
use crate::gui::platform::window;
use crate::gui::state::link::Link;
use crate::gui::state::session::WindowState;
use crate::gui::state::view::Tab;
use crate::solution::Settings;

/// Many mail and chat programs cut a link that is longer.
const LONG_LINK: usize = 8000;
const THE_LINK: &str = "The link";

impl App {
    /// A lesson's step while its scenario is untouched, and else the scenario with its view.
    pub(super) fn link(&self) -> Link {
        let scenario = &self.bench.document.scenario;
        if let Some(course) = self.course.as_ref().filter(|course| course.step().loaded().scenario == *scenario) {
            return Link::Step(course.lesson.clone(), course.index);
        }
        let WindowState { view, time, method, .. } = self.window_state();
        let pinned = self.pins.chosen_runs().map(|run| run.filter(|_| view.tab == Tab::Compare));
        let pinned = pinned.map(|run| run.map(|run| (run.scenario().clone(), run.settings)));
        Link::Scenario(Box::new((scenario.clone(), WindowState::of(view, time, method), pinned)))
    }

    pub(super) fn copy_link(&mut self) {
        self.bench.document.settle();
        let text = match self.link().to_text() {
            Ok(text) => text,
            Err(error) => return self.notices.fail(error),
        };
        let Some(address) = window::show_link(&text) else { return };
        self.linked = Some(self.bench.document.revision());
        window::copy_link(&address);
    }

    /// Says how the copying of a link with so many characters has gone.
    pub(super) fn tell_of_link(&mut self, length: usize, is_copied: bool) {
        let fate = match is_copied {
            true => format!("{THE_LINK} is copied, and stands in the address bar."),
            false => {
                format!("{THE_LINK} stands in the address bar. Copy it from there: this browser lets no page do that.")
            }
        };
        self.notices.tell(match length {
            ..LONG_LINK => fate,
            _ => format!("{fate} It has {length} characters, so some programs will cut it; a saved scenario is safer."),
        });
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
                let (scenario, window_state, pinned) = *content;
                self.forget_lesson();
                if scenario != self.bench.document.scenario {
                    self.replace_scenario(scenario, None);
                }
                self.bench.use_settings(Settings(window_state.method));
                self.bench.start(&self.jobs);
                if pinned.iter().any(Option::is_some) {
                    self.pins.compare(&self.jobs, pinned, &[]);
                }
                self.timeline.is_playing = false;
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
            self.notices.news.take_if(|news| news.starts_with(THE_LINK));
        }
    }
}
