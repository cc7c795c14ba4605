//! Bases and quadrature on the reference cell and in time. They know no physics.

pub mod cubic;
mod quadrature;
mod space;
pub mod time;

pub use cubic::Cubic;
pub use space::{Element, Shape, Support};
