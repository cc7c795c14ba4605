//! Files written in the background, in the order asked for.

use std::path::{Path, PathBuf};
use std::sync::mpsc;

use super::threads::{self, Worker};
use crate::error::Result;

type Order = (PathBuf, Box<dyn FnOnce(&Path) -> Result<()> + Send>);

/// Dropping it waits for what is left to write.
pub struct Writer {
    running: Option<(mpsc::Sender<Order>, Worker)>,
    failures: mpsc::Receiver<String>,
}

impl Writer {
    pub fn new() -> Self {
        let ((orders, inbox), (complaints, failures)) = (mpsc::channel::<Order>(), mpsc::channel());
        let worker = threads::spawn(move || {
            while let Ok(first) = inbox.recv() {
                let mut waiting: Vec<Order> = [first].into_iter().chain(inbox.try_iter()).collect();
                while !waiting.is_empty() {
                    let (path, write) = waiting.remove(0);
                    let is_superseded = waiting.iter().any(|(later, _)| *later == path);
                    if !is_superseded && let Err(error) = write(&path) {
                        // Nobody listens once the window has closed.
                        let _ = complaints.send(error.to_string());
                    }
                }
            }
        });
        Self { running: Some((orders, worker)), failures }
    }

    pub fn order(&self, path: PathBuf, write: impl FnOnce(&Path) -> Result<()> + Send + 'static) {
        if let Some((orders, _)) = &self.running {
            // The worker ends only when the sender is dropped.
            let _ = orders.send((path, Box::new(write)));
        }
    }

    pub fn failure(&self) -> Option<String> {
        self.failures.try_iter().last()
    }
}

impl Drop for Writer {
    fn drop(&mut self) {
        if let Some((orders, worker)) = self.running.take() {
            drop(orders);
            worker.wait();
        }
    }
}
