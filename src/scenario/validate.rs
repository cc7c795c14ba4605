//! What makes a scenario unusable, key by key.

use std::ops::RangeInclusive;

use super::units::Quantity;
use super::{Anomaly, Boundary, FluidSource, Layer, PorosityTable, Scenario, Shape, Side, SourceKind, limits, random};
use crate::geometry::{self, Point};
use crate::input::number::{exact, short};

/// A value that cannot work.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    /// Such as `layer.2.porosity`.
    pub key: String,
    /// The cause and the remedy, worded to follow the key.
    pub message: String,
}

impl std::fmt::Display for Problem {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "`{}` {}", self.key, self.message)
    }
}

const LENGTH_KM: RangeInclusive<f64> = 1e-6..=1e5;
const COORDINATE_KM: RangeInclusive<f64> = -1e6..=1e6;
const LEAST_POROSITY: f64 = 1e-12;
/// How often the viscosity may grow by the factor e over the domain's height.
const MOST_EFOLDS: f64 = 50.0;

#[derive(Default)]
struct Findings(Vec<Problem>);

impl Findings {
    fn demand(&mut self, holds: bool, key: impl Into<String>, message: impl Into<String>) {
        if !holds {
            self.0.push(Problem { key: key.into(), message: message.into() });
        }
    }

    fn within(&mut self, key: impl Into<String>, value: f64, range: RangeInclusive<f64>) {
        let (low, high) = (short(*range.start(), 6), short(*range.end(), 6));
        let key = key.into();
        let unit = Quantity::of_key(&key).stored_unit().name;
        let message = format!("is {}; give a number from {low} to {high} {unit}", exact(value));
        self.demand(range.contains(&value), key, message.trim_end());
    }

    fn porosity(&mut self, key: impl Into<String>, value: f64) {
        let remedy = match value {
            v if (1.0..100.0).contains(&v) => format!(" (for {v} %, write {})", short(v / 100.0, 12)),
            v if v > 0.0 && v < LEAST_POROSITY => format!(", at least {LEAST_POROSITY:e}"),
            _ => String::new(),
        };
        let message = format!("is {}; give a fraction above 0 and below 1{remedy}", exact(value));
        self.demand((LEAST_POROSITY..1.0).contains(&value), key, message);
    }

    fn at_most(&mut self, key: &str, count: usize, limit: usize, things: &str) {
        self.demand(count <= limit, key, format!("makes {count} {things}, and the limit is {limit}; use fewer"));
    }

    /// One value of a `[rock]` or a `[weakening]`, or of a region's own.
    fn property(&mut self, section: &str, (name, value): (&str, f64), height_km: f64) {
        let key = format!("{section}.{name}");
        match name {
            "bulk_viscosity_pa_s" => {
                let message = format!("is {}; give 1 to 1e40, or inf for purely elastic rock", exact(value));
                self.demand((1.0..=1e40).contains(&value) || value == f64::INFINITY, key, message);
            }
            "bulk_modulus_pa" => {
                let message = format!("is {}; give at least 1, or inf for purely viscous rock", exact(value));
                self.demand(value >= 1.0, key, message);
            }
            "mobility_m2_per_pa_s" => self.within(key, value, 1e-35..=1.0),
            "reference_porosity" => self.porosity(key, value),
            "permeability_exponent" => self.within(key, value, 0.0..=10.0),
            "viscosity_exponent" => self.within(key, value, 0.0..=5.0),
            "solid_density_kg_m3" => self.within(key, value, 1e-3..=1e5),
            "anisotropy" => self.within(key, value, 1e-4..=1e4),
            "viscosity_efold_km" => {
                let least = height_km / MOST_EFOLDS;
                let message = format!("is {}; give at least {} of either sign, or inf", exact(value), short(least, 6));
                self.demand(value.abs() >= least, key, message);
            }
            "fluid_density_kg_m3" => self.within(key, value, 0.0..=1e5),
            "gravity_m_s2" => self.within(key, value, 0.0..=1e4),
            "fluid_viscosity_pa_s" => self.within(key, value, 1e-7..=1e15),
            "ratio" => self.within(key, value, 1e-8..=1.0),
            _ => self.within(key, value, 1e-9..=1e6),
        }
    }

    /// A length along each axis, of which neither may be under its `least`.
    fn lengths(&mut self, key: String, lengths: Point, least: Point) {
        let range = |axis: usize| least[axis]..=*COORDINATE_KM.end();
        let axis = (0..2).find(|&axis| !range(axis).contains(&lengths[axis])).unwrap_or(0);
        self.within(key, lengths[axis], range(axis));
    }

    fn seed(&mut self, section: &str, seed: usize) {
        self.within(format!("{section}.seed"), seed as f64, 0.0..=1e9);
    }

    fn coordinates<'a>(&mut self, key: &str, values: impl IntoIterator<Item = &'a f64>) {
        if let Some(&value) = values.into_iter().find(|value| !COORDINATE_KM.contains(value)) {
            self.within(key, value, COORDINATE_KM);
        }
    }
}

impl Scenario {
    /// Everything that keeps the scenario from being solved.
    pub(crate) fn problems(&self) -> Vec<Problem> {
        let mut found = Findings::default();
        self.check_sizes(&mut found);
        if found.0.is_empty() {
            self.check_physics(&mut found);
            self.check_regions(&mut found);
            self.check_faults(&mut found);
            self.check_tracers(&mut found);
            for (source, number) in self.sources.iter().zip(1..) {
                self.check_source(source, &format!("source.{number}"), &mut found);
            }
        }
        if found.0.is_empty() {
            for (anomaly, number) in self.anomalies.iter().zip(1..) {
                self.check_anomaly(anomaly, &format!("anomaly.{number}"), &mut found);
            }
        }
        found.0
    }

    fn check_sizes(&self, found: &mut Findings) {
        let height = self.domain.height_km;
        found.within("domain.height_km", height, LENGTH_KM);
        if let Some(width) = self.domain.width_km.filter(|_| found.0.is_empty()) {
            found.within("domain.width_km", width, height / limits::ASPECT..=height * limits::ASPECT);
        }
        found.within("domain.duration_myr", self.domain.duration_myr, 1e-15..=1e5);
        found.demand(!self.layers.is_empty(), "layer", "is missing; add a [[layer]] section with a porosity");
        found.at_most("layer", self.layers.len(), limits::LAYERS, "layers");
        found.at_most("body", self.bodies.len(), limits::BODIES, "bodies");
        found.at_most("anomaly", self.anomalies.len(), limits::ANOMALIES, "anomalies");
        found.at_most("fault", self.faults.len(), limits::FAULTS, "faults");
        found.at_most("source", self.sources.len(), limits::SOURCES, "sources");
        found.at_most("tracer", self.tracers.len(), limits::TRACERS, "tracers");
        let points = self.layers.iter().map(|l| l.base_km.len()).chain(self.bodies.iter().map(|b| b.outline_km.len()));
        found.at_most("layer", points.sum(), limits::POINTS, "points in bases and outlines");
        if let Some(cells) = self.solver.max_cells {
            found.within("solver.max_cells", cells as f64, 16.0..=limits::CELLS as f64);
        }
    }

    fn check_physics(&self, found: &mut Findings) {
        let height = self.domain.height_km;
        self.rock.entries().into_iter().for_each(|entry| found.property("rock", entry, height));
        for entry in self.weakening.iter().flat_map(|law| [("ratio", law.ratio), ("width_mpa", law.width_mpa)]) {
            found.property("weakening", entry, height);
        }
        if self.domain.is_axial() {
            found.demand(!self.domain.is_column(), "domain.symmetry", "needs a section; give domain.width_km");
            let is_closed = self.boundary[Side::Left as usize] == Boundary::Closed;
            found.demand(is_closed, "boundary.left", "is the axis of symmetry, and must be closed; remove it");
        }
        found.coordinates("view.top_depth_km", &self.view.top_depth_km);
        found.within("initial.pressure_mpa", self.initial_pressure_mpa, -1e5..=1e5);
        for (side, condition) in Side::ALL.into_iter().zip(self.boundary) {
            let key = format!("boundary.{}", side.key());
            let on_column = self.domain.is_column() && matches!(side, Side::Left | Side::Right);
            found.demand(!on_column || condition == Boundary::Closed, &key, "must be closed in a column; remove it");
            if let Boundary::Inflow(flux) = condition {
                found.within(key + ".inflow_m_per_yr", flux, -1e6..=1e6);
            }
        }
    }

    fn check_regions(&self, found: &mut Findings) {
        for region in self.regions() {
            let (key, material) = (self.region_key(region), self.material(region));
            found.porosity(format!("{key}.porosity"), material.porosity);
            for (name, &value) in &material.concentration {
                found.within(format!("{key}.concentration.{name}"), value, 0.0..=1e15);
            }
            for entry in material.rock.entries() {
                found.property(&format!("{key}.rock"), entry, self.domain.height_km);
            }
            for entry in material.weakening.iter().flat_map(|own| own.entries()) {
                found.property(&format!("{key}.weakening"), entry, self.domain.height_km);
            }
            if let Some(noise) = material.noise {
                // More would take the porosity to 1 somewhere.
                let most = (-self.porosity_range(region).1.ln() / random::GREATEST).clamp(0.0, 1.0);
                found.within(format!("{key}.noise.amplitude"), noise.amplitude, 0.0..=0.99 * most);
                let least = self.domain.bounds().max / limits::CORRELATIONS[usize::from(self.domain.is_column())];
                found.lengths(format!("{key}.noise.correlation_km"), noise.correlation_km, least);
                found.seed(&format!("{key}.noise"), noise.seed);
            }
        }
        for (index, layer) in self.layers.iter().enumerate() {
            self.check_layer(layer, index, found);
        }
        for (body, number) in self.bodies.iter().zip(1..) {
            let (key, outline) = (format!("body.{number}.outline_km"), &body.outline_km);
            found.demand(!self.domain.is_column(), &key, "needs a section; give domain.width_km, or use layers");
            found.coordinates(&key, outline.iter().flatten());
            let spread = geometry::sides(outline).map(|[a, b]| (a - outline[0]).perp(&(b - outline[0])).abs());
            found.demand(spread.sum::<f64>() != 0.0, key, "encloses nothing; give three or more points off one line");
        }
    }

    fn check_layer(&self, layer: &Layer, index: usize, found: &mut Findings) {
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
        found.coordinates(&key("base_km"), base.iter().flatten());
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
        found.within(key("transition_km"), layer.transition_km, 0.0..=*LENGTH_KM.end());
        if let Some(rough) = layer.roughness {
            let [width, height]: [f64; 2] = self.domain.bounds().max.into();
            found.demand(!self.domain.is_column(), key("roughness"), "needs a section; give domain.width_km");
            found.within(key("roughness.amplitude_km"), rough.amplitude_km, 0.0..=height);
            let least = width / limits::CORRELATIONS[0];
            found.within(key("roughness.correlation_km"), rough.correlation_km, least..=*COORDINATE_KM.end());
            found.seed(&key("roughness"), rough.seed);
        }
        if let Some(table) = &layer.table {
            check_table(table, &key("table"), found);
        }
    }

    fn check_faults(&self, found: &mut Findings) {
        for (fault, number) in self.faults.iter().zip(1..) {
            let (key, height) = (|name: &str| format!("fault.{number}.{name}"), self.domain.height_km);
            found.demand(!self.domain.is_column(), key("through_km"), "needs a section; give domain.width_km");
            found.coordinates(&key("through_km"), &fault.through_km);
            found.within(key("dip_degrees"), fault.dip_degrees, 10.0..=170.0);
            found.within(key("throw_km"), fault.throw_km, -height..=height);
        }
    }

    fn check_radius(&self, radius_km: Point, key: &str, found: &mut Findings) {
        found.lengths(format!("{key}.radius_km"), radius_km, Point::repeat(1e-5 * self.domain.bounds().max.max()));
    }

    fn check_source(&self, source: &FluidSource, key: &str, found: &mut Findings) {
        found.coordinates(&format!("{key}.center_km"), &source.center_km);
        self.check_radius(source.radius_km, key, found);
        found.within(format!("{key}.rate_per_myr"), source.rate_per_myr, -1e18..=1e18);
        found.within(format!("{key}.from_myr"), source.from_myr, 0.0..=1e5);
        let message = format!("is {}; give a time after the source starts, or inf", exact(source.to_myr));
        found.demand(source.to_myr > source.from_myr, format!("{key}.to_myr"), message);
        for (name, &value) in &source.concentration {
            let key = format!("{key}.concentration.{name}");
            let message = "is for injected fluid; a reaction releases what the rock holds, so remove it";
            found.demand(source.kind == SourceKind::Injection, &key, message);
            found.within(key, value, 0.0..=1e15);
        }
    }

    fn check_anomaly(&self, anomaly: &Anomaly, key: &str, found: &mut Findings) {
        let known = found.0.len();
        found.coordinates(&format!("{key}.center_km"), &anomaly.center_km);
        found.within(format!("{key}.amplitude"), anomaly.amplitude, -1.0..=1.0);
        if let Shape::Gaussian { radius_km } = anomaly.shape {
            self.check_radius(radius_km, key, found);
        }
        if found.0.len() > known {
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
            found.within(format!("{key}.amplitude"), anomaly.amplitude, 0.01 * background..=tallest * background);
        }
        let peak = background + anomaly.amplitude;
        let message = format!("brings the porosity at the centre to {}; keep it above 0 and below 1", short(peak, 6));
        let inside = self.domain.bounds().contains(anomaly.center_km);
        found.demand(!inside || (peak > 0.0 && peak < 1.0), format!("{key}.amplitude"), message);
    }

    fn check_tracers(&self, found: &mut Findings) {
        for (index, tracer) in self.tracers.iter().enumerate() {
            let key = |name: &str| format!("tracer.{}.{name}", index + 1);
            found.within(key("partition"), tracer.partition, 0.0..=1e6);
            found.demand(!tracer.name.trim().is_empty(), key("name"), "is empty; give the tracer a name");
            let unique = self.tracers[..index].iter().all(|earlier| earlier.name != tracer.name);
            found.demand(unique, key("name"), "is taken by an earlier tracer; choose another");
        }
    }
}

fn check_table(table: &PorosityTable, key: &str, found: &mut Findings) {
    for (name, nodes) in [("x1_km", &table.x1_km), ("x2_km", &table.x2_km)] {
        found.coordinates(&format!("{key}.{name}"), nodes);
        let rising = nodes.windows(2).all(|pair| pair[0] < pair[1]);
        found.demand(rising, format!("{key}.{name}"), "must rise from each entry to the next; for a jump, add a layer");
    }
    let (key, given, places) = (format!("{key}.porosity"), table.porosity.len(), table.place_count());
    found.at_most(&key, given, limits::TABLE_VALUES, "table values");
    found.demand(table.is_filled(), &key, format!("has {given} values for {places} places; give one for each"));
    if let Some(&value) = table.porosity.iter().find(|value| !(LEAST_POROSITY..1.0).contains(value)) {
        found.porosity(key, value);
    }
}
