//! The parts of the geology that can be taken hold of: finding, moving and drawing them.

use super::edit::{self, Item};
use crate::geometry::{self, Bounds, Point};
use crate::gui::widgets::MapView;
use crate::input::number;
use crate::render::axes::round_step;
use crate::render::colour::MARK;
use crate::render::plane::{Lattice, Plane};
use crate::render::scene::{Shape as Drawn, Stroke};
use crate::render::{Scene, outlines, overlay};
use crate::scenario::Scenario;

/// How near the pointer must come to a place that it snaps to, in points.
const MAGNET: f64 = 5.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Whole,
    /// The line between the points.
    Side,
    Point(usize),
    /// An anomaly's or a source's radius along an axis.
    Radius(usize),
    Dip,
    Throw,
}

pub type Handle = (Item, Part);

/// A scenario as it lies on a map.
pub struct Board<'a> {
    pub scenario: &'a Scenario,
    pub view: &'a MapView,
    /// Whether places snap to the boundary and to other points. They are always rounded, to keep the file tidy.
    pub is_magnetic: bool,
    /// How near the pointer must come to a handle, in points.
    pub reach: f64,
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

    /// The part of the map that can be drawn on: not the rock's mirror image.
    fn rock(&self) -> Bounds {
        Bounds::from_size(self.view.whole.max)
    }

    /// The uppermost first.
    fn items(&self) -> impl Iterator<Item = Item> + use<> {
        let (layers, others): (Vec<_>, Vec<_>) =
            Item::all(self.scenario).into_iter().partition(|item| matches!(item, Item::Layer(_)));
        others.into_iter().rev().chain(layers).filter(|&item| item != Item::Layer(0))
    }

    /// An anomaly's or a source's centre and radii as drawn.
    fn ellipse(&self, item: Item) -> Option<(Point, Point)> {
        let mut centre = item.anchor(self.scenario).filter(|_| !matches!(item, Item::Fault(_)))?;
        let mut radius = item.radius(self.scenario).unwrap_or(self.pixel() * 2.0 * self.reach);
        if self.scenario.domain.is_column() {
            (centre.x, radius.x) = (self.width() / 2.0, 0.4 * self.width());
        }
        Some((centre, radius))
    }

    fn outline(&self, item: Item) -> Vec<Vec<Point>> {
        let edges = match (item, item.region(self.scenario)) {
            _ if let Some((centre, radius)) = self.ellipse(item) => return vec![geometry::ellipse(centre, radius)],
            _ if self.scenario.domain.is_column() => return vec![item.points(self.scenario, self.width())],
            (Item::Fault(index), _) => self.scenario.trace_of_fault(index),
            (_, region) => region.map_or_else(Vec::new, |region| self.scenario.edges_of(region)),
        };
        edges.into_iter().filter_map(|edge| self.rock().clip(edge)).map(Vec::from).collect()
    }

    /// The small handles of an item, with their places.
    fn knobs(&self, item: Item) -> Vec<(Part, Point)> {
        let (is_column, height) = (self.scenario.domain.is_column(), self.scenario.domain.height_km);
        match item {
            _ if let Some((centre, radius)) = item.radius(self.scenario).and(self.ellipse(item)) => {
                let knob = |axis| (Part::Radius(axis), centre + Point::ith(axis, radius[axis]));
                (usize::from(is_column)..2).map(knob).collect()
            }
            Item::Fault(index) => {
                let fault = self.scenario.faults[index];
                let (middle, away) = (fault.through_km.y, 0.3 * height * fault.dip_degrees.to_radians().sin());
                let end = middle + if middle + away < height { away } else { -away };
                vec![(Part::Throw, fault.at_height(middle + fault.throw_km)), (Part::Dip, fault.at_height(end))]
            }
            _ if is_column => Vec::new(),
            _ => {
                let points = item.points(self.scenario, self.width()).into_iter().enumerate();
                let moved = |place| {
                    if self.rock().contains(place) {
                        self.rock().clamp(item.as_shown(self.scenario, place))
                    } else {
                        place
                    }
                };
                points.map(|(i, place)| (Part::Point(i), moved(place))).collect()
            }
        }
    }

    /// What lies at a point of the screen. A layer's interior selects it, but has no handle.
    pub fn handle_at(&self, pointer: Point) -> Option<Handle> {
        let knob = |item: Item| {
            self.knobs(item)
                .into_iter()
                .find(|&(_, place)| (self.page(place) - pointer).norm() < self.reach)
                .map(|(part, _)| (item, part))
        };
        let is_near = |&item: &Item| {
            let distance =
                |pair: &[Point]| geometry::distance_to_segment(pointer, [self.page(pair[0]), self.page(pair[1])]);
            self.outline(item).iter().flat_map(|line| line.windows(2)).any(|pair| distance(pair) < 0.75 * self.reach)
        };
        let place = self.view.viewport.world_from_page(pointer);
        let encloses = |&item: &Item| match item {
            Item::Body(index) => {
                geometry::encloses(&self.scenario.bodies[index].outline_km, item.as_given(self.scenario, place))
            }
            _ => {
                self.ellipse(item).is_some_and(|(centre, radius)| (place - centre).component_div(&radius).norm() < 1.0)
            }
        };
        self.items()
            .find_map(knob)
            .or_else(|| self.items().find(is_near).zip(Some(Part::Side)))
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
        let exact = self.rock().clamp(self.view.viewport.world_from_page(pointer));
        let mut place = self.rock().clamp(self.rounded(exact));
        let others = self
            .items()
            .flat_map(|item| self.knobs(item).into_iter().filter(move |&(part, _)| Some((item, part)) != ignoring));
        for magnet in others.map(|(_, place)| place).chain(self.rock().corners()).filter(|_| self.is_magnetic) {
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
            (Part::Radius(axis), _)
                if let Some(((centre, _), mut radius)) = self.ellipse(item).zip(item.radius(&scenario)) =>
            {
                radius[axis] =
                    self.rounded((viewport.world_from_page(to) - centre).abs().sup(&(self.pixel() * 4.0)))[axis];
                item.set_radius(
                    &mut scenario,
                    if self.scenario.domain.is_column() { Point::repeat(radius.y) } else { radius },
                );
            }
            (Part::Dip, Item::Fault(index)) => {
                let fault = &mut scenario.faults[index];
                let direction = viewport.world_from_page(to) - fault.through_km;
                fault.dip_degrees = if direction.y == 0.0 { fault.dip_degrees } else { edit::dip_along(direction) };
            }
            (Part::Throw, Item::Fault(index)) => {
                let fault = &mut scenario.faults[index];
                fault.throw_km = self.rounded(self.rock().clamp(viewport.world_from_page(to)) - fault.through_km).y;
            }
            (Part::Point(index), _) => {
                place = item.as_given(&scenario, place).map(|x| number::round(x, 10));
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
            _ => {
                let mut by =
                    self.rounded(self.view.whole.clamp(viewport.world_from_page(to)) - viewport.world_from_page(from));
                // Off the axis a pocket would be a ring, which is seldom meant.
                let is_on_axis =
                    |anchor: &Point| self.scenario.domain.is_axial() && anchor.x + by.x < self.reach * self.pixel().x;
                by.x = item.anchor(&scenario).filter(is_on_axis).map_or(by.x, |anchor| -anchor.x);
                item.shift(&mut scenario, by);
            }
        }
        scenario
    }

    /// The scenario with a point added on its nearest side, and that point.
    pub fn with_point(&self, item: Item, pointer: Point) -> Option<(Scenario, Handle)> {
        let (mut scenario, mut points) = (self.scenario.clone(), item.points(self.scenario, self.width()));
        let pointer = self.page(item.as_given(&scenario, self.view.viewport.world_from_page(pointer)));
        let count = points.len().checked_sub(usize::from(matches!(item, Item::Layer(_))))?;
        let distance = |ends: [Point; 2]| geometry::distance_to_segment(pointer, ends.map(|end| self.page(end)));
        let sides = geometry::sides(&points).take(count).enumerate().filter(|_| !scenario.domain.is_column());
        let (side, [start, end]) = sides.min_by(|a, b| distance(a.1).total_cmp(&distance(b.1)))?;
        let share = geometry::nearest_fraction(pointer, [self.page(start), self.page(end)]);
        let on_side = start.lerp(&end, share);
        let place = self.rounded(on_side).sup(&start.inf(&end)).inf(&start.sup(&end));
        points.insert(side + 1, place);
        item.set_points(&mut scenario, points);
        Some((scenario, (item, Part::Point(side + 1))))
    }

    pub fn draw(&self, scene: &mut Scene, selected: Option<Handle>, hovered: Option<Handle>) {
        let viewport = &self.view.viewport;
        let size = [viewport.page.size().x as usize, viewport.page.size().y as usize];
        let lattice = Lattice { plane: Plane::Map { time: 0.0 }, world: viewport.world, size };
        for item in self.items() {
            let is = |handle: Option<Handle>| handle.is_some_and(|(other, _)| other == item);
            let (colour, width) = (if is(selected) { MARK } else { [255; 4] }, if is(hovered) { 2.4 } else { 1.2 });
            let mut lines = overlay::with_images(self.scenario.domain, self.outline(item));
            if item.region(self.scenario).is_some() && !is(selected) && !is(hovered) {
                lines = outlines::clear_of_thin_beds(self.scenario, &lattice, &lines);
            }
            scene.clipped(viewport.page, |scene| {
                scene.shapes.push(Drawn::Lines {
                    lines: lines.iter().flat_map(|line| viewport.visible_parts(line)).collect(),
                    stroke: Stroke { colour, width, dashed: matches!(item, Item::Source(_)) },
                });
            });
            for (part, place) in self
                .knobs(item)
                .into_iter()
                .filter(|&(_, place)| (is(selected) || is(hovered)) && viewport.world.contains(place))
            {
                let radius = if hovered == Some((item, part)) { 0.75 } else { 0.5 } * self.reach;
                let (fill, rim) = if selected == Some((item, part)) { (MARK, [255; 4]) } else { ([255; 4], MARK) };
                scene.shapes.push(Drawn::Dot { centre: self.page(place), radius, fill, rim });
            }
        }
    }
}
