//! Multifrontal Cholesky factorisation along the nested dissection.
//!
//! Each part adds up the dense matrices that its two halves leave, and eliminates the unknowns that no other part
//! shares. For a single cell that is static condensation. The global matrix is never formed, halves are worked on
//! in parallel, and the order of every sum is fixed, so the result does not depend on the number of threads.

use std::ops::Range;

use faer::MatMut;

use super::dense::{Factor, add, partial_cholesky};
use super::dissection::{Part, both};
use super::unknowns::Unknowns;
use crate::lanes::vectorised;

/// Fills the lower triangle of a cell's matrix, whose rows stand for slots with their signs; `false` gives up.
pub trait CellMatrix: Fn(usize, &[(usize, f64)], MatMut<f64>) -> bool + Sync {}
impl<F: Fn(usize, &[(usize, f64)], MatMut<f64>) -> bool + Sync> CellMatrix for F {}

pub struct Front {
    cells: usize,
    /// The unknowns eliminated here. They come first in the front.
    own: Range<usize>,
    /// The front's other unknowns, in rising order.
    border: Vec<u32>,
    /// Stretches of the border that lie together in the parent's front: (start here, start there, length).
    runs: Vec<(usize, usize, usize)>,
    factor: Factor,
    source: Source,
}

enum Source {
    Cell(usize, Vec<(usize, f64)>),
    Halves(Box<[Front; 2]>),
}

impl Front {
    pub fn new(dissection: &Part, unknowns: &Unknowns) -> Self {
        Self::build(dissection, unknowns, &unknowns.eliminated)
    }

    fn build(part: &Part, unknowns: &Unknowns, eliminated: &[Range<usize>]) -> Self {
        let (cells, own) = (part.cell_count(), eliminated[eliminated.len() - 1].clone());
        let (all, source) = match part {
            Part::Cell(cell) => {
                let (all, slots) = unknowns.of_cell(*cell).into_iter().map(|(u, slot, sign)| (u, (slot, sign))).unzip();
                (all, Source::Cell(*cell, slots))
            }
            Part::Halves { halves, .. } => {
                let (first, second) = eliminated[..eliminated.len() - 1].split_at(2 * halves[0].cell_count() - 1);
                let mut halves = both(
                    cells,
                    || Self::build(&halves[0], unknowns, first),
                    || Self::build(&halves[1], unknowns, second),
                );
                let mut all: Vec<u32> = [&halves[0].border[..], &halves[1].border].concat();
                all.sort();
                all.dedup();
                halves.iter_mut().for_each(|half| half.runs = runs(&half.border, &all));
                (all, Source::Halves(Box::new(halves)))
            }
        };
        Self { cells, border: all[own.len()..].to_vec(), own, runs: Vec::new(), factor: Factor::default(), source }
    }

    fn size(&self) -> usize {
        self.own.len() + self.border.len()
    }

    /// Factorises the sum of the cells' matrices. It fails if that is not positive definite, or a cell gives up.
    pub fn factorise(&mut self, cell_matrix: &impl CellMatrix) -> bool {
        self.eliminate(cell_matrix).is_some()
    }

    /// Returns the front, whose lower right block is then the Schur complement on the border.
    fn eliminate(&mut self, cell_matrix: &impl CellMatrix) -> Option<Vec<f64>> {
        let (size, own) = (self.size(), self.own.len());
        let mut front;
        match &mut self.source {
            Source::Cell(cell, slots) => {
                front = vec![0.0; size * size];
                cell_matrix(*cell, slots, MatMut::from_column_major_slice_mut(&mut front, size, size)).then_some(())?;
            }
            Source::Halves(halves) => {
                let [first, second] = &mut **halves;
                let updates = both(self.cells, || first.eliminate(cell_matrix), || second.eliminate(cell_matrix));
                front = vec![0.0; size * size];
                for (half, update) in halves.iter().zip(updates) {
                    half.add_to_parent(&update?, &mut front, size);
                }
            }
        }
        if own > 0 {
            partial_cholesky(MatMut::from_column_major_slice_mut(&mut front, size, size), own)?;
        }
        self.factor.store(&front, size, own);
        Some(front)
    }

    fn add_to_parent(&self, front: &[f64], parent: &mut [f64], parent_size: usize) {
        let (size, own) = (self.size(), self.own.len());
        vectorised(
            #[inline(always)]
            || {
                for (index, &(from, to, length)) in self.runs.iter().enumerate() {
                    for offset in 0..length {
                        let source = &front[(own + from + offset) * size + own..][..size - own];
                        let target = &mut parent[(to + offset) * parent_size..][..parent_size];
                        add(&mut target[to + offset..to + length], &source[from + offset..], 1.0);
                        for &(from, to, length) in &self.runs[index + 1..] {
                            add(&mut target[to..to + length], &source[from..], 1.0);
                        }
                    }
                }
            },
        );
    }

    /// Replaces a right-hand side by the solution.
    pub fn solve(&self, values: &mut [f64]) {
        self.forward(values);
        self.backward(values, &[]);
    }

    /// The values of this part's unknowns, as those of the first half, the second half and the front.
    fn divide<'a>(&self, values: &'a mut [f64]) -> [&'a mut [f64]; 3] {
        let (below, own) = values.split_at_mut(values.len() - self.own.len());
        let second_count = match &self.source {
            Source::Halves(halves) => halves[1].own.end - halves[0].own.end,
            Source::Cell(..) => 0,
        };
        let (first, second) = below.split_at_mut(below.len() - second_count);
        [first, second, own]
    }

    /// Returns the front's vector, whose tail is what this part adds to its border.
    fn forward(&self, values: &mut [f64]) -> Vec<f64> {
        let [first, second, own] = self.divide(values);
        let mut front = vec![0.0; self.size()];
        front[..own.len()].copy_from_slice(own);
        if let Source::Halves(halves) = &self.source {
            let updates = both(self.cells, || halves[0].forward(first), || halves[1].forward(second));
            for (half, update) in halves.iter().zip(updates) {
                for &(from, to, length) in &half.runs {
                    add(&mut front[to..to + length], &update[half.own.len() + from..], 1.0);
                }
            }
        }
        self.factor.forward(&mut front);
        own.copy_from_slice(&front[..own.len()]);
        front
    }

    fn backward(&self, values: &mut [f64], parent: &[f64]) {
        let [first, second, own] = self.divide(values);
        let mut front = vec![0.0; self.size()];
        for &(from, to, length) in &self.runs {
            front[own.len() + from..][..length].copy_from_slice(&parent[to..to + length]);
        }
        front[..own.len()].copy_from_slice(own);
        self.factor.backward(&mut front);
        own.copy_from_slice(&front[..own.len()]);
        if let Source::Halves(halves) = &self.source {
            both(self.cells, || halves[0].backward(first, &front), || halves[1].backward(second, &front));
        }
    }
}

fn runs(border: &[u32], parent: &[u32]) -> Vec<(usize, usize, usize)> {
    let (mut runs, mut position) = (Vec::<(usize, usize, usize)>::new(), 0);
    for (index, unknown) in border.iter().enumerate() {
        while parent[position] != *unknown {
            position += 1;
        }
        match runs.last_mut() {
            Some((_, to, length)) if *to + *length == position => *length += 1,
            _ => runs.push((index, position, 1)),
        }
    }
    runs
}
