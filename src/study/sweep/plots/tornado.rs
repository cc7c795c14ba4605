//! A ranking, as a pair of bars for each value.

use super::{NEUTRAL, WARNED, WARNING, emptiness};
use crate::geometry::Point;
use crate::input::number;
use crate::render::axes::Axis;
use crate::render::colour::SERIES;
use crate::render::diagram::{self, Diagram, Mark, Symbol};
use crate::render::scene::Stroke;
use crate::study::sweep::Sweep;
use crate::study::sweep::answer::Ranking;
use crate::study::sweep::gauge::Reading;
use crate::study::sweep::outcome::{Outcome, Status};

const MOST_ROWS: usize = 20;
const BAND: [u8; 4] = [128, 128, 132, 70];
const STRIPE: [u8; 4] = [128, 128, 132, 20];
/// Of a bar, as a share of its row.
const THICKNESS: f64 = 0.36;

pub fn of(sweep: &Sweep, outcomes: &[Outcome], ranking: &Ranking) -> Diagram {
    let gauge = sweep.gauge();
    let shown = &ranking.effects[..ranking.effects.len().min(MOST_ROWS)];
    let band = ranking.base.map(|base| [-1.0, 1.0].map(|side| base + side * ranking.error.unwrap_or(0.0)));
    let values = shown.iter().flat_map(|effect| effect.measures).flatten().chain(band.into_iter().flatten());
    let across = diagram::span(values);
    let upward = [-0.6, shown.len() as f64 - 0.4];
    let names = Axis::named(shown.iter().rev().map(|effect| effect.name.clone()).collect());
    let title = match ranking.effects.len() {
        count if count > MOST_ROWS => format!("The {MOST_ROWS} greatest effects of {count}"),
        _ => "The effect of each value".into(),
    };
    let mut plot = Diagram::new(title, [gauge.axis(), names], diagram::world(across, upward));
    plot.emptiness = emptiness(sweep, &gauge, outcomes);
    for (side, word) in ["lowered", "raised"].into_iter().enumerate() {
        let factor = common_factor(sweep, ranking, side).map(|factor| format!(" to {factor} times"));
        plot.explain(&format!("{word}{}", factor.unwrap_or_default()), Symbol::Square(SERIES[side]));
    }
    let stripe = |row: usize| Mark::Area(diagram::world(across, [row as f64 - 0.5, row as f64 + 0.5]), STRIPE);
    plot.marks.extend((0..shown.len()).rev().step_by(2).map(stripe));
    if let Some(band) = band {
        plot.explain("the runs' error", Symbol::Square(BAND));
        plot.marks.push(Mark::Area(diagram::world(band, upward), BAND));
    }

    let mut notes = Vec::new();
    for (effect, row) in shown.iter().zip((0..shown.len()).rev()) {
        let mut remarks: Vec<String> = effect.is_within_error.then(|| "within the error".into()).into_iter().collect();
        for (side, (case, reading)) in effect.cases.iter().enumerate().filter_map(|(side, own)| Some((side, (*own)?))) {
            let heights = [0.0, [THICKNESS, -THICKNESS][side]].map(|offset| row as f64 + offset);
            let middle = (heights[0] + heights[1]) / 2.0;
            plot.spots.push((diagram::world(across, heights), case));
            let [r, g, b, _] = SERIES[side];
            let colour = [r, g, b, if effect.is_within_error { 110 } else { 255 }];
            match (reading, ranking.base) {
                (Reading::Value(value), Some(base)) => {
                    plot.marks.push(Mark::Area(diagram::world([base, value], heights), colour));
                }
                (Reading::Value(value), None) => {
                    notes.push(Mark::Symbol(Point::new(value, middle), Symbol::Dot(colour)))
                }
                (Reading::Unknown(Status::Pending), _) => remarks = vec!["pending".into()],
                (Reading::Never | Reading::Absent, None) => {}
                _ => remarks.push(format!("{}: {}", ["lowered", "raised"][side], reading.word())),
            }
            if let Some(value) = reading.value().filter(|_| outcomes[case].has_warning()) {
                plot.explain(WARNED, Symbol::Ring(WARNING));
                notes.push(Mark::Symbol(Point::new(value, middle), Symbol::Ring(WARNING)));
            }
        }
        // The remark stands on the side of the row that has more space.
        let ends = || effect.measures.into_iter().flatten().chain(band.into_iter().flatten());
        let [left, right] = [ends().reduce(f64::min), ends().reduce(f64::max)].map(|end| end.unwrap_or(across[0]));
        let is_after = across[1] - right >= left - across[0];
        let at = Point::new(if is_after { right } else { left }, row as f64);
        notes.extend((!remarks.is_empty()).then(|| Mark::Note { at, text: remarks.join(", "), is_after }));
    }
    let upright = |base: f64| Mark::Line(upward.map(|y| Point::new(base, y)).into(), Stroke::solid(NEUTRAL, 1.0));
    plot.marks.extend(ranking.base.map(upright).into_iter().chain(notes));
    plot
}

/// By which all positive values are lowered (side 0) or raised, if that is one factor.
fn common_factor(sweep: &Sweep, ranking: &Ranking, side: usize) -> Option<String> {
    let given = sweep.base.numbers();
    let mut factors = ranking.effects.iter().filter_map(|effect| {
        let varied = sweep.number(&effect.key, effect.values[side].as_ref()?)?;
        let own = given.iter().find(|(key, _)| *key == effect.key).map_or(f64::NAN, |(_, value)| *value);
        (own >= 0.0 || own.is_nan()).then(|| number::round(varied / own, 3))
    });
    let first = factors.next().filter(|factor| factor.is_finite())?;
    factors.all(|factor| factor == first).then(|| number::exact(first))
}
