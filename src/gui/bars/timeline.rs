//! The playhead, and the bar that moves it.

use eframe::egui::{self, Key, Modifiers, Sense, pos2, vec2};

use crate::gui::style::{self, ACCENT, Icon};
use crate::gui::widgets::buttons;
use crate::input::number;
use crate::render::Subject;
use crate::scenario::units::Unit;

/// How long the whole duration takes to play, in seconds.
const PLAYING_TIME: f64 = 8.0;
/// The arrow keys move by this share of the duration.
const STEP: f64 = 0.01;

/// The time that there is to move through.
#[derive(Clone, Copy)]
pub struct Span {
    pub reached: f64,
    pub duration: f64,
    pub is_growing: bool,
    pub unit: Unit,
}

impl Span {
    /// The time that all of some runs have reached, if there are any.
    pub fn of(runs: &[Subject], is_growing: bool) -> Option<Self> {
        let least = |time: fn(&Subject) -> f64| runs.iter().map(time).reduce(f64::min);
        let (reached, duration) = (least(|run| run.time_myr())?, least(|run| run.scenario().duration_myr())?);
        Some(Self { reached, duration, is_growing, unit: runs.last()?.scenario().units().time })
    }
}

pub struct Timeline {
    /// The time asked for. While it is infinite the playhead follows the solver.
    pub wanted: f64,
    pub is_playing: bool,
    pub is_looping: bool,
}

impl Default for Timeline {
    fn default() -> Self {
        Self { wanted: f64::INFINITY, is_playing: false, is_looping: false }
    }
}

impl Timeline {
    pub fn time(&self, span: Span) -> f64 {
        self.wanted.min(span.reached)
    }

    pub fn follow(&mut self) {
        self.wanted = f64::INFINITY;
        self.is_playing = false;
    }

    fn seek(&mut self, time: f64, span: Span) {
        self.wanted = if time >= span.reached { f64::INFINITY } else { time.max(0.0) };
        self.is_playing = false;
    }

    fn toggle(&mut self, span: Span) {
        self.is_playing = !self.is_playing;
        self.wanted = if self.is_playing && self.wanted >= span.reached { 0.0 } else { self.time(span) };
    }

    /// Plays on, and answers the keys.
    pub fn update(&mut self, ctx: &egui::Context, span: Span) {
        if !ctx.text_edit_focused() {
            let pressed = |key| ctx.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)) as f64;
            if pressed(Key::Space) > 0.0 {
                self.toggle(span);
            }
            let steps =
                pressed(Key::ArrowRight) - pressed(Key::ArrowLeft) + (pressed(Key::End) - pressed(Key::Home)) / STEP;
            if steps != 0.0 {
                self.seek(self.time(span) + steps * STEP * span.duration, span);
                // The arrows would otherwise also walk the focus through the widgets.
                ctx.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
            }
        }
        if self.is_playing {
            let has_ended = self.wanted >= span.reached && !span.is_growing;
            self.wanted = self.time(span)
                + f64::from(ctx.input(|input| input.stable_dt).min(0.25)) / PLAYING_TIME * span.duration;
            match (has_ended, self.is_looping) {
                (true, true) => self.wanted = 0.0,
                (true, false) => self.follow(),
                _ => {}
            }
            ctx.request_repaint();
        }
    }

    /// The play button, the bar and the time, in `width` points.
    pub fn show(&mut self, ui: &mut egui::Ui, span: Span, width: f32) {
        let (icon, name) = if self.is_playing { (Icon::Pause, "Pause") } else { (Icon::Play, "Play") };
        let button = buttons::tool(ui, icon, ["", name], true);
        if button.on_hover_text(format!("{name} (Space). The arrow keys step.")).clicked() {
            self.toggle(span);
        }
        let (rect, response) = ui.allocate_exact_size(
            vec2((width - 170.0).max(80.0), style::row_height(ui) + 2.0),
            Sense::CLICK | Sense::DRAG,
        );
        let track = egui::Rect::from_center_size(rect.center(), vec2(rect.width() - 18.0, 6.0));
        if let Some(pointer) = response.interact_pointer_pos() {
            self.seek(f64::from((pointer.x - track.left()) / track.width()) * span.duration, span);
        }
        let time = self.time(span);
        response.widget_info(|| egui::WidgetInfo::slider(true, time, "Time"));
        let x = |time: f64| track.left() + track.width() * (time / span.duration) as f32;
        let (painter, visuals) = (ui.painter(), ui.visuals());
        painter.rect_filled(track, 3.0, visuals.widgets.inactive.bg_fill);
        painter.rect_filled(track.with_max_x(x(span.reached)), 3.0, ACCENT.gamma_multiply(0.45));
        painter.rect_filled(track.with_max_x(x(time)), 3.0, ACCENT);
        let radius = if response.hovered() || response.dragged() { 9.0 } else { 7.5 };
        painter.circle(pos2(x(time), track.center().y), radius, egui::Color32::WHITE, egui::Stroke::new(2.0, ACCENT));
        let now = number::part_of(span.unit.shown(time), span.unit.shown(span.duration));
        let text = format!("{now} of {}", span.unit.text(span.duration, 3));
        ui.add_sized(vec2(126.0, 22.0), egui::Label::new(text).truncate());
    }
}
