//! The discretisation in space.

use std::ops::Range;
use std::sync::Arc;

use super::lanes::{fill, load};
use super::rocks::Rocks;
use crate::model::{Model, Source};
use crate::scenario::{FluidSource, Side, SourceKind};
use crate::solution::Grid;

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
        let planar = (right - left) / self.grid.spacing.x + (upper - lower) / self.grid.spacing.y;
        if self.grid.is_axial { planar + (right + left) / (2.0 * self.grid.centre(cell).x) } else { planar }
    }

    /// The divergence in consecutive cells from `first` on.
    #[inline(always)]
    pub fn divergences(&self, first: usize, out: &mut [f64]) {
        if self.grid.is_axial {
            return out.iter_mut().zip(first..).for_each(|(divergence, cell)| *divergence = self.divergence(cell));
        }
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
    pub model: Arc<Model>,
    pub rocks: Rocks,
    /// Each source's shape in the cells that it reaches.
    shapes: Vec<Vec<(usize, f64)>>,
    /// The sources' mean rates in each cell during the present step.
    pub injection: Vec<f64>,
    pub reaction: Vec<f64>,
    /// The rates at their centres that those are made of.
    rates: Vec<f64>,
    /// dL/dt
    pub load_rate: f64,
    /// The present step.
    times: Range<f64>,
}

impl Scheme {
    pub fn new(model: &Arc<Model>, grid: Grid) -> Self {
        let sources = model.sources.iter().zip(&model.scenario.sources);
        Self {
            grid,
            model: model.clone(),
            rocks: Rocks::new(model, grid),
            shapes: sources.map(|(source, given)| shape_on(model, grid, source, given)).collect(),
            injection: vec![0.0; grid.cell_count()],
            reaction: vec![0.0; grid.cell_count()],
            rates: vec![0.0; model.sources.len()],
            load_rate: 0.0,
            times: 0.0..0.0,
        }
    }

    /// Sets the sources, the sides and the load as they are during a step.
    pub fn begin_step(&mut self, times: Range<f64>) {
        let mean = |[start, end]: [f64; 2]| (start + end) / 2.0;
        let rates: Vec<f64> = self.model.sources.iter().map(|source| mean(source.rate.line(times.clone()))).collect();
        self.load_rate = self.model.load_rate(times.clone());
        self.times = times;
        if rates == self.rates {
            return;
        }
        self.injection.fill(0.0);
        self.reaction.fill(0.0);
        for ((source, shape), rate) in self.model.sources.iter().zip(&self.shapes).zip(&rates) {
            let cells = if source.kind == SourceKind::Injection { &mut self.injection } else { &mut self.reaction };
            shape.iter().for_each(|&(cell, share)| cells[cell] += rate * share);
        }
        self.rates = rates;
    }

    /// The rate at which the sources raise a cell's u.
    pub fn supply(&self, cell: usize) -> f64 {
        self.injection[cell] + self.reaction[cell]
    }

    pub fn porosity(u: &[f64], porosity: &mut [f64]) {
        fill(
            porosity,
            #[inline(always)]
            |i| -(-load(u, i)).exp_m1().clamp(-1.0, -1e-15),
        );
    }

    /// The Darcy fluxes, with the sides' pressures as they are at the `share` of the step.
    pub fn fluxes(&self, porosity: &[f64], p: &[f64], share: f64, fluxes: &mut Fluxes) {
        let (Grid { columns, rows, spacing, .. }, rocks) = (self.grid, &self.rocks);
        let cells = columns * rows;
        for (axis, target) in
            [&mut fluxes.right[..if columns > 1 { cells } else { 0 }], &mut fluxes.vertical[columns..cells]]
                .into_iter()
                .enumerate()
        {
            let (stride, width) = (self.grid.stride(axis), spacing[axis]);
            fill(
                target,
                #[inline(always)]
                |i| {
                    let mean = (load(porosity, i) + load(porosity, i + stride)) * 0.5;
                    let slope = (load(p, i + stride) - load(p, i)) * width.recip();
                    rocks.blend(
                        i,
                        #[inline(always)]
                        |laws| {
                            let (factor, buoyancy) = laws.along(axis);
                            mean.pow(laws.n) * (laws.mobility * factor) * (slope + (1.0 - mean) * buoyancy)
                        },
                    )
                },
            );
            for &cell in &rocks.contacts[axis] {
                let lift = |cell: usize| (1.0 - porosity[cell]) * rocks.laws(cell).along(axis).1;
                let drive = (p[cell + stride] - p[cell]) / width + (lift(cell) + lift(cell + stride)) / 2.0;
                target[cell] = rocks.permeability_between([cell, cell + stride], axis, porosity) * drive;
            }
        }
        // `inward` is 1 on the left and the lower side.
        let on_side = |side: Side, cell: usize, inward: f64, axis: usize| {
            if self.model.has_given_flux(side) {
                let [start, end] = self.model.inflow(side, self.times.clone());
                return inward * (start + end) / 2.0;
            }
            let mut slope = 0.0;
            if self.model.holds_pressure(side) {
                let height = self.grid.centre(cell).y - if axis == 1 { inward * spacing.y / 2.0 } else { 0.0 };
                let [start, end] = self.model.side_pressure(side, height, self.times.clone());
                slope = inward * 2.0 * (p[cell] - start - share * (end - start)) / spacing[axis];
            }
            let laws = rocks.laws(cell);
            let (factor, buoyancy) = laws.along(axis);
            laws.permeability(porosity[cell]) * factor * (slope + (1.0 - porosity[cell]) * buoyancy)
        };
        for row in 0..if columns > 1 { rows } else { 0 } {
            let last = (row + 1) * columns - 1;
            fluxes.left_side[row] = on_side(Side::Left, row * columns, 1.0, 0);
            fluxes.right[last] = on_side(Side::Right, last, -1.0, 0);
        }
        for column in 0..columns {
            fluxes.vertical[column] = on_side(Side::Bottom, column, 1.0, 1);
            fluxes.vertical[cells + column] = on_side(Side::Top, cells - columns + column, -1.0, 1);
        }
    }

    /// The step that keeps the error in time of the same order as that in space.
    pub fn stable_step(&self, state: &State) -> f64 {
        let (fullest, height) = (self.rocks.at_their_fullest(&state.u), self.grid.spacing.y);
        let (mut slowest, mut stable) = (0.0_f64, f64::INFINITY);
        for (laws, porosity) in fullest {
            let diffusion =
                laws.storativity(porosity) * height * height * self.grid.rows as f64 / laws.permeability(porosity);
            let relaxation = diffusion.max(0.05 / laws.unweakened_fluidity(porosity));
            let crossing = COURANT / laws.wave_speed(porosity);
            slowest = slowest.max(if laws.buoyancy == 0.0 { relaxation } else { crossing * height });
            // No wave is shorter than its boundary layer, so a permeable rock need not set the pace.
            stable = stable.min(crossing * height.max(0.5 * laws.boundary_layer(porosity)));
        }
        slowest.min(stable)
    }

    /// Whether a step changed every cell's porosity so little that it can be trusted.
    pub fn is_gentle(&self, before: &State, after: &State) -> bool {
        let is_gentle = |(before, after): (&f64, &f64)| (0.7 * before..=1.5 * before).contains(after);
        before.u.iter().zip(&after.u).all(is_gentle) && after.p.iter().all(|p| p.is_finite())
    }
}

/// A source's shape in the cells that it reaches. One with a total rate keeps that, however coarse the grid is.
fn shape_on(model: &Model, grid: Grid, source: &Source, given: &FluidSource) -> Vec<(usize, f64)> {
    let at = |cell: usize| (cell, source.shape(grid.centre(cell), || model.scenario.region_at(grid.centre(cell))));
    let mut shape: Vec<(usize, f64)> = (0..grid.cell_count()).map(at).filter(|&(_, share)| share > 0.0).collect();
    if given.has_total_rate() {
        if shape.is_empty() {
            shape.push((grid.locate(given.center_km) / grid.kind().dimension(), 1.0));
        }
        let volume = |cell: usize| grid.spacing.product() * model.scenario.domain.girth(grid.centre(cell).x);
        let on_grid: f64 = shape.iter().map(|&(cell, share)| share * volume(cell)).sum();
        shape.iter_mut().for_each(|(_, share)| *share *= source.volume / on_grid);
    }
    shape
}
