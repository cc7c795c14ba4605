//! The threads that work off an agenda.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::agenda::SharedAgenda;
use super::folder::Folder;
use crate::error::{Error, Result, contain_panic};
use crate::progress::Progress;

/// How often the progress is told, and a cancellation is noticed, while no case ends.
const PULSE: Duration = Duration::from_millis(200);

/// Returns when nothing is left, or at the first file that cannot be written. It uses as many threads as rayon has.
pub fn work_off(agenda: &SharedAgenda, folder: &Folder, progress: &Progress) -> Result<()> {
    let cores = rayon::current_num_threads();
    let tell = || {
        let share = agenda.lock().share_done();
        progress.report((1e6 * share) as usize, 1_000_000).inspect_err(|_| agenda.lock().stop())
    };
    tell()?;
    // Whole cases side by side are quicker than one at a time on all cores.
    let hands = cores.min(agenda.lock().outstanding());
    let (ending, endings) = mpsc::channel();
    std::thread::scope(|scope| {
        for ending in vec![ending; hands] {
            scope.spawn(move || {
                while let Some(ended) = contain_panic(|| Ok(next_case(agenda, folder, cores))).transpose() {
                    let _ = ending.send(ended.flatten().inspect_err(|_| agenda.lock().stop()));
                }
            });
        }
        let mut outcome = Ok(());
        loop {
            outcome = match endings.recv_timeout(PULSE) {
                Err(RecvTimeoutError::Disconnected) => return outcome,
                Ok(Err(error)) => outcome.and(Err(error)),
                Ok(Ok(())) | Err(RecvTimeoutError::Timeout) => outcome.and_then(|()| tell()),
            };
        }
    })
}

/// `None` if no case waits.
fn next_case(agenda: &SharedAgenda, folder: &Folder, cores: usize) -> Option<Result<()>> {
    let (order, cancel) = agenda.lock().take()?;
    let case = order.case;
    // Each case has a pool of its own, or a waiting thread would start a further case in the middle of one.
    let threads = cores.div_ceil(agenda.lock().outstanding().max(1));
    let report = match rayon::ThreadPoolBuilder::new().num_threads(threads).build() {
        Ok(pool) => pool.install(|| order.carry_out(Some(folder), &cancel, |share| agenda.lock().advance(case, share))),
        Err(error) => Err(Error::Failed(format!("cannot start threads: {error}"))),
    };
    Some(match report {
        Err(Error::Interrupted) => Ok(()),
        report => report.map(|report| agenda.lock().finish(case, report)),
    })
}
