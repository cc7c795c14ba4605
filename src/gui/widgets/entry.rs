//! Typed values. They take effect on Enter or on leaving the field, and are never rounded or clamped.

use eframe::egui::{self, Id, Response, RichText, Sense, vec2};

use crate::gui::names;
use crate::input::number;
use crate::scenario::Problem;

const LABEL_WIDTH: f32 = 122.0;
const ENTRY_WIDTH: f32 = 76.0;

/// A one-line field. `take` is given what was typed, and may refuse it with a reason; then the text stays.
fn entry(
    ui: &mut egui::Ui,
    id: Id,
    shown: String,
    width: f32,
    take: impl FnOnce(&str) -> Result<(), String>,
) -> (Response, Option<String>) {
    // What is being typed, the value that it was typed over, and why it was refused.
    type Typing = (String, String, Option<String>);
    let typing = ui.data(|data| data.get_temp::<Typing>(id)).filter(|(_, over, _)| *over == shown);
    let (mut text, _, mut refusal) = typing.unwrap_or_else(|| (shown.clone(), String::new(), None));
    let mut edit = egui::TextEdit::singleline(&mut text).id(id).desired_width(width - 8.0);
    if refusal.is_some() {
        edit = edit.text_color(ui.visuals().error_fg_color);
    }
    let mut output = edit.show(ui);
    let response = output.response.response.clone();
    if response.gained_focus() {
        let all =
            egui::text::CCursorRange::two(egui::text::CCursor::new(0), egui::text::CCursor::new(text.chars().count()));
        output.state.cursor.set_char_range(Some(all));
        output.state.store(ui.ctx(), id);
    }
    if response.lost_focus() {
        let is_dropped = text == shown || ui.input(|input| input.key_pressed(egui::Key::Escape));
        refusal = if is_dropped { None } else { take(&text).err() };
    }
    let is_kept = response.has_focus() || refusal.is_some();
    ui.data_mut(|data| {
        if is_kept {
            data.insert_temp(id, (text, shown, refusal.clone()));
        } else {
            data.remove::<Typing>(id)
        }
    });
    (response, refusal)
}

pub fn text_entry(ui: &mut egui::Ui, key: &str, value: &mut String, width: f32) -> Response {
    let (response, _) = entry(ui, Id::unique(key), value.clone(), width, |text| {
        text.trim().clone_into(value);
        Ok(())
    });
    ui.ctx().accesskit_node_builder(response.id, |node| node.set_label(key));
    response
}

/// A field for a number, named `key` to assistive tools. Returns why its text is refused, if it is.
pub fn number_entry(ui: &mut egui::Ui, key: &str, value: &mut f64) -> (Response, Option<String>) {
    let (response, refusal) = entry(ui, Id::unique(key), number::exact(*value), ENTRY_WIDTH, |text| {
        if number::is_ambiguous(text, ',') {
            return Err(format!(
                "\"{text}\" may mean {} or {}; type one of them",
                text.replace(',', "."),
                text.replace(',', "")
            ));
        }
        let percent =
            text.trim().strip_suffix('%').and_then(number::parse).map(|typed| number::round(typed / 100.0, 15));
        *value = percent.or_else(|| number::parse(text)).filter(|typed| !typed.is_nan()).ok_or(format!(
            "\"{text}\" is not a number, so {} stays in use; type it like 0.001 or 1e-3",
            number::exact(*value)
        ))?;
        Ok(())
    });
    ui.ctx().accesskit_node_builder(response.id, |node| node.set_label(key));
    (response, refusal)
}

/// Rows of labelled values, with what is wrong with each below it.
#[derive(Clone, Copy)]
pub struct Form<'a> {
    pub problems: &'a [Problem],
}

impl Form<'_> {
    pub fn label(ui: &mut egui::Ui, text: &str, sense: Sense) -> Response {
        let layout = egui::Layout::left_to_right(egui::Align::Center);
        let cell = ui.allocate_ui_with_layout(vec2(LABEL_WIDTH, 22.0), layout, |ui| {
            ui.set_min_width(LABEL_WIDTH);
            ui.add(egui::Label::new(text).truncate().sense(sense))
        });
        cell.inner
    }

    /// A number with its label, unit and physical meaning. Dragging the label scales it.
    pub fn number(self, ui: &mut egui::Ui, key: &str, [label, unit, meaning]: [&str; 3], value: &mut f64) {
        let row = ui.horizontal(|ui| {
            let label = Self::label(ui, label, Sense::DRAG)
                .on_hover_text(format!("{meaning}\nType a value, or drag this label."));
            Self::scale_by_drag(ui, &label, value);
            let (entry, refusal) = number_entry(ui, key, value);
            entry.on_hover_text(meaning);
            ui.add(egui::Label::new(RichText::new(unit).weak()).truncate());
            refusal
        });
        self.complain(ui, key, row.inner);
    }

    /// Scales a value while `handle` is dragged sideways.
    pub fn scale_by_drag(ui: &egui::Ui, handle: &Response, value: &mut f64) {
        if handle.hovered() || handle.dragged() {
            ui.ctx().set_cursor_icon(egui::CursorIcon::ResizeHorizontal);
        }
        if handle.drag_started() {
            ui.data_mut(|data| data.insert_temp(handle.id, *value));
        }
        let moved = handle.total_drag_delta().filter(|moved| moved.x != 0.0);
        if let (Some(moved), Some(start)) = (moved, ui.data(|data| data.get_temp::<f64>(handle.id))) {
            *value = number::round(start * (f64::from(moved.x) / 200.0).exp(), 3);
        }
    }

    /// Shows `refusal`, or else the problems of `key`.
    pub fn complain(self, ui: &mut egui::Ui, key: &str, refusal: Option<String>) {
        let own = self
            .problems
            .iter()
            .filter(|problem| problem.key == key)
            .map(|problem| format!("This {}", problem.message));
        for message in refusal.map_or_else(|| own.collect(), |refusal| vec![refusal]) {
            ui.add(
                egui::Label::new(
                    RichText::new(names::sentence(&message) + ".").small().color(ui.visuals().error_fg_color),
                )
                .wrap(),
            );
        }
    }

    /// A labelled choice among named values.
    pub fn choice<T: Copy + PartialEq>(
        ui: &mut egui::Ui,
        [label, meaning]: [&str; 2],
        value: &mut T,
        options: &[(&str, T)],
    ) {
        ui.horizontal(|ui| {
            let name = Self::label(ui, label, Sense::hover()).on_hover_text(meaning);
            let chosen = options.iter().find(|(_, option)| option == value).map_or("", |(name, _)| name);
            let combo = egui::ComboBox::from_id_salt(label).selected_text(chosen).width(130.0).show_ui(ui, |ui| {
                for &(name, option) in options {
                    ui.selectable_value(value, option, name);
                }
            });
            combo.response.labelled_by(name.id);
        });
    }
}
