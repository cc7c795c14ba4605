//! What a program can do with a solution, beyond solving, sampling and saving it. The commands share it.

mod continuing;
mod export;
mod measuring;
mod plot;
mod selection;
mod words;

pub use export::ExportOptions;
pub use plot::PlotOptions;
pub use selection::Caller;
