//! The parts of the geology that can be taken hold of: finding, moving and drawing them.

use super::edit::Item;
use crate::geometry::{self, Point};
use crate::gui::widgets::MapView;
use crate::input::number;
use crate::render::Scene;
use crate::render::axes::round_step;
use crate::render::colour::MARK;
use crate::render::scene::{Shape as Drawn, Stroke};
use crate::scenario::{Scenario, Shape};

/// How near the pointer must come to a handle, or to a place that it snaps to, in points.
const REACH: f64 = 8.0;
const MAGNET: f64 = 5.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Whole,
    /// The stretch of the line that follows a point.
    Side(usize),
    Point(usize),
    /// An anomaly's radius along an axis.
    Radius(usize),
}

pub type Handle = (Item, Part);

/// A scenario as it lies on a map.
pub struct Board<'a> {
    pub scenario: &'a Scenario,
    pub view: &'a MapView,
    /// Whether places snap to the boundary and to other points. They are always rounded, to keep the file tidy.
    pub is_magnetic: bool,
}

impl Board<'_> {
    pub fn width(&self) -> f64 {
        self.view.whole.max.x
    }

    /// The km in one point of the screen, along each axis.
    pub fn pixel(&self) -> Point {
        self.view.viewport.world.size().component_div(&self.view.viewport.page.size())
    }

    fn page(&self, place: Point) -> Point {
        self.view.viewport.page_from_world(place)
    }

    /// The uppermost first.
    fn items(&self) -> impl Iterator<Item = Item> + use<> {
        let (anomalies, bodies, layers) =
            (self.scenario.anomalies.len(), self.scenario.bodies.len(), self.scenario.layers.len());
        (0..anomalies)
            .rev()
            .map(Item::Anomaly)
            .chain((0..bodies).rev().map(Item::Body))
            .chain((1..layers).rev().map(Item::Layer))
    }

    /// An anomaly's centre and radii as drawn.
    fn ellipse(&self, index: usize) -> (Point, Point) {
        let anomaly = &self.scenario.anomalies[index];
        let mut radius =
            if let Shape::Gaussian { radius_km } = anomaly.shape { radius_km } else { self.pixel() * 2.0 * REACH };
        let mut centre = anomaly.center_km;
        if self.scenario.domain.is_column() {
            (centre.x, radius.x) = (self.width() / 2.0, 0.4 * self.width());
        }
        (centre, radius)
    }

    fn outline(&self, item: Item) -> Vec<Point> {
        let mut points = item.points(self.scenario, self.width());
        match item {
            Item::Layer(_) => {}
            Item::Body(_) => points.extend(points.first().copied()),
            Item::Anomaly(index) => {
                let ((centre, radius), angle) =
                    (self.ellipse(index), |i: u32| f64::from(i) * std::f64::consts::TAU / 48.0);
                points.extend(
                    (0..=48).map(|i| centre + radius.component_mul(&Point::new(angle(i).cos(), angle(i).sin()))),
                );
            }
        }
        points
    }

    /// The small handles of an item, with their places.
    fn knobs(&self, item: Item) -> Vec<(Part, Point)> {
        let is_column = self.scenario.domain.is_column();
        match item {
            Item::Anomaly(index) if self.scenario.anomalies[index].shape != Shape::Solitary => {
                let (centre, radius) = self.ellipse(index);
                (usize::from(is_column)..2)
                    .map(|axis| (Part::Radius(axis), centre + Point::ith(axis, radius[axis])))
                    .collect()
            }
            _ if is_column => Vec::new(),
            _ => item
                .points(self.scenario, self.width())
                .into_iter()
                .enumerate()
                .map(|(i, place)| (Part::Point(i), place))
                .collect(),
        }
    }

    /// What lies at a point of the screen. A layer's interior selects it, but has no handle.
    pub fn handle_at(&self, pointer: Point) -> Option<Handle> {
        let knob = |item: Item| {
            self.knobs(item)
                .into_iter()
                .find(|&(_, place)| (self.page(place) - pointer).norm() < REACH)
                .map(|(part, _)| (item, part))
        };
        let side = |item: Item| {
            let is_near = |pair: &[Point]| {
                geometry::distance_to_segment(pointer, [self.page(pair[0]), self.page(pair[1])]) < 0.75 * REACH
            };
            self.outline(item).windows(2).position(is_near).map(|index| (item, Part::Side(index)))
        };
        let place = self.view.viewport.world_from_page(pointer);
        let encloses = |&item: &Item| !matches!(item, Item::Layer(_)) && geometry::encloses(&self.outline(item), place);
        self.items()
            .find_map(knob)
            .or_else(|| self.items().find_map(side))
            .or_else(|| self.items().find(encloses).zip(Some(Part::Whole)))
    }

    fn rounded(&self, vector: Point) -> Point {
        vector.zip_map(&self.pixel(), |x, pixel| {
            let step = round_step(1.5 * pixel);
            number::round((x / step).round() * step, 10)
        })
    }

    /// The place in the domain that the pointer means.
    pub fn snapped(&self, pointer: Point, ignoring: Option<Handle>) -> Point {
        let exact = self.view.whole.clamp(self.view.viewport.world_from_page(pointer));
        let mut place = self.view.whole.clamp(self.rounded(exact));
        let others = self
            .items()
            .flat_map(|item| self.knobs(item).into_iter().filter(move |&(part, _)| Some((item, part)) != ignoring));
        for magnet in others.map(|(_, place)| place).chain(self.view.whole.corners()).filter(|_| self.is_magnetic) {
            for axis in (0..2).filter(|&axis| (magnet[axis] - exact[axis]).abs() < MAGNET * self.pixel()[axis]) {
                place[axis] = magnet[axis];
            }
        }
        place
    }

    /// The scenario after a handle has been dragged between two points of the screen.
    pub fn dragged(&self, handle @ (item, part): Handle, from: Point, to: Point) -> Scenario {
        let (mut scenario, viewport) = (self.scenario.clone(), &self.view.viewport);
        let mut place = self.snapped(to, Some(handle));
        match (part, item) {
            (Part::Radius(axis), Item::Anomaly(index)) => {
                let free = self.view.viewport.world_from_page(to) - self.ellipse(index).0;
                let length = self.rounded(free.abs().sup(&(self.pixel() * 4.0)))[axis];
                if let Shape::Gaussian { radius_km } = &mut scenario.anomalies[index].shape {
                    radius_km[axis] = length;
                    radius_km.x = if self.scenario.domain.is_column() { length } else { radius_km.x };
                }
            }
            (Part::Point(index), _) => {
                let mut points = item.points(&scenario, self.width());
                if let Item::Layer(_) = item {
                    let is_end = index == 0 || index + 1 == points.len();
                    place.x = if is_end {
                        points[index].x
                    } else {
                        place.x.min(points[index + 1].x).max(points[index - 1].x)
                    };
                }
                points[index] = place;
                item.set_points(&mut scenario, points);
            }
            _ => item.shift(
                &mut scenario,
                self.rounded(self.view.whole.clamp(viewport.world_from_page(to)) - viewport.world_from_page(from)),
            ),
        }
        scenario
    }

    /// The scenario with a point added on a side, and that point.
    pub fn with_point(&self, item: Item, side: usize, pointer: Point) -> Option<(Scenario, Handle)> {
        let (mut scenario, mut points) = (self.scenario.clone(), item.points(self.scenario, self.width()));
        let (start, end) =
            (*points.get(side).filter(|_| !scenario.domain.is_column())?, points[(side + 1) % points.len()]);
        let share = geometry::nearest_fraction(pointer, [self.page(start), self.page(end)]);
        let on_side = start.lerp(&end, share);
        let place = self.rounded(on_side).sup(&start.inf(&end)).inf(&start.sup(&end));
        points.insert(side + 1, place);
        item.set_points(&mut scenario, points);
        Some((scenario, (item, Part::Point(side + 1))))
    }

    pub fn draw(&self, scene: &mut Scene, selected: Option<Handle>, hovered: Option<Handle>) {
        let viewport = &self.view.viewport;
        for item in self.items() {
            let is = |handle: Option<Handle>| handle.is_some_and(|(other, _)| other == item);
            let (colour, width) = (if is(selected) { MARK } else { [255; 4] }, if is(hovered) { 2.6 } else { 1.4 });
            scene.clipped(viewport.page, |scene| {
                scene.shapes.push(Drawn::Lines {
                    lines: viewport.visible_parts(&self.outline(item)),
                    stroke: Stroke::solid(colour, width),
                });
            });
            for (part, place) in self
                .knobs(item)
                .into_iter()
                .filter(|&(_, place)| (is(selected) || is(hovered)) && viewport.world.contains(place))
            {
                let radius = if hovered == Some((item, part)) { 6.0 } else { 4.0 };
                let (fill, rim) = if selected == Some((item, part)) { (MARK, [255; 4]) } else { ([255; 4], MARK) };
                scene.shapes.push(Drawn::Dot { centre: self.page(place), radius, fill, rim });
            }
        }
    }
}
