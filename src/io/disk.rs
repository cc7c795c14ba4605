//! The calls that a network or a cluster's disk may refuse, and that a save can do without.

use std::fs::{File, Permissions, TryLockError};
use std::io::{self, ErrorKind};

/// How systems say that a disk has no such call, where Rust has no kind of error for it: `ERROR_INVALID_FUNCTION` and
/// `ERROR_NOT_SUPPORTED`, or `ENOTTY` and `ENOTSUP`.
const UNSUPPORTED: &[i32] = match () {
    _ if cfg!(windows) => &[1, 50],
    _ if cfg!(target_os = "macos") => &[25, 45],
    _ => &[25],
};

#[derive(Clone, Copy, PartialEq)]
pub enum Call {
    Sync,
    SetPermissions,
    Lock,
}

/// Waits until a file is on the disk, if the disk can tell. A full or a failing one is an error.
pub fn sync(file: &File) -> io::Result<()> {
    let is_refusal = |error: &io::Error| {
        matches!(error.kind(), ErrorKind::InvalidInput | ErrorKind::Unsupported | ErrorKind::PermissionDenied)
            || error.raw_os_error().is_some_and(|code| UNSUPPORTED.contains(&code))
    };
    injected(Call::Sync)
        .and_then(|()| file.sync_all())
        .or_else(|error| if is_refusal(&error) { Ok(()) } else { Err(error) })
}

/// As far as the disk allows.
pub fn set_permissions(file: &File, permissions: Permissions) {
    let _ = injected(Call::SetPermissions).and_then(|()| file.set_permissions(permissions));
}

/// Whether the lock was got; `None` if the disk has no locks.
pub fn try_lock(file: &File) -> Option<bool> {
    match injected(Call::Lock).map_err(TryLockError::Error).and_then(|()| file.try_lock()) {
        Ok(()) => Some(true),
        Err(TryLockError::WouldBlock) => Some(false),
        Err(TryLockError::Error(_)) => None,
    }
}

#[cfg(not(test))]
fn injected(_: Call) -> io::Result<()> {
    Ok(())
}

#[cfg(test)]
thread_local! {
    /// The calls that fail on a test's thread.
    pub static FAILING: std::cell::RefCell<Vec<(Call, ErrorKind)>> = Default::default();
}

#[cfg(test)]
fn injected(call: Call) -> io::Result<()> {
    let failure = FAILING.with_borrow(|failing| failing.iter().find(|(own, _)| *own == call).copied());
    failure.map_or(Ok(()), |(_, kind)| Err(kind.into()))
}
