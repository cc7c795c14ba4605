//! `porowave converge`.

use std::path::PathBuf;

use super::arguments::{Changes, finite};
use super::{Ending, terminal};
use crate::error::Result;
use crate::io::atomic;
use crate::study::converge::Convergence;

#[derive(clap::Args)]
pub struct Converge {
    /// A scenario file or a preset's name
    scenario: PathBuf,
    /// The folder for the tables and the plot
    #[arg(short, long, value_name = "DIR", default_value = "convergence")]
    output: PathBuf,
    /// How long to solve in all; finer runs are left out
    #[arg(long, value_name = "S", value_parser = finite, default_value_t = 60.0)]
    seconds: f64,
    #[command(flatten)]
    changes: Changes,
}

impl Converge {
    pub fn execute(self) -> Result<Ending> {
        let scenario = self.changes.applied_to(&self.scenario)?;
        Convergence::check_folder(&self.output)?;
        atomic::create_folder(&self.output)?;
        let (bar, progress) = terminal::progress();
        let convergence = Convergence::measure(&scenario, self.seconds, &progress)?;
        bar.finish_and_clear();
        terminal::print(&convergence)?;
        convergence.remarks.iter().for_each(|remark| terminal::say(format!("note: {remark}")));
        convergence.write(&self.output)?;
        terminal::say(format!("Wrote the tables and the plot to {}.", self.output.display()));
        Ok(Ending::Done)
    }
}
