//! The mesh that a run starts from, sized by the physics.

use rustc_hash::FxHashSet;

use super::budget;
use crate::error::Result;
use crate::geometry::{self, Point};
use crate::mesh::fitted::{self, Sizing};
use crate::mesh::network::{Network, network};
use crate::mesh::{Frame, Kind, Mesh, Roots};
use crate::model::{Medium, Model};
use crate::scenario::{Boundary, FluidSource, Side};

/// The first row along an ordinary interface, and the last along any line that has room for it, in boundary layers.
const USUAL_ROW: f64 = 0.6;
const LAST_ROW: f64 = 7.0;
/// The first row where a sill may form, and at a singular start, at the draft level. Refinement would come too late.
const SILL_ROW: f64 = 0.018;
/// Fluid may never reach a drained top, so its cells start this many times larger. Refinement makes up for that.
const OUTLET_ROWS: f64 = 4.0;
/// Rock under a load settles noticeably in this share of its Maxwell time.
const SETTLING: f64 = 0.01;
/// Only the highest crests get short cells.
const MOST_CRESTS: usize = 8;
/// A table's node gets a line of the mesh if the porosity bends there by this share. Past so many, the share is raised.
const CREASE: f64 = 0.01;
const MOST_CREASES: [usize; 2] = [400, 40];

/// How thin the rows along the lines are.
struct Rows<'a> {
    model: &'a Model,
    tolerance: f64,
    /// How thick the thinnest rows are beside those of the draft level.
    scale: f64,
}

impl Rows<'_> {
    /// A rock's boundary layer, as far as the mesh follows it.
    fn layer(&self, medium: &Medium) -> f64 {
        let size = self.model.scenario.domain.bounds().size().max();
        medium.laws.boundary_layer(medium.background).clamp(2e-4 * size, size)
    }

    fn sill(&self, medium: &Medium) -> f64 {
        SILL_ROW * self.scale * self.layer(medium).min(0.02 * self.model.scenario.domain.height_km)
    }

    /// The thickness of the first row on the side of a line that `normal` points to.
    fn first(&self, place: Point, normal: Point) -> f64 {
        let (model, bounds) = (self.model, self.model.scenario.domain.bounds());
        let step = normal * (1e-5 * bounds.size().max());
        let medium = model.medium_at(place + step);
        let (usual, is_upstream) =
            (USUAL_ROW * self.scale * self.layer(&medium), normal.y * medium.laws.buoyancy < 0.0);
        if !bounds.contains(place - step) {
            return self.on_side(&medium, normal, is_upstream).min(self.along_well(place, normal));
        }
        let transitions = model.scenario.layers.iter().map(|layer| layer.transition_km).filter(|&width| width > 0.0);
        let usual = transitions.fold(usual, |row, width| row.min((self.scale * width).max(self.sill(&medium))));
        let [upstream, downstream] =
            if is_upstream { [place + step, place - step] } else { [place - step, place + step] };
        if normal.y == 0.0 || !self.creeps(&medium) {
            return usual;
        }
        // The tighter the seal, the more fluid it holds back, and the thinner the sheet in which that gathers.
        (usual * self.passage(upstream, downstream).min(1.0).powi(2)).max(self.sill(&medium).min(usual))
    }

    /// Whether a rock has the time to open viscously.
    fn creeps(&self, medium: &Medium) -> bool {
        medium.laws.weakening.is_some()
            || medium.laws.maxwell_time(medium.background) < self.model.scenario.domain.duration_myr
    }

    /// The same as [`Self::first`] where a skin may form, and infinite elsewhere.
    fn at_skin(&self, place: Point, normal: Point) -> f64 {
        let bounds = self.model.scenario.domain.bounds();
        let step = normal * (1e-5 * bounds.size().max());
        let is_upstream = normal.y * self.model.medium_at(place + step).laws.buoyancy < 0.0;
        let may_form = is_upstream && bounds.contains(place - step) && self.may_form_skin(place + step, place - step);
        if may_form { budget::film(self.tolerance, bounds.size().y) } else { f64::INFINITY }
    }

    /// Whether the rock `downstream` drains that `upstream` hard enough to close its pores at their contact.
    fn may_form_skin(&self, upstream: Point, downstream: Point) -> bool {
        let scenario = &self.model.scenario;
        let [tight, open] = [upstream, downstream].map(|at| self.model.medium_at(at).laws);
        let [own, other] = [upstream, downstream].map(|at| scenario.background_porosity(at));
        let supply = tight.permeability(own) / open.permeability(other);
        if supply >= 1.0 {
            return false;
        }
        // The starved rock compacts until it passes no more than it gets, or until its creep makes up the difference.
        let elastic = other * (1.0 - supply.powf(1.0 / open.n)) / open.compressibility;
        let reach = open.compaction_length(other).min(scenario.domain.height_km);
        let pressure = elastic.min((1.0 - supply) * open.buoyancy.abs() * reach);
        // An elastic skin is at its limit at once, so a row of any thickness can stand in for it.
        let creep = pressure * tight.unweakened_fluidity(own) * scenario.domain.duration_myr;
        tight.n > 1.0 && creep > own
    }

    /// How well the rock `downstream` passes on what comes from `upstream`. A seal is tight, or too stiff to open.
    fn passage(&self, upstream: Point, downstream: Point) -> f64 {
        let [before, after] = [upstream, downstream].map(|at| self.model.medium_at(at).laws);
        let [own, other] = [upstream, downstream].map(|at| self.model.scenario.background_porosity(at));
        let yielding = after.weakened_fluidity(own) / before.weakened_fluidity(own);
        after.permeability(other) / before.permeability(own) * yielding.min(1.0)
    }

    /// Whether a place on an interface has the thinnest rows on one of its sides.
    fn holds_sill(&self, place: Point, normal: Point) -> bool {
        let bounds = self.model.scenario.domain.bounds();
        [normal, -normal].into_iter().any(|normal| {
            let step = normal * (1e-5 * bounds.size().max());
            [place + step, place - step].into_iter().all(|beside| bounds.contains(beside))
                && self.first(place, normal) <= self.sill(&self.model.medium_at(place + step))
        })
    }

    /// The points that the sills under sloping seals drain toward, where the fluid will break through.
    fn crests(&self) -> Result<Vec<Point>> {
        if self.model.scenario.domain.is_column() {
            return Ok(Vec::new());
        }
        let Network { points, edges } = network(&self.model.scenario)?;
        let height = |point: usize| points[point].y * self.model.media[0].laws.buoyancy.signum();
        let holds_sill = |&[a, b]: &[usize; 2]| {
            self.holds_sill((points[a] + points[b]) / 2.0, geometry::left_normal(points[b] - points[a]))
        };
        let slopes = edges.into_iter().filter(|&[a, b]| height(a) != height(b)).filter(holds_sill);
        let (feet, mut tops): (FxHashSet<usize>, Vec<usize>) =
            slopes.map(|[a, b]| if height(a) < height(b) { (a, b) } else { (b, a) }).unzip();
        tops.retain(|top| !feet.contains(top));
        tops.sort_by(|&a, &b| height(b).total_cmp(&height(a)).then(a.cmp(&b)));
        tops.dedup();
        Ok(tops.into_iter().take(MOST_CRESTS).map(|top| points[top]).collect())
    }

    /// Whether a side is a section's drained top or bottom, at which nothing happens until fluid arrives.
    fn is_outlet(&self, side: Side) -> bool {
        self.model.holds_pressure(side) && !self.model.scenario.domain.is_column() && !self.is_disturbed(side)
    }

    /// Whether a side ever holds another pressure than the rock starts with.
    fn is_disturbed(&self, side: Side) -> bool {
        self.model.rise_on(side) != [0.0; 2]
    }

    /// The first row on a side along which a source runs, such as a well on the axis.
    fn along_well(&self, place: Point, normal: Point) -> f64 {
        let across = normal.iamax();
        let lies_along = |source: &&FluidSource| {
            let offset = (place - source.center_km).component_div(&source.radius_km).abs();
            offset[across] < 1.0 && source.radius_km[1 - across] > 3.0 * source.radius_km[across]
        };
        let wells =
            self.model.scenario.sources.iter().filter(lies_along).filter(|_| !self.model.scenario.domain.is_column());
        wells.map(|well| self.scale * well.radius_km[across]).fold(f64::INFINITY, f64::min)
    }

    fn on_side(&self, medium: &Medium, normal: Point, is_upstream: bool) -> f64 {
        let side = match (normal.x, normal.y) {
            (0.5.., _) => Side::Left,
            (..-0.5, _) => Side::Right,
            (_, 0.0..) => Side::Bottom,
            _ => Side::Top,
        };
        // The rock then gives off fluid, and the side drains it.
        let settles = self.model.is_compacting(side)
            && SETTLING * medium.laws.maxwell_time(medium.background) < self.model.scenario.domain.duration_myr;
        let is_drained = self.model.holds_pressure(side);
        if self.model.scenario.boundary[side as usize] == Boundary::Open {
            f64::INFINITY
        } else if is_upstream && (medium.laws.weakening.is_some() || !is_drained && self.creeps(medium)) {
            // Even a drained side holds fluid back, because p = 0 keeps the rock there from opening.
            self.sill(medium) * if self.is_outlet(side) { OUTLET_ROWS } else { 1.0 }
        } else if self.is_disturbed(side) || settles {
            self.sill(medium)
        } else if !is_drained && normal.y != 0.0 && self.layer(medium) < self.model.scenario.domain.height_km {
            USUAL_ROW * self.scale * self.layer(medium)
        } else {
            f64::INFINITY
        }
    }
}

pub fn roots(model: &Model, tolerance: f64) -> Result<Roots> {
    let rows = Rows { model, tolerance, scale: (tolerance / 0.03).sqrt() };
    let size = model.scenario.domain.bounds().size();
    let layer = model.least(|medium| rows.layer(medium));
    let spots = spots(model);
    let (crests, ends) = (rows.crests()?, [(Side::Bottom, 0.0), (Side::Top, size.y)]);
    // Refinement keeps a cell's proportions, so rows start out short where an anomaly will cross them, and at a crest.
    let spacing = |place: Point| {
        let near = |spot: &Spot| 0.8 * spot.radius.x + 0.5 * (place.x - spot.centre.x).abs();
        let usual = spots.iter().map(near).fold(f64::INFINITY, f64::min).max(1.6 * layer);
        // A sill's errors are discounted, so refinement would not shorten its cells, and the level has to.
        let along_sill = rows.scale.min(1.0).sqrt();
        let usual = if rows.holds_sill(place, Point::y()) { along_sill * usual } else { usual };
        let is_on_outlet = ends.into_iter().any(|(side, y)| place.y == y && rows.is_outlet(side));
        let usual = if is_on_outlet { OUTLET_ROWS * usual } else { usual };
        let crest = crests.iter().map(|crest| USUAL_ROW * layer + 0.7 * (place - crest).norm());
        crest.fold(usual.max(size.x / 200.0), f64::min)
    };
    let creases = [0, 1].map(|axis| creases(model, axis));
    let in_section = spots.iter().map(|spot| 3.4 * spot.radius.x).fold(f64::INFINITY, f64::min);
    let sizing = Sizing {
        cell: if model.scenario.domain.is_column() { size.y / column_cells(rows.scale) } else { in_section },
        spacing: &spacing,
        first_row: &|place, normal| rows.first(place, normal).min(rows.at_skin(place, normal)),
        last_row: LAST_ROW * layer * fitted::ladder_phase(rows.scale),
        creases: [&creases[0], &creases[1]],
    };
    fitted::roots(&model.scenario, &sizing)
}

/// The cells that a column starts with, between its rows. Halving one divides its error by more than a level does, so
/// runs that started from the same cells could keep the same ones, and share an error.
fn column_cells(scale: f64) -> f64 {
    let halvings = -0.5 * scale.log2();
    (8.0 * (halvings - halvings.round()).exp2()).round()
}

/// Where an anomaly or a source lies.
pub struct Spot {
    centre: Point,
    radius: Point,
}

pub fn spots(model: &Model) -> Vec<Spot> {
    let anomalies = model.bumps.iter().map(|bump| Spot { centre: bump.centre, radius: bump.radius });
    anomalies.chain(sources_from(model, 0.0)).collect()
}

/// Those of the sources that have not stopped by a time.
pub fn sources_from(model: &Model, time: f64) -> Vec<Spot> {
    let sources = model.scenario.sources.iter().filter(|source| source.to_myr > time);
    sources.map(|source| Spot { centre: source.center_km, radius: source.radius_km }).collect()
}

/// The mesh without cells so much larger than a spot in them that their quadrature would not notice it.
pub fn revealing(mut mesh: Mesh, spots: &[Spot], max_cells: usize) -> Mesh {
    loop {
        let hides = |cell: usize| spots.iter().any(|spot| hides(mesh.kind(), &mesh.cells[cell].frame, spot));
        if !(0..mesh.cells.len()).any(hides) {
            return mesh;
        }
        let finer = mesh.refined(|cell| u8::from(hides(cell)));
        if finer.cells.len() == mesh.cells.len() || finer.cells.len() > max_cells {
            return mesh;
        }
        mesh = finer;
    }
}

fn hides(kind: Kind, frame: &Frame, spot: &Spot) -> bool {
    let corners = frame.corners().map(|corner| (corner - spot.centre).component_div(&spot.radius));
    let outline = &corners[..kind.corners()];
    let is_large = geometry::sides(outline).any(|[a, b]| (b - a).norm() > 3.0);
    let is_near = || geometry::sides(outline).any(|side| geometry::distance_to_segment(Point::zeros(), side) < 1.5);
    is_large && (is_near() || geometry::encloses(outline, Point::zeros()))
}

/// The coordinates along an axis at which the tables' porosity bends most.
fn creases(model: &Model, axis: usize) -> Vec<f64> {
    let sharper_than = |share: f64| {
        let tables = model.scenario.layers.iter().flat_map(|layer| &layer.table);
        let mut all: Vec<f64> = tables.flat_map(|table| table.creases(axis, share)).collect();
        all.sort_by(f64::total_cmp);
        all.dedup();
        all
    };
    let most = MOST_CREASES[usize::from(!model.scenario.domain.is_column())];
    let mut choices = (0..16).map(|doublings| sharper_than(CREASE * f64::from(1 << doublings)));
    choices.find(|all| all.len() <= most).unwrap_or_default()
}
