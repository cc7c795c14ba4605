//! The numbering of a slab's unknowns, and the factorisation of its normal equations.

pub mod dense;
pub mod dissection;
mod factor;
mod fronts;
pub mod multifrontal;
mod small;
pub mod unknowns;
