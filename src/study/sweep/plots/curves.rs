//! A measure against the first varied value.

use super::{NEUTRAL, WARNED, WARNING, emptiness, scales, stand_in};
use crate::geometry::{Bounds, Point};
use crate::render::axes::Axis;
use crate::render::colour::{MARK, SERIES};
use crate::render::diagram::{self, Diagram, Mark, Symbol};
use crate::render::scene::Stroke;
use crate::study::sweep::Sweep;
use crate::study::sweep::answer::Found;
use crate::study::sweep::design::Design;
use crate::study::sweep::outcome::{Outcome, Status};

/// More curves have no legend.
const MOST_NAMED: usize = 12;

/// One curve for each combination of the other values.
pub fn of(sweep: &Sweep, outcomes: &[Outcome]) -> Diagram {
    with_target(sweep, outcomes, None)
}

pub fn of_search(sweep: &Sweep, outcomes: &[Outcome], found: &Found) -> Diagram {
    let mut plot = with_target(sweep, outcomes, Some(found.target));
    let Bounds { min, max } = plot.world;
    let level = scales::position(&plot.y, found.target);
    if plot.emptiness.is_none() {
        let stroke = Stroke { dashed: true, ..Stroke::solid(NEUTRAL, 1.3) };
        plot.marks.insert(0, Mark::Line(vec![Point::new(min.x, level), Point::new(max.x, level)], stroke));
        plot.explain("target", Symbol::Dash(stroke));
    }
    for root in &found.roots {
        let at = Point::new(scales::position(&plot.x, root.value), scales::position(&plot.y, root.measure));
        plot.marks.push(Mark::Line(vec![Point::new(at.x, min.y), at], Stroke::solid(MARK, 1.3)));
        plot.marks.push(Mark::Symbol(at, Symbol::Dot(MARK)));
        plot.explain("meets it", Symbol::Dot(MARK));
    }
    plot
}

fn with_target(sweep: &Sweep, outcomes: &[Outcome], target: Option<f64>) -> Diagram {
    let gauge = sweep.gauge();
    let keys = sweep.keys();
    let curves = match &sweep.design {
        Design::Axes(axes) => outcomes.len() / axes[0].1.len(),
        _ => 1,
    };
    let firsts: Vec<&str> = (0..outcomes.len()).step_by(curves).map(|case| sweep.values(case)[0]).collect();
    let (x, positions) = scales::of_key(sweep, keys[0], &firsts);
    let values: Vec<f64> = outcomes.iter().filter_map(|outcome| gauge.reading(outcome).value()).chain(target).collect();
    let y = Axis { label: String::new(), ..scales::of_measure(&gauge, &values) };
    let across = diagram::span(positions.iter().copied());
    let upward = diagram::span(values.iter().map(|&value| scales::position(&y, value)));
    let mut plot = Diagram::new(gauge.axis().label, [x, y], diagram::world(across, upward));
    plot.emptiness = emptiness(sweep, &gauge, outcomes);

    let mut order: Vec<usize> = (0..firsts.len()).collect();
    order.sort_by(|&a, &b| positions[a].total_cmp(&positions[b]));
    let mut symbols = Vec::new();
    for curve in 0..curves {
        let colour = SERIES[curve % SERIES.len()];
        let stroke = Stroke { dashed: curve / SERIES.len() % 2 == 1, ..Stroke::solid(colour, 1.6) };
        if (2..=MOST_NAMED).contains(&curves) {
            let others = keys.iter().zip(sweep.values(curve)).skip(1);
            let words: Vec<String> = others.map(|(key, value)| sweep.value_in_words(key, value)).collect();
            plot.explain(&words.join(", "), Symbol::Dash(stroke));
        }
        let mut line = Vec::new();
        for &index in order.iter().filter(|&&index| outcomes[index * curves + curve].status != Status::Pending) {
            let case = index * curves + curve;
            let reading = gauge.reading(&outcomes[case]);
            // A case without a value leaves a gap.
            let at = Point::new(positions[index], reading.value().map_or(f64::NAN, |v| scales::position(&plot.y, v)));
            line.push(at);
            let ring = outcomes[case].has_warning().then_some(Symbol::Ring(WARNING));
            if let Some(symbol) = stand_in(reading, colour) {
                let ring = ring.filter(|_| outcomes[case].status == Status::Complete);
                [symbol].into_iter().chain(ring).for_each(|own| plot.add_to_lane(reading.word(), (at.x, own, case)));
            } else {
                symbols.extend([Symbol::Dot(colour)].into_iter().chain(ring).map(|own| Mark::Symbol(at, own)));
                plot.spots.push((Bounds::around(&[at]), case));
            }
        }
        plot.marks.push(Mark::Line(line, stroke));
    }
    plot.marks.extend(symbols);
    if outcomes.iter().any(Outcome::has_warning) {
        plot.explain(WARNED, Symbol::Ring(WARNING));
    }
    plot
}
