//! The least-squares functional of one slab, and its minimisation.

pub mod gauss_newton;
mod jacobian;
mod kernel;
pub mod outcome;
pub mod problem;
mod site;
mod time_error;
mod weights;
