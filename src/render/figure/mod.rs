//! Panels put together on a page.

pub mod layout;
pub mod views;
