//! The `.pwr` result file. `docs/formats.md` specifies it.
//!
//! It is a list of checksummed records, so it can grow slab by slab and is readable up to any point of failure.

mod payload;
mod read;
mod write;

use serde::{Deserialize, Serialize};

use crate::solution::Method;
pub use read::is_result;
pub use write::Writer;

const MAGIC: &[u8; 8] = b"POROWAVE";
/// The newest format that this version reads, and the one it writes.
const FORMAT: u32 = 1;

const HEADER: &[u8; 4] = b"HEAD";
const ROOTS: &[u8; 4] = b"ROOT";
const SLAB: &[u8; 4] = b"SLAB";
const END: &[u8; 4] = b"DONE";

#[derive(Serialize, Deserialize)]
struct Header {
    /// The version of Porowave that wrote the file.
    program: String,
    scenario: String,
    #[serde(flatten)]
    method: Method,
}

#[cfg(test)]
mod tests;
