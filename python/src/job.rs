//! Work that runs without the GIL, and the handle by which Python watches and stops it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use porowave::{Error, Progress};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::convert::exception;

#[pyclass(frozen, module = "porowave._core")]
#[derive(Default)]
pub struct Job {
    pub cancelled: Arc<AtomicBool>,
    /// The bits of the share that is done.
    share: Arc<AtomicU64>,
    /// `None` for the pool that all work shares.
    threads: Option<usize>,
}

#[pymethods]
impl Job {
    #[new]
    fn new(threads: Option<usize>) -> Self {
        Self { threads, ..Self::default() }
    }

    fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    fn share(&self) -> f64 {
        f64::from_bits(self.share.load(Ordering::Relaxed))
    }
}

impl Job {
    pub fn report(&self, share: f64) {
        self.share.store(share.to_bits(), Ordering::Relaxed);
    }

    pub fn progress(&self) -> Progress {
        let share = self.share.clone();
        Progress::new(self.cancelled.clone(), move |done| share.store(done.to_bits(), Ordering::Relaxed))
    }

    pub fn run<T: Send>(&self, py: Python, work: impl FnOnce() -> Result<T, Error> + Send) -> PyResult<T> {
        let pool = self.threads.map_or_else(shared_pool, new_pool).map_err(exception)?;
        let outcome = py.detach(|| catch_unwind(AssertUnwindSafe(|| pool.install(work))));
        let bug = |_| Err(Error::Failed("internal error, which is a bug in Porowave".into()));
        outcome.unwrap_or_else(bug).map_err(exception)
    }
}

/// Runs short work that nobody watches.
pub fn run<T: Send>(py: Python, work: impl FnOnce() -> Result<T, Error> + Send) -> PyResult<T> {
    Job::default().run(py, work)
}

fn new_pool(threads: usize) -> Result<Arc<ThreadPool>, Error> {
    let pool = ThreadPoolBuilder::new().num_threads(threads).build();
    pool.map(Arc::new).map_err(|error| Error::Failed(format!("cannot start threads: {error}")))
}

/// A forked process inherits a pool without its threads, and would wait for them forever. So each process has its own.
fn shared_pool() -> Result<Arc<ThreadPool>, Error> {
    static POOL: Mutex<Option<(u32, Arc<ThreadPool>)>> = Mutex::new(None);
    let mut known = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, pool)) = known.as_ref().filter(|(process, _)| *process == std::process::id()) {
        return Ok(pool.clone());
    }
    let pool = new_pool(0)?;
    // Dropping the parent's pool would take locks that its threads may hold.
    std::mem::forget(known.replace((std::process::id(), pool.clone())));
    Ok(pool)
}
