//! A front's part of the factorisation, and the triangular solves with it.

use super::dense::{BLOCK, Matrix};

/// One front's columns of L in A = L D Lᵀ, each from the block of its diagonal on, and with zeros down to that.
///
/// Solving is bound by memory, so L is kept in single precision and read in the order in which it lies.
/// That only perturbs the direction of an iteration step, not the point that the iteration converges to.
pub type Factor = [[f32; BLOCK]];

pub fn length(size: usize, own: usize) -> usize {
    (0..own).map(|column| size.div_ceil(BLOCK) - column / BLOCK).sum()
}

/// Takes L and the inverse of D from a matrix whose first unknowns have been eliminated.
#[inline(always)]
pub fn store(matrix: &Matrix, mut factor: &mut Factor, inverse_pivots: &mut [f64]) {
    for (number, pivot) in inverse_pivots.iter_mut().enumerate() {
        let column = matrix.column(number);
        let (scale, blocks) = (1.0 / column[number], &column.as_chunks::<BLOCK>().0[number / BLOCK..]);
        let own;
        (own, factor) = factor.split_at_mut(blocks.len());
        for (own, block) in own.iter_mut().zip(blocks) {
            *own = std::hint::black_box(std::array::from_fn(|i| (block[i] * scale) as f32));
        }
        own[0] = std::array::from_fn(|i| if i > number % BLOCK { own[0][i] } else { 0.0 });
        *pivot = scale * scale;
    }
}

/// Applies D⁻¹ L⁻¹ to a front's vector.
#[inline(always)]
pub fn forward(mut factor: &Factor, inverse_pivots: &[f64], vector: &mut [[f64; BLOCK]]) {
    for (group, pivots) in inverse_pivots.chunks(BLOCK).enumerate() {
        let vector = &mut vector[group..];
        let columns;
        (columns, factor) = factor.split_at(pivots.len() * vector.len());
        let (length, mut head) = (vector.len(), vector[0]);
        for (index, column) in columns.chunks_exact(length).enumerate() {
            head = less_multiple(head, &column[0], head[index % BLOCK]);
        }
        for (row, block) in vector.iter_mut().enumerate().skip(1) {
            let mut sum = *block;
            for (column, &value) in columns.chunks_exact(length).zip(&head) {
                sum = less_multiple(sum, &column[row], value);
            }
            *block = sum;
        }
        head.iter_mut().zip(pivots).for_each(|(value, pivot)| *value *= pivot);
        vector[0] = head;
    }
}

#[inline(always)]
fn less_multiple(sum: [f64; BLOCK], block: &[f32; BLOCK], factor: f64) -> [f64; BLOCK] {
    std::array::from_fn(|i| sum[i] - f64::from(block[i]) * factor)
}

/// Applies L⁻ᵀ to a front's vector whose border is already solved.
#[inline(always)]
pub fn backward(mut factor: &Factor, own: usize, vector: &mut [[f64; BLOCK]]) {
    for group in (0..own.div_ceil(BLOCK)).rev() {
        let (vector, count) = (&mut vector[group..], BLOCK.min(own - BLOCK * group));
        let columns;
        (factor, columns) = factor.split_at(factor.len() - count * vector.len());
        let mut head = vector[0];
        for (value, column) in head.iter_mut().zip(columns.chunks_exact(vector.len())) {
            let mut sums = [0.0; BLOCK];
            for (block, solved) in column[1..].iter().zip(&vector[1..]) {
                sums = std::array::from_fn(|i| sums[i] + f64::from(block[i]) * solved[i]);
            }
            let v = std::hint::black_box(sums);
            *value -= ((v[0] + v[4]) + (v[2] + v[6])) + ((v[1] + v[5]) + (v[3] + v[7]));
        }
        for row in (1..BLOCK).rev() {
            for column in 0..row {
                if column < count {
                    head[column] -= f64::from(columns[column * vector.len()][row]) * head[row];
                }
            }
        }
        vector[0] = head;
    }
}
