//! Buttons by rank: tabs, tools with icons, and joined choices among a few.

use std::sync::Arc;

use eframe::egui::{self, Color32, CornerRadius, Galley, Rect, Response, Sense, StrokeKind, vec2};

use crate::gui::style::{self, ACCENT, Icon};

const ICON_SIZE: f32 = 15.0;
const ICON_GAP: f32 = 5.0;
const PADDING: f32 = 7.0;
const ROUNDING: u8 = 4;

/// What a button shows: an icon, a text, or both.
struct Face {
    icon: Option<Icon>,
    text: Arc<Galley>,
}

impl Face {
    fn new(ui: &egui::Ui, icon: Option<Icon>, text: &str, size: f32) -> Self {
        let text = ui.painter().layout_no_wrap(text.into(), egui::FontId::proportional(size), Color32::PLACEHOLDER);
        Self { icon, text }
    }

    fn width(&self) -> f32 {
        let gap = if self.text.is_empty() { 0.0 } else { ICON_GAP };
        self.text.size().x + self.icon.map_or(0.0, |_| ICON_SIZE + gap)
    }

    fn size(&self, ui: &egui::Ui) -> egui::Vec2 {
        let height = style::row_height(ui);
        vec2((self.width() + 2.0 * PADDING).max(height), height)
    }

    fn paint(&self, painter: &egui::Painter, left: f32, area: Rect, colour: Color32) {
        if let Some(icon) = self.icon {
            let centre = egui::pos2(left + ICON_SIZE / 2.0, area.center().y);
            painter.text(centre, egui::Align2::CENTER_CENTER, icon.unicode(), style::icon_font(ICON_SIZE), colour);
        }
        let corner = egui::pos2(left + self.width(), area.center().y) - self.text.size() * vec2(1.0, 0.5);
        painter.galley(corner, self.text.clone(), colour);
    }

    fn paint_centred(&self, ui: &egui::Ui, area: Rect, colour: Color32) {
        self.paint(ui.painter(), area.center().x - self.width() / 2.0, area, colour);
    }
}

fn named(ui: &egui::Ui, response: Response, name: &str, is_selected: bool) -> Response {
    response.widget_info(|| egui::WidgetInfo::selected(egui::Role::Button, ui.is_enabled(), is_selected, name));
    response
}

/// Tints what is selected or pointed at. Returns the colour of its face.
fn highlight(ui: &egui::Ui, response: &Response, is_selected: bool) -> Color32 {
    let visuals = ui.visuals();
    if is_selected {
        ui.painter().rect_filled(
            response.rect,
            ROUNDING,
            ACCENT.gamma_multiply(if visuals.dark_mode { 0.4 } else { 0.16 }),
        );
    } else if response.hovered() || response.has_focus() {
        ui.painter().rect_filled(response.rect, ROUNDING, visuals.widgets.hovered.weak_bg_fill);
    }
    if is_selected { visuals.hyperlink_color } else { visuals.text_color() }
}

/// An icon without a frame, and perhaps a `text` beside it. `name` is what assistive tools call it.
pub fn tool(ui: &mut egui::Ui, icon: Icon, [text, name]: [&str; 2], is_selected: bool) -> Response {
    let face = Face::new(ui, Some(icon), text, 14.0);
    let response = ui.allocate_response(face.size(ui), Sense::click());
    face.paint_centred(ui, response.rect, highlight(ui, &response, is_selected));
    named(ui, response, name, is_selected)
}

/// The same, greyed if there is an `obstacle`. Its tooltip is that, or else `meaning`.
pub fn tool_unless(ui: &mut egui::Ui, obstacle: Option<&str>, icon: Icon, texts: [&str; 2], meaning: &str) -> bool {
    let button = ui.add_enabled(obstacle.is_none(), |ui: &mut egui::Ui| tool(ui, icon, texts, false));
    button.on_hover_text(meaning).on_disabled_hover_text(obstacle.unwrap_or_default()).clicked()
}

/// An icon alone, with its name as its tooltip. Returns whether it was clicked.
pub fn icon(ui: &mut egui::Ui, is_enabled: bool, icon: Icon, name: &str) -> bool {
    tool_unless(ui, (!is_enabled).then_some(name), icon, ["", name], name)
}

/// A line of a list, `width` wide.
pub fn row(ui: &mut egui::Ui, icon: Option<Icon>, text: &str, width: f32, is_selected: bool) -> Response {
    let response = ui.allocate_response(vec2(width, style::row_height(ui)), Sense::click());
    let colour = highlight(ui, &response, is_selected);
    let mut job = egui::text::LayoutJob::simple_singleline(text.into(), egui::FontId::proportional(14.0), colour);
    job.wrap = egui::text::TextWrapping::truncate_at_width(width - 4.0 - ICON_SIZE - ICON_GAP);
    // Without an icon, its place is left for a swatch.
    let left = response.rect.left() + 3.0 + if icon.is_some() { 0.0 } else { ICON_SIZE + ICON_GAP };
    Face { icon, text: ui.painter().layout_job(job) }.paint(ui.painter(), left, response.rect, colour);
    named(ui, response, text, is_selected)
}

/// The chosen one is underlined at the foot of its bar.
pub fn tab(ui: &mut egui::Ui, icon: Option<Icon>, name: &str, is_selected: bool) -> Response {
    let face = Face::new(ui, icon, name, 15.0);
    let response = ui.allocate_response(face.size(ui) + vec2(2.0, 8.0), Sense::click());
    let (visuals, area) = (ui.visuals(), response.rect);
    let is_pointed_at = response.hovered() || response.has_focus();
    let colour = if is_selected { visuals.hyperlink_color } else { visuals.text_color() };
    if is_selected || is_pointed_at {
        let line = if is_selected { colour } else { visuals.weak_text_color() };
        ui.painter().rect_filled(area.with_min_y(area.bottom() - 2.5), 0, line);
    }
    face.paint_centred(ui, area, colour);
    named(ui, response, name, is_selected)
}

/// One part of a joined control.
#[derive(Clone, Copy)]
pub struct Segment<'a, T> {
    pub value: T,
    pub text: &'a str,
    /// Its tooltip, which for one that is not enabled says why.
    pub meaning: &'a str,
    pub is_enabled: bool,
}

impl<'a, T> Segment<'a, T> {
    pub fn new(value: T, text: &'a str, meaning: &'a str) -> Self {
        Self { value, text, meaning, is_enabled: true }
    }
}

/// A choice among a few, as one control. Returns whether one was clicked.
pub fn joined<T: Copy + PartialEq>(ui: &mut egui::Ui, chosen: &mut T, segments: &[Segment<T>]) -> bool {
    let faces: Vec<Face> = segments.iter().map(|segment| Face::new(ui, None, segment.text, 14.0)).collect();
    let width = faces.iter().map(|face| face.size(ui).x).sum();
    let (id, whole) = ui.allocate_space(vec2(width, style::row_height(ui)));
    let visuals = ui.visuals().clone();
    let rim = egui::Stroke::new(1.0, visuals.text_color().gamma_multiply(0.25));
    ui.painter().rect_filled(whole, ROUNDING, visuals.extreme_bg_color);
    let (mut left, mut is_clicked) = (whole.left(), false);
    for (index, (segment, face)) in segments.iter().zip(&faces).enumerate() {
        let area = whole.with_min_x(left).with_max_x(left + face.size(ui).x);
        let sense = if segment.is_enabled { Sense::click() } else { Sense::hover() };
        let mut response = named(ui, ui.interact(area, id.with(index), sense), segment.text, segment.value == *chosen);
        if !segment.meaning.is_empty() {
            response = response.on_hover_text(segment.meaning);
        }
        if response.clicked() {
            *chosen = segment.value;
            is_clicked = true;
        }
        let [west, east] = [0, segments.len() - 1].map(|end| if index == end { ROUNDING } else { 0 });
        let corners = CornerRadius { nw: west, sw: west, ne: east, se: east };
        let (fill, colour) = match segment.is_enabled {
            _ if segment.value == *chosen => (ACCENT, Color32::WHITE),
            true if response.hovered() || response.has_focus() => {
                (visuals.widgets.hovered.weak_bg_fill, visuals.text_color())
            }
            true => (Color32::TRANSPARENT, visuals.text_color()),
            false => (Color32::TRANSPARENT, visuals.text_color().gamma_multiply(0.35)),
        };
        ui.painter().rect_filled(area, corners, fill);
        face.paint_centred(ui, area, colour);
        if index > 0 {
            ui.painter().vline(left, whole.y_range(), rim);
        }
        left = area.right();
    }
    ui.painter().rect_stroke(whole, ROUNDING, rim, StrokeKind::Inside);
    is_clicked
}
