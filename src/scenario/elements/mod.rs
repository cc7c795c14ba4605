//! The table of tracers by layers: its columns, the library that fills it, and its text in spreadsheets.

mod cautions;
mod clipboard;
mod columns;
mod filling;
mod header;
pub mod library;
mod symbols;
mod text;

pub use columns::{Column, Host, Property};
pub use filling::Filler;
pub use library::Reservoir;
pub use text::{ElementSheet, Taken};

#[cfg(test)]
mod tests;
