//! Variables at given points `[time_myr, x1_km, x2_km]`.

use rayon::prelude::*;

use super::series::{Series, Table};
use super::variable::Variable;
use crate::error::Result;
use crate::model::KM_PER_MYR;
use crate::progress::Progress;
use crate::solution::Solution;
use crate::tracer::Feet;

/// The fewest points that are worth a thread's while.
const LEAST_SHARE: usize = 16;
/// How many points are sampled between two reports of progress.
const BATCH: usize = 2048;

/// One series for each variable. It is NaN outside the domain and the time computed.
pub fn sample(solution: &Solution, points: &[[f64; 3]], variables: &[Variable]) -> Vec<Series> {
    let mut rows = vec![f64::NAN; points.len() * variables.len()];
    fill(solution, points, variables, &mut rows);
    into_series(solution, variables, &rows)
}

/// The same for work that may take long, and for points that have to lie in the solution.
pub fn sample_checked(
    solution: &Solution,
    points: &[[f64; 3]],
    variables: &[Variable],
    progress: &Progress,
) -> Result<Vec<Series>> {
    points.iter().try_for_each(|&point| solution.locate(point).map(drop))?;
    let mut rows = vec![f64::NAN; points.len() * variables.len()];
    let batches = points.chunks(BATCH).zip(rows.chunks_mut(BATCH * variables.len().max(1)));
    for (index, (batch, rows)) in batches.enumerate() {
        fill(solution, batch, variables, rows);
        progress.report(index * BATCH + batch.len(), points.len())?;
    }
    Ok(into_series(solution, variables, &rows))
}

/// The coordinates of the points, and then what was sampled there.
pub fn table(points: &[[f64; 3]], sampled: Vec<Series>) -> Table {
    let coordinate = |axis: usize| points.iter().map(move |point| point[axis]);
    let mut series = vec![
        Series::times(coordinate(0)),
        Series::new("x1_km", "distance from the left side or the axis", "km", coordinate(1)),
        Series::new("x2_km", "height above the bottom", "km", coordinate(2)),
    ];
    series.extend(sampled);
    Table { series }
}

/// Each point is found afresh, so that its values do not depend on the others.
fn fill(solution: &Solution, points: &[[f64; 3]], variables: &[Variable], rows: &mut [f64]) {
    let rows = rows.par_chunks_mut(variables.len().max(1));
    rows.zip(points).with_min_len(LEAST_SHARE).for_each(|(row, &point)| {
        let Ok(located) = solution.locate(point) else { return };
        let state = solution.at(located.time).state(located.place);
        let mut feet = Feet::new(solution, located.place, located.time);
        for (value, variable) in row.iter_mut().zip(variables) {
            *value = match *variable {
                Variable::Flux(0) => located.side * state.flux.x / KM_PER_MYR,
                Variable::Flux(_) => state.flux.y / KM_PER_MYR,
                Variable::Field(field) => {
                    field.value(solution, located.place, located.time, &state, |own| feet.of(own))
                }
            };
        }
    });
}

fn into_series(solution: &Solution, variables: &[Variable], rows: &[f64]) -> Vec<Series> {
    let column = |index: usize| rows.iter().copied().skip(index).step_by(variables.len()).collect();
    variables.iter().enumerate().map(|(index, variable)| variable.series(solution.scenario(), column(index))).collect()
}
