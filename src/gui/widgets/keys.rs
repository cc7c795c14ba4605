//! The entries for the keys of a scenario's part, made from their descriptions.

use eframe::egui::{self, Sense};

use super::entry::text_entry;
use super::form::{CHOICE_WIDTH, Form};
use super::history::{ALWAYS, HistoryEditor};
use super::shelf::InUse;
use crate::geometry::Point;
use crate::input::number;
use crate::scenario::Domain;
use crate::scenario::keys::{Key, OptionalPart, Part, Slot, Word};

/// Longer lists of points are edited on the map.
const MOST_LISTED_POINTS: usize = 24;

#[derive(Clone, Copy)]
pub struct KeyForm<'a> {
    pub form: Form<'a>,
    pub domain: Domain,
    /// Before each label.
    indent: &'static str,
    /// Whether a value out of its key's range is refused rather than marked.
    is_strict: bool,
}

impl<'a> KeyForm<'a> {
    pub fn new(form: Form<'a>, domain: Domain) -> Self {
        Self { form, domain, indent: "", is_strict: false }
    }

    /// For values that others follow, so that a wrong one would spoil those.
    pub fn strict(self) -> Self {
        Self { is_strict: true, ..self }
    }

    /// The keys with these names, in this order. `path` is the part's own key, such as `layer.2`.
    pub fn show(self, ui: &mut egui::Ui, path: &str, part: &mut dyn Part, names: &[&str]) {
        for wanted in names {
            self.show_some(ui, path, part, &|name| name == *wanted);
        }
    }

    /// All keys but those that have their entries elsewhere.
    pub fn show_others(self, ui: &mut egui::Ui, path: &str, part: &mut dyn Part, elsewhere: &[&str]) {
        self.show_some(ui, path, part, &|name| !elsewhere.contains(&name));
    }

    fn show_some(self, ui: &mut egui::Ui, path: &str, part: &mut dyn Part, is_wanted: &dyn Fn(&str) -> bool) {
        let before = InUse::of(path, part, self.domain);
        let mut is_switched = false;
        part.describe(&mut |key, slot| {
            if is_wanted(key.name) && key.is_used_in(self.domain) {
                is_switched |= self.entry(ui, &format!("{path}.{}", key.name), key, slot);
            }
        });
        if is_switched {
            before.exchange(ui, path, part, self.domain);
        }
    }

    /// Returns whether it is a choice that has changed.
    fn entry(self, ui: &mut egui::Ui, path: &str, key: Key, slot: Slot) -> bool {
        let form = Form { limits: self.is_strict.then_some((key.range, self.domain)), ..self.form };
        let label = format!("{}{}", self.indent, key.label);
        let texts = [label.as_str(), key.help];
        match slot {
            Slot::Number(number) | Slot::OptionalNumber(Some(number)) => form.number(ui, path, texts, number),
            Slot::Count(count) | Slot::OptionalCount(Some(count)) => form.count(ui, path, texts, count),
            Slot::Text(text) => {
                ui.horizontal(|ui| {
                    Form::label(ui, &label, Sense::hover());
                    text_entry(ui, path, text, CHOICE_WIDTH);
                });
            }
            Slot::Word(word) => {
                let is_switched = choice(ui, texts, word);
                form.complain(ui, path);
                return is_switched;
            }
            Slot::Point(place) | Slot::Place(place) => {
                let labels = [0, 1].map(|axis| format!("{label} {}", form.units.symbol(axis)));
                self.pair(ui, path, labels, key.help, place);
            }
            Slot::Lengths(lengths) => {
                self.pair(ui, path, ["across", "up"].map(|way| format!("{label} {way}")), key.help, lengths);
                if self.domain.is_column() {
                    lengths.x = lengths.y;
                }
            }
            Slot::Base(base) => match &mut base[..] {
                [level] => form.number(ui, path, texts, &mut level.y),
                _ => points(ui, form, path, base, 1),
            },
            Slot::Outline(outline) => points(ui, form, path, outline, 3),
            Slot::History(history) => {
                HistoryEditor { form, key: path, texts, duration: self.domain.duration_myr, window: ALWAYS }
                    .show(ui, history)
            }
            Slot::Section(part) => self.show_others(ui, path, part, &[]),
            Slot::Optional(part) => return self.switched(ui, path, key, part),
            // Their panels add, choose or load these.
            Slot::OptionalNumber(None) | Slot::OptionalCount(None) => {}
            Slot::Numbers(_) | Slot::ByTracer(_) | Slot::Boundary(_) | Slot::Table(_) | Slot::List(_) => {}
        }
        false
    }

    /// The entries of a value along each axis. A column has the second alone.
    fn pair(self, ui: &mut egui::Ui, path: &str, labels: [String; 2], help: &str, value: &mut Point) {
        for axis in usize::from(self.domain.is_column())..2 {
            self.form.number(ui, &format!("{path}.{}", axis + 1), [&labels[axis], help], &mut value[axis]);
        }
    }

    /// A check box, and the part's entries while it is ticked. Returns whether the box has changed.
    fn switched(self, ui: &mut egui::Ui, path: &str, key: Key, part: &mut dyn OptionalPart) -> bool {
        let mut is_on = part.part().is_some();
        let is_switched = ui.checkbox(&mut is_on, key.label).on_hover_text(key.help).changed();
        if is_switched {
            if is_on {
                part.switch_on(self.domain);
            } else {
                part.switch_off();
            }
        }
        if let Some(part) = part.part() {
            Self { indent: "   ", ..self }.show_others(ui, path, part, &[]);
        }
        is_switched
    }
}

fn choice(ui: &mut egui::Ui, texts: [&str; 2], word: &mut dyn Word) -> bool {
    let options: Vec<(&str, &str)> = word.options().into_iter().map(|[word, label]| (label, word)).collect();
    let mut chosen = word.chosen();
    let is_switched = Form::choice(ui, texts, &mut chosen, &options);
    word.choose(chosen);
    is_switched
}

fn points(ui: &mut egui::Ui, form: Form, key: &str, points: &mut Vec<Point>, fewest: usize) {
    let count = points.len();
    let mut change = None;
    ui.weak(if count > MOST_LISTED_POINTS {
        format!("{count} points; edit them in the Draw tab")
    } else {
        format!("Points: {} and {} in {}", form.units.symbol(0), form.units.symbol(1), form.units.length.name)
    });
    for (index, point) in points.iter_mut().enumerate().filter(|_| count <= MOST_LISTED_POINTS) {
        ui.horizontal(|ui| {
            for axis in 0..2 {
                let key = format!("{key}.{}.{}", index + 1, axis + 1);
                let mut entry = form.entry(ui, &key, point[axis]);
                let entered = entry.show(ui, &mut point[axis]);
                form.judge(ui, &key, entry.unit, entered);
            }
            let is_added = ui.button("+").on_hover_text("Add a point after this one").clicked();
            let is_removed =
                ui.add_enabled(count > fewest, egui::Button::new("−")).on_hover_text("Remove this point").clicked();
            change = (is_added || is_removed).then_some((index, is_added)).or(change);
        });
    }
    match change {
        Some((index, true)) => {
            let next = points[if fewest == 1 { (index + 1).min(count - 1) } else { (index + 1) % count }];
            points.insert(index + 1, ((points[index] + next) / 2.0).map(|x| number::round(x, 6)));
        }
        Some((index, false)) => drop(points.remove(index)),
        None => {}
    }
    form.complain(ui, key);
}
