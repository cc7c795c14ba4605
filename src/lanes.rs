//! Arithmetic on sixteen numbers at once: one for each quadrature point of a cell.
//!
//! Everything here inlines into its caller, so that code run through [`vectorised`] is compiled
//! for the widest vector instructions that the processor turns out to have.

use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

pub const LANES: usize = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub struct Lanes(pub [f64; LANES]);

/// Runs `work`, which must be marked `#[inline(always)]`, with the best instruction set at hand.
#[inline(always)]
pub fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(work)
}

/// Asks for the memory so many `bytes` from a value, which need not exist, to be brought into the cache.
#[inline(always)]
pub fn prefetch<T>(value: &T, bytes: isize) {
    #[cfg(target_arch = "x86_64")]
    if let Some(sse) = pulp::core_arch::x86::Sse::try_new() {
        let place = std::ptr::from_ref(value).cast::<i8>().wrapping_offset(bytes);
        sse._mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(place);
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (value, bytes);
}

/// The inner product of `field` with each of `others`. The compiler does not find good code for it by itself.
#[inline(always)]
pub fn inner_products<'a>(others: impl Iterator<Item = &'a [Lanes; 3]>, field: &[Lanes; 3], out: &mut [f64]) {
    struct Products<'a, I>(I, &'a [Lanes; 3], &'a mut [f64]);

    impl<'a, I: Iterator<Item = &'a [Lanes; 3]>> pulp::WithSimd for Products<'_, I> {
        type Output = ();

        #[inline(always)]
        fn with_simd<S: pulp::Simd>(self, simd: S) {
            let field = bytemuck::cast_slice::<Lanes, [S::f64s; 2]>(self.1);
            for (other, out) in self.0.zip(self.2) {
                let other = bytemuck::cast_slice::<Lanes, [S::f64s; 2]>(other);
                let mut sums = [simd.mul_f64s(field[0][0], other[0][0]), simd.mul_f64s(field[0][1], other[0][1])];
                for (a, b) in field.iter().zip(other).skip(1) {
                    sums = [simd.mul_add_e_f64s(a[0], b[0], sums[0]), simd.mul_add_e_f64s(a[1], b[1], sums[1])];
                }
                *out = simd.reduce_sum_f64s(simd.add_f64s(sums[0], sums[1]));
            }
        }
    }

    pulp::Arch::new().dispatch(Products(others, field, out));
}

impl Lanes {
    pub const ZERO: Self = Self([0.0; LANES]);

    #[inline(always)]
    pub const fn splat(value: f64) -> Self {
        Self([value; LANES])
    }

    pub fn from_fn(value: impl FnMut(usize) -> f64) -> Self {
        Self(std::array::from_fn(value))
    }

    #[inline(always)]
    pub fn map(self, f: impl Fn(f64) -> f64) -> Self {
        self.zip(self, |a, _| f(a))
    }

    #[inline(always)]
    pub fn zip(mut self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self {
        for lane in 0..LANES {
            self.0[lane] = f(self.0[lane], other.0[lane]);
        }
        self
    }

    #[inline(always)]
    pub fn sum(self) -> f64 {
        let mut half = [0.0; LANES / 2];
        for (i, sum) in half.iter_mut().enumerate() {
            *sum = self.0[i] + self.0[i + LANES / 2];
        }
        // Left to itself, the compiler works back from the scalar sum, and does all that leads to it in narrow vectors.
        let v = std::hint::black_box(half);
        ((v[0] + v[4]) + (v[2] + v[6])) + ((v[1] + v[5]) + (v[3] + v[7]))
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> f64 {
        (self * other).sum()
    }

    /// Adds a multiple of `other`. Most factors of the basis in time are 0 or 1, and known to the compiler.
    #[inline(always)]
    pub fn add_scaled(&mut self, other: Self, factor: f64) {
        if factor != 0.0 {
            *self += other * factor;
        }
    }

    #[inline(always)]
    pub fn least(self) -> f64 {
        let lesser = |a: f64, b: f64| if b < a { b } else { a };
        let quarter = |i: usize| lesser(lesser(self.0[i], self.0[i + 4]), lesser(self.0[i + 8], self.0[i + 12]));
        lesser(lesser(quarter(0), quarter(2)), lesser(quarter(1), quarter(3)))
    }

    pub fn greatest(self) -> f64 {
        self.0.into_iter().fold(f64::NEG_INFINITY, f64::max)
    }

    /// Each lane limited to a range. A NaN stays one.
    #[inline(always)]
    pub fn clamp(self, low: f64, high: f64) -> Self {
        self.map(|x| if x < low { low } else { x }).map(|x| if x > high { high } else { x })
    }

    /// `(a, b)` with `exp(x) = a (1 + b)` and `a` a power of two. The system's `exp` does not vectorise.
    #[inline(always)]
    fn exp_parts(self) -> (Self, Self) {
        // Adding this leaves the nearest integer in the low bits of the sum.
        const ROUNDER: f64 = 1.5 * (1_u64 << 52) as f64;
        let x = self.clamp(-700.0, 700.0);
        let rounded = x * std::f64::consts::LOG2_E + ROUNDER;
        let rest = x - (rounded - ROUNDER) * std::f64::consts::LN_2;
        // Estrin's scheme, whose products need not wait for each other.
        let square = rest * rest;
        let fourth = square * square;
        let low = (rest * (1.0 / 2.0) + 1.0) + (rest * (1.0 / 24.0) + 1.0 / 6.0) * square;
        let middle = (rest * (1.0 / 720.0) + 1.0 / 120.0) + (rest * (1.0 / 40_320.0) + 1.0 / 5040.0) * square;
        let high = (rest * (1.0 / 3_628_800.0) + 1.0 / 362_880.0) + square * (1.0 / 39_916_800.0);
        let series = low + (middle + high * fourth) * fourth;
        (rounded.map(|r| f64::from_bits(r.to_bits().wrapping_add(1023) << 52)), series * rest)
    }

    #[inline(always)]
    pub fn exp(self) -> Self {
        let (power, rest) = self.exp_parts();
        power * rest + power
    }

    #[inline(always)]
    pub fn exp_m1(self) -> Self {
        // Most porosities are so small that a short series is exact to rounding.
        if self.0.iter().fold(true, |all, x| all & (x.abs() < 0.01)) {
            let square = self * self;
            let tail = (self * (1.0 / 24.0) + 1.0 / 6.0) + (self * (1.0 / 720.0) + 1.0 / 120.0) * square;
            return self + (tail * self + 0.5) * square;
        }
        let (power, rest) = self.exp_parts();
        power * rest + (power - 1.0)
    }

    /// Each lane, which must be positive, to a power that is not negative.
    #[inline(always)]
    pub fn pow(self, exponent: f64) -> Self {
        if exponent == 3.0 {
            return self * self * self;
        }
        if exponent == 2.0 {
            return self * self;
        }
        let whole = exponent as u32;
        if f64::from(whole) != exponent {
            return (self.map(f64::ln) * exponent).exp();
        }
        let mut product = Self::splat(1.0);
        for _ in 0..whole {
            product = product * self;
        }
        product
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident) => {
        impl $trait for Lanes {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, f64::$method)
            }
        }
        impl $trait<f64> for Lanes {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.$method(Self::splat(other))
            }
        }
        impl $trait<Lanes> for f64 {
            type Output = Lanes;
            #[inline(always)]
            fn $method(self, other: Lanes) -> Lanes {
                Lanes::splat(self).$method(other)
            }
        }
    };
}
operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);
operator!(Div, div);

impl AddAssign for Lanes {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Neg for Lanes {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        self.map(f64::neg)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exponentials_match_the_system() {
        for scale in [1e-13, 1e-3, 0.04, 1.0, 7.0] {
            let x = Lanes::from_fn(|i| (i as f64 - 7.3) * scale);
            for lane in 0..LANES {
                assert!((x.exp().0[lane] / x.0[lane].exp() - 1.0).abs() < 1e-13);
                assert!((x.exp_m1().0[lane] / x.0[lane].exp_m1() - 1.0).abs() < 1e-13);
            }
        }
        assert!(Lanes::splat(f64::NAN).exp().0[0].is_nan());
    }
}
