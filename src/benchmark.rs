//! What `cargo bench` needs of the inside. None of it is a supported interface.

use std::time::Instant;

use crate::measure::Field;
use crate::measure::Line;
use crate::render::picture::{Map, pictures};
use crate::render::plane::Plane;
use crate::render::profile::Section;
use crate::render::{Source, Subject};
use crate::solution::Solution;

/// For times all through a solution, the seconds from a new time to three maps of `size` and their sections.
pub fn redraw_times(solution: Solution, size: [usize; 2], sharp: bool) -> Vec<f64> {
    let subject = Subject::new(solution);
    let redraw = |index: u32| {
        let (time, start) = (subject.time_myr() * f64::from(index) / 40.0, Instant::now());
        let maps = Field::MAIN.map(|field| Map::new(Source::One(subject.clone()), Plane::Map { time }, field));
        let section = |field| Section::new(&subject, field, Line::central(subject.scenario().domain), time).chart();
        std::hint::black_box((pictures(&maps, size, sharp), Field::MAIN.map(section)));
        start.elapsed().as_secs_f64()
    };
    // The first also finds the colour ranges.
    (0..=40).map(redraw).collect::<Vec<_>>().split_off(1)
}

/// The seconds that the UI thread spends on each frame while a result plays in a full-HD window.
#[cfg(feature = "gui")]
pub fn frame_times(solution: Solution) -> Vec<f64> {
    let duration = solution.scenario().duration_myr();
    let mut window = crate::gui::Headless::showing(solution);
    let timed = |index: u32| {
        let start = Instant::now();
        window.show(f64::from(index) / 100.0 * duration);
        let seconds = start.elapsed().as_secs_f64();
        std::thread::sleep(std::time::Duration::from_millis(30));
        seconds
    };
    (0..100).map(timed).collect()
}

/// The seconds from each change of a dragged value to its maps in a full-HD window, at the end of the duration.
#[cfg(feature = "gui")]
pub fn drag_times(solution: Solution, key: &str, values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut window = crate::gui::Headless::showing(solution);
    let timed = |value: f64| {
        let start = Instant::now();
        window.drag(key, &value.to_string());
        start.elapsed().as_secs_f64()
    };
    // The first also loads the fonts and finds the colour ranges.
    values.map(timed).skip(1).collect()
}

/// The seconds from each new time to the spider diagram of some probes in a full-HD window, whose maps follow too.
#[cfg(feature = "gui")]
pub fn spider_times(solution: Solution, probes_km: &[[f64; 2]]) -> Vec<f64> {
    let duration = solution.scenario().duration_myr();
    let mut window = crate::gui::Headless::showing(solution);
    window.show_spiders(&probes_km.iter().map(|&place| place.into()).collect::<Vec<_>>());
    let timed = |index: u32| {
        let start = Instant::now();
        window.scrub(f64::from(index) / 100.0 * duration);
        let seconds = start.elapsed().as_secs_f64();
        std::thread::sleep(std::time::Duration::from_millis(16));
        seconds
    };
    // The first also loads the fonts.
    (0..=100).map(timed).collect::<Vec<_>>().split_off(1)
}

/// The seconds that a sweep takes in a full-HD window, and those that the UI thread spends on each frame meanwhile.
#[cfg(feature = "gui")]
pub fn sweep_times(solution: Solution, sweep: crate::Sweep) -> (f64, Vec<f64>) {
    let mut window = crate::gui::Headless::showing(solution);
    // This loads the fonts.
    window.show(0.0);
    let start = Instant::now();
    window.start_sweep(sweep);
    let mut frames = Vec::new();
    while window.wait_for_sweep() {
        let frame_start = Instant::now();
        window.show(0.0);
        frames.push(frame_start.elapsed().as_secs_f64());
        // A screen of 60 Hz draws no more often.
        std::thread::sleep(std::time::Duration::from_millis(16));
    }
    (start.elapsed().as_secs_f64(), frames)
}
