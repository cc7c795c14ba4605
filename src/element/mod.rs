//! Bases and quadrature on the reference cell and in time. They know no physics.

pub mod cubic;
mod quadrature;
mod scheme;
mod space;
pub mod time;

pub use cubic::Cubic;
pub use quadrature::FACET_RULE;
pub use scheme::Scheme;
pub use space::{Basis, Element, MOST_SHAPES, Shape, Support};
