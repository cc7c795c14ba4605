//! Arguments that several commands share.

use std::path::Path;

use clap::{Args, ValueEnum};

use crate::error::{Error, Result};
use crate::input::number;
use crate::measure::Phase;
use crate::scenario::Scenario;
use crate::scenario::elements::Reservoir;
use crate::solution::{Accuracy, Settings, Solution};

#[derive(Args)]
pub struct Changes {
    /// Change a value of the scenario, such as layer.2.porosity=5e-4 or domain.duration_myr=100yr; repeatable
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = assignment)]
    pub set: Vec<(String, String)>,
}

impl Changes {
    /// The scenario in a scenario file, a result or a preset, with the changes made.
    pub fn applied_to(&self, source: &Path) -> Result<Scenario> {
        let scenario = match source.to_str() {
            Some(name) if !source.is_file() && source.extension().is_none() && source.components().count() == 1 => {
                Scenario::preset(name)?
            }
            _ if crate::io::result::is_result(source) => Solution::open(source)?.scenario().clone(),
            _ => Scenario::from_file(source)?,
        };
        if self.set.is_empty() { Ok(scenario) } else { scenario.with(&self.set) }
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum MethodName {
    SpaceTime,
    FiniteDifference,
}

#[derive(Args)]
pub struct Solving {
    /// The error to stay under [default: standard]
    #[arg(long, value_enum, ignore_case = true, conflicts_with = "tolerance")]
    accuracy: Option<Accuracy>,
    /// The relative error to stay under, such as 0.005
    #[arg(long, value_name = "X", value_parser = finite)]
    tolerance: Option<f64>,
    /// The adaptive method, or the classical baseline [default: space-time]
    #[arg(long, value_enum)]
    method: Option<MethodName>,
    /// For finite differences: the cells across a section, or along a column
    #[arg(long, value_name = "N", conflicts_with_all = ["accuracy", "tolerance"])]
    cells: Option<usize>,
    /// How many threads to use [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Solving {
    /// The settings, if any were given.
    pub fn settings(&self) -> Result<Option<Settings>> {
        match (self.method == Some(MethodName::FiniteDifference), self.cells) {
            (true, Some(cells)) => Ok(Some(Settings::finite_difference(cells))),
            (true, None) => Err(Error::input("finite differences need a grid; add --cells N, such as --cells 64")),
            (false, Some(_)) => {
                Err(Error::input("--cells sets the grid of the baseline; add --method finite-difference"))
            }
            (false, None) => Ok(self.tolerance.map(Settings::tolerance).or(self.accuracy.map(Settings::from))),
        }
    }

    pub fn start_threads(&self) -> Result<()> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from));
        pool.build_global().map_err(|error| Error::Failed(format!("cannot start threads: {error}")))
    }
}

/// Where in a result to look.
#[derive(Args)]
pub struct Selection {
    /// The time in Myr [default: the end]
    #[arg(long, value_name = "MYR", value_parser = finite)]
    pub time: Option<f64>,
    /// The ends of the section in km [default: upward through the middle]
    #[arg(long, value_name = "X1,X2,X1,X2", value_parser = list::<4>)]
    section: Option<[f64; 4]>,
    /// A place in km whose history or spider diagram to take (in a column x1 is ignored); repeatable
    #[arg(long, value_name = "X1,X2", value_parser = list::<2>)]
    pub probe: Vec<[f64; 2]>,
    /// Whose composition a spider diagram has
    #[arg(long, value_enum, default_value = "bulk")]
    pub phase: Phase,
    /// What a spider diagram is divided by [default: primitive-mantle, or start if that has none of the tracers]
    #[arg(long, value_enum)]
    pub reservoir: Option<Reservoir>,
}

impl Selection {
    pub fn section_km(&self) -> Option<[[f64; 2]; 2]> {
        self.section.map(|[a, b, c, d]| [[a, b], [c, d]])
    }
}

/// Refuses to write over the file that is being read.
pub fn keep_input(input: &Path, output: &Path) -> Result<()> {
    if input.canonicalize().is_ok_and(|input| output.canonicalize().is_ok_and(|output| input == output)) {
        return Err(Error::input(format!(
            "{} is the input, and would be overwritten; name another output",
            output.display()
        )));
    }
    Ok(())
}

pub fn assignment(text: &str) -> Result<(String, String), String> {
    let (key, value) = text.split_once('=').ok_or("write it as KEY=VALUE")?;
    Ok((key.trim().to_owned(), value.trim().to_owned()))
}

pub fn finite(text: &str) -> Result<f64, String> {
    number::parse(text).filter(|value| value.is_finite()).ok_or_else(|| "write a finite number".into())
}

pub fn list<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let values = text.split(',').map(finite).collect::<Result<Vec<_>, _>>()?;
    values.try_into().map_err(|_| format!("write {N} numbers with commas between them"))
}
