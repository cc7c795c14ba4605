//! What the user has made and chosen, as plain values.

pub mod camera;
pub mod document;
pub mod draft;
pub mod lesson;
pub mod link;
pub mod purpose;
pub mod question;
pub mod session;
pub mod view;
