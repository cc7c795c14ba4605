//! All that the window needs of a desktop: threads, files, dialogs and the window itself. Nothing else in `gui`
//! reaches for them, which a test checks.

pub mod chooser;
pub mod files;
pub mod store;
pub mod threads;
pub mod window;
mod writer;
