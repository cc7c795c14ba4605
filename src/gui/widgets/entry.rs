//! Typed values. They take effect on Enter or on leaving the field, and are never rounded or clamped.

use eframe::egui::{self, Response};

use crate::gui::style;
use crate::input::number;
use crate::scenario::keys::Range;
use crate::scenario::units::{Quantity, Unit, UnitContext};
use crate::scenario::{Domain, Outlier};

pub const ENTRY_WIDTH: f32 = 78.0;
const ENTRY_LETTERS: usize = 8;

pub struct Entered {
    pub response: Response,
    /// Why the text in the field is not in use, if it is not.
    pub refusal: Option<String>,
}

/// A one-line field. `take` is given what was typed, and may refuse it with a reason; then the text stays.
pub fn entry(
    ui: &mut egui::Ui,
    key: &str,
    shown: String,
    width: f32,
    is_grey: bool,
    take: impl FnOnce(&str) -> Result<(), String>,
) -> Entered {
    // What is being typed, the value that it was typed over, and why it was refused.
    type Typing = (String, String, Option<String>);
    let id = ui.scope_id().with(key);
    let typing = ui.data(|data| data.get_temp::<Typing>(id)).filter(|(_, over, _)| *over == shown);
    let (mut text, _, mut refusal) = typing.unwrap_or_else(|| (shown.clone(), String::new(), None));
    let is_grey = is_grey && text == shown;
    let edit = egui::TextEdit::singleline(&mut text).id(id).desired_width(width).align(egui::Align2::LEFT_CENTER);
    let mut edit = edit.min_size(egui::vec2(0.0, style::row_height(ui) - 2.0));
    if is_grey {
        edit = edit.text_color(ui.visuals().text_color().gamma_multiply(0.55));
    }
    let mut output = edit.show(ui);
    let response = output.response.response.clone();
    ui.ctx().accesskit_node_builder(response.id, |node| node.set_label(key));
    if response.gained_focus() {
        let all =
            egui::text::CCursorRange::two(egui::text::CCursor::new(0), egui::text::CCursor::new(text.chars().count()));
        output.state.cursor.set_char_range(Some(all));
        output.state.store(ui.ctx(), id);
    }
    // A field that was hidden while it was typed in finds its text again, and takes it now.
    if response.lost_focus() || (!response.has_focus() && text != shown && refusal.is_none()) {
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
    Entered { response, refusal }
}

pub fn text_entry(ui: &mut egui::Ui, key: &str, value: &mut String, width: f32) -> Response {
    let shown = value.clone();
    let take = |text: &str| {
        text.trim().clone_into(value);
        Ok(())
    };
    entry(ui, key, shown, width, false, take).response
}

/// A field for a name that others refer to. An empty one, or one of those `taken`, is refused.
pub fn name_entry(ui: &mut egui::Ui, key: &str, name: &mut String, taken: &[&str], width: f32) -> Entered {
    entry(ui, key, name.clone(), width, false, |text| {
        match text.trim() {
            "" => return Err(format!("It needs a name. For now it stays “{name}”")),
            text if taken.contains(&text) => {
                return Err(format!("“{text}” is taken; choose another. For now it stays “{name}”"));
            }
            text => text.clone_into(name),
        }
        Ok(())
    })
}

/// A field for a number, which may be typed with any unit that fits.
pub struct NumberEntry<'a> {
    /// Its name to assistive tools.
    pub key: &'a str,
    pub quantity: Quantity,
    /// That of the number shown, and of one that is typed bare. A typed unit replaces it.
    pub unit: Unit,
    pub unit_context: UnitContext,
    /// Whether the value comes from elsewhere until one is typed.
    pub is_inherited: bool,
    /// The word for an infinite value.
    pub infinity: &'a str,
    /// For a value that others follow, so that a wrong one would spoil them: what lies outside this is refused.
    pub limits: Option<(Range, Domain)>,
}

impl<'a> NumberEntry<'a> {
    pub fn new(key: &'a str, quantity: Quantity, unit: Unit, unit_context: UnitContext) -> Self {
        Self { key, quantity, unit, unit_context, is_inherited: false, infinity: "inf", limits: None }
    }

    pub fn show(&mut self, ui: &mut egui::Ui, value: &mut f64) -> Entered {
        let shown = self.text(*value);
        let in_use = if value.is_finite() { number::with_unit(&shown, self.unit.name) } else { shown.clone() };
        entry(ui, self.key, shown, ENTRY_WIDTH, self.is_inherited, |text| {
            let typed = match text.trim().eq_ignore_ascii_case(self.infinity) {
                true => Ok((f64::INFINITY, self.unit)),
                false => self.unit_context.read_with_unit(text, self.quantity, self.unit),
            };
            let stays = |reason: String| format!("{reason}. For now {in_use} stays in use");
            let (number, unit) = typed.map_err(|why| stays(format!("\"{text}\" {why}")))?;
            if let Some(why) = self.objection(number, unit) {
                return Err(stays(format!("This {why}")));
            }
            *value = number;
            self.unit = unit;
            Ok(())
        })
    }

    /// Why a value lies outside its limits, if it does.
    pub fn objection(&self, value: f64, unit: Unit) -> Option<String> {
        let (range, domain) = self.limits?;
        Outlier { value, range, domain, axis: 0 }.message_in(unit)
    }

    /// A value in its stored unit is shown in full, and a converted one as far as the field has room.
    fn text(&self, value: f64) -> String {
        let shown = self.unit.shown(value);
        if value == f64::INFINITY {
            return self.infinity.to_owned();
        }
        if shown == value {
            return number::exact(value);
        }
        if self.is_inherited {
            return number::short(shown, 3);
        }
        let forms = |digits| [number::short(shown, digits), format!("{:e}", number::round(shown, digits))];
        (3..=ENTRY_LETTERS)
            .rev()
            .flat_map(forms)
            .find(|text| text.len() <= ENTRY_LETTERS)
            .unwrap_or_else(|| number::short(shown, 3))
    }
}
