//! From error indicators to the next grid.

pub mod budget;
pub mod controller;
pub mod effort;
pub mod first_mesh;
mod marking;
mod time_steps;
pub mod trial;
