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

#![forbid(unsafe_code)]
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
mod measure;
mod mesh;
mod model;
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
pub use scenario::Scenario;
pub use solution::{Accuracy, Settings, Solution, Summary};
pub use solver::solve;
pub use tracer::Sample;

const VERSION: &str = env!("CARGO_PKG_VERSION");
