//! How far a run has come, and how long it has to go.

use crate::solution::Solution;

/// The first slabs are short, so a forecast from them is far too long. One is made after this share of the work, or
/// after this many seconds.
const LEAST_SHARE: f64 = 0.06;
const PATIENCE: f64 = 5.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pace {
    pub share: f64,
    pub seconds_left: Option<f64>,
}

impl Pace {
    /// A finished `sketch` of the same flow knows where the work lies. Without one, the recent pace is taken to last.
    pub fn of(run: &Solution, sketch: Option<&Solution>) -> Self {
        let (time, duration) = (run.time_myr(), run.scenario().duration_myr());
        let spent = run.seconds_until(time);
        let (share, left) = match sketch.filter(|sketch| sketch.is_complete() && sketch.seconds_until(duration) > 0.0) {
            Some(sketch) => {
                let share = sketch.seconds_until(time) / sketch.seconds_until(duration);
                (share, spent * (1.0 - share) / share)
            }
            None => {
                let mut recent = 0.0;
                let first = run.slabs.iter().rfind(|slab| {
                    recent += slab.statistics.seconds;
                    recent >= spent / 3.0
                });
                (time / duration, (duration - time) * recent / (time - first.map_or(0.0, |slab| slab.start)))
            }
        };
        Self {
            share,
            seconds_left: Some(left).filter(|_| left.is_finite() && (share >= LEAST_SHARE || spent >= PATIENCE)),
        }
    }

    /// With no more digits than a forecast deserves.
    pub fn text(&self) -> String {
        let left = match self.seconds_left {
            None => String::new(),
            Some(seconds @ ..15.0) => format!(", about {} s left", seconds.ceil()),
            Some(seconds @ ..90.0) => format!(", about {} s left", 5.0 * (seconds / 5.0).round()),
            Some(seconds @ ..3600.0) => format!(", about {} min left", (seconds / 60.0).round()),
            Some(_) => ", over an hour left".into(),
        };
        format!("{} %{left}", (100.0 * self.share).floor())
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::solver::{solve, tests::changed};

    #[test]
    fn the_time_left_follows_the_pace_or_the_sketch() {
        let timed = |seconds_until: fn(f64) -> f64, end: f64| {
            let mut run = solve(&changed("column-drop", ""), crate::Accuracy::Draft).unwrap();
            run.slabs.retain(|slab| slab.start < end);
            for slab in run.slabs.iter_mut().map(|slab| Arc::get_mut(slab).unwrap()) {
                slab.statistics.seconds = seconds_until(slab.end) - seconds_until(slab.start);
            }
            run
        };
        let steady = timed(|time| 100.0 * time, 0.5);
        let pace = Pace::of(&steady, None);
        assert!((pace.seconds_left.unwrap() - 100.0 * (1.5 - steady.time_myr())).abs() < 1e-6, "{pace:?}");
        let (slowing, sketch) = (timed(|time| 100.0 * time * time, 0.5), timed(|time| time * time, 1.5));
        let pace = Pace::of(&slowing, Some(&sketch));
        assert!((pace.seconds_left.unwrap() - 100.0 * (2.25 - slowing.time_myr().powi(2))).abs() < 1e-6, "{pace:?}");
        assert_eq!(Pace { share: 0.429, seconds_left: Some(41.0) }.text(), "42 %, about 40 s left");
    }
}
