//! Maps, profiles and solids: what each shows, and its drawing.

pub mod elements;
pub mod map;
pub mod markup;
pub mod picture;
pub mod profile;
pub mod solid;
