//! Rasters, colour maps and figures, shared by the window and the command line.
//!
//! A view is a list of [`Panel`]s that say what to show. Drawing one fills a [`Scene`] of plain shapes, which the
//! window paints and [`output`] writes as SVG, PNG or GIF.

pub mod axes;
pub mod bar;
pub mod chart;
pub mod colour;
mod feet;
pub mod field;
pub mod figure;
pub mod map;
pub mod output;
pub mod overlay;
pub mod picture;
pub mod profile;
pub mod raster;
pub mod scene;
pub mod solid;
mod subject;
pub mod views;

pub use chart::{Chart, Series};
pub use field::Field;
pub use figure::{Figure, Markup, Panel};
pub use scene::Scene;
pub use subject::{Source, Subject};

#[cfg(test)]
mod tests;
