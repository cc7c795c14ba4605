//! Keys in words.

use super::keys;
use super::units::Quantity;

/// `anomaly.1.radius_km` as "Pocket 1: radius (km)".
pub fn of_key(key: &str) -> String {
    Quantity::of_key(key).stored_unit().label(&without_unit(key))
}

/// The name of a key whose values are shown with units of their own, which makes a mobility a permeability.
pub fn of_converted_key(key: &str) -> String {
    without_unit(key).replace("mobility", "permeability")
}

pub fn without_unit(key: &str) -> String {
    let parts: Vec<&str> = key.split('.').collect();
    if let [history @ .., point, axis @ ("1" | "2")] = &parts[..]
        && point.parse::<usize>().is_ok()
        && keys::find(key).is_some_and(|key| key.kind == keys::Kind::History)
    {
        let what = if *axis == "1" { "time of point" } else { "point" };
        return format!("{}, {what} {point}", without_unit(&history.join(".")));
    }
    let mut words: Vec<String> = (1..=parts.len()).map(|count| label_of_last(&parts[..count])).collect();
    // All that a layer has of its own is of its rock.
    if parts.len() > 3 && parts[2] == "rock" {
        words.remove(2);
    }
    // A label may repeat its section's, as the initial pressure does.
    words.dedup_by(|later, section| {
        let repeats = later.starts_with(&format!("{section} "));
        if repeats {
            std::mem::swap(later, section);
        }
        repeats
    });
    let is_listed = words.get(1).is_some_and(|word| word.parse::<usize>().is_ok());
    let rest = words.split_off(1 + usize::from(is_listed)).join(" ");
    let colon = if rest.is_empty() { "" } else { ": " };
    capitalised(&format!("{}{colon}{rest}", words.join(" ")))
}

/// What the last part of a key is called within a sentence. Numbers stay as they are.
fn label_of_last(parts: &[&str]) -> String {
    let last = parts[parts.len() - 1];
    match keys::find(&parts.join(".")).filter(|key| key.name.rsplit('.').next() == Some(last)) {
        // It is a permeability only once it has been converted.
        Some(_) if Quantity::of_key(last) == Quantity::Mobility => "mobility".into(),
        Some(key) => {
            let mut letters = key.label.chars();
            letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect()
        }
        None if let [.., "center_km" | "through_km", axis @ ("1" | "2")] = parts => {
            ["x₁", "x₂"][usize::from(*axis == "2")].into()
        }
        None if parts.len() > 1 && ["concentration", "partition"].contains(&parts[parts.len() - 2]) => {
            format!("({last})")
        }
        None if parts.len() > 2 && parts[0] == "inflow" => format!("({last})"),
        None => last.replace('_', " "),
    }
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
