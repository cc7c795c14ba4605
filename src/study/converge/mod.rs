//! How the error of each method falls as it is given more unknowns and more time.

mod error;
mod report;

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use crate::error::{Error, Result};
use crate::progress::Progress;
use crate::scenario::{Domain, Scenario};
use crate::solution::{Method, Settings, Solution, Summary};
use error::Reference;

/// The tolerances of the space-time runs. The finest that is reached serves as the reference.
const COLUMN_TOLERANCES: &[f64] = &[0.1, 0.03, 0.01, 3e-3, 1e-3, 3e-4, 1e-4, 1e-5];
const SECTION_TOLERANCES: &[f64] = &[0.1, 0.03, 0.01, 3e-3, 7e-4];
/// The cells along a column, and across a section that is three times as high as wide.
const COLUMN_CELLS: &[f64] = &[120.0, 240.0, 480.0, 960.0, 1920.0];
const SECTION_CELLS: &[f64] = &[16.0, 24.0, 32.0, 48.0, 64.0, 96.0, 128.0, 192.0];
/// The share of the time limit that the space-time runs may take.
const SPACE_TIME_SHARE: f64 = 0.65;
/// A finer run takes at least this many times as long as the last.
const LEAST_GROWTH: f64 = 2.0;

/// One solve, with its errors at the end.
pub struct Run {
    pub settings: Settings,
    pub summary: Summary,
    /// Of porosity and of pressure.
    pub errors: [f64; 2],
}

/// The runs of one method, from coarse to fine.
pub struct Ladder {
    pub method: &'static str,
    pub runs: Vec<Run>,
}

/// How the error of both methods falls as they solve a scenario ever more finely. It prints as `porowave converge` does.
#[non_exhaustive]
pub struct Convergence {
    pub(crate) scenario: Scenario,
    /// The finest run, which the errors are taken against.
    pub reference: Summary,
    pub(crate) space_time: Ladder,
    pub(crate) finite_difference: Ladder,
    /// Why a ladder ends early, and what the runs warned of.
    pub remarks: Vec<String>,
}

/// What a run costs.
#[derive(Clone, Copy, PartialEq)]
pub enum Cost {
    Cells,
    Unknowns,
    Seconds,
}

impl Cost {
    pub fn of(self, run: &Run) -> f64 {
        match self {
            Self::Cells => run.summary.cells as f64,
            Self::Unknowns => run.summary.unknowns as f64,
            Self::Seconds => run.summary.seconds,
        }
    }
}

impl Ladder {
    /// The r of the least-squares fit of error ∝ cost⁻ʳ, for porosity (`field` 0) or pressure (1).
    pub fn rate(&self, field: usize, cost: Cost) -> Option<f64> {
        let points = self.runs.iter().map(|run| (cost.of(run).ln(), run.errors[field].ln()));
        let points: Vec<(f64, f64)> = points.filter(|(x, y)| x.is_finite() && y.is_finite()).collect();
        let mean = points.iter().map(|point| point.0).sum::<f64>() / points.len() as f64;
        let spread: f64 = points.iter().map(|(x, _)| (x - mean).powi(2)).sum();
        (spread > 1e-6).then(|| -points.iter().map(|(x, y)| (x - mean) * y).sum::<f64>() / spread)
    }
}

impl Convergence {
    /// Solves ever more finely by both methods, and leaves out the runs that do not fit into `seconds`.
    pub fn measure(scenario: &Scenario, seconds: f64, progress: &Progress) -> Result<Self> {
        if seconds.is_nan() || seconds <= 0.0 {
            return Err(Error::input("--seconds leaves no time to solve; give more than 0, such as 60"));
        }
        let tolerances = if scenario.domain.is_column() { COLUMN_TOLERANCES } else { SECTION_TOLERANCES };
        let grids = grids(scenario.domain);
        let steps = (0, tolerances.len() + grids.len());
        let mut climb = Climb { scenario, progress, start: Instant::now(), steps, remarks: Vec::new() };

        let mut solutions = Vec::new();
        let tolerances = tolerances.iter().map(|&tolerance| Settings::tolerance(tolerance));
        climb.run(tolerances, SPACE_TIME_SHARE * seconds, |solution| solutions.push(solution))?;
        let Some(finest) = solutions.pop().filter(|_| !solutions.is_empty()) else {
            return Err(Error::input(format!("there are too few runs to compare. {}", climb.remarks.join(" "))));
        };
        climb.remarks.extend(finest.summary().warnings.iter().map(|warning| format!("In the reference: {warning}")));
        let reference = Reference::new(&finest)?;
        let run = |solution: Solution| Run {
            settings: solution.settings,
            summary: solution.summary(),
            errors: reference.errors(&solution),
        };
        let space_time = Ladder { method: "space-time", runs: solutions.into_iter().map(run).collect() };
        let mut finite_difference = Ladder { method: "finite-difference", runs: Vec::new() };
        climb.run(grids.into_iter(), seconds, |solution| finite_difference.runs.push(run(solution)))?;
        let (scenario, reference) = (scenario.clone(), finest.summary());
        Ok(Self { scenario, reference, space_time, finite_difference, remarks: climb.remarks })
    }

    fn ladders(&self) -> [&Ladder; 2] {
        [&self.space_time, &self.finite_difference]
    }
}

/// Grids with about as many cells whatever the shape of the section.
fn grids(domain: Domain) -> Vec<Settings> {
    let (usual, factor) = match domain.width_km {
        None => (COLUMN_CELLS, 1.0),
        Some(width) => (SECTION_CELLS, (3.0 * width / domain.height_km).sqrt()),
    };
    let mut cells: Vec<usize> = usual.iter().map(|cells| ((cells * factor).round() as usize).max(4)).collect();
    cells.dedup();
    cells.into_iter().map(Settings::finite_difference).collect()
}

/// Ever finer runs, under a time limit.
struct Climb<'a> {
    scenario: &'a Scenario,
    progress: &'a Progress,
    start: Instant,
    /// The runs that were tried, and those planned.
    steps: (usize, usize),
    remarks: Vec<String>,
}

impl Climb<'_> {
    /// Ends at the first run that does not reach the scenario's end within `limit` seconds of the start.
    fn run(
        &mut self,
        ladder: impl Iterator<Item = Settings>,
        limit: f64,
        mut keep: impl FnMut(Solution),
    ) -> Result<()> {
        let mut last_seconds = 0.0;
        for settings in ladder {
            let is_hopeless = self.start.elapsed().as_secs_f64() + LEAST_GROWTH * last_seconds > limit;
            let solved = if is_hopeless { Err(Error::Interrupted) } else { self.solve(settings, limit) };
            self.steps.0 += 1;
            self.progress.report(self.steps.0, self.steps.1)?;
            let why = match solved {
                Ok(solution) if solution.is_complete() => {
                    last_seconds = solution.summary().seconds;
                    keep(solution);
                    continue;
                }
                Ok(solution) => solution.halt.map(|halt| halt.message).unwrap_or_default(),
                Err(Error::Interrupted) => "It does not fit into the time limit; raise --seconds.".into(),
                Err(error) => return Err(error),
            };
            self.remarks.push(format!("Left out \"{settings}\" and finer. {why}"));
            break;
        }
        Ok(())
    }

    fn solve(&self, settings: Settings, limit: f64) -> Result<Solution> {
        let (stop, (finished, waiting)) = (&AtomicBool::new(false), mpsc::channel::<()>());
        std::thread::scope(|scope| {
            scope.spawn(move || {
                while waiting.recv_timeout(Duration::from_millis(20)) == Err(RecvTimeoutError::Timeout) {
                    if self.progress.is_cancelled() || self.start.elapsed().as_secs_f64() > limit {
                        stop.store(true, Ordering::Relaxed);
                    }
                }
            });
            let _dropped_at_the_end = finished;
            super::solve(self.scenario, settings, stop, |_| {})
        })
    }
}

/// The tolerance, or the cells asked for.
fn setting(settings: Settings) -> f64 {
    match settings.0 {
        Method::SpaceTime { tolerance } => tolerance,
        Method::FiniteDifference { cells } => cells as f64,
    }
}
