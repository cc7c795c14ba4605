//! Charts on the screen.

use eframe::egui::{self, Rect, UiBuilder, vec2};
use egui_plot::{AxisHints, GridMark, HoverPosition, Line, LineStyle, Plot, PlotBounds, PlotPoints, Points, VLine};

use crate::gui::style::{ACCENT, colour};
use crate::input::number;
use crate::render::chart::BACKDROP;
use crate::render::{Chart, Series, axes};

const TITLE_HEIGHT: f32 = 20.0;
/// Room for half of the last tick's label.
const RIGHT_MARGIN: f32 = 14.0;
const X_LABEL_HEIGHT: f32 = 18.0;

/// Charts above each other that share the label of their horizontal axis. `marker` is a position on it.
pub fn charts(ui: &mut egui::Ui, area: Rect, charts: &[Chart], marker: Option<f64>) {
    let height = (area.height() - X_LABEL_HEIGHT) / charts.len().max(1) as f32;
    for (index, shown) in charts.iter().enumerate() {
        let slot = Rect::from_min_size(area.min + vec2(0.0, height * index as f32), vec2(area.width(), height));
        ui.scope_builder(UiBuilder::new().max_rect(slot).id_salt((index, area.left() as i32, &shown.title)), |ui| {
            chart(ui, shown, marker)
        });
    }
    if let Some(last) = charts.last() {
        let (at, font) = (area.center_bottom() + vec2(24.0, 0.0), egui::FontId::proportional(12.5));
        ui.painter().text(at, egui::Align2::CENTER_BOTTOM, &last.x.label, font, ui.visuals().text_color());
    }
}

fn chart(ui: &mut egui::Ui, chart: &Chart, marker: Option<f64>) {
    let (size, bounds) = (ui.available_size(), chart.bounds());
    ui.allocate_ui_with_layout(vec2(size.x, TITLE_HEIGHT), egui::Layout::left_to_right(egui::Align::Max), |ui| {
        ui.add_space(54.0);
        ui.add(egui::Label::new(&chart.title).truncate());
        legend(ui, chart);
    });
    let x_ticks = axes::ticks(bounds.min.x, bounds.max.x, f64::from(size.x - 60.0) / 52.0, chart.x.log);
    let y_ticks = axes::ticks(bounds.min.y, bounds.max.y, (f64::from(size.y - 40.0) / 28.0).max(4.0), chart.y.log);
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
        .custom_y_axes(vec![AxisHints::new_y().min_thickness(54.0).formatter(|mark, _| label(&y_ticks, mark))])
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
        if let Some(x) = marker {
            plot.vline(VLine::new("", x).color(ACCENT.gamma_multiply(0.7)).width(1.0));
        }
    });
    shown
        .response
        .widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, format!("Chart of {}", chart.title)));
}

/// At the right end of the title's line, as many names as fit. The backdrop is the first to do without.
fn legend(ui: &egui::Ui, chart: &Chart) {
    const SAMPLE: f32 = 16.0;
    let (backdrop, own): (Vec<_>, Vec<_>) = chart.series.iter().partition(|series| series.colour == BACKDROP);
    let (line, mut width, mut entries) = (ui.available_rect_before_wrap(), RIGHT_MARGIN, Vec::new());
    for series in own.into_iter().chain(backdrop).filter(|series| !series.name.is_empty()) {
        let font = egui::FontId::proportional(12.0);
        let name = ui.painter().layout_no_wrap(series.name.clone(), font, ui.visuals().weak_text_color());
        let needed = name.size().x + SAMPLE + 14.0;
        if width + needed <= line.width() {
            width += needed;
            entries.push((series, name, needed));
        }
    }
    let mut start = egui::pos2(line.right() - width + 10.0, line.bottom() - 8.0);
    for (series, name, needed) in entries {
        ui.painter().line_segment([start, start + vec2(SAMPLE, 0.0)], (2.0, colour(series.colour)));
        ui.painter().galley(start + vec2(SAMPLE + 4.0, -name.size().y / 2.0), name, ui.visuals().text_color());
        start.x += needed;
    }
}

/// The values of the curves at a position on the horizontal axis.
fn reading(chart: &Chart, position: f64) -> String {
    let place = number::short(if chart.x.log { 10.0_f64.powf(position) } else { position }, 5);
    let line = |series: &Series| {
        let name = if series.name.is_empty() { &chart.title } else { &series.name };
        Some(format!("\n{name}: {}", number::short(chart.value_at(series, position)?, 4)))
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
