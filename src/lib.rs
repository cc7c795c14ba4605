mod error;
mod geometry;
mod input;
mod lanes;
mod scenario;
mod model;
mod mesh;
mod element;
mod solution;
mod solver;
mod tracer;

pub use error::Error;
pub use scenario::Scenario;
pub use solution::{Accuracy, Settings, Solution, Summary};
pub use solver::solve;
pub use tracer::Sample;
pub fn facts() -> usize { solver::facts() }
