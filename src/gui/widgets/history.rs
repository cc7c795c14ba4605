//! The editor of a value that may change with time: one number, or a small chart with its points listed below.

use std::ops::Range;

use eframe::egui::{self, Rect, Sense, vec2};
use egui_plot::PlotTransform;

use super::form::Form;
use super::{buttons, chart, shelf};
use crate::geometry::Point;
use crate::gui::style::{self, Icon, colour};
use crate::input::number;
use crate::render::axes::Axis;
use crate::render::{Chart, ChartLine};
use crate::scenario::History;
use crate::scenario::units::{Quantity, Unit};

const CHART_HEIGHT: f32 = 132.0;
/// A longer history is shown, and changed in its file.
const MOST_EDITED_POINTS: usize = 32;

pub struct HistoryEditor<'a> {
    pub form: Form<'a>,
    /// The history's own, such as `load.pressure_mpa`.
    pub key: &'a str,
    /// Its label and its meaning.
    pub texts: [&'a str; 2],
    /// The run's.
    pub duration: f64,
    /// When it acts. It is 0 at other times.
    pub window: Range<f64>,
}

pub const ALWAYS: Range<f64> = 0.0..f64::INFINITY;

impl HistoryEditor<'_> {
    pub fn show(&self, ui: &mut egui::Ui, history: &mut History) {
        ui.push_id(self.key, |ui| match &mut history.points[..] {
            [] => {}
            [only] => {
                let mut varies = false;
                self.form.number_with(ui, self.key, self.texts, &mut only.y, |ui| {
                    varies = self.button(ui, Icon::ChartLine, "Let it vary with time", "Let it vary with time");
                });
                if varies {
                    *history = self.first_course(ui, only.y);
                }
            }
            _ => self.course(ui, history),
        });
    }

    fn button(&self, ui: &mut egui::Ui, icon: Icon, name: &str, meaning: &str) -> bool {
        ui.spacing_mut().button_padding.x = 2.0;
        buttons::tool_unless(ui, None, icon, ["", &format!("{}: {name}", self.texts[0].trim())], meaning)
    }

    /// The one that it had before, or else one that rises from 0 to its value, stays, and falls again.
    fn first_course(&self, ui: &egui::Ui, value: f64) -> History {
        let earlier = shelf::last::<History>(ui, self.key, None).filter(|earlier| constant_for(earlier) == value);
        earlier.unwrap_or_else(|| {
            let plateau = if value == 0.0 { self.form.entry(ui, self.key, 0.0).unit.stored(1.0) } else { value };
            let start = self.window.start;
            let length = if self.window.end.is_finite() { self.window.end - start } else { 0.6 * self.duration };
            let point = |share: f64, value: f64| Point::new(number::round(start + share * length.abs(), 6), value);
            History::through(vec![point(0.0, 0.0), point(0.2, plateau), point(0.8, plateau), point(1.0, 0.0)])
        })
    }

    fn course(&self, ui: &mut egui::Ui, history: &mut History) {
        shelf::last(ui, self.key, Some(history.clone()));
        let units = [self.form.units.time, self.form.entry(ui, self.key, constant_for(history)).unit];
        let mut is_made_constant = false;
        ui.horizontal(|ui| {
            Form::label(ui, self.texts[0], Sense::hover()).on_hover_text(self.texts[1]);
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                is_made_constant = self.button(ui, Icon::X, "Make it constant", "Make it constant again");
                let meaning = "Load a table with a column of times and one of values, as in “time (yr), rate (Mt/yr)”";
                if let Some(request) = self.form.history_to_load
                    && self.button(ui, Icon::FolderOpen, "Load a history", meaning)
                {
                    request.set(Some(self.key.to_owned()));
                }
            });
        });
        let is_editable = history.points.len() <= MOST_EDITED_POINTS;
        let (response, transform) = self.chart(ui, history, units);
        if is_editable {
            drag_points(ui, self.texts[0].trim(), &response, transform, history, units);
            self.list(ui, history, units);
        }
        self.form.complain(ui, self.key);
        if is_made_constant {
            *history = History::constant(constant_for(history));
        }
    }

    fn chart(&self, ui: &mut egui::Ui, history: &History, [time, value]: [Unit; 2]) -> (egui::Response, PlotTransform) {
        let last = history.points.iter().map(|point| point.x).fold(0.0, f64::max);
        let end = if last.is_finite() { last.max(self.duration) } else { self.duration };
        let before = history.points.first().map(|first| Point::new(0.0, first.y));
        let after = history.points.last().map(|last| Point::new(end, last.y));
        let line = before.into_iter().chain(history.points.iter().copied()).chain(after).collect();
        let mut series = vec![ChartLine::new("", 0, line)];
        if self.window != ALWAYS && self.form.problems.is_empty() {
            series[0].dashed = true;
            series.push(ChartLine::new("", 0, history.during(self.window.clone()).course(0.0..end)));
        }
        let count = history.points.len();
        let count = if count > MOST_EDITED_POINTS { format!(", {count} points") } else { String::new() };
        let shown = Chart {
            title: format!("{}, over {}{count}", value.name, time.name),
            x: Axis::titled("Time", time),
            y: Axis::titled("", value),
            x_range: Some([-0.02 * end, 1.02 * end]),
            y_range: Some([0.0; 2]),
            series,
            marker: (end > self.duration).then_some(self.duration),
            ..Chart::default()
        };
        let area = Rect::from_min_size(ui.cursor().min, vec2(ui.available_width(), CHART_HEIGHT));
        let drawn = chart::chart(&mut ui.new_child(egui::UiBuilder::new().max_rect(area)), &shown);
        ui.advance_cursor_after_rect(area);
        drawn
    }

    fn list(&self, ui: &mut egui::Ui, history: &mut History, units: [Unit; 2]) {
        let disorder = history.disorder().map(|(index, _)| index);
        let points = &mut history.points;
        let count = points.len();
        let mut change = None;
        for (index, point) in points.iter_mut().enumerate() {
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 2.0;
                ui.spacing_mut().button_padding.x = 5.0;
                for (axis, unit) in units.into_iter().enumerate() {
                    let key = format!("{}.{}.{}", self.key, index + 1, axis + 1);
                    let quantity = if axis == 0 { Quantity::Time } else { Quantity::of_key(self.key) };
                    let mut entry = super::NumberEntry::new(&key, quantity, unit, self.form.units.unit_context);
                    let entered = entry.show(ui, &mut point[axis]);
                    if axis == 0 && disorder == Some(index) {
                        let rim = egui::Stroke::new(1.5, ui.visuals().error_fg_color);
                        ui.painter().rect_stroke(entered.response.rect, 2, rim, egui::StrokeKind::Inside);
                    }
                    self.form.judge(ui, &key, unit, entered);
                    ui.add_sized(
                        vec2(36.0, style::row_height(ui)),
                        egui::Label::new(egui::RichText::new(unit.name).size(12.0).weak()).truncate(),
                    );
                }
                let is_added = ui.button("+").on_hover_text("Add a point after this one").clicked();
                let is_removed =
                    ui.add_enabled(count > 2, egui::Button::new("−")).on_hover_text("Remove this point").clicked();
                change = (is_added || is_removed).then_some((index, is_added)).or(change);
            });
        }
        match change {
            Some((index, true)) => {
                let beyond = points[index] + Point::x() * (0.2 * self.duration);
                let middle = (points[index] + points.get(index + 1).unwrap_or(&beyond)) / 2.0;
                points.insert(index + 1, middle.map(|x| number::round(x, 6)));
            }
            Some((index, false)) => drop(points.remove(index)),
            None => {}
        }
        ui.weak(
            egui::RichText::new("Drag a point, or click the chart to add one. Two at one time are a step.").size(12.5),
        );
    }
}

/// The value that stands for a history: the one furthest from 0.
fn constant_for(history: &History) -> f64 {
    history.points.iter().map(|point| point.y).max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or_default()
}

/// Draws a handle on each point and lets it be dragged. A click beside them adds one.
fn drag_points(
    ui: &egui::Ui,
    name: &str,
    chart: &egui::Response,
    transform: PlotTransform,
    history: &mut History,
    units: [Unit; 2],
) {
    // To about a pixel, in round numbers of the units shown.
    let point_at = |transform: &PlotTransform, at: egui::Pos2| {
        let value = transform.value_from_position(at);
        let spans = [transform.bounds().width(), transform.bounds().height()];
        let rounded = |axis: usize, value: f64| {
            let grain = 10.0_f64.powf((units[axis].shown(spans[axis]) / 50.0).log10().floor());
            units[axis].stored(number::round((units[axis].shown(value) / grain).round() * grain, 12))
        };
        Point::new(rounded(0, value.x).max(0.0), rounded(1, value.y))
    };
    let points = &mut history.points;
    for index in 0..points.len() {
        let centre = transform.position_from_point(&egui_plot::PlotPoint::new(points[index].x, points[index].y));
        if !centre.is_finite() {
            continue;
        }
        let area = Rect::from_center_size(centre, egui::Vec2::splat(2.0 * style::reach(ui) as f32));
        let handle =
            ui.interact(area, chart.id.with(index), Sense::click_and_drag()).on_hover_cursor(egui::CursorIcon::Grab);
        handle.widget_info(|| {
            egui::WidgetInfo::labeled(egui::Role::Button, true, format!("Point {} of {name}", index + 1))
        });
        // The axes follow the points, so a drag keeps those that it began with.
        if handle.drag_started() {
            ui.data_mut(|data| data.insert_temp(handle.id, transform));
        }
        let began_with = ui.data(|data| data.get_temp::<PlotTransform>(handle.id));
        if let Some((at, began_with)) = handle.interact_pointer_pos().filter(|_| handle.dragged()).zip(began_with) {
            let wanted = point_at(&began_with, at);
            let earliest = index.checked_sub(1).map_or(0.0, |before| points[before].x);
            let latest = points.get(index + 1).map_or(f64::INFINITY, |next| next.x);
            points[index] = Point::new(wanted.x.min(latest).max(earliest), wanted.y);
        }
        let radius = if handle.hovered() || handle.dragged() { 5.5 } else { 4.0 };
        let ink = colour(ChartLine::new("", 0, Vec::new()).colour);
        ui.painter().circle(centre, radius, ui.visuals().extreme_bg_color, (2.0, ink));
    }
    if let Some(at) = chart.interact_pointer_pos().filter(|_| chart.clicked()) {
        let new = point_at(&transform, at);
        points.insert(points.partition_point(|point| point.x <= new.x), new);
    }
}
