//! The values of a scenario that are single numbers, and so can be varied.

use std::collections::BTreeMap;

use super::{Scenario, key_names, keys};

/// The points of a longer history are left out.
const MOST_POINTS: usize = 8;

impl Scenario {
    /// Each key with its number, by owner and then by name.
    pub(crate) fn numbers(&self) -> Vec<(String, f64)> {
        self.numbers_among(self.entries())
    }

    /// The same, with what each layer and body inherits of rock and weakening.
    pub(crate) fn numbers_with_inherited(&self) -> Vec<(String, f64)> {
        self.numbers_among(self.entries_with_inherited())
    }

    fn numbers_among(&self, entries: BTreeMap<String, String>) -> Vec<(String, f64)> {
        let is_text = |key: &str| keys::find(key).is_some_and(|key| key.kind == keys::Kind::Text);
        let is_left_out = |key: &str| key == "format" || key.starts_with("view.") || key.contains(".table.");
        let mut numbers = Vec::new();
        for (key, text) in entries.into_iter().filter(|(key, _)| !is_text(key) && !is_left_out(key)) {
            match (text.parse::<f64>(), serde_json::from_str::<[f64; 2]>(&text)) {
                (Ok(value), _) if !value.is_nan() => numbers.push((key, value)),
                (_, Ok(pair)) => numbers.extend([0, 1].map(|axis| (format!("{key}.{}", axis + 1), pair[axis]))),
                _ => {}
            }
        }
        for (key, history) in self.histories() {
            let points = history.points.iter().zip(1..).filter(|_| (2..=MOST_POINTS).contains(&history.points.len()));
            numbers.extend(points.map(|(point, number)| (format!("{key}.{number}.2"), point.y)));
        }
        // The tenth layer comes after the second.
        numbers.sort_by_cached_key(|(key, _)| {
            let mut parts = key.split('.');
            let list = key_names::of_key(parts.next().unwrap_or_default());
            let number = parts.next().and_then(|part| part.parse::<usize>().ok());
            (list, number, key_names::of_converted_key(key))
        });
        numbers
    }
}
