//! Data to standard output; progress and messages to standard error.

use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::Ending;
use crate::error::{Error, Result};
use crate::progress::Progress;
use crate::solution::Solution;

const BAR_STEPS: f64 = 1000.0;

pub fn say(message: impl std::fmt::Display) {
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{message}");
}

/// A reader that has seen enough, such as `head`, is no failure.
pub fn print_with(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Ending> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::writing(Path::new("standard output"))(error))
        }
        _ => Ok(Ending::Done),
    }
}

pub fn print(text: impl std::fmt::Display) -> Result<Ending> {
    print_with(|out| write!(out, "{text}"))
}

pub fn print_json(value: &impl serde::Serialize) -> Result<Ending> {
    print_with(|out| {
        serde_json::to_writer_pretty(&mut *out, value).map_err(io::Error::from).and_then(|()| writeln!(out))
    })
}

pub fn warn_about(solution: &Solution) {
    let summary = solution.summary();
    summary.warnings.iter().for_each(|warning| say(format!("warning: {warning}")));
    summary.findings.iter().for_each(|finding| say(format!("finding: {finding}")));
}

/// Opens a result and passes its warnings on.
pub fn open(path: &Path) -> Result<Solution> {
    Solution::open(path).inspect(warn_about)
}

/// A progress bar, shown on a terminal only, and the progress that moves it. Ctrl-C cancels; a second one kills.
pub fn progress() -> (ProgressBar, Progress) {
    let style =
        ProgressStyle::with_template("{bar:30} {percent:>3} % {msg}").unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(BAR_STEPS as u64).with_style(style).with_finish(ProgressFinish::AndClear);
    let cancel = Arc::new(AtomicBool::new(false));
    let moved = bar.downgrade();
    cancel_on_signal(&cancel);
    (
        bar,
        Progress::new(cancel, move |share| {
            moved.upgrade().iter().for_each(|bar| bar.set_position((share * BAR_STEPS) as u64))
        }),
    )
}

/// Without a handler a signal still ends the program, and result files are made to survive that.
fn cancel_on_signal(cancel: &Arc<AtomicBool>) {
    let flag = cancel.clone();
    let handled = ctrlc::try_set_handler(move || {
        if flag.swap(true, Ordering::Relaxed) {
            std::process::exit(3);
        }
    });
    // That fails if a signal is ignored, as the hang-up is under nohup. The hang-up is then left as it is.
    #[cfg(unix)]
    for signal in [signal_hook::consts::SIGINT, signal_hook::consts::SIGTERM].into_iter().filter(|_| handled.is_err()) {
        let _ = signal_hook::flag::register_conditional_shutdown(signal, 3, cancel.clone())
            .and_then(|_| signal_hook::flag::register(signal, cancel.clone()));
    }
    #[cfg(not(unix))]
    drop(handled);
}
