//! The dense algebra on one front of the factorisation.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::matmul::triangular::{BlockStructure, matmul};
use faer::linalg::triangular_solve::solve_lower_triangular_in_place;
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Accum, MatMut, MatRef, Par};

use crate::lanes::vectorised;

/// Fronts with at least this many shared unknowns divide their dense work between two threads.
const PARALLEL_BORDER: usize = 96;

/// One front's columns of L and D in A = L D Lᵀ.
///
/// Solving is bound by memory, so L is kept in single precision and read in the order in which it lies.
/// That only perturbs the direction of an iteration step, not the point that the iteration converges to.
#[derive(Default)]
pub struct Factor {
    inverse_pivots: Vec<f64>,
    /// The rows of the eliminated unknowns below the diagonal, column by column, and then those of the border.
    entries: Vec<f32>,
}

impl Factor {
    /// Takes the columns that [`partial_cholesky`] left in a front.
    pub fn store(&mut self, front: &[f64], size: usize, own: usize) {
        self.inverse_pivots.clear();
        self.inverse_pivots.extend((0..own).map(|column| 1.0 / front[column * (size + 1)]));
        self.entries.clear();
        self.entries.reserve_exact(own * size - own * (own + 1) / 2);
        vectorised(
            #[inline(always)]
            || {
                for border in [false, true] {
                    for (column, scale) in self.inverse_pivots.iter().enumerate() {
                        let rows = if border { own..size } else { column + 1..own };
                        self.entries.extend(front[column * size..][rows].iter().map(|entry| (entry * scale) as f32));
                    }
                }
            },
        );
        self.inverse_pivots.iter_mut().for_each(|pivot| *pivot *= *pivot);
    }

    fn blocks(&self) -> (&[f32], &[f32]) {
        let own = self.inverse_pivots.len();
        self.entries.split_at(own * own.saturating_sub(1) / 2)
    }

    /// Applies D⁻¹ L⁻¹ to a front's vector.
    pub fn forward(&self, front: &mut [f64]) {
        let (own, border) = front.split_at_mut(self.inverse_pivots.len());
        let (mut triangle, panel) = self.blocks();
        vectorised(
            #[inline(always)]
            || {
                for column in 0..own.len() {
                    let value = own[column];
                    add(&mut own[column + 1..], triangle, -value);
                    triangle = &triangle[own.len() - column - 1..];
                }
                for (column, (value, pivot)) in own.iter_mut().zip(&self.inverse_pivots).enumerate() {
                    add(border, &panel[column * border.len()..], -*value);
                    *value *= pivot;
                }
            },
        );
    }

    /// Applies L⁻ᵀ to a front's vector whose border is already solved.
    pub fn backward(&self, front: &mut [f64]) {
        let (own, border) = front.split_at_mut(self.inverse_pivots.len());
        let (mut triangle, panel) = self.blocks();
        vectorised(
            #[inline(always)]
            || {
                for (column, value) in own.iter_mut().enumerate() {
                    *value -= dot(border, &panel[column * border.len()..][..border.len()]);
                }
                for column in (0..own.len()).rev() {
                    let entries;
                    (triangle, entries) = triangle.split_at(triangle.len() - (own.len() - column - 1));
                    own[column] -= dot(&own[column + 1..], entries);
                }
            },
        );
    }
}

/// Eliminates the first `own` unknowns of a dense matrix, of which the lower triangle is used.
pub fn partial_cholesky(front: MatMut<f64>, own: usize) -> Option<()> {
    let (mut pivot, _, mut panel, rest) = front.split_at_mut(own, own);
    // A cell far thinner than its neighbours can make the matrix singular to rounding.
    (0..own).for_each(|i| pivot[(i, i)] *= 1.0 + 1e-13);
    let mut scratch = MemBuffer::new(cholesky_in_place_scratch::<f64>(own, Par::Seq, Default::default()));
    cholesky_in_place(pivot.rb_mut(), Default::default(), Par::Seq, MemStack::new(&mut scratch), Default::default())
        .ok()?;
    let pivot = pivot.rb();
    let solve = |rows: MatMut<f64>| solve_lower_triangular_in_place(pivot, rows.transpose_mut(), Par::Seq);
    let subtract = |target: MatMut<f64>, shape, left: MatRef<f64>, right: MatRef<f64>| {
        let full = BlockStructure::Rectangular;
        matmul(target, shape, Accum::Add, left, full, right.transpose(), full, -1.0, Par::Seq);
    };
    let (border, lower) = (rest.nrows(), BlockStructure::TriangularLower);
    if border < PARALLEL_BORDER {
        solve(panel.rb_mut());
        subtract(rest, lower, panel.rb(), panel.rb());
        return Some(());
    }
    let half = border / 16 * 8;
    let (mut upper_rows, mut lower_rows) = panel.split_at_row_mut(half);
    rayon::join(|| solve(upper_rows.rb_mut()), || solve(lower_rows.rb_mut()));
    let (a, b) = (upper_rows.rb(), lower_rows.rb());
    let (first, _, between, second) = rest.split_at_mut(half, half);
    let diagonal_blocks = || [(first, a), (second, b)].map(|(block, rows)| subtract(block, lower, rows, rows));
    rayon::join(diagonal_blocks, || subtract(between, BlockStructure::Rectangular, b, a));
    Some(())
}

/// Adds `factor` times the start of `source` to `target`.
#[inline(always)]
pub fn add<T: Copy + Into<f64>>(target: &mut [f64], source: &[T], factor: f64) {
    for (target, &source) in target.iter_mut().zip(source) {
        *target += factor * source.into();
    }
}

#[inline(always)]
pub fn dot<T: Copy + Into<f64>>(a: &[f64], b: &[T]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..4 {
            sums[lane] += a[lane] * b[lane].into();
        }
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(a, &b)| a * b.into()).sum();
    sums[0] + sums[1] + sums[2] + sums[3] + rest
}
