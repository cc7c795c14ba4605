//! What the commands that ask a question of many runs share: the folder, its tasks, and the report.

use std::path::PathBuf;

use super::arguments::{Changes, Solving, list};
use super::{Ending, terminal};
use crate::error::{Error, Result};
use crate::study::sweep::{self, CHART, Design, JOB, Outcome, Question, SHEET, Status, Sweep, SweepOptions, TABLE};

/// How many cases with a message are named on the terminal.
const SHOWN_MESSAGES: usize = 8;

#[derive(clap::Args)]
pub struct Asking {
    /// The folder for the table, the pictures and the cases
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// A place in km whose values at the end are measures, such as probe_1_porosity (in a column x1 is ignored); repeatable
    #[arg(long, value_name = "X1,X2", value_parser = list::<2>, allow_hyphen_values = true)]
    probe: Vec<[f64; 2]>,
    /// Keep each case's result file [default, except for chance]
    #[arg(long, conflicts_with = "no_results")]
    keep_results: bool,
    /// Keep no result files
    #[arg(long)]
    no_results: bool,
    /// Solve nothing, and write a Slurm job array
    #[arg(long, group = "step")]
    slurm: bool,
    /// Solve nothing, and write the table and the answer from the finished cases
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

impl Asking {
    /// Without a scenario it goes on with the sweep in the folder, whatever that asks.
    pub fn execute(self, scenario: Option<PathBuf>, question: &Question, options: SweepOptions) -> Result<Ending> {
        self.solving.start_threads()?;
        let keeps_results = (self.keep_results || self.no_results).then_some(self.keep_results);
        let options = SweepOptions { probes_km: self.probe.clone(), keeps_results, ..options };
        let sweep = self.sweep(scenario, question, &options)?;
        let folder = &self.output;
        if self.slurm {
            let (tasks, cases, job) = (sweep.write_job(folder)?, sweep.case_count(), folder.join(JOB));
            terminal::say(format!(
                "Wrote {}, for {cases} cases in {tasks} tasks. Submit it with sbatch, and gather the table with --collect.",
                job.display()
            ));
            return Ok(Ending::Done);
        }
        let (bar, progress) = terminal::progress();
        let is_search = matches!(sweep.design, Design::Search(_));
        bar.set_message(if is_search { "of the search".into() } else { format!("of {} cases", sweep.case_count()) });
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
            Err(error) => Err(error),
            Ok(outcomes) => self.report(&Sweep::open(folder)?, &outcomes),
        }
    }

    fn sweep(&self, scenario: Option<PathBuf>, question: &Question, options: &SweepOptions) -> Result<Sweep> {
        match (scenario, self.solving.settings()?) {
            (Some(source), settings) => {
                Sweep::asking(self.changes.applied_to(&source)?, question, options, settings.unwrap_or_default())
            }
            (None, None) if self.changes.set.is_empty() => Sweep::open(&self.output)?.with_options(options),
            (None, _) => Err(Error::input(
                "a sweep that goes on keeps its scenario and accuracy; leave those options out, or name a scenario",
            )),
        }
    }

    fn report(&self, sweep: &Sweep, outcomes: &[Outcome]) -> Result<Ending> {
        let noted = outcomes.iter().enumerate().filter(|(_, outcome)| !outcome.message.is_empty());
        for (case, outcome) in noted.take(SHOWN_MESSAGES) {
            let kind = if outcome.status == Status::Complete && !outcome.has_warning() { "finding" } else { "warning" };
            terminal::say(format!("{kind}: case {} ({}): {}", case + 1, sweep.label(case), outcome.message));
        }
        terminal::print(sweep.answer(outcomes))?;
        let sheet = if matches!(sweep.design, Design::Axes(_)) { format!(" and {SHEET}.png") } else { String::new() };
        let table = self.output.join(TABLE);
        let tally = sweep::tally(outcomes);
        terminal::say(format!("Cases: {tally}. Wrote {}, with {CHART}.png{sheet} beside it.", table.display()));
        let is_complete = outcomes.iter().all(|outcome| outcome.status == Status::Complete);
        Ok(if is_complete { Ending::Done } else { Ending::StoppedEarly })
    }
}

fn share(text: &str) -> Result<(usize, usize), String> {
    let parsed = text.split_once('/').and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
    parsed.filter(|(index, count)| index < count).ok_or_else(|| "write I/N with I from 0 to N - 1, such as 0/4".into())
}
