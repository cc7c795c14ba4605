//! The `.pwr` result file. `docs/formats.md` specifies it.
//!
//! It is a list of checksummed records, so it can grow slab by slab and is readable up to any point of failure.

mod packing;
mod payload;
mod read;
#[cfg(any(test, target_family = "wasm"))]
pub mod relay;
mod write;

use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::scenario::Scenario;
use crate::solution::{Method, Settings, Solution};
pub use read::{is_result, is_whole};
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

impl Header {
    fn of(solution: &Solution) -> Self {
        Self {
            program: crate::VERSION.to_owned(),
            scenario: solution.scenario().to_toml(),
            method: solution.settings.0,
        }
    }

    /// One that has no slab yet. `name` is that of the file.
    fn solution(&self, name: &str) -> Result<Solution> {
        let scenario = Scenario::from_source(&self.scenario, &format!("the scenario in {name}"), None)?;
        Solution::new(&scenario, Settings(self.method))
    }
}

#[cfg(test)]
mod tests;
