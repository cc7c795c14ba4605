//! Work off the UI thread. A panic there becomes an error.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError, mpsc};

use eframe::egui;

use crate::error::{Result, contain_panic};
use crate::gui::platform::terms::{Commission, SketchOrder};
use crate::gui::platform::threads::{self, Worker};
use crate::progress::Progress;
use crate::render::picture::Picture;
use crate::solution::Solution;

/// What all background work of a window shares.
#[derive(Clone)]
pub struct Jobs {
    ctx: egui::Context,
    running: Arc<AtomicUsize>,
    failures: Arc<Mutex<Vec<String>>>,
}

/// A job's way to the window.
pub struct Outbox<T> {
    sender: mpsc::Sender<Result<T>>,
    pub progress: Progress,
    /// It comes last, so that the window finds the channel closed when it is woken.
    ticket: Ticket,
}

/// A job counts as running until this is dropped.
struct Ticket(Jobs);

impl Drop for Ticket {
    fn drop(&mut self) {
        self.0.running.fetch_sub(1, Ordering::SeqCst);
        self.0.ctx.request_repaint();
    }
}

/// A piece of work under way. Dropping it cancels it.
pub struct Job<T> {
    receiver: mpsc::Receiver<Result<T>>,
    cancel: Arc<AtomicBool>,
    per_mille: Arc<AtomicUsize>,
    is_over: bool,
    worker: Option<Worker>,
}

impl<T> Outbox<T> {
    pub fn send(&self, message: Result<T>) {
        // A window that no longer listens has cancelled the job.
        let _ = self.sender.send(message);
        self.ticket.0.ctx.request_repaint();
    }
}

impl Jobs {
    pub fn new(ctx: &egui::Context) -> Self {
        Self { ctx: ctx.clone(), running: Arc::default(), failures: Arc::default() }
    }

    /// Has the platform start some work, which ends by dropping the outbox.
    pub fn delegate<T>(&self, start: impl FnOnce(Outbox<T>) -> Worker) -> Job<T> {
        let ((sender, receiver), cancel, per_mille) =
            (mpsc::channel(), Arc::<AtomicBool>::default(), Arc::<AtomicUsize>::default());
        let (ctx, shown) = (self.ctx.clone(), per_mille.clone());
        let progress = Progress::new(cancel.clone(), move |share| {
            shown.store((1000.0 * share) as usize, Ordering::Relaxed);
            ctx.request_repaint();
        });
        self.running.fetch_add(1, Ordering::SeqCst);
        let worker = start(Outbox { sender, progress, ticket: Ticket(self.clone()) });
        Job { receiver, cancel, per_mille, is_over: false, worker: Some(worker) }
    }

    /// Starts work that may send messages on its way. An error is its last message.
    pub fn stream<T: Send + 'static>(&self, work: impl FnOnce(&Outbox<T>) -> Result<()> + Send + 'static) -> Job<T> {
        self.delegate(|outbox| {
            threads::spawn(move || contain_panic(|| work(&outbox)).unwrap_or_else(|error| outbox.send(Err(error))))
        })
    }

    /// Solves what is missing of a solution, and sends it after each slab.
    pub fn solve(&self, begin: impl FnOnce() -> Result<Solution> + Send + 'static) -> Job<Solution> {
        self.delegate(|outbox| threads::solve(begin, outbox.progress.cancel.clone(), move |news| outbox.send(news)))
    }

    pub fn sketch(&self, order: SketchOrder) -> Job<Solution> {
        self.delegate(|outbox| threads::sketch(order, outbox.progress.cancel.clone(), move |rough| outbox.send(rough)))
    }

    pub fn paint(&self, commission: Commission) -> Job<Vec<Picture>> {
        self.delegate(|outbox| threads::paint(commission, move |pictures| outbox.send(pictures)))
    }

    /// Starts work with one answer.
    pub fn start<T: Send + 'static>(&self, work: impl FnOnce(&Progress) -> Result<T> + Send + 'static) -> Job<T> {
        self.stream(|outbox| work(&outbox.progress).map(|answer| outbox.send(Ok(answer))))
    }

    #[cfg(test)]
    pub fn are_idle(&self) -> bool {
        self.running.load(Ordering::SeqCst) == 0
    }

    /// What went wrong in work that has nobody else to tell.
    pub fn take_failures(&self) -> Vec<String> {
        std::mem::take(&mut self.failures.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl<T> Job<T> {
    /// The next message, if one has come.
    pub fn poll(&mut self) -> Option<Result<T>> {
        let message = self.receiver.try_recv();
        self.is_over |= matches!(message, Err(mpsc::TryRecvError::Disconnected));
        message.ok()
    }

    /// Whether [`Self::poll`] has seen the end.
    pub fn is_over(&self) -> bool {
        self.is_over
    }

    /// Asks the work to end. It may still have a last message.
    pub fn cancel(&self) {
        self.cancel.store(true, Ordering::Relaxed);
    }

    /// Blocks until the work has ended.
    pub fn wait(&mut self) {
        self.worker.take().into_iter().for_each(Worker::wait);
    }

    pub fn share_done(&self) -> f32 {
        self.per_mille.load(Ordering::Relaxed) as f32 / 1000.0
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.cancel();
    }
}

/// An answer that follows a changing question. While one is worked out, only the newest question waits.
pub struct Latest<Q, A> {
    answer: Option<(Q, A)>,
    /// The question last put, whether or not it was answered.
    asked: Option<Q>,
    job: Option<Job<A>>,
}

impl<Q, A> Default for Latest<Q, A> {
    fn default() -> Self {
        Self { answer: None, asked: None, job: None }
    }
}

impl<Q: Clone + PartialEq + Send + 'static, A: Send + 'static> Latest<Q, A> {
    /// The newest answer with its question, which may be an earlier one.
    pub fn ask(&mut self, jobs: &Jobs, question: Q, work: fn(&Q) -> A) -> Option<&(Q, A)> {
        self.ask_by(jobs, question, |jobs, question| jobs.start(move |_| Ok(work(&question))))
    }

    /// The same, for work that `start` sets going.
    pub fn ask_by(&mut self, jobs: &Jobs, question: Q, start: impl FnOnce(&Jobs, Q) -> Job<A>) -> Option<&(Q, A)> {
        self.collect(jobs);
        if self.job.is_none() && self.asked.as_ref() != Some(&question) {
            self.asked = Some(question.clone());
            self.job = Some(start(jobs, question));
        }
        self.answer.as_ref()
    }

    pub fn collect(&mut self, jobs: &Jobs) {
        match self.job.as_mut().and_then(Job::poll) {
            None => return,
            Some(Ok(answer)) => self.answer = self.asked.clone().zip(Some(answer)),
            Some(Err(error)) => {
                self.answer = None;
                jobs.failures.lock().unwrap_or_else(PoisonError::into_inner).push(error.to_string());
            }
        }
        self.job = None;
    }

    pub fn answer(&self) -> Option<&(Q, A)> {
        self.answer.as_ref()
    }
}
