//! The dense algebra on one front of the factorisation.

use std::cell::RefCell;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::matmul::triangular::{BlockStructure, matmul};
use faer::linalg::triangular_solve::solve_lower_triangular_in_place;
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Accum, MatMut, MatRef, Par};

use super::small;
use crate::lanes::{LANES, Lanes, vectorised};

/// Fronts with at least this many shared unknowns divide their dense work between two threads.
const PARALLEL_BORDER: usize = 96;

/// From this size on, a front is worth a general routine. In a browser that has no vector instructions.
const LARGE: usize = if cfg!(target_family = "wasm") { usize::MAX } else { 240 };

/// Columns start and end at multiples of this, so that loops over them have no remainder.
pub const BLOCK: usize = 8;
/// Of each size: a front and its two halves.
const MOST_SPARES: usize = 3;

thread_local! {
    /// Fresh memory would have to be cleared in full, and lies in no cache. It is kept by the power of two of its size,
    /// or in time all of it would be as large as the largest front.
    static SPARES: RefCell<[Vec<Vec<Lanes>>; 32]> = RefCell::default();
}

fn class(size: usize) -> usize {
    (size | 1).ilog2() as usize
}

/// A symmetric matrix. Only the blocks that hold a part of its lower triangle have a meaning.
pub struct Matrix {
    size: usize,
    memory: Vec<Lanes>,
}

impl Matrix {
    pub fn zeros(size: usize) -> Self {
        let mut matrix =
            Self { size, memory: SPARES.with_borrow_mut(|spares| spares[class(size)].pop()).unwrap_or_default() };
        let (stride, needed) =
            (matrix.stride(), (size.next_multiple_of(small::GROUP) * matrix.stride()).div_ceil(LANES));
        if matrix.memory.len() < needed {
            matrix.memory = vec![Lanes::ZERO; needed];
            return matrix;
        }
        vectorised(
            #[inline(always)]
            || {
                for (number, column) in matrix.entries_mut().chunks_exact_mut(stride.max(1)).enumerate() {
                    // A call to clear a column would take longer than clearing it.
                    column.as_chunks_mut().0[number / BLOCK..].fill([std::hint::black_box(0.0); BLOCK]);
                }
            },
        );
        matrix
    }

    #[inline(always)]
    pub fn stride(&self) -> usize {
        self.size.next_multiple_of(BLOCK)
    }

    #[inline(always)]
    pub fn column(&self, column: usize) -> &[f64] {
        &bytemuck::cast_slice(&self.memory)[column * self.stride()..][..self.stride()]
    }

    #[inline(always)]
    fn entries_mut(&mut self) -> &mut [f64] {
        let count = self.size.next_multiple_of(small::GROUP) * self.stride();
        &mut bytemuck::cast_slice_mut(&mut self.memory)[..count]
    }

    /// Adds the lower right corner of `other`. `places` says where each of its pairs of unknowns lies here.
    #[inline(always)]
    pub fn add_corner(&mut self, other: &Self, places: &[u32]) {
        let (stride, first, entries) = (self.stride(), other.size / 2 - places.len(), self.entries_mut());
        for (pair, &place) in places.iter().enumerate() {
            let (left, right) = entries[2 * place as usize * stride..][..2 * stride].split_at_mut(stride);
            let (left, right) = (left.as_chunks_mut::<2>().0, right.as_chunks_mut::<2>().0);
            let source = |side: usize| &other.column(2 * (first + pair) + side).as_chunks::<2>().0[first + pair..];
            for ((&row, a), b) in places[pair..].iter().zip(source(0)).zip(source(1)) {
                let (left, right) = (&mut left[row as usize], &mut right[row as usize]);
                *left = [left[0] + a[0], left[1] + a[1]];
                *right = [right[0] + b[0], right[1] + b[1]];
            }
        }
    }

    /// Eliminates the first `own` unknowns. It fails if the matrix is not positive definite.
    pub fn eliminate(&mut self, own: usize) -> Option<()> {
        let (size, stride, entries) = (self.size, self.stride(), self.entries_mut());
        // A cell far thinner than its neighbours can make the matrix singular to rounding.
        (0..own).for_each(|i| entries[i * stride + i] *= 1.0 + 1e-13);
        if size < LARGE {
            return small::eliminate(entries, stride, own);
        }
        partial_cholesky(
            MatMut::from_column_major_slice_mut(&mut entries[..size * stride], stride, size).subrows_mut(0, size),
            own,
        )
    }
}

impl Drop for Matrix {
    fn drop(&mut self) {
        let memory = std::mem::take(&mut self.memory);
        SPARES.with_borrow_mut(|spares| {
            let spares = &mut spares[class(self.size)];
            spares.extend((spares.len() < MOST_SPARES).then_some(memory));
        });
    }
}

/// A cell's matrix, addressed by slots.
pub struct CellMatrix<'a> {
    pub matrix: &'a mut Matrix,
    /// The place of each slot's pair, and its sign. The sign of a fixed one is 0.
    pub rows: &'a [(u16, i16)],
}

impl CellMatrix<'_> {
    /// Adds blocks of two columns by two rows, from a row on, and so their mirror images. A pair goes by its first slot.
    #[inline(always)]
    pub fn add(&mut self, first_slot: usize, column_slot: usize, blocks: impl IntoIterator<Item = [[f64; 2]; 2]>) {
        let ((column, column_sign), stride) = (self.rows[column_slot], self.matrix.stride());
        let entries = self.matrix.entries_mut();
        for (&(row, sign), [[a, b], [c, d]]) in self.rows[first_slot..].iter().zip(blocks) {
            let (sign, near, far) = (f64::from(sign * column_sign), row.min(column), row.max(column));
            let block = &mut entries[2 * (usize::from(near) * stride + usize::from(far))..][..stride + 2];
            let [below, beside] = std::hint::select_unpredictable(row < column, [stride, 1], [1, stride]);
            block[0] += a * sign;
            block[below] += b * sign;
            block[beside] += c * sign;
            block[stride + 1] += d * sign;
        }
    }
}

fn partial_cholesky(front: MatMut<f64>, own: usize) -> Option<()> {
    let (mut pivot, _, mut panel, rest) = front.split_at_mut(own, own);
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
pub fn add(target: &mut [f64], source: &[f64], factor: f64) {
    for (target, &source) in target.iter_mut().zip(source) {
        *target += factor * source;
    }
}

#[inline(always)]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..4 {
            sums[lane] += a[lane] * b[lane];
        }
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum();
    sums[0] + sums[1] + sums[2] + sums[3] + rest
}
