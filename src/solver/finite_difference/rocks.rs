//! Which rock each cell of the grid has: that at its centre.

use super::lanes::load;
use crate::lanes::{LANES, Lanes};
use crate::model::{self, Laws, Model};
use crate::solution::Grid;

pub struct Rocks {
    /// The different ones, as they are at the bottom.
    kinds: Vec<Laws>,
    kind_of: Vec<usize>,
    /// Each cell's fluidity over that of its kind.
    softness: Vec<f64>,
    /// Along each axis, the cells whose next one is of another kind.
    pub contacts: [Vec<usize>; 2],
}

impl Rocks {
    pub fn new(model: &Model, grid: Grid) -> Self {
        let (mut kinds, cells) = (Vec::<Laws>::new(), 0..grid.cell_count());
        let kind = |cell: usize| {
            let laws = model.media[model.scenario.region_at(grid.centre(cell))].laws;
            kinds.iter().position(|kind| *kind == laws).unwrap_or_else(|| {
                kinds.push(laws);
                kinds.len() - 1
            })
        };
        let kind_of: Vec<usize> = cells.clone().map(kind).collect();
        let softness = cells.clone().map(|cell| kinds[kind_of[cell]].softness(grid.centre(cell).y)).collect();
        let contacts = [0, 1].map(|axis| {
            let differs = |&cell: &usize| grid.next(cell, axis).is_some_and(|next| kind_of[next] != kind_of[cell]);
            cells.clone().filter(differs).collect()
        });
        Self { kinds, kind_of, softness, contacts }
    }

    pub fn laws(&self, cell: usize) -> &Laws {
        &self.kinds[self.kind_of[cell]]
    }

    pub fn is_linear_in_pressure(&self) -> bool {
        self.kinds.iter().all(Laws::is_linear_in_pressure)
    }

    #[inline(always)]
    pub fn softness(&self, first: usize) -> Lanes {
        load(&self.softness, first)
    }

    /// For the sixteen cells from `first` on, what `value` gives for each one's own laws.
    #[inline(always)]
    pub fn blend(&self, first: usize, value: impl Fn(&Laws) -> Lanes) -> Lanes {
        let mut values = value(self.laws(first));
        if self.kinds.len() > 1 {
            let kinds = &self.kind_of[first..self.kind_of.len().min(first + LANES)];
            for lane in (1..kinds.len()).filter(|&lane| kinds[lane] != kinds[lane - 1]) {
                values.0[lane..].copy_from_slice(&value(&self.kinds[kinds[lane]]).0[lane..]);
            }
        }
        values
    }

    /// That of the face between two cells: at their mean porosity within one rock, and else the harmonic mean.
    pub fn permeability_between(&self, [a, b]: [usize; 2], axis: usize, porosity: &[f64]) -> f64 {
        let own = |cell: usize, porosity| self.laws(cell).permeability(porosity) * self.laws(cell).along(axis).0;
        match self.kind_of[a] == self.kind_of[b] {
            true => own(a, (porosity[a] + porosity[b]) / 2.0),
            false => 2.0 / (1.0 / own(a, porosity[a]) + 1.0 / own(b, porosity[b])),
        }
    }

    /// Each kind where it is softest, with its greatest porosity.
    pub fn at_their_fullest(&self, u: &[f64]) -> Vec<(Laws, f64)> {
        let mut extremes = vec![(0.0_f64, 0.0_f64); self.kinds.len()];
        for ((&kind, &u), &softness) in self.kind_of.iter().zip(u).zip(&self.softness) {
            extremes[kind] = (extremes[kind].0.max(softness), extremes[kind].1.max(u));
        }
        let fullest = |(laws, (softness, u)): (&Laws, (f64, f64))| {
            (Laws { fluidity: laws.fluidity * softness, ..*laws }, model::porosity(u))
        };
        self.kinds.iter().zip(extremes).map(fullest).collect()
    }
}
