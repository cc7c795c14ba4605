//! The distance of a run from the reference, at the end.

use rayon::prelude::*;

use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::mesh::Kind;
use crate::solution::Solution;

/// About how many points stand for a column and for a section, beside those that small cells add.
const POINTS: [f64; 2] = [30_000.0, 150_000.0];
/// Each cell of the reference is divided at least this often along a side.
const LEAST_DIVISIONS: [usize; 2] = [12, 4];
/// A relative change in porosity under this is lost in the single precision of results.
const LEAST_CHANGE: f64 = 1e-5;

/// The reference at the points of a midpoint rule on its own mesh, which follows every jump and thin sheet.
pub struct Reference {
    time: f64,
    places: Vec<Point>,
    weights: Vec<f64>,
    values: Vec<[f64; 2]>,
    /// The squared L2 norms of the change in porosity and of the pressure.
    sizes: [f64; 2],
}

impl Reference {
    pub fn new(solution: &Solution) -> Result<Self> {
        let (time, domain) = (solution.time_myr(), solution.scenario().domain);
        let (mut places, mut weights) = (Vec::new(), Vec::new());
        if let Some(slab) = solution.slabs.last() {
            let (dimension, volume) = (slab.kind().dimension(), domain.height_km * domain.width_km.unwrap_or(1.0));
            for frame in (0..slab.cell_count()).map(|cell| slab.patch_of(cell, time).frame) {
                let wanted = (POINTS[dimension - 1] * frame.measure.abs() / volume).powf(1.0 / dimension as f64);
                let centres = centres(slab.kind(), (wanted as usize).max(LEAST_DIVISIONS[dimension - 1]));
                let share = frame.measure.abs() / centres.len() as f64;
                weights.extend(centres.iter().map(|&local| share * domain.girth(frame.world(local).x)));
                places.extend(centres.into_iter().map(|local| frame.world(local)));
            }
        }
        let values = values_at(solution, &places, time);
        let initial: Vec<[f64; 2]> =
            places.iter().map(|&place| [solution.model.initial_porosity(place), 0.0]).collect();
        let mut reference = Self { time, places, weights, values, sizes: [0.0; 2] };
        reference.sizes = reference.squared_distances(&initial);
        let porosity = reference.squared_distances(&vec![[0.0; 2]; initial.len()])[0];
        if reference.sizes[0] <= LEAST_CHANGE.powi(2) * porosity {
            return Err(Error::input(
                "porosity does not change in this scenario, so there is no error to measure; add an anomaly or a layer",
            ));
        }
        Ok(reference)
    }

    /// The L2 error of porosity over that of its change since the start, and the relative L2 error of pressure.
    pub fn errors(&self, solution: &Solution) -> [f64; 2] {
        let distances = self.squared_distances(&values_at(solution, &self.places, self.time));
        [0, 1].map(|field| (distances[field] / self.sizes[field]).sqrt())
    }

    fn squared_distances(&self, other: &[[f64; 2]]) -> [f64; 2] {
        let terms = || self.values.iter().zip(other).zip(&self.weights);
        [0, 1].map(|field| terms().map(|((a, b), weight)| weight * (a[field] - b[field]).powi(2)).sum())
    }
}

fn values_at(solution: &Solution, places: &[Point], time: f64) -> Vec<[f64; 2]> {
    let states = places.par_iter().map_init(|| solution.at(time), |snapshot, &place| snapshot.state(place));
    states.map(|state| [state.porosity, state.pressure]).collect()
}

/// The centres of the equal parts of a cell whose sides are divided `n` times, in its own coordinates.
fn centres(kind: Kind, n: usize) -> Vec<Point> {
    let at = |i: usize, j: usize, offset: Point| (Point::new(i as f64, j as f64) + offset) / n as f64;
    if kind == Kind::Interval {
        return (0..n).map(|i| at(i, 0, kind.centroid())).collect();
    }
    let triangles = |rows: usize, offset: f64| {
        (0..rows).flat_map(move |i| (0..rows - i).map(move |j| at(i, j, Point::repeat(offset))))
    };
    triangles(n, 1.0 / 3.0).chain(triangles(n - 1, 2.0 / 3.0)).collect()
}
