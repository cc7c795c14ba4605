//! Keys in words, and keys that address a part by its name.

use super::units::Quantity;
use super::{Scenario, SourceKind, keys};

const MOBILITY: &str = "mobility_m2_per_pa_s";
const LONGEST_NAME: usize = 32;

impl Scenario {
    /// Its own name, or else its kind and number.
    pub(crate) fn source_name(&self, index: usize) -> String {
        match &self.sources[index] {
            source if !source.name.is_empty() => source.name.clone(),
            source if source.kind == SourceKind::Injection => format!("Injection {}", index + 1),
            _ => format!("Reaction {}", index + 1),
        }
    }

    /// The key and the name of each part that has a name.
    fn named_parts(&self) -> Vec<(String, String)> {
        let numbered = |list: &str, index: usize| format!("{list}.{}", index + 1);
        let regions = self.regions().map(|region| (self.region_key(region), self.material(region).name.clone()));
        let rocks = self.lithologies.iter().enumerate().map(|(i, own)| (numbered("lithology", i), own.name.clone()));
        let tracers = self.tracers.iter().enumerate().map(|(i, own)| (numbered("tracer", i), own.name.clone()));
        let sources = (0..self.sources.len()).map(|index| (numbered("source", index), self.source_name(index)));
        regions.chain(rocks).chain(tracers).chain(sources).filter(|(_, name)| !name.is_empty()).collect()
    }

    /// A key in words, with a layer, a body, a rock, a tracer or a source under its name.
    pub(crate) fn name_of_value(&self, key: &str) -> String {
        let key = self.plain_key(key).unwrap_or_else(|_| key.to_owned());
        let general = of_converted_key(&key);
        let parts = self.named_parts();
        let owner = parts.iter().find(|(own, _)| key.starts_with(&format!("{own}.")));
        let Some(((owner, name), (_, value))) = owner.zip(general.split_once(": ")) else { return general };
        let mut shown: String = capitalised(name).chars().take(LONGEST_NAME).collect();
        if name.chars().count() > LONGEST_NAME {
            shown.push('…');
        }
        match parts.iter().filter(|(_, other)| other == name).count() {
            1 => format!("{shown}: {value}"),
            _ => format!("{shown} ({}): {value}", owner.replace('.', " ")),
        }
    }

    /// A key as files have it, from one that may have a part's name for its number, and `permeability` for the mobility.
    pub(crate) fn plain_key(&self, key: &str) -> Result<String, String> {
        let mut parts: Vec<String> = key.split('.').map(|part| part.trim().to_owned()).collect();
        if is_permeability(key) {
            parts.pop();
            parts.push(MOBILITY.into());
        }
        let [list, name, ..] = &parts[..] else { return Ok(parts.join(".")) };
        if name.parse::<usize>().is_ok() {
            return Ok(parts.join("."));
        }
        let number_of = |(owner, own): &(String, String)| {
            let number = owner.strip_prefix(list)?.strip_prefix('.')?;
            (own.to_lowercase() == name.to_lowercase()).then(|| number.to_owned())
        };
        match &self.named_parts().iter().filter_map(number_of).collect::<Vec<_>>()[..] {
            [] => {}
            [number] => parts[1].clone_from(number),
            several => return Err(format!("fits more than one {list}; give its number: {}", several.join(" or "))),
        }
        Ok(parts.join("."))
    }
}

/// Whether a key stands for the mobility, with values that have to carry their unit.
pub fn is_permeability(key: &str) -> bool {
    key.trim().ends_with("rock.permeability")
}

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
        None if let [.., "center_km" | "through_km" | "radius_km", axis @ ("1" | "2")] = parts => {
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
