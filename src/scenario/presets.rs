//! The built-in scenarios.

use super::Scenario;
use crate::error::{Error, Result};

macro_rules! presets {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../presets/", $name, ".toml")))),*]
    };
}

/// Name and text of each preset, in the order in which they are offered.
pub const ALL: &[(&str, &str)] = presets![
    "channel-drop",
    "channel-rise",
    "channel-uniform",
    "channel-dipping",
    "channel-seal",
    "wave-drop",
    "wave-rise",
    "wave-uniform",
    "co2-chimney",
    "mantle-wedge",
    "mantle-elements",
    "anticline-trap",
    "sand-chimney",
    "injection-caprock",
    "storage-site",
    "melting-ice",
    "dehydrating-layer",
    "elliptic-reservoir",
    "reservoir-shear",
    "channel-pipe",
    "column-drop",
    "column-drop-weakening",
    "column-seal",
    "column-uniform",
    "channel-drop-smooth",
    "solitary-wave",
    "solitary-collision",
    "solitary-wave-2d",
];

/// Uniform rock to start a drawing from, by name.
pub const BLANKS: [(&str, &str); 3] = [
    ("Basin", include_str!("../../assets/blank/basin.toml")),
    ("Crust", include_str!("../../assets/blank/crust.toml")),
    ("Mantle", include_str!("../../assets/blank/mantle.toml")),
];

/// The text of a preset's file.
pub fn text(name: &str) -> Result<&'static str> {
    ALL.iter().find(|(known, _)| *known == name).map(|(_, text)| *text).ok_or_else(|| {
        let names: Vec<&str> = Scenario::preset_names().collect();
        Error::input(format!("there is no preset `{name}`; {}", crate::input::suggest(name, &names)))
    })
}

impl Scenario {
    /// A built-in scenario.
    pub fn preset(name: &str) -> Result<Self> {
        Self::from_source(text(name)?, name, None)
    }

    /// The names that [`Scenario::preset`] takes.
    pub fn preset_names() -> impl Iterator<Item = &'static str> {
        ALL.iter().map(|(name, _)| *name)
    }
}
