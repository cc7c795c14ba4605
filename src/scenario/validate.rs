//! What makes a scenario unusable: values out of their key's range, and the rules that tie several keys together.

use super::elements::Property;
use super::keys::{self, Key, LATEST_MYR, Part, Range, Slot};
use super::units::{Quantity, Unit};
use super::{
    Anomaly, Boundary, Confinement, Domain, FluidSource, History, Layer, PartitionBasis, PorosityTable, RateBasis,
    Scenario, Shape, Side, SourceKind, limits, random,
};
use crate::geometry;
use crate::input::number::{exact, round, short};
use crate::input::suggest;

/// A value that cannot work.
#[derive(Clone, Debug)]
pub struct Problem {
    /// Such as `layer.2.porosity`.
    pub key: String,
    /// The cause and the remedy, worded to follow the key.
    pub message: String,
    pub outlier: Option<Box<Outlier>>,
}

/// A number that is out of its range.
#[derive(Clone, Copy, Debug)]
pub struct Outlier {
    pub value: f64,
    pub range: Range,
    pub domain: Domain,
    /// Which of a point's two numbers it is.
    pub axis: usize,
}

impl Outlier {
    /// The cause and the remedy with all numbers in `unit`, unless the value is in range after all.
    pub fn message_in(self, unit: Unit) -> Option<String> {
        let remedy = self.range.remedy(self.value, unit, self.domain, self.axis)?;
        Some(format!("is {}; give {remedy}", unit.text(self.value, 12)))
    }
}

impl Problem {
    pub fn new(key: impl Into<String>, message: impl Into<String>) -> Self {
        Self { key: key.into(), message: message.into(), outlier: None }
    }

    /// The message with its numbers in `unit`.
    pub fn message_in(&self, unit: Unit) -> String {
        self.outlier.as_ref().and_then(|outlier| outlier.message_in(unit)).unwrap_or_else(|| self.message.clone())
    }
}

impl std::fmt::Display for Problem {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "`{}` {}", self.key, self.message)
    }
}

struct Checker {
    domain: Domain,
    problems: Vec<Problem>,
}

impl Checker {
    fn demand(&mut self, holds: bool, key: impl Into<String>, message: impl Into<String>) {
        if !holds {
            self.problems.push(Problem::new(key, message));
        }
    }

    fn at_most(&mut self, key: &str, count: usize, limit: usize, things: &str) {
        self.demand(count <= limit, key, format!("makes {count} {things}, and the limit is {limit}; use fewer"));
    }

    /// Names the first of some values that is out of range. Those of points alternate between the axes.
    fn within(&mut self, path: &str, values: impl IntoIterator<Item = f64>, range: Range) {
        let unit = Quantity::of_key(path).stored_unit();
        let problem = |(index, value): (usize, f64)| {
            let outlier = Outlier { value, range, domain: self.domain, axis: index % 2 };
            let remedy = range.remedy(value, unit, self.domain, outlier.axis)?;
            Some(Problem {
                outlier: Some(Box::new(outlier)),
                ..Problem::new(path, format!("is {}; give {remedy}", exact(value)))
            })
        };
        let first = values.into_iter().enumerate().find_map(problem);
        self.problems.extend(first);
    }

    /// Holds each wanted key of a part to its range.
    fn ranges(&mut self, prefix: &str, part: &mut dyn Part, is_wanted: &dyn Fn(&str) -> bool) {
        part.describe(&mut |key, slot| {
            if is_wanted(key.name) && !key.is_refused() {
                self.range(&format!("{prefix}{}", key.name), key, slot);
            }
        });
    }

    fn all_ranges(&mut self, path: &str, part: &mut dyn Part) {
        self.ranges(&format!("{path}."), part, &|_| true);
    }

    fn history(&mut self, path: &str, key: Key, history: &History) {
        let known = self.problems.len();
        self.at_most(path, history.points.len(), limits::HISTORY_POINTS, "points");
        self.within(path, history.points.iter().map(|point| point.y), key.range);
        if let Some(index) = history.points.iter().position(|point| !(0.0..=LATEST_MYR).contains(&point.x)) {
            let key = format!("{path}.{}.1", index + 1);
            self.within(&key, [history.points[index].x], Range::Between(0.0, LATEST_MYR));
        }
        if let Some((_, fault)) = history.disorder().filter(|_| self.problems.len() == known) {
            self.problems.push(Problem::new(path, fault));
        }
    }

    fn range(&mut self, path: &str, key: Key, slot: Slot) {
        match slot {
            Slot::Number(number) => self.within(path, [*number], key.range),
            Slot::OptionalNumber(number) => self.within(path, *number, key.range),
            Slot::Count(count) => self.within(path, [*count as f64], key.range),
            Slot::OptionalCount(count) => self.within(path, count.map(|count| count as f64), key.range),
            Slot::Numbers(numbers) => self.within(path, numbers.iter().copied(), key.range),
            Slot::Point(point) | Slot::Place(point) | Slot::Lengths(point) => {
                self.within(path, [point.x, point.y], key.range);
            }
            Slot::Base(points) | Slot::Outline(points) => {
                self.within(path, points.iter().flatten().copied(), key.range)
            }
            Slot::History(history) => self.history(path, key, history),
            Slot::Boundary(condition) => {
                if let Some((key, history)) = keys::key_of(condition).zip(condition.history()) {
                    self.history(&format!("{path}.{}", key.name), key, history);
                }
            }
            Slot::ByTracer(values) => {
                values.iter().for_each(|(name, &value)| self.within(&format!("{path}.{name}"), [value], key.range));
            }
            Slot::Table(Some(table)) => self.all_ranges(path, table),
            Slot::Section(part) => self.all_ranges(path, part),
            Slot::Optional(part) => part.part().into_iter().for_each(|part| self.all_ranges(path, part)),
            Slot::List(list) => {
                for (part, number) in list.parts().into_iter().zip(1..) {
                    self.all_ranges(&format!("{path}.{number}"), part);
                }
            }
            Slot::Text(_) | Slot::Word(_) | Slot::Table(None) => {}
        }
    }
}

impl Scenario {
    /// Everything that keeps the scenario from being solved. Each stage relies on those before it.
    pub(crate) fn problems(&self) -> Vec<Problem> {
        let mut found = Checker { domain: self.domain, problems: Vec::new() };
        self.check_sizes(&mut found);
        if found.problems.is_empty() {
            found.ranges("", &mut self.clone(), &|name| name != "anomaly");
            self.check_sides(&mut found);
            self.check_lithologies(&mut found);
            self.check_regions(&mut found);
            self.check_faults_and_sources(&mut found);
            self.check_tracers(&mut found);
        }
        if found.problems.is_empty() {
            for (anomaly, number) in self.anomalies.iter().zip(1..) {
                self.check_anomaly(*anomaly, &format!("anomaly.{number}"), &mut found);
            }
            for (source, number) in self.sources.iter().zip(1..) {
                self.check_rate(source, &format!("source.{number}"), &mut found);
            }
        }
        found.problems
    }

    fn check_sizes(&self, found: &mut Checker) {
        let mut domain = self.domain;
        found.ranges("domain.", &mut domain, &|name| name == "height_km");
        // The range of the width follows from the height.
        let has_height = found.problems.is_empty();
        found.ranges("domain.", &mut domain, &|name| name != "height_km" && (has_height || name != "width_km"));

        found.demand(!self.layers.is_empty(), "layer", "is missing; add a [[layer]] section with a porosity");
        found.at_most("layer", self.layers.len(), limits::LAYERS, "layers");
        found.at_most("body", self.bodies.len(), limits::BODIES, "bodies");
        found.at_most("lithology", self.lithologies.len(), limits::LITHOLOGIES, "named rocks");
        found.at_most("anomaly", self.anomalies.len(), limits::ANOMALIES, "anomalies");
        found.at_most("fault", self.faults.len(), limits::FAULTS, "faults");
        found.at_most("source", self.sources.len(), limits::SOURCES, "sources");
        found.at_most("tracer", self.tracers.len(), limits::TRACERS, "tracers");
        let points = self.layers.iter().map(|l| l.base_km.len()).chain(self.bodies.iter().map(|b| b.outline_km.len()));
        found.at_most("layer", points.sum(), limits::POINTS, "points in bases and outlines");
    }

    fn check_sides(&self, found: &mut Checker) {
        let is_closed = |side: Side| self.boundary[side as usize] == Boundary::Closed;
        if self.domain.is_axial() {
            found.demand(!self.domain.is_column(), "domain.symmetry", "needs a section; give domain.width_km");
            let message = "is the axis of symmetry, and must be closed; remove it";
            found.demand(is_closed(Side::Left), "boundary.left", message);
        }
        if self.domain.is_column() {
            for side in [Side::Left, Side::Right] {
                found.demand(
                    is_closed(side),
                    format!("boundary.{}", side.key()),
                    "must be closed in a column; remove it",
                );
            }
        }
    }

    fn check_lithologies(&self, found: &mut Checker) {
        let names: Vec<&str> = self.lithologies.iter().map(|lithology| lithology.name.as_str()).collect();
        for (index, name) in names.iter().enumerate() {
            let key = format!("lithology.{}.name", index + 1);
            found.demand(!name.trim().is_empty(), &key, "is empty; give the rock a name");
            found.demand(!names[..index].contains(name), key, "is taken by an earlier rock; choose another");
        }
        for region in self.regions().filter(|&region| self.lithology_of(region).is_none()) {
            let name = &self.material(region).lithology;
            let remedy =
                if names.is_empty() { "add a [[lithology]] of that name".into() } else { suggest(name, &names) };
            let key = format!("{}.lithology", self.region_key(region));
            found.demand(name.is_empty(), key, format!("is \"{name}\", and no rock has that name; {remedy}"));
        }
    }

    fn check_regions(&self, found: &mut Checker) {
        for region in self.regions() {
            if let Some(noise) = self.material(region).noise {
                // More would take the porosity to 1 somewhere.
                let most = (-self.porosity_range(region).1.ln() / random::GREATEST).clamp(0.0, 1.0);
                let key = format!("{}.noise.amplitude", self.region_key(region));
                found.within(&key, [noise.amplitude], Range::Between(0.0, 0.99 * most));
            }
        }
        for (index, layer) in self.layers.iter().enumerate() {
            self.check_layer(layer, index, found);
        }
        for (body, number) in self.bodies.iter().zip(1..) {
            let key = format!("body.{number}.outline_km");
            let outline = &body.outline_km;
            found.demand(!self.domain.is_column(), &key, "needs a section; give domain.width_km, or use layers");
            let spread = geometry::sides(outline).map(|[a, b]| (a - outline[0]).perp(&(b - outline[0])).abs());
            found.demand(spread.sum::<f64>() != 0.0, key, "encloses nothing; give three or more points off one line");
        }
    }

    fn check_layer(&self, layer: &Layer, index: usize, found: &mut Checker) {
        let key = |name: &str| format!("layer.{}.{name}", index + 1);
        let base = &layer.base_km;
        if index == 0 {
            let message = "cannot be given for the first layer, which fills the domain; remove it";
            found.demand(base.is_empty(), key("base_km"), message);
            found.demand(layer.transition_km == 0.0, key("transition_km"), message);
            found.demand(layer.roughness.is_none(), key("roughness"), message);
        } else {
            found.demand(!base.is_empty(), key("base_km"), "is missing; add a line such as `base_km = 10`");
        }
        if let Some(back) = base.windows(2).find(|pair| pair[1].x < pair[0].x) {
            let turn = format!("turns back from x1 = {} to {}", exact(back[0].x), exact(back[1].x));
            found.demand(
                false,
                key("base_km"),
                turn + "; list the points from left to right, and draw an overhang as a body",
            );
        }
        let level = base.iter().all(|point| point.y == base[0].y);
        found.demand(level || !self.domain.is_column(), key("base_km"), "must be one height in a column");
        let can_be_rough = layer.roughness.is_none() || !self.domain.is_column();
        found.demand(can_be_rough, key("roughness"), "needs a section; give domain.width_km");
        if let Some(table) = &layer.table {
            check_table(table, &key("table"), found);
        }
    }

    fn check_faults_and_sources(&self, found: &mut Checker) {
        for number in 1..=self.faults.len() {
            let key = format!("fault.{number}.through_km");
            found.demand(!self.domain.is_column(), key, "needs a section; give domain.width_km");
        }
        for (source, number) in self.sources.iter().zip(1..) {
            for name in source.concentration.keys() {
                let key = format!("source.{number}.concentration.{name}");
                let message = "is for injected fluid; a reaction releases what the rock holds, so remove it";
                found.demand(source.kind == SourceKind::Injection, key, message);
            }
        }
    }

    /// Whether a source has one rate, and whether that can be met.
    fn check_rate(&self, source: &FluidSource, key: &str, found: &mut Checker) {
        let [at_centre, by_mass, by_volume] = RateBasis::ALL.map(RateBasis::key);
        let rate = format!("{key}.{}", source.basis().key());
        match source.rates.iter().filter(|rate| rate.is_given()).count() {
            0 => found.demand(
                false,
                &rate,
                format!("is missing; add `{at_centre} = 0.002`, or a total such as `{by_mass} = 1`"),
            ),
            1 => {}
            _ => found.demand(
                false,
                &rate,
                format!("is not the only rate; keep one of `{at_centre}`, `{by_mass}` and `{by_volume}`"),
            ),
        }
        let has_weight = source.basis() != RateBasis::TotalMass || self.rock.fluid_density_kg_m3 > 0.0;
        found.demand(has_weight, &rate, "cannot be met by a fluid without density; give a volume, or a density");

        let needs_rock = source.has_total_rate() || source.confinement == Confinement::Confined;
        let message = "lies outside the domain, where the rate cannot be met; move it inside";
        found.demand(
            !needs_rock || self.domain.bounds().contains(source.center_km),
            format!("{key}.center_km"),
            message,
        );

        let is_rigid = |region: usize| {
            let rock = self.rock_of(region);
            rock.bulk_viscosity_pa_s.min(rock.bulk_modulus_pa).min(rock.fluid_modulus_pa) == f64::INFINITY
        };
        let is_sealed = self.boundary.iter().all(|side| *side == Boundary::Closed) && self.regions().all(is_rigid);
        let injections = self.sources.iter().filter(|source| source.kind == SourceKind::Injection);
        let [draws, fills] =
            [-1.0, 1.0].map(|sign| injections.clone().any(|own| own.rate().scaled(sign).extremes()[1] > 0.0));
        let message =
            "cannot be met: rock and fluid are rigid, and every side is closed; open a side, or give a finite modulus";
        found.demand(!is_sealed || draws == fills || source.kind == SourceKind::Reaction, rate, message);
    }

    fn check_anomaly(&self, mut anomaly: Anomaly, key: &str, found: &mut Checker) {
        let known = found.problems.len();
        found.all_ranges(key, &mut anomaly);
        if found.problems.len() > known {
            return;
        }
        let background = self.background_porosity(anomaly.center_km);
        if anomaly.shape == Shape::Solitary {
            let rock = self.rock_of(self.region_at(anomaly.center_km));
            let is_placed = !self.domain.is_axial() || anomaly.center_km.x == 0.0;
            found.demand(
                is_placed,
                format!("{key}.center_km"),
                "must lie on the axis for a spherical wave; give x1 = 0",
            );
            // Past this contrast in permeability and viscosity the wave cannot be computed accurately.
            let tallest = (30.0 / (rock.permeability_exponent + rock.viscosity_exponent)).exp_m1().min(30.0);
            let can_travel = rock.permeability_exponent >= 1.5;
            found.demand(can_travel, format!("{key}.shape"), "needs a permeability exponent of at least 1.5");
            let can_creep = rock.bulk_viscosity_pa_s.is_finite();
            found.demand(can_creep, format!("{key}.shape"), "needs rock that creeps; give it a finite bulk viscosity");
            let range = Range::Between(0.01 * background, tallest * background);
            found.within(&format!("{key}.amplitude"), [anomaly.amplitude], range);
        }
        let peak = background + anomaly.amplitude;
        let message = format!("brings the porosity at the centre to {}; keep it above 0 and below 1", short(peak, 6));
        let inside = self.domain.bounds().contains(anomaly.center_km);
        found.demand(!inside || (peak > 0.0 && peak < 1.0), format!("{key}.amplitude"), message);
    }

    fn check_tracers(&self, found: &mut Checker) {
        for (index, tracer) in self.tracers.iter().enumerate() {
            let key = |name: &str| format!("tracer.{}.{name}", index + 1);
            found.demand(!tracer.name.trim().is_empty(), key("name"), "is empty; give the tracer a name");
            let unique = self.tracers[..index].iter().all(|earlier| earlier.name != tracer.name);
            found.demand(unique, key("name"), "is taken by an earlier tracer; choose another");

            let densities = self.regions().map(|region| self.rock_of(region).solid_density_kg_m3);
            let has_mass = densities.chain([self.rock.fluid_density_kg_m3]).all(|density| density > 0.0);
            let weightless = "needs a solid and a fluid that have mass; give both a density above 0";
            found.demand(has_mass || !tracer.has_unit(), key("unit"), weightless);
            found.demand(has_mass || tracer.partition_by == PartitionBasis::Volume, key("partition_by"), weightless);
            self.check_mass_fractions(index, found);
        }
    }

    fn check_mass_fractions(&self, tracer: usize, found: &mut Checker) {
        let Some(size) = self.tracers[tracer].unit.mass_fraction() else { return };
        let unit = self.tracer_unit(tracer);
        let whole = round(size.recip(), 12);
        for column in self.tracer_columns().into_iter().filter(|column| column.property == Property::Concentration) {
            if let Some(value) = column.own(self, tracer).filter(|&value| value > whole) {
                let [value, whole] = [value, whole].map(exact);
                let message =
                    format!("is {value} {unit}, which is a mass fraction above 1; give at most {whole} {unit}");
                found.problems.push(Problem::new(column.key(self, tracer), message));
            }
        }
    }
}

fn check_table(table: &PorosityTable, key: &str, found: &mut Checker) {
    for (name, nodes) in [("x1_km", &table.x1_km), ("x2_km", &table.x2_km)] {
        let rising = nodes.windows(2).all(|pair| pair[0] < pair[1]);
        found.demand(rising, format!("{key}.{name}"), "must rise from each entry to the next; for a jump, add a layer");
    }
    let key = format!("{key}.porosity");
    let given = table.porosity.len();
    let places = table.place_count();
    found.at_most(&key, given, limits::TABLE_VALUES, "table values");
    found.demand(table.is_filled(), &key, format!("has {given} values for {places} places; give one for each"));
}
