//! Charts on the screen.

use eframe::egui::{self, Rect, UiBuilder, vec2};
use egui_plot::{
    AxisHints, GridMark, HoverPosition, Line, LineStyle, Plot, PlotBounds, PlotPoints, PlotTransform, Points, VLine,
};

use crate::gui::style::{ACCENT, colour};
use crate::input::number;
use crate::render::axes::Axis;
use crate::render::{Chart, ChartLine};

const TITLE_HEIGHT: f32 = 20.0;
/// Room for half of the last tick's label.
const RIGHT_MARGIN: f32 = 14.0;
const AXIS_WIDTH: f32 = 54.0;
/// What a name on an axis takes, with its share of the gap to the next.
const LETTER_WIDTH: f32 = 10.5;
const X_LABEL_HEIGHT: f32 = 18.0;

/// Charts above each other that share the label of their horizontal axis.
pub fn charts(ui: &mut egui::Ui, area: Rect, charts: &[Chart]) {
    let has_label = charts.last().is_some_and(|last| !last.x.label.is_empty());
    let height = (area.height() - if has_label { X_LABEL_HEIGHT } else { 0.0 }) / charts.len().max(1) as f32;
    for (index, shown) in charts.iter().enumerate() {
        let slot = Rect::from_min_size(area.min + vec2(0.0, height * index as f32), vec2(area.width(), height));
        ui.scope_builder(UiBuilder::new().max_rect(slot).id_salt((index, area.left() as i32, &shown.title)), |ui| {
            chart(ui, shown);
        });
    }
    if let Some(last) = charts.last() {
        let (at, font) = (area.center_bottom() + vec2(24.0, 0.0), egui::FontId::proportional(12.5));
        ui.painter().text(at, egui::Align2::CENTER_BOTTOM, &last.x.label, font, ui.visuals().text_color());
    }
}

/// Charts in as many columns as suit the area's shape.
pub fn chart_grid(ui: &mut egui::Ui, area: Rect, all: &[Chart]) {
    let misfit = |rows: &usize| {
        let size = area.size() / vec2(all.len().div_ceil(*rows) as f32, *rows as f32);
        (size.x / size.y / 2.0).ln().abs() + if all.len().is_multiple_of(*rows) { 0.0 } else { 1.0 }
    };
    let rows = (1..=all.len()).min_by(|a, b| misfit(a).total_cmp(&misfit(b))).unwrap_or(1);
    let width = area.width() / all.len().div_ceil(rows) as f32;
    for (index, column) in all.chunks(rows).enumerate() {
        let left = area.left() + width * index as f32;
        charts(ui, area.with_min_x(left).with_max_x(left + width), column);
    }
}

/// A text that follows the pointer over a picture, without delay.
pub fn tooltip(response: &egui::Response, text: String) {
    let tooltip =
        egui::Tooltip::always_open(response.ctx.clone(), response.layer_id, response.id, egui::PopupAnchor::Pointer);
    tooltip.gap(14.0).show(|ui| ui.add(egui::Label::new(text).extend()));
}

/// Fills what `ui` has left. Returns the plot's response, and where on the screen its values lie.
pub fn chart(ui: &mut egui::Ui, chart: &Chart) -> (egui::Response, PlotTransform) {
    let (size, bounds) = (ui.available_size(), chart.bounds());
    let head = heading(ui, chart, Rect::from_min_size(ui.cursor().min, vec2(size.x - RIGHT_MARGIN, TITLE_HEIGHT)));
    ui.advance_cursor_after_rect(head);
    let mut x_ticks = chart.x.ticks([bounds.min.x, bounds.max.x], f64::from(size.x - 60.0) / 52.0);
    let longest = chart.x.names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
    if (longest * chart.x.names.len()) as f32 * LETTER_WIDTH > size.x - AXIS_WIDTH - RIGHT_MARGIN {
        x_ticks.iter_mut().skip(1).step_by(2).for_each(|(_, name)| name.insert(0, '\n'));
    }
    let y_ticks = chart.y.ticks([bounds.min.y, bounds.max.y], (f64::from(size.y - 40.0) / 28.0).max(4.0));
    let is_scattered = chart.series.iter().any(|series| !series.joined);
    let plot = Plot::new("chart")
        .height((size.y - head.height() - 6.0).max(30.0))
        .width(size.x - RIGHT_MARGIN)
        .min_size(vec2(40.0, 30.0))
        .show_y(false)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .allow_double_click_reset(false)
        .grid_color(ui.visuals().text_color().gamma_multiply(0.13))
        .x_grid_spacer(|_| marks(&x_ticks, bounds.size().x))
        .y_grid_spacer(|_| marks(&y_ticks, bounds.size().y))
        .custom_x_axes(vec![AxisHints::new_x().formatter(|mark, _| label(&x_ticks, mark))])
        .custom_y_axes(vec![AxisHints::new_y().min_thickness(AXIS_WIDTH).formatter(|mark, _| label(&y_ticks, mark))])
        .label_formatter(|hover| {
            let (HoverPosition::NearDataPoint { position, .. } | HoverPosition::Elsewhere { position }) = hover;
            Some(if is_scattered { place(chart, [position.x, position.y]) } else { reading(chart, position.x) })
        });
    let shown = plot.show(ui, |plot| {
        plot.set_plot_bounds(PlotBounds::from_min_max(bounds.min.into(), bounds.max.into()));
        for series in &chart.series {
            let stroke = series.stroke();
            for stretch in chart.stretches(series) {
                let points = || stretch.iter().map(|&point| <[f64; 2]>::from(point)).collect::<PlotPoints>();
                if series.marked {
                    plot.points(
                        Points::new(&series.name, points())
                            .color(colour(series.colour))
                            .radius(0.5 + series.radius() as f32),
                    );
                }
                if !series.joined {
                    continue;
                }
                let style = if stroke.dashed { LineStyle::dashed_loose() } else { LineStyle::Solid };
                plot.line(
                    // As a band, a line with jumps would be drawn filled.
                    Line::new(&series.name, points())
                        .allow_band(false)
                        .color(colour(stroke.colour))
                        .width(stroke.width as f32)
                        .style(style),
                );
            }
        }
        if let Some(x) = chart.marker {
            plot.vline(VLine::new("", x).color(ACCENT.gamma_multiply(0.7)).width(1.0));
        }
    });
    shown
        .response
        .widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, format!("Chart of {}", chart.title)));
    (shown.response, shown.transform)
}

/// Draws the title and the legend from `line` down, and returns what they take. The legend goes on in further lines.
fn heading(ui: &mut egui::Ui, chart: &Chart, line: Rect) -> Rect {
    const SAMPLE: f32 = 12.0;
    let text = |text: String, size| {
        ui.painter().layout_no_wrap(text, egui::FontId::proportional(size), ui.visuals().text_color())
    };
    let entries: Vec<_> = chart.named().map(|series| (series.colour, text(series.name.clone(), 12.0))).collect();
    let needed = |name: &egui::Galley| name.size().x + SAMPLE + 11.0;
    let (title, legend) =
        (text(chart.heading(), 14.0).size().x, entries.iter().map(|(_, name)| needed(name)).sum::<f32>());
    let inset = (line.width() - title - legend - 8.0).clamp(6.0, AXIS_WIDTH);
    let mut start = egui::pos2(line.right() - legend + 8.0, line.bottom() - 9.0);
    if inset + title + legend > line.width() {
        start.x = f32::INFINITY;
    }
    for (ink, name) in entries {
        if start.x + needed(&name) > line.right() + 9.0 {
            start = egui::pos2(line.left() + inset, start.y + 15.0);
        }
        ui.painter().line_segment([start, start + vec2(SAMPLE, 0.0)], (2.0, colour(ink)));
        ui.painter().galley(start + vec2(SAMPLE + 3.0, -name.size().y / 2.0), name.clone(), ui.visuals().text_color());
        start.x += needed(&name);
    }
    let layout = egui::Layout::left_to_right(egui::Align::Center);
    let area = UiBuilder::new().max_rect(line.with_min_x(line.left() + inset)).layout(layout);
    ui.new_child(area).add(egui::Label::new(chart.heading()).truncate());
    line.with_max_y(line.bottom().max(start.y + 7.0))
}

/// The values on both axes.
fn place(chart: &Chart, positions: [f64; 2]) -> String {
    let value =
        |(axis, position): (&Axis, f64)| number::short(if axis.log { 10.0_f64.powf(position) } else { position }, 4);
    let [across, up] = [(&chart.x, positions[0]), (&chart.y, positions[1])].map(value);
    format!("{}: {across}\n{}: {up}", chart.x.label, chart.title)
}

/// The values of the curves at a position on the horizontal axis.
pub fn reading(chart: &Chart, position: f64) -> String {
    let place = number::short(chart.x.unit.shown(if chart.x.log { 10.0_f64.powf(position) } else { position }), 5);
    let line = |series: &ChartLine| {
        let name = if series.name.is_empty() { &chart.title } else { &series.name };
        Some(format!("\n{name}: {}", number::short(chart.y.unit.shown(chart.value_at(series, position)?), 4)))
    };
    let heading =
        chart.x.names.get(position.round() as usize).cloned().unwrap_or(format!("{}: {place}", chart.x.label));
    format!("{heading}{}", chart.series.iter().rev().filter_map(line).collect::<String>())
}

/// Grid lines at the ticks. Each claims to be as far from the next as the axis is long, so that none is faded out.
fn marks(ticks: &[(f64, String)], length: f64) -> Vec<GridMark> {
    ticks.iter().map(|&(value, _)| GridMark { value, step_size: length }).collect()
}

fn label(ticks: &[(f64, String)], mark: GridMark) -> String {
    ticks.iter().find(|(value, _)| *value == mark.value).map(|(_, text)| text.clone()).unwrap_or_default()
}
