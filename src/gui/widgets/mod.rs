//! Pieces that several panels use.

mod arrangement;
pub mod buttons;
mod chart;
pub mod choices;
mod colours;
mod entry;
pub mod fields;
mod form;
mod history;
mod keys;
mod map_view;
mod maps;
mod pointing;
pub mod prose;
mod sheet;
pub mod shelf;
mod stage;
mod tracer_entry;

pub use arrangement::LayoutRequest;
pub use chart::{chart_grid, charts, tooltip};
pub use entry::{ENTRY_WIDTH, Entered, NumberEntry, name_entry, text_entry};
pub use form::{CHOICE_WIDTH, Form};
pub use history::{ALWAYS, HistoryEditor};
pub use keys::KeyForm;
pub use map_view::{MapView, zoom_factor};
pub use maps::Maps;
pub use pointing::Pointing;
pub use sheet::Sheet;
pub use stage::Stage;
pub use tracer_entry::{kind_of_number, tracer_entry};
