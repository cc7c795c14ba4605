//! The window without a screen, for benchmarks.

use std::sync::mpsc;

use eframe::egui;

use super::App;
use crate::geometry::Point;
use crate::gui::command::Command;
use crate::gui::platform::files::{self, SweepState};
use crate::gui::state::view::Charts;
use crate::render::Subject;
use crate::solution::Solution;
use crate::study::sweep::Sweep;

/// A window of full HD.
pub struct Headless {
    ctx: egui::Context,
    app: App,
    wakes: mpsc::Receiver<()>,
}

impl Headless {
    pub fn showing(solution: Solution) -> Self {
        let ctx = egui::Context::default();
        let (waker, wakes) = mpsc::channel();
        ctx.set_request_repaint_callback(move |_| waker.send(()).unwrap_or_default());
        let mut app = App::new(&ctx, Default::default(), None);
        app.carry_out(&ctx, Command::ShowResult(Subject::new(solution)));
        Self { ctx, app, wakes }
    }

    /// Puts one frame together, at a time of the result.
    pub fn show(&mut self, time: f64) {
        self.app.timeline.wanted = time;
        self.frame(Vec::new());
    }

    pub fn show_spiders(&mut self, probes: &[Point]) {
        self.app.view.results.charts = Charts::Spider;
        self.app.view.results.marks.probes = probes.to_vec();
    }

    /// Moves to a time, and returns when the charts show it.
    pub fn scrub(&mut self, time: f64) {
        self.show(time);
        while !self.app.tabs.results.are_charts_current() {
            self.next_frame();
        }
    }

    fn next_frame(&mut self) {
        // A screen of 60 Hz would draw again no later than this.
        let _ = self.wakes.recv_timeout(core::time::Duration::from_millis(16));
        self.wakes.try_iter().for_each(drop);
        self.frame(Vec::new());
    }

    /// Changes a value while the button is held, and returns when the maps show the outcome.
    pub fn drag(&mut self, key: &str, value: &str) {
        let is_held = self.ctx.input(|input| input.pointer.any_down());
        let button = egui::PointerButton::Primary;
        let press =
            egui::Event::PointerButton { pos: egui::Pos2::ZERO, button, pressed: true, modifiers: Default::default() };
        self.app.bench.document.scenario.set(key, value).expect("the benchmark's values are valid");
        self.frame((!is_held).then_some(press).into_iter().collect());
        while !self.app.tabs.results.maps.are_of(&self.app.bench.document.scenario) {
            self.next_frame();
        }
    }

    /// Starts a sweep in its tab.
    pub fn start_sweep(&mut self, sweep: Sweep) {
        self.app.return_to_sweep((*sweep.base).clone(), sweep.settings);
        let folder = files::scratch_folder().expect("the benchmark has a folder for temporary files");
        self.app.tabs.sweep.open(&self.app.jobs, SweepState { sweep, outcomes: Vec::new(), folder }, true);
    }

    /// Waits until the window is woken, and returns whether its sweep is still under way.
    pub fn wait_for_sweep(&mut self) -> bool {
        let _ = self.wakes.recv_timeout(core::time::Duration::from_millis(200));
        self.wakes.try_iter().for_each(drop);
        self.app.tabs.sweep.is_running()
    }

    fn frame(&mut self, events: Vec<egui::Event>) {
        let screen_rect = Some(egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(1920.0, 1080.0)));
        let mut output = self.ctx.run_ui(egui::RawInput { screen_rect, events, ..Default::default() }, |ui| {
            self.app.attend(ui.ctx());
            self.app.show(ui);
        });
        output.textures_delta.clear();
        drop(self.ctx.tessellate(output.shapes, output.pixels_per_point));
    }
}
