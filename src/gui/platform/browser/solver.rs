//! The solver in a worker.

use std::sync::atomic::AtomicBool;

use wasm_bindgen::prelude::*;

use super::host;
use crate::error::Result;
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
