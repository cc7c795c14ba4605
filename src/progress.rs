//! How far a long piece of work has come, and the means to end it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::error::{Error, Result};

/// Hears how far an export, a picture or a sweep has come, and can end it. The default does neither.
#[derive(Clone)]
pub struct Progress {
    pub(crate) cancel: Arc<AtomicBool>,
    listener: Arc<dyn Fn(f64) + Send + Sync>,
}

impl Progress {
    /// `listener` hears the share of the work that is done. Setting `cancel` ends the work with [`Error::Interrupted`].
    pub fn new(cancel: Arc<AtomicBool>, listener: impl Fn(f64) + Send + Sync + 'static) -> Self {
        Self { cancel, listener: Arc::new(listener) }
    }

    /// Fails once the work has been cancelled.
    pub(crate) fn report(&self, done: usize, total: usize) -> Result<()> {
        (self.listener)(done as f64 / total.max(1) as f64);
        if self.is_cancelled() { Err(Error::Interrupted) } else { Ok(()) }
    }

    /// That of one of `count` equal parts of the work.
    pub(crate) fn of_part(&self, index: usize, count: usize) -> Self {
        let whole = self.listener.clone();
        Self::new(self.cancel.clone(), move |share| whole((index as f64 + share) / count as f64))
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancel.load(Ordering::Relaxed)
    }
}

impl Default for Progress {
    fn default() -> Self {
        Self::new(Arc::default(), |_| {})
    }
}
