//! The classical baseline: second-order finite differences on a uniform grid.
//!
//! u and p lie at cell centres and fluxes on the faces, with the permeability of a face taken at the mean porosity
//! of its two cells, or between two kinds of rock as the harmonic mean. The grid knows nothing of horizons, so a jump is smeared over one cell wherever it falls.

mod explicit;
mod implicit;
mod lanes;
mod rocks;
mod scheme;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::trouble::{self, Trouble, checked_initial_porosity};
use super::{Stepper, Stop};
use crate::error::Result;
use crate::model::{self, Model};
use crate::solution::{Checkpoint, Content, Grid, GridSlab, Slab, Solution, Statistics};
use scheme::{Scheme, State};

/// How many slabs are stored: as many as fit into this many cells, within these bounds.
const STORED_CELLS: usize = 6_000_000;
const STORED_SLABS: (usize, usize) = (16, 64);
/// The first step after a switch, as a share of its slab.
const FIRST_STEP: f64 = 1e-3;
/// The most cell updates that a run may take.
const MOST_WORK: f64 = 1e11;

pub struct Driver {
    model: Arc<Model>,
    scheme: Scheme,
    state: State,
    time: f64,
    /// The length of the next time step.
    step: f64,
    checkpoint: Checkpoint,
    work: f64,
}

impl Driver {
    /// Starts where `solution` ends.
    pub fn new(solution: &Solution, cells: usize) -> Result<Self> {
        let model =
            solution.model.with_corners_for(1.0 / cells as f64).map_or_else(|| solution.model.clone(), Arc::new);
        let grid = Grid::new(model.scenario.domain, cells)?;
        let last = solution.slabs.last();
        let state = match last.map(|slab| &slab.content) {
            Some(Content::Grid(slab)) => {
                let field = |index: usize| slab.cells.iter().map(|cell| f64::from(cell[index])).collect();
                State { u: field(2), p: field(5) }
            }
            _ => {
                let u = |cell| checked_initial_porosity(&model, grid.centre(cell)).map(model::log_porosity);
                let p = (0..grid.cell_count()).map(|cell| model.initial_pressure(grid.centre(cell).y)).collect();
                State { u: (0..grid.cell_count()).map(u).collect::<Result<_>>()?, p }
            }
        };
        let checkpoint = last.map_or_else(Checkpoint::default, |slab| slab.checkpoint.clone());
        let scheme = Scheme::new(&model, grid);
        Ok(Self {
            step: 0.02 * scheme.stable_step(&state),
            scheme,
            state,
            time: solution.time_myr(),
            checkpoint,
            work: 0.0,
            model,
        })
    }

    /// Steps to `end`, adding the time integral of the face fluxes to `carried`, and what [else](Self::added_in) changes the
    /// fluid's volume to `added`. Returns the number of steps.
    fn advance_to(
        &mut self,
        end: f64,
        carried: &mut scheme::Fluxes,
        added: &mut f64,
        cancel: &AtomicBool,
    ) -> Result<usize, Stop> {
        let mut steps = 0;
        while self.time < end {
            let stop = self.model.next_corner(self.time).min(end);
            let count = ((stop - self.time) / self.step.min(self.scheme.stable_step(&self.state))).ceil().max(1.0);
            let step = (stop - self.time) / count;
            self.scheme.begin_step(self.time..self.time + step);
            let stages = explicit::stages(&self.scheme, &self.state, step);
            let next = match stages {
                Some(stages) => explicit::step(&self.scheme, &self.state, step, stages, cancel),
                None => implicit::step(&self.scheme, &self.state, step, cancel),
            };
            if cancel.load(Ordering::Relaxed) {
                return Err(Stop::Cancelled);
            }
            self.work += (self.state.u.len() + 100) as f64 * stages.unwrap_or(implicit::COST_IN_STAGES) as f64;
            if self.work > MOST_WORK {
                return Err(Stop::Halted(Trouble::TooMuchWork.warning(&self.model, self.time, None)));
            }
            match next.filter(|(next, _)| self.scheme.is_gentle(&self.state, next)) {
                Some((next, fluxes)) => {
                    carried.add(&fluxes, step);
                    *added += self.added_in(step, &next);
                    (self.state, self.step, steps) = (next, 1.3 * self.step.min(1.5 * step), steps + 1);
                    self.time = if count == 1.0 { stop } else { self.time + step };
                }
                None if step > 1e-10 * self.model.scenario.domain.duration_myr => self.step = step / 3.0,
                None => return Err(self.halt(true)),
            }
            if self.state.u.iter().any(|&u| u > 3.0) {
                return Err(self.halt(false));
            }
            let grid = self.scheme.grid;
            let pressure = |place| self.state.p[grid.locate(place) / grid.kind().dimension()];
            if let Some(place) = trouble::dry_well(&self.model, self.time, pressure) {
                return Err(Stop::Halted(Trouble::WellRunsDry.warning(&self.model, self.time, Some(place))));
            }
        }
        Ok(steps)
    }

    /// What the sources add in a step that leads to `next`, and what the fluid expands by. Cells count by their girth.
    fn added_in(&self, step: f64, next: &State) -> f64 {
        if self.model.sources.is_empty() && !self.model.has_compressible_fluid() {
            return 0.0;
        }
        let Self { scheme, state, .. } = self;
        let in_cell = |cell: usize| {
            let porosity = model::porosity((state.u[cell] + next.u[cell]) / 2.0);
            let unloading = next.p[cell] - state.p[cell] - step * scheme.load_rate;
            let expansion = scheme.rocks.laws(cell).fluid_compressibility * porosity * unloading;
            (scheme.supply(cell) * step + expansion) * scheme.grid.girth(cell, 0.0)
        };
        (0..next.u.len()).map(in_cell).sum()
    }

    /// Adds what a sudden step of the load does before any fluid can move.
    fn add_load(&mut self, step: f64) {
        for (cell, (u, p)) in self.state.u.iter_mut().zip(&mut self.state.p).enumerate() {
            let laws = self.scheme.rocks.laws(cell);
            let rise = step * laws.share_of_load(model::porosity(*u), step);
            *p += rise;
            *u -= laws.compressibility * rise;
        }
    }

    fn halt(&self, is_stuck: bool) -> Stop {
        let (u, grid) = (&self.state.u, self.scheme.grid);
        let extreme = |sign: f64| (0..u.len()).max_by(|&a, &b| (sign * u[a]).total_cmp(&(sign * u[b]))).unwrap_or(0);
        let can_close = trouble::closing_remedy(&self.model).is_some();
        let (trouble, place) = match extreme(-1.0) {
            _ if !is_stuck => (Trouble::CellIsFull, Some(extreme(1.0))),
            cell if can_close && u[cell] < 0.01 * self.model.initial_porosity(grid.centre(cell)) => {
                (Trouble::PorosityReachesZero, Some(cell))
            }
            _ => (Trouble::NoConvergence, None),
        };
        Stop::Halted(trouble.warning(&self.model, self.time, place.map(|cell| grid.centre(cell))))
    }
}

impl Stepper for Driver {
    fn next_slab(&mut self, cancel: &AtomicBool) -> Result<Slab, Stop> {
        let (grid, total) = (self.scheme.grid, self.model.scenario.domain.duration_myr);
        let slabs = (STORED_CELLS / grid.cell_count()).clamp(STORED_SLABS.0, STORED_SLABS.1) as f64;
        let (start, index) = (self.time, (self.time / total * slabs + 1.01).floor());
        let regular = total * index / slabs;
        // Past so many corners, only the steps end at them.
        let has_few_corners = self.model.corner_count() as f64 <= slabs;
        let corner = if has_few_corners { self.model.next_corner(start) } else { self.model.next_switch(start) };
        let end = if regular > corner - 0.01 * total / slabs { corner } else { regular };
        let load_step = self.model.load_step(start);
        self.add_load(load_step);
        if load_step != 0.0 || start > 0.0 && self.model.period_after(start).start == start {
            // Long explicit steps hardly damp the sharp profile that a switch leaves.
            self.step = self.step.min(FIRST_STEP * (end - start));
        }
        let mut added = 0.0;
        let (first, mut carried) = (self.state.clone(), scheme::Fluxes::zero(grid));
        let mut steps = self.advance_to((start + end) / 2.0, &mut carried, &mut added, cancel)?;
        let middle = self.state.clone();
        steps += self.advance_to(end, &mut carried, &mut added, cancel)?;

        let last = &self.state;
        let values =
            |i: usize| [first.u[i], middle.u[i], last.u[i], first.p[i], middle.p[i], last.p[i]].map(|v| v as f32);
        let fluxes = (0..grid.cell_count()).map(|cell| carried.around(cell).map(|flux| (flux / (end - start)) as f32));
        let total =
            |value: &dyn Fn(usize) -> f64| (0..grid.cell_count()).map(|i| value(i) * grid.girth(i, 0.0)).sum::<f64>();
        self.checkpoint.excess_fluid += total(&|cell| last.u[cell] - first.u[cell] + carried.divergence(cell)) - added;
        let statistics = Statistics {
            cells: grid.cell_count(),
            unknowns: 2 * grid.cell_count() * steps,
            iterations: steps,
            mass_defect: (self.checkpoint.excess_fluid / total(&|cell| last.u[cell])).abs(),
            ..Statistics::default()
        };
        let content = Content::Grid(GridSlab {
            grid,
            cells: (0..grid.cell_count()).map(values).collect(),
            fluxes: fluxes.collect(),
        });
        Ok(Slab::new(start..end, content, statistics, self.checkpoint.clone()))
    }
}
