//! The plots of a sweep's answer, for the window and for files. Their spots are cases.

mod cells;
mod curves;
mod histogram;
mod maps;
mod scales;
mod tornado;

use super::Sweep;
use super::answer::Answer;
use super::design::Design;
use super::gauge::{Gauge, Reading};
use super::outcome::{Outcome, Status};
use crate::render::diagram::{Diagram, Symbol};
use crate::render::scene::Rgba;
pub use maps::{summary, thumbnail};

pub const WARNING: Rgba = [235, 150, 0, 255];
pub const FAILURE: Rgba = [215, 50, 50, 255];
const NEUTRAL: Rgba = [135, 135, 142, 255];
const WARNED: &str = "has a warning";

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Style {
    /// Whether two varied values give a curve for each value of the second, and not a map.
    pub prefers_curves: bool,
}

pub fn of(sweep: &Sweep, outcomes: &[Outcome], answer: &Answer, style: Style) -> Vec<Diagram> {
    match (answer, &sweep.design) {
        (Answer::Ranking(ranking), _) => vec![tornado::of(sweep, outcomes, ranking)],
        (Answer::Sample(chance), _) => histogram::of(sweep, outcomes, chance).into(),
        (Answer::Search(found), _) => vec![curves::of_search(sweep, outcomes, found)],
        (_, Design::Axes(axes)) if axes.len() == 2 && !style.prefers_curves => vec![cells::of(sweep, outcomes, axes)],
        _ => vec![curves::of(sweep, outcomes)],
    }
}

/// The answer in words, with the values of a sample, which its plots do not show.
pub fn caption(sweep: &Sweep, answer: &Answer) -> String {
    let drawn = |(index, key): (usize, &str)| {
        let values = (0..sweep.case_count()).map(|case| sweep.values(case)[index]);
        let numbered = || values.clone().filter_map(|value| Some((sweep.number(key, value)?, value)));
        let ends = numbered().min_by(|a, b| a.0.total_cmp(&b.0)).zip(numbered().max_by(|a, b| a.0.total_cmp(&b.0)));
        let range = ends.filter(|_| !key.ends_with(".seed")).map(|(low, high)| {
            format!(" from {} to {}", sweep.value_in_words(key, low.1), sweep.value_in_words(key, high.1))
        });
        format!("“{}”{}", sweep.base.name_of_value(key), range.unwrap_or_default())
    };
    match answer {
        Answer::Sample(_) => {
            let inputs: Vec<String> = sweep.keys().into_iter().enumerate().map(drawn).collect();
            format!("{} The cases drew {}.", answer.headline(), inputs.join(", "))
        }
        _ => answer.headline().to_owned(),
    }
}

/// What stands for a case without a value. One that is pending has none.
fn stand_in(reading: Reading, colour: Rgba) -> Option<Symbol> {
    match reading {
        Reading::Value(_) | Reading::Unknown(Status::Pending) => None,
        Reading::Never => Some(Symbol::Circle(colour)),
        Reading::Absent => Some(Symbol::Dash(crate::render::scene::Stroke::solid(colour, 2.0))),
        Reading::Unknown(Status::Failed) => Some(Symbol::Cross(FAILURE)),
        Reading::Unknown(Status::Stopped) => Some(Symbol::Cross(WARNING)),
        Reading::Unknown(_) => Some(Symbol::Cross(NEUTRAL)),
    }
}

/// Why no case has a value, if none has.
fn emptiness(sweep: &Sweep, gauge: &Gauge, outcomes: &[Outcome]) -> Option<String> {
    let readings: Vec<Reading> = outcomes.iter().map(|outcome| gauge.reading(outcome)).collect();
    let has = |reading: Reading| readings.contains(&reading);
    let so_far = if has(Reading::Unknown(Status::Pending)) { " so far" } else { "" };
    let end = sweep.base.units().time.text(sweep.base.duration_myr(), 3);
    Some(match gauge.scalar {
        _ if readings.iter().any(|reading| reading.value().is_some()) => return None,
        _ if has(Reading::Never) && sweep.keys().contains(&"domain.duration_myr") => {
            format!("This happens in no case{so_far}.")
        }
        _ if has(Reading::Never) => format!("This happens in no case{so_far}, within the {end} of a run."),
        scalar if has(Reading::Absent) => format!("No case{so_far} has {}.", scalar.prerequisite()),
        _ if has(Reading::Unknown(Status::Stopped)) => format!("No case{so_far} has reached the end of its run."),
        _ if has(Reading::Unknown(Status::Failed)) => format!("Every case{so_far} has failed."),
        _ => "No case is solved yet.".into(),
    })
}
