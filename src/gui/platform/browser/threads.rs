//! Work beside the window. Solving and painting go to workers, and shorter work is done between two frames.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use wasm_bindgen::closure::Closure;

use super::{crew, host, painter, solver};
use crate::error::Result;
use crate::gui::platform::terms::{Commission, SketchOrder};
use crate::progress::Progress;
use crate::render::picture::Picture;
use crate::solution::Solution;
use crate::study::sweep::{Folder, SharedAgenda};

/// Dropping it ends the errand, if it has one.
#[derive(Default)]
pub struct Worker(Option<u32>);

impl Worker {
    /// A page cannot wait, and a download is whole or not there.
    pub fn wait(self) {}
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.0.into_iter().for_each(host::end_errand);
    }
}

pub fn spawn(work: impl FnOnce() + 'static) -> Worker {
    host::soon(Closure::once_into_js(work));
    Worker::default()
}

pub fn on_own_threads<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    work()
}

/// Hands over the solution after each slab. An error is the last message.
pub fn solve(
    begin: impl FnOnce() -> Result<Solution>,
    _: Arc<AtomicBool>,
    reply: impl Fn(Result<Solution>) + 'static,
) -> Worker {
    Worker(begin().map_err(|error| reply(Err(error))).ok().and_then(|solution| solver::start(solution, reply)))
}

pub fn sketch(order: SketchOrder, _: Arc<AtomicBool>, reply: impl Fn(Result<Solution>) + 'static) -> Worker {
    Worker(solver::start_sketch(order, reply))
}

pub fn paint(commission: Commission, reply: impl FnOnce(Result<Vec<Picture>>) + 'static) -> Worker {
    painter::start(commission, reply);
    Worker::default()
}

/// Its cases end when the agenda is stopped.
pub fn work_off(
    agenda: SharedAgenda,
    _: Option<Arc<Folder>>,
    progress: Progress,
    reply: impl Fn(Result<()>) + 'static,
) -> Worker {
    crew::start(crew::Crew { agenda, progress, reply: Box::new(reply) });
    Worker::default()
}
