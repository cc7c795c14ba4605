//! Panels put together on a page.

pub mod film;
pub mod layout;
pub mod panel;
pub mod rows;
pub mod views;
