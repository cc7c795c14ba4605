//! What `web/page.js` does for the program.

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

use crate::error::{Error, Result};

#[wasm_bindgen(js_namespace = porowaveHost)]
extern "C" {
    pub fn canvas() -> eframe::web_sys::HtmlCanvasElement;
    /// `wake` is to be called whenever something has arrived.
    pub fn opened(wake: JsValue);
    #[wasm_bindgen(js_name = cannotOpen)]
    pub fn cannot_open(cause: JsValue);
    /// Notes why the program is about to end.
    pub fn crashing(cause: &str);
    pub fn soon(work: JsValue);
    pub fn cores() -> u32;

    /// A file's name after a `/`, a link after a `#`, or the length of a link after `+` if it was copied and `-` if not.
    #[wasm_bindgen(js_name = nextArrival)]
    pub fn next_arrival() -> Option<String>;
    /// `reply` gets the file's name, or nothing.
    pub fn pick(extensions: &str, reply: JsValue);
    pub fn download(name: &str, parts: Vec<Uint8Array>);
    #[wasm_bindgen(js_name = setTitle)]
    pub fn set_title(title: &str);
    #[wasm_bindgen(js_name = setFullScreen)]
    pub fn set_full_screen(is_full: bool);
    #[wasm_bindgen(js_name = copyLink)]
    pub fn copy_link(address: &str);
    #[wasm_bindgen(js_name = isTouched)]
    pub fn is_touched() -> bool;
    /// Returns the whole address.
    #[wasm_bindgen(js_name = showLink)]
    pub fn show_link(link: &str) -> String;

    /// The keys `work` and `view` belong to this tab, and others to all.
    pub fn recall(key: &str) -> Option<String>;
    pub fn keep(key: &str, text: &str);
    /// Why something could not be kept, once.
    #[wasm_bindgen(js_name = storageFailure)]
    pub fn storage_failure() -> Option<String>;
    /// The work of tabs that have been closed. It is theirs until this tab's work is next kept.
    #[wasm_bindgen(js_name = orphanedWork)]
    pub fn orphaned_work() -> Vec<String>;

    /// Returns the errand's number.
    #[wasm_bindgen(js_name = startErrand)]
    fn start_errand(role: &str, order: Uint8Array, listener: JsValue) -> u32;
    #[wasm_bindgen(js_name = endErrand)]
    pub fn end_errand(number: u32);
    /// In a worker: sends bytes to the page.
    pub fn report(bytes: Uint8Array);
}

/// Has a worker carry out an order. `listener` gets its reports, then an error if it fails, and is dropped at the end.
pub fn errand(role: &str, order: &[u8], listener: impl FnMut(Result<Vec<u8>>) + 'static) -> u32 {
    let mut listener = Some(listener);
    let hear = move |news: JsValue| match (news.as_string(), news.dyn_ref::<Uint8Array>()) {
        (_, Some(bytes)) => listener.iter_mut().for_each(|listener| listener(Ok(bytes.to_vec()))),
        (Some(cause), _) => listener.take().iter_mut().for_each(|listener| listener(Err(Error::Failed(cause.clone())))),
        (None, None) => listener = None,
    };
    start_errand(role, order.into(), Closure::<dyn FnMut(JsValue)>::new(hear).into_js_value())
}

/// A panic cannot be caught here, so its message is handed over before the program ends.
#[wasm_bindgen(start)]
fn begin() {
    std::panic::set_hook(Box::new(|panic| {
        // An end without a message counts as lack of memory. Some libraries report that by a panic.
        let text = panic.payload_as_str().unwrap_or_default().to_lowercase();
        let is_out_of_memory = text.contains("allocat") && text.contains("failed") && !text.contains("assertion");
        if !is_out_of_memory {
            crashing(&panic.to_string());
        }
    }));
}
