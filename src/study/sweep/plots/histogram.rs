//! A sample, as a histogram of its measure and a count of what came of all cases.

use super::{FAILURE, NEUTRAL, WARNED, WARNING, emptiness, scales};
use crate::geometry::Point;
use crate::render::axes::Axis;
use crate::render::colour::{MARK, SERIES};
use crate::render::diagram::{self, Diagram, Mark, Symbol};
use crate::render::scene::{Rgba, Stroke};
use crate::study::sweep::Sweep;
use crate::study::sweep::answer::{Chance, verdict};
use crate::study::sweep::gauge::Reading;
use crate::study::sweep::outcome::{Outcome, Status};

const HIT: Rgba = MARK;
const MISS: Rgba = SERIES[0];
/// The share of a bar's width that the cases with a warning are marked on.
const WARNED_WIDTH: f64 = 0.3;

pub fn of(sweep: &Sweep, outcomes: &[Outcome], chance: &Chance) -> [Diagram; 2] {
    [histogram(sweep, outcomes, chance), tally(sweep, outcomes, chance)]
}

fn histogram(sweep: &Sweep, outcomes: &[Outcome], chance: &Chance) -> Diagram {
    let gauge = sweep.gauge();
    let valued: Vec<(f64, &Outcome)> =
        outcomes.iter().filter_map(|outcome| Some((gauge.reading(outcome).value()?, outcome))).collect();
    let values: Vec<f64> = valued.iter().map(|(value, _)| *value).collect();
    let x = scales::of_measure(&gauge, &values);
    let limits: Vec<f64> =
        [chance.above, chance.below].into_iter().flatten().map(|v| scales::position(&x, v)).collect();
    let [low, high] = diagram::span(values.iter().map(|&value| scales::position(&x, value)));
    // Rice's rule, with an edge on the first limit.
    let width = (high - low) / (2.0 * (values.len() as f64).cbrt()).ceil().max(6.0);
    let anchor = limits.first().copied().filter(|limit| (low..high).contains(limit)).unwrap_or(low);
    let first = anchor - width * ((anchor - low) / width).ceil();
    // For each bin: the hits, the others, and those with a warning.
    let mut bins = vec![[0.0; 3]; ((high - first) / width).ceil() as usize + 1];
    let condition = chance.condition(&gauge);
    for &(value, outcome) in &valued {
        let bin = &mut bins[((scales::position(&x, value) - first) / width) as usize];
        let is_hit = !condition.is_empty() && verdict(&gauge, &sweep.focus, outcome) == Some(true);
        bin[usize::from(!is_hit)] += 1.0;
        bin[2] += f64::from(outcome.has_warning());
    }
    let top = 1.08 * bins.iter().map(|bin| bin[0] + bin[1]).fold(4.0, f64::max);
    let filled = bins.iter().enumerate().filter(|(_, bin)| bin[0] + bin[1] > 0.0);
    let edges = |index: usize, inset: f64| [inset, 1.0 - inset].map(|share| first + width * (index as f64 + share));
    let across = diagram::span(filled.clone().flat_map(|(index, _)| edges(index, 0.0)).chain(limits.iter().copied()));
    let x = if values.is_empty() { Axis { label: x.label, ..Axis::named(vec![String::new()]) } } else { x };
    let mut plot = Diagram::new("Histogram", [x, Axis::linear("Cases")], diagram::world(across, [0.0, top]));
    plot.emptiness = emptiness(sweep, &gauge, outcomes);
    for (index, &[hits, others, warned]) in filled {
        let mut bar = |inset: f64, heights: [f64; 2], colour: Rgba| {
            let area = diagram::world(edges(index, inset), heights);
            plot.marks.extend((heights[1] > heights[0]).then_some(Mark::Area(area, colour)));
        };
        bar(0.04, [0.0, hits], HIT);
        bar(0.04, [hits, hits + others], MISS);
        bar(0.5 - WARNED_WIDTH / 2.0, [0.0, warned], WARNING);
    }
    let stroke = Stroke { dashed: true, ..Stroke::solid(NEUTRAL, 1.3) };
    plot.marks.extend(limits.iter().map(|&at| Mark::Line(vec![Point::new(at, 0.0), Point::new(at, top)], stroke)));
    if !condition.is_empty() && !values.is_empty() {
        plot.explain(&condition, Symbol::Square(HIT));
    }
    if valued.iter().any(|(_, outcome)| outcome.has_warning()) {
        plot.explain(WARNED, Symbol::Square(WARNING));
    }
    plot
}

/// Each case is in one of its bars.
fn tally(sweep: &Sweep, outcomes: &[Outcome], chance: &Chance) -> Diagram {
    let gauge = sweep.gauge();
    let condition = chance.condition(&gauge);
    // The place of a case's bar, its name and its colour.
    let kind = |outcome: &Outcome| {
        let is_hit = verdict(&gauge, &sweep.focus, outcome).filter(|_| !condition.is_empty());
        let colour = if is_hit == Some(true) { HIT } else { MISS };
        match gauge.reading(outcome) {
            Reading::Value(_) if is_hit == Some(true) => (0, condition.as_str(), HIT),
            Reading::Value(_) => (1, if condition.is_empty() { "with a value" } else { "otherwise" }, MISS),
            Reading::Never if is_hit.is_none() => (2, "not by the end", NEUTRAL),
            reading @ (Reading::Never | Reading::Absent) => (2, reading.word(), colour),
            Reading::Unknown(Status::Stopped) if is_hit.is_some() => (3, "stopped later", colour),
            Reading::Unknown(Status::Stopped) => (4, "stopped", WARNING),
            Reading::Unknown(Status::Failed) => (5, "failed", FAILURE),
            Reading::Unknown(status) => (6, status.word(), NEUTRAL),
        }
    };
    let mut counts = std::collections::BTreeMap::new();
    outcomes.iter().for_each(|outcome| *counts.entry(kind(outcome)).or_insert(0.0) += 1.0);
    let names = Axis::named(counts.keys().rev().map(|(_, name, _)| (*name).to_owned()).collect());
    let rows = counts.len() as f64;
    let world = diagram::world([0.0, 1.2 * outcomes.len() as f64], [(rows - 4.0).min(0.0) - 0.6, rows - 0.4]);
    let mut plot = Diagram::new(format!("All {} cases", outcomes.len()), [Axis::linear("Cases"), names], world);
    for (row, (&(_, _, colour), &count)) in counts.iter().rev().enumerate() {
        let row = row as f64;
        plot.marks.push(Mark::Area(diagram::world([0.0, count], [row - 0.3, row + 0.3]), colour));
        plot.marks.push(Mark::Note { at: Point::new(count, row), text: count.to_string(), is_after: true });
    }
    plot
}
