//! The native window.

use std::cell::Cell;
use std::path::PathBuf;

use eframe::egui;

use crate::error::{Error, Result, contain_panic};
use crate::gui::platform::terms::Arrival;
use crate::gui::style;

/// What to do about a window that does not open.
const REMEDY: &str = if cfg!(windows) {
    "It needs OpenGL 2 or later. Install the driver of your graphics card from its maker. In a virtual machine or over \
     Remote Desktop, put Mesa's opengl32.dll and its libraries beside porowave.exe."
} else if cfg!(target_os = "macos") {
    "It needs a desktop session with OpenGL."
} else {
    "It needs OpenGL 2 or later and the desktop's libraries. Install them with\n  \
     Debian, Ubuntu: sudo apt install libgl1 libegl1 libgl1-mesa-dri libx11-xcb1 libxcursor1 libxi6 libxkbcommon-x11-0\n  \
     Fedora: sudo dnf install mesa-libGL mesa-libEGL mesa-dri-drivers libX11-xcb libXcursor libXi libxkbcommon-x11"
};

/// Returns when the window is closed.
pub fn run<A: eframe::App + 'static>(create: impl FnOnce(&egui::Context) -> A) -> Result<()> {
    let no_window = |cause: &str, remedy: &str| {
        let message = format!(
            "cannot open the window: {cause}\n{remedy}\nWithout a window, solve with \
             `porowave run SCENARIO -o OUT.pwr` and draw with `porowave plot`."
        );
        if has_no_terminal() {
            let dialog = rfd::MessageDialog::new().set_title("Porowave").set_level(rfd::MessageLevel::Error);
            dialog.set_description(format!("Porowave {message}")).show();
        }
        Error::Failed(message)
    };
    if cfg!(target_os = "linux") && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set) {
        return Err(no_window("neither DISPLAY nor WAYLAND_DISPLAY is set", "It needs a display with OpenGL."));
    }
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("porowave")
        .with_inner_size([1400.0, 860.0])
        .with_min_inner_size([900.0, 560.0])
        .with_icon(style::window_icon());
    let options = eframe::NativeOptions { viewport, event_loop_builder: Some(Box::new(adjust)), ..Default::default() };
    let has_opened = Cell::new(false);
    let create = |creation: &eframe::CreationContext| {
        has_opened.set(true);
        Ok(Box::new(create(&creation.egui_ctx)) as Box<dyn eframe::App>)
    };
    // The windowing library panics where a system library is missing.
    match contain_panic(|| Ok(eframe::run_native("Porowave", options, Box::new(create)))) {
        Ok(ending) => ending.map_err(|error| no_window(&cause_in(&error.to_string()), REMEDY)),
        Err(bug) if has_opened.get() => Err(bug),
        Err(_) => Err(no_window("a library of the desktop is missing or has failed", REMEDY)),
    }
}

/// Files that were dropped, or copied in a file manager and pasted. Wayland delivers no drops.
pub fn arrivals(ctx: &egui::Context) -> Vec<Arrival> {
    let mut files: Vec<PathBuf> =
        ctx.input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect());
    let is_typing = ctx.text_edit_focused();
    ctx.input_mut(|input| {
        input.events.retain(|event| {
            let egui::Event::Paste(text) = event else { return true };
            let pasted = pasted_file(text).filter(|_| !is_typing);
            pasted.map(|file| files.push(file)).is_none()
        });
    });
    files.into_iter().map(Arrival::File).collect()
}

/// The file whose full path or `file:` address a text is.
fn pasted_file(text: &str) -> Option<PathBuf> {
    let text = text.trim().trim_matches(['"', '\'']);
    let path = match text.strip_prefix("file://") {
        Some(address) => PathBuf::from(&*percent_encoding::percent_decode_str(address).decode_utf8().ok()?),
        None => PathBuf::from(text),
    };
    (path.is_absolute() && path.exists()).then_some(path)
}

pub fn set_title(ctx: &egui::Context, title: &str) {
    ctx.send_viewport_cmd(egui::ViewportCommand::Title(title.to_owned()));
}

pub fn set_full_screen(ctx: &egui::Context, is_full: bool) {
    ctx.send_viewport_cmd(egui::ViewportCommand::Fullscreen(is_full));
}

pub fn is_touched(ctx: &egui::Context) -> bool {
    ctx.input(|input| input.has_touch_screen())
}

/// Only a browser has an address to show a link in.
pub fn show_link(_: &str) -> Option<String> {
    None
}

pub fn copy_link(_: &str) {}

/// The windowing library's message, without the place in its source and the settings that it lists.
fn cause_in(message: &str) -> String {
    let after_place = message.rsplit_once(".rs:").and_then(|(_, rest)| Some(rest.split_once(": ")?.1));
    let cause = after_place.unwrap_or(message);
    cause.split_once(": ConfigTemplate").map_or(cause, |(start, _)| start).chars().take(200).collect()
}

fn is_set(name: &str) -> bool {
    std::env::var_os(name).is_some_and(|value| !value.is_empty())
}

/// Whether the program was started by a click, so that nobody would see what it prints.
#[cfg(windows)]
fn has_no_terminal() -> bool {
    std::os::windows::io::AsRawHandle::as_raw_handle(&std::io::stderr()).is_null()
}

#[cfg(not(windows))]
fn has_no_terminal() -> bool {
    let is_launched = ["DESKTOP_STARTUP_ID", "XDG_ACTIVATION_TOKEN"].into_iter().any(is_set);
    is_launched && !std::io::IsTerminal::is_terminal(&std::io::stderr())
}

/// The usual menu's Quit ends the program without asking. Without that menu, egui takes Cmd+Q as a request to close.
#[cfg(target_os = "macos")]
fn adjust(builder: &mut eframe::EventLoopBuilder<eframe::UserEvent>) {
    winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(builder, false);
}

#[cfg(not(target_os = "macos"))]
fn adjust(_: &mut eframe::EventLoopBuilder<eframe::UserEvent>) {}
