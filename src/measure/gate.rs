//! The horizons and sides that fluid may cross, and the places on them at which that is measured.

use super::line::{self, Line};
use crate::geometry::{self, Bounds, Point};
use crate::model::Model;
use crate::scenario::{Scenario, Side};
use crate::solution::{Slab, Solution};

/// How far beside a line the rock on each side is found, as a share of the domain's height.
const HAIR: f64 = 1e-8;
/// The shares of an interval at which two equal weights integrate cubics exactly.
pub const GAUSS: [f64; 2] = [0.211_324_865_405_187_1, 0.788_675_134_594_812_9];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gate {
    /// The base of the layer with this index, where that layer lies on it. Flow into the layer counts.
    Horizon(usize),
    /// Flow out of the domain counts.
    Side(Side),
}

/// A straight part of a gate, and the direction that counts.
pub struct Piece {
    ends: [Point; 2],
    normal: Point,
}

/// A place on a gate. It lies just within the rock that a horizon leads into, so that fluid which ponds under a seal
/// has not crossed.
#[derive(Clone, Copy)]
pub struct Station {
    pub place: Point,
    /// The direction that counts.
    pub normal: Point,
    /// What it stands for.
    pub area: f64,
    /// The region that the normal points out of, and the one that it points into. Beyond a side there is none.
    pub behind: usize,
    pub ahead: Option<usize>,
}

/// `count` times evenly from the start to the end, and as many among the slabs, which are short where much happens.
pub fn instants(solution: &Solution, count: usize) -> Vec<f64> {
    let ends = solution.times_myr();
    let even = (0..=count).map(|index| solution.time_myr() * index as f64 / count as f64);
    let mut times: Vec<f64> = even.chain((0..count).map(|index| ends[index * ends.len() / count])).collect();
    times.sort_by(f64::total_cmp);
    times.dedup();
    times
}

impl Station {
    /// A place just behind it, and one just ahead.
    pub fn flanks(&self, scenario: &Scenario) -> [Point; 2] {
        let behind = self.place - self.normal * (2.0 * HAIR * scenario.domain.height_km);
        [scenario.domain.bounds().clamp(behind), self.place]
    }
}

impl Gate {
    /// From the bottom up, and then the sides that a domain has.
    pub fn all(scenario: &Scenario) -> Vec<Self> {
        let domain = scenario.domain;
        let exists = |side: &Side| match side {
            Side::Left => !domain.is_column() && !domain.is_axial(),
            Side::Right => !domain.is_column(),
            _ => true,
        };
        (1..scenario.layers.len())
            .map(Self::Horizon)
            .chain(Side::ALL.into_iter().filter(exists).map(Self::Side))
            .collect()
    }

    /// In tables. Horizon 1 is the base of the second layer.
    pub fn key(self) -> String {
        match self {
            Self::Horizon(layer) => format!("horizon_{layer}"),
            Self::Side(side) => side.key().into(),
        }
    }

    pub fn name(self, scenario: &Scenario) -> String {
        match self {
            Self::Horizon(layer) => format!("into {}", scenario.distinct_name(layer)),
            Self::Side(side) => format!("out at the {}", side.key()),
        }
    }

    /// Whether fluid that takes a passage through it goes up, for a `sense` of 1, or down, for −1.
    pub fn leads(self, (_, into): (usize, Option<usize>), sense: f64) -> bool {
        match self {
            Self::Horizon(layer) => (into == Some(layer)) == (sense > 0.0),
            Self::Side(side) => side == if sense > 0.0 { Side::Top } else { Side::Bottom },
        }
    }

    /// A closed side has none.
    pub fn pieces(self, model: &Model) -> Vec<Piece> {
        let scenario = &model.scenario;
        let bounds = scenario.domain.bounds();
        match self {
            Self::Horizon(layer) if scenario.domain.is_column() => {
                let bases = scenario.layers[layer].base_km.iter().take(1).map(|base| Point::new(0.0, base.y));
                bases
                    .filter(|&base| bounds.contains(base))
                    .map(|base| Piece { ends: [base; 2], normal: Point::y() })
                    .collect()
            }
            Self::Horizon(layer) => {
                let piece = |[a, b]: [Point; 2]| {
                    let normal = geometry::left_normal(b - a).try_normalize(0.0)?;
                    Some(Piece { ends: [a, b], normal: normal * normal.y.signum() })
                };
                scenario.edges_of(layer).into_iter().filter_map(|edge| bounds.clip(edge)).filter_map(piece).collect()
            }
            Self::Side(side) if model.is_closed(side) => Vec::new(),
            Self::Side(side) => {
                let Bounds { min: low, max: high } = bounds;
                let (ends, normal) = match side {
                    Side::Bottom => ([low, Point::new(high.x, 0.0)], -Point::y()),
                    Side::Top => ([Point::new(0.0, high.y), high], Point::y()),
                    Side::Left => ([low, Point::new(0.0, high.y)], -Point::x()),
                    Side::Right => ([Point::new(high.x, 0.0), high], Point::x()),
                };
                vec![Piece { ends, normal }]
            }
        }
    }

    /// The points of quadrature in each cell of a slab.
    pub fn stations_in(self, scenario: &Scenario, pieces: &[Piece], slab: &Slab) -> Vec<Station> {
        self.stations(scenario, pieces, |line| {
            let cells = line::cells_along(slab, line, line.positions());
            let in_cell =
                |(_, [from, to]): (usize, [f64; 2])| GAUSS.map(|share| (from + share * (to - from), (to - from) / 2.0));
            cells.into_iter().flat_map(in_cell).collect()
        })
    }

    /// About `count` that are evenly spaced, in their order along the gate.
    pub fn even_stations(self, scenario: &Scenario, pieces: &[Piece], count: usize) -> Vec<Station> {
        let whole: f64 = pieces.iter().map(|piece| (piece.ends[1] - piece.ends[0]).norm()).sum();
        self.stations(scenario, pieces, |line| {
            let [from, to] = line.positions();
            let parts = (count as f64 * (to - from) / whole).ceil();
            let step = (to - from) / parts;
            (0..parts as usize).map(|part| (from + (part as f64 + 0.5) * step, step)).collect()
        })
    }

    /// `nodes` gives the positions on a line, each with the length that it stands for.
    fn stations(self, scenario: &Scenario, pieces: &[Piece], nodes: impl Fn(Line) -> Vec<(f64, f64)>) -> Vec<Station> {
        let domain = scenario.domain;
        let ahead = if let Self::Horizon(layer) = self { Some(layer) } else { None };
        let hair = HAIR * domain.height_km * if ahead.is_some() { 1.0 } else { -1.0 };
        let mut stations = Vec::new();
        for &Piece { ends, normal } in pieces {
            let line = Line(ends.map(|end| end + normal * hair));
            let places = match domain.is_column() {
                true => vec![(line.0[0], 1.0)],
                false => nodes(line).into_iter().map(|(position, length)| (line.place(position), length)).collect(),
            };
            for (place, length) in places {
                if ahead.is_none_or(|layer| scenario.region_at(place) == layer) {
                    let station = Station { place, normal, area: length * domain.girth(place.x), behind: 0, ahead };
                    stations.push(Station { behind: scenario.region_at(station.flanks(scenario)[0]), ..station });
                }
            }
        }
        stations
    }
}
