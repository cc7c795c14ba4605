//! What a command may replace: only a file of the kind that it writes.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::error::{Error, Result};
use crate::input;
use crate::scenario::limits;

#[derive(Clone, Copy)]
pub enum Kind {
    Result,
    Scenario,
    /// A picture, a movie or an export, by its extension.
    Format(&'static str),
    /// Text that has these words near its start.
    Marked(&'static str),
}

impl Kind {
    fn is_of(self, path: &Path, start: &[u8]) -> bool {
        let has = |mark: &str| start.windows(mark.len()).any(|window| window == mark.as_bytes());
        match self {
            Self::Result => super::result::is_result(path),
            Self::Scenario => {
                let table = input::read_text(path, limits::FILE_MB).and_then(|text| input::toml::parse(&text, ""));
                table.is_ok_and(|(_, table)| table.contains_key("domain") && table.contains_key("layer"))
            }
            Self::Format("png" | "apng") => start.starts_with(b"\x89PNG"),
            Self::Format("gif") => start.starts_with(b"GIF8"),
            Self::Format("pdf") => start.starts_with(b"%PDF"),
            Self::Format("nc") => start.starts_with(b"CDF"),
            Self::Format("mp4") => has("ftyp"),
            Self::Format("svg") => has("<svg"),
            Self::Format("pvd") => has("<VTKFile") && has("Collection"),
            Self::Format("vtu") => has("<VTKFile") && has("UnstructuredGrid"),
            // Logs, tables and points are CSV too.
            Self::Format(_) => start.starts_with(b"# # Porowave "),
            Self::Marked(mark) => has(mark),
        }
    }

    fn name(self) -> String {
        match self {
            Self::Result => "a Porowave result".into(),
            Self::Scenario => "a scenario (.toml)".into(),
            Self::Format("csv") | Self::Marked(_) => "one that this command has written".into(),
            Self::Format(extension) => format!("a .{extension} file"),
        }
    }
}

/// Fails if a file of another kind lies at `path`. An empty file, a pipe or a device has nothing to lose.
pub fn check(path: &Path, kind: Kind) -> Result<()> {
    if !path.metadata().is_ok_and(|metadata| metadata.is_file() && metadata.len() > 0) {
        return Ok(());
    }
    let mut start = Vec::new();
    File::open(path).and_then(|file| file.take(4096).read_to_end(&mut start)).map_err(Error::reading(path))?;
    match kind.is_of(path, &start) {
        true => Ok(()),
        false => Err(Error::input(format!(
            "{} exists and is not {}, so it was left alone; name another output, or remove it",
            path.display(),
            kind.name()
        ))),
    }
}
