//! What can be solved, but is most likely a mistake.

use super::{Boundary, History, PorosityTable, Scenario};
use crate::geometry::{Bounds, Point};
use crate::input::number;

/// A table is warned about if it covers less of its layer than this. One that is level all round its rim, as around a
/// pocket, may well cover little.
const LEAST_COVER: f64 = 0.5;
const LEAST_COVER_OF_POCKET: f64 = 0.01;
/// Or if less than this share of its length lies in the layer, as when metres were given for kilometres.
const LEAST_USE: f64 = 0.02;
/// A history is warned about if the run covers less than this share of its first change, as when years were given for Myr.
const LEAST_USE_OF_HISTORY: f64 = 0.02;

impl PorosityTable {
    /// With half a step beyond its outer nodes. Along an axis without a course it has no end.
    fn reach(&self) -> Bounds {
        let ends = |nodes: &[f64]| match *nodes {
            [first, second, ..] if let [.., before, last] = *nodes => {
                [first - (second - first) / 2.0, last + (last - before) / 2.0]
            }
            _ => [f64::NEG_INFINITY, f64::INFINITY],
        };
        let ([left, right], [low, high]) = (ends(&self.x1_km), ends(&self.x2_km));
        Bounds { min: Point::new(left, low), max: Point::new(right, high) }
    }

    fn has_level_rim(&self) -> bool {
        let rows = || self.porosity.chunks(self.x1_km.len().max(1));
        let sides = rows().flat_map(|row| [&row[0], &row[row.len() - 1]]).filter(|_| self.x1_km.len() > 1);
        let mut rim = rows().next().into_iter().chain(rows().next_back()).flatten().chain(sides);
        rim.all(|value| (value / self.porosity[0] - 1.0).abs() < 0.02)
    }
}

impl Scenario {
    pub(crate) fn cautions(&self) -> Vec<String> {
        let names = self
            .regions()
            .map(|region| &self.material(region).name)
            .chain(self.tracers.iter().map(|tracer| &tracer.name));
        let garbled =
            names.chain([&self.title, &self.description]).find(|text| text.contains(char::REPLACEMENT_CHARACTER));
        let garbled = garbled.map(|text| {
            let start: String = text.replace(char::REPLACEMENT_CHARACTER, "?").chars().take(40).collect();
            format!(
                "The text \"{start}\" had a byte that is no letter (U+FFFD). Type it again, or save the file as UTF-8."
            )
        });
        let tables = (0..self.layers.len()).filter_map(|layer| self.table_caution(layer));
        let histories = self.histories().into_iter().filter_map(|(key, history)| self.history_caution(&key, history));
        let of_flow = self.idle_cautions().into_iter().chain(tables).chain(histories).chain(self.load_caution());
        of_flow.chain(self.tracer_cautions()).chain(garbled).collect()
    }

    fn history_caution(&self, key: &str, history: &History) -> Option<String> {
        let change = history.points.array_windows().find(|[a, b]| a.y != b.y)?[1].x;
        let duration = self.domain.duration_myr;
        (duration < LEAST_USE_OF_HISTORY * change).then(|| {
            format!(
                "The history `{key}` reaches its second value only at {}, and the run ends at {}. Its times count from \
                 the start, in million years unless they name a unit.",
                number::time(change),
                number::time(duration)
            )
        })
    }

    fn load_caution(&self) -> Option<String> {
        let squeezes_fluid = self.regions().any(|region| self.rock_of(region).fluid_modulus_pa.is_finite());
        let is_felt = |side: &Boundary| matches!(side, Boundary::AtRest | Boundary::Pressure(_));
        (self.load.pressure_mpa.varies() && !squeezes_fluid && !self.boundary.iter().any(is_felt)).then(|| {
            "The load moves no fluid: an incompressible one bears it all, and no side lets that pressure out. Put a side \
             at rest, or give a finite fluid modulus."
                .into()
        })
    }

    fn table_caution(&self, layer: usize) -> Option<String> {
        let table = self.layers[layer].table.as_ref().filter(|table| table.is_filled())?;
        let heights =
            |layer: usize| self.layers.get(layer).into_iter().flat_map(|layer| &layer.base_km).map(|point| point.y);
        let mut own = self.domain.bounds();
        own.min.y = heights(layer).reduce(f64::min).unwrap_or(0.0).max(0.0);
        own.max.y = (layer + 1..self.layers.len())
            .filter_map(|later| heights(later).reduce(f64::max))
            .fold(own.max.y, f64::min);
        let (reach, axes) = (table.reach(), usize::from(self.domain.is_column())..2);
        let common = (reach.max.inf(&own.max) - reach.min.sup(&own.min)).sup(&Point::zeros());
        let cover: f64 = axes.clone().map(|axis| common[axis] / own.size()[axis]).product();
        let is_unused = |axis: usize| reach.size()[axis].is_finite() && common[axis] < LEAST_USE * reach.size()[axis];
        let fault = match cover {
            _ if own.size().y <= 0.0 => return None,
            0.0 => "lies wholly outside that layer, which takes the values at its edge".to_owned(),
            _ if axes.clone().any(is_unused) => "reaches far beyond that layer, which sees almost none of it".into(),
            _ if cover >= if table.has_level_rim() { LEAST_COVER_OF_POCKET } else { LEAST_COVER } => return None,
            _ => {
                format!("covers only {} of that layer, whose rest takes the values at its edge", number::percent(cover))
            }
        };
        let span = |axis: usize| {
            let nodes = [&table.x1_km, &table.x2_km][axis];
            let [from, to, low, high] =
                [*nodes.first()?, *nodes.last()?, own.min[axis], own.max[axis]].map(|x| number::short(x, 4));
            Some(format!(
                "x{} runs from {from} to {to} km in the table and from {low} to {high} km in the layer",
                axis + 1
            ))
        };
        let spans = axes.filter_map(span).collect::<Vec<_>>().join("; ");
        Some(format!(
            "The porosity table of layer {} {fault}: {spans}. Give it in km, with heights upward from the bottom.",
            layer + 1
        ))
    }
}
