//! The platform of the page. `web/page.js` is its other half.
//!
//! Without special headers a page shares no memory with its workers. So the solver, the sketcher and the painter of maps
//! each run in a copy of the program, and trade bytes with the window.

pub mod chooser;
mod host;
mod painter;
mod solver;
pub mod store;
pub mod threads;
pub mod window;
