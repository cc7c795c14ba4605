//! Rows of labelled values, each with its unit and with what is wrong with it.

use std::cell::Cell;

use eframe::egui::{self, Id, Response, RichText, Sense, vec2};

use super::entry::{Entered, NumberEntry};
use crate::gui::{names, style};
use crate::input::number;
use crate::scenario::keys::{self, Range};
use crate::scenario::units::{Quantity, Unit, Units};
use crate::scenario::{Domain, Problem};

const LABEL_WIDTH: f32 = 128.0;
pub const CHOICE_WIDTH: f32 = 142.0;
const REASON_WIDTH: f32 = 270.0;

#[derive(Clone, Copy)]
pub struct Form<'a> {
    pub problems: &'a [Problem],
    pub units: &'a Units,
    /// Whether reasons float beside the panel, so that no row moves. Else they stand below their rows.
    pub floats_reasons: bool,
    /// Those of [`NumberEntry::limits`].
    pub limits: Option<(Range, Domain)>,
    /// Takes the key of a history that the user wants to load from a file. Without it, that is not offered.
    pub history_to_load: Option<&'a Cell<Option<String>>>,
}

/// The unit in which a value was typed or dragged. Its field keeps it for as long as it has that value.
#[derive(Clone, Copy)]
struct KeptUnit {
    name: &'static str,
    value: f64,
    is_scaled: bool,
}

impl<'a> Form<'a> {
    pub fn plain(units: &'a Units) -> Self {
        Self { problems: &[], units, floats_reasons: false, limits: None, history_to_load: None }
    }

    pub fn label(ui: &mut egui::Ui, text: &str, sense: Sense) -> Response {
        let layout = egui::Layout::left_to_right(egui::Align::Center);
        let cell = ui.allocate_ui_with_layout(vec2(LABEL_WIDTH, style::row_height(ui)), layout, |ui| {
            ui.set_min_width(LABEL_WIDTH);
            ui.add(egui::Label::new(text).truncate().sense(sense))
        });
        cell.inner
    }

    /// The field for the value under a scenario's key: in the unit that it was typed in, or else one that suits it.
    pub fn entry<'k>(self, ui: &egui::Ui, key: &'k str, value: f64) -> NumberEntry<'k> {
        let quantity = Quantity::of_key(key);
        let description = keys::find(key);
        let is_position = description.is_none_or(|key| key.kind == keys::Kind::Position);
        // A position without an axis is that of a level base.
        let is_height = quantity == Quantity::Length && is_position && !key.ends_with(".1");
        let usual = if is_height { self.units.height } else { self.units.of(quantity, value) };
        let kept = ui.data(|data| data.get_temp::<KeptUnit>(Id::unique(key)));
        let kept = kept.filter(|kept| kept.value == value && kept.is_scaled == self.units.is_scaled());
        let unit = kept.and_then(|kept| self.units.unit_context.unit(kept.name, quantity, usual)).unwrap_or(usual);
        NumberEntry {
            infinity: description.map_or("inf", |key| key.infinity),
            limits: self.limits,
            ..NumberEntry::new(key, quantity, unit, self.units.unit_context)
        }
    }

    /// Has the field under `key` stay in `unit` while it has this value.
    pub fn keep_unit(self, ui: &egui::Ui, key: &str, unit: Unit, value: f64) {
        let kept = KeptUnit { name: unit.name, value, is_scaled: self.units.is_scaled() };
        ui.data_mut(|data| data.insert_temp(Id::unique(key), kept));
    }

    /// Shows a field, and has it keep the unit of what is typed.
    pub fn field(self, ui: &mut egui::Ui, entry: &mut NumberEntry, value: &mut f64) -> Entered {
        let before = (*value, entry.unit);
        let entered = entry.show(ui, value);
        if (*value, entry.unit) != before {
            self.keep_unit(ui, entry.key, entry.unit, *value);
        }
        entered
    }

    /// A number with its label, unit and physical meaning. Dragging the label scales it.
    pub fn number(self, ui: &mut egui::Ui, key: &str, texts: [&str; 2], value: &mut f64) {
        let mut entry = self.entry(ui, key, *value);
        let entered = ui.horizontal(|ui| self.labelled(ui, &mut entry, texts, value)).inner;
        self.judge(ui, key, entry.unit, entered);
    }

    /// The same with `buttons` at the end of its row.
    pub fn number_with(
        self,
        ui: &mut egui::Ui,
        key: &str,
        texts: [&str; 2],
        value: &mut f64,
        buttons: impl FnOnce(&mut egui::Ui),
    ) {
        let mut entry = self.entry(ui, key, *value);
        let row = ui.horizontal(|ui| {
            let entered = self.labelled(ui, &mut entry, texts, value);
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), buttons);
            entered
        });
        self.judge(ui, key, entry.unit, row.inner);
    }

    /// The same for a whole number.
    pub fn count(self, ui: &mut egui::Ui, key: &str, texts: [&str; 2], value: &mut usize) {
        let mut number = *value as f64;
        self.number(ui, key, texts, &mut number);
        *value = number.round() as usize;
    }

    /// A number that is `inherited`, and grey, for as long as it has no value of its `own`.
    pub fn own_number(self, ui: &mut egui::Ui, key: &str, texts: [&str; 2], own: &mut Option<f64>, inherited: f64) {
        let mut value = own.unwrap_or(inherited);
        let mut entry = NumberEntry { is_inherited: own.is_none(), ..self.entry(ui, key, value) };
        let row = ui.horizontal(|ui| {
            let entered = self.labelled(ui, &mut entry, texts, &mut value);
            if value != own.unwrap_or(inherited) && !value.is_nan() {
                *own = Some(value);
            }
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                ui.spacing_mut().button_padding.x = 3.0;
                let button = egui::Button::new("×").frame_when_inactive(false);
                own.take_if(|_| ui.add(button).on_hover_text("Inherit the value again").clicked());
            });
            entered
        });
        self.judge(ui, key, entry.unit, row.inner);
    }

    fn labelled(
        self,
        ui: &mut egui::Ui,
        entry: &mut NumberEntry,
        [label, meaning]: [&str; 2],
        value: &mut f64,
    ) -> Entered {
        let hint = if entry.quantity == Quantity::Pure { "" } else { ", with any unit" };
        let label = Self::label(ui, label, Sense::DRAG);
        if !label.dragged() {
            label.clone().on_hover_text(format!("{meaning}\nType a value{hint}, or drag this label."));
        }
        self.scale_by_drag(ui, &label, entry, value);
        let entered = self.field(ui, entry, value);
        entered.response.clone().on_hover_text(meaning);
        let unit = if value.is_finite() { entry.unit.name } else { "" };
        ui.add(egui::Label::new(RichText::new(unit).weak()).truncate());
        entered
    }

    /// A value that follows from others.
    pub fn outcome(ui: &mut egui::Ui, [label, meaning]: [&str; 2], value: String) {
        ui.horizontal(|ui| {
            let label = Self::label(ui, label, Sense::hover());
            label.union(ui.add(egui::Label::new(value).truncate())).on_hover_text(meaning)
        });
    }

    /// Scales a value while `handle` is dragged sideways.
    pub fn scale_by_drag(self, ui: &egui::Ui, handle: &Response, entry: &mut NumberEntry, value: &mut f64) {
        if handle.hovered() || handle.dragged() {
            ui.ctx().set_cursor_icon(egui::CursorIcon::ResizeHorizontal);
        }
        if handle.drag_started() {
            ui.data_mut(|data| data.insert_temp(handle.id, (*value, entry.unit)));
        }
        let moved = handle.total_drag_delta().filter(|moved| moved.x != 0.0 && !handle.drag_started());
        if let (Some(moved), Some((start, unit))) = (moved, ui.data(|data| data.get_temp::<(f64, Unit)>(handle.id))) {
            let scaled = unit.stored(number::round(unit.shown(start) * (f64::from(moved.x) / 200.0).exp(), 3));
            if entry.objection(scaled, unit).is_none() {
                *value = scaled;
                entry.unit = unit;
                self.keep_unit(ui, entry.key, unit, scaled);
            }
        }
    }

    /// Marks a field whose text was refused or whose value cannot work, and gives the reason in its `unit`.
    pub fn judge(self, ui: &mut egui::Ui, key: &str, unit: Unit, Entered { response, refusal }: Entered) {
        // A point has one problem for both its fields.
        let is_own = |problem: &&Problem| {
            problem.key == key
                || key == format!("{}.{}", problem.key, problem.outlier.as_ref().map_or(1, |own| own.axis) + 1)
        };
        let problem = self.problems.iter().find(is_own).map(|problem| format!("This {}", problem.message_in(unit)));
        let Some(reason) = refusal.or(problem) else { return };
        let rim = egui::Stroke::new(1.5, ui.visuals().error_fg_color);
        ui.painter().rect_stroke(response.rect, 2, rim, egui::StrokeKind::Inside);
        match self.floats_reasons {
            true => float(ui, key, response.rect, &reason),
            false => Self::explain(ui, &reason),
        }
    }

    /// Shows the problems of a key that has no field.
    pub fn complain(self, ui: &mut egui::Ui, key: &str) {
        for problem in self.problems.iter().filter(|problem| problem.key == key) {
            Self::explain(ui, &format!("This {}", problem.message));
        }
    }

    /// A reason, in a row of its own.
    pub fn explain(ui: &mut egui::Ui, reason: &str) {
        let text = RichText::new(names::advice(reason) + ".").size(13.0).color(ui.visuals().error_fg_color);
        ui.add(egui::Label::new(text).wrap());
    }

    /// A labelled choice among named values. Returns whether it changed.
    pub fn choice<T: Copy + PartialEq>(
        ui: &mut egui::Ui,
        [label, meaning]: [&str; 2],
        value: &mut T,
        options: &[(&str, T)],
    ) -> bool {
        let before = *value;
        ui.horizontal(|ui| {
            let name = Self::label(ui, label, Sense::hover()).on_hover_text(meaning);
            let chosen = options.iter().find(|(_, option)| option == value).map_or("", |(name, _)| name);
            let combo = egui::ComboBox::from_id_salt(label).selected_text(chosen).width(CHOICE_WIDTH).truncate();
            let combo = combo.show_ui(ui, |ui| {
                for &(name, option) in options {
                    ui.selectable_value(value, option, name);
                }
            });
            combo.response.labelled_by(name.id);
        });
        *value != before
    }
}

/// Shows a reason to the right of the panel, level with its field. A key with two fields gets it once.
fn float(ui: &egui::Ui, key: &str, field: egui::Rect, reason: &str) {
    let (id, pass) = (Id::unique(("reason", key)), ui.ctx().cumulative_pass_nr());
    if !ui.is_rect_visible(field) || ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or(id, 0), pass)) == pass {
        return;
    }
    let place = egui::pos2(ui.clip_rect().right() + 6.0, field.center().y);
    let area = egui::Area::new(id).pivot(egui::Align2::LEFT_CENTER).fixed_pos(place).interactable(false);
    area.show(ui.ctx(), |ui| {
        egui::Frame::popup(ui.style()).stroke((1.5, ui.visuals().error_fg_color)).show(ui, |ui| {
            ui.set_width(REASON_WIDTH);
            Form::explain(ui, reason);
        });
    });
}
