//! Ticks, their labels, and the frame around a plot.

use super::scene::{Scene, Shape, Stroke};
use crate::geometry::{Bounds, Point};
use crate::input::number;
use crate::scenario::Scenario;
use crate::scenario::units::Unit;

pub const RAISED_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// Which part of the world a part of the page shows. The world's second axis points up, the page's down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub world: Bounds,
    pub page: Bounds,
}

impl Viewport {
    pub fn page_from_world(&self, place: Point) -> Point {
        let share = (place - self.world.min).component_div(&self.world.size());
        self.page.min + Point::new(share.x, 1.0 - share.y).component_mul(&self.page.size())
    }

    pub fn world_from_page(&self, point: Point) -> Point {
        let share = (point - self.page.min).component_div(&self.page.size());
        self.world.min + Point::new(share.x, 1.0 - share.y).component_mul(&self.world.size())
    }

    /// The parts of a line that are in view, on the page. Far outside, coordinates would outgrow single precision.
    pub fn visible_parts(&self, line: &[Point]) -> Vec<Vec<Point>> {
        let margin = 0.02 * self.world.size();
        let near = Bounds { min: self.world.min - margin, max: self.world.max + margin };
        let mut parts: Vec<Vec<Point>> = Vec::new();
        for pair in line.windows(2).filter(|pair| pair.iter().flatten().all(|x| x.is_finite())) {
            let Some([from, to]) = near.clip([pair[0], pair[1]]).map(|ends| ends.map(|end| self.page_from_world(end)))
            else {
                continue;
            };
            match parts.last_mut() {
                Some(part) if part.last() == Some(&from) => part.push(to),
                _ => parts.push(vec![from, to]),
            }
        }
        parts
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Axis {
    pub label: String,
    /// Whether positions on it are decimal logarithms of the values.
    pub log: bool,
    /// Only labels count in it. Positions stay in the stored unit.
    pub unit: Unit,
    /// What stands at the positions 0, 1 and so on, if it has names and no numbers.
    pub names: Vec<String>,
}

impl Axis {
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), ..Self::default() }
    }

    pub fn logarithmic(label: impl Into<String>) -> Self {
        Self { log: true, ..Self::linear(label) }
    }

    pub fn named(names: Vec<String>) -> Self {
        Self { names, ..Self::default() }
    }

    /// With the unit named after the title.
    pub fn titled(title: &str, unit: Unit) -> Self {
        Self { unit, ..Self::linear(unit.label(title)) }
    }

    /// That of x1 or of x2.
    pub fn of_space(scenario: &Scenario, axis: usize) -> Self {
        let units = scenario.units();
        Self::titled(units.title(axis), units.along(axis))
    }

    /// For positions that count in the unit that suits the duration.
    pub fn of_time(scenario: &Scenario) -> Self {
        let unit = scenario.units().time;
        Self::titled("Time", Unit::new(unit.name, unit.size * number::time_unit(scenario.duration_myr()).1))
    }

    /// For a narrow plot: if its labels would be long, they count in a power of ten, which its own label names.
    pub fn compact(&self, ends: [f64; 2]) -> Self {
        let largest = ends.map(|end| self.unit.shown(end).abs()).into_iter().fold(0.0, f64::max);
        if self.log || !largest.is_normal() || (0.03..1e4).contains(&largest) {
            return self.clone();
        }
        let power = 3 * ((largest / 0.1).log10() / 3.0).floor() as i32;
        let raised = |digit: char| RAISED_DIGITS.chars().nth(digit.to_digit(10)? as usize);
        let exponent: String = power.to_string().chars().map(|digit| raised(digit).unwrap_or('⁻')).collect();
        let label = match self.label.rsplit_once(" (") {
            Some((name, unit)) => format!("{name} (10{exponent} {unit}"),
            None => format!("{} (10{exponent})", self.label),
        };
        Self { unit: Unit { size: self.unit.size * 10.0_f64.powi(power), ..self.unit }, ..Self::linear(label) }
    }

    /// At most about `most` positions between two ends, at round values, with their labels.
    pub fn ticks(&self, ends: [f64; 2], most: f64) -> Vec<(f64, String)> {
        if !self.names.is_empty() {
            return self.names.iter().enumerate().map(|(index, name)| (index as f64, name.clone())).collect();
        }
        let Unit { size, zero, .. } = self.unit;
        let [a, b] = ends.map(|at| if self.log { at - size.log10() } else { self.unit.shown(at) });
        let position = |shown: f64| if self.log { shown + size.log10() } else { zero + shown * size };
        ticks(a.min(b), a.max(b), most, self.log).into_iter().map(|(shown, text)| (position(shown), text)).collect()
    }
}

/// The smallest of 1, 2 and 5 times a power of ten that is at least `least`.
pub fn round_step(least: f64) -> f64 {
    let power = 10.0_f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0]
        .map(|digit| digit * power)
        .into_iter()
        .find(|&step| step >= least * (1.0 - 1e-9))
        .unwrap_or(10.0 * power)
}

/// A tick's label, without the noise of binary fractions.
pub fn label(value: f64) -> String {
    number::short(value, 12).replace('-', "−")
}

/// At most about `most` round positions from `low` to `high`, with their labels.
fn ticks(low: f64, high: f64, most: f64, log: bool) -> Vec<(f64, String)> {
    let multiples = |low: f64, high: f64, step: f64| {
        let (first, last) = ((low / step - 1e-9).ceil(), (high / step + 1e-9).floor());
        (0..((last - first + 1.0) as usize).min(100)).map(move |i| (first + i as f64) * step)
    };
    let most = most.max(2.0);
    if !log {
        // One tick alone would give no scale.
        let steps = [1.0, 1.5, 2.5].map(|crowding| round_step((high - low) / (crowding * most)));
        let step = steps.into_iter().find(|&step| multiples(low, high, step).count() > 1).unwrap_or(steps[0]);
        return multiples(low, high, step).map(|value| (value, label(value))).collect();
    }
    let values: Vec<f64> = match high - low {
        decades if decades < 0.8 => {
            ticks(10.0_f64.powf(low), 10.0_f64.powf(high), most, false).iter().map(|tick| tick.0).collect()
        }
        decades if 3.0 * decades <= most.min(10.0) || decades < 1.4 => multiples(low.floor(), high, 1.0)
            .flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10.0_f64.powf(power)))
            .collect(),
        decades => multiples(low, high, (decades / most).ceil()).map(|power| 10.0_f64.powf(power)).collect(),
    };
    let shown = || values.iter().copied().filter(|value| (low - 1e-9..=high + 1e-9).contains(&value.log10()));
    // If one label needs an exponent, all have one.
    let has_exponents = shown().any(|value| label(value).contains('e'));
    let text = |value| {
        if has_exponents { format!("{:e}", number::round(value, 12)).replace('-', "−") } else { label(value) }
    };
    shown().map(|value| (value.log10(), text(value))).collect()
}

/// Ticks for a horizontal stretch of `width` points, as many as have room for their labels.
pub fn ticks_across(scene: &Scene, [low, high]: [f64; 2], width: f64, axis: &Axis) -> Vec<(f64, String)> {
    let mut all = axis.ticks([low, high], width / (3.2 * scene.theme.text_size));
    let are_apart = |a: &(f64, String), b: &(f64, String)| {
        (b.0 - a.0).abs() / (high - low) * width
            > 0.5 * (scene.text_width(&a.1) + scene.text_width(&b.1)) + 0.6 * scene.theme.text_size
    };
    for thinning in [0.6, 0.4, 0.25] {
        if all.windows(2).all(|pair| are_apart(&pair[0], &pair[1])) {
            return all;
        }
        let fewer = axis.ticks([low, high], thinning * width / (3.2 * scene.theme.text_size));
        if fewer.len() >= 2 {
            all = fewer;
        }
    }
    let stride = (1..all.len()).find(|&stride| all.iter().zip(&all[stride..]).all(|(a, b)| are_apart(a, b)));
    let stride = stride.unwrap_or(all.len().max(1));
    all.into_iter().step_by(stride).collect()
}

/// The room that [`draw_frame`] takes to the left of a plot, in text sizes, and below it.
pub const LEFT_MARGIN: f64 = 4.2;
pub const BOTTOM_MARGIN: f64 = 3.1;
/// The room for a title, or for a legend of two lines.
pub const TOP_MARGIN: f64 = 2.4;

/// Which sides of a plot have a neighbour close by, whose labels its own must keep clear of.
#[derive(Clone, Copy, Default)]
pub struct Neighbours {
    /// That one also has the labels of the vertical axis.
    pub left: bool,
    pub right: bool,
    /// That one has the labels of the horizontal axis.
    pub below: bool,
}

/// A frame with ticks and labels. Without `x` that axis is bare.
pub fn draw_frame(scene: &mut Scene, view: &Viewport, x: Option<&Axis>, y: &Axis, neighbours: Neighbours) {
    let (em, page, world, is_labelled) = (scene.theme.text_size, view.page, view.world, !neighbours.left);
    let stroke = Stroke::solid(scene.theme.faint, 1.0);
    scene.outline(page, stroke);
    let mut free_from = if neighbours.left { page.min.x - 0.2 * em } else { f64::NEG_INFINITY };
    let free_to = if neighbours.right { page.max.x + 0.3 * em } else { f64::INFINITY };
    let numbered = x.filter(|x| x.names.is_empty());
    x.into_iter().for_each(|x| draw_names(scene, view, &x.names));
    for (at, text) in
        numbered.map_or_else(Vec::new, |x| ticks_across(scene, [world.min.x, world.max.x], page.size().x, x))
    {
        let foot = Point::new(view.page_from_world(Point::new(at, world.min.y)).x, page.max.y);
        scene.line(vec![foot, foot + Point::new(0.0, 0.3 * em)], stroke);
        // A label gives way sideways for as long as it stays under its tick.
        let half = scene.text_width(&text) / 2.0;
        let centre = foot.x.max(free_from + half).min(free_to - half);
        if !neighbours.below && centre - half >= free_from - 1e-9 && (centre - foot.x).abs() < half {
            scene.text(text, Point::new(centre, foot.y + 0.4 * em), [0.5, 0.0], 1.0);
            free_from = centre + half + 0.3 * em;
        }
    }
    if let Some(x) = x.filter(|_| !neighbours.below) {
        draw_axis_label(scene, &x.label, page);
    }
    let mut widest = 0.0_f64;
    let most = (page.size().y / (2.8 * em)).max(4.5_f64.min(page.size().y / (1.3 * em)));
    for (at, text) in y.ticks([world.min.y, world.max.y], most) {
        let foot = Point::new(page.min.x, view.page_from_world(Point::new(world.min.x, at)).y);
        scene.line(vec![foot, foot - Point::new(0.3 * em, 0.0)], stroke);
        if is_labelled {
            widest = widest.max(scene.text_width(&text));
            scene.text(text, foot - Point::new(0.5 * em, 0.0), [1.0, 0.5], 1.0);
        }
    }
    if is_labelled {
        let at = Point::new(page.min.x - widest - 0.8 * em, page.centre().y);
        let (text, colour) = (y.label.clone(), scene.theme.ink);
        scene.shapes.push(Shape::Text { text, at, anchor: [0.5, 1.0], size: em, colour, upright: false });
    }
}

/// All of them, in two rows where one has no room.
fn draw_names(scene: &mut Scene, view: &Viewport, names: &[String]) {
    const SCALE: f64 = 0.9;
    let em = scene.theme.text_size;
    let spacing = view.page.size().x / view.world.size().x;
    let rows = if names.iter().all(|name| scene.fits(name, spacing - 0.15 * em, SCALE)) { 1 } else { 2 };
    for (index, name) in names.iter().enumerate() {
        let foot = Point::new(view.page_from_world(Point::new(index as f64, 0.0)).x, view.page.max.y);
        let drop = Point::y() * (0.3 + (index % rows) as f64) * em;
        scene.line(vec![foot, foot + drop], Stroke::solid(scene.theme.faint, 1.0));
        let name = scene.fitted(name, (rows as f64 * spacing).max(2.0 * em), SCALE);
        scene.text(name, foot + drop + Point::y() * 0.1 * em, [0.5, 0.0], SCALE);
    }
}

/// Under a plot. One that is much longer than the plot gets smaller type, and then a second line.
fn draw_axis_label(scene: &mut Scene, label: &str, page: Bounds) {
    let em = scene.theme.text_size;
    let width = (page.size().x + 2.0 * em).max(10.0 * em);
    let scale = [1.0, 0.85].into_iter().find(|&scale| scene.fits(label, width, scale)).unwrap_or(0.72);
    for (below, line) in scene.wrapped(label, width, scale, 2).into_iter().enumerate() {
        let top = page.max.y + (1.6 + 0.8 * below as f64) * em;
        scene.text(line, Point::new(page.centre().x, top), [0.5, 0.0], scale);
    }
}

/// A title over a plot, in two lines if it is longer than the plot and its `overhang` on each side.
pub fn draw_title(scene: &mut Scene, title: &str, page: Bounds, overhang: f64) {
    let (em, width) = (scene.theme.text_size, page.size().x + 2.0 * overhang);
    let scale = if scene.fits(title, width, 1.08) { 1.08 } else { 0.9 };
    for (above, line) in scene.wrapped(title, width, scale, 2).into_iter().rev().enumerate() {
        let foot = Point::new(page.centre().x, page.min.y - (0.42 + above as f64) * em);
        scene.text(line, foot, [0.5, 1.0], scale);
    }
}
