//! What goes on behind the panels. None of it draws.

pub mod bench;
pub mod course;
pub mod files;
pub mod inquiry;
pub mod jobs;
pub mod notices;
pub mod pace;
pub mod pins;
pub mod presentation;
pub mod run;
mod sketches;
