//! How far a long piece of work has come, and the means to end it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::error::{Error, Result};

#[derive(Clone)]
pub struct Progress {
    pub cancel: Arc<AtomicBool>,
    listener: Arc<dyn Fn(f64) + Send + Sync>,
}

impl Progress {
    /// `listener` hears the share of the work that is done.
    pub fn new(cancel: Arc<AtomicBool>, listener: impl Fn(f64) + Send + Sync + 'static) -> Self {
        Self { cancel, listener: Arc::new(listener) }
    }

    /// Fails once the work has been cancelled.
    pub fn report(&self, done: usize, total: usize) -> Result<()> {
        (self.listener)(done as f64 / total.max(1) as f64);
        if self.is_cancelled() { Err(Error::Interrupted) } else { Ok(()) }
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancel.load(Ordering::Relaxed)
    }
}

impl Default for Progress {
    fn default() -> Self {
        Self::new(Arc::default(), |_| {})
    }
}
