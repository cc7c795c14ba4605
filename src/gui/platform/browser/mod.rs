//! The platform of the page. `web/page.js` is its other half.
//!
//! Without special headers a page shares no memory with its workers. So the solver, the sketcher, the painter of maps
//! and each case of a sweep run in a copy of the program, and trade bytes with the window.

pub mod chooser;
mod crew;
mod host;
mod painter;
mod solver;
pub mod store;
pub mod threads;
pub mod window;
