//! What the equations are on one cell during one slab.

use crate::element::{Element, FACET_RULE};
use crate::geometry::Point;
use crate::lanes::Lanes;
use crate::mesh::{Kind, Mesh};
use crate::model::{Medium, Model, Response};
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
    /// The rates of injection and of reaction. What most cells lack is kept out of line, so that more fit the cache.
    sources: Option<Box<[Lanes; 2]>>,
    /// On a facet at an open top or bottom: its products with a field are that field at the Gauss points, each times
    /// the root of the area that it stands for.
    pub outlet: Option<Box<[Lanes; OUTLET_POINTS]>>,
    pub skin: Option<Box<Skin>>,
}

impl Site {
    /// `time` is any instant within the slab.
    pub fn new(model: &Model, mesh: &Mesh, cell: usize, time: f64, skin: Option<Skin>) -> Self {
        let (element, frame) = (Element::of(mesh.kind()), &mesh.cells[cell].frame);
        let places = element.points.map(|point| frame.world(point));
        let supply = |kind| Lanes(places.map(|place| model.supply(kind, place, time)));
        let middle = mesh.centroid(cell).y;
        let medium = cells::medium(model, mesh, cell);
        Self {
            volumes: cells::volumes(model, element, frame),
            curvature: model.scenario.domain.is_axial().then(|| Box::new(Lanes(places.map(|place| 1.0 / place.x)))),
            softness: (medium.laws.stiffening != 0.0)
                .then(|| Box::new(Lanes(places.map(|place| medium.laws.softness(place.y - middle))))),
            sources: (!model.scenario.sources.is_empty())
                .then(|| Box::new([SourceKind::Injection, SourceKind::Reaction].map(supply))),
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

    /// The rate at which the sources raise u.
    #[inline(always)]
    pub fn supply(&self) -> Lanes {
        self.injection() + self.reaction()
    }

    #[inline(always)]
    pub fn injection(&self) -> Lanes {
        self.sources.as_deref().unwrap_or(&[Lanes::ZERO; 2])[0]
    }

    #[inline(always)]
    pub fn reaction(&self) -> Lanes {
        self.sources.as_deref().unwrap_or(&[Lanes::ZERO; 2])[1]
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
