//! The command line. `docs/commands.md` describes it.

mod arguments;
mod converge;
mod export;
mod import;
mod inspect;
mod manual;
mod paper;
mod plot;
mod questions;
mod run;
mod sweep;
mod terminal;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::error::{Error, Result};

/// Porosity waves and fluid channels in layered rock. Without a command, opens the window.
#[derive(Parser)]
#[command(name = "porowave", version, args_conflicts_with_subcommands = true)]
struct Invocation {
    /// A scenario, a preset's name, a result, a lesson or a well log to open in the window
    file: Option<PathBuf>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// List the built-in scenarios, or print one
    Presets {
        /// The preset to print
        name: Option<String>,
    },
    /// Solve a scenario without a display
    Run(run::Run),
    /// Describe a result
    Info(inspect::Info),
    /// Print a result's values at the points in a table
    Sample(inspect::Sample),
    /// Write a result for ParaView, Python or a spreadsheet: .pvd, .vtu, .nc or .csv
    Export(export::Export),
    /// Make a scenario from a porosity log, a table of picks, an SVG drawing or a grid of facies
    Import(import::Import),
    /// Draw a result as a figure (.png, .svg, .pdf) or a movie (.apng, .mp4, .gif)
    Plot(plot::Plot),
    /// Solve a scenario for every combination of some values
    Sweep(questions::Sweep),
    /// Rank the scenario's values by their effect on a measure
    Rank(questions::Rank),
    /// Find how likely an outcome is, when values are uncertain
    Chance(questions::Chance),
    /// Find the value at which a measure meets a target
    Find(questions::Find),
    /// Measure how the error of both methods falls with unknowns and time
    Converge(converge::Converge),
    /// Make the counterpart of each figure of the paper, and check its findings
    Paper(paper::Paper),
    /// Print the script that completes commands and options in a shell
    Completions {
        /// The shell to print it for
        shell: clap_complete::Shell,
    },
    /// Write the man pages into a folder
    #[command(hide = true)]
    ManPages { folder: PathBuf },
}

/// How a command ended, short of an error.
#[derive(PartialEq)]
enum Ending {
    Done,
    StoppedEarly,
}

/// Runs the program on its arguments.
pub fn main() -> ExitCode {
    let invocation = Invocation::parse();
    let outcome = crate::error::contain_panic(|| match invocation.command {
        None => window(invocation.file),
        Some(Command::Presets { name }) => inspect::presets(name.as_deref()),
        Some(Command::Run(command)) => command.execute(),
        Some(Command::Info(command)) => command.execute(),
        Some(Command::Sample(command)) => command.execute(),
        Some(Command::Export(command)) => command.execute(),
        Some(Command::Import(command)) => command.execute(),
        Some(Command::Plot(command)) => command.execute(),
        Some(Command::Sweep(command)) => command.execute(),
        Some(Command::Rank(command)) => command.execute(),
        Some(Command::Chance(command)) => command.execute(),
        Some(Command::Find(command)) => command.execute(),
        Some(Command::Converge(command)) => command.execute(),
        Some(Command::Paper(command)) => command.execute(),
        Some(Command::Completions { shell }) => manual::completions(Invocation::command(), shell),
        Some(Command::ManPages { folder }) => manual::pages(Invocation::command(), &folder),
    });
    if let Err(error) = &outcome {
        terminal::say(format!("error: {error}"));
    }
    ExitCode::from(match outcome {
        Ok(Ending::Done) => 0,
        Err(Error::Input(_)) => 2,
        Ok(Ending::StoppedEarly) | Err(Error::Interrupted) => 3,
        Err(_) => 1,
    })
}

fn window(file: Option<PathBuf>) -> Result<Ending> {
    if let Some(file) = file.as_ref().filter(|file| !file.exists()) {
        let (name, parser) = (file.to_string_lossy(), Invocation::command());
        let mut known: Vec<&str> = crate::Scenario::preset_names().collect();
        known.extend(parser.get_subcommands().map(clap::Command::get_name));
        if !known.contains(&&*name) {
            let remedy =
                if file.extension().is_some() { "check its path".into() } else { crate::input::suggest(&name, &known) };
            return Err(Error::input(format!("there is no file, preset or command `{name}`; {remedy}")));
        }
    }
    #[cfg(feature = "gui")]
    return crate::gui::open(file).map(|()| Ending::Done);
    #[cfg(not(feature = "gui"))]
    Err(Error::Failed("this build has no window; solve with `porowave run`, and see `porowave --help`".into()))
}
