//! The next slab's scheme, its length and each cell's time level, from the time indicators.

use crate::element::Scheme;
use crate::element::time::MAX_LEVEL;
use crate::mesh::{Kind, Mesh, Transfer};
use crate::model::Model;
use crate::scenario::LocalTimeSteps;
use crate::solver::space_time::cells;

/// The squared error in time falls with this power of the step.
pub const ORDER: i32 = 4;

/// The measured cost of a cell at each time level, relative to level 0.
pub fn cost(kind: Kind, level: u8) -> f64 {
    let costs = if kind == Kind::Interval { [1.0, 2.5, 8.0] } else { [1.0, 4.0, 20.0] };
    costs[usize::from(level)]
}

/// A quantity that halves share equally, such as an error.
pub struct Extensive;

impl Transfer<f64> for Extensive {
    fn restrict(&self, whole: &f64, _: usize) -> f64 {
        whole / 2.0
    }

    fn merge(&self, halves: [f64; 2]) -> f64 {
        halves[0] + halves[1]
    }
}

/// The error that a cell would have had with one step for the whole slab.
pub fn at_level_zero(error: f64, level: u8) -> f64 {
    error * 2.0_f64.powi(ORDER * i32::from(level))
}

/// The scheme of less error pays where waves travel far, and only if the laws are smooth, which weakening is not.
pub fn scheme(model: &Model, has_travelled: bool) -> Scheme {
    let is_smooth = model.media.iter().all(|medium| medium.laws.weakening.is_none());
    let is_free = model.scenario.solver.local_time_steps != LocalTimeSteps::On;
    if is_smooth && is_free && has_travelled { Scheme::NEAR_GAUSS } else { Scheme::RADAU }
}

/// By how much to stretch the slab that uniform steps would need, and the time levels that keep its error then.
///
/// `errors` are the cells' time errors at level 0, in any unit. No stretch exceeds `most`.
pub fn local_steps(model: &Model, mesh: &Mesh, errors: &[f64], most: f64) -> (f64, Vec<u8>) {
    let uniform = (1.0, vec![0; errors.len()]);
    let candidate = |stretch: f64| (stretch, levels(mesh, errors, stretch));
    let work = |(stretch, levels): &(f64, Vec<u8>)| levels.iter().map(|&l| cost(mesh.kind(), l)).sum::<f64>() / stretch;
    // A slab may be as many times longer as its finest cells take steps.
    let stretches = (1..=MAX_LEVEL).map(|level| f64::from(1 << level).min(most));
    let mut stretches = stretches.filter(|&stretch| stretch > 1.1);
    match model.scenario.solver.local_time_steps {
        LocalTimeSteps::Off => uniform,
        LocalTimeSteps::On => stretches.next_back().map_or(uniform, candidate),
        LocalTimeSteps::Auto => {
            // A longer slab also needs a wider band of fine cells and more iterations.
            let worth = work(&uniform) * 0.75;
            // A front that is thinner than its cell stalls if that cell steps more often than its edges.
            let is_thin = |cell: usize| {
                mesh.cells[cell].frame.extent(mesh.kind()).0 < cells::medium(model, mesh, cell).boundary_layer()
            };
            let is_safe = |(_, levels): &(f64, Vec<u8>)| (0..levels.len()).all(|c| levels[c] == 0 || !is_thin(c));
            let cheapest = stretches.map(candidate).filter(is_safe).min_by(|a, b| work(a).total_cmp(&work(b)));
            cheapest.filter(|cheapest| work(cheapest) < worth).unwrap_or(uniform)
        }
    }
}

fn levels(mesh: &Mesh, errors: &[f64], stretch: f64) -> Vec<u8> {
    let allowed = errors.iter().sum::<f64>() / stretch.powi(ORDER);
    let level =
        |error: f64, threshold: f64| (0..MAX_LEVEL).take_while(|&l| error > at_level_zero(threshold, l)).count() as u8;
    // A shared edge takes the coarser level, so a cell's neighbours must be as fine as it wants to be.
    let around = mesh.spread_max(errors);
    let (mut low, mut high) = (1e-3 * allowed / errors.len() as f64, allowed);
    for _ in 0..8 {
        let middle = low.sqrt() * high.sqrt();
        let left: f64 = errors.iter().map(|&error| error / at_level_zero(1.0, level(error, middle))).sum();
        *(if left > allowed { &mut high } else { &mut low }) = middle;
    }
    around.into_iter().map(|error| level(error, low)).collect()
}
