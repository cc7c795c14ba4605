//! What is read off a solution, as named series with units. Charts, files, sweeps and the library all read these.

pub mod crossings;
pub mod elements;
mod field;
mod field_titles;
mod gate;
pub mod grid;
mod injected;
pub mod line;
pub mod mesh;
mod naming;
pub mod overall;
mod phase;
pub mod points;
pub mod profile;
mod scalars;
pub mod seals;
mod series;
pub mod slabs;
mod thickness;
mod variable;
mod waves;

pub use field::Field;
pub use line::Line;
pub use phase::Phase;
pub use scalars::{Measure, Scalar, SealNumber};
pub use seals::Seal;
pub use series::{LabelledTable, Precision, Series, Table};
pub use variable::Variable;
