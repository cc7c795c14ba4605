//! What every tab has around its pictures.

use eframe::egui::{self, Align2, Margin, Rect};

use crate::gui::widgets::Stage;

/// How much of outdated pictures still shows.
const DIMMED: f32 = 0.4;

pub fn toolbar(ui: &mut egui::Ui, stage: &Stage, contents: impl FnOnce(&mut egui::Ui)) {
    if !stage.is_bare {
        ui.horizontal_wrapped(contents);
    }
}

/// Takes the last line of the remaining space for a hint or a reading, and returns both parts.
pub fn split_off_footer(ui: &egui::Ui, stage: &Stage) -> (Rect, Rect) {
    let area = ui.available_rect_before_wrap();
    area.split_top_bottom_at_y(area.bottom() - if stage.is_bare { 0.0 } else { 18.0 })
}

/// Begins pictures that are all of the present run. Returns their area, and that of the footer.
pub fn body(ui: &mut egui::Ui, stage: &Stage) -> (Rect, Rect) {
    let (area, footer) = split_off_footer(ui, stage);
    mark_standing(ui, stage, area);
    (area, footer)
}

/// Marks the pictures that are going to fill `area` as a sketch, or dims them and says why they are outdated.
pub fn mark_standing(ui: &mut egui::Ui, stage: &Stage, area: Rect) {
    // The short wait for a run's first slab passes without a flash.
    let dimness = ui.ctx().animate_bool_with_time(egui::Id::unique("outdated"), stage.staleness.is_some(), 0.3);
    ui.multiply_opacity(1.0 - (1.0 - DIMMED) * dimness * dimness);
    let (text, pivot, margin) = match (stage.staleness, stage.sketch_mark) {
        (Some(reason), _) => (reason.to_owned(), Align2::CENTER_CENTER, Margin::same(8)),
        (None, Some(mark)) => (mark.to_owned(), Align2::RIGHT_BOTTOM, Margin::symmetric(7, 1)),
        (None, None) => return,
    };
    // The small mark lies in the footer, where it covers no picture.
    let within = if stage.staleness.is_some() { area } else { area.with_max_y(ui.max_rect().bottom() + 4.0) };
    let badge = egui::Area::new(egui::Id::unique(("badge", &text))).pivot(pivot).fixed_pos(pivot.pos_in_rect(&within));
    badge.interactable(false).fade_in(false).show(ui.ctx(), |ui| {
        let colour = ui.visuals().warn_fg_color;
        let frame =
            egui::Frame::popup(ui.style()).stroke((1.0, colour)).shadow(egui::Shadow::NONE).inner_margin(margin);
        frame.show(ui, |ui| ui.add(egui::Label::new(egui::RichText::new(text).color(colour)).extend()));
    });
}

pub fn footer(ui: &mut egui::Ui, area: Rect, text: impl Into<egui::WidgetText>) {
    if area.height() > 0.0 {
        let line = egui::UiBuilder::new().max_rect(area).layout(egui::Layout::left_to_right(egui::Align::Center));
        ui.new_child(line).add(egui::Label::new(text).truncate());
    }
}

/// Says in the middle of an empty tab what to do.
pub fn placeholder(ui: &mut egui::Ui, text: &str) {
    ui.centered_and_justified(|ui| ui.weak(text));
}

/// The items of a tab that are on show, each with its number: all, or the one that is maximised.
pub fn on_show<T>(all: impl IntoIterator<Item = T>, maximised: &mut Option<usize>) -> (Vec<usize>, Vec<T>) {
    let all: Vec<T> = all.into_iter().collect();
    maximised.take_if(|index| *index >= all.len() || all.len() == 1);
    all.into_iter().enumerate().filter(|(index, _)| maximised.is_none_or(|own| own == *index)).unzip()
}
