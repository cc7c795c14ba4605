//! What a program can do with a solution, beyond solving, sampling and saving it. The commands share it.

mod continuing;
mod elements;
mod export;
mod measuring;
mod plot;
mod selection;
mod words;

pub use elements::ElementOptions;
pub use export::ExportOptions;
pub use plot::PlotOptions;
pub use selection::Caller;
