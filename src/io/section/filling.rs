//! The rock that each part of an imported section is given.

use super::geology::Geology;
use crate::error::{Error, Result};
use crate::input::table::plain_name;
use crate::input::{number, suggest};
use crate::scenario::{ROCK_TYPES, Scenario};

/// The porosities of unnamed rocks, as multiples of the usual one. Neighbours differ, so that their horizon shows.
const STAND_INS: [f64; 8] = [1.0, 0.75, 1.25, 0.9, 1.1, 0.8, 1.2, 0.7];
/// Of a section that is put into no other scenario.
const USUAL_POROSITY: f64 = 0.16;
/// The words in a name that suggest the first of the [`ROCK_TYPES`], and the second.
const SUGGESTIONS: [&[&str]; 2] = [&["sand", "reservoir", "aquifer"], &["shale", "clay", "mud", "seal", "caprock"]];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Filling {
    /// Its place among the [`ROCK_TYPES`]. Without one, it is the scenario's rock.
    pub rock_type: Option<usize>,
    pub porosity: f64,
}

impl Filling {
    pub fn of_type(rock_type: usize) -> Self {
        Self { rock_type: Some(rock_type), porosity: ROCK_TYPES[rock_type].porosity }
    }

    /// From `shale`, `0.08` or `shale:8%`.
    fn parse(text: &str) -> Result<Self> {
        let (kind, porosity) = match text.split_once(':') {
            Some((kind, porosity)) => (Some(kind), Some(porosity)),
            None if number::with_percent(text).is_some() => (None, Some(text)),
            None => (Some(text), None),
        };
        let rock_type = |kind: &str| {
            let names = ROCK_TYPES.each_ref().map(|own| own.name);
            let found = names.iter().position(|name| plain_name(name) == plain_name(kind));
            found.ok_or_else(|| {
                Error::input(format!("`{kind}` is no kind of rock, nor a porosity; {}", suggest(kind, &names)))
            })
        };
        let usual =
            kind.map(rock_type).transpose()?.map_or(Self { rock_type: None, porosity: f64::NAN }, Self::of_type);
        let porosity =
            porosity.map_or(Some(usual.porosity), number::with_percent).filter(|&value| value > 0.0 && value < 1.0);
        let refusal =
            || Error::input(format!("`{text}` gives no porosity above 0 and below 1; write it like 0.2 or 20%"));
        Ok(Self { porosity: porosity.ok_or_else(refusal)?, ..usual })
    }
}

impl Geology {
    /// One for each rock: the kind that its name suggests, or else a porosity that stands in.
    pub fn usual_fillings(&self, host: Option<&Scenario>) -> Vec<Filling> {
        let suggested = |name: &String| {
            let name = name.to_lowercase();
            let found = SUGGESTIONS.iter().position(|words| words.iter().any(|word| name.contains(word)));
            found.filter(|&found| host.is_none_or(|host| ROCK_TYPES[found].misfit(&host.rock).is_none()))
        };
        let usual =
            host.and_then(|host| host.layers.first()).map_or(USUAL_POROSITY, |layer| layer.material.porosity.min(0.7));
        let stand_in = |factor: f64| Filling { rock_type: None, porosity: number::round(usual * factor, 3) };
        let fillings = self.rocks.iter().zip(STAND_INS.into_iter().cycle());
        fillings.map(|(name, factor)| suggested(name).map_or(stand_in(factor), Filling::of_type)).collect()
    }

    /// The rock and the filling that a text such as `2=shale` or `Utsira=sandstone:0.35` gives.
    pub fn given_filling(&self, text: &str) -> Result<(usize, Filling)> {
        let (name, filling) = text.rsplit_once('=').ok_or_else(|| {
            Error::input(format!(
                "`{text}` names no rock; write it like `{}=shale`, or with a porosity after the =",
                self.rocks[0]
            ))
        })?;
        let name = name.trim().to_lowercase();
        let spellings = ["", "facies ", "layer ", "#"].map(|start| format!("{start}{name}"));
        let found =
            spellings.iter().find_map(|spelling| self.rocks.iter().position(|own| own.to_lowercase() == *spelling));
        let rock = found.ok_or_else(|| {
            Error::input(format!("{} has no rock `{name}`; use one of `{}`", self.name, self.rocks.join("`, `")))
        })?;
        Ok((rock, Filling::parse(filling.trim())?))
    }
}
