//! What is read off a solution: fields, profiles, histories, crossings and the numbers by which runs are compared.

pub mod crossings;
mod field;
pub mod line;
pub mod overall;
pub mod profile;

pub use field::Field;
pub use line::Line;
