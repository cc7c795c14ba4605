//! The time and the places at which a solution is looked at.

use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::measure::Line;
use crate::solution::Solution;

/// Who gave the options. Errors name them in that one's words.
#[derive(Clone, Copy, PartialEq)]
pub enum Caller {
    Command,
    Library,
}

impl Caller {
    /// An option by its flag, or by its field.
    pub fn option(self, flag: &str, field: &str) -> String {
        if self == Self::Command { format!("--{flag}") } else { format!("`{field}`") }
    }
}

/// The end, if none is given.
pub fn time(solution: &Solution, time_myr: Option<f64>) -> Result<f64> {
    Ok(solution.locate([time_myr.unwrap_or(solution.time_myr()), 0.0, 0.0])?.time)
}

/// Upward through the middle, if no ends are given.
pub fn line(solution: &Solution, ends_km: Option<[[f64; 2]; 2]>, caller: Caller) -> Result<Line> {
    let Some([from, to]) = ends_km else { return Ok(Line::central(solution.scenario().domain)) };
    let ends = [place(solution, from)?, place(solution, to)?];
    if ends[0] == ends[1] {
        let option = caller.option("section", "section_km");
        return Err(Error::input(format!("the ends of {option} coincide; give two places")));
    }
    Ok(Line(ends))
}

pub fn places(solution: &Solution, places_km: &[[f64; 2]]) -> Result<Vec<Point>> {
    places_km.iter().map(|&given| place(solution, given)).collect()
}

pub fn place(solution: &Solution, [x1, x2]: [f64; 2]) -> Result<Point> {
    solution.locate([0.0, x1, x2])?;
    Ok(solution.scenario().domain.shown_bounds().clamp(Point::new(x1, x2)))
}
