//! Charts of a solution: along a section, at a probe, and of the solver's own history.

use crate::geometry::Point;
use crate::input::number;
use crate::measure::Field;
use crate::measure::Line;
use crate::measure::crossings::{self, Crossing, Gate};
use crate::measure::profile::Transect;
use crate::measure::{Table, line, slabs};
use crate::render::canvas::axes::Axis;
use crate::render::canvas::chart::{BACKDROP, Chart, ChartLine};
use crate::render::canvas::colour::{Colouring, Extent, SERIES, Scale};
use crate::render::sampling::subject::{Source, Subject};
use crate::scenario::units::Quantity;
use crate::solution::{Method, Solution};

/// A chart spans at least this share of its field's usual range, so that the solver's noise lies flat.
const LEAST_SPAN: f64 = 0.02;
/// A spike may widen a section's axis by this many times its usual range. Beyond that it would flatten all else.
const SPIKE_MARGIN: f64 = 1.5;

/// What a section shows.
#[derive(Clone, PartialEq)]
pub struct Section {
    /// Each with its name in the legend. One without is named by the time.
    pub subjects: Vec<(String, Subject)>,
    pub field: Field,
    /// As the map has it.
    pub log: Option<bool>,
    pub line: Line,
    /// The positions in view.
    pub stretch: [f64; 2],
    pub time: f64,
}

impl Section {
    pub fn new(subject: &Subject, field: Field, line: Line, time: f64) -> Self {
        let subjects = vec![(String::new(), subject.clone())];
        Self { subjects, field, log: field.colouring().log, line, stretch: line.positions(), time }
    }

    /// Its points in one of the subjects, with the positions that they have in the first.
    pub fn transect(&self, subject: &Subject, time: f64) -> Transect {
        let line = self.line.shifted(line::offset_between(self.subjects[0].1.scenario(), subject.scenario()));
        let shift = line.positions()[0] - self.line.positions()[0];
        let mut transect = Transect::profile(subject, line, self.stretch.map(|end| end + shift), time);
        transect.abscissa.values.iter_mut().for_each(|position| *position -= shift);
        transect
    }

    /// The profiles, with the first subject's initial one behind them.
    pub fn chart(&self) -> Chart {
        let first = &self.subjects[0].1;
        let profile = |subject: &Subject, time| self.transect(subject, time).curve(subject, self.field);
        let mut series = vec![ChartLine { colour: BACKDROP, ..ChartLine::new("initial", 0, profile(first, 0.0)) }];
        let when = first.scenario().units().time.text(self.time, 3);
        for (index, (name, subject)) in self.subjects.iter().enumerate() {
            series.push(ChartLine::new(if name.is_empty() { &when } else { name }, index, profile(subject, self.time)));
        }
        // Zoomed in, the profile fills the chart; whole, the axis holds still while the time changes.
        let is_whole = self.stretch == self.line.positions();
        let last = &self.subjects[self.subjects.len() - 1].1;
        let colouring = Colouring { range: None, log: self.log };
        let usual = Source::Beside(first.clone(), last.clone()).scale(self.field, colouring);
        let [low, high] = usual.range();
        let log = usual.log;
        let y_limits =
            (is_whole && !log).then_some([low - SPIKE_MARGIN * (high - low), high + SPIKE_MARGIN * (high - low)]);
        let points = series[1..].iter().flat_map(|series| &series.points);
        let beyond = points.filter(|point| y_limits.is_some_and(|[low, high]| point.y < low || point.y > high));
        let spike = beyond.max_by(|a, b| a.y.abs().total_cmp(&b.y.abs()));
        Chart {
            title: self.field.title(first.scenario()),
            spike: spike.map(|spike| (spike.x, self.field.text(first.scenario(), spike.y, 3))),
            x: self.line.placed_scale(first.scenario()),
            y: Axis { log, unit: usual.unit, ..Axis::default() },
            x_range: Some(self.stretch),
            y_range: if is_whole { Some([low, high]) } else { least_range(&series, usual) },
            y_limits,
            series,
            marker: None,
        }
    }

    /// The same, to stand beside a map, whose title it shares.
    pub fn profile(&self) -> Chart {
        let mut chart = self.chart();
        chart.y.label = self.field.short_title(self.subjects[0].1.scenario());
        chart
    }
}

/// A range about the middle of some curves, of the least span for their field's usual scale.
fn least_range(series: &[ChartLine], usual: Scale) -> Option<[f64; 2]> {
    let points = series.iter().flat_map(|series| &series.points);
    let Extent { low, high, .. } = points.map(|point| Extent::of(point.y)).fold(Extent::EMPTY, Extent::union);
    let middle = (low + high) / 2.0;
    let reach = LEAST_SPAN / 2.0 * (usual.ends[1] - usual.ends[0]);
    (low <= high && !usual.log).then_some([middle - reach, middle + reach])
}

pub fn over_time(solution: &Solution, title: String, series: Vec<ChartLine>) -> Chart {
    let duration = solution.scenario().domain.duration_myr;
    let per_myr = number::time_unit(duration).1;
    let mut chart = Chart {
        title,
        x: Axis::of_time(solution.scenario()),
        x_range: Some([0.0, duration * per_myr]),
        series,
        ..Chart::default()
    };
    chart.series.iter_mut().flat_map(|series| &mut series.points).for_each(|point| point.x *= per_myr);
    chart
}

/// Charts over time, with one time marked on them.
pub fn with_time_marked(charts: &[Chart], solution: &Solution, time: f64) -> Vec<Chart> {
    let marker = Some(time * number::time_unit(solution.scenario().domain.duration_myr).1);
    charts.iter().map(|chart| Chart { marker, ..chart.clone() }).collect()
}

/// Each with its number, and with as many digits of its place as tell it from the others.
pub fn probe_names(solution: &Solution, probes: &[Point], least_digits: usize) -> Vec<String> {
    let units = solution.scenario().units();
    let are_distinct = |digits: &usize| {
        let names: Vec<String> = probes.iter().map(|&place| units.pair(place, *digits)).collect();
        (0..probes.len()).all(|a| (0..a).all(|b| names[a] != names[b] || probes[a] == probes[b]))
    };
    let digits = (least_digits..12).find(are_distinct).unwrap_or(12);
    let name = |(&place, number)| format!("{number} at {} {}", units.pair(place, digits), units.length.name);
    probes.iter().zip(1_usize..).map(name).collect()
}

/// A field over time at each probe.
pub fn histories(solution: &Subject, field: Field, probes: &[Point]) -> Chart {
    let history = |(number, (name, &place)): (usize, (String, &Point))| {
        ChartLine::new(name, number, Transect::history(solution, place).curve(solution, field))
    };
    let series: Vec<ChartLine> =
        probe_names(solution, probes, 3).into_iter().zip(probes).enumerate().map(history).collect();
    let linear = Colouring { range: None, log: Some(false) };
    let y_range = least_range(&series, Source::One(solution.clone()).scale(field, linear));
    let y = Axis { unit: field.unit(solution.scenario()), ..Axis::default() };
    Chart { y, y_range, ..over_time(solution, field.title(solution.scenario()), series) }
}

/// The fluid that has crossed the horizons, and then the sides. Of many horizons, the uppermost are shown.
pub fn crossed(solution: &Solution) -> Vec<Chart> {
    let scenario = solution.scenario();
    let gates = Gate::all(scenario);
    let chart = |title: &str, gates: Vec<Gate>| {
        let curve = |(index, Crossing { time, volume, breakthrough_myr, .. }): (usize, Crossing)| {
            let through = breakthrough_myr
                .map(|time| format!(", breakthrough at {}", scenario.units().text(Quantity::Time, time)));
            let name = volume.label.clone() + &through.unwrap_or_default();
            // A thin bed passes on what it gets, so the curves of its base and its top lie on each other.
            ChartLine { dashed: index % 2 == 1, ..ChartLine::new(name, index, volume.against(&time)) }
        };
        let title = format!("{title} ({})", crossings::unit(scenario.domain).name);
        (!gates.is_empty()).then(|| {
            over_time(
                solution,
                title,
                crossings::at_gates(solution, &gates).into_iter().enumerate().map(curve).collect(),
            )
        })
    };
    let horizons = gates.iter().rev().filter(|gate| matches!(gate, Gate::Horizon(_))).take(SERIES.len());
    let sides = gates.iter().filter(|gate| matches!(gate, Gate::Side(side) if !solution.model.is_closed(*side)));
    [
        chart("All fluid across horizons", horizons.copied().collect()),
        chart("All fluid across sides", sides.copied().collect()),
    ]
    .into_iter()
    .flatten()
    .collect()
}

/// What the solver did in each of some named runs, slab by slab. The axes are those of the first.
pub fn solver_history(runs: &[(&str, &Solution)]) -> Vec<Chart> {
    let first = runs[0].1;
    let unit = first.scenario().units().of(Quantity::Time, first.scenario().duration_myr() / 50.0);
    let tables: Vec<Table> = runs.iter().map(|(_, run)| slabs::table(run)).collect();
    let chart = |title: &str, value: &dyn Fn(&Table, usize) -> f64| {
        let curve = |(index, table): (usize, &Table)| {
            let step = |row: usize| ["start_myr", "end_myr"].map(|end| Point::new(table[end][row], value(table, row)));
            ChartLine::new(runs[index].0, index, (0..table.row_count()).flat_map(step).collect())
        };
        let series = tables.iter().enumerate().map(curve).collect();
        Chart { y_range: Some([0.0; 2]), ..over_time(first, title.to_owned(), series) }
    };
    let mut charts = vec![
        chart("Cells", &|table, row| table["cells"][row]),
        chart("Unknowns (thousands)", &|table, row| table["unknowns"][row] / 1e3),
        chart(&unit.label("Slab length"), &|table, row| unit.shown(table["end_myr"][row] - table["start_myr"][row])),
        chart("Nonlinear iterations", &|table, row| table["iterations"][row]),
        chart("Mass defect (ppm)", &|table, row| 1e6 * table["mass_defect"][row]),
    ];
    let mut errors = chart("Error estimate (%)", &|table, row| 100.0 * table["error_estimate"][row]);
    let is_shared = runs.iter().all(|(_, run)| run.settings == first.settings);
    for (index, (name, run)) in runs.iter().enumerate().take(if is_shared { 1 } else { runs.len() }) {
        let Method::SpaceTime { tolerance } = run.settings.0 else { continue };
        let level = errors.x_range.into_iter().flatten().map(|time| Point::new(time, 100.0 * tolerance)).collect();
        let own = ChartLine { dashed: true, ..ChartLine::new(format!("{name}’s tolerance"), index, level) };
        errors.series.push(if is_shared {
            ChartLine { name: "tolerance".into(), colour: BACKDROP, ..own }
        } else {
            own
        });
    }
    if errors.series[0].name.is_empty() {
        errors.series[0].name = "estimate".into();
    }
    charts.extend((errors.series.len() > runs.len()).then_some(errors));
    charts
}
