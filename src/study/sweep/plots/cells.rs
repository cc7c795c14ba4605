//! A measure over two varied values, as a coloured cell for each case.

use super::{NEUTRAL, WARNED, WARNING, emptiness, scales, stand_in};
use crate::render::colour::{Colouring, Extent, Palette, Scale};
use crate::render::diagram::{self, Diagram, Mark, Symbol};
use crate::study::sweep::Sweep;
use crate::study::sweep::gauge::Reading;
use crate::study::sweep::outcome::Outcome;

const BLANK: [u8; 4] = [128, 128, 132, 45];
/// If cells would differ in size by this factor, up to so many values stand in a row by name.
const UNEVEN: f64 = 4.0;
const MOST_NAMED: usize = 12;

/// The first key runs upward and the second across, as in the contact sheet's rows and columns.
pub fn of(sweep: &Sweep, outcomes: &[Outcome], axes: &[(String, Vec<String>)]) -> Diagram {
    let gauge = sweep.gauge();
    let [(y, rows), (x, columns)] = [0, 1].map(|index| {
        let (key, values) = &axes[index];
        let values: Vec<&str> = values.iter().map(String::as_str).collect();
        let (axis, positions) = scales::of_key(sweep, key, &values);
        let cells = stretches(&positions);
        let widths = || cells.iter().map(|[from, to]| to - from);
        let is_uneven = widths().fold(0.0, f64::max) > UNEVEN * widths().fold(f64::MAX, f64::min);
        if !(is_uneven && values.len() <= MOST_NAMED) {
            return (axis, cells);
        }
        let (axis, positions) = scales::by_name(sweep, key, &values);
        (axis, stretches(&positions))
    });
    let whole = |all: &[[f64; 2]]| all.iter().fold([f64::MAX, f64::MIN], |a, b| [a[0].min(b[0]), a[1].max(b[1])]);
    let mut plot = Diagram::new(gauge.axis().label, [x, y], diagram::world(whole(&columns), whole(&rows)));
    let readings: Vec<Reading> = outcomes.iter().map(|outcome| gauge.reading(outcome)).collect();
    let extent = readings.iter().filter_map(|own| own.value()).map(Extent::of).fold(Extent::EMPTY, Extent::union);
    let scale = Scale { unit: gauge.unit, ..Scale::new(Palette::Viridis, extent, None, Colouring::default()) };
    if let Some(reason) = emptiness(sweep, &gauge, outcomes) {
        plot.title = format!("{}. {reason}", plot.title);
    } else {
        plot.scale = Some(scale);
    }

    let mut symbols = Vec::new();
    for (case, &reading) in readings.iter().enumerate() {
        let area = diagram::world(columns[case % columns.len()], rows[case / columns.len()]);
        plot.spots.push((area, case));
        if let Some(symbol) = stand_in(reading, NEUTRAL) {
            plot.marks.push(Mark::Area(area, BLANK));
            plot.explain(reading.word(), symbol);
            symbols.push(Mark::Symbol(area.centre(), symbol));
        }
        plot.marks.extend(reading.value().map(|value| Mark::Area(area, scale.colour(value))));
        if outcomes[case].has_warning() && !matches!(reading, Reading::Unknown(_)) {
            plot.explain(WARNED, Symbol::Ring(WARNING));
            symbols.push(Mark::Symbol(area.centre(), Symbol::Ring(WARNING)));
        }
    }
    plot.marks.extend(symbols);
    plot
}

/// For each position, the stretch that is nearer to it than to any other.
fn stretches(positions: &[f64]) -> Vec<[f64; 2]> {
    let mut sorted = positions.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted.dedup();
    let stretch = |&own: &f64| {
        let index = sorted.partition_point(|&other| other < own);
        let gaps = [index.wrapping_sub(1), index + 1].map(|other| sorted.get(other).map(|at| (at - own).abs() / 2.0));
        let lone = if own == 0.0 { 0.5 } else { 0.05 * own.abs() };
        [own - gaps[0].or(gaps[1]).unwrap_or(lone), own + gaps[1].or(gaps[0]).unwrap_or(lone)]
    };
    positions.iter().map(stretch).collect()
}
