//! Cholesky's method for small fronts, on which a general routine spends most of its time getting ready.

use pulp::Simd;

/// So many columns are brought up to date at once.
pub const GROUP: usize = 4;

/// Eliminates the first `own` unknowns of a matrix with whole groups of columns, each of whole vectors.
pub fn eliminate(entries: &mut [f64], stride: usize, own: usize) -> Option<()> {
    pulp::Arch::new().dispatch(Elimination { entries, stride, own })
}

struct Elimination<'a> {
    entries: &'a mut [f64],
    stride: usize,
    own: usize,
}

impl pulp::WithSimd for Elimination<'_> {
    type Output = Option<()>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Option<()> {
        let Self { entries, stride, own } = self;
        let length = stride / S::F64_LANES;
        for first in (0..entries.len() / stride).step_by(GROUP) {
            let (before, rest) = entries.split_at_mut(first * stride);
            let (pivots, group) = (&before[..first.min(own) * stride], &mut rest[..GROUP * stride]);
            let (top, vectors) = (first / S::F64_LANES, S::as_mut_simd_f64s(group).0);
            let mut row = top;
            // A taller tile needs fewer loads, but sixteen registers for its sums. A browser may have no more.
            while S::REGISTER_COUNT >= 32 && cfg!(not(target_family = "wasm")) && row + 4 <= length {
                subtract::<S, 4>(simd, pivots, stride, [row, first], vectors);
                row += 4;
            }
            while row + 2 <= length {
                subtract::<S, 2>(simd, pivots, stride, [row, first], vectors);
                row += 2;
            }
            if row < length {
                subtract::<S, 1>(simd, pivots, stride, [row, first], vectors);
            }
            for number in first..own.min(first + GROUP) {
                let (column, later) = group[(number - first) * stride..].split_at_mut(stride);
                (column[number] > 0.0).then_some(())?;
                let scale = column[number].recip();
                for (other, later) in (number + 1..first + GROUP).zip(later.chunks_exact_mut(stride)) {
                    let factor = simd.splat_f64s(-column[other] * scale);
                    for (entry, &own) in
                        S::as_mut_simd_f64s(later).0[top..].iter_mut().zip(&S::as_simd_f64s(column).0[top..])
                    {
                        *entry = simd.mul_add_e_f64s(own, factor, *entry);
                    }
                }
                let root = simd.splat_f64s(scale.sqrt());
                for entry in &mut S::as_mut_simd_f64s(column).0[top..] {
                    *entry = simd.mul_f64s(*entry, root);
                }
            }
        }
        Some(())
    }
}

/// Subtracts what the `pivots`' columns take from so many `VECTORS` of a group, whose first column has that number.
#[inline(always)]
fn subtract<S: Simd, const VECTORS: usize>(
    simd: S,
    mut pivots: &[f64],
    stride: usize,
    [row, column]: [usize; 2],
    group: &mut [S::f64s],
) {
    let mut sums = [[simd.splat_f64s(0.0); VECTORS]; GROUP];
    while let Some(pivot) = pivots.split_off(..stride) {
        let rows = &S::as_simd_f64s(pivot).0[row..][..VECTORS];
        for (sums, &factor) in sums.iter_mut().zip(&pivot[column..][..GROUP]) {
            for (sum, &row) in sums.iter_mut().zip(rows) {
                *sum = simd.mul_add_e_f64s(row, simd.splat_f64s(factor), *sum);
            }
        }
    }
    for (number, sums) in sums.into_iter().enumerate() {
        for (entry, sum) in group[number * (stride / S::F64_LANES) + row..][..VECTORS].iter_mut().zip(sums) {
            *entry = simd.sub_f64s(*entry, sum);
        }
    }
}
