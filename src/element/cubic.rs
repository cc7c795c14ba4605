//! Polynomials of degree three in a cell's own coordinates.

use crate::geometry::Point;

pub const TERMS: usize = 10;

/// The coefficients of the monomials in [`POWERS`].
pub type Cubic = nalgebra::SVector<f64, TERMS>;

/// The powers of the two coordinates in each monomial.
pub const POWERS: [[usize; 2]; TERMS] =
    [[0, 0], [1, 0], [0, 1], [2, 0], [1, 1], [0, 2], [3, 0], [2, 1], [1, 2], [0, 3]];

const fn term([i, j]: [usize; 2]) -> usize {
    (i + j) * (i + j + 1) / 2 + j
}

#[inline(always)]
pub fn monomials(local: Point) -> [f64; TERMS] {
    let (x, y) = (local.x, local.y);
    [1.0, x, y, x * x, x * y, y * y, x * x * x, x * x * y, x * y * y, y * y * y]
}

pub fn linear(constant: f64, x: f64, y: f64) -> Cubic {
    Cubic::from_fn(|term, _| [constant, x, y].get(term).copied().unwrap_or(0.0))
}

/// The degrees of the factors must add up to three at most.
pub fn product(a: &Cubic, b: &Cubic) -> Cubic {
    let mut product = Cubic::zeros();
    for (p, a) in POWERS.iter().zip(a).filter(|(_, a)| **a != 0.0) {
        for (q, b) in POWERS.iter().zip(b).filter(|(_, b)| **b != 0.0) {
            product[term([p[0] + q[0], p[1] + q[1]])] += a * b;
        }
    }
    product
}

#[inline]
pub fn derivative(cubic: &Cubic, axis: usize) -> Cubic {
    let mut derivative = Cubic::zeros();
    for (mut powers, coefficient) in POWERS.into_iter().zip(cubic).filter(|(powers, _)| powers[axis] > 0) {
        powers[axis] -= 1;
        derivative[term(powers)] = coefficient * (powers[axis] + 1) as f64;
    }
    derivative
}
