//! Multifrontal Cholesky factorisation along the nested dissection.
//!
//! Each part adds up the dense matrices that its two halves leave, and eliminates the unknowns that no other part
//! shares. For a single cell that is static condensation. The global matrix is never formed, halves are worked on
//! in parallel, and the order of every sum is fixed, so the result does not depend on the number of threads.

use std::ops::Range;

use super::dense::{BLOCK, CellMatrix, Matrix};
use super::dissection::{Part, both};
use super::factor::{self, Factor};
use super::unknowns::Unknowns;
use crate::lanes::vectorised;

/// A solve is so quick that only parts of this many cells are worth a second thread.
const PARALLEL_SOLVE: usize = 128;

/// Fills a cell's matrix; `false` gives up.
pub trait Assembly: Fn(usize, &mut CellMatrix) -> bool + Sync {}
impl<F: Fn(usize, &mut CellMatrix) -> bool + Sync> Assembly for F {}

/// The memory of a factorisation, which serves one slab after another. A clone starts empty.
#[derive(Default)]
pub struct Room {
    /// The factors of all fronts, in the order of elimination.
    factors: Vec<[f32; BLOCK]>,
    inverse_pivots: Vec<f64>,
}

impl Clone for Room {
    fn clone(&self) -> Self {
        Self::default()
    }
}

pub struct Factorisation<'a> {
    root: Front,
    factors: &'a mut Factor,
    inverse_pivots: &'a mut [f64],
}

struct Front {
    cells: usize,
    /// The unknowns eliminated here, which come first in the front, and all of its unknowns.
    own: usize,
    size: usize,
    /// The unknowns and the blocks of factors in each half.
    below: [(usize, usize); 2],
    /// For each pair of the other unknowns, its place in the parent's front.
    places: Vec<u32>,
    source: Source,
}

enum Source {
    /// With the row and the sign of each slot.
    Cell(usize, Vec<(u16, i16)>),
    Halves(Box<[Front; 2]>),
}

impl<'a> Factorisation<'a> {
    pub fn new(dissection: &Part, unknowns: &Unknowns, room: &'a mut Room) -> Self {
        let root = Front::new(dissection, unknowns, &unknowns.eliminated).0;
        let (count, blocks) = root.extent();
        if room.factors.len() < blocks {
            room.factors = Vec::new();
            room.factors.resize(blocks + blocks / 4, [0.0; BLOCK]);
        }
        room.inverse_pivots.resize(count, 0.0);
        Self { root, factors: &mut room.factors[..blocks], inverse_pivots: &mut room.inverse_pivots }
    }

    /// Factorises the sum of the cells' matrices. It fails if that is not positive definite, or a cell gives up.
    pub fn renew(&mut self, assembly: &impl Assembly) -> bool {
        self.root.eliminate(assembly, self.factors, self.inverse_pivots).is_some()
    }

    /// Replaces a right-hand side by the solution.
    pub fn solve(&self, values: &mut [f64]) {
        self.root.forward(self.factors, self.inverse_pivots, values, &mut Vec::new());
        self.root.backward(self.factors, values, &mut Vec::new(), 0);
    }
}

/// The vectors of the fronts on the way down from the root, one after another.
type Stack = Vec<[f64; BLOCK]>;

fn pairs(blocks: &mut [[f64; BLOCK]]) -> &mut [[f64; 2]] {
    bytemuck::cast_slice_mut(blocks)
}

/// What belongs to the first half, to the second, and to the front itself.
fn thirds<T>(all: &[T], [first, second]: [usize; 2]) -> [&[T]; 3] {
    [&all[..first], &all[first..first + second], &all[first + second..]]
}

fn thirds_mut<T>(all: &mut [T], [first, second]: [usize; 2]) -> [&mut [T]; 3] {
    let (first, rest) = all.split_at_mut(first);
    let (second, own) = rest.split_at_mut(second);
    [first, second, own]
}

impl Front {
    /// Also returns the pairs of unknowns that it shares with other parts, in rising order.
    fn new(part: &Part, unknowns: &Unknowns, eliminated: &[Range<usize>]) -> (Self, Vec<u32>) {
        let (cells, own) = (part.cell_count(), eliminated[eliminated.len() - 1].len());
        let (mut all, below, source) = match part {
            Part::Cell(cell) => {
                let links = unknowns.of_cell(*cell);
                let mut all: Vec<u32> =
                    links.iter().filter(|link| link.1 != 0.0 && link.0 % 2 == 0).map(|link| link.0 / 2).collect();
                all.sort_unstable();
                let row = |unknown: u32| all.binary_search(&(unknown / 2)).map_or(0, |at| 2 * at as u32 + unknown % 2);
                let rows = links.iter().map(|&(unknown, sign)| (row(unknown) as u16, sign as i16)).collect();
                (all, [(0, 0); 2], Source::Cell(*cell, rows))
            }
            Part::Halves { halves, .. } => {
                let (first, second) = eliminated[..eliminated.len() - 1].split_at(2 * halves[0].cell_count() - 1);
                let [(mut first, mut one), (mut second, mut other)] =
                    both(cells, || Self::new(&halves[0], unknowns, first), || Self::new(&halves[1], unknowns, second));
                let all = merge(&mut one, &mut other);
                (first.places, second.places) = (one, other);
                (all, [first.extent(), second.extent()], Source::Halves(Box::new([first, second])))
            }
        };
        let size = 2 * all.len();
        all.drain(..own / 2);
        (Self { cells, own, size, below, places: Vec::new(), source }, all)
    }

    /// The unknowns and the blocks of factors in all of this part.
    fn extent(&self) -> (usize, usize) {
        let [first, second] = self.below;
        (first.0 + second.0 + self.own, first.1 + second.1 + factor::length(self.size, self.own))
    }

    fn unknowns_below(&self) -> [usize; 2] {
        [self.below[0].0, self.below[1].0]
    }

    fn blocks_below(&self) -> [usize; 2] {
        [self.below[0].1, self.below[1].1]
    }

    /// Returns the front, whose lower right corner is then the Schur complement on the shared unknowns.
    fn eliminate(&self, assembly: &impl Assembly, factors: &mut Factor, pivots: &mut [f64]) -> Option<Matrix> {
        let ([first, second, factor], [one, other, pivots]) =
            (thirds_mut(factors, self.blocks_below()), thirds_mut(pivots, self.unknowns_below()));
        let mut matrix;
        match &self.source {
            Source::Cell(cell, rows) => {
                matrix = Matrix::zeros(self.size);
                assembly(*cell, &mut CellMatrix { matrix: &mut matrix, rows }).then_some(())?;
            }
            Source::Halves(halves) => {
                let corners = both(
                    self.cells,
                    || halves[0].eliminate(assembly, first, one),
                    || halves[1].eliminate(assembly, second, other),
                );
                matrix = Matrix::zeros(self.size);
                for (half, corner) in halves.iter().zip(corners) {
                    matrix.add_corner(&corner?, &half.places);
                }
            }
        }
        if self.own > 0 {
            matrix.eliminate(self.own)?;
            vectorised(
                #[inline(always)]
                || factor::store(&matrix, factor, pivots),
            );
        }
        Some(matrix)
    }

    /// Leaves the front's vector on the stack. Its tail is what this part adds to the shared unknowns.
    fn forward(&self, factors: &Factor, pivots: &[f64], values: &mut [f64], stack: &mut Stack) {
        let ([first, second, factor], [one, other, pivots]) =
            (thirds(factors, self.blocks_below()), thirds(pivots, self.unknowns_below()));
        let [early, late, own] = thirds_mut(values, self.unknowns_below());
        let (start, end) = (stack.len(), stack.len() + self.size.div_ceil(BLOCK));
        stack.resize(end, [0.0; BLOCK]);
        stack[start..].as_flattened_mut()[..self.own].copy_from_slice(own);
        if let Source::Halves(halves) = &self.source {
            let mut aside = Stack::new();
            if self.cells >= PARALLEL_SOLVE {
                rayon::join(
                    || halves[0].forward(first, one, early, stack),
                    || halves[1].forward(second, other, late, &mut aside),
                );
                stack.extend(aside);
            } else {
                halves[0].forward(first, one, early, stack);
                halves[1].forward(second, other, late, stack);
            }
            let (vector, mut rest) = stack[start..].split_at_mut(end - start);
            for half in &**halves {
                let theirs;
                (theirs, rest) = rest.split_at_mut(half.size.div_ceil(BLOCK));
                for (&place, [a, b]) in half.places.iter().zip(&pairs(theirs)[half.own / 2..]) {
                    let pair = &mut pairs(vector)[place as usize];
                    *pair = [pair[0] + a, pair[1] + b];
                }
            }
            stack.truncate(end);
        }
        vectorised(
            #[inline(always)]
            || factor::forward(factor, pivots, &mut stack[start..]),
        );
        own.copy_from_slice(&stack[start..].as_flattened()[..self.own]);
    }

    /// The parent's solved vector is the last on the stack, from `parent` on.
    fn backward(&self, factors: &Factor, values: &mut [f64], stack: &mut Stack, parent: usize) {
        let ([first, second, factor], [early, late, own]) =
            (thirds(factors, self.blocks_below()), thirds_mut(values, self.unknowns_below()));
        let start = stack.len();
        stack.resize(start + self.size.div_ceil(BLOCK), [0.0; BLOCK]);
        let (solved, vector) = stack[parent..].split_at_mut(start - parent);
        vector.as_flattened_mut()[..self.own].copy_from_slice(own);
        for (pair, &place) in pairs(vector)[self.own / 2..].iter_mut().zip(&self.places) {
            *pair = pairs(solved)[place as usize];
        }
        vectorised(
            #[inline(always)]
            || factor::backward(factor, self.own, vector),
        );
        own.copy_from_slice(&vector.as_flattened()[..self.own]);
        match &self.source {
            // The factors are read from their end to their start.
            Source::Halves(halves) if self.cells < PARALLEL_SOLVE => {
                halves[1].backward(second, late, stack, start);
                halves[0].backward(first, early, stack, start);
            }
            Source::Halves(halves) => {
                let mut aside = vector.to_vec();
                rayon::join(
                    || halves[1].backward(second, late, stack, start),
                    || halves[0].backward(first, early, &mut aside, 0),
                );
            }
            Source::Cell(..) => {}
        }
        stack.truncate(start);
    }
}

/// The union of two rising lists. Each of their entries is replaced by its place in that.
fn merge<'a>(mut one: &'a mut [u32], mut other: &'a mut [u32]) -> Vec<u32> {
    let mut all = Vec::with_capacity(one.len() + other.len());
    while let Some(least) = one.first().into_iter().chain(other.first()).min().copied() {
        for list in [&mut one, &mut other] {
            if list.first() == Some(&least) {
                list[0] = all.len() as u32;
                list.split_off_first_mut();
            }
        }
        all.push(least);
    }
    all
}
