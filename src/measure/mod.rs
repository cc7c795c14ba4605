//! What is read off a solution, as named series with units. Charts, files, sweeps and the library all read these.

pub mod crossings;
mod field;
pub mod grid;
pub mod line;
pub mod mesh;
pub mod overall;
pub mod points;
pub mod profile;
mod scalars;
mod series;
pub mod slabs;
mod variable;

pub use field::Field;
pub use line::Line;
pub use scalars::{Measure, Scalar};
pub use series::{Precision, Series, Table};
pub use variable::Variable;
