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

/// A function that puts together one frame of a full-HD window, at the given time of a result.
#[cfg(not(target_family = "wasm"))]
pub fn frames(solution: crate::Solution) -> impl FnMut(f64) {
    use eframe::egui;

    let ctx = egui::Context::default();
    let mut app = App::new(&ctx, Default::default(), None);
    app.carry_out(&ctx, command::Command::ShowResult(crate::render::Subject::new(solution)));
    move |time| {
        app.seek(time);
        let screen_rect = Some(egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(1920.0, 1080.0)));
        let mut output = ctx.run_ui(egui::RawInput { screen_rect, ..Default::default() }, |ui| {
            app.attend(ui.ctx());
            app.show(ui);
        });
        output.textures_delta.clear();
        drop(ctx.tessellate(output.shapes, output.pixels_per_point));
    }
}
