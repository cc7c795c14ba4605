//! The window. `docs/architecture.md` has the order of its parts.

mod app;
mod bars;
mod command;
mod desktop;
mod dialogs;
mod names;
mod side;
mod state;
mod style;
mod tabs;
mod textures;
mod widgets;
mod work;

use std::path::PathBuf;

use eframe::egui;

use crate::error::Result;
use app::App;
use command::Command;
use desktop::store::Store;

/// Opens the window, on a file or a preset if one is named, and returns when it is closed.
pub fn open(file: Option<PathBuf>) -> Result<()> {
    desktop::window::run(|ctx| App::new(ctx, Store::open(Store::usual_folder()), file))
}

/// A function that puts together one frame of a full-HD window, at the given time of a result.
pub fn frames(solution: crate::Solution) -> impl FnMut(f64) {
    let ctx = egui::Context::default();
    let mut app = App::new(&ctx, Default::default(), None);
    app.carry_out(&ctx, Command::ShowResult(crate::render::Subject::new(solution)));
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
