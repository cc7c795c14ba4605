//! What the equations are on one cell during one slab.

use std::ops::Range;

use crate::element::{Element, FACET_RULE};
use crate::geometry::Point;
use crate::lanes::{LANES, Lanes};
use crate::mesh::{Kind, Mesh};
use crate::model::{Medium, Model, Response, Source};
use crate::scenario::{Boundary, Side, SourceKind};
use crate::solver::space_time::cells;
use crate::solver::space_time::skin::Skin;

pub const OUTLET_POINTS: usize = FACET_RULE.len();

pub struct Site {
    pub medium: Medium,
    /// What each quadrature point stands for.
    pub volumes: Lanes,
    /// 1/x1 under axial symmetry, where div q gains q1 times it.
    pub curvature: Option<Box<Lanes>>,
    /// The fluidity at each point over that of the `medium`, if it changes with height.
    softness: Option<Box<Lanes>>,
    /// Of injection and of reaction. What most cells lack is kept out of line, so that more fit the cache.
    sources: Option<Box<[Supply; 2]>>,
    /// dL/dt
    pub load_rate: f64,
    /// On a facet at an open top or bottom: its products with a field are that field at the Gauss points, each times
    /// the root of the area that it stands for.
    pub outlet: Option<Box<[Lanes; OUTLET_POINTS]>>,
    pub skin: Option<Box<Skin>>,
}

/// The rate at which sources add fluid. It is linear in the time since the slab's start.
#[derive(Clone, Copy)]
pub struct Supply {
    at_start: Lanes,
    growth: Lanes,
}

impl Supply {
    const NONE: Self = Self { at_start: Lanes::ZERO, growth: Lanes::ZERO };

    #[inline(always)]
    pub fn at(&self, elapsed: f64) -> Lanes {
        self.at_start + self.growth * elapsed
    }

    /// All that it adds in a `duration` from `elapsed` on.
    #[inline(always)]
    pub fn over(&self, elapsed: f64, duration: f64) -> Lanes {
        self.at(elapsed + duration / 2.0) * duration
    }
}

/// What the sources and the load do during one slab.
pub struct SlabForcing<'a> {
    /// With their rates at its start and its end.
    sources: Vec<(&'a Source, [f64; 2])>,
    load_rate: f64,
    duration: f64,
}

impl<'a> SlabForcing<'a> {
    pub fn new(model: &'a Model, times: Range<f64>) -> Self {
        let duration = times.end - times.start;
        Self { sources: model.sources_during(times.clone()), load_rate: model.load_rate(times), duration }
    }

    fn supply(&self, kind: SourceKind, places: &[Point; LANES], region: usize) -> Supply {
        let mut supply = Supply::NONE;
        for (source, [start, end]) in self.sources.iter().filter(|(source, _)| source.kind == kind) {
            let shape = Lanes(places.map(|place| source.shape(place, || region)));
            supply.at_start += shape * *start;
            supply.growth += shape * ((end - start) / self.duration);
        }
        supply
    }
}

impl Site {
    pub fn new(model: &Model, mesh: &Mesh, cell: usize, forcing: &SlabForcing, skin: Option<Skin>) -> Self {
        let (element, frame) = (Element::of(mesh.kind()), &mesh.cells[cell].frame);
        let places = element.points.map(|point| frame.world(point));
        let supply = |kind| forcing.supply(kind, &places, cells::region(model, mesh, cell));
        let middle = mesh.centroid(cell).y;
        let medium = cells::medium(model, mesh, cell);
        Self {
            volumes: cells::volumes(model, element, frame),
            curvature: model.scenario.domain.is_axial().then(|| Box::new(Lanes(places.map(|place| 1.0 / place.x)))),
            softness: (medium.laws.stiffening != 0.0)
                .then(|| Box::new(Lanes(places.map(|place| medium.laws.softness(place.y - middle))))),
            sources: (!forcing.sources.is_empty())
                .then(|| Box::new([SourceKind::Injection, SourceKind::Reaction].map(supply))),
            load_rate: forcing.load_rate,
            outlet: outlet(model, mesh, cell),
            skin: skin.map(Box::new),
            medium,
        }
    }

    /// A pressure's gradient and value, with the value that the laws see in a [skin](Skin).
    #[inline(always)]
    pub fn upwinded(&self, [x, y, mut value]: [Lanes; 3]) -> [Lanes; 3] {
        if let Some(skin) = &self.skin {
            value += x * skin.shift[0] + y * skin.shift[1];
        }
        [x, y, value]
    }

    /// The transpose of [`Self::upwinded`], for derivatives.
    #[inline(always)]
    pub fn upwinded_transposed(&self, [mut x, mut y, value]: [Lanes; 3]) -> [Lanes; 3] {
        if let Some(skin) = &self.skin {
            x += value * skin.shift[0];
            y += value * skin.shift[1];
        }
        [x, y, value]
    }

    #[inline(always)]
    pub fn respond(&self, u: Lanes, p: Lanes, floor: f64) -> Response {
        self.medium.laws.respond(u, p, floor, *self.softness.as_deref().unwrap_or(&const { Lanes::splat(1.0) }))
    }

    /// What the sources add to u in a `duration` from `elapsed` on.
    #[inline(always)]
    pub fn supplied(&self, elapsed: f64, duration: f64) -> Lanes {
        match self.sources.as_deref() {
            Some([injection, reaction]) => injection.over(elapsed, duration) + reaction.over(elapsed, duration),
            None => Lanes::ZERO,
        }
    }

    #[inline(always)]
    pub fn injection(&self) -> &Supply {
        &self.sources.as_deref().unwrap_or(&[Supply::NONE; 2])[0]
    }

    #[inline(always)]
    pub fn reaction(&self) -> &Supply {
        &self.sources.as_deref().unwrap_or(&[Supply::NONE; 2])[1]
    }
}

fn outlet(model: &Model, mesh: &Mesh, cell: usize) -> Option<Box<[Lanes; OUTLET_POINTS]>> {
    let (domain, kind, cell) = (model.scenario.domain, mesh.kind(), &mesh.cells[cell]);
    let is_open = |height: f64| {
        let sides = [(Side::Bottom, 0.0), (Side::Top, domain.height_km)];
        sides.into_iter().any(|(side, at)| at == height && model.scenario.boundary[side as usize] == Boundary::Open)
    };
    let corner = |i: usize| mesh.points[cell.vertices[i] as usize];
    let facets = (0..kind.corners()).map(|i| [corner(i), corner(if kind == Kind::Interval { i } else { (i + 1) % 3 })]);
    let [a, b]: [Point; 2] = facets.into_iter().find(|[a, b]| a.y == b.y && is_open(a.y))?;
    let length = if kind == Kind::Interval { 1.0 } else { (b - a).norm() };
    Some(Box::new(FACET_RULE.map(|(share, weight)| {
        let place = a.lerp(&b, share);
        Element::of(kind).probe(cell.frame.local(place)) * (weight * length * domain.girth(place.x)).sqrt()
    })))
}
