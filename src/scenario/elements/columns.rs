//! The values that are given for each tracer, as the columns of a table.

use std::collections::BTreeMap;

use crate::input::number;
use crate::scenario::units::Quantity;
use crate::scenario::{Choice, ConcentrationUnit, PartitionBasis, Scenario, Side, SourceKind};

/// A converted number keeps so many digits.
const DIGITS: usize = 12;

/// What holds the tracer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Host {
    /// All that gives no value of its own.
    AnyRock,
    Region(usize),
    /// The fluid of the source with this index.
    Well(usize),
    /// The fluid that enters there.
    Inflow(Side),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Property {
    Partition,
    Concentration,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Column {
    pub host: Host,
    pub property: Property,
}

impl Host {
    pub fn partition(self) -> Column {
        Column { host: self, property: Property::Partition }
    }

    pub fn concentration(self) -> Column {
        Column { host: self, property: Property::Concentration }
    }

    pub fn is_rock(self) -> bool {
        matches!(self, Self::AnyRock | Self::Region(_))
    }

    pub fn name(self, scenario: &Scenario) -> String {
        match self {
            Self::AnyRock => "Any rock".into(),
            Self::Region(region) => scenario.region_name(region),
            Self::Well(index) => format!("Injection {}", index + 1),
            Self::Inflow(side) => format!("Inflow {}", side.key()),
        }
    }
}

impl Column {
    /// The key of one of its cells.
    pub fn key(self, scenario: &Scenario, tracer: usize) -> String {
        let property = if self.property == Property::Partition { "partition" } else { "concentration" };
        let name = &scenario.tracers[tracer].name;
        match self.host {
            Host::AnyRock => format!("tracer.{}.{property}", tracer + 1),
            Host::Region(region) => format!("{}.{property}.{name}", scenario.region_key(region)),
            Host::Well(index) => format!("source.{}.{property}.{name}", index + 1),
            Host::Inflow(side) => format!("inflow.{}.{name}", side.key()),
        }
    }

    pub fn quantity(self, scenario: &Scenario, tracer: usize) -> Quantity {
        match self.property {
            Property::Partition => Quantity::Pure,
            Property::Concentration => Quantity::of_concentration(scenario.tracers[tracer].unit),
        }
    }

    /// The value that is given in a cell.
    pub fn own(self, scenario: &Scenario, tracer: usize) -> Option<f64> {
        let tracer = &scenario.tracers[tracer];
        let values = match (self.host, self.property) {
            (Host::AnyRock, Property::Partition) => return Some(tracer.partition),
            (Host::AnyRock, Property::Concentration) => return tracer.concentration,
            (Host::Region(region), Property::Partition) => &scenario.material(region).partition,
            (Host::Region(region), Property::Concentration) => &scenario.material(region).concentration,
            (Host::Well(index), _) => &scenario.sources[index].concentration,
            (Host::Inflow(side), _) => &scenario.inflow.0[side as usize],
        };
        values.get(&tracer.name).copied()
    }

    /// That, or the one that it inherits. An inflow inherits none.
    pub fn in_use(self, scenario: &Scenario, tracer: usize) -> Option<f64> {
        let inherited = match (self.host, self.property) {
            (Host::Inflow(_), _) => None,
            (Host::Well(_), _) => Some(0.0),
            (_, Property::Partition) => Some(scenario.tracers[tracer].partition),
            (_, Property::Concentration) => Some(scenario.tracers[tracer].usual_concentration()),
        };
        self.own(scenario, tracer).or(inherited)
    }

    /// `None` has the cell inherit again.
    pub fn set(self, scenario: &mut Scenario, tracer: usize, value: Option<f64>) {
        let tracer = &mut scenario.tracers[tracer];
        let name = tracer.name.clone();
        let values = match (self.host, self.property) {
            (Host::AnyRock, Property::Partition) => return tracer.partition = value.unwrap_or(tracer.partition),
            (Host::AnyRock, Property::Concentration) => return tracer.concentration = value,
            (Host::Region(region), Property::Partition) => &mut scenario.material_mut(region).partition,
            (Host::Region(region), Property::Concentration) => &mut scenario.material_mut(region).concentration,
            (Host::Well(index), _) => &mut scenario.sources[index].concentration,
            (Host::Inflow(side), _) => &mut scenario.inflow.0[side as usize],
        };
        match value {
            Some(value) => values.insert(name, value),
            None => values.remove(&name),
        };
    }

    /// Sets a concentration that counts in `unit`. A tracer that had no unit takes that one.
    pub fn set_in(self, scenario: &mut Scenario, tracer: usize, value: f64, unit: ConcentrationUnit) {
        let own = &mut scenario.tracers[tracer].unit;
        if *own == ConcentrationUnit::Relative {
            *own = unit;
        }
        let converted = number::round(value * unit.in_terms_of(*own), DIGITS);
        self.set(scenario, tracer, Some(converted));
    }
}

impl Scenario {
    pub(crate) fn tracer_names(&self) -> Vec<String> {
        self.tracers.iter().map(|tracer| tracer.name.clone()).collect()
    }

    /// Those of any rock, of the layers and bodies, of the wells, and of the sides.
    pub(crate) fn tracer_columns(&self) -> Vec<Column> {
        let rocks = [Host::AnyRock].into_iter().chain(self.regions().map(Host::Region));
        let wells = (0..self.sources.len()).filter(|&index| self.sources[index].kind == SourceKind::Injection);
        let fluids = wells.map(Host::Well).chain(Side::ALL.map(Host::Inflow));
        rocks.flat_map(|rock| [rock.partition(), rock.concentration()]).chain(fluids.map(Host::concentration)).collect()
    }

    /// The column and the tracer of a key.
    pub(crate) fn tracer_cell(&self, key: &str) -> Option<(Column, usize)> {
        let is_meant = |&tracer: &usize| {
            key.ends_with(&self.tracers[tracer].name) || key.starts_with(&format!("tracer.{}.", tracer + 1))
        };
        let in_row = |tracer: usize| {
            Some((self.tracer_columns().into_iter().find(|column| column.key(self, tracer) == key)?, tracer))
        };
        (0..self.tracers.len()).filter(is_meant).find_map(in_row)
    }

    /// What the value under a key is. That of a concentration depends on its tracer.
    pub(crate) fn quantity_of(&self, key: &str) -> Quantity {
        self.tracer_cell(key).map_or_else(|| Quantity::of_key(key), |(column, tracer)| column.quantity(self, tracer))
    }

    /// The paper's K_D in a region.
    pub(crate) fn partition_by_volume(&self, tracer: usize, region: usize) -> f64 {
        let given = Host::Region(region).partition().in_use(self, tracer).unwrap_or_default();
        match self.tracers[tracer].partition_by {
            PartitionBasis::Volume => given,
            PartitionBasis::Mass => given * self.density_ratio(Host::Region(region)),
        }
    }

    /// The solid's over the fluid's.
    fn density_ratio(&self, host: Host) -> f64 {
        let rock = if let Host::Region(region) = host { self.rock_of(region) } else { self.rock };
        rock.solid_density_kg_m3 / self.rock.fluid_density_kg_m3
    }

    /// Has a tracer's partition coefficients count on a basis, and mean what they did.
    pub(crate) fn count_partition_by(&mut self, tracer: usize, basis: PartitionBasis) {
        if std::mem::replace(&mut self.tracers[tracer].partition_by, basis) != basis {
            let power = if basis == PartitionBasis::Mass { -1 } else { 1 };
            self.scale_values(tracer, Property::Partition, |scenario, host| scenario.density_ratio(host).powi(power));
        }
    }

    /// Numbers that had a unit are converted.
    pub(crate) fn set_concentration_unit(&mut self, tracer: usize, unit: ConcentrationUnit) {
        let former = std::mem::replace(&mut self.tracers[tracer].unit, unit);
        self.scale_values(tracer, Property::Concentration, |_, _| former.in_terms_of(unit));
    }

    fn scale_values(&mut self, tracer: usize, property: Property, factor: impl Fn(&Self, Host) -> f64) {
        for column in self.tracer_columns().into_iter().filter(|column| column.property == property) {
            let factor = Some(factor(self, column.host)).filter(|factor| factor.is_normal()).unwrap_or(1.0);
            let scaled = column.own(self, tracer).map(|own| number::round(own * factor, DIGITS));
            column.set(self, tracer, scaled);
        }
    }

    pub(crate) fn rename_tracer(&mut self, tracer: usize, name: &str) {
        if self.tracers[tracer].name == name {
            return;
        }
        let former = std::mem::replace(&mut self.tracers[tracer].name, name.to_owned());
        for values in self.values_by_tracer_mut() {
            let moved = values.remove(&former).map(|value| (name.to_owned(), value));
            values.extend(moved);
        }
    }

    pub(crate) fn remove_tracer(&mut self, tracer: usize) {
        let name = self.tracers.remove(tracer).name;
        self.values_by_tracer_mut().for_each(|values| _ = values.remove(&name));
    }

    /// Everything that is given by tracer name.
    pub(crate) fn values_by_tracer_mut(&mut self) -> impl Iterator<Item = &mut BTreeMap<String, f64>> {
        let of_layers = self.layers.iter_mut().map(|layer| &mut layer.material);
        let materials = of_layers.chain(self.bodies.iter_mut().map(|body| &mut body.material));
        let of_rocks = materials.flat_map(|material| [&mut material.partition, &mut material.concentration]);
        of_rocks.chain(self.sources.iter_mut().map(|source| &mut source.concentration)).chain(&mut self.inflow.0)
    }

    /// The unit of a tracer's concentrations, in words.
    pub(crate) fn tracer_unit(&self, tracer: usize) -> &'static str {
        self.tracers[tracer].unit.label()
    }
}
