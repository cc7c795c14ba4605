//! The solver in workers: one for each run, and one that stays for the sketches.

use std::sync::atomic::AtomicBool;

use wasm_bindgen::prelude::*;

use super::host;
use crate::error::Result;
use crate::gui::platform::terms::SketchOrder;
use crate::io::result::relay;
use crate::solution::Solution;

/// Returns the errand's number.
pub fn start(mut solution: Solution, reply: impl Fn(Result<Solution>) + 'static) -> Option<u32> {
    let order = relay::message(&solution, None).map_err(|error| reply(Err(error))).ok()?;
    Some(host::errand("solve", &order, move |report| {
        let grown = report.and_then(|bytes| relay::received(&bytes, Some(solution.clone())));
        reply(grown.inspect(|grown| solution = grown.clone()));
    }))
}

/// The worker's side. It is stopped by ending the worker.
#[wasm_bindgen]
pub fn solve(order: &[u8]) -> Result<(), String> {
    let run = || {
        let mut solution = relay::received(order, None)?;
        let mut known = solution.slabs.len();
        let mut hand_over = |solution: &Solution| {
            let message = relay::message(solution, Some(std::mem::replace(&mut known, solution.slabs.len())));
            message.map(|bytes| host::report(bytes[..].into()))
        };
        solution.advance(&AtomicBool::new(false), &mut hand_over)?;
        if solution.halt.is_some() { hand_over(&solution) } else { Ok(()) }
    };
    run().map_err(|error| error.to_string())
}

/// Returns the errand's number.
pub fn start_sketch(order: SketchOrder, reply: impl Fn(Result<Solution>) + 'static) -> Option<u32> {
    let blank = Solution::new(&order.scenario, order.settings).and_then(|blank| relay::message(&blank, None));
    let blank = blank.map_err(|error| reply(Err(error))).ok()?;
    let bytes = [&order.until.to_le_bytes()[..], &blank].concat();
    Some(host::errand("sketch", &bytes, move |report| reply(report.and_then(|bytes| relay::received(&bytes, None)))))
}

/// The worker's side.
#[wasm_bindgen]
pub fn sketch(order: &[u8]) -> Result<(), String> {
    let (until, blank) = order.split_first_chunk().ok_or("the order for a sketch is cut short")?;
    let run = || {
        let blank = relay::received(blank, None)?;
        let until = f64::from_le_bytes(*until);
        relay::message(&crate::solver::sketch(blank.scenario(), blank.settings, until, &AtomicBool::new(false))?, None)
    };
    run().map(|bytes| host::report(bytes[..].into())).map_err(|error| error.to_string())
}
