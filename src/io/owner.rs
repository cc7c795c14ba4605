//! Which process a hidden file belongs to, and whether that has ended.

use std::sync::LazyLock;

/// A hash of where process numbers mean the same: the machine, and on Linux the container.
static MACHINE: LazyLock<String> = LazyLock::new(|| {
    let container = std::fs::read_link("/proc/self/ns/pid").unwrap_or_default();
    format!("{:08x}", crc32fast::hash(format!("{}{}", host_name().display(), container.display()).as_bytes()))
});

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Owner {
    Running,
    Ended,
    /// It is on another machine, or not named.
    Unknown,
}

/// This process, as it stands in a file's name or text.
pub fn own_mark() -> String {
    format!("{}-{}", *MACHINE, std::process::id())
}

impl Owner {
    /// Of a text that begins with a mark.
    pub fn of(text: &str) -> Self {
        let mut parts = text.trim().split('-');
        match (parts.next(), parts.next().and_then(|number| number.parse().ok())) {
            (Some(machine), Some(process)) if machine == *MACHINE && has_ended(process) => Self::Ended,
            (Some(machine), Some(_)) if machine == *MACHINE => Self::Running,
            _ => Self::Unknown,
        }
    }
}

#[cfg(not(target_family = "wasm"))]
use gethostname::gethostname as host_name;

#[cfg(not(target_family = "wasm"))]
fn has_ended(process: u32) -> bool {
    process_alive::state(process.into()) == process_alive::State::Dead
}

#[cfg(target_family = "wasm")]
use std::ffi::OsString;

#[cfg(target_family = "wasm")]
fn host_name() -> OsString {
    OsString::new()
}

#[cfg(target_family = "wasm")]
fn has_ended(_: u32) -> bool {
    false
}
