//! Charts of the elements: spider diagrams, one ratio against another, the fluid that moves on, and gains and ore.

use super::profile::{self, probe_names};
use crate::geometry::Point;
use crate::input::number;
use crate::measure::crossings::Gate;
use crate::measure::elements::budget::{self, Budget, OreBody};
use crate::measure::elements::outflow::Outflow;
use crate::measure::elements::spider::{self, Normalisation};
use crate::measure::profile::Transect;
use crate::measure::{Field, Line, Phase, Variable, points};
use crate::render::canvas::axes::Axis;
use crate::render::canvas::chart::{BACKDROP, Chart, ChartLine};
use crate::render::canvas::colour::{Extent, SERIES};
use crate::render::sampling::subject::Subject;
use crate::scenario::elements::Reservoir;
use crate::scenario::{Choice, ConcentrationUnit, Scenario};

/// Values that span this factor get a log axis.
const WIDE_RATIO: f64 = 12.0;
/// An axis of ratios spans at least this share of them, so that the solver's noise is no trend.
const LEAST_SPAN: f64 = 0.02;
/// Of a probe's place. The zones at a horizon are thin.
const DIGITS: usize = 4;

fn marked(name: impl Into<String>, number: usize, values: impl IntoIterator<Item = f64>) -> ChartLine {
    let points = values.into_iter().enumerate().map(|(index, value)| Point::new(index as f64, value));
    ChartLine { marked: true, ..ChartLine::new(name, number, points.collect()) }
}

fn over_elements(
    scenario: &Scenario,
    tracers: impl Iterator<Item = usize>,
    title: String,
    series: Vec<ChartLine>,
) -> Chart {
    let names: Vec<String> = tracers.map(|tracer| scenario.tracers[tracer].name.clone()).collect();
    Chart { title, x_range: Some([-0.5, names.len() as f64 - 0.5]), x: Axis::named(names), series, ..Chart::default() }
}

fn extent(series: &[ChartLine], axis: usize) -> Extent {
    series
        .iter()
        .flat_map(|series| &series.points)
        .map(|point| Extent::of(point[axis]))
        .fold(Extent::EMPTY, Extent::union)
}

/// `what` is divided by the reservoir.
fn normalised(scenario: &Scenario, normalisation: &Normalisation, what: &str, series: Vec<ChartLine>) -> Chart {
    let mut title = format!("{what} / {}", normalisation.reservoir.label());
    if !normalisation.omitted.is_empty() {
        title += &format!(" (without {})", normalisation.omitted.join(", "));
    }
    let Extent { least_positive, high, .. } = extent(&series, 1);
    // Its ends move in steps, so that it mostly holds still while the time changes.
    let step = |value: f64, round: fn(f64) -> f64| 10.0_f64.powf(round(2.0 * value.log10()) / 2.0);
    let y_range = match normalisation.reservoir {
        Reservoir::Start => [0.9, 1.1],
        _ => [step(least_positive, f64::floor), step(high, f64::ceil)],
    };
    let chart = over_elements(scenario, normalisation.tracers.iter().map(|&(tracer, _)| tracer), title, series);
    Chart { y: Axis::logarithmic(""), y_range: Some(y_range), ..chart }
}

/// Each probe at a time, with its start behind it.
pub fn spider(subject: &Subject, probes: &[Point], phase: Phase, reservoir: Reservoir, time: f64) -> Chart {
    let normalisation = Normalisation::new(subject.scenario(), reservoir);
    let values = |place, time| normalisation.at(subject, phase, place, time).into_iter().map(|[_, ratio]| ratio);
    let start = |(number, &place): (usize, &Point)| {
        let line = marked(if number == 0 { "at the start" } else { "" }, 0, values(place, 0.0));
        ChartLine { colour: BACKDROP, marked: false, ..line }
    };
    let now = |(number, (name, &place)): (usize, (String, &Point))| marked(name, number, values(place, time));
    let named = probe_names(subject, probes, DIGITS).into_iter().zip(probes);
    let series = probes.iter().enumerate().map(start).chain(named.enumerate().map(now)).collect();
    let what = ["Bulk rock", "Fluid", "Solid"][phase as usize];
    normalised(subject.scenario(), &normalisation, what, series)
}

/// The composition of all the fluid that has crossed by a time, and one tracer's in what crosses at each time.
pub fn compositions(subject: &Subject, tracer: usize, reservoir: Reservoir, time: f64) -> Vec<Chart> {
    let scenario = subject.scenario();
    let normalisation = Normalisation::new(scenario, reservoir);
    let all = subject.outflows();
    // What comes in from outside is given, and is shown only where a colour is left for it.
    let mut shown: Vec<&Outflow> = all.iter().collect();
    shown.sort_by_key(|own| own.is_back && matches!(own.gate, Gate::Side(_)));
    shown.truncate(SERIES.len());
    // Curves often lie on each other.
    let is_dashed =
        |number: usize, own: &Outflow| own.is_back || (matches!(own.gate, Gate::Horizon(_)) && number % 2 == 1);
    let so_far = |(number, own): (usize, &&Outflow)| {
        let first = own.parcels().find(|parcel| parcel.volume > 0.0).unwrap_or_else(|| own.total().clone());
        let passed = if time > 0.0 { own.until(time) } else { first.clone() };
        let values = normalisation
            .applied(|tracer| passed.concentration(scenario, tracer), |tracer| first.concentration(scenario, tracer));
        let line = marked(own.name(scenario), number, values.into_iter().map(|[_, ratio]| ratio));
        ChartLine { dashed: is_dashed(number, own), ..line }
    };
    let course = |(number, own): (usize, &&Outflow)| {
        let middles = own.times.array_windows().map(|[from, to]| (from + to) / 2.0);
        let points =
            middles.zip(own.parcels()).map(|(time, parcel)| Point::new(time, parcel.concentration(scenario, tracer)));
        ChartLine { dashed: is_dashed(number, own), ..ChartLine::new(own.name(scenario), number, points.collect()) }
    };
    let title =
        Field::Concentration(tracer, Phase::Fluid).title(scenario).replacen("in fluid", "in the fluid that crosses", 1);
    let mut history = profile::over_time(subject, title, shown.iter().enumerate().map(course).collect());
    (history.y, history.y_range) = fitted_axis(extent(&history.series, 1));
    let spider =
        normalised(scenario, &normalisation, "Fluid crossed so far", shown.iter().enumerate().map(so_far).collect());
    [spider].into_iter().chain(profile::with_time_marked(&[history], subject, time)).collect()
}

/// With the range that it covers at least.
fn fitted_axis(Extent { low, high, .. }: Extent) -> (Axis, Option<[f64; 2]>) {
    let log = low > 0.0 && high > WIDE_RATIO * low;
    let middle = (low + high) / 2.0;
    (Axis { log, ..Axis::default() }, Some([middle * (1.0 - LEAST_SPAN / 2.0), middle * (1.0 + LEAST_SPAN / 2.0)]))
}

/// La/Sm and Sm/Yb, or else those of the first tracers.
pub fn usual_ratios(scenario: &Scenario) -> [[usize; 2]; 2] {
    let index = |name: &str| scenario.tracers.iter().position(|tracer| tracer.name == name);
    let last = scenario.tracers.len() - 1;
    match ["La", "Sm", "Yb"].map(index) {
        [Some(light), Some(middle), Some(heavy)] => [[light, middle], [middle, heavy]],
        _ => [[0, last.min(1)], [last.min(1), if last > 1 { 2 } else { 0 }]],
    }
}

fn pairs(subject: &Subject, fields: [Field; 2], events: &[[f64; 3]]) -> Vec<Point> {
    let sampled = points::sample(subject, events, &fields.map(Variable::Field));
    sampled[1].against(&sampled[0])
}

fn cross_plot(subject: &Subject, fields: [Field; 2], whence: &str, series: Vec<ChartLine>) -> Chart {
    let [across, up] = fields.map(|field| field.title(subject.scenario()));
    let (x, x_least) = fitted_axis(extent(&series, 0));
    let (y, y_range) = fitted_axis(extent(&series, 1));
    // A given range has no margin, which would cut the outermost marks in half.
    let mut chart = Chart {
        title: format!("{up}, {whence}"),
        x: Axis { label: across, ..x },
        y,
        y_range,
        series,
        ..Chart::default()
    };
    let bounds = chart.bounds();
    let padded = [bounds.min.x, bounds.max.x].map(|end| if chart.x.log { 10.0_f64.powf(end) } else { end });
    chart.x_range = x_least.map(|[low, high]| [low.min(padded[0]), high.max(padded[1])]);
    chart
}

/// The second field against the first at the points of a section, coloured by their rock.
pub fn along_section(subject: &Subject, fields: [Field; 2], line: Line, time: f64) -> Chart {
    let scenario = subject.scenario();
    let dots = |name: String, number, points| ChartLine {
        marked: true,
        joined: false,
        ..ChartLine::new(name, number, points)
    };
    let events = |time| Transect::through_sheets(subject, line, time).points;
    let mut series = Vec::new();
    let now = events(time);
    for region in scenario.regions() {
        let is_within =
            |&[_, x1, x2]: &[f64; 3]| scenario.region_at(scenario.domain.fold(Point::new(x1, x2))) == region;
        let own: Vec<[f64; 3]> = now.iter().copied().filter(is_within).collect();
        if !own.is_empty() {
            let name =
                if scenario.regions().len() > 2 * SERIES.len() { String::new() } else { scenario.region_name(region) };
            series.push(dots(name, region, pairs(subject, fields, &own)));
        }
    }
    let start = dots("at the start".into(), 0, pairs(subject, fields, &events(0.0)));
    series.push(ChartLine { colour: BACKDROP, ..start });
    cross_plot(subject, fields, "along the section", series)
}

/// The same through time at each probe, with a dot at the given time.
pub fn through_time(subject: &Subject, fields: [Field; 2], probes: &[Point], time: f64) -> Chart {
    let mut series = Vec::new();
    for (number, (name, &place)) in probe_names(subject, probes, DIGITS).into_iter().zip(probes).enumerate() {
        let now = ChartLine::new("", number, pairs(subject, fields, &[[time, place.x, place.y]]));
        let path = ChartLine::new(name, number, pairs(subject, fields, &Transect::history(subject, place).points));
        series.extend([path, ChartLine { marked: true, joined: false, ..now }]);
    }
    cross_plot(subject, fields, "through time", series)
}

/// What the rocks have gained by a time, and then the mass, grade and place of ore. Those three are empty without any.
pub fn budgets(subject: &Subject, time: f64) -> Vec<Chart> {
    let scenario = subject.scenario();
    let all = subject.budgets(time);
    let order = spider::order(scenario);
    let line = |name: String, number, value: &dyn Fn(usize, &Budget) -> f64| {
        marked(name, number, order.iter().map(|&tracer| value(tracer, &all[tracer])))
    };
    let chart = |title: String, series| over_elements(scenario, order.iter().copied(), title, series);
    let share = |budget: &Budget, region: usize| 100.0 * budget.gains[region] / budget.starts[region];

    // Of many rocks, those that have changed most.
    let change =
        |&region: &usize| all.iter().map(|own| share(own, region).abs()).filter(|x| x.is_finite()).fold(0.0, f64::max);
    let mut regions: Vec<usize> = scenario.regions().collect();
    regions.sort_by(|a, b| change(b).total_cmp(&change(a)));
    regions.truncate(SERIES.len());
    regions.sort_unstable();
    let gain =
        |(number, &region): (usize, &usize)| line(scenario.region_name(region), number, &|_, own| share(own, region));
    let doubt = all.iter().filter_map(Budget::doubt).reduce(f64::max);
    let caveat = doubt.map(|share| format!("; up to {} of it is unaccounted for", number::percent(share)));
    let gains = chart(
        format!("Gain (% of the start){}", caveat.unwrap_or_default()),
        regions.iter().enumerate().map(gain).collect(),
    );
    let mut charts = vec![Chart { y_range: Some([0.0; 2]), ..gains }];

    let of_ore = |name: &str, number, value: &dyn Fn(usize, OreBody) -> f64| {
        line(name.into(), number, &|tracer, own| own.ore.map_or(f64::NAN, |ore| value(tracer, ore)))
    };
    let logarithmic = |title: String, line| Chart { y: Axis::logarithmic(""), ..chart(title, vec![line]) };
    let threshold = number::short(scenario.ore.enrichment, 4);
    let mass = format!("Ore: rock enriched over {threshold} times ({})", budget::mass_unit(scenario.domain).name);
    let in_ppm =
        |tracer: usize, ore: OreBody| ore.grade * scenario.tracers[tracer].unit.in_terms_of(ConcentrationUnit::Ppm);
    let unit = match scenario.tracers.iter().filter(|tracer| tracer.has_unit()).count() {
        0 => "C/C₀",
        count if count == order.len() => "ppm",
        _ => "ppm, or C/C₀",
    };
    let heights = vec![
        of_ore("top", 0, &|_, ore| ore.heights_km[1]),
        of_ore("centre", 1, &|_, ore| ore.centre_km[1]),
        of_ore("bottom", 2, &|_, ore| ore.heights_km[0]),
    ];
    let upward = Axis::of_space(scenario, 1);
    let place = chart(format!("Place of the ore: {}", upward.label.to_lowercase()), heights);
    charts.extend([
        logarithmic(mass, of_ore("", 0, &|_, ore| ore.rock_mass)),
        logarithmic(format!("Grade of the ore ({unit})"), of_ore("", 0, &in_ppm)),
        Chart { y: Axis { label: String::new(), ..upward }, ..place },
    ]);
    charts
}
