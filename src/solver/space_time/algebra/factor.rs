//! A front's part of the factorisation, and the triangular solves with it.

use pulp::Simd;

use super::dense::{BLOCK, Matrix};
use crate::lanes::prefetch;

/// How many bytes ahead the factors are asked for.
const AHEAD: isize = 4096;

/// One front's L in A = L D Lᵀ, in tiles of [`BLOCK`] rows and up to as many columns, from the diagonal down.
///
/// Solving is bound by memory, so L is kept in single precision, and is read straight through, forward or backward.
/// That precision only perturbs the direction of an iteration step, not the point that the iteration converges to.
pub type Factor = [[f32; BLOCK]];

pub fn length(size: usize, own: usize) -> usize {
    let (rows, groups) = (size.div_ceil(BLOCK), own / BLOCK);
    own * (rows - groups) + BLOCK * groups * (groups + 1) / 2
}

/// Takes L and the inverse of D from a matrix whose first unknowns have been eliminated.
#[inline(always)]
pub fn store(matrix: &Matrix, mut factor: &mut Factor, inverse_pivots: &mut [f64]) {
    for (group, pivots) in inverse_pivots.chunks_mut(BLOCK).enumerate() {
        let count = pivots.len();
        let tiles;
        (tiles, factor) = factor.split_at_mut(count * (matrix.stride() / BLOCK - group));
        for (index, pivot) in pivots.iter_mut().enumerate() {
            let column = &matrix.column(BLOCK * group + index).as_chunks::<BLOCK>().0[group..];
            let scale = 1.0 / column[0][index];
            for (own, block) in tiles[index..].iter_mut().step_by(count).zip(column) {
                prefetch(own, AHEAD);
                *own = std::hint::black_box(std::array::from_fn(|i| (block[i] * scale) as f32));
            }
            tiles[index] = std::array::from_fn(|i| if i > index { tiles[index][i] } else { 0.0 });
            *pivot = scale * scale;
        }
    }
}

/// Applies D⁻¹ L⁻¹ to a front's vector.
#[inline(always)]
pub fn forward(mut factor: &Factor, inverse_pivots: &[f64], vector: &mut [[f64; BLOCK]]) {
    for (group, pivots) in inverse_pivots.chunks(BLOCK).enumerate() {
        let (vector, count) = (&mut vector[group..], pivots.len());
        let tiles;
        (tiles, factor) = factor.split_at(count * vector.len());
        // Unknowns come in pairs. With its width known to the compiler, a group stays in registers.
        match count {
            2 => forward_in::<2>(tiles, vector),
            4 => forward_in::<4>(tiles, vector),
            6 => forward_in::<6>(tiles, vector),
            _ => forward_in::<BLOCK>(tiles, vector),
        }
        vector[0].iter_mut().zip(pivots).for_each(|(value, pivot)| *value *= pivot);
    }
}

#[inline(always)]
fn forward_in<const COLUMNS: usize>(tiles: &Factor, vector: &mut [[f64; BLOCK]]) {
    let (tiles, mut head) = (tiles.as_chunks::<COLUMNS>().0, vector[0]);
    ask_ahead(&tiles[0], AHEAD);
    for (index, column) in tiles[0].iter().enumerate() {
        head = less_multiple(head, column, head[index]);
    }
    vector[0] = head;
    for (block, tile) in vector.iter_mut().zip(tiles).skip(1) {
        ask_ahead(tile, AHEAD);
        let mut sum = *block;
        for (column, &value) in tile.iter().zip(&head) {
            sum = less_multiple(sum, column, value);
        }
        *block = std::hint::black_box(sum);
    }
}

/// Two columns of a tile fill a line of the cache.
#[inline(always)]
fn ask_ahead<const COLUMNS: usize>(tile: &[[f32; BLOCK]; COLUMNS], bytes: isize) {
    tile.as_chunks::<2>().0.iter().for_each(|line| prefetch(line, bytes));
}

#[inline(always)]
fn less_multiple(sum: [f64; BLOCK], block: &[f32; BLOCK], factor: f64) -> [f64; BLOCK] {
    std::array::from_fn(|i| sum[i] - f64::from(block[i]) * factor)
}

/// Applies L⁻ᵀ to a front's vector whose border is already solved.
pub fn backward(factor: &Factor, own: usize, vector: &mut [[f64; BLOCK]]) {
    pulp::Arch::new().dispatch(Backward { factor, own, vector });
}

struct Backward<'a> {
    factor: &'a Factor,
    own: usize,
    vector: &'a mut [[f64; BLOCK]],
}

impl pulp::WithSimd for Backward<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { mut factor, own, vector } = self;
        for group in (0..own.div_ceil(BLOCK)).rev() {
            let (vector, count) = (&mut vector[group..], BLOCK.min(own - BLOCK * group));
            let tiles;
            (factor, tiles) = factor.split_at(factor.len() - count * vector.len());
            match count {
                2 => backward_in::<S, 2>(simd, tiles, vector),
                4 => backward_in::<S, 4>(simd, tiles, vector),
                6 => backward_in::<S, 6>(simd, tiles, vector),
                _ => backward_in::<S, BLOCK>(simd, tiles, vector),
            }
        }
    }
}

#[inline(always)]
fn backward_in<S: Simd, const COLUMNS: usize>(simd: S, tiles: &Factor, vector: &mut [[f64; BLOCK]]) {
    let (tiles, mut head, mut sums) = (tiles.as_chunks::<COLUMNS>().0, vector[0], [[0.0; BLOCK]; COLUMNS]);
    for (tile, solved) in tiles.iter().zip(&*vector).skip(1).rev() {
        ask_ahead(tile, -AHEAD);
        for (sum, block) in sums.iter_mut().zip(tile).rev() {
            let block: [f64; BLOCK] = std::array::from_fn(|i| block[i].into());
            let factors = S::as_simd_f64s(&block).0.iter().zip(S::as_simd_f64s(solved).0);
            for (sum, (&entry, &solved)) in S::as_mut_simd_f64s(sum).0.iter_mut().zip(factors) {
                *sum = simd.mul_add_e_f64s(entry, solved, *sum);
            }
        }
    }
    ask_ahead(&tiles[0], -AHEAD);
    for (value, v) in head.iter_mut().zip(std::hint::black_box(sums)) {
        *value -= ((v[0] + v[4]) + (v[2] + v[6])) + ((v[1] + v[5]) + (v[3] + v[7]));
    }
    for row in (1..BLOCK).rev() {
        for column in 0..row.min(COLUMNS) {
            head[column] -= f64::from(tiles[0][column][row]) * head[row];
        }
    }
    vector[0] = head;
}
