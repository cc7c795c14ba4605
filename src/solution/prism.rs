//! The polynomials on one cell during one time step.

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
#[derive(Clone, Debug, PartialEq)]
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

    fn set(&mut self, field: usize, cubic: &Cubic) {
        self.0.iter_mut().zip(cubic).for_each(|(term, &value)| term[field] = value as f32);
    }

    /// One of the [`STORED_FIELDS`].
    pub fn field(&self, field: usize) -> Cubic {
        Cubic::from_fn(|term, _| self.0[term][field].into())
    }

    /// u, p, q1 and q2 at the step's end.
    pub fn final_fields(&self) -> [Cubic; 4] {
        [U + 2, P + 2, FLUX + 1, FLUX + 3].map(|field| self.field(field))
    }

    pub fn is_finite(&self) -> bool {
        self.0.iter().flatten().all(|value| value.is_finite())
    }

    /// The state at a point of the cell, at the share `s` of the step.
    #[inline(always)]
    pub fn state(&self, local: Point, s: f64) -> State {
        Self::state_from(self.values(local), s)
    }

    /// Appends the states at the `count` points that follow `start` by `stride`. Along a line each field is a cubic
    /// in one variable, which is far quicker to evaluate.
    #[inline(always)]
    pub fn states_along(&self, start: Point, stride: Point, count: usize, s: f64, states: &mut Vec<State>) {
        let third = count as f32 / 3.0;
        let mut differences = [0.0, 1.0, 2.0, 3.0].map(|node| self.values(start + stride * f64::from(node * third)));
        for order in 1..4 {
            for node in (order..4).rev() {
                differences[node] = std::array::from_fn(|field| {
                    (differences[node][field] - differences[node - 1][field]) / order as f32
                });
            }
        }
        let [a, b, c, d] = differences;
        states.reserve(count);
        for step in 1..=count {
            let (x, mut values) = (step as f32 / third, a);
            for field in 0..FIELDS {
                values[field] += x * (b[field] + (x - 1.0) * (c[field] + (x - 2.0) * d[field]));
            }
            states.push(Self::state_from(values, s));
        }
    }

    #[inline(always)]
    fn values(&self, local: Point) -> [f32; FIELDS] {
        let (monomials, mut values) = (cubic::monomials(local), [0.0; FIELDS]);
        // The small terms first.
        for term in (0..TERMS).rev() {
            let (monomial, coefficients) = (monomials[term] as f32, self.0[term]);
            for field in 0..FIELDS {
                values[field] += coefficients[field] * monomial;
            }
        }
        // Left to itself, the compiler merges this with what follows and gives up on vector instructions.
        std::hint::black_box(values)
    }

    #[inline(always)]
    fn state_from(values: [f32; FIELDS], s: f64) -> State {
        let value = |field: usize| f64::from(values[field]);
        let linear = |first: usize| value(first) + s * (value(first + 1) - value(first));
        let quadratic = |first: usize| {
            let (start, middle, end) = (value(first), value(first + 1), value(first + 2));
            start + s * (end - start) + s * (1.0 - s) * (4.0 * middle - 2.0 * (start + end))
        };
        // The solver limits u at the three instants; this keeps it positive between them too.
        let floor = (0.1 * value(U).min(value(U + 1)).min(value(U + 2))).max(1e-15);
        State {
            porosity: model::porosity(quadratic(U).max(floor)),
            pressure: quadratic(P),
            flux: Point::new(linear(FLUX), linear(FLUX + 2)),
            divergence: linear(DIVERGENCE),
        }
    }
}
