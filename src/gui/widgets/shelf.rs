//! Values that a choice has put out of use. They come back with that choice.

use std::collections::BTreeMap;

use eframe::egui::{self, Id};

use crate::geometry::Point;
use crate::scenario::Domain;
use crate::scenario::keys::{Part, Slot};

const OWNER: &str = "owner of the shelf";

/// Each line of edits has a shelf of its own.
pub fn hand_to(ctx: &egui::Context, lineage: usize) {
    ctx.data_mut(|data| data.insert_temp(Id::unique(OWNER), lineage));
}

/// The last value that there was under this name: `value`, if there is one now.
pub fn last<T: Clone + Send + Sync + 'static>(ui: &egui::Ui, name: &str, value: Option<T>) -> Option<T> {
    ui.data_mut(|data| {
        let id = Id::unique(("shelf", data.get_temp::<usize>(Id::unique(OWNER)), name));
        if let Some(value) = value {
            data.insert_temp(id, value);
        }
        data.get_temp(id)
    })
}

#[derive(Clone)]
enum Value {
    Number(f64),
    Count(usize),
    Lengths(Point),
    ByTracer(BTreeMap<String, f64>),
}

/// The values that a part has in use, by their keys.
pub struct InUse(BTreeMap<String, Value>);

fn visit_used(path: &str, part: &mut dyn Part, domain: Domain, visit: &mut dyn FnMut(String, Slot)) {
    part.describe(&mut |key, slot| {
        let path = format!("{path}.{}", key.name);
        match slot {
            _ if !key.is_used_in(domain) => {}
            Slot::Optional(inner) => inner.part().into_iter().for_each(|part| visit_used(&path, part, domain, visit)),
            slot => visit(path, slot),
        }
    });
}

impl InUse {
    pub fn of(path: &str, part: &mut dyn Part, domain: Domain) -> Self {
        let mut values = BTreeMap::new();
        visit_used(path, part, domain, &mut |key, slot| {
            let value = match slot {
                Slot::Number(number) => Value::Number(*number),
                Slot::Count(count) => Value::Count(*count),
                Slot::Lengths(lengths) => Value::Lengths(*lengths),
                Slot::ByTracer(values) => Value::ByTracer(values.clone()),
                _ => return,
            };
            values.insert(key, value);
        });
        Self(values)
    }

    /// After a choice has changed the part: shelves these values, and gives keys that are new their shelved ones.
    pub fn exchange(self, ui: &egui::Ui, path: &str, part: &mut dyn Part, domain: Domain) {
        visit_used(path, part, domain, &mut |key, slot| match (slot, last(ui, &key, None)) {
            _ if self.0.contains_key(&key) => {}
            (Slot::Number(own), Some(Value::Number(shelved))) => *own = shelved,
            (Slot::Count(own), Some(Value::Count(shelved))) => *own = shelved,
            (Slot::Lengths(own), Some(Value::Lengths(shelved))) => *own = shelved,
            (Slot::ByTracer(own), Some(Value::ByTracer(shelved))) => *own = shelved,
            _ => {}
        });
        for (key, value) in self.0 {
            last(ui, &key, Some(value));
        }
    }
}
