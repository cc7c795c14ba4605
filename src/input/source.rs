//! Where the bytes of a named file come from: the disk, or in a browser the files that the user has handed over.

use std::io::{self, Read};
use std::path::Path;

#[cfg(not(target_family = "wasm"))]
pub fn open(path: &Path) -> io::Result<impl Read + use<>> {
    std::fs::File::open(path)
}

/// A pipe is none: a look at it would use up its bytes.
#[cfg(not(target_family = "wasm"))]
pub fn is_file(path: &Path) -> bool {
    path.is_file()
}

#[cfg(target_family = "wasm")]
pub use browser::{is_file, open};

#[cfg(target_family = "wasm")]
mod browser {
    use js_sys::Uint8Array;
    use wasm_bindgen::prelude::wasm_bindgen;

    use super::{Path, Read, io};

    #[wasm_bindgen(js_namespace = porowaveHost)]
    extern "C" {
        #[wasm_bindgen(js_name = givenFile)]
        fn given_file(name: &str) -> Option<Uint8Array>;
    }

    /// The part of a file that has not been read. It stays outside the program's memory.
    pub struct Rest(Uint8Array);

    impl Read for Rest {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            let count = self.0.length().min(buffer.len() as u32);
            self.0.subarray(0, count).copy_to(&mut buffer[..count as usize]);
            self.0 = self.0.subarray(count, self.0.length());
            Ok(count as usize)
        }
    }

    /// A browser tells a file's name, but not its folder.
    pub fn open(path: &Path) -> io::Result<Rest> {
        let remedy = "it was not handed to this page; choose or drop it together with the file that names it";
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        given_file(&name).map(Rest).ok_or_else(|| io::Error::new(io::ErrorKind::NotFound, remedy))
    }

    pub fn is_file(path: &Path) -> bool {
        open(path).is_ok()
    }
}
