//! The native window.

use eframe::egui;

use crate::error::{Error, Result, contain_panic};
use crate::gui::style;

/// Returns when the window is closed.
pub fn run<A: eframe::App + 'static>(create: impl FnOnce(&egui::Context) -> A) -> Result<()> {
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
    let options = eframe::NativeOptions { viewport, event_loop_builder: Some(Box::new(adjust)), ..Default::default() };
    let create = |creation: &eframe::CreationContext| Ok(Box::new(create(&creation.egui_ctx)) as Box<dyn eframe::App>);
    // The windowing library panics where a system library is missing.
    contain_panic(|| Ok(eframe::run_native("Porowave", options, Box::new(create))))?.map_err(|error| no_window(&error))
}

/// The usual menu's Quit ends the program without asking. Without that menu, egui takes Cmd+Q as a wish to close.
#[cfg(target_os = "macos")]
fn adjust(builder: &mut eframe::EventLoopBuilder<eframe::UserEvent>) {
    winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(builder, false);
}

#[cfg(not(target_os = "macos"))]
fn adjust(_: &mut eframe::EventLoopBuilder<eframe::UserEvent>) {}
