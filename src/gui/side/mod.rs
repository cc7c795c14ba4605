//! The panels beside the pictures: everything that a scenario file can say, and the lesson in progress.

mod details;
mod geology;
pub mod lesson;
mod lesson_controls;
mod pages;
mod physics;
mod prediction;
mod rock;
mod settings;
mod solver;
mod source;
mod tracers;

pub use pages::Page;
pub use settings::SidePanel;
