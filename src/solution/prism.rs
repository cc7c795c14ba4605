//! The polynomials on one cell during one time step.

use bytemuck::{Pod, Zeroable};
use nalgebra::SMatrix;

use crate::element::Cubic;
use crate::element::cubic::{self, TERMS};
use crate::geometry::Point;
use crate::mesh::Frame;
use crate::model;

/// u and p at the step's start, middle and end, then q1 and q2 each at its start and end.
pub const STORED_FIELDS: usize = 10;
const U: usize = 0;
const P: usize = 3;
const FLUX: usize = 6;
/// Derived from the flux, at the step's start and end.
const DIVERGENCE: usize = 10;
const FIELDS: usize = 12;

/// Each field is a cubic in space. The coefficients of one monomial lie together, so all fields evaluate at once.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Prism([[f32; FIELDS]; TERMS]);

/// The flow at one place and time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct State {
    pub porosity: f64,
    pub pressure: f64,
    pub flux: Point,
    pub divergence: f64,
}

impl Prism {
    /// From the [`STORED_FIELDS`], in their order.
    pub fn new(fields: &[Cubic; STORED_FIELDS], frame: &Frame) -> Self {
        let mut prism = Self([[0.0; FIELDS]; TERMS]);
        for (field, cubic) in fields.iter().enumerate() {
            prism.set(field, cubic);
        }
        // Taken from the rounded flux, so that a prism read from a file equals the one written.
        for end in 0..2 {
            let mut divergence = Cubic::zeros();
            for component in 0..2 {
                let flux = prism.field(FLUX + 2 * component + end);
                for axis in 0..2 {
                    divergence += cubic::derivative(&flux, axis) * frame.local_from_world[(axis, component)];
                }
            }
            prism.set(DIVERGENCE + end, &divergence);
        }
        prism
    }

    /// From fields that are linear in space, each as its value at the origin and its two slopes.
    pub fn linear(fields: &[[f32; 3]; STORED_FIELDS], divergence: f32) -> Self {
        let mut prism = Self([[0.0; FIELDS]; TERMS]);
        for (field, terms) in fields.iter().enumerate() {
            (0..3).for_each(|term| prism.0[term][field] = terms[term]);
        }
        prism.0[0][DIVERGENCE..].fill(divergence);
        prism
    }

    /// The image in an upright mirror, on a cell whose cubics are these after a `reflection`.
    pub fn mirrored(&self, reflection: &SMatrix<f64, TERMS, TERMS>, frame: &Frame) -> Self {
        let sign = |field| if (FLUX..FLUX + 2).contains(&field) { -1.0 } else { 1.0 };
        Self::new(&std::array::from_fn(|field| reflection * self.field(field) * sign(field)), frame)
    }

    fn set(&mut self, field: usize, cubic: &Cubic) {
        self.0.iter_mut().zip(cubic).for_each(|(term, &value)| term[field] = value as f32);
    }

    /// One of the [`STORED_FIELDS`].
    pub fn field(&self, field: usize) -> Cubic {
        Cubic::from_fn(|term, _| self.0[term][field].into())
    }

    /// u, p, q1 and q2 at the step's middle.
    pub fn middle_fields(&self) -> [Cubic; 4] {
        let flux = |first: usize| (self.field(first) + self.field(first + 1)) / 2.0;
        [self.field(U + 1), self.field(P + 1), flux(FLUX), flux(FLUX + 2)]
    }

    /// u at the step's end.
    pub fn final_u(&self) -> Cubic {
        self.field(U + 2)
    }

    /// u, p, q1 and q2 at the step's end.
    pub fn final_fields(&self) -> [Cubic; 4] {
        [U + 2, P + 2, FLUX + 1, FLUX + 3].map(|field| self.field(field))
    }

    /// A value that the pressure stays above. It is quick to find, and not sharp.
    pub fn pressure_floor(&self) -> f64 {
        let [start, middle, end] = [P, P + 1, P + 2].map(|field| self.0[0][field]);
        let spread = |term: &[f32; FIELDS]| term[P].abs().max(term[P + 1].abs()).max(term[P + 2].abs());
        // A parabola passes its three values by at most a quarter of their size.
        let at_corner = start.min(middle).min(end) - 0.25 * spread(&self.0[0]);
        f64::from(at_corner - 1.25 * self.0[1..].iter().map(spread).sum::<f32>())
    }

    pub fn is_finite(&self) -> bool {
        self.0.iter().flatten().all(|value| value.is_finite())
    }

    /// The state at a point of the cell, at the share `s` of the step.
    #[inline(always)]
    pub fn state(&self, local: Point, s: f64) -> State {
        state_from(self.reading(local, s as f32))
    }

    /// The derivative of the pressure by that share.
    pub fn pressure_slope(&self, local: Point, s: f64) -> f64 {
        let of_term = |(term, monomial): (&[f32; FIELDS], f64)| {
            let [start, middle, end] = [P, P + 1, P + 2].map(|field| f64::from(term[field]));
            monomial * (end - start + (2.0 - 4.0 * s) * (2.0 * middle - start - end))
        };
        self.0.iter().zip(cubic::monomials(local)).map(of_term).sum()
    }

    /// Appends the states at the `count` points that follow `start` by `stride`. Along a line each field is a cubic
    /// in one variable, which is far quicker to evaluate.
    pub fn states_along(&self, start: Point, stride: Point, count: usize, s: f64, states: &mut Vec<State>) {
        let third = count as f32 / 3.0;
        let mut differences =
            [0.0, 1.0, 2.0, 3.0].map(|node| self.reading(start + stride * f64::from(node * third), s as f32));
        for order in 1..4 {
            for node in (order..4).rev() {
                differences[node] =
                    std::array::from_fn(|i| (differences[node][i] - differences[node - 1][i]) / order as f32);
            }
        }
        let ([a, b, c, d], scale) = (differences, third.recip());
        states.extend((1..count as u32 + 1).map(|step| {
            let x = step as f32 * scale;
            state_from(std::array::from_fn(|i| a[i] + x * (b[i] + (x - 1.0) * (c[i] + (x - 2.0) * d[i]))))
        }));
    }

    #[inline(always)]
    fn reading(&self, local: Point, s: f32) -> Reading {
        let (monomials, mut values) = (cubic::monomials(local), [0.0; FIELDS]);
        // The small terms first.
        for term in (0..TERMS).rev() {
            let (monomial, coefficients) = (monomials[term] as f32, self.0[term]);
            for field in 0..FIELDS {
                values[field] += coefficients[field] * monomial;
            }
        }
        // Left to itself, the compiler merges the sums with what follows and gives up on vector instructions.
        let values = std::hint::black_box(values);
        let linear = |first: usize| values[first] + s * (values[first + 1] - values[first]);
        let quadratic = |first: usize| {
            let (start, middle, end) = (values[first], values[first + 1], values[first + 2]);
            start + s * (end - start + 2.0 * (1.0 - s) * ((middle - start) + (middle - end)))
        };
        [
            quadratic(U),
            quadratic(P),
            linear(FLUX),
            linear(FLUX + 2),
            linear(DIVERGENCE),
            values[U],
            values[U + 1],
            values[U + 2],
        ]
    }
}

/// u, p, q1, q2 and div q at one point and instant, and then u at the step's start, middle and end.
type Reading = [f32; 8];

#[inline(always)]
fn state_from([u, pressure, q1, q2, divergence, start, middle, end]: Reading) -> State {
    // The solver limits u at the three instants; this keeps it positive between them too.
    let floor = (0.1 * start.min(middle).min(end)).max(1e-15);
    let porosity = model::porosity(u.max(floor).into());
    State { porosity, pressure: pressure.into(), flux: Point::new(q1.into(), q2.into()), divergence: divergence.into() }
}
