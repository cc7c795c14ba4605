//! Values and lines read off a solution.

mod feet;
pub mod field;
pub mod names;
pub mod overlay;
pub mod plane;
pub mod raster;
pub mod subject;
