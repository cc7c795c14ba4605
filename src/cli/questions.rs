//! `porowave sweep`, `rank`, `chance` and `find`: the options that put each question.

use std::path::PathBuf;

use super::Ending;
use super::arguments::assignment;
use super::sweep::Asking;
use crate::error::Result;
use crate::study::sweep::{Question, SweepOptions};

#[derive(clap::Args)]
pub struct Sweep {
    /// A scenario file or a preset's name; leave it out to go on with the sweep in the folder
    #[arg(requires = "vary")]
    scenario: Option<PathBuf>,
    /// A key and its values, as KEY=a,b,c, KEY=lo:hi:n or KEY=lo:hi:n:log; repeatable
    #[arg(long, value_name = "KEY=VALUES", value_parser = assignment, requires = "scenario")]
    vary: Vec<(String, String)>,
    /// The column of the table to chart, such as channel_width_km
    #[arg(long, value_name = "NAME")]
    measure: Option<String>,
    /// The field of the contact sheet [default: porosity, or overpressure in a basin at rest]
    #[arg(long, value_name = "NAME")]
    field: Option<String>,
    #[command(flatten)]
    asking: Asking,
}

#[derive(clap::Args)]
pub struct Rank {
    /// A scenario file or a preset's name; leave it out to go on with the ranking in the folder
    scenario: Option<PathBuf>,
    /// The column of the table to rank by, such as front_height_km
    #[arg(long, value_name = "NAME")]
    measure: Option<String>,
    /// How far each value is lowered and raised: a share such as 10%, or a factor such as 2
    #[arg(long, value_name = "STEP", default_value = "10%", requires = "scenario", conflicts_with = "vary")]
    by: String,
    /// A key with its own low and high value, in place of all the scenario's values; repeatable
    #[arg(long, value_name = "KEY=LOW,HIGH", value_parser = assignment, requires = "scenario")]
    vary: Vec<(String, String)>,
    #[command(flatten)]
    asking: Asking,
}

#[derive(clap::Args)]
pub struct Chance {
    /// A scenario file or a preset's name; leave it out to go on with the sample in the folder
    scenario: Option<PathBuf>,
    /// A key and lo:hi, lo:hi:log, normal(mean,sd), lognormal(median,factor), triangular(lo,mode,hi) or a,b,c; repeatable
    #[arg(long, value_name = "KEY=RANGE", value_parser = assignment, requires = "scenario")]
    vary: Vec<(String, String)>,
    /// How many cases to solve
    #[arg(long, value_name = "N", default_value_t = 128, requires = "scenario")]
    cases: usize,
    /// The same seed gives the same cases
    #[arg(long, value_name = "N", default_value_t = 1, requires = "scenario")]
    seed: u32,
    /// The column of the table to count, such as seal_2_crossed_myr; a time counts if it comes at all
    #[arg(long, value_name = "NAME")]
    measure: Option<String>,
    /// Count the cases whose measure is above this
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    above: Option<String>,
    /// Count the cases whose measure is below this
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    below: Option<String>,
    /// The field of the maps [default: porosity, or overpressure in a basin at rest]
    #[arg(long, value_name = "NAME")]
    field: Option<String>,
    /// Map the chance that the field exceeds this [default: halfway up the first case's map]
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    exceeds: Option<String>,
    #[command(flatten)]
    asking: Asking,
}

#[derive(clap::Args)]
pub struct Find {
    /// A scenario file or a preset's name; leave it out to go on with the search in the folder
    #[arg(requires_all = ["vary", "target"])]
    scenario: Option<PathBuf>,
    /// The key whose value is sought, and where to look
    #[arg(long, value_name = "KEY=LO:HI", value_parser = assignment, requires = "scenario")]
    vary: Option<(String, String)>,
    /// A column of the table and the value that it is to have, such as channel_width_km=100m
    #[arg(long, value_name = "MEASURE=VALUE", value_parser = assignment, requires = "scenario")]
    target: Option<(String, String)>,
    #[command(flatten)]
    asking: Asking,
}

impl Sweep {
    pub fn execute(self) -> Result<Ending> {
        let options = SweepOptions { measure: self.measure, field: self.field, ..SweepOptions::default() };
        self.asking.execute(self.scenario, &Question::Dependence { varied: self.vary }, options)
    }
}

impl Rank {
    pub fn execute(self) -> Result<Ending> {
        let options = SweepOptions { measure: self.measure, ..SweepOptions::default() };
        self.asking.execute(self.scenario, &Question::Ranking { step: self.by, varied: self.vary }, options)
    }
}

impl Chance {
    pub fn execute(self) -> Result<Ending> {
        let Self { measure, above, below, field, exceeds, .. } = self;
        let options = SweepOptions { measure, above, below, field, exceeds, ..SweepOptions::default() };
        let question = Question::Sample { varied: self.vary, count: self.cases, seed: self.seed };
        self.asking.execute(self.scenario, &question, options)
    }
}

impl Find {
    pub fn execute(self) -> Result<Ending> {
        let (key, range) = self.vary.unwrap_or_default();
        let (measure, target) = self.target.unwrap_or_default();
        self.asking.execute(self.scenario, &Question::Search { key, range, measure, target }, SweepOptions::default())
    }
}
