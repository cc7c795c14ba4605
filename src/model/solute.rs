//! A tracer, ready to be evaluated: by volume, and in one unit throughout.

use crate::geometry::Point;
use crate::scenario::elements::Host;
use crate::scenario::{Scenario, Side};

#[derive(Clone)]
pub struct Solute {
    /// By region, or one for all.
    rocks: Vec<HostRock>,
    has_one_partition: bool,
    /// In the fluid of each source.
    pub in_wells: Vec<f64>,
    /// In the fluid that enters through each side, where that is given.
    pub in_inflows: [Option<f64>; 4],
    /// What its concentrations count in, in kg/m³. It brings them near 1.
    pub reference: f64,
}

/// What one rock is to a tracer.
#[derive(Clone, Copy, PartialEq)]
pub struct HostRock {
    /// K_D.
    pub partition: f64,
    /// In kg/m³.
    pub solid_density: f64,
    /// The total concentration that it would start with at the porosities 0 and 1.
    start: [f64; 2],
}

impl HostRock {
    /// w: the total concentration over the fluid's.
    #[inline]
    pub fn capacity(&self, porosity: f64) -> f64 {
        porosity + (1.0 - porosity) * self.partition
    }

    /// C at the start, where it had this porosity.
    #[inline]
    pub fn initial_concentration(&self, porosity: f64) -> f64 {
        self.start[0] + porosity * (self.start[1] - self.start[0])
    }
}

impl Solute {
    /// One for each tracer. The last marks the injected fluid: every well brings it, and no rock has or holds it.
    pub fn all(scenario: &Scenario) -> Vec<Self> {
        let marker = Self {
            rocks: vec![HostRock { partition: 0.0, solid_density: 0.0, start: [0.0; 2] }],
            has_one_partition: true,
            in_wells: vec![1.0; scenario.sources.len()],
            in_inflows: [None; 4],
            reference: 1.0,
        };
        (0..scenario.tracers.len()).map(|tracer| Self::of(scenario, tracer)).chain([marker]).collect()
    }

    fn of(scenario: &Scenario, tracer: usize) -> Self {
        let unit = scenario.tracers[tracer].unit.mass_fraction();
        let given = |host: Host| host.concentration().in_use(scenario, tracer);
        let fluid_density = scenario.rock.fluid_density_kg_m3;
        let all = scenario.tracer_columns().into_iter().filter_map(|column| given(column.host));
        let least = all.filter(|&value| value > 0.0).reduce(f64::min).unwrap_or(1.0);
        let reference = unit.map_or(1.0, |unit| least * unit * fluid_density);
        let per_volume = |value: f64, density: f64| unit.map_or(value, |unit| value * unit * density / reference);

        let rock = |region: usize| {
            let solid_density = scenario.rock_of(region).solid_density_kg_m3;
            let bulk = given(Host::Region(region)).unwrap_or_default();
            let start = [solid_density, fluid_density].map(|density| per_volume(bulk, density));
            HostRock { partition: scenario.partition_by_volume(tracer, region), solid_density, start }
        };
        let mut rocks: Vec<HostRock> = scenario.regions().map(rock).collect();
        if rocks.iter().all(|rock| *rock == rocks[0]) {
            rocks.truncate(1);
        }
        let in_fluid = |host: Host| given(host).map(|value| per_volume(value, fluid_density));
        Self {
            has_one_partition: rocks.iter().all(|rock| rock.partition == rocks[0].partition),
            rocks,
            in_wells: (0..scenario.sources.len()).filter_map(|index| in_fluid(Host::Well(index))).collect(),
            in_inflows: Side::ALL.map(|side| in_fluid(Host::Inflow(side))),
            reference,
        }
    }

    #[inline]
    pub fn rock_at(&self, scenario: &Scenario, place: Point) -> &HostRock {
        &self.rocks[if self.rocks.len() == 1 { 0 } else { scenario.region_at(place) }]
    }

    /// A rock with the partition coefficient of a region. That is asked for only if it matters.
    #[inline]
    pub fn rock_like(&self, region: impl FnOnce() -> usize) -> &HostRock {
        &self.rocks[if self.has_one_partition { 0 } else { region() }]
    }
}
