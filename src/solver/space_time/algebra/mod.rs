//! The numbering of a slab's unknowns, and the factorisation of its normal equations.

pub mod dense;
pub mod dissection;
mod factor;
pub mod multifrontal;
pub mod unknowns;
