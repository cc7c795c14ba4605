//! The window. State and background jobs stand apart from the panels that draw them.

mod app;
mod bars;
mod dialogs;
mod document;
mod files;
mod jobs;
mod lesson;
mod menu;
mod names;
mod notices;
mod run;
mod side;
mod stage;
mod store;
mod style;
mod tabs;
mod textures;
mod timeline;
mod widgets;

use std::path::PathBuf;

use eframe::egui;

use crate::error::{Error, Result, contain_panic};
use app::App;
use store::Store;

/// Opens the window, on a file or a preset if one is named, and returns when it is closed.
pub fn open(file: Option<PathBuf>) -> Result<()> {
    let no_window = |cause: &dyn std::fmt::Display| {
        Error::Failed(format!(
            "cannot open the window: {cause}\nIt needs a display with OpenGL. Without one, solve with \
             `porowave run SCENARIO -o OUT.pwr` and draw with `porowave plot`."
        ))
    };
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(target_os = "linux") && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set) {
        return Err(no_window(&"neither DISPLAY nor WAYLAND_DISPLAY is set"));
    }
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("porowave")
        .with_inner_size([1400.0, 860.0])
        .with_min_inner_size([900.0, 560.0])
        .with_icon(style::icon());
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    let create = |creation: &eframe::CreationContext| {
        let store = Store::new(dirs::data_local_dir().map(|folder| folder.join("porowave")), file.is_none());
        Ok(Box::new(App::new(&creation.egui_ctx, store, file)) as Box<dyn eframe::App>)
    };
    // The windowing library panics where a system library is missing.
    contain_panic(|| Ok(eframe::run_native("Porowave", options, Box::new(create))))?.map_err(|error| no_window(&error))
}

/// The seconds that the UI thread spends on each frame while a result plays in a full-HD window.
pub fn frame_times(solution: crate::Solution) -> Vec<f64> {
    let ctx = egui::Context::default();
    let mut app = App::new(&ctx, Store::default(), None);
    app.show_result(crate::render::Subject::new(solution));
    let frame = |index: u32| {
        app.timeline.wanted = f64::from(index) / 100.0 * app.document.scenario.duration_myr();
        let screen_rect = Some(egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(1920.0, 1080.0)));
        let start = std::time::Instant::now();
        let mut output = ctx.run_ui(egui::RawInput { screen_rect, ..Default::default() }, |ui| app.show(ui));
        output.textures_delta.clear();
        drop(ctx.tessellate(output.shapes, output.pixels_per_point));
        let seconds = start.elapsed().as_secs_f64();
        std::thread::sleep(std::time::Duration::from_millis(30));
        seconds
    };
    (0..100).map(frame).collect()
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }
}

#[cfg(test)]
mod tests;
