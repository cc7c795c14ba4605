//! `porowave sweep`.

use std::path::PathBuf;

use super::arguments::{Changes, Solving, assignment};
use super::{Ending, terminal};
use crate::error::{Error, Result};
use crate::study::sweep::{self, JOB, Outcome, SHEET, Status, TABLE};

/// How many cases with a message are named on the terminal.
const SHOWN_MESSAGES: usize = 8;

#[derive(clap::Args)]
pub struct Sweep {
    /// A scenario file or a preset's name; leave it out to go on with the sweep in the folder
    #[arg(requires = "vary")]
    scenario: Option<PathBuf>,
    /// A key and its values, as KEY=a,b,c or KEY=lo:hi:n; repeatable
    #[arg(long, value_name = "KEY=VALUES", value_parser = assignment, requires = "scenario")]
    vary: Vec<(String, String)>,
    /// The folder for the table, the contact sheet and the results
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Solve nothing, and write a Slurm job array
    #[arg(long, group = "step")]
    slurm: bool,
    /// Solve nothing, and write the table and the contact sheet of the finished cases
    #[arg(long, group = "step")]
    collect: bool,
    /// Solve only share I of N, counted from 0, as a task of the job array does
    #[arg(long, value_name = "I/N", value_parser = share, group = "step")]
    task: Option<(usize, usize)>,
    #[command(flatten)]
    changes: Changes,
    #[command(flatten)]
    solving: Solving,
}

impl Sweep {
    pub fn execute(self) -> Result<Ending> {
        self.solving.start_threads()?;
        let (sweep, folder) = (self.sweep()?, &self.output);
        if self.slurm {
            let (tasks, cases, job) = (sweep.write_job(folder)?, sweep.case_count(), folder.join(JOB));
            terminal::say(format!(
                "Wrote {}, for {cases} cases in {tasks} tasks. Submit it with sbatch, and gather the table with --collect.",
                job.display()
            ));
            return Ok(Ending::Done);
        }
        let (bar, progress) = terminal::progress();
        bar.set_message(format!("of {} cases", sweep.case_count()));
        let outcomes = match self.task {
            Some(share) => return sweep.run_share(folder, share, &progress).map(|()| Ending::Done),
            None if self.collect => sweep.collect(folder, &progress),
            None => sweep.run(folder, &progress),
        };
        bar.finish_and_clear();
        match outcomes {
            Err(Error::Interrupted) => {
                terminal::say("Stopped. The finished cases are kept; the same command goes on with the rest.");
                Ok(Ending::StoppedEarly)
            }
            other => Ok(self.report(&sweep, &other?)),
        }
    }

    fn sweep(&self) -> Result<sweep::Sweep> {
        match (&self.scenario, self.solving.settings()?) {
            (Some(source), settings) => {
                sweep::Sweep::new(self.changes.applied_to(source)?, &self.vary, settings.unwrap_or_default())
            }
            (None, None) if self.changes.set.is_empty() => sweep::Sweep::open(&self.output),
            (None, _) => Err(Error::input(
                "a sweep that goes on keeps its scenario and accuracy; leave those options out, or name a scenario",
            )),
        }
    }

    fn report(&self, sweep: &sweep::Sweep, outcomes: &[Outcome]) -> Ending {
        let noted = outcomes.iter().enumerate().filter(|(_, outcome)| !outcome.message.is_empty());
        for (case, outcome) in noted.take(SHOWN_MESSAGES) {
            terminal::say(format!("warning: case {} ({}): {}", case + 1, sweep.label(case), outcome.message));
        }
        let count = |status: Status| outcomes.iter().filter(|outcome| outcome.status == status).count();
        let counts = Status::ALL.into_iter().filter(|&status| count(status) > 0);
        let counts: Vec<String> = counts.map(|status| format!("{} {}", count(status), status.word())).collect();
        let table = self.output.join(TABLE);
        terminal::say(format!("Cases: {}. Wrote {} and {SHEET}.png beside it.", counts.join(", "), table.display()));
        if count(Status::Complete) == outcomes.len() { Ending::Done } else { Ending::StoppedEarly }
    }
}

fn share(text: &str) -> Result<(usize, usize), String> {
    let parsed = text.split_once('/').and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
    parsed.filter(|(index, count)| index < count).ok_or_else(|| "write I/N with I from 0 to N - 1, such as 0/4".into())
}
