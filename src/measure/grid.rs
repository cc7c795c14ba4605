//! Regular grids through space and time.

use crate::error::{Error, Result};
use crate::input::number;
use crate::scenario::Domain;
use crate::solution::Solution;

pub const USUAL_FRAMES: usize = 21;

/// Evenly spread times, and the centres of equal cells.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RegularGrid {
    /// From the start to the time reached.
    pub times_myr: Vec<f64>,
    /// A column has the one place 0.
    pub x1_km: Vec<f64>,
    /// From the bottom up.
    pub x2_km: Vec<f64>,
}

impl RegularGrid {
    pub(crate) fn new(solution: &Solution, frames: usize, resolution: usize) -> Result<Self> {
        let domain = solution.scenario().domain;
        let spacing = spacing(domain, resolution)?;
        let centres = |length: f64| {
            let count = ((length / spacing).round() as usize).max(2);
            (0..count).map(|cell| number::round(length * (cell as f64 + 0.5) / count as f64, 13)).collect()
        };
        Ok(Self {
            times_myr: frame_times(solution, frames)?,
            x1_km: domain.width_km.map_or(vec![0.0], centres),
            x2_km: centres(domain.height_km),
        })
    }

    /// Its points `[time_myr, x1_km, x2_km]` at one time, row by row from the bottom.
    pub fn points_at(&self, time_myr: f64) -> Vec<[f64; 3]> {
        self.x2_km.iter().flat_map(|&x2| self.x1_km.iter().map(move |&x1| [time_myr, x1, x2])).collect()
    }
}

/// The points along the domain's longer side.
pub fn usual_resolution(domain: Domain) -> usize {
    if domain.is_column() { 1000 } else { 150 }
}

/// A single frame shows the end.
pub fn frame_times(solution: &Solution, frames: usize) -> Result<Vec<f64>> {
    let end = solution.time_myr();
    match frames {
        0 | 1002.. => Err(Error::input(format!("{frames} frames cannot be written; ask for 1 to 1001"))),
        _ if frames == 1 || end == 0.0 => Ok(vec![end]),
        // Rounded, so that a time can be selected by the number that it is meant to be.
        _ => {
            let time = |frame: usize| number::round(end * frame as f64 / (frames - 1) as f64, 13);
            Ok((0..frames - 1).map(time).chain([end]).collect())
        }
    }
}

/// The distance between points, in km.
pub fn spacing(domain: Domain, resolution: usize) -> Result<f64> {
    let most = if domain.is_column() { 1_000_000 } else { 2000 };
    if !(2..=most).contains(&resolution) {
        return Err(Error::input(format!("a resolution of {resolution} cannot be used; ask for 2 to {most} points")));
    }
    Ok(domain.bounds().size().max() / resolution as f64)
}
