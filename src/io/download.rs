//! In a browser, a file is written to memory and published as a download.

use std::cell::RefCell;
use std::io::{self, Write};
use std::path::Path;

use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen(js_namespace = porowaveHost)]
extern "C" {
    fn download(name: &str, parts: &Array);
}

/// The bytes so far, outside the program's memory, which never shrinks.
#[derive(Default)]
pub struct Parts(RefCell<Vec<Uint8Array>>);

impl Write for &Parts {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().push(bytes.into());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub struct Draft {
    pub file: Parts,
    name: String,
}

impl Draft {
    pub fn new(path: &Path) -> io::Result<Self> {
        Ok(Self { file: Parts::default(), name: path.file_name().unwrap_or_default().to_string_lossy().into_owned() })
    }

    pub fn temporary_path(&self) -> Option<&Path> {
        None
    }

    pub fn publish(&mut self) -> io::Result<()> {
        download(&self.name, &self.file.0.take().into_iter().collect());
        Ok(())
    }
}
