//! The cases of a sweep in workers: a new one for each, and several at a time.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use wasm_bindgen::prelude::*;
use web_time::Instant;

use super::host;
use crate::error::Result;
use crate::progress::Progress;
use crate::study::sweep::{Order, Outcome, Report, SharedAgenda};

/// Each has a copy of the program, and its own memory.
const MOST_WORKERS: u32 = 4;
/// Between two reports of how far a case has come.
const PULSE_SECONDS: f64 = 0.2;

/// It is dropped when the last case has ended.
pub struct Crew {
    pub agenda: SharedAgenda,
    pub progress: Progress,
    pub reply: Box<dyn Fn(Result<()>)>,
}

impl Drop for Crew {
    fn drop(&mut self) {
        (self.reply)(Ok(()));
    }
}

pub fn start(crew: Crew) {
    let crew = Rc::new(crew);
    (0..host::cores().clamp(1, MOST_WORKERS)).for_each(|_| next_case(crew.clone()));
}

fn next_case(crew: Rc<Crew>) {
    let Some((order, cancel)) = crew.agenda.lock().take() else { return };
    let case = order.case;
    let errand = Rc::new(Cell::new(0));
    let own_errand = errand.clone();
    let mut crew = Some(crew);
    errand.set(host::errand("solveCase", &order.into_bytes(), move |news| {
        let Some(own) = crew.take() else { return };
        let share = news.as_ref().ok().and_then(|bytes| bytes[..].try_into().ok()).map(f64::from_le_bytes);
        match share {
            Some(share) => own.agenda.lock().advance(case, share),
            None => {
                let report = news.and_then(|bytes| Report::from_bytes(&bytes));
                let report = report.unwrap_or_else(|error| Report { outcome: Outcome::failed(&error), map: None });
                own.agenda.lock().finish(case, report);
            }
        }
        // This wakes the window. A stop comes through the case's own flag.
        let _ = own.progress.report(0, 1);
        if share.is_some() && !cancel.load(Ordering::Relaxed) {
            crew = Some(own);
            return;
        }
        // Ending the errand calls this listener, so it has to return first.
        let errand = own_errand.get();
        host::soon(Closure::once_into_js(move || {
            host::end_errand(errand);
            next_case(own);
        }));
    }));
}

/// The worker's side. It reports the share that is solved, as eight bytes, and then the case.
#[wasm_bindgen(js_name = solveCase)]
pub fn solve_case(order: &[u8]) -> Result<(), String> {
    let last_pulse = Mutex::new(Instant::now());
    let hear = |share: f64| {
        if let Ok(mut last) = last_pulse.lock()
            && last.elapsed().as_secs_f64() > PULSE_SECONDS
        {
            *last = Instant::now();
            host::report(share.to_le_bytes()[..].into());
        }
    };
    let report = Order::from_bytes(order).and_then(|order| order.carry_out(None, &AtomicBool::new(false), hear));
    report.map(|report| host::report(report.to_bytes()[..].into())).map_err(|error| error.to_string())
}
