//! Values and lines read off a solution.

mod feet;
mod field_colours;
pub mod names;
pub mod outlines;
pub mod overlay;
pub mod plane;
pub mod raster;
pub mod subject;
