//! Edits of the geology, apart from the pointer that asks for them.

use crate::geometry::{self, Bounds, Point};
use crate::input::number;
use crate::model::Source;
use crate::scenario::{
    Age, Anomaly, Body, Confinement, Fault, FluidSource, History, Layer, Material, RateBasis, Scenario, Shape, Strata,
};

/// New rock is this much less porous than what it replaces: enough to see, and quick to solve.
const CONTRAST: f64 = 0.75;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Layer(usize),
    Body(usize),
    Fault(usize),
    Anomaly(usize),
    Source(usize),
}

impl Item {
    /// As they are listed, with the layers from the top down.
    pub fn all(scenario: &Scenario) -> Vec<Self> {
        let layers = (0..scenario.layers.len()).rev().map(Self::Layer);
        let shapes = (0..scenario.bodies.len()).map(Self::Body).chain((0..scenario.faults.len()).map(Self::Fault));
        let spots =
            (0..scenario.anomalies.len()).map(Self::Anomaly).chain((0..scenario.sources.len()).map(Self::Source));
        layers.chain(shapes).chain(spots).collect()
    }

    /// Its key in the file, such as `layer.2`.
    pub fn key(self) -> String {
        let (name, index) = match self {
            Self::Layer(index) => ("layer", index),
            Self::Body(index) => ("body", index),
            Self::Fault(index) => ("fault", index),
            Self::Anomaly(index) => ("anomaly", index),
            Self::Source(index) => ("source", index),
        };
        format!("{name}.{}", index + 1)
    }

    pub fn region(self, scenario: &Scenario) -> Option<usize> {
        match self {
            Self::Layer(index) => Some(index),
            Self::Body(index) => Some(scenario.layers.len() + index),
            _ => None,
        }
    }

    /// Whether the faults have moved it.
    fn is_faulted(self, scenario: &Scenario) -> bool {
        self.region(scenario).is_some_and(|region| scenario.material(region).age == Age::Older)
    }

    /// Where one of its points lies on the map.
    pub fn as_shown(self, scenario: &Scenario, point: Point) -> Point {
        if self.is_faulted(scenario) { scenario.after_faults(point) } else { point }
    }

    /// The point that it needs, to lie at a place of the map.
    pub fn as_given(self, scenario: &Scenario, place: Point) -> Point {
        if self.is_faulted(scenario) { scenario.before_faults(place) } else { place }
    }

    /// The one point that places a fault, an anomaly or a source.
    pub fn anchor(self, scenario: &Scenario) -> Option<Point> {
        match self {
            Self::Fault(index) => Some(scenario.faults[index].through_km),
            Self::Anomaly(index) => Some(scenario.anomalies[index].center_km),
            Self::Source(index) => Some(scenario.sources[index].center_km),
            _ => None,
        }
    }

    /// That of a Gaussian anomaly or a source.
    pub fn radius(self, scenario: &Scenario) -> Option<Point> {
        match self {
            Self::Anomaly(index) if let Shape::Gaussian { radius_km } = scenario.anomalies[index].shape => {
                Some(radius_km)
            }
            Self::Source(index) => Some(scenario.sources[index].radius_km),
            _ => None,
        }
    }

    pub fn set_radius(self, scenario: &mut Scenario, radius_km: Point) {
        match self {
            Self::Anomaly(index) => scenario.anomalies[index].shape = Shape::Gaussian { radius_km },
            Self::Source(index) => scenario.sources[index].radius_km = radius_km,
            _ => {}
        }
    }

    pub fn of_region(scenario: &Scenario, region: usize) -> Self {
        region.checked_sub(scenario.layers.len()).map_or(Self::Layer(region), Self::Body)
    }

    pub fn exists_in(self, scenario: &Scenario) -> bool {
        Self::all(scenario).contains(&self)
    }

    /// Whether it lies wholly outside the domain, or for an anomaly or a source its centre does.
    pub fn is_outside(self, scenario: &Scenario) -> bool {
        let bounds = scenario.domain.bounds();
        let points = match self {
            Self::Fault(index) => [0.0, bounds.max.y].map(|height| scenario.faults[index].at_height(height)).into(),
            _ if let Some(centre) = self.anchor(scenario) => vec![centre],
            _ => self.points(scenario, bounds.max.x).into_iter().map(|point| self.as_shown(scenario, point)).collect(),
        };
        let around = Bounds::around(&points);
        let is_beyond = |axis: usize| around.min[axis] > bounds.max[axis] || around.max[axis] < 0.0;
        if let Self::Layer(index) = self {
            // A base below the bottom makes its layer fill the domain, and hides those before it.
            let is_sunk = |later: usize| {
                let base = Self::Layer(later).points(scenario, bounds.max.x);
                base.into_iter().all(|point| Self::Layer(later).as_shown(scenario, point).y <= 0.0)
            };
            return (index > 0 && around.min.y >= bounds.max.y) || (index + 1..scenario.layers.len()).any(is_sunk);
        }
        is_beyond(1) || (is_beyond(0) && !scenario.domain.is_column())
    }

    /// The points of its base or outline. A level base has one at each side of a strip `width` wide.
    pub fn points(self, scenario: &Scenario, width: f64) -> Vec<Point> {
        match self {
            Self::Layer(index) => scenario.layers[index].base_across(width),
            Self::Body(index) => scenario.bodies[index].outline_km.clone(),
            _ => Vec::new(),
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
            _ => {}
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
                scenario.layers[0].roughness = None;
            }
            Self::Body(index) => drop(scenario.bodies.remove(index)),
            Self::Fault(index) => drop(scenario.faults.remove(index)),
            Self::Anomaly(index) => drop(scenario.anomalies.remove(index)),
            Self::Source(index) => drop(scenario.sources.remove(index)),
        }
    }

    /// Adds a copy where it can be seen. That of a layer lies on top of the others, as the next bed of a sequence.
    pub fn duplicate(self, scenario: &mut Scenario) -> Self {
        fn repeat<T: Clone>(items: &mut Vec<T>, index: usize) -> usize {
            items.push(items[index].clone());
            items.len() - 1
        }
        let size = scenario.domain.bounds().size();
        let base = next_base(scenario);
        let copy = match self {
            Self::Layer(index) => Self::Layer(repeat(&mut scenario.layers, index)),
            Self::Body(index) => Self::Body(repeat(&mut scenario.bodies, index)),
            Self::Fault(index) => Self::Fault(repeat(&mut scenario.faults, index)),
            Self::Anomaly(index) => Self::Anomaly(repeat(&mut scenario.anomalies, index)),
            Self::Source(index) => Self::Source(repeat(&mut scenario.sources, index)),
        };
        let offset = match copy {
            Self::Layer(index) => {
                let own = &mut scenario.layers[index].base_km;
                own.extend(own.is_empty().then(Point::zeros));
                Point::y() * (base - Bounds::around(own).max.y)
            }
            Self::Fault(_) => Point::x() * number::round(0.15 * size.x, 2),
            _ => Point::y() * number::round(0.1 * size.y, 2),
        };
        copy.shift(scenario, offset);
        if let Some(region) = copy.region(scenario).filter(|&region| !scenario.material(region).name.is_empty()) {
            let stem = scenario.material(region).name.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end();
            let is_free = |name: &String| scenario.regions().all(|other| scenario.material(other).name != *name);
            let name = (2..).map(|number| format!("{stem} {number}")).find(is_free);
            scenario.material_mut(region).name = name.unwrap_or_default();
        }
        copy
    }

    /// Moves it. A base moves up or down only.
    pub fn shift(self, scenario: &mut Scenario, by: Point) {
        let by = if scenario.domain.is_column() { Point::new(0.0, by.y) } else { by };
        let tidy = |point: &mut Point, by: Point| *point = (*point + by).map(|x| number::round(x, 10));
        match self {
            Self::Layer(index) => {
                scenario.layers[index].base_km.iter_mut().for_each(|point| tidy(point, Point::new(0.0, by.y)))
            }
            Self::Body(index) => scenario.bodies[index].outline_km.iter_mut().for_each(|point| tidy(point, by)),
            Self::Fault(index) => tidy(&mut scenario.faults[index].through_km, by),
            Self::Anomaly(index) => tidy(&mut scenario.anomalies[index].center_km, by),
            Self::Source(index) => tidy(&mut scenario.sources[index].center_km, by),
        }
    }
}

/// The same rock, with less porosity.
fn tighter(material: &Material, porosity: f64) -> Material {
    Material {
        lithology: material.lithology.clone(),
        rock: material.rock,
        weakening: material.weakening,
        partition: material.partition.clone(),
        concentration: material.concentration.clone(),
        ..Material::new(number::round(CONTRAST * porosity, 2))
    }
}

/// Points drawn on the map as a scenario gives them, and the age that makes them lie as they were drawn.
///
/// A line across a fault is younger than it, unless it steps with the fault as an older one would.
fn given(scenario: &Scenario, drawn: Vec<Point>) -> (Vec<Point>, Age) {
    let restored: Vec<Point> =
        drawn.iter().map(|&point| scenario.before_faults(point).map(|x| number::round(x, 10))).collect();
    let climb = |points: &[Point]| points.windows(2).map(|pair| (pair[1].y - pair[0].y).abs()).sum::<f64>();
    let slips = || drawn.iter().zip(&restored).map(|(drawn, restored)| (drawn - restored).norm());
    let throw = slips().fold(0.0, f64::max) - slips().fold(f64::INFINITY, f64::min);
    let is_on_one_side = throw < 1e-6 * scenario.domain.height_km;
    let steps_with_fault = |pair: (&[Point], &[Point])| {
        let gap = |points: &[Point]| (points[1] - points[0]).norm();
        (pair.0[1] - pair.0[0] - (pair.1[1] - pair.1[0])).norm() < 0.5 * throw || gap(pair.1) < 0.5 * throw
    };
    let follows = climb(&restored) < climb(&drawn) && drawn.windows(2).zip(restored.windows(2)).all(steps_with_fault);
    if is_on_one_side || follows { (restored, Age::Older) } else { (drawn, Age::Younger) }
}

/// The height halfway from the highest base to the top.
pub fn next_base(scenario: &Scenario) -> f64 {
    let heights = scenario.layers.iter().flat_map(|layer| &layer.base_km).map(|point| point.y);
    let top = scenario.domain.height_km;
    number::round((heights.fold(0.0, f64::max).min(top) + top) / 2.0, 3)
}

/// Adds a layer over a base that runs from left to right. Layers whose bases lie higher stay over it.
pub fn add_layer(scenario: &mut Scenario, base: Vec<Point>) -> Item {
    let middle = base.iter().sum::<Point>() / base.len() as f64;
    let (base, age) = given(scenario, base);
    let is_below =
        |&index: &usize| scenario.layers[index].height_above_base(Item::Layer(index).as_given(scenario, middle)) >= 0.0;
    let index = 1 + (0..scenario.layers.len()).rfind(is_below).unwrap_or(0);
    let below = &scenario.layers[index - 1].material;
    let material = Material { age, ..tighter(below, below.porosity) };
    scenario.layers.insert(index, Layer { material, ..Layer::new(0.0, Vec::new()) });
    Item::Layer(index).set_points(scenario, geometry::rightward(base));
    Item::Layer(index)
}

pub fn add_body(scenario: &mut Scenario, outline: Vec<Point>) -> Item {
    let centre = Bounds::around(&outline).centre();
    let (outline_km, age) = given(scenario, outline);
    let material = tighter(scenario.material(scenario.region_at(centre)), scenario.background_porosity(centre));
    scenario.bodies.push(Body { material: Material { age, ..material }, outline_km });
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

/// The dip of a fault that runs along `direction`, in whole degrees.
pub fn dip_along(direction: Point) -> f64 {
    (90.0 + (direction.x / direction.y).atan().to_degrees()).round().clamp(10.0, 170.0)
}

/// A normal fault: the rock that lies over it sinks a little.
pub fn add_fault(scenario: &mut Scenario, through_km: Point, dip_degrees: f64) -> Item {
    let throw_km = number::round(0.05 * scenario.domain.height_km, 1) * if dip_degrees > 90.0 { 1.0 } else { -1.0 };
    scenario.faults.push(Fault { through_km, dip_degrees, throw_km });
    Item::Fault(scenario.faults.len() - 1)
}

/// The centre of a new anomaly or source, its radii, and the porosity that it adds: as much again, or halfway to 1.
fn new_spot(scenario: &Scenario, centre: Point) -> (Point, Point, f64) {
    let (domain, centre) = (scenario.domain, scenario.domain.bounds().clamp(centre));
    let width = if domain.is_column() { f64::INFINITY } else { domain.shown_bounds().size().x };
    let radius = number::round((0.05 * domain.height_km).min(0.15 * width), 2);
    let background = scenario.background_porosity(centre);
    (centre, Point::repeat(radius), number::round(background.min(0.5 * (1.0 - background)), 2))
}

pub fn add_anomaly(scenario: &mut Scenario, centre: Point) -> Item {
    let (center_km, radius_km, amplitude) = new_spot(scenario, centre);
    scenario.anomalies.push(Anomaly { center_km, amplitude, shape: Shape::Gaussian { radius_km } });
    Item::Anomaly(scenario.anomalies.len() - 1)
}

/// An injection that gives twice as much fluid over the duration as a new pocket holds. In a basin at rest, that is a
/// well with a total rate, which keeps to its layer.
pub fn add_source(scenario: &mut Scenario, centre: Point) -> Item {
    let (center_km, radius_km, amplitude) = new_spot(scenario, centre);
    let mut source = FluidSource { center_km, radius_km, ..FluidSource::default() };
    let mut rate = 2.0 * amplitude / scenario.duration_myr();
    let is_well =
        scenario.has_state_of_rest() && scenario.problems().is_empty() && scenario.rock.fluid_density_kg_m3 > 0.0;
    let basis = if is_well { RateBasis::TotalMass } else { RateBasis::Centre };
    if is_well {
        source.confinement = Confinement::Confined;
        rate /= Source::new(scenario, &Strata::of(scenario), &source).rate_per_unit(scenario, &source, basis);
    }
    source.set_rate(basis, History::constant(number::round(rate, 1)));
    scenario.sources.push(source);
    Item::Source(scenario.sources.len() - 1)
}
