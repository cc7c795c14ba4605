//! The platform of the native program.

pub mod chooser;
pub mod store;
pub mod threads;
pub mod window;
mod writer;
