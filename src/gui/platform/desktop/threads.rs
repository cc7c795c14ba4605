//! Work beside the window's own thread.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::thread::JoinHandle;

use crate::error::{Error, Result, contain_panic};
use crate::gui::platform::terms::{Commission, SketchOrder};
use crate::progress::Progress;
use crate::render::picture::Picture;
use crate::solution::Solution;
use crate::study::sweep::{self, Folder, SharedAgenda};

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

/// Hands over the solution after each slab. An error is the last message.
pub fn solve(
    begin: impl FnOnce() -> Result<Solution> + Send + 'static,
    cancel: Arc<AtomicBool>,
    reply: impl Fn(Result<Solution>) + Send + Sync + 'static,
) -> Worker {
    spawn(move || {
        let hand_over = |solution: &Solution| {
            reply(Ok(solution.clone()));
            Ok(())
        };
        let run = || {
            let mut solution = begin()?;
            on_own_threads(|| solution.advance(&cancel, hand_over))?;
            // The reason why a run ended early comes after its last slab.
            if solution.halt.is_some() { hand_over(&solution) } else { Ok(()) }
        };
        contain_panic(run).unwrap_or_else(|error| reply(Err(error)));
    })
}

pub fn sketch(
    SketchOrder { scenario, settings, until }: SketchOrder,
    cancel: Arc<AtomicBool>,
    reply: impl FnOnce(Result<Solution>) + Send + 'static,
) -> Worker {
    spawn(move || {
        reply(contain_panic(|| on_own_threads(|| crate::solver::sketch(&scenario, settings, until, &cancel))))
    })
}

pub fn paint(commission: Commission, reply: impl FnOnce(Result<Vec<Picture>>) + Send + 'static) -> Worker {
    spawn(move || reply(contain_panic(|| Ok(commission.paint()))))
}

/// Solves a sweep's cases into its folder. One that the user has named gets its table and pictures anew.
pub fn work_off(
    agenda: SharedAgenda,
    folder: Option<Arc<Folder>>,
    progress: Progress,
    reply: impl FnOnce(Result<()>) + Send + 'static,
) -> Worker {
    let work = move || {
        let folder = folder.ok_or_else(|| Error::Failed("the sweep has no folder".into()))?;
        let is_solving = agenda.lock().is_solving();
        let present = || agenda.lock().sweep.clone();
        if is_solving {
            folder.prepare(&present()).inspect_err(|_| agenda.lock().stop())?;
        }
        sweep::work_off(&agenda, &folder, &progress)?;
        if is_solving && !folder.is_scratch() {
            let outcomes = agenda.lock().outcomes.clone();
            on_own_threads(|| present().save(&outcomes, &folder, &folder.path, &progress))?;
        }
        Ok(())
    };
    spawn(move || reply(contain_panic(work)))
}
