//! The window, in the page's canvas.

use eframe::egui;
use wasm_bindgen::closure::Closure;

use super::host;
use crate::gui::platform::terms::Arrival;

/// Returns at once. The page is told how it went.
pub fn run<A: eframe::App + 'static>(create: impl FnOnce(&egui::Context) -> A + 'static) {
    let create = |creation: &eframe::CreationContext| {
        let ctx = creation.egui_ctx.clone();
        host::opened(Closure::<dyn Fn()>::new(move || ctx.request_repaint()).into_js_value());
        Ok(Box::new(create(&creation.egui_ctx)) as Box<dyn eframe::App>)
    };
    wasm_bindgen_futures::spawn_local(async {
        let runner = eframe::WebRunner::new();
        runner.start(host::canvas(), Default::default(), Box::new(create)).await.unwrap_or_else(host::cannot_open);
    });
}

pub fn arrivals(_: &egui::Context) -> Vec<Arrival> {
    let arrival = |text: String| match text.split_at_checked(1).unwrap_or_default() {
        ("#", link) => Arrival::Link(link.to_owned()),
        (sign @ ("+" | "-"), length) => Arrival::Copied { length: length.parse().unwrap_or(0), is_copied: sign == "+" },
        (_, name) => Arrival::File(name.into()),
    };
    std::iter::from_fn(host::next_arrival).map(arrival).collect()
}

pub fn set_title(_: &egui::Context, title: &str) {
    host::set_title(title);
}

pub fn set_full_screen(_: &egui::Context, is_full: bool) {
    host::set_full_screen(is_full);
}

/// Puts a link into the address, or with an empty one takes it out. Returns the whole address.
pub fn show_link(link: &str) -> Option<String> {
    Some(host::show_link(link))
}

/// Whether the main pointer is a finger. That is known before the first touch.
pub fn is_touched(_: &egui::Context) -> bool {
    host::is_touched()
}

/// How it has gone arrives later.
pub fn copy_link(address: &str) {
    host::copy_link(address);
}
