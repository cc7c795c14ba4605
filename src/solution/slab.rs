//! One stretch of time of the stored solution.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Finding, GridSlab, Prism, State, Warning};
use crate::element::cubic::TERMS;
use crate::geometry::Point;
use crate::mesh::{Frame, Kind, Mesh};
use crate::paged::Paged;

pub struct Slab {
    pub start: f64,
    pub end: f64,
    pub content: Content,
    pub statistics: Statistics,
    pub checkpoint: Checkpoint,
    pub warnings: Vec<Warning>,
    /// All that hold at the slab's end.
    pub findings: Vec<Finding>,
}

pub enum Content {
    Prisms(PrismSlab),
    Grid(GridSlab),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Statistics {
    pub cells: usize,
    pub unknowns: usize,
    /// Those of rejected attempts included.
    pub iterations: usize,
    pub max_time_level: u8,
    /// At the slab's end, as is the mass defect.
    pub error_estimate: Option<f64>,
    pub mass_defect: f64,
    pub seconds: f64,
}

/// What a solver needs, beside the fields, to go on from a slab's end.
#[derive(Clone, Debug, Default)]
pub struct Checkpoint {
    /// The fluid that finite differences have made.
    pub excess_fluid: f64,
    /// Whether the user has been told that the result is under-resolved, and that the pattern is sensitive.
    pub under_resolved: bool,
    pub sensitive: bool,
    /// Files of earlier releases have none.
    pub run: Option<SavedRun>,
}

/// The state of a space-time run. Only the solver knows what is in it.
#[derive(Clone, Debug)]
pub struct SavedRun {
    /// JSON.
    pub numbers: Vec<u8>,
    pub grids: Vec<u8>,
    pub cubics: Paged<[f32; TERMS]>,
}

/// A slab of the space-time method.
pub struct PrismSlab {
    pub mesh: Arc<Mesh>,
    /// A cell divides the slab into 2^level steps.
    pub time_levels: Vec<u8>,
    /// Each cell's share of the slab's error budget.
    pub indicators: Vec<f32>,
    /// Cell by cell, and in the order of time within a cell.
    pub prisms: Paged<Prism>,
    first_prism: Vec<u32>,
}

/// The solution on one cell during one of its time steps.
pub struct Patch<'a> {
    pub kind: Kind,
    pub frame: Frame,
    pub time: Range<f64>,
    pub prism: Cow<'a, Prism>,
}

impl Patch<'_> {
    #[inline(always)]
    pub fn state(&self, local: Point, time: f64) -> State {
        self.prism.state(local, (time - self.time.start) / (self.time.end - self.time.start))
    }

    /// ∂t p
    pub fn pressure_rate(&self, local: Point, time: f64) -> f64 {
        let duration = self.time.end - self.time.start;
        self.prism.pressure_slope(local, (time - self.time.start) / duration) / duration
    }
}

impl PrismSlab {
    pub fn new(mesh: Arc<Mesh>, time_levels: Vec<u8>, indicators: Vec<f32>, prisms: Vec<Prism>) -> Self {
        let starts = time_levels.iter().scan(0, |next, level| Some(std::mem::replace(next, *next + (1 << level))));
        Self { first_prism: starts.collect(), mesh, time_levels, indicators, prisms: prisms.into() }
    }

    /// The same with copies of its mesh and its prisms that are stored elsewhere.
    pub(super) fn stored_in(&self, mesh: Arc<Mesh>, prisms: Paged<Prism>) -> Self {
        Self {
            mesh,
            time_levels: self.time_levels.clone(),
            indicators: self.indicators.clone(),
            prisms,
            first_prism: self.first_prism.clone(),
        }
    }

    pub fn prisms_of(&self, cell: usize) -> &[Prism] {
        &self.prisms[self.first_prism[cell] as usize..][..1 << self.time_levels[cell]]
    }
}

impl Slab {
    /// One that has nothing to tell the user.
    pub fn new(times: Range<f64>, content: Content, statistics: Statistics, checkpoint: Checkpoint) -> Self {
        let (warnings, findings) = (Vec::new(), Vec::new());
        Self { start: times.start, end: times.end, content, statistics, checkpoint, warnings, findings }
    }

    pub fn kind(&self) -> Kind {
        match &self.content {
            Content::Prisms(slab) => slab.mesh.kind(),
            Content::Grid(slab) => slab.grid.kind(),
        }
    }

    pub fn cell_count(&self) -> usize {
        match &self.content {
            Content::Prisms(slab) => slab.mesh.cells.len(),
            Content::Grid(slab) => slab.grid.simplex_count(),
        }
    }

    /// The cell that holds `place`. `root` is a hint, and is kept up to date.
    #[inline]
    pub fn locate(&self, place: Point, root: &mut usize) -> usize {
        match &self.content {
            Content::Prisms(slab) => slab.mesh.locate(place, root),
            Content::Grid(slab) => slab.grid.locate(place),
        }
    }

    #[inline]
    pub fn patch(&self, place: Point, time: f64, root: &mut usize) -> Patch<'_> {
        self.patch_of(self.locate(place, root), time)
    }

    /// An instant between two steps belongs to the earlier.
    #[inline]
    pub fn patch_of(&self, cell: usize, time: f64) -> Patch<'_> {
        match &self.content {
            Content::Prisms(slab) => {
                let prisms = slab.prisms_of(cell);
                let step = (1..prisms.len()).take_while(|&step| self.step_start(step, prisms.len()) < time).count();
                let time = self.step_start(step, prisms.len())..self.step_start(step + 1, prisms.len());
                Patch {
                    kind: slab.mesh.kind(),
                    frame: slab.mesh.cells[cell].frame,
                    time,
                    prism: Cow::Borrowed(&prisms[step]),
                }
            }
            Content::Grid(slab) => {
                let (frame, prism) = slab.prism(cell);
                Patch { kind: slab.grid.kind(), frame, time: self.start..self.end, prism: Cow::Owned(prism) }
            }
        }
    }

    /// When one of `count` equal steps begins.
    #[inline]
    pub fn step_start(&self, step: usize, count: usize) -> f64 {
        match step {
            0 => self.start,
            _ if step == count => self.end,
            _ => self.start + (self.end - self.start) * (step as f64 / count as f64),
        }
    }

    /// Visits the pressure at each cell's corners and middle, where it may be under `limit`.
    ///
    /// `visit` gets the place, the cell's middle and the pressure. The baseline has only the middles.
    pub fn visit_pressures(&self, time: f64, limit: f64, mut visit: impl FnMut(Point, Point, f64)) {
        match &self.content {
            Content::Prisms(slab) => {
                let kind = self.kind();
                let corners = Kind::CORNERS[..kind.corners()].iter().copied();
                let may_be_under =
                    |&cell: &usize| slab.prisms_of(cell).iter().any(|prism| prism.pressure_floor() < limit);
                for patch in (0..self.cell_count()).filter(may_be_under).map(|cell| self.patch_of(cell, time)) {
                    for local in corners.clone().chain([kind.centroid()]) {
                        visit(
                            patch.frame.world(local),
                            patch.frame.world(kind.centroid()),
                            patch.state(local, time).pressure,
                        );
                    }
                }
            }
            Content::Grid(slab) => {
                let s = (time - self.start) / (self.end - self.start);
                for (cell, values) in slab.cells.iter().enumerate() {
                    let [start, middle, end] = [3, 4, 5].map(|field| f64::from(values[field]));
                    let pressure = start + s * (end - start + 2.0 * (1.0 - s) * (2.0 * middle - start - end));
                    if pressure < limit {
                        visit(slab.grid.centre(cell), slab.grid.centre(cell), pressure);
                    }
                }
            }
        }
    }

    pub fn finest_level(&self) -> u8 {
        let Content::Prisms(slab) = &self.content else { return 0 };
        slab.mesh.cells.iter().map(|cell| cell.depth).max().unwrap_or(0)
    }

    /// A cell's thickness and length. For finite differences they are those of the grid's rectangle.
    pub fn cell_size(&self, cell: usize) -> (f64, f64) {
        match &self.content {
            Content::Prisms(slab) => slab.mesh.cells[cell].frame.extent(self.kind()),
            Content::Grid(slab) if self.kind() == Kind::Interval => (slab.grid.spacing.y, slab.grid.spacing.y),
            Content::Grid(slab) => (slab.grid.spacing.min(), slab.grid.spacing.max()),
        }
    }

    /// A cell's levels of refinement in space and in time, and its share of the error budget if there is one.
    pub fn adaptation(&self, cell: usize) -> (u8, u8, Option<f64>) {
        match &self.content {
            Content::Prisms(slab) => {
                (slab.mesh.cells[cell].depth, slab.time_levels[cell], Some(slab.indicators[cell].into()))
            }
            Content::Grid(_) => (0, 0, None),
        }
    }
}
