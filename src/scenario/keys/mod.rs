//! Each key of a scenario, described once: its name, label, default, range and help. Its name ends in its unit.
//!
//! Reading, writing, checking, `--set`, the window's entries and the sweep's list all walk these descriptions. To add a
//! key, add a field to its part, a line to that part's [`Part::describe`], and a row to `docs/scenario.md`.

mod catalogue;
mod features;
mod key;
mod part;
mod range;
mod regions;
mod rock;
mod top;
mod tracers;

pub use catalogue::{KeyDescription, Kind, all, find};
pub use key::{Fallback, Key};
pub use part::{OptionalPart, Part, Slot, Word, names};
pub use range::Range;
pub use rock::ROCK;
pub use top::{INFLOW, LATEST_MYR, SIDE_PRESSURE, alternatives, key_of};
pub use tracers::ElementsSection;
