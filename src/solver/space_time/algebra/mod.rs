//! The numbering of a slab's unknowns, and the factorisation of its normal equations.

pub mod dense;
pub mod dissection;
mod factor;
mod fronts;
mod given;
pub mod multifrontal;
mod small;
pub mod unknowns;
