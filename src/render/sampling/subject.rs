//! A solution on show, with what has been worked out about it as a whole.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use rayon::prelude::*;

use super::plane::{Lattice, Plane};
use super::raster::{self, Raster};
use crate::geometry::Point;
use crate::measure::Field;
use crate::measure::crossings::Gate;
use crate::measure::elements::budget::{self, Budget};
use crate::measure::elements::outflow::{self, Outflow};
use crate::render::canvas::colour::{Colouring, Extent, Palette, SERIES, Scale};
use crate::solution::{Content, Solution};
use crate::tracer::Track;

/// How many instants, and about how many places, the extent of a field is taken from.
const SURVEY_TIMES: usize = 8;
/// The start has faded at this one of them.
const FIRST_LATER: usize = 2;
const SURVEY_PLACES: f64 = 9000.0;
const PARTICLES: f64 = 500.0;
/// An enrichment that changes by less than this is not worth a scale of its own.
const LEAST_ENRICHMENT: f64 = 1e-3;

/// Two are equal only if one is a clone of the other.
#[derive(Clone)]
pub struct Subject(Arc<Known>);

struct Known {
    solution: Solution,
    is_sketch: bool,
    /// The run whose colour scales it takes, so that they hold still from one sketch to the next.
    scaled_like: Option<Subject>,
    /// Of a field, or of its difference from another subject's.
    extents: Memory<(Field, Option<Identity>), Survey>,
    particles: Memory<usize, Arc<Vec<Track>>>,
    /// By time.
    budgets: Memory<f64, Arc<Vec<Budget>>>,
    outflows: Memory<(), Arc<Vec<Outflow>>>,
}

/// How far a field reaches in a whole run, and once its start has faded.
#[derive(Clone, Copy)]
struct Survey {
    whole: Extent,
    later: Extent,
}

impl Survey {
    /// That of an enrichment. If `core` would have under a quarter of it, in logarithms, it is given all.
    fn near(self, core: Extent) -> Self {
        let reach = core.high.max(core.low.recip());
        let own_reach = self.whole.high.max(self.whole.low.recip());
        if reach < 1.0 + LEAST_ENRICHMENT || own_reach < reach.powi(4) {
            return self;
        }
        let cut = |extent: Extent| {
            let [low, high] = [extent.low, extent.high].map(|end| Extent::of(end.clamp(reach.recip(), reach)));
            low.union(high)
        };
        Self { whole: cut(self.whole), later: cut(self.later) }
    }
}

struct Identity(Weak<Known>);

impl PartialEq for Identity {
    fn eq(&self, other: &Self) -> bool {
        self.0.ptr_eq(&other.0)
    }
}

/// Values that are worked out when first asked for. No lock is held meanwhile, since that work is parallel.
struct Memory<K, V>(Mutex<Vec<(K, V)>>);

impl<K, V> Default for Memory<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: PartialEq, V: Clone> Memory<K, V> {
    fn recall(&self, key: K, work: impl FnOnce() -> V) -> V {
        let entries = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = entries().iter().find(|(known, _)| *known == key).map(|(_, value)| value.clone());
        known.unwrap_or_else(|| {
            let value = work();
            entries().push((key, value.clone()));
            value
        })
    }
}

impl PartialEq for Subject {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl std::ops::Deref for Subject {
    type Target = Solution;

    fn deref(&self) -> &Solution {
        &self.0.solution
    }
}

impl Subject {
    pub fn new(solution: Solution) -> Self {
        Self::known(solution, false, None)
    }

    /// A rough solution that stands in for a result.
    pub fn sketch(solution: Solution, scaled_like: Option<Self>) -> Self {
        Self::known(solution, true, scaled_like)
    }

    fn known(solution: Solution, is_sketch: bool, scaled_like: Option<Self>) -> Self {
        let (extents, particles, budgets, outflows) = Default::default();
        Self(Arc::new(Known { solution, is_sketch, scaled_like, extents, particles, budgets, outflows }))
    }

    pub fn is_sketch(&self) -> bool {
        self.0.is_sketch
    }

    /// The run that its colour scales are those of: itself, or the one that it borrows them from.
    pub fn scaled_like(&self) -> &Self {
        self.0.scaled_like.as_ref().unwrap_or(self)
    }

    /// The tracks of particles that start on a staggered lattice.
    pub fn particles(&self, tracer: usize) -> Arc<Vec<Track>> {
        self.0.particles.recall(tracer, || {
            let Some(tracer) = self.model.solutes.get(tracer) else { return Arc::default() };
            let [columns, rows] = self.survey_size(PARTICLES);
            let size = self.scenario().domain.bounds().size();
            let rows = if self.scenario().domain.is_column() { 40 } else { rows };
            let start = |i: usize| {
                let (column, row) =
                    ((i % columns) as f64 + 0.25 + 0.5 * (i / columns % 2) as f64, (i / columns) as f64 + 0.5);
                Point::new(column / columns as f64, row / rows as f64).component_mul(&size)
            };
            Arc::new((0..columns * rows).into_par_iter().map(|i| Track::new(self, tracer, start(i))).collect())
        })
    }

    pub fn budgets(&self, time: f64) -> Arc<Vec<Budget>> {
        self.0.budgets.recall(time, || Arc::new(budget::all(self, time)))
    }

    /// Through the sides, and through the uppermost horizons.
    pub fn outflows(&self) -> Arc<Vec<Outflow>> {
        self.0.outflows.recall((), || {
            let mut gates = Gate::all(self.scenario());
            gates.drain(..self.scenario().layers.len().saturating_sub(SERIES.len() - 1));
            Arc::new(outflow::at_gates(self, &gates))
        })
    }

    /// The enrichment that the fluid in the pores makes by itself. Fronts between unlike rocks may make far more, and
    /// would leave a channel no colour.
    fn enrichment_by_pores(&self, field: Field) -> Extent {
        let size = self.survey_size(SURVEY_PLACES);
        let at_time = |index: usize| {
            let plane = Plane::Map { time: self.time_myr() * index as f64 / SURVEY_TIMES as f64 };
            let lattice = Lattice { plane, world: plane.bounds(self.scenario().domain), size };
            raster::without_transport(self, field, &lattice).broad_extent()
        };
        (1..=SURVEY_TIMES).into_par_iter().map(at_time).reduce(|| Extent::of(1.0), Extent::union)
    }

    /// Columns and rows for about so many places, evenly spread.
    fn survey_size(&self, places: f64) -> [usize; 2] {
        let domain = self.scenario().domain;
        let Some(width) = domain.width_km else { return [1, 500] };
        let aspect = (width / domain.height_km).clamp(0.1, 4.0);
        [(places * aspect).sqrt() as usize | 1, (places / aspect).sqrt() as usize]
    }

    fn extent_of_grid(&self, field: Field) -> Extent {
        let of_slab = |slab: &Arc<crate::solution::Slab>| {
            let cells = if let Content::Prisms(prisms) = &slab.content { prisms.mesh.cells.len() } else { 1 };
            let centre = |cell| slab.patch_of(cell, slab.end).frame.world(slab.kind().centroid());
            (0..cells).map(|cell| Extent::of(field.at(self, centre(cell), slab.end))).fold(Extent::EMPTY, Extent::union)
        };
        self.slabs.par_iter().map(of_slab).reduce(|| Extent::EMPTY, Extent::union)
    }
}

/// What a map or a profile shows.
#[derive(Clone, PartialEq)]
pub enum Source {
    One(Subject),
    /// The first, on a colour scale that also suits the second.
    Beside(Subject, Subject),
    /// The first minus the second.
    Difference(Subject, Subject),
}

impl Source {
    pub fn subject(&self) -> &Subject {
        let (Self::One(subject) | Self::Beside(subject, _) | Self::Difference(subject, _)) = self;
        subject
    }

    pub fn rasters(&self, fields: &[Field], lattice: &Lattice, sharp: bool) -> Vec<Raster> {
        let mut rasters = raster::rasters(self.subject(), fields, lattice, sharp);
        if let Self::Difference(first, second) = self {
            let mut other = *lattice;
            if let Plane::History { .. } = lattice.plane {
                let per_myr =
                    |subject: &Subject| crate::input::number::time_unit(subject.scenario().domain.duration_myr).1;
                let factor = per_myr(second) / per_myr(first);
                (other.world.min.x, other.world.max.x) = (lattice.world.min.x * factor, lattice.world.max.x * factor);
            }
            for (raster, other) in rasters.iter_mut().zip(raster::rasters(second, fields, &other, sharp)) {
                raster.values.iter_mut().zip(other.values).for_each(|(value, other)| *value -= other);
            }
        }
        rasters
    }

    /// The scale for a field. Unless its range is typed, it suits the whole run and ignores thin spikes. Nor does it
    /// let a strong start, such as a rich pocket, take the colours from all that follows.
    pub fn scale(&self, field: Field, colouring: Colouring) -> Scale {
        let (palette, centre) =
            if let Self::Difference(..) = self { (Palette::BlueRed, Some(0.0)) } else { field.palette() };
        let is_given = colouring.log.is_some() && colouring.usable_range().is_some();
        let Survey { whole, later } =
            if is_given { Survey { whole: Extent::EMPTY, later: Extent::EMPTY } } else { self.survey(field) };
        let mut scale = Scale::new(palette, whole, centre, colouring);
        if !scale.log {
            scale = Scale::new(palette, whole.around(later), centre, Colouring { log: Some(false), ..colouring });
        }
        Scale { unit: field.unit(self.subject().scenario()), is_counted: field == Field::RefinementLevel, ..scale }
    }

    pub fn extent(&self, field: Field) -> Extent {
        self.survey(field).whole
    }

    fn survey(&self, field: Field) -> Survey {
        let (subject, other) = match self {
            Self::One(subject) if field.within(subject.scaled_like().scenario()) == field => {
                (subject.scaled_like(), None)
            }
            Self::One(subject) => (subject, None),
            Self::Beside(a, b) => {
                let [a, b] = [a, b].map(|subject| Self::One(subject.clone()).survey(field));
                return Survey { whole: a.whole.union(b.whole), later: a.later.union(b.later) };
            }
            Self::Difference(a, b) => (a, Some(b)),
        };
        let end = subject.time_myr().min(other.map_or(f64::INFINITY, |other| other.time_myr()));
        subject.0.extents.recall((field, other.map(|other| Identity(Arc::downgrade(&other.0)))), || {
            if Field::OF_GRID.contains(&field) {
                let whole = subject.extent_of_grid(field);
                return Survey { whole, later: whole };
            }
            let (size, domain) = (subject.survey_size(SURVEY_PLACES), subject.scenario().domain);
            let at_time = |index: usize| {
                let plane = Plane::Map { time: end * index as f64 / SURVEY_TIMES as f64 };
                let raster =
                    self.rasters(&[field], &Lattice { plane, world: plane.bounds(domain), size }, false).remove(0);
                // A thin bed that the user drew is no spike.
                if index == 0 { raster.extent() } else { raster.broad_extent() }
            };
            let extents: Vec<Extent> = (0..=SURVEY_TIMES).into_par_iter().map(at_time).collect();
            let from = |first: usize| extents[first..].iter().copied().fold(noise_floor(subject, field), Extent::union);
            let survey = Survey { whole: from(0), later: from(FIRST_LATER) };
            match field {
                Field::Enrichment(_) if other.is_none() => survey.near(subject.enrichment_by_pores(field)),
                _ => survey,
            }
        })
    }
}

/// The least extent of a field that diverges about zero, so that rounding in rock at rest stays invisible.
fn noise_floor(subject: &Subject, field: Field) -> Extent {
    let model = &subject.model;
    match field {
        Field::Pressure => Extent::of(1e-6 * model.buoyant_load()),
        Field::Overpressure => Extent::of(1e-4 * model.buoyant_load()),
        Field::Injected => Extent::of(0.0).union(Extent::of(1.0)),
        Field::PorosityChange => Extent::of(1e-5 * model.background_range().1),
        _ => Extent::EMPTY,
    }
}
