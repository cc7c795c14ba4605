//! Profiles along a line, and histories at a place.

use super::field::Field;
use super::line::{self, Line};
use super::points;
use super::series::Series;
use super::variable::Variable;
use crate::geometry::Point;
use crate::solution::Solution;

const SECTION_SAMPLES: usize = 400;
const SHEET_SAMPLES: i32 = 40;
const HISTORY_SAMPLES: usize = 150;
/// With more jumps than this on a line, only the two sides of each are added.
const MOST_CROWDED_JUMPS: usize = 40;

/// The points of a profile or a history.
pub struct Transect {
    /// What a chart has along its axis: the position on the line, or the time.
    pub abscissa: Series,
    pub points: Vec<[f64; 3]>,
}

impl Transect {
    /// Along a stretch of a line, at one time.
    pub fn profile(solution: &Solution, line: Line, stretch: [f64; 2], time: f64) -> Self {
        Self::at_positions(line, positions(solution, line, stretch), time)
    }

    /// Along all of a line, with further points at ever smaller distances from each jump.
    pub fn through_sheets(solution: &Solution, line: Line, time: f64) -> Self {
        let [start, end] = line.positions();
        let mut all = positions(solution, line, [start, end]);
        for jump in line::jumps(solution, line).into_iter().take(MOST_CROWDED_JUMPS) {
            let offsets = (0..SHEET_SAMPLES).map(|step| (end - start) / SECTION_SAMPLES as f64 * 0.8_f64.powi(step));
            all.extend(
                offsets.flat_map(|offset| [jump - offset, jump + offset]).filter(|at| (start..=end).contains(at)),
            );
        }
        all.sort_by(f64::total_cmp);
        Self::at_positions(line, all, time)
    }

    fn at_positions(line: Line, positions: Vec<f64>, time: f64) -> Self {
        let points = positions.iter().map(|&at| line.place(at)).map(|place| [time, place.x, place.y]).collect();
        Self { abscissa: Series::new("position_km", "position on the line", "km", positions), points }
    }

    /// At one place, over all the time computed.
    pub fn history(solution: &Solution, place: Point) -> Self {
        let intervals = HISTORY_SAMPLES.max(solution.slabs.len().min(1000));
        let mut times: Vec<f64> =
            (0..=intervals).map(|i| solution.time_myr() * (i as f64 / intervals as f64)).collect();
        times.dedup();
        let points = times.iter().map(|&time| [time, place.x, place.y]).collect();
        Self { abscissa: Series::times(times), points }
    }

    /// A field against the abscissa. It is NaN outside the domain and the time computed.
    pub fn curve(&self, solution: &Solution, field: Field) -> Vec<Point> {
        points::sample(solution, &self.points, &[Variable::Field(field)])[0].against(&self.abscissa)
    }
}

/// Positions from `start` to `end` on a line: evenly spread, crowded toward each jump, and on both of its sides.
pub fn positions(solution: &Solution, line: Line, [start, end]: [f64; 2]) -> Vec<f64> {
    let gap = (end - start) / SECTION_SAMPLES as f64;
    let mut positions: Vec<f64> = (0..=SECTION_SAMPLES).map(|i| start + gap * i as f64).collect();
    let jumps = line::jumps(solution, line);
    let hair = 1e-8 * solution.scenario().domain.bounds().size().max();
    let offsets = [hair, 0.1 * gap, 0.25 * gap, 0.5 * gap, 1.0 * gap, 1.5 * gap];
    let offsets = if jumps.len() > MOST_CROWDED_JUMPS { &offsets[..1] } else { &offsets };
    for jump in &jumps {
        positions.retain(|position| (position - jump).abs() > hair);
        let near = offsets.iter().flat_map(|offset| [jump - offset, jump + offset]);
        positions.extend(near.filter(|at| (start..=end).contains(at)));
    }
    positions.sort_by(f64::total_cmp);
    positions
}
