//! The spatial bases: continuous cubics for pressure, and Raviart-Thomas fields with quadratic divergence for flux.
//!
//! Both are hierarchical, so that two cells agree on their common edge once the odd functions are given a sign.

use std::sync::LazyLock;

use nalgebra::{DMatrix, SMatrix};

use super::cubic::{self, Cubic, POWERS, TERMS, derivative, product};
use super::quadrature;
use crate::geometry::Point;
use crate::lanes::{LANES, Lanes};
use crate::mesh::{Kind, Transfer};

/// The part of a cell that a basis function belongs to, and through which neighbours share it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Support {
    Vertex(usize),
    Facet(usize),
    Interior,
}

/// One basis function.
pub struct Shape {
    pub support: Support,
    /// Its place among the functions of the same field and support.
    pub rank: usize,
    /// Whether its sign follows the direction of its edge.
    pub odd: bool,
    /// At the quadrature points. For pressure: the two derivatives and the value.
    /// For flux: the two components and the divergence.
    pub table: [Lanes; 3],
    /// The value of a pressure function, or the components of a flux function.
    pub polynomials: Vec<Cubic>,
    /// The inner product of a field with these gives this function's coefficient in the field's best fit.
    pub dual: Vec<Lanes>,
}

/// No field has more basis functions on a cell.
pub const MOST_SHAPES: usize = LANES;

/// One field's basis functions.
pub struct Basis {
    shapes: Vec<Shape>,
    /// For each part of their tables that is not zero: its number, and all functions' values at each point in turn.
    pub side_by_side: Vec<(usize, [Lanes; LANES])>,
}

impl Basis {
    fn new(shapes: Vec<Shape>) -> Self {
        let value = |part: usize, point: usize, place: usize| {
            (place + shapes.len()).checked_sub(MOST_SHAPES).map_or(0.0, |shape| shapes[shape].table[part].0[point])
        };
        let parts = (0..3).filter(|&part| shapes.iter().any(|shape| shape.table[part] != Lanes::ZERO));
        let at_points = |part| std::array::from_fn(|point| Lanes::from_fn(|place| value(part, point, place)));
        Self { side_by_side: parts.map(|part| (part, at_points(part))).collect(), shapes }
    }

    /// Where the first function lies when all are side by side. The last lies at the end.
    #[inline(always)]
    pub fn first_place(&self) -> usize {
        MOST_SHAPES - self.shapes.len()
    }
}

impl std::ops::Deref for Basis {
    type Target = [Shape];

    #[inline(always)]
    fn deref(&self) -> &[Shape] {
        &self.shapes
    }
}

type Operator = SMatrix<f64, TERMS, TERMS>;

pub struct Element {
    pub points: [Point; LANES],
    /// They add up to 1.
    pub weights: Lanes,
    pub pressure: Basis,
    pub flux: Basis,
    monomials: [Lanes; TERMS],
    rim_monomials: [Lanes; TERMS],
    projector: [Lanes; TERMS],
    half_from_whole: [Operator; 2],
    whole_from_half: [Operator; 2],
}

/// Support, oddness and polynomials of each function of a basis.
type Recipe = Vec<(Support, bool, Vec<Cubic>)>;

impl Element {
    pub fn of(kind: Kind) -> &'static Self {
        static INTERVAL: LazyLock<Element> = LazyLock::new(|| Element::new(Kind::Interval));
        static TRIANGLE: LazyLock<Element> = LazyLock::new(|| Element::new(Kind::Triangle));
        if kind == Kind::Interval { &INTERVAL } else { &TRIANGLE }
    }

    fn new(kind: Kind) -> Self {
        let rule = quadrature::rule(kind);
        let (points, weights) = (std::array::from_fn(|i| rule[i].0), Lanes::from_fn(|i| rule[i].1));
        let monomials = monomials_at(points);
        let used: Vec<usize> = (0..TERMS).filter(|&term| kind == Kind::Triangle || POWERS[term][1] == 0).collect();
        let mut projector = [Lanes::ZERO; TERMS];
        let duals = dual_basis(&used.iter().map(|&term| vec![monomials[term]]).collect::<Vec<_>>(), weights);
        used.iter().zip(duals).for_each(|(&term, dual)| projector[term] = dual[0]);

        let in_halves = kind
            .halves(Kind::CORNERS, Point::new(0.5, 0.0))
            .map(|[a, b, c]| monomials_at(points.map(|point| a + (b - a) * point.x + (c - a) * point.y)));
        let half_from_whole = in_halves.map(|values| Operator::from_fn(|i, j| projector[i].dot(values[j])));
        let inverse_mass = Operator::from_fn(|i, j| projector[i].dot(projector[j] / weights));
        let whole_from_half = in_halves
            .map(|values| inverse_mass * Operator::from_fn(|i, j| 0.5 * weights.dot(values[i] * monomials[j])));

        let (pressure, flux) = if kind == Kind::Interval { interval_bases() } else { triangle_bases() };
        Self {
            points,
            weights,
            pressure: Basis::new(shapes(pressure, &monomials, weights)),
            flux: Basis::new(shapes(flux, &monomials, weights)),
            monomials,
            rim_monomials: monomials_at(quadrature::rim(kind)),
            projector,
            half_from_whole,
            whole_from_half,
        }
    }

    /// A polynomial at the quadrature points.
    #[inline(always)]
    pub fn values(&self, cubic: &[f64]) -> Lanes {
        evaluate(cubic, &self.monomials)
    }

    /// Its product with a polynomial at the quadrature points is that polynomial at `local`.
    pub fn probe(&self, local: Point) -> Lanes {
        evaluate(&cubic::monomials(local), &self.projector)
    }

    /// The least value of a polynomial, among the quadrature points and along the cell's boundary.
    #[inline(always)]
    pub fn least(&self, cubic: &[f64]) -> f64 {
        self.values(cubic).zip(evaluate(cubic, &self.rim_monomials), f64::min).least()
    }

    /// The polynomial that fits values at the quadrature points best.
    #[inline(always)]
    pub fn project(&self, values: Lanes) -> Cubic {
        // Rounding in the projector would otherwise leave a pattern on a large constant.
        let mean = self.mean(values);
        let mut cubic = Cubic::zeros();
        for term in 0..TERMS {
            cubic[term] = self.projector[term].dot(values - mean);
        }
        cubic[0] += mean;
        cubic
    }

    #[inline(always)]
    pub fn mean(&self, values: Lanes) -> f64 {
        self.weights.dot(values)
    }
}

/// Polynomials pass to the halves exactly, and back by L2 projection.
impl<const FIELDS: usize> Transfer<SMatrix<f64, TERMS, FIELDS>> for Element {
    fn restrict(&self, whole: &SMatrix<f64, TERMS, FIELDS>, half: usize) -> SMatrix<f64, TERMS, FIELDS> {
        self.half_from_whole[half] * whole
    }

    fn merge(&self, mut halves: [SMatrix<f64, TERMS, FIELDS>; 2]) -> SMatrix<f64, TERMS, FIELDS> {
        let constants = halves[0].row(0).into_owned();
        halves.iter_mut().for_each(|half| half.set_row(0, &(half.row(0) - constants)));
        let mut whole = self.whole_from_half[0] * halves[0] + self.whole_from_half[1] * halves[1];
        whole.set_row(0, &(whole.row(0) + constants));
        whole
    }
}

fn monomials_at(points: [Point; LANES]) -> [Lanes; TERMS] {
    std::array::from_fn(|term| Lanes::from_fn(|i| cubic::monomials(points[i])[term]))
}

#[inline(always)]
fn evaluate(cubic: &[f64], monomials: &[Lanes; TERMS]) -> Lanes {
    let mut values = Lanes::ZERO;
    for term in 0..TERMS {
        values += monomials[term] * cubic[term];
    }
    values
}

/// For functions given by their components at the quadrature points, the weights that fit a field with them.
fn dual_basis(functions: &[Vec<Lanes>], weights: Lanes) -> Vec<Vec<Lanes>> {
    let inner = |i: usize, j: usize| functions[i].iter().zip(&functions[j]).map(|(&a, &b)| weights.dot(a * b)).sum();
    let mass = DMatrix::<f64>::from_fn(functions.len(), functions.len(), inner);
    let inverse = mass.cholesky().expect("the functions of a basis are independent").inverse();
    let dual = |i: usize, component: usize| {
        (0..functions.len()).fold(Lanes::ZERO, |sum, j| sum + functions[j][component] * weights * inverse[(i, j)])
    };
    (0..functions.len()).map(|i| (0..functions[i].len()).map(|component| dual(i, component)).collect()).collect()
}

fn shapes(recipe: Recipe, monomials: &[Lanes; TERMS], weights: Lanes) -> Vec<Shape> {
    let values = |cubic: &Cubic| evaluate(cubic.as_slice(), monomials);
    let tabulated: Vec<Vec<Lanes>> = recipe.iter().map(|(.., parts)| parts.iter().map(values).collect()).collect();
    let mut shapes: Vec<Shape> = Vec::new();
    for ((support, odd, polynomials), dual) in recipe.into_iter().zip(dual_basis(&tabulated, weights)) {
        let table = match polynomials[..] {
            [x, y] => [x, y, derivative(&x, 0) + derivative(&y, 1)],
            _ => [derivative(&polynomials[0], 0), derivative(&polynomials[0], 1), polynomials[0]],
        };
        let rank = shapes.iter().filter(|shape| shape.support == support).count();
        shapes.push(Shape { support, rank, odd, table: table.each_ref().map(values), polynomials, dual });
    }
    shapes
}

/// The even and the odd function that vanish where `a` or `b` does.
fn bubbles(a: &Cubic, b: &Cubic) -> [Cubic; 2] {
    let even = product(a, b) * 4.0;
    [even, product(&even, &(a - b)) * 2.0]
}

fn interval_bases() -> (Recipe, Recipe) {
    let ends = [cubic::linear(1.0, -1.0, 0.0), cubic::linear(0.0, 1.0, 0.0)];
    let inner = bubbles(&ends[0], &ends[1]).map(|bubble| (Support::Interior, bubble));
    let basis = |at_end: fn(usize) -> Support| (0..2).map(move |i| (at_end(i), ends[i])).chain(inner);
    (
        basis(Support::Vertex).map(|(support, f)| (support, false, vec![f])).collect(),
        basis(Support::Facet).map(|(support, f)| (support, false, vec![f, Cubic::zeros()])).collect(),
    )
}

fn triangle_bases() -> (Recipe, Recipe) {
    let corner = [cubic::linear(1.0, -1.0, -1.0), cubic::linear(0.0, 1.0, 0.0), cubic::linear(0.0, 0.0, 1.0)];
    let curl = |f: &Cubic| vec![derivative(f, 1), -derivative(f, 0)];
    // One unit of flux leaves through the edge, and none through the others.
    let outflow = |edge: usize| {
        let (a, b) = (&corner[edge], &corner[(edge + 1) % 3]);
        (0..2).map(|axis| product(a, &curl(b)[axis]) - product(b, &curl(a)[axis])).collect::<Vec<_>>()
    };
    let mut pressure: Recipe = (0..3).map(|i| (Support::Vertex(i), false, vec![corner[i]])).collect();
    let mut flux = Recipe::new();
    for edge in 0..3 {
        flux.push((Support::Facet(edge), true, outflow(edge)));
        for (bubble, odd) in bubbles(&corner[edge], &corner[(edge + 1) % 3]).iter().zip([false, true]) {
            pressure.push((Support::Facet(edge), odd, vec![*bubble]));
            flux.push((Support::Facet(edge), odd, curl(bubble)));
        }
    }
    pressure.push((Support::Interior, false, vec![product(&product(&corner[0], &corner[1]), &corner[2]) * 27.0]));
    for (edge, factor) in (0..2).flat_map(|edge| corner.iter().map(move |factor| (edge, factor))) {
        let damping = product(&corner[(edge + 2) % 3], factor) * 9.0;
        flux.push((Support::Interior, false, outflow(edge).iter().map(|part| product(part, &damping)).collect()));
    }
    (pressure, flux)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_polynomial_survives_halving_and_merging() {
        for kind in [Kind::Interval, Kind::Triangle] {
            let element = Element::of(kind);
            let value = |cubic: &Cubic, at| cubic.dot(&Cubic::from(cubic::monomials(at)));
            let whole = element.project(Lanes::from_fn(|i| (3.0 * element.points[i].x - element.points[i].y).sin()));
            let halves = [0, 1].map(|half| element.restrict(&whole, half));
            assert!((element.merge(halves) - whole).amax() < 1e-9);
            for point in element.points {
                let mut local = point;
                let half = kind.descend(&mut local);
                assert!((value(&halves[half], local) - value(&whole, point)).abs() < 1e-10);
            }
        }
    }
}
