//! Rasters, colour maps and figures, shared by the window and the command line.
//!
//! Each stage uses only those before it: `canvas`, `sampling`, `panels`, `figure`, `output`.

mod canvas;
mod figure;
pub mod output;
mod panels;
mod sampling;

pub use canvas::chart::{Chart, ChartLine};
pub use canvas::scene::{Page, Scene};
pub use canvas::{axes, bar, chart, colour, diagram, scene};
pub use figure::film::Film;
pub use figure::layout::Layout;
pub use figure::panel::{Figure, Panel};
pub use figure::{film, layout, rows, views};
pub use panels::markup::Markup;
pub use panels::{elements, map, picture, profile, solid};
#[cfg(feature = "gui")]
pub use sampling::outlines;
pub use sampling::subject::{Source, Subject};
pub use sampling::{overlay, plane, raster};

#[cfg(test)]
mod tests;
