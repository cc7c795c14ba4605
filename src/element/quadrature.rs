//! Sixteen-point rules on the reference cells, and a rule for their facets. Their weights add up to 1.

use crate::geometry::Point;
use crate::lanes::LANES;
use crate::mesh::Kind;

/// The three-point Gauss rule, which is exact for the square of a pressure's gradient along a facet.
pub const FACET_RULE: [(f64, f64); 3] =
    [(0.112_701_665_379_258_3, 5.0 / 18.0), (0.5, 4.0 / 9.0), (0.887_298_334_620_741_7, 5.0 / 18.0)];

pub fn rule(kind: Kind) -> Vec<(Point, f64)> {
    if kind == Kind::Interval { gauss_legendre() } else { dunavant() }
}

/// Points on the cell's boundary, where a polynomial overshoots most.
pub fn rim(kind: Kind) -> [Point; LANES] {
    std::array::from_fn(|i| match kind {
        Kind::Interval => Point::new(i as f64 / (LANES - 1) as f64, 0.0),
        Kind::Triangle => Kind::CORNERS[i / 5 % 3].lerp(&Kind::CORNERS[(i / 5 + 1) % 3], (i % 5) as f64 / 5.0),
    })
}

fn gauss_legendre() -> Vec<(Point, f64)> {
    let n = LANES as f64;
    let node = |i: usize| {
        let (mut x, mut slope) = (-(std::f64::consts::PI * (i as f64 + 0.75) / (n + 0.5)).cos(), 1.0);
        for _ in 0..8 {
            let recurrence =
                |(last, now): (f64, f64), k: f64| (now, ((2.0 * k + 1.0) * x * now - k * last) / (k + 1.0));
            let (last, value) = (1..LANES).map(|k| k as f64).fold((1.0, x), recurrence);
            slope = n * (x * value - last) / (x * x - 1.0);
            x -= value / slope;
        }
        (Point::new((x + 1.0) / 2.0, 0.0), 1.0 / ((1.0 - x * x) * slope * slope))
    };
    (0..LANES).map(node).collect()
}

/// Dunavant's rule of degree 8.
fn dunavant() -> Vec<(Point, f64)> {
    let mut rule = vec![(Point::repeat(1.0 / 3.0), 0.144_315_607_677_787)];
    for (a, b, weight) in [
        (0.459_292_588_292_723, 0.459_292_588_292_723, 0.095_091_634_267_285),
        (0.170_569_307_751_760, 0.170_569_307_751_760, 0.103_217_370_534_718),
        (0.050_547_228_317_031, 0.050_547_228_317_031, 0.032_458_497_623_198),
        (0.008_394_777_409_958, 0.263_112_829_634_638, 0.027_230_314_174_435),
        (0.263_112_829_634_638, 0.008_394_777_409_958, 0.027_230_314_174_435),
    ] {
        let c = 1.0 - a - b;
        rule.extend([Point::new(a, b), Point::new(b, c), Point::new(c, a)].map(|point| (point, weight)));
    }
    rule
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rules_are_exact_to_degree_eight() {
        let factorial = |n: i32| (1..=n).map(f64::from).product::<f64>();
        let mean = |kind, i, j| rule(kind).iter().map(|(p, w)| w * p.x.powi(i) * p.y.powi(j)).sum::<f64>();
        for i in 0..=8 {
            assert!((mean(Kind::Interval, i, 0) - 1.0 / f64::from(i + 1)).abs() < 1e-14);
            for j in 0..=8 - i {
                let exact = 2.0 * factorial(i) * factorial(j) / factorial(i + j + 2);
                assert!((mean(Kind::Triangle, i, j) - exact).abs() < 1e-14);
            }
        }
    }
}
