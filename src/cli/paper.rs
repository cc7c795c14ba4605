//! `porowave paper`.

use std::path::PathBuf;

use super::{Ending, terminal};
use crate::error::Result;
use crate::solution::Accuracy;
use crate::study::paper;

#[derive(clap::Args)]
pub struct Paper {
    /// The folder for the figures and their index page
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// The error to stay under
    #[arg(long, value_enum, ignore_case = true, default_value = "standard")]
    accuracy: Accuracy,
}

impl Paper {
    pub fn execute(self) -> Result<Ending> {
        let (bar, progress) = terminal::progress();
        let findings = paper::write(&self.output, self.accuracy.into(), &progress)?;
        bar.finish_and_clear();
        for finding in findings {
            terminal::print(format!("{:15}{}\n{:15}{}\n", finding.verdict(), finding.claim, "", finding.measured))?;
        }
        terminal::say(format!("Wrote the figures. Open {}.", self.output.join(paper::INDEX).display()));
        Ok(Ending::Done)
    }
}
