//! `porowave presets`, `info` and `sample`.

use std::path::PathBuf;

use super::{Ending, terminal};
use crate::error::Result;
use crate::input::number;
use crate::input::table::Table;
use crate::measure::{Seal, Variable, crossings, points};
use crate::scenario::{Scenario, presets};
use crate::solution::{Solution, Summary};

pub fn presets(name: Option<&str>) -> Result<Ending> {
    if let Some(name) = name {
        return terminal::print(presets::text(name)?);
    }
    let line = |name| Ok(format!("{name:24}{}\n", Scenario::preset(name)?.title));
    terminal::print(Scenario::preset_names().map(line).collect::<Result<String>>()?)
}

#[derive(clap::Args)]
pub struct Info {
    /// A result file
    result: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Print the scenario that the result holds instead
    #[arg(long, conflicts_with = "json")]
    scenario: bool,
}

impl Info {
    pub fn execute(self) -> Result<Ending> {
        let solution = Solution::open(&self.result)?;
        let summary = solution.summary();
        if self.json {
            #[derive(serde::Serialize)]
            struct Report {
                #[serde(flatten)]
                summary: Summary,
                seals: Vec<Seal>,
            }
            return terminal::print_json(&Report { summary, seals: solution.seals() });
        }
        if self.scenario {
            return terminal::print(solution.scenario().to_toml());
        }
        let rows = [
            ("title", summary.title),
            ("method", summary.method),
            ("complete", if summary.complete { "yes" } else { "no" }.into()),
            ("time reached", format!("{} of {}", number::time(summary.time_myr), number::time(summary.duration_myr))),
            ("slabs", summary.slabs.to_string()),
            ("cells, at most", summary.cells.to_string()),
            ("unknowns, in all", summary.unknowns.to_string()),
            ("iterations", summary.iterations.to_string()),
            ("finest time level", summary.max_time_level.to_string()),
            ("error estimate", summary.error_estimate.map_or("none".into(), number::percent)),
            ("mass defect", number::short(summary.mass_defect, 2)),
            ("seconds", format!("{:.2}", summary.seconds)),
        ];
        let unit = crossings::unit(solution.scenario().domain);
        let injected = number::short(solution.model.injected(summary.time_myr) * unit.count, 4);
        let injected = solution.scenario().has_injection().then(|| ("injected", format!("{injected} {}", unit.name)));
        let rows =
            rows.into_iter().chain(injected).chain(summary.warnings.into_iter().map(|warning| ("warning", warning)));
        let rows = rows.chain(summary.findings.into_iter().map(|finding| ("finding", finding)));
        let rows = rows.chain(solution.seals().into_iter().map(|seal| ("seal", seal.verdict())));
        terminal::print(rows.map(|(name, value)| format!("{name:20}{value}\n")).collect::<String>())
    }
}

#[derive(clap::Args)]
pub struct Sample {
    /// A result file
    result: PathBuf,
    /// A table with the columns time_myr, x1_km and x2_km
    #[arg(long, value_name = "FILE.csv")]
    points: PathBuf,
    /// Further columns, such as overpressure_mpa, flux_x2, La_solid, La_enrichment or La/Sm
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    also: Vec<String>,
}

impl Sample {
    pub fn execute(self) -> Result<Ending> {
        let (solution, table) = (terminal::open(&self.result)?, Table::read(&self.points, "time_myr")?);
        let (times, heights) = (table.numbers("time_myr")?, table.numbers("x2_km")?);
        let across = match table.numbers("x1_km") {
            Err(_) if solution.scenario().domain.is_column() => vec![0.0; times.len()],
            other => other?,
        };
        let points: Vec<[f64; 3]> = (0..times.len()).map(|row| [times[row], across[row], heights[row]]).collect();
        for (&point, row) in points.iter().zip(&table.rows) {
            solution.locate(point).map_err(|error| table.fault(row, error.to_string()))?;
        }
        let mut variables = Variable::scalars(solution.scenario());
        for name in &self.also {
            variables.push(Variable::named(name.trim(), solution.scenario())?);
        }
        let sampled = points::sample(&solution, &points, &variables);
        terminal::print_with(|out| crate::io::table::write(out, &points::table(&points, sampled)))
    }
}
