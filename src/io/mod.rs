//! Result files, exports, pictures and the import of logs and sections.

pub mod atomic;
pub mod disk;
#[cfg(target_family = "wasm")]
mod download;
mod draft;
pub mod export;
pub mod guard;
pub mod lock;
pub mod log;
mod owner;
mod pace;
pub mod picture;
pub mod result;
pub mod section;
pub mod table;
pub mod video;

use std::path::Path;

use crate::error::{Error, Result};
use crate::solution::Solution;

/// Which of the `known` extensions a file has.
pub fn extension(path: &Path, known: &[&'static str]) -> Result<&'static str> {
    let given = path.extension().unwrap_or_default();
    known.iter().copied().find(|extension| given.eq_ignore_ascii_case(extension)).ok_or_else(|| {
        Error::input(format!(
            "cannot tell what to write to {}; end its name in .{}",
            path.display(),
            known.join(" or .")
        ))
    })
}

/// The version, the method and any warnings and findings as TOML comments, and then the scenario.
pub fn provenance(solution: &Solution) -> String {
    let summary = solution.summary();
    let remarks = summary.warnings.iter().chain(&summary.findings).map(|remark| format!("# {remark}\n"));
    let head = format!("# Porowave {}, {}\n", crate::VERSION, solution.settings);
    [head].into_iter().chain(remarks).chain([solution.scenario().to_toml()]).collect()
}

#[cfg(test)]
mod tests;
