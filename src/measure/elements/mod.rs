//! What the flow has done to the tracers: at a place, in the fluid that moves on, and in each rock as a whole.

pub mod budget;
mod integration;
pub mod outflow;
pub mod spider;
mod tables;

pub use tables::{ElementTable, TableRequest};

#[cfg(test)]
mod tests;
