//! Pieces that several panels use.

mod arrangement;
mod chart;
pub mod choices;
mod colours;
mod entry;
mod keys;
mod map_view;
mod maps;
mod stage;

pub use arrangement::LayoutRequest;
pub use chart::{chart_grid, charts, tooltip};
pub use entry::{Form, NumberEntry, text_entry};
pub use keys::KeyForm;
pub use map_view::{MapView, zoom_factor};
pub use maps::Maps;
pub use stage::Stage;
