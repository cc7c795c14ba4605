//! Charts on the screen.

use eframe::egui::{self, Rect, UiBuilder, vec2};
use egui_plot::{AxisHints, GridMark, HoverPosition, Line, LineStyle, Plot, PlotBounds, PlotPoints, Points, VLine};

use crate::gui::style::{ACCENT, colour};
use crate::input::number;
use crate::render::chart::BACKDROP;
use crate::render::{Chart, Series};

const TITLE_HEIGHT: f32 = 20.0;
/// Room for half of the last tick's label.
const RIGHT_MARGIN: f32 = 14.0;
const AXIS_WIDTH: f32 = 54.0;
const X_LABEL_HEIGHT: f32 = 18.0;

/// Charts above each other that share the label of their horizontal axis.
pub fn charts(ui: &mut egui::Ui, area: Rect, charts: &[Chart]) {
    let height = (area.height() - X_LABEL_HEIGHT) / charts.len().max(1) as f32;
    for (index, shown) in charts.iter().enumerate() {
        let slot = Rect::from_min_size(area.min + vec2(0.0, height * index as f32), vec2(area.width(), height));
        ui.scope_builder(UiBuilder::new().max_rect(slot).id_salt((index, area.left() as i32, &shown.title)), |ui| {
            chart(ui, shown)
        });
    }
    if let Some(last) = charts.last() {
        let (at, font) = (area.center_bottom() + vec2(24.0, 0.0), egui::FontId::proportional(12.5));
        ui.painter().text(at, egui::Align2::CENTER_BOTTOM, &last.x.label, font, ui.visuals().text_color());
    }
}

fn chart(ui: &mut egui::Ui, chart: &Chart) {
    let (size, bounds) = (ui.available_size(), chart.bounds());
    ui.allocate_ui_with_layout(vec2(size.x, TITLE_HEIGHT), egui::Layout::left_to_right(egui::Align::Max), |ui| {
        let line = ui.available_rect_before_wrap();
        ui.set_max_width(AXIS_WIDTH + legend(ui, chart, line.with_min_x(line.left() + AXIS_WIDTH)));
        ui.add_space(AXIS_WIDTH);
        ui.add(egui::Label::new(&chart.title).truncate());
    });
    let x_ticks = chart.x.ticks([bounds.min.x, bounds.max.x], f64::from(size.x - 60.0) / 52.0);
    let y_ticks = chart.y.ticks([bounds.min.y, bounds.max.y], (f64::from(size.y - 40.0) / 28.0).max(4.0));
    let plot = Plot::new("chart")
        .height((size.y - TITLE_HEIGHT - 6.0).max(30.0))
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
            Some(reading(chart, position.x))
        });
    let shown = plot.show(ui, |plot| {
        plot.set_plot_bounds(PlotBounds::from_min_max(bounds.min.into(), bounds.max.into()));
        for series in &chart.series {
            let stroke = series.stroke();
            for stretch in chart.stretches(series) {
                let points = || stretch.iter().map(|&point| <[f64; 2]>::from(point)).collect::<PlotPoints>();
                if series.marked {
                    plot.points(Points::new(&series.name, points()).color(colour(series.colour)).radius(3.0));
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
}

/// Draws the legend at the right end of the title's line, and returns the width that is left for the title.
///
/// Short of room it does without the backdrop, then with the first word of each name, and then cuts into the title.
fn legend(ui: &egui::Ui, chart: &Chart, line: Rect) -> f32 {
    const SAMPLE: f32 = 12.0;
    let text = |text: &str, size| {
        ui.painter().layout_no_wrap(text.into(), egui::FontId::proportional(size), ui.visuals().weak_text_color())
    };
    let entries = |(has_backdrop, words): (bool, usize)| {
        let named =
            chart.series.iter().filter(|series| !series.name.is_empty() && (has_backdrop || series.colour != BACKDROP));
        named
            .map(|series| (series, text(&series.name.split(' ').take(words).collect::<Vec<_>>().join(" "), 12.0)))
            .collect::<Vec<_>>()
    };
    let needed = |name: &egui::Galley| name.size().x + SAMPLE + 11.0;
    let width =
        |entries: &[(&Series, std::sync::Arc<egui::Galley>)]| entries.iter().map(|(_, name)| needed(name)).sum::<f32>();
    let title = text(&chart.title, 14.0).size().x;
    let fitting = [(true, usize::MAX), (false, usize::MAX)]
        .into_iter()
        .map(entries)
        .find(|entries| width(entries) + title + RIGHT_MARGIN < line.width());
    let entries = fitting.unwrap_or_else(|| entries((false, 1)));
    let room = (line.width() - width(&entries) - RIGHT_MARGIN).max(0.0);
    let mut start = egui::pos2(line.left() + room + 8.0, line.bottom() - 8.0);
    for (series, name) in entries {
        ui.painter().line_segment([start, start + vec2(SAMPLE, 0.0)], (2.0, colour(series.colour)));
        ui.painter().galley(start + vec2(SAMPLE + 3.0, -name.size().y / 2.0), name.clone(), ui.visuals().text_color());
        start.x += needed(&name);
    }
    room
}

/// The values of the curves at a position on the horizontal axis.
fn reading(chart: &Chart, position: f64) -> String {
    let place = number::short(chart.x.unit.shown(if chart.x.log { 10.0_f64.powf(position) } else { position }), 5);
    let line = |series: &Series| {
        let name = if series.name.is_empty() { &chart.title } else { &series.name };
        Some(format!("\n{name}: {}", number::short(chart.y.unit.shown(chart.value_at(series, position)?), 4)))
    };
    format!("{}: {place}{}", chart.x.label, chart.series.iter().rev().filter_map(line).collect::<String>())
}

/// Grid lines at the ticks. Each claims to be as far from the next as the axis is long, so that none is faded out.
fn marks(ticks: &[(f64, String)], length: f64) -> Vec<GridMark> {
    ticks.iter().map(|&(value, _)| GridMark { value, step_size: length }).collect()
}

fn label(ticks: &[(f64, String)], mark: GridMark) -> String {
    ticks.iter().find(|(value, _)| *value == mark.value).map(|(_, text)| text.clone()).unwrap_or_default()
}
