//! What makes two runs comparable: the same units, the same places, and names that tell them apart.

use std::collections::BTreeMap;

use crate::geometry::Point;
use crate::gui::names;
use crate::input::number;
use crate::measure::line::offset_between;
use crate::measure::{Field, Line};
use crate::render::{Subject, views};
use crate::scenario::units::Quantity;
use crate::scenario::{Scenario, keys};

/// A name gives no more settings than these.
const MOST_NAMED: usize = 3;

/// The second run, shown in the units of the first.
pub fn in_units_of(first: &Subject, second: &Subject) -> Subject {
    let units = |run: &Subject| {
        run.scenario().units().lend(Field::Flux.unit(run.scenario()), Field::Permeability.unit(run.scenario()))
    };
    let mut scenario = second.scenario().clone();
    scenario.view.lent_units = Some(units(first));
    match (units(first) != units(second)).then(|| second.relabelled(&scenario)).flatten() {
        Some(run) if second.is_sketch() => Subject::sketch(run, Some(second.scaled_like().clone())),
        Some(run) => Subject::new(run),
        None => second.clone(),
    }
}

/// Whether a map of their difference makes sense.
pub fn are_alike([a, b]: &[Subject; 2]) -> bool {
    let shape = |run: &Subject| {
        let domain = run.scenario().domain;
        // The width of a history is a number in the unit that suits the duration.
        (
            views::usual_plane(run, 0.0).bounds(domain),
            domain.is_column().then(|| number::time_unit(domain.duration_myr).0),
        )
    };
    shape(a) == shape(b) && offset_between(a.scenario(), b.scenario()) == Point::zeros()
}

/// A section of one scenario, as it runs through another.
pub fn line_in(line: Line, from: &Scenario, to: &Scenario) -> Line {
    if line == Line::central(from.domain) { Line::central(to.domain) } else { line.shifted(offset_between(from, to)) }
}

/// How much larger `b` is than `a`, in percent.
pub fn change(a: f64, b: f64) -> String {
    match (b - a) / a.abs() {
        share if !share.is_finite() => String::new(),
        share if share.abs() >= 9.0 && a * b > 0.0 => format!("×{}", number::short(b / a, 2)),
        share => format!("{}{}", if share < 0.0 { "−" } else { "+" }, number::percent(share.abs())),
    }
}

/// A value of `Scenario::entries`, in the unit that would suit `like`.
pub fn value_text(key: &str, value: &str, own: &Scenario, like: Option<f64>) -> String {
    let is_place = keys::find(key).is_some_and(|key| key.kind == keys::Kind::Position);
    match value.parse() {
        Ok(height) if is_place => own.units().height.text(height, 6),
        Ok(number) => own.units().of(Quantity::of_key(key), like.unwrap_or(number)).text(number, 6),
        Err(_) if is_place && let Ok(place) = serde_json::from_str::<[f64; 2]>(value) => {
            format!("{} {}", own.units().pair(place.into(), 4), own.units().length.name)
        }
        Err(_) => value.to_owned(),
    }
}

/// Of keys that tell runs apart equally well, the first in a file does. The kind of domain changes many, and leads.
fn rank(key: &str) -> Option<usize> {
    keys::all().iter().position(|known| Some(known) == keys::find(key)).filter(|_| key != "domain.symmetry")
}

/// For each run its title, or where others have that too, what sets it apart from them.
pub fn labels(runs: &[Subject]) -> Vec<String> {
    let entries: Vec<BTreeMap<String, String>> = runs.iter().map(|run| run.scenario().entries()).collect();
    let value = |index: usize, key: &str| entries[index].get(key).map_or("none", String::as_str);
    let label = |(index, run): (usize, &Subject)| {
        let mut rivals: Vec<usize> =
            (0..runs.len()).filter(|&other| runs[other].scenario().title == run.scenario().title).collect();
        let mut parts = Vec::new();
        for _ in 0..MOST_NAMED {
            let keys = rivals.iter().flat_map(|&rival| entries[rival].keys());
            let agreeing = |key: &str| rivals.iter().filter(|&&rival| value(rival, key) == value(index, key)).count();
            let Some(key) =
                keys.min_by_key(|key| (agreeing(key), rank(key))).filter(|key| agreeing(key) < rivals.len())
            else {
                break;
            };
            let text = names::shortened(&value_text(key, value(index, key), run.scenario(), None), 24);
            let name = names::of_value(key, run.scenario());
            let owner = key.rsplit_once('.').map_or(key.as_str(), |(owner, _)| owner);
            let lacks_owner = !entries[index].keys().any(|own| own.starts_with(owner));
            parts.push(match lacks_owner {
                true => format!("No {}", names::of_key(owner).replace(':', "").to_lowercase()),
                false => format!("{} {text}", name.replace(':', "")),
            });
            rivals.retain(|&rival| value(rival, key) == value(index, key));
        }
        if !run.is_sketch() && rivals.iter().any(|&rival| runs[rival].settings != run.settings) {
            parts.push(run.settings.to_string());
        }
        if parts.is_empty() || runs.iter().any(|other| other.scenario().title != run.scenario().title) {
            parts.insert(0, names::title(run.scenario()).to_owned());
        }
        parts.join(", ")
    };
    runs.iter().enumerate().map(label).collect()
}
