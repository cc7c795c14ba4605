//! Pieces that several panels use.

mod chart;
mod colours;
mod entry;
mod maps;

pub use chart::charts;
pub use colours::FieldChoice;
pub use entry::{Form, NumberEntry, text_entry};
pub use maps::{Camera, MapView, Maps};
