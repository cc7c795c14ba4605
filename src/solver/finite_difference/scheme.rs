//! The discretisation in space.

use rayon::prelude::*;

use crate::lanes::{LANES, Lanes, vectorised};
use crate::model::{self, Laws, Model};
use crate::scenario::Side;
use crate::solution::Grid;

/// The cells in one parallel task.
pub const CHUNK: usize = 4096;
/// A wave crosses at most this share of a cell in one step.
const COURANT: f64 = 0.8;

#[derive(Clone)]
pub struct State {
    pub u: Vec<f64>,
    pub p: Vec<f64>,
}

/// A value on every face. Each cell owns its right and its upper one; the left and the lower side come first.
#[derive(Clone)]
pub struct Fluxes {
    grid: Grid,
    pub left_side: Vec<f64>,
    pub right: Vec<f64>,
    /// The lower side, and then each cell's upper face.
    pub vertical: Vec<f64>,
}

impl Fluxes {
    pub fn zero(grid: Grid) -> Self {
        let cells = grid.cell_count();
        Self {
            grid,
            left_side: vec![0.0; grid.rows],
            right: vec![0.0; cells],
            vertical: vec![0.0; cells + grid.columns],
        }
    }

    pub fn add(&mut self, other: &Self, factor: f64) {
        for (sum, part) in [
            (&mut self.left_side, &other.left_side),
            (&mut self.right, &other.right),
            (&mut self.vertical, &other.vertical),
        ] {
            sum.iter_mut().zip(part).for_each(|(sum, part)| *sum += factor * part);
        }
    }

    /// On a cell's left, right, lower and upper face.
    #[inline]
    pub fn around(&self, cell: usize) -> [f64; 4] {
        let columns = self.grid.columns;
        let left = if cell.is_multiple_of(columns) { self.left_side[cell / columns] } else { self.right[cell - 1] };
        [left, self.right[cell], self.vertical[cell], self.vertical[cell + columns]]
    }

    #[inline]
    pub fn divergence(&self, cell: usize) -> f64 {
        let [left, right, lower, upper] = self.around(cell);
        (right - left) / self.grid.spacing.x + (upper - lower) / self.grid.spacing.y
    }

    /// The divergence in consecutive cells from `first` on.
    #[inline(always)]
    pub fn divergences(&self, first: usize, out: &mut [f64]) {
        let (columns, scale) = (self.grid.columns, self.grid.spacing.map(f64::recip));
        let count = out.len() - 1;
        let (right, lower, upper) =
            (&self.right[first..], &self.vertical[first + 1..], &self.vertical[first + 1 + columns..]);
        let (left, right, lower, upper, rest) =
            (&right[..count], &right[1..=count], &lower[..count], &upper[..count], &mut out[1..]);
        for i in 0..count {
            rest[i] = (right[i] - left[i]) * scale.x + (upper[i] - lower[i]) * scale.y;
        }
        if columns > 1 {
            let row_starts = (first.next_multiple_of(columns)..first + out.len()).step_by(columns);
            row_starts.for_each(|cell| out[cell - first] = self.divergence(cell));
        }
        out[0] = self.divergence(first);
    }
}

pub struct Scheme {
    pub grid: Grid,
    pub laws: Laws,
    /// The inflow through each side, or `None` where it is drained.
    pub inflow: [Option<f64>; 4],
}

/// Up to sixteen values from `start` on. Missing ones repeat the last.
#[inline(always)]
pub fn load(values: &[f64], start: usize) -> Lanes {
    match values[start.min(values.len())..].first_chunk() {
        Some(&chunk) => Lanes(chunk),
        None => Lanes::from_fn(|lane| values[(start + lane).min(values.len() - 1)]),
    }
}

#[inline(always)]
pub fn store(target: &mut [f64], values: Lanes) {
    match target.first_chunk_mut() {
        Some(chunk) => *chunk = values.0,
        None => target.copy_from_slice(&values.0[..target.len()]),
    }
}

/// Fills `target` sixteen values at a time, in parallel. `values` is given the index of the first.
#[inline(always)]
pub fn fill(target: &mut [f64], values: impl Fn(usize) -> Lanes + Sync) {
    target.par_chunks_mut(CHUNK).enumerate().for_each(|(chunk, target)| {
        vectorised(
            #[inline(always)]
            || {
                for (group, target) in target.chunks_mut(LANES).enumerate() {
                    store(target, values(chunk * CHUNK + group * LANES));
                }
            },
        );
    });
}

impl Scheme {
    pub fn new(model: &Model, grid: Grid) -> Self {
        Self { grid, laws: model.laws, inflow: Side::ALL.map(|side| model.inflow(side)) }
    }

    pub fn porosity(u: &[f64], porosity: &mut [f64]) {
        fill(
            porosity,
            #[inline(always)]
            |i| -(-load(u, i)).exp_m1().clamp(-1.0, -1e-15),
        );
    }

    /// The Darcy fluxes.
    pub fn fluxes(&self, porosity: &[f64], p: &[f64], fluxes: &mut Fluxes) {
        let (Grid { columns, rows, spacing, .. }, laws) = (self.grid, &self.laws);
        let cells = columns * rows;
        for (target, stride, width, buoyancy) in [
            (&mut fluxes.right[..if columns > 1 { cells } else { 0 }], 1, spacing.x, 0.0),
            (&mut fluxes.vertical[columns..cells], columns, spacing.y, laws.buoyancy),
        ] {
            fill(
                target,
                #[inline(always)]
                |i| {
                    let mean = (load(porosity, i) + load(porosity, i + stride)) * 0.5;
                    let drive = (load(p, i + stride) - load(p, i)) * width.recip() + (1.0 - mean) * buoyancy;
                    mean.pow(laws.n) * laws.mobility * drive
                },
            );
        }
        // Along the axis; `inward` is 1 on the left and the lower side.
        let on_side = |side: Side, cell: usize, inward: f64, width: f64, buoyancy: f64| match self.inflow[side as usize]
        {
            Some(inflow) => inward * inflow,
            None => {
                laws.permeability(porosity[cell]) * (inward * 2.0 * p[cell] / width + (1.0 - porosity[cell]) * buoyancy)
            }
        };
        for row in 0..if columns > 1 { rows } else { 0 } {
            let last = (row + 1) * columns - 1;
            fluxes.left_side[row] = on_side(Side::Left, row * columns, 1.0, spacing.x, 0.0);
            fluxes.right[last] = on_side(Side::Right, last, -1.0, spacing.x, 0.0);
        }
        for column in 0..columns {
            fluxes.vertical[column] = on_side(Side::Bottom, column, 1.0, spacing.y, laws.buoyancy);
            fluxes.vertical[cells + column] =
                on_side(Side::Top, cells - columns + column, -1.0, spacing.y, laws.buoyancy);
        }
    }

    pub fn greatest_porosity(state: &State) -> f64 {
        model::porosity(state.u.iter().copied().fold(0.0, f64::max))
    }

    /// The step that keeps the error in time of the same order as that in space.
    pub fn stable_step(&self, state: &State) -> f64 {
        let porosity = Self::greatest_porosity(state);
        let diffusion = self.laws.compressibility * self.grid.spacing.y * self.grid.spacing.y * self.grid.rows as f64;
        let advection = COURANT * self.grid.spacing.y / self.laws.wave_speed(porosity);
        let relaxation =
            (diffusion / self.laws.permeability(porosity)).max(0.05 / self.laws.unweakened_fluidity(porosity));
        if self.laws.buoyancy == 0.0 { relaxation } else { advection }
    }

    /// Whether a step changed every cell's porosity so little that it can be trusted.
    pub fn is_gentle(&self, before: &State, after: &State) -> bool {
        let is_gentle = |(before, after): (&f64, &f64)| (0.7 * before..=1.5 * before).contains(after);
        before.u.iter().zip(&after.u).all(is_gentle) && after.p.iter().all(|p| p.is_finite())
    }
}
