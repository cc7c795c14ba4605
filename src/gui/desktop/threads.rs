//! Work beside the window's own thread.

use std::thread::JoinHandle;

use crate::error::{Error, Result};

pub struct Worker(JoinHandle<()>);

pub fn spawn(work: impl FnOnce() + Send + 'static) -> Worker {
    Worker(std::thread::spawn(work))
}

impl Worker {
    pub fn wait(self) {
        // Its work has reported its own failures.
        let _ = self.0.join();
    }
}

/// Runs long work on threads of its own, so that pictures, which use the global pool, never queue behind it.
pub fn on_own_threads<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    let pool = rayon::ThreadPoolBuilder::new().build();
    pool.map_err(|error| Error::Failed(format!("cannot start threads: {error}")))?.install(work)
}
