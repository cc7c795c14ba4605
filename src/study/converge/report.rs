//! A convergence study as a table, as CSV and as a plot.

use std::fmt;
use std::path::Path;

use super::{Convergence, Cost, Ladder, Run, setting};
use crate::error::Result;
use crate::geometry::Point;
use crate::input::number;
use crate::io::guard::{self, Kind};
use crate::io::{atomic, picture::write_figure, table::write_rows};
use crate::render::axes::Axis;
use crate::render::colour::Extent;
use crate::render::{Chart, ChartLine, Figure, Layout, Panel};
use crate::solution::Settings;

const FIELDS: [&str; 2] = ["Porosity", "Pressure"];
const COSTS: [Cost; 3] = [Cost::Cells, Cost::Unknowns, Cost::Seconds];

impl Cost {
    fn key(self) -> &'static str {
        ["cells", "unknowns", "seconds"][self as usize]
    }

    /// The error of porosity (`field` 0) or pressure (1) against this cost, for each named ladder.
    pub fn chart(self, field: usize, ladders: &[(&str, &Ladder)]) -> Chart {
        let series = |(number, &(name, ladder)): (usize, &(&str, &Ladder))| {
            let rate = ladder.rate(field, self).map(|rate| format!(", rate {rate:.2}")).unwrap_or_default();
            let points = ladder.runs.iter().map(|run| Point::new(self.of(run), run.errors[field])).collect();
            ChartLine { marked: true, ..ChartLine::new(format!("{name}{rate}"), number, points) }
        };
        // The legend needs room above the lines.
        let errors = ladders.iter().flat_map(|(_, ladder)| &ladder.runs).map(|run| Extent::of(run.errors[field]));
        let Extent { least_positive: low, high, .. } = errors.fold(Extent::EMPTY, Extent::union);
        Chart {
            y_range: Some([low, high * (high / low).powf(0.2)]),
            title: FIELDS[field].into(),
            x: Axis::logarithmic(["Cells", "Unknowns of all time steps", "Time to solve (s)"][self as usize]),
            y: Axis::logarithmic("Relative L² error"),
            series: ladders.iter().enumerate().map(series).collect(),
            ..Chart::default()
        }
    }
}

impl Convergence {
    fn run_rows(&self) -> Vec<Vec<String>> {
        let header =
            ["method", "setting", "cells", "unknowns", "seconds", "porosity_error", "pressure_error", "error_estimate"];
        let row = |method: &str, run: &Run| {
            let (summary, error) = (&run.summary, |error: f64| format!("{error:.2e}"));
            let costs = [summary.cells.to_string(), summary.unknowns.to_string(), number::short(summary.seconds, 3)];
            let named = [method.to_owned(), number::exact(setting(run.settings))].into_iter().chain(costs);
            named.chain(run.errors.map(error)).chain([summary.error_estimate.map(error).unwrap_or_default()]).collect()
        };
        let rows = self.ladders().into_iter().flat_map(|ladder| ladder.runs.iter().map(|run| row(ladder.method, run)));
        [header.map(str::to_owned).to_vec()].into_iter().chain(rows).collect()
    }

    fn rate_rows(&self) -> Vec<Vec<String>> {
        let mut rows = vec![["method", "against", "porosity_rate", "pressure_rate"].map(str::to_owned).to_vec()];
        for ladder in self.ladders() {
            for cost in COSTS {
                let rate = |field| ladder.rate(field, cost).map(|rate| format!("{rate:.2}")).unwrap_or_default();
                rows.push(vec![ladder.method.into(), cost.key().into(), rate(0), rate(1)]);
            }
        }
        rows
    }

    /// Fails if writing would replace a file of another kind.
    pub(crate) fn check_folder(folder: &Path) -> Result<()> {
        let kinds = [
            ("convergence.csv", Kind::Marked("method,setting,cells")),
            ("rates.csv", Kind::Marked("method,against,")),
            ("convergence.png", Kind::Format("png")),
            ("convergence.svg", Kind::Format("svg")),
        ];
        kinds.into_iter().try_for_each(|(name, kind)| guard::check(&folder.join(name), kind))
    }

    /// The errors of porosity and of pressure against one cost.
    pub(crate) fn charts(&self, cost: Cost) -> [Chart; 2] {
        let ladders = [("Space-time", &self.space_time), ("Finite differences", &self.finite_difference)];
        [0, 1].map(|field| cost.chart(field, &ladders))
    }

    /// In a sentence: the errors of the run that is nearest to these settings.
    pub(crate) fn verdict(&self, settings: Settings) -> String {
        let ladder = if settings.is_space_time() { &self.space_time } else { &self.finite_difference };
        let distance = |run: &&Run| (setting(run.settings) / setting(settings)).ln().abs();
        let Some(run) = ladder.runs.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))) else {
            return format!("The errors are those at the end, against the run “{}”.", self.reference.method);
        };
        let [porosity, pressure] = run.errors.map(number::percent);
        format!(
            "The run “{}” ends with an error of {porosity} in porosity and {pressure} in pressure, against the run “{}”.",
            run.settings, self.reference.method
        )
    }

    pub(crate) fn figure(&self) -> Figure {
        let rows = [Cost::Unknowns, Cost::Seconds].map(|cost| self.charts(cost).map(Panel::chart).into());
        Figure::from_rows(&self.scenario.title, rows.into())
    }

    /// Writes `convergence.csv`, `.png` and `.svg`, and `rates.csv`, into a folder.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        let folder = folder.as_ref();
        Self::check_folder(folder)?;
        atomic::create_folder(folder)?;
        atomic::write_with(&folder.join("convergence.csv"), |file| write_rows(file, self.run_rows()))?;
        atomic::write_with(&folder.join("rates.csv"), |file| write_rows(file, self.rate_rows()))?;
        let figure = self.figure();
        let about =
            format!("# Porowave {}, against {}\n{}", crate::VERSION, self.reference.method, self.scenario.to_toml());
        ["convergence.png", "convergence.svg"]
            .into_iter()
            .try_for_each(|name| write_figure(&folder.join(name), &figure, &Layout::default(), &about))
    }
}

impl fmt::Display for Convergence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Relative L2 errors at the end, against {}:\n", self.reference.method)?;
        write_aligned(f, &self.run_rows())?;
        writeln!(f, "\nFitted rates r, where the error falls as cost^-r:\n")?;
        let mut rates = self.rate_rows();
        rates.iter_mut().flatten().filter(|rate| rate.is_empty()).for_each(|rate| *rate = "too few runs".into());
        write_aligned(f, &rates)
    }
}

/// The first column stands to the left, and the others to the right.
fn write_aligned(f: &mut fmt::Formatter<'_>, rows: &[Vec<String>]) -> fmt::Result {
    for row in rows {
        let cell = |(column, text): (usize, &String)| {
            let width = rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
            if column == 0 { format!("{text:width$}") } else { format!("  {text:>width$}") }
        };
        writeln!(f, "{}", row.iter().enumerate().map(cell).collect::<String>().trim_end())?;
    }
    Ok(())
}
