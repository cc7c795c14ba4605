//! Typed values. They take effect on Enter or on leaving the field, and are never rounded or clamped.

use eframe::egui::{self, Id, Response, RichText, Sense, vec2};

use crate::gui::names;
use crate::input::number;
use crate::scenario::units::{Quantity, Unit, UnitContext, Units};
use crate::scenario::{Problem, keys};

const LABEL_WIDTH: f32 = 122.0;
const ENTRY_WIDTH: f32 = 76.0;
const ENTRY_LETTERS: usize = 8;

/// A one-line field. `take` is given what was typed, and may refuse it with a reason; then the text stays.
fn entry(
    ui: &mut egui::Ui,
    id: Id,
    shown: String,
    width: f32,
    is_grey: bool,
    take: impl FnOnce(&str) -> Result<(), String>,
) -> (Response, Option<String>) {
    // What is being typed, the value that it was typed over, and why it was refused.
    type Typing = (String, String, Option<String>);
    let typing = ui.data(|data| data.get_temp::<Typing>(id)).filter(|(_, over, _)| *over == shown);
    let (mut text, _, mut refusal) = typing.unwrap_or_else(|| (shown.clone(), String::new(), None));
    let is_grey = is_grey && text == shown;
    let mut edit = egui::TextEdit::singleline(&mut text).id(id).desired_width(width - 8.0);
    if refusal.is_some() {
        edit = edit.text_color(ui.visuals().error_fg_color);
    } else if is_grey {
        edit = edit.text_color(ui.visuals().text_color().gamma_multiply(0.5));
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
    let (response, _) = entry(ui, Id::unique(key), value.clone(), width, false, |text| {
        text.trim().clone_into(value);
        Ok(())
    });
    ui.ctx().accesskit_node_builder(response.id, |node| node.set_label(key));
    response
}

/// A field for a number, which may be typed with any unit that fits.
pub struct NumberEntry<'a> {
    /// Its name to assistive tools.
    pub key: &'a str,
    pub quantity: Quantity,
    /// That of the number shown, and of one that is typed bare.
    pub unit: Unit,
    pub unit_context: UnitContext,
    /// Whether the value comes from elsewhere until one is typed.
    pub is_inherited: bool,
}

impl NumberEntry<'_> {
    /// Returns why its text is refused, if it is.
    pub fn show(&self, ui: &mut egui::Ui, value: &mut f64) -> (Response, Option<String>) {
        let shown = self.text(*value);
        let (response, refusal) =
            entry(ui, Id::unique(self.key), shown.clone(), ENTRY_WIDTH, self.is_inherited, |text| {
                let typed = self.unit_context.read(text, self.quantity, self.unit);
                *value = typed.map_err(|why| format!("\"{text}\" {why}. For now {shown} stays in use"))?;
                Ok(())
            });
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_label(self.key));
        (response, refusal)
    }

    /// A value in its stored unit is shown in full, and a converted one as far as the field has room.
    fn text(&self, value: f64) -> String {
        let shown = self.unit.shown(value);
        if shown == value {
            return number::exact(value);
        }
        let forms = |digits| [number::short(shown, digits), format!("{:e}", number::round(shown, digits))];
        (3..=ENTRY_LETTERS)
            .rev()
            .flat_map(forms)
            .find(|text| text.len() <= ENTRY_LETTERS)
            .unwrap_or_else(|| number::short(shown, 3))
    }
}

/// Rows of labelled values, with what is wrong with each below it.
#[derive(Clone, Copy)]
pub struct Form<'a> {
    pub problems: &'a [Problem],
    pub units: &'a Units,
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

    /// The field for the value under a scenario's key, in the unit that suits it.
    pub fn entry<'a>(self, key: &'a str, value: f64) -> NumberEntry<'a> {
        let quantity = Quantity::of_key(key);
        let is_position = keys::find(key).is_none_or(|key| key.kind == keys::Kind::Position);
        // A position without an axis is that of a level base.
        let is_height = quantity == Quantity::Length && is_position && !key.ends_with(".1");
        let unit = if is_height { self.units.height } else { self.units.of(quantity, value) };
        NumberEntry { key, quantity, unit, unit_context: self.units.unit_context, is_inherited: false }
    }

    /// A number with its label, unit and physical meaning. Dragging the label scales it.
    pub fn number(self, ui: &mut egui::Ui, key: &str, texts: [&str; 2], value: &mut f64) {
        let refusal = ui.horizontal(|ui| Self::labelled(ui, &self.entry(key, *value), texts, value)).inner;
        self.complain(ui, key, refusal);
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
        let entry = NumberEntry { is_inherited: own.is_none(), ..self.entry(key, value) };
        let row = ui.horizontal(|ui| {
            let refusal = Self::labelled(ui, &entry, texts, &mut value);
            if value != own.unwrap_or(inherited) {
                *own = Some(value);
            }
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                let button = egui::Button::new("×").small().frame_when_inactive(false);
                own.take_if(|_| ui.add(button).on_hover_text("Use the scenario's value again").clicked());
            });
            refusal
        });
        self.complain(ui, key, row.inner);
    }

    fn labelled(
        ui: &mut egui::Ui,
        entry: &NumberEntry,
        [label, meaning]: [&str; 2],
        value: &mut f64,
    ) -> Option<String> {
        let hint = if entry.quantity == Quantity::Pure { "" } else { ", with any unit" };
        let label = Self::label(ui, label, Sense::DRAG);
        let label = label.on_hover_text(format!("{meaning}\nType a value{hint}, or drag this label."));
        Self::scale_by_drag(ui, &label, entry.unit, value);
        let (field, refusal) = entry.show(ui, value);
        field.on_hover_text(meaning);
        ui.add(egui::Label::new(RichText::new(entry.unit.name).weak()).truncate());
        refusal
    }

    /// A value that follows from others.
    pub fn outcome(ui: &mut egui::Ui, [label, meaning]: [&str; 2], value: String) {
        ui.horizontal(|ui| Self::label(ui, label, Sense::hover()).union(ui.label(value)).on_hover_text(meaning));
    }

    /// Scales a value while `handle` is dragged sideways.
    pub fn scale_by_drag(ui: &egui::Ui, handle: &Response, unit: Unit, value: &mut f64) {
        if handle.hovered() || handle.dragged() {
            ui.ctx().set_cursor_icon(egui::CursorIcon::ResizeHorizontal);
        }
        if handle.drag_started() {
            ui.data_mut(|data| data.insert_temp(handle.id, (*value, unit)));
        }
        let moved = handle.total_drag_delta().filter(|moved| moved.x != 0.0);
        if let (Some(moved), Some((start, unit))) = (moved, ui.data(|data| data.get_temp::<(f64, Unit)>(handle.id))) {
            *value = unit.stored(number::round(unit.shown(start) * (f64::from(moved.x) / 200.0).exp(), 3));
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
                    RichText::new(names::advice(&message) + ".").small().color(ui.visuals().error_fg_color),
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
