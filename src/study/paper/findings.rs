//! What the paper says in words, measured on the reconstruction.

use super::{Experiments, HORIZON_KM, TOP_KM, Trio};
use crate::geometry::Point;
use crate::input::number::{percent, short};
use crate::measure::Field;
use crate::measure::overall::{self, Measures};
use crate::solution::Solution;
use crate::study::converge::{Cost, Ladder};

/// The spacing of the samples on the centre line, and the distance from the horizon that counts as on it.
const STEP_KM: f64 = 0.002;
const HAIR_KM: f64 = 1e-6;
/// A difference counts if it exceeds this ratio, which the error of a draft does not reach.
const CLEARLY: f64 = 1.05;
const TRACER: Field = Field::Tracer(0);

pub struct Finding {
    pub claim: &'static str,
    pub holds: bool,
    pub measured: String,
}

impl Finding {
    pub fn verdict(&self) -> &'static str {
        if self.holds { "holds" } else { "does not hold" }
    }
}

pub fn all(experiments: &Experiments) -> Vec<Finding> {
    let Experiments { wave, channel, smooth, .. } = experiments;
    let mut findings = jumps(wave, channel);
    findings.extend(flow(wave, channel));
    findings.extend(tracer(wave, channel));
    findings.extend(orders(experiments));
    findings.extend(smoothing(&channel.drop, smooth));
    findings
}

fn on_axis(solution: &Solution, field: Field, height: f64) -> f64 {
    overall::value(solution, field, Point::new(solution.scenario().domain.bounds().centre().x, height))
}

/// Just below the horizon, and just above.
fn at_horizon(solution: &Solution, field: Field) -> [f64; 2] {
    [-HAIR_KM, HAIR_KM].map(|offset| on_axis(solution, field, HORIZON_KM + offset))
}

/// The greatest value on the centre line between two heights.
fn greatest(solution: &Solution, field: Field, [low, high]: [f64; 2]) -> f64 {
    (0..=500).map(|i| on_axis(solution, field, low + (high - low) * f64::from(i) / 500.0)).fold(f64::MIN, f64::max)
}

/// The height on the centre line at which porosity changes most between neighbouring samples.
fn steepest(solution: &Solution) -> f64 {
    let samples =
        (0..(TOP_KM / STEP_KM) as usize).map(|i| on_axis(solution, Field::Porosity, (i as f64 + 0.5) * STEP_KM));
    let samples: Vec<f64> = samples.collect();
    let change = |&i: &usize| (samples[i] - samples[i - 1]).abs();
    (1..samples.len()).max_by(|a, b| change(a).total_cmp(&change(b))).unwrap_or(0) as f64 * STEP_KM
}

fn jumps(wave: &Trio, channel: &Trio) -> Vec<Finding> {
    let cases = [&wave.drop, &wave.rise, &channel.drop, &channel.rise];
    let drift = cases.iter().map(|case| (steepest(case) - HORIZON_KM).abs()).fold(0.0, f64::max);
    let steps = |field: Field| cases.map(|case| at_horizon(case, field)).map(|[below, above]| above / below - 1.0);
    let (porosity, pressure) = (steps(Field::Porosity), steps(Field::Pressure));
    let pressure = pressure.into_iter().map(f64::abs).fold(0.0, f64::max);
    let signed = porosity.map(|step| format!("{:+.0} %", 100.0 * step));
    vec![
        Finding {
            claim: "Jumps in porosity stay where they are, and keep their sign.",
            holds: drift < STEP_KM / 2.0 && porosity.chunks(2).all(|pair| pair[0] < 0.0 && pair[1] > 0.0),
            measured: format!(
                "The steepest change lies {:.0} m from the horizon. Drop and rise end as {} and {} without weakening, \
                 and as {} and {} with it.",
                1e3 * drift,
                signed[0],
                signed[1],
                signed[2],
                signed[3]
            ),
        },
        Finding {
            claim: "Pressure is continuous across a jump.",
            holds: pressure < 1e-3,
            measured: format!(
                "From 1 mm below the horizon to 1 mm above, it changes by at most {}.",
                percent(pressure)
            ),
        },
    ]
}

fn flow(wave: &Trio, channel: &Trio) -> Vec<Finding> {
    let [spread, focused] = [&wave.uniform, &channel.uniform].map(|case| Measures::of(case).channel_width_km);
    let [spread, focused] = [spread, focused].map(|width| width.unwrap_or(f64::NAN));
    let [head, usual_head] =
        [&channel.drop, &channel.uniform].map(|case| greatest(case, Field::Porosity, [11.0, TOP_KM]));
    let widths = |height: f64| {
        [&channel.rise, &channel.uniform].map(|case| overall::width(case, Field::Porosity, height).unwrap_or(f64::NAN))
    };
    let (below, neck, above) = (widths(9.5), widths(12.0), widths(16.0));
    vec![
        Finding {
            claim: "Weakening focuses the flow.",
            holds: CLEARLY * focused < spread,
            measured: format!("The head is {focused:.1} km wide with weakening, and {spread:.1} km without."),
        },
        Finding {
            claim: "Beyond a drop the channel is more porous than in uniform rock.",
            holds: head > CLEARLY * usual_head,
            measured: format!("Its head has the porosity {}, against {}.", short(head, 3), short(usual_head, 3)),
        },
        Finding {
            claim: "The channel narrows below a rise.",
            holds: CLEARLY * below[0] < below[1],
            measured: format!(
                "500 m below the rise it is {:.2} km wide, against {:.2} km in uniform rock. 2 km above the rise it is \
                 {:.2} km wide, against {:.2} km.",
                below[0], below[1], neck[0], neck[1]
            ),
        },
        Finding {
            claim: "The channel spreads above a rise.",
            holds: above[0] > CLEARLY * above[1].max(below[0]),
            measured: format!(
                "6 km above the rise it is {:.1} km wide, against {:.1} km in uniform rock.",
                above[0], above[1]
            ),
        },
    ]
}

fn tracer(wave: &Trio, channel: &Trio) -> Vec<Finding> {
    let [plain, weakened] = [&wave.uniform, &channel.uniform].map(|case| greatest(case, TRACER, [0.0, TOP_KM]));
    let [drops, rises] = [[&wave.drop, &channel.drop], [&wave.rise, &channel.rise]]
        .map(|cases| cases.map(|case| at_horizon(case, TRACER)[0]));
    let [over_drop, over_rise] = [&wave.drop, &wave.rise].map(|case| greatest(case, TRACER, [HORIZON_KM, TOP_KM]));
    let at_the_horizon = |[plain, weakened]: [f64; 2]| {
        format!("Just below the horizon C/C₀ is {plain:.2} without weakening, and {weakened:.2} with it.")
    };
    vec![
        Finding {
            claim: "A channel enriches the tracer more than a wave does.",
            holds: weakened > CLEARLY * plain,
            measured: format!("In uniform rock C/C₀ reaches {weakened:.2} with weakening, and {plain:.2} without."),
        },
        Finding {
            claim: "A drop enriches the tracer at the horizon.",
            holds: drops.iter().all(|&value| value > CLEARLY),
            measured: at_the_horizon(drops),
        },
        Finding {
            claim: "A rise depletes the tracer at the horizon.",
            holds: rises.iter().all(|&value| CLEARLY * value < 1.0),
            measured: at_the_horizon(rises),
        },
        Finding {
            claim: "Without weakening, the layer above a drop is enriched less than that above a rise.",
            holds: CLEARLY * over_drop < over_rise,
            measured: format!("C/C₀ reaches {over_drop:.2} above the drop, and {over_rise:.2} above the rise."),
        },
    ]
}

fn orders(Experiments { column_uniform: uniform, column_drop: drop, .. }: &Experiments) -> [Finding; 2] {
    let rates = |ladders: [&Ladder; 2], cost| ladders.map(|ladder| ladder.rate(0, cost).unwrap_or(f64::NAN));
    let classical = rates([&uniform.finite_difference, &drop.finite_difference], Cost::Cells);
    let space_time = rates([&uniform.space_time, &drop.space_time], Cost::Unknowns);
    let measured = |cost: &str, [uniform, drop]: [f64; 2]| {
        format!(
            "The error of porosity falls with the {cost} at the rate {uniform:.2} in uniform rock, and {drop:.2} with a drop."
        )
    };
    let keeps_order = |[uniform, drop]: [f64; 2]| drop > 0.8 * uniform;
    [
        Finding {
            claim: "Finite differences lose order at a jump.",
            holds: classical[1].is_finite() && !keeps_order(classical),
            measured: measured("cells", classical),
        },
        Finding {
            claim: "The space-time method keeps its order at a jump.",
            holds: keeps_order(space_time),
            measured: measured("unknowns", space_time),
        },
    ]
}

fn smoothing(sharp: &Solution, smooth: &Solution) -> [Finding; 2] {
    let width_m = 1e3 * smooth.scenario().layers[1].transition_km;
    // The spike stands on the porosity of the channel, which both runs share outside the transition.
    let channel = on_axis(sharp, Field::Porosity, HORIZON_KM + 0.5);
    let finding = |claim, field: Field, name: &str, level: f64| {
        let near = |case| greatest(case, field, [HORIZON_KM - 0.3, HORIZON_KM + 0.3]).max(at_horizon(case, field)[0]);
        let (with_jump, smoothed) = (near(sharp), near(smooth));
        let lost = (with_jump - smoothed) / (with_jump - level);
        let measured = format!(
            "Near the horizon {name} reaches {} with the jump, and {} with a transition of {width_m:.0} m: {} of the \
             excess over {} is lost.",
            short(with_jump, 3),
            short(smoothed, 3),
            percent(lost),
            short(level, 3)
        );
        Finding { claim, holds: lost > 0.5, measured }
    };
    [
        finding("Smoothing a drop loses most of the porosity spike.", Field::Porosity, "porosity", channel),
        finding("Smoothing a drop loses most of the enrichment at the horizon.", TRACER, "C/C₀", 1.0),
    ]
}
