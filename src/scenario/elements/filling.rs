//! Adding elements, and filling columns from the library.

use super::columns::{Column, Host, Property};
use super::library::{self, Mineralogy, Reservoir};
use crate::input::suggest;
use crate::scenario::{Choice, ConcentrationUnit, PartitionBasis, Scenario, Tracer, limits};

/// A column of the library.
#[derive(Clone, Copy, PartialEq)]
pub enum Filler {
    Partitions(Mineralogy),
    Composition(Reservoir),
}

impl Filler {
    pub fn all(property: Property) -> Vec<Self> {
        match property {
            Property::Partition => Mineralogy::WORDS.iter().map(|&(_, rock)| Self::Partitions(rock)).collect(),
            Property::Concentration => Reservoir::WORDS.iter().map(|&(_, own)| Self::Composition(own)).collect(),
        }
    }

    /// Its word in a file, its label in the window, and where its numbers were published.
    pub fn description(self) -> [&'static str; 3] {
        match self {
            Self::Partitions(rock) => [rock.word(), rock.label(), rock.citation()],
            Self::Composition(reservoir) => [reservoir.word(), reservoir.label(), reservoir.citation()],
        }
    }

    /// D by mass, or ppm.
    pub fn value(self, symbol: &str) -> Option<f64> {
        match self {
            Self::Partitions(rock) => rock.partition(symbol),
            Self::Composition(reservoir) => reservoir.ppm(symbol),
        }
    }

    /// Returns the tracers that the library lacks. They keep their values.
    pub fn fill(self, scenario: &mut Scenario, column: Column) -> Vec<String> {
        (0..scenario.tracers.len()).for_each(|tracer| self.fill_cell(scenario, column, tracer));
        scenario.tracer_names().into_iter().filter(|name| self.value(name).is_none()).collect()
    }

    fn fill_cell(self, scenario: &mut Scenario, column: Column, tracer: usize) {
        match (self.value(&scenario.tracers[tracer].name), self) {
            (None, _) => {}
            (Some(ppm), Self::Composition(_)) => column.set_in(scenario, tracer, ppm, ConcentrationUnit::Ppm),
            (partition, Self::Partitions(_)) => {
                scenario.count_partition_by(tracer, PartitionBasis::Mass);
                column.set(scenario, tracer, partition);
            }
        }
    }

    /// Whether a column has these values for all the tracers that the library has, of which there are some.
    fn has_filled(self, scenario: &Scenario, column: Column) -> bool {
        let agrees = |(index, tracer): (usize, &Tracer)| {
            let size = if column.property == Property::Partition {
                1.0
            } else {
                tracer.unit.in_terms_of(ConcentrationUnit::Ppm)
            };
            let value = self.value(&tracer.name)?;
            Some(column.own(scenario, index).is_some_and(|own| (own * size / value - 1.0).abs() < 1e-9))
        };
        scenario.tracers.iter().enumerate().filter_map(agrees).reduce(|all, own| all && own).unwrap_or(false)
    }
}

impl Tracer {
    /// One of the library's, in depleted peridotite. The error follows the name in a sentence.
    pub fn from_library(name: &str) -> Result<Self, String> {
        let symbols = library::symbols();
        let unknown = || format!("is not in the library; {}", suggest(name, &symbols));
        let symbol = symbols[library::rank(name).ok_or_else(unknown)?];
        Ok(Self {
            partition: Mineralogy::Peridotite.partition(symbol).unwrap_or_default(),
            concentration: Reservoir::DepletedMantle.ppm(symbol),
            ..Self::element(symbol)
        })
    }
}

impl Scenario {
    /// Returns its index, or that of the tracer which has its name. It replaces the default tracer, if that is unused.
    /// Columns that the library has filled are filled for it too.
    pub(crate) fn add_tracer(&mut self, tracer: Tracer) -> Result<usize, String> {
        if let Some(index) = self.tracers.iter().position(|own| own.name == tracer.name) {
            return Ok(index);
        }
        if self.tracers == [Tracer::default()] {
            let is_given = |column: &Column| column.host != Host::AnyRock && column.own(self, 0).is_some();
            if !self.tracer_columns().iter().any(is_given) {
                self.tracers.clear();
            }
        }
        let filled = |column: Column| {
            Some((column, Filler::all(column.property).into_iter().find(|own| own.has_filled(self, column))?))
        };
        let fillers: Vec<(Column, Filler)> = self.tracer_columns().into_iter().filter_map(filled).collect();
        let index = self.push_tracer(tracer)?;
        for (column, filler) in fillers {
            filler.fill_cell(self, column, index);
        }
        Ok(index)
    }

    /// Returns its index.
    pub(crate) fn push_tracer(&mut self, tracer: Tracer) -> Result<usize, String> {
        if self.tracers.len() >= limits::TRACERS {
            return Err(format!("`{}` would pass the limit of {} tracers; use fewer", tracer.name, limits::TRACERS));
        }
        self.tracers.push(tracer);
        Ok(self.tracers.len() - 1)
    }
}
