//! The tabs of the main area.

pub mod compare;
mod differences;
pub mod draw;
pub mod grid;
mod marks;
pub mod results;
mod section;
pub mod sweep;

use eframe::egui::{self, Rect};

use super::stage::Stage;
use super::widgets::Camera;
use crate::render::plane::Line;
use crate::render::{Figure, Panel};
use crate::scenario::Domain;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Tab {
    Draw,
    #[default]
    Results,
    Grid,
    Compare,
    Sweep,
}

impl Tab {
    pub const ALL: [(Self, &'static str); 5] = [
        (Self::Draw, "Draw"),
        (Self::Results, "Results"),
        (Self::Grid, "Grid"),
        (Self::Compare, "Compare"),
        (Self::Sweep, "Sweep"),
    ];
}

/// A tab as it is set up, at any time.
pub type Film = Box<dyn Fn(f64) -> Figure + Send + Sync>;

/// Where the user is looking. The tabs that show results share it.
pub struct Lookout {
    domain: Domain,
    pub camera: Camera,
    /// For the cut through the grid, and for a second run in another domain.
    pub second_camera: Camera,
    pub line: Line,
}

impl Lookout {
    pub fn new(domain: Domain) -> Self {
        Self { domain, camera: Camera::default(), second_camera: Camera::default(), line: Line::central(domain) }
    }

    /// Starts afresh if the domain has another shape.
    pub fn fit(&mut self, domain: Domain) {
        if domain.shown_bounds() != self.domain.shown_bounds() {
            *self = Self::new(domain);
        }
    }

    fn reset_button(&mut self, ui: &mut egui::Ui) {
        let is_moved =
            self.camera.zoom != 1.0 || self.second_camera.zoom != 1.0 || self.line != Line::central(self.domain);
        let button = ui.add_enabled(is_moved, egui::Button::new("Reset view"));
        if button.on_hover_text("Show the whole domain, with the section through its middle").clicked() {
            *self = Self::new(self.domain);
        }
    }
}

/// Divides an area into one for maps, which takes what it can use within bounds, and one for charts.
fn split(area: Rect, useful_width: f32) -> (Rect, Rect) {
    let width = useful_width.clamp(0.4 * area.width(), 0.64 * area.width());
    let (maps, charts) = area.split_left_right_at_x(area.left() + width);
    (maps, charts.with_min_x(charts.left() + 6.0))
}

fn toolbar(ui: &mut egui::Ui, stage: &Stage, contents: impl FnOnce(&mut egui::Ui)) {
    if !stage.is_bare {
        ui.horizontal_wrapped(contents);
    }
}

/// Takes the last line of the remaining space for a hint or a reading, and returns both parts.
fn with_footer(ui: &egui::Ui, stage: &Stage) -> (Rect, Rect) {
    let area = ui.available_rect_before_wrap();
    area.split_top_bottom_at_y(area.bottom() - if stage.is_bare { 0.0 } else { 20.0 })
}

fn footer(ui: &mut egui::Ui, area: Rect, text: impl Into<egui::WidgetText>) {
    if area.height() > 0.0 {
        let line = egui::UiBuilder::new().max_rect(area).layout(egui::Layout::left_to_right(egui::Align::Center));
        ui.scope_builder(line, |ui| ui.add(egui::Label::new(text).truncate()));
    }
}

/// Says in the middle of an empty tab what to do.
pub fn placeholder(ui: &mut egui::Ui, text: &str) {
    ui.centered_and_justified(|ui| ui.weak(text));
}

/// Maps in a row, and charts in a column beside them.
fn figure(title: String, maps: impl IntoIterator<Item = Panel>, charts: &[crate::render::Chart]) -> Figure {
    let charts = (!charts.is_empty()).then(|| charts.iter().cloned().map(Panel::Chart).collect());
    Figure { title, columns: maps.into_iter().map(|map| vec![map]).chain(charts).collect() }
}
