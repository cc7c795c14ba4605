//! The keys and messages of scenario files, in the window's own words.

use crate::scenario::units::Quantity;

/// `anomaly.1.radius_km` as "Pocket 1: radius (km)".
pub fn of_key(key: &str) -> String {
    Quantity::of_key(key).stored_unit().label(&without_unit(key))
}

/// The name of a key whose values are shown with units of their own, which makes a mobility a permeability.
pub fn of_converted_key(key: &str) -> String {
    without_unit(key).replace("mobility", "permeability")
}

fn without_unit(key: &str) -> String {
    let key = key.strip_suffix(Quantity::of_key(key).ending()).unwrap_or(key);
    let mut words: Vec<&str> = key.split('.').map(|word| if word == "anomaly" { "pocket" } else { word }).collect();
    let is_listed = words.get(1).is_some_and(|word| word.parse::<usize>().is_ok());
    let rest = words.split_off(1 + usize::from(is_listed)).join(" ");
    let colon = if rest.is_empty() { "" } else { ": " };
    capitalised(&format!("{}{colon}{}", words.join(" "), rest.replace('_', " ")))
}

/// A message as a sentence on the screen. One that starts with a file's name keeps that name as it is.
pub fn sentence(message: &str) -> String {
    let quoted = |(index, part): (usize, &str)| if index % 2 == 1 { format!("“{part}”") } else { part.to_owned() };
    let text: String = message.split('`').enumerate().map(quoted).collect();
    let starts_with_word = text.split_whitespace().next().is_some_and(|word| word.chars().all(char::is_alphabetic));
    if starts_with_word { capitalised(&text) } else { text }
}

fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// A scenario's title, or what stands in for it.
pub fn title(scenario: &crate::Scenario) -> &str {
    if scenario.title.is_empty() { "Untitled" } else { &scenario.title }
}

/// At most so many letters of a text.
pub fn shortened(text: &str, letters: usize) -> String {
    if text.chars().count() <= letters { text.into() } else { text.chars().take(letters - 1).chain(['…']).collect() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_and_messages_read_as_words() {
        assert_eq!(of_key("anomaly.1.radius_km"), "Pocket 1: radius (km)");
        assert_eq!(of_key("rock.mobility_m2_per_pa_s"), "Rock: mobility (m²/Pa s)");
        assert_eq!(of_key("solver.local_time_steps"), "Solver: local time steps");
        assert_eq!(sentence("there is no `time`"), "There is no “time”");
        assert_eq!(sentence("a.toml:3: wrong"), "a.toml:3: wrong");
    }
}
