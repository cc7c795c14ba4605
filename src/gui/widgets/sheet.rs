//! A grid of cells whose header and first columns stay in view. Only the cells in view are made.

use eframe::egui::{self, Rect, UiBuilder, vec2};

use crate::gui::style;

const GAP: f32 = 4.0;

pub struct Sheet<'a> {
    pub name: &'a str,
    /// Of each column.
    pub widths: &'a [f32],
    /// The columns that stay in view.
    pub frozen: usize,
    /// What stands over some columns: its title, and their number. They cover all columns in turn.
    pub groups: &'a [(String, usize)],
    pub rows: usize,
}

impl Sheet<'_> {
    /// `cell` is given the row, or `None` for the header, and the column.
    pub fn show(&self, ui: &mut egui::Ui, area: Rect, mut cell: impl FnMut(&mut egui::Ui, Option<usize>, usize)) {
        let mut edges = vec![0.0];
        self.widths.iter().for_each(|width| edges.push(edges[edges.len() - 1] + width + 2.0 * GAP));
        let height = style::row_height(ui) + 3.0;
        let header = 2.0 * height + 2.0;
        let size = vec2(edges[self.widths.len()], header + height * self.rows as f32);
        let ui = &mut ui.new_child(UiBuilder::new().max_rect(area).id_salt(self.name));
        ui.spacing_mut().scroll = egui::style::ScrollStyle::solid();
        egui::ScrollArea::both().auto_shrink(false).show_viewport(ui, |ui, viewport| {
            let origin = ui.max_rect().min;
            ui.allocate_space(size);
            let visible = viewport.translate(origin.to_vec2()).intersect(Rect::from_min_size(origin, size));
            let corner = visible.min + vec2(edges[self.frozen], header);
            // Where some columns lie, and what they may cover.
            let across = |first: usize, count: usize| {
                let (left, clip) = match first < self.frozen {
                    true => (visible.left(), visible),
                    false => (origin.x, visible.with_min_x(corner.x)),
                };
                (egui::Rangef::new(left + edges[first], left + edges[first + count]), clip)
            };
            let row_top = |row: usize| origin.y + header + height * row as f32;

            let body = ui.painter().with_clip_rect(visible.with_min_y(corner.y));
            for top in (0..self.rows).step_by(2).map(row_top) {
                body.rect_filled(visible.with_min_y(top).with_max_y(top + height), 0, ui.visuals().faint_bg_color);
            }
            let line = ui.visuals().widgets.noninteractive.bg_stroke;
            ui.painter().hline(visible.x_range(), corner.y - 1.0, line);
            let mut first = 0;
            for (title, count) in self.groups {
                let (span, clip) = across(first, *count);
                let place = Rect::from_x_y_ranges(span, visible.top()..=visible.top() + height);
                within(ui, place, clip, ("group", first), |ui| {
                    ui.add(egui::Label::new(egui::RichText::new(title).strong()).truncate());
                });
                if first > 0 {
                    ui.painter().with_clip_rect(clip).vline(span.min + 0.5, visible.y_range(), line);
                }
                first += count;
            }

            for row in [None].into_iter().chain((0..self.rows).map(Some)) {
                let top = row.map_or(visible.top() + height, row_top);
                for column in 0..self.widths.len() {
                    let (span, clip) = across(column, 1);
                    let clip = if row.is_some() { clip.with_min_y(corner.y) } else { clip };
                    within(ui, Rect::from_x_y_ranges(span, top..=top + height), clip, (row, column), |ui| {
                        cell(ui, row, column)
                    });
                }
            }
        });
    }
}

fn within(ui: &mut egui::Ui, place: Rect, clip: Rect, id: impl egui::AsIdSalt, contents: impl FnOnce(&mut egui::Ui)) {
    if place.intersect(clip).is_positive() {
        let layout = egui::Layout::left_to_right(egui::Align::Center);
        let ui = &mut ui.new_child(UiBuilder::new().max_rect(place.shrink2(vec2(GAP, 0.0))).layout(layout).id_salt(id));
        ui.shrink_clip_rect(clip.intersect(place));
        contents(ui);
    }
}
