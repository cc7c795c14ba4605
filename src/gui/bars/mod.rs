//! The bars around the main area, and the keys that stand for their commands.

pub mod keys;
pub mod menu;
pub mod messages;
pub mod status;
pub mod tabs;
pub mod timeline;
pub mod top;
