//! Values and lines read off a solution.

pub mod crossings;
mod feet;
pub mod field;
pub mod names;
pub mod overlay;
pub mod plane;
pub mod raster;
pub mod subject;
