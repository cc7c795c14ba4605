//! All that the window needs of a desktop or of a browser: threads, files, dialogs, a store and the window itself.
//! Nothing else in `gui` reaches for them, which a test checks.

#[cfg(target_family = "wasm")]
mod browser;
#[cfg(not(target_family = "wasm"))]
mod desktop;
pub mod files;
pub mod terms;

#[cfg(target_family = "wasm")]
pub use browser::{chooser, store, threads, window};
#[cfg(not(target_family = "wasm"))]
pub use desktop::{chooser, store, threads, window};

/// A browser has no paths, no folders and no second thread for long exports, so what needs those is not offered.
pub const IS_BROWSER: bool = cfg!(target_family = "wasm");
