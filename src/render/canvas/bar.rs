//! The colour bar of a map.

use super::axes::{self, Axis, BOTTOM_MARGIN};
use super::colour::Scale;
use super::scene::{Scene, Shape, Stroke, area};
use crate::geometry::{Bounds, Point};
use crate::input::number;

/// Where the colour bar of a map lies.
pub fn place(page: Bounds, below: bool, em: f64) -> Bounds {
    if below {
        let top = page.max.y + (BOTTOM_MARGIN + 0.2) * em;
        area(page.min.x, top, page.max.x, top + 0.8 * em)
    } else {
        area(page.max.x + 0.8 * em, page.min.y, page.max.x + 1.7 * em, page.max.y)
    }
}

/// Draws the bar of the map on `page`. An arrowhead marks each end at which the map `is_clipped`.
pub fn draw(scene: &mut Scene, scale: &Scale, page: Bounds, below: bool, is_clipped: [bool; 2]) {
    let (em, [low, high]) = (scene.theme.text_size, scale.ends);
    let (bar, stroke) = (place(page, below, em), Stroke::solid(scene.theme.faint, 1.0));
    scene.shapes.push(Shape::Image { image: scale.palette.strip(!below), area: bar });
    scene.outline(bar, stroke);
    let (start, along, outward) = match below {
        true => (Point::new(bar.min.x, bar.max.y), Point::x() * bar.size().x, Point::y()),
        false => (bar.max, -Point::y() * bar.size().y, Point::x()),
    };
    for (share, sense) in
        [(0.0, -1.0), (1.0, 1.0)].into_iter().zip(is_clipped).filter_map(|(end, is)| is.then_some(end))
    {
        let (half, ahead) = (bar.size().min() / 2.0, along.normalize() * sense);
        let (base, wing) = (start + along * share - outward * half + ahead * 1.5, outward * half);
        scene.line(vec![base + wing, base + ahead * half, base - wing], Stroke::solid(scene.theme.ink, 1.3));
    }
    let ticks = ticks(scene, scale, along.norm(), below);
    if below && ticks.len() < 2 {
        return label_ends(scene, scale, bar);
    }
    for (at, text) in ticks {
        let foot = start + along * ((at - low) / (high - low));
        scene.line(vec![foot, foot + outward * 0.25 * em], stroke);
        scene.text(text, foot + outward * 0.4 * em, if below { [0.5, 0.0] } else { [0.0, 0.5] }, 1.0);
    }
}

fn ticks(scene: &Scene, scale: &Scale, length: f64, below: bool) -> Vec<(f64, String)> {
    let (em, [low, high]) = (scene.theme.text_size, scale.ends);
    let axis = Axis { log: scale.log, unit: scale.unit, ..Axis::default() };
    let mut ticks = match below {
        true => axes::ticks_across(scene, scale.ends, length, &axis),
        false => axis.ticks(scale.ends, length / (2.8 * em)),
    };
    ticks.retain(|(at, text)| {
        // A label that hung over the end of the bar would run into those of the next map.
        let clearance = (at - low).min(high - at) / (high - low) * length + 0.9 * em;
        (!below || scene.text_width(text) / 2.0 < clearance) && (!scale.is_counted || scale.log || at.fract() == 0.0)
    });
    ticks
}

/// For a bar too short for two ticks: its ends, in type as small as they need.
fn label_ends(scene: &mut Scene, scale: &Scale, bar: Bounds) {
    let (em, [low, high]) = (scene.theme.text_size, scale.range());
    let digits = (2.0 + (low.abs().max(high.abs()) / (high - low)).log10()).clamp(2.0, 12.0) as usize;
    let texts = [low, high].map(|end| axes::label(number::round(scale.unit.shown(end), digits)));
    let size = ((bar.size().x + 0.6 * em) / scene.text_width(&texts.concat())).clamp(0.6, 1.0);
    for ((text, x), anchor) in texts.into_iter().zip([bar.min.x - 0.6 * em, bar.max.x + 0.6 * em]).zip([0.0, 1.0]) {
        scene.text(text, Point::new(x, bar.max.y + 0.4 * em), [anchor, 0.0], size);
    }
}
