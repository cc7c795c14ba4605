//! Multifrontal Cholesky factorisation along the nested dissection.
//!
//! Each part adds up the dense matrices that its two halves leave, and eliminates the unknowns that no other part
//! shares. For a single cell that is static condensation. The global matrix is never formed, halves are worked on
//! in parallel, and the order of every sum is fixed, so the result does not depend on the number of threads.

use super::dense::{BLOCK, CellMatrix, Matrix};
use super::dissection::{Part, both};
use super::factor::{self, Factor};
use super::fronts::{Front, Fronts, Source};
use super::unknowns::Unknowns;
use crate::lanes::vectorised;

/// A solve is so quick that only parts of this many cells are worth a second thread.
const PARALLEL_SOLVE: usize = 128;

/// Fills a cell's matrix; `false` gives up.
pub trait Assembly: Fn(usize, &mut CellMatrix) -> bool + Sync {}
impl<F: Fn(usize, &mut CellMatrix) -> bool + Sync> Assembly for F {}

/// The memory of a factorisation, which serves one slab after another. A clone starts empty.
#[derive(Default)]
pub struct Workspace {
    /// The factors of all fronts, in the order of elimination.
    factors: Vec<[f32; BLOCK]>,
    inverse_pivots: Vec<f64>,
}

impl Clone for Workspace {
    fn clone(&self) -> Self {
        Self::default()
    }
}

pub struct Factorisation<'a> {
    fronts: Fronts,
    factors: &'a mut Factor,
    inverse_pivots: &'a mut [f64],
}

impl<'a> Factorisation<'a> {
    pub fn new(dissection: &Part, unknowns: &Unknowns, workspace: &'a mut Workspace) -> Self {
        let fronts = Fronts::new(dissection, unknowns);
        let (count, blocks) = fronts.root().extent();
        if workspace.factors.len() < blocks {
            workspace.factors = Vec::new();
            workspace.factors.resize(blocks + blocks / 4, [0.0; BLOCK]);
        }
        workspace.inverse_pivots.resize(count, 0.0);
        Self { fronts, factors: &mut workspace.factors[..blocks], inverse_pivots: &mut workspace.inverse_pivots }
    }

    /// Factorises the sum of the cells' matrices. It fails if that is not positive definite, or a cell gives up.
    pub fn renew(&mut self, assembly: &impl Assembly) -> bool {
        self.fronts.eliminate(self.fronts.root(), assembly, self.factors, self.inverse_pivots).is_some()
    }

    /// Replaces a right-hand side by the solution.
    pub fn solve(&self, values: &mut [f64]) {
        self.fronts.forward(self.fronts.root(), self.factors, self.inverse_pivots, values, &mut Vec::new());
        self.fronts.backward(self.fronts.root(), self.factors, values, &mut Vec::new(), 0);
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

impl Fronts {
    /// Returns the front, whose lower right corner is then the Schur complement on the shared unknowns.
    fn eliminate(
        &self,
        front: &Front,
        assembly: &impl Assembly,
        factors: &mut Factor,
        pivots: &mut [f64],
    ) -> Option<Matrix> {
        let ([first, second, factor], [one, other, pivots]) =
            (thirds_mut(factors, front.blocks_below), thirds_mut(pivots, front.unknowns_below));
        let mut matrix;
        match self.source(front) {
            Source::Cell(cell, rows) => {
                matrix = Matrix::zeros(front.size);
                assembly(cell, &mut CellMatrix { matrix: &mut matrix, rows }).then_some(())?;
            }
            Source::Halves(halves) => {
                let corners = both(
                    front.cells,
                    || self.eliminate(halves[0], assembly, first, one),
                    || self.eliminate(halves[1], assembly, second, other),
                );
                matrix = Matrix::zeros(front.size);
                for (half, corner) in halves.into_iter().zip(corners) {
                    matrix.add_corner(&corner?, self.places(half));
                }
            }
        }
        if front.own > 0 {
            matrix.eliminate(front.own)?;
            vectorised(
                #[inline(always)]
                || factor::store(&matrix, factor, pivots),
            );
        }
        Some(matrix)
    }

    /// Leaves the front's vector on the stack. Its tail is what this part adds to the shared unknowns.
    fn forward(&self, front: &Front, factors: &Factor, pivots: &[f64], values: &mut [f64], stack: &mut Stack) {
        let ([first, second, factor], [one, other, pivots]) =
            (thirds(factors, front.blocks_below), thirds(pivots, front.unknowns_below));
        let [early, late, own] = thirds_mut(values, front.unknowns_below);
        let (start, end) = (stack.len(), stack.len() + front.size.div_ceil(BLOCK));
        stack.resize(end, [0.0; BLOCK]);
        stack[start..].as_flattened_mut()[..front.own].copy_from_slice(own);
        if let Source::Halves(halves) = self.source(front) {
            let mut aside = Stack::new();
            if front.cells >= PARALLEL_SOLVE {
                rayon::join(
                    || self.forward(halves[0], first, one, early, stack),
                    || self.forward(halves[1], second, other, late, &mut aside),
                );
                stack.extend(aside);
            } else {
                self.forward(halves[0], first, one, early, stack);
                self.forward(halves[1], second, other, late, stack);
            }
            let (vector, mut rest) = stack[start..].split_at_mut(end - start);
            for half in halves {
                let theirs;
                (theirs, rest) = rest.split_at_mut(half.size.div_ceil(BLOCK));
                for (&place, [a, b]) in self.places(half).iter().zip(&pairs(theirs)[half.own / 2..]) {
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
        own.copy_from_slice(&stack[start..].as_flattened()[..front.own]);
    }

    /// The parent's solved vector is the last on the stack, from `parent` on.
    fn backward(&self, front: &Front, factors: &Factor, values: &mut [f64], stack: &mut Stack, parent: usize) {
        let ([first, second, factor], [early, late, own]) =
            (thirds(factors, front.blocks_below), thirds_mut(values, front.unknowns_below));
        let start = stack.len();
        stack.resize(start + front.size.div_ceil(BLOCK), [0.0; BLOCK]);
        let (solved, vector) = stack[parent..].split_at_mut(start - parent);
        vector.as_flattened_mut()[..front.own].copy_from_slice(own);
        for (pair, &place) in pairs(vector)[front.own / 2..].iter_mut().zip(self.places(front)) {
            *pair = pairs(solved)[place as usize];
        }
        factor::backward(factor, front.own, vector);
        own.copy_from_slice(&vector.as_flattened()[..front.own]);
        match self.source(front) {
            // The factors are read from their end to their start.
            Source::Halves(halves) if front.cells < PARALLEL_SOLVE => {
                self.backward(halves[1], second, late, stack, start);
                self.backward(halves[0], first, early, stack, start);
            }
            Source::Halves(halves) => {
                let mut aside = vector.to_vec();
                rayon::join(
                    || self.backward(halves[1], second, late, stack, start),
                    || self.backward(halves[0], first, early, &mut aside, 0),
                );
            }
            Source::Cell(..) => {}
        }
        stack.truncate(start);
    }
}
