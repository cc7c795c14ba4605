//! Edits of the geology, apart from the pointer that asks for them.

use crate::geometry::{self, Bounds, Point};
use crate::input::number;
use crate::scenario::{Anomaly, Body, Layer, Material, Scenario, Shape};

/// New rock is this much less porous than what it replaces: enough to see, and quick to solve.
const CONTRAST: f64 = 0.75;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Layer(usize),
    Body(usize),
    Anomaly(usize),
}

impl Item {
    pub fn of_region(scenario: &Scenario, region: usize) -> Self {
        region.checked_sub(scenario.layers.len()).map_or(Self::Layer(region), Self::Body)
    }

    pub fn exists_in(self, scenario: &Scenario) -> bool {
        match self {
            Self::Layer(index) => index < scenario.layers.len(),
            Self::Body(index) => index < scenario.bodies.len(),
            Self::Anomaly(index) => index < scenario.anomalies.len(),
        }
    }

    /// Whether it lies wholly outside the domain, or for an anomaly its centre does.
    pub fn is_outside(self, scenario: &Scenario) -> bool {
        let bounds = scenario.domain.bounds();
        let points = match self {
            Self::Anomaly(index) => vec![scenario.anomalies[index].center_km],
            _ => self.points(scenario, bounds.max.x),
        };
        let around = Bounds::around(&points);
        let is_beyond = |axis: usize| around.min[axis] > bounds.max[axis] || around.max[axis] < 0.0;
        self != Self::Layer(0) && (is_beyond(1) || (is_beyond(0) && !scenario.domain.is_column()))
    }

    /// The points of its base or outline. A level base has one at each side of a strip `width` wide.
    pub fn points(self, scenario: &Scenario, width: f64) -> Vec<Point> {
        match self {
            Self::Layer(index) => scenario.layers[index].base_across(width),
            Self::Body(index) => scenario.bodies[index].outline_km.clone(),
            Self::Anomaly(_) => Vec::new(),
        }
    }

    pub fn set_points(self, scenario: &mut Scenario, points: Vec<Point>) {
        match self {
            Self::Layer(index) if points.len() <= 2 && points.iter().all(|point| point.y == points[0].y) => {
                scenario.layers[index].base_km =
                    points.first().map(|point| Point::new(0.0, point.y)).into_iter().collect();
            }
            Self::Layer(index) => scenario.layers[index].base_km = points,
            Self::Body(index) => scenario.bodies[index].outline_km = points,
            Self::Anomaly(_) => {}
        }
    }

    /// Removes one of its points, unless too few would be left.
    pub fn remove_point(self, scenario: &mut Scenario, index: usize, width: f64) -> bool {
        let mut points = self.points(scenario, width);
        let is_possible = index < points.len() && points.len() > if let Self::Body(_) = self { 3 } else { 2 };
        if is_possible {
            points.remove(index);
            self.set_points(scenario, points);
        }
        is_possible
    }

    /// Removes it. The last layer stays, and the one over the first takes that one's place.
    pub fn remove(self, scenario: &mut Scenario) {
        match self {
            Self::Layer(_) if scenario.layers.len() == 1 => {}
            Self::Layer(index) => {
                scenario.layers.remove(index);
                (scenario.layers[0].base_km, scenario.layers[0].transition_km) = (Vec::new(), 0.0);
            }
            Self::Body(index) => drop(scenario.bodies.remove(index)),
            Self::Anomaly(index) => drop(scenario.anomalies.remove(index)),
        }
    }

    /// Moves it. A base moves up or down only.
    pub fn shift(self, scenario: &mut Scenario, by: Point) {
        let tidy = |point: &mut Point, by: Point| *point = (*point + by).map(|x| number::round(x, 10));
        match self {
            Self::Layer(index) => {
                scenario.layers[index].base_km.iter_mut().for_each(|point| tidy(point, Point::new(0.0, by.y)))
            }
            Self::Body(index) => scenario.bodies[index].outline_km.iter_mut().for_each(|point| tidy(point, by)),
            Self::Anomaly(index) if scenario.domain.is_column() => {
                tidy(&mut scenario.anomalies[index].center_km, Point::new(0.0, by.y))
            }
            Self::Anomaly(index) => tidy(&mut scenario.anomalies[index].center_km, by),
        }
    }
}

fn tighter(scenario: &Scenario, place: Point) -> f64 {
    number::round(CONTRAST * scenario.background_porosity(place), 2)
}

/// Adds a layer over a base that runs from left to right. Layers whose bases lie higher stay over it.
pub fn add_layer(scenario: &mut Scenario, base: Vec<Point>) -> Item {
    let middle = base.iter().sum::<Point>() / base.len() as f64;
    let index = 1 + scenario.layers.iter().rposition(|layer| layer.height_above_base(middle) >= 0.0).unwrap_or(0);
    let porosity = number::round(CONTRAST * scenario.layers[index - 1].material.porosity, 2);
    scenario.layers.insert(index, Layer::new(porosity, Vec::new()));
    Item::Layer(index).set_points(scenario, base);
    Item::Layer(index)
}

pub fn add_body(scenario: &mut Scenario, outline_km: Vec<Point>) -> Item {
    let material = Material::new(tighter(scenario, Bounds::around(&outline_km).centre()));
    scenario.bodies.push(Body { material, outline_km });
    Item::Body(scenario.bodies.len() - 1)
}

/// A lens whose tips lie `reach` from its centre, or else a level one of a size that suits the domain.
pub fn add_lens(scenario: &mut Scenario, centre: Point, reach: Option<Point>) -> Item {
    let usual = Point::x() * 0.2 * scenario.domain.bounds().size().min();
    let along = reach.filter(|reach| *reach != Point::zeros()).unwrap_or(usual);
    let corner = |(x, y): (f64, f64)| {
        (centre + along * x + geometry::left_normal(along) * (y * along.norm())).map(|x| number::round(x, 5))
    };
    add_body(
        scenario,
        [(-1.0, 0.0), (-0.5, -0.25), (0.5, -0.25), (1.0, 0.0), (0.5, 0.25), (-0.5, 0.25)].map(corner).to_vec(),
    )
}

/// Lifts all that lies to the right of `x1` by `throw`. A body across the fault becomes two.
pub fn add_fault(scenario: &mut Scenario, x1: f64, throw: f64) -> Option<Item> {
    let width = scenario.domain.bounds().max.x;
    if throw == 0.0 || x1 <= 0.0 || x1 >= width {
        return None;
    }
    let lifted = |point: Point| Point::new(point.x, number::round(point.y + throw, 9));
    for layer in &mut scenario.layers[1..] {
        let base = layer.base_across(width);
        let on_fault = || base.iter().copied().filter(|point| point.x == x1);
        let crossing = Point::new(x1, number::round(geometry::height_at(&base, x1), 9));
        let left = base.iter().copied().filter(|point| point.x < x1).chain([on_fault().next().unwrap_or(crossing)]);
        let right = [on_fault().next_back().unwrap_or(crossing)]
            .into_iter()
            .chain(base.iter().copied().filter(|point| point.x > x1));
        layer.base_km = left.chain(right.map(lifted)).collect();
        layer.base_km.dedup();
    }
    let halves = |body: Body| {
        let right = part_beside(&body.outline_km, x1, 1.0).into_iter().map(lifted).collect();
        [part_beside(&body.outline_km, x1, -1.0), right].map(|outline_km| Body { outline_km, ..body.clone() })
    };
    let bodies = std::mem::take(&mut scenario.bodies).into_iter().flat_map(halves);
    scenario.bodies = bodies.filter(|body| body.outline_km.iter().any(|point| point.x != x1)).collect();
    for anomaly in scenario.anomalies.iter_mut().filter(|anomaly| anomaly.center_km.x > x1) {
        anomaly.center_km = lifted(anomaly.center_km);
    }
    Some(Item::Layer(scenario.layers.len() - 1))
}

/// The part of an outline to the left (`side` −1) or to the right (1) of `x1`.
fn part_beside(outline: &[Point], x1: f64, side: f64) -> Vec<Point> {
    let mut part = Vec::new();
    for [a, b] in geometry::sides(outline) {
        part.extend(Some(a).filter(|a| (a.x - x1) * side >= 0.0));
        if (a.x - x1) * (b.x - x1) < 0.0 {
            part.push(Point::new(x1, number::round(a.y + (b.y - a.y) * (x1 - a.x) / (b.x - a.x), 9)));
        }
    }
    part
}

/// A pocket that doubles the porosity, or takes it halfway to 1.
pub fn add_anomaly(scenario: &mut Scenario, centre: Point) -> Item {
    let domain = scenario.domain;
    let center_km = domain.bounds().clamp(centre);
    let radius = number::round((0.05 * domain.height_km).min(0.15 * domain.width_km.unwrap_or(f64::INFINITY)), 2);
    let background = scenario.background_porosity(center_km);
    let amplitude = number::round(background.min(0.5 * (1.0 - background)), 2);
    scenario.anomalies.push(Anomaly {
        center_km,
        amplitude,
        shape: Shape::Gaussian { radius_km: Point::repeat(radius) },
    });
    Item::Anomaly(scenario.anomalies.len() - 1)
}

/// Turns a section into the column through its middle, or a column into a section.
pub fn set_column(scenario: &mut Scenario, is_column: bool) {
    let (middle, height) = (scenario.domain.bounds().centre().x, scenario.domain.height_km);
    scenario.domain.width_km = (!is_column).then(|| number::round(height / 3.0, 3));
    for anomaly in &mut scenario.anomalies {
        anomaly.center_km.x = scenario.domain.bounds().centre().x;
        if let Shape::Gaussian { radius_km } = &mut anomaly.shape {
            radius_km.x = radius_km.y;
        }
    }
    for layer in &mut scenario.layers[1..] {
        layer.base_km = vec![Point::new(0.0, number::round(geometry::height_at(&layer.base_km, middle), 6))];
    }
    scenario.bodies.clear();
    scenario.boundary[..2].fill(crate::scenario::Boundary::Closed);
}

/// The fewest points of a stroke that stay within `tolerance` of it, by Douglas and Peucker's rule.
pub fn simplified(stroke: &[Point], tolerance: f64) -> Vec<Point> {
    let [first, inner @ .., last] = stroke else { return stroke.to_vec() };
    let distances = inner.iter().map(|&point| geometry::distance_to_segment(point, [*first, *last]));
    match distances.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)) {
        Some((index, distance)) if distance > tolerance => {
            [&simplified(&stroke[..index + 2], tolerance)[..], &simplified(&stroke[index + 1..], tolerance)[1..]]
                .concat()
        }
        _ => vec![*first, *last],
    }
}

/// A stroke from left to right, without the parts in which it turns back.
pub fn rightward(mut stroke: Vec<Point>) -> Vec<Point> {
    if stroke.first().map(|point| point.x) > stroke.last().map(|point| point.x) {
        stroke.reverse();
    }
    stroke.dedup_by(|next, kept| next.x < kept.x || next == kept);
    stroke
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn faults_lift_all_that_lies_to_their_right() {
        let mut scenario = Scenario::preset("channel-dipping").unwrap();
        add_lens(&mut scenario, Point::new(4.0, 20.0), None);
        let before = scenario.clone();
        for throw in [2.0, 1.0] {
            add_fault(&mut scenario, 4.0, throw).unwrap();
        }
        assert!(
            scenario.problems().is_empty() && scenario.bodies.len() == 2 && scenario.anomalies[0].center_km.y == 8.0
        );
        for place in (0..2000).map(f64::from).map(|i| Point::new(10.0 * (0.618 * i + 0.01).fract(), 0.013 * i + 0.001))
        {
            let moved = if place.x > 4.0 { place + Point::y() * 3.0 } else { place };
            assert_eq!(scenario.background_porosity(moved), before.background_porosity(place), "{place}");
        }
    }
}
