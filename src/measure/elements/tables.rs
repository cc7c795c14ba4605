//! The measures of the elements as tables, for files and programs.

use super::budget::{self, Budget, OreBody};
use super::outflow::{self, Outflow, Parcel};
use super::spider::Normalisation;
use crate::geometry::Point;
use crate::measure::crossings::{self, Gate};
use crate::measure::field::Field;
use crate::measure::phase::{Phase, quotient};
use crate::measure::series::{LabelledTable, Precision, Series, Table};
use crate::measure::variable::Variable;
use crate::scenario::elements::Reservoir;
use crate::scenario::{Choice, Scenario};
use crate::solution::Solution;

/// A table of what the flow has done to the tracers. `docs/elements.md` describes its columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum ElementTable {
    /// What each layer and body has gained of each element.
    Gains,
    /// The mass, grade and place of the rock above the scenario's enrichment.
    Ore,
    /// Each element at each probe, over a reservoir's.
    Spider,
    /// The composition of the fluid that crosses each horizon and side, over time.
    Composition,
}

#[derive(Clone, Debug, PartialEq)]
pub struct TableRequest {
    pub table: ElementTable,
    pub time: f64,
    pub probes: Vec<Point>,
    pub phase: Phase,
    pub reservoir: Reservoir,
}

/// One column of numbers.
fn column<R>(rows: &[R], [name, label]: [&str; 2], unit: &'static str, value: impl Fn(&R) -> f64) -> Series {
    Series::new(name, label, unit, rows.iter().map(value)).with_precision(Precision::Digits(6))
}

fn labels<R>(rows: &[R], name: &'static str, word: impl Fn(&R) -> String) -> (&'static str, Vec<String>) {
    (name, rows.iter().map(word).collect())
}

fn unit_word(scenario: &Scenario, tracer: usize) -> String {
    scenario.tracers[tracer].unit.word().into()
}

impl TableRequest {
    pub fn table(&self, solution: &Solution) -> LabelledTable {
        let scenario = solution.scenario();
        let mut table = match self.table {
            ElementTable::Gains => gains(scenario, &budget::all(solution, self.time)),
            ElementTable::Ore => ore(scenario, &budget::all(solution, self.time)),
            ElementTable::Spider => self.spider(solution),
            ElementTable::Composition => {
                return composition(scenario, &outflow::at_gates(solution, &Gate::all(scenario)));
            }
        };
        let times = Series::times(vec![self.time; table.numbers.row_count()]);
        table.numbers.series.insert(0, times);
        table
    }

    fn spider(&self, solution: &Solution) -> LabelledTable {
        let scenario = solution.scenario();
        let normalisation = Normalisation::new(scenario, self.reservoir);
        let mut rows: Vec<(Point, usize, [f64; 2])> = Vec::new();
        for &place in &self.probes {
            let values = normalisation.at(solution, self.phase, place, self.time);
            rows.extend(normalisation.tracers.iter().zip(values).map(|(&(tracer, _), values)| (place, tracer, values)));
        }
        let reservoir = normalisation.reservoir.word();
        let labels = vec![
            labels(&rows, "element", |row| scenario.tracers[row.1].name.clone()),
            labels(&rows, "unit", |row| unit_word(scenario, row.1)),
            labels(&rows, "phase", |_| self.phase.word().into()),
            labels(&rows, "reservoir", |_| if reservoir.is_empty() { "start" } else { reservoir }.into()),
        ];
        let series = vec![
            column(&rows, ["x1_km", "distance from the left side or the axis"], "km", |row| row.0.x),
            column(&rows, ["x2_km", "height above the bottom"], "km", |row| row.0.y),
            column(&rows, ["concentration", "in the row's unit"], "", |row| row.2[0]),
            column(&rows, ["normalised", "over the reservoir's"], "", |row| row.2[1]),
        ];
        LabelledTable { labels, numbers: Table { series } }
    }
}

fn gains(scenario: &Scenario, budgets: &[Budget]) -> LabelledTable {
    let unit = budget::mass_unit(scenario.domain);
    let rows: Vec<(usize, usize)> =
        (0..budgets.len()).flat_map(|tracer| scenario.regions().map(move |region| (tracer, region))).collect();
    let start = |&(tracer, region): &(usize, usize)| budgets[tracer].starts[region];
    let gain = |&(tracer, region): &(usize, usize)| budgets[tracer].gains[region];
    let labels = vec![
        labels(&rows, "element", |row| scenario.tracers[row.0].name.clone()),
        labels(&rows, "rock", |row| scenario.region_key(row.1)),
        labels(&rows, "name", |row| scenario.region_name(row.1)),
    ];
    let series = vec![
        column(&rows, [&format!("start_{}", unit.key), "mass at the start"], unit.name, start),
        column(&rows, [&format!("gain_{}", unit.key), "mass gained"], unit.name, gain),
        column(&rows, ["gain_share", "mass gained over that at the start"], "", |row| quotient(gain(row), start(row))),
        column(
            &rows,
            [&format!("unaccounted_{}", unit.key), "the element's gains less its supply"],
            unit.name,
            |row| budgets[row.0].unaccounted.unwrap_or(f64::NAN),
        ),
    ];
    LabelledTable { labels, numbers: Table { series } }
}

fn ore(scenario: &Scenario, budgets: &[Budget]) -> LabelledTable {
    let unit = budget::mass_unit(scenario.domain);
    let rows: Vec<usize> = (0..budgets.len()).collect();
    let of_ore = |names: [&str; 2], unit, absent: f64, value: fn(OreBody) -> f64| {
        column(budgets, names, unit, |budget| budget.ore.map_or(absent, value))
    };
    let labels = vec![
        labels(&rows, "element", |&tracer| scenario.tracers[tracer].name.clone()),
        labels(&rows, "unit", |&tracer| unit_word(scenario, tracer)),
        labels(budgets, "host", |budget| budget.ore.map(|ore| scenario.region_name(ore.host)).unwrap_or_default()),
    ];
    let series = vec![
        column(budgets, ["above_enrichment", "the enrichment above which rock is ore"], "", |_| {
            scenario.ore.enrichment
        }),
        of_ore([&format!("rock_{}", unit.key), "mass of the ore"], unit.name, 0.0, |ore| ore.rock_mass),
        of_ore([&format!("element_{}", unit.key), "mass of the element in it"], unit.name, 0.0, |ore| ore.tracer_mass),
        of_ore(["grade", "its mean concentration, in the row's unit"], "", f64::NAN, |ore| ore.grade),
        of_ore(["x1_km", "x1 of its centre of mass"], "km", f64::NAN, |ore| ore.centre_km[0]),
        of_ore(["x2_km", "height of its centre of mass"], "km", f64::NAN, |ore| ore.centre_km[1]),
        of_ore(["bottom_km", "height of its lowest point"], "km", f64::NAN, |ore| ore.heights_km[0]),
        of_ore(["top_km", "height of its highest point"], "km", f64::NAN, |ore| ore.heights_km[1]),
        column(budgets, ["peak_enrichment", "greatest enrichment"], "", |own| own.peak_enrichment.unwrap_or(f64::NAN)),
    ];
    LabelledTable { labels, numbers: Table { series } }
}

fn composition(scenario: &Scenario, outflows: &[Outflow]) -> LabelledTable {
    let volume = crossings::unit(scenario.domain);
    let mass = budget::mass_unit(scenario.domain);
    // With the end of an interval, what has passed in it, and what has passed by then.
    let mut rows: Vec<(&Outflow, f64, Parcel, &Parcel)> = Vec::new();
    for own in outflows {
        let ends = own.times.iter().zip(&own.totals).skip(1);
        rows.extend(ends.zip(own.parcels()).map(|((&time, total), parcel)| (own, time, parcel, total)));
    }
    let mut series = vec![
        Series::times(rows.iter().map(|row| row.1)),
        column(&rows, [&format!("crossed_{}", volume.key), "fluid so far"], volume.name, |row| row.3.volume),
    ];
    for (index, tracer) in scenario.tracers.iter().enumerate() {
        let now = Variable::Field(Field::Concentration(index, Phase::Fluid)).series(scenario, Vec::new());
        let name = &tracer.name;
        let mean = [format!("{name}_mean{}", tracer.unit.suffix()), format!("{name} in all the fluid so far")];
        let crossed = [format!("{name}_crossed_{}", mass.key), format!("{name} so far")];
        series.extend([
            column(&rows, [&now.name, &now.label], now.unit, |row| row.2.concentration(scenario, index)),
            column(&rows, [&mean[0], &mean[1]], now.unit, |row| row.3.concentration(scenario, index)),
            column(&rows, [&crossed[0], &crossed[1]], mass.name, |row| row.3.masses[index]),
        ]);
    }
    LabelledTable { labels: vec![labels(&rows, "boundary", |row| row.0.key())], numbers: Table { series } }
}
