//! Pieces that several panels use.

mod chart;
mod colours;
mod entry;
mod maps;

pub use chart::charts;
pub use colours::FieldChoice;
pub use entry::{Form, number_entry, text_entry};
pub use maps::{Camera, MapView, Maps};
