//! Arithmetic on sixteen numbers at once: one for each quadrature point of a cell.
//!
//! Everything here inlines into its caller, so that code run through [`vectorised`] is compiled
//! for the widest vector instructions that the processor turns out to have.

use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

pub const LANES: usize = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(32))]
pub struct Lanes(pub [f64; LANES]);

/// Runs `work`, which must be marked `#[inline(always)]`, with the best instruction set at hand.
#[inline(always)]
pub fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(work)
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
        let v = self.0;
        let mut quarter = [0.0; 4];
        for i in 0..4 {
            quarter[i] = (v[i] + v[i + 4]) + (v[i + 8] + v[i + 12]);
        }
        (quarter[0] + quarter[2]) + (quarter[1] + quarter[3])
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> f64 {
        (self * other).sum()
    }

    pub fn least(self) -> f64 {
        self.0.into_iter().fold(f64::INFINITY, f64::min)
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
        let mut series = Self::splat(1.0);
        for k in [12.0, 11.0, 10.0, 9.0, 8.0, 7.0, 6.0, 5.0, 4.0, 3.0, 2.0] {
            series = series * (rest * (1.0 / k)) + 1.0;
        }
        (rounded.map(|r| f64::from_bits(r.to_bits().wrapping_add(1023) << 52)), series * rest)
    }

    #[inline(always)]
    pub fn exp(self) -> Self {
        let (power, rest) = self.exp_parts();
        power * rest + power
    }

    #[inline(always)]
    pub fn exp_m1(self) -> Self {
        let (power, rest) = self.exp_parts();
        power * rest + (power - 1.0)
    }

    /// Each lane, which must be positive, to a power that is not negative.
    #[inline(always)]
    pub fn pow(self, exponent: f64) -> Self {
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
