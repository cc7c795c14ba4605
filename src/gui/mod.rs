//! The window. `docs/architecture.md` has the order of its parts.

mod app;
mod bars;
mod command;
mod dialogs;
mod names;
mod platform;
mod side;
mod state;
mod style;
mod tabs;
mod textures;
mod widgets;
mod work;

use app::App;
#[cfg(not(target_family = "wasm"))]
pub use app::benchmark::Headless;
use platform::store::Store;

/// Opens the window, on a file or a preset if one is named, and returns when it is closed.
#[cfg(not(target_family = "wasm"))]
pub fn open(file: Option<std::path::PathBuf>) -> crate::error::Result<()> {
    platform::window::run(|ctx| App::new(ctx, Store::usual(), file))
}

/// The page calls this once the program is loaded. The canvas is that of `web/index.html`.
#[cfg(target_family = "wasm")]
#[wasm_bindgen::prelude::wasm_bindgen(js_name = openWindow)]
pub fn open_in_browser() {
    platform::window::run(|ctx| App::new(ctx, Store::usual(), None));
}
