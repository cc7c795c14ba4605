//! Porosity waves and fluid channels in layered rock.
//!
//! Porowave solves the poro-viscoelastic model of Boisserée, Moulas and Bachmayr (Geosci. Model Dev. 18, 8143,
//! 2025) by adaptive least squares on a space-time grid, which keeps jumps in porosity exact. The whole history is
//! stored, and can be sampled at any place and time.
//!
//! ```
//! use porowave::{Accuracy, Scenario};
//!
//! let mut scenario = Scenario::preset("column-drop")?;
//! scenario.set("layer.2.porosity", "6e-4")?;
//! let solution = porowave::solve(&scenario, Accuracy::Draft)?;
//!
//! // Fluid gathers under the horizon at 10 km, and the jump there stays sharp.
//! let below = solution.sample(1.5, 0.0, 9.999)?;
//! let above = solution.sample(1.5, 0.0, 10.001)?;
//! assert!(below.porosity > 1.3 * above.porosity);
//! assert!(below.tracers[0] > 1.0);
//! # Ok::<(), porowave::Error>(())
//! ```
//!
//! | To | See |
//! |---|---|
//! | Load a scenario | [`Scenario::preset`], [`Scenario::from_file`] |
//! | Build, read and change one | [`Scenario::column`], [`Scenario::add`], [`Scenario::get`], [`Scenario::set_all`], [`Scenario::keys`] |
//! | Solve, stop and go on | [`solve`], [`Solution::advance`], [`Solution::resume`], [`Solution::extend`] |
//! | Judge a result | [`Solution::summary`], [`Solution::warnings`], [`Solution::findings`] |
//! | Read values | [`Solution::sample`], [`Solution::sample_variables`], [`Solution::regular_grid`], [`Solution::mesh`] |
//! | Measure | [`Solution::measures`], [`Solution::profile`], [`Solution::history`], [`Solution::crossings`], [`Solution::seals`], [`Solution::elements`] |
//! | Write files | [`Solution::save`], [`Solution::export`], [`Solution::plot`] |
//! | Ask a question of many runs | [`Sweep`], [`Question`], [`Convergence`] |
//!
//! Lengths are in km, times in million years and pressures in MPa. `x1` runs to the right, and `x2` upward from the bottom.

#![deny(unsafe_code)]
#![warn(missing_docs)]
// Some helpers serve the window or the commands alone. The default build finds code that is dead in earnest.
#![cfg_attr(any(not(feature = "gui"), target_family = "wasm"), allow(dead_code, unused_imports))]

#[cfg(not(target_family = "wasm"))]
#[doc(hidden)]
pub mod benchmark;
#[cfg(not(target_family = "wasm"))]
mod cli;
mod element;
mod error;
mod geometry;
#[cfg(feature = "gui")]
mod gui;
mod input;
mod io;
mod lanes;
mod library;
mod measure;
mod mesh;
mod model;
mod paged;
mod progress;
mod render;
mod scenario;
mod solution;
mod solver;
mod study;
mod tracer;

#[cfg(not(target_family = "wasm"))]
#[doc(hidden)]
pub use cli::main;
pub use error::Error;
pub use library::{ElementOptions, ExportOptions, PlotOptions};
pub use measure::elements::ElementTable;
pub use measure::grid::RegularGrid;
pub use measure::mesh::SlabMesh;
pub use measure::{LabelledTable, Measure, Phase, Seal, Series, Table};
pub use progress::Progress;
pub use render::overlay::Flow;
pub use render::views::View;
pub use scenario::elements::Reservoir;
pub use scenario::keys::KeyDescription;
pub use scenario::{Scenario, Value};
pub use solution::{Accuracy, Finding, Settings, Solution, Summary, Topic, Warning, WarningKind};
pub use solver::solve;
pub use study::converge::Convergence;
pub use study::sweep::{Answer, Chance, Effect, Found, Outcome, Question, Ranking, Root, Status, Sweep, SweepOptions};
pub use tracer::Sample;

const VERSION: &str = env!("CARGO_PKG_VERSION");
