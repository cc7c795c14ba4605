//! `porowave run`.

use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::sync::mpsc;

use super::arguments::{Changes, Solving, keep_input};
use super::{Ending, terminal};
use crate::error::{Error, Result};
use crate::input::number;
use crate::io::guard::{self, Kind};
use crate::io::result::{Writer, is_result};
use crate::solution::Solution;

#[derive(clap::Args)]
pub struct Run {
    /// A scenario file or a preset's name; with --resume it may be the result itself, or be left out
    #[arg(required_unless_present = "resume")]
    scenario: Option<PathBuf>,
    /// The result file to write
    #[arg(short, long, value_name = "OUT.pwr", required_unless_present = "resume")]
    output: Option<PathBuf>,
    /// Continue the result where it ends; with a longer domain.duration_myr, extend it
    #[arg(long)]
    resume: bool,
    #[command(flatten)]
    changes: Changes,
    #[command(flatten)]
    solving: Solving,
}

impl Run {
    pub fn execute(self) -> Result<Ending> {
        self.solving.start_threads()?;
        let (mut solution, output) = self.starting_point()?;
        guard::check(&output, Kind::Result)?;
        let mut writer = Writer::new(&output, &solution)?;
        let (bar, progress) = terminal::progress();
        // Compressing and writing a slab goes on beside the solving of the next.
        let (solved, written) = std::thread::scope(|scope| {
            let (sender, slabs) = mpsc::channel();
            let writing = scope.spawn(|| {
                let written = slabs.into_iter().try_for_each(|solution| writer.update(&solution));
                written.inspect_err(|_| progress.cancel.store(true, Ordering::Relaxed))
            });
            let solved = solution.advance(&progress.cancel, |solution| {
                bar.set_position((1000.0 * solution.time_myr() / solution.scenario().duration_myr()) as u64);
                bar.set_message(solution.status());
                // The writer's own error says why it no longer listens.
                let _ = sender.send(solution.clone());
                Ok(())
            });
            drop(sender);
            (solved, writing.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        });
        bar.finish_and_clear();
        solved?;
        let (is_saved, name) = (writer.is_published(), output.display());
        if solution.slabs.is_empty() && solution.halt.is_none() && output.exists() {
            return written.and(Err(Error::Interrupted));
        }
        match written.and_then(|()| writer.finish(&solution)) {
            Err(error) if is_saved => {
                terminal::say(format!(
                    "error: {error}\nThe slabs written so far are readable; continue with --resume."
                ));
                return Ok(Ending::StoppedEarly);
            }
            other => other?,
        }
        terminal::warn_about(&solution);
        let (reached, seconds) = (number::time(solution.time_myr()), number::seconds(solution.summary().seconds));
        if solution.is_complete() {
            terminal::say(format!("Solved {reached} in {seconds} ({}). Wrote {name}.", solution.status()));
            return Ok(Ending::Done);
        }
        let advice = if solution.halt.is_none() { "; continue with --resume" } else { "" };
        terminal::say(format!("Stopped at {reached}. {name} holds the part computed{advice}."));
        Ok(Ending::StoppedEarly)
    }

    /// The solution to go on from, which may be empty, and the file to write.
    fn starting_point(&self) -> Result<(Solution, PathBuf)> {
        let (Some(source), Some(output)) =
            (self.scenario.as_ref().or(self.output.as_ref()), self.output.as_ref().or(self.scenario.as_ref()))
        else {
            return Err(Error::input("name the result to continue: porowave run --resume OUT.pwr"));
        };
        let (scenario, settings) = (self.changes.applied_to(source)?, self.solving.settings()?);
        let earlier = if is_result(source) { source } else { output };
        if !(self.resume && earlier.exists()) {
            if self.output.is_none() {
                return Err(Error::input("name the result to continue with -o OUT.pwr"));
            }
            keep_input(source, output)?;
            return Ok((Solution::new(&scenario, settings.unwrap_or_default())?, output.clone()));
        }
        let (stored, name) = (Solution::open(earlier)?, earlier.display());
        if settings.is_some_and(|settings| settings != stored.settings) {
            return Err(Error::input(format!(
                "{name} was solved by {}; resume it with that, or run anew",
                stored.settings
            )));
        }
        let Some(continued) = stored.relabelled(&scenario) else {
            let keys: Vec<String> = stored.scenario().differences(&scenario).into_iter().map(|[key, ..]| key).collect();
            return Err(Error::input(format!(
                "{name} holds a scenario that differs in {}; --resume can only lengthen the duration or change tracers",
                keys.join(", ")
            )));
        };
        // The output may be this result, or what an earlier continuation made of it.
        let is_same_run = |other: Solution| {
            let mut scenario = other.scenario().clone();
            scenario.domain.duration_myr = continued.scenario().duration_myr();
            let is_no_longer = other.time_myr() <= scenario.duration_myr();
            other.settings == continued.settings && scenario.has_flow_of(continued.scenario()) && is_no_longer
        };
        if earlier != output && is_result(output) && !Solution::open(output).is_ok_and(is_same_run) {
            return Err(Error::input(format!(
                "{} holds another result than {name}, and was left alone; name another output",
                output.display()
            )));
        }
        Ok((continued, output.clone()))
    }
}
