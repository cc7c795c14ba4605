//! The tabs of the main area. Each holds its pictures, and is given its part of the view.

pub mod compare;
mod differences;
pub mod draw;
mod element_charts;
pub mod elements;
mod frame;
pub mod grid;
mod marks;
mod pairing;
pub mod results;
mod seals;
mod section;
pub mod start;
pub mod sweep;

pub use frame::placeholder;
