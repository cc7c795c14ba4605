//! The coefficients that the sides fix, each at the start and at the end of a slab.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::element::{Shape, Support};
use crate::mesh::{Kind, Mesh, Topology};
use crate::model::Model;
use crate::scenario::{Boundary, Side};

/// The shares of an edge at which a cubic is made to meet the pressure: the inner points of Lobatto's rule.
const NODES: [f64; 2] = [0.276_393_202_250_021, 0.723_606_797_749_979];

pub struct Given<'a> {
    model: &'a Model,
    mesh: &'a Mesh,
    topology: &'a Topology,
    times: Range<f64>,
    /// Which side holds the pressure at a vertex. Where two meet, it is the level one.
    holders: FxHashMap<u32, Side>,
}

impl<'a> Given<'a> {
    pub fn new(model: &'a Model, mesh: &'a Mesh, topology: &'a Topology, times: Range<f64>) -> Self {
        let mut holders = FxHashMap::default();
        for facet in &topology.facets {
            let Some(side) = facet.side.filter(|&side| model.holds_pressure(side)) else { continue };
            for vertex in facet.vertices {
                let holder = holders.entry(vertex).or_insert(side);
                if holder.is_upright() {
                    *holder = side;
                }
            }
        }
        Self { model, mesh, topology, times, holders }
    }

    fn side_of(&self, cell: usize, facet: usize) -> Option<Side> {
        self.topology.facets[self.topology.cell_facets[cell][facet] as usize].side
    }

    fn height_of(&self, cell: usize, corner: usize) -> f64 {
        self.mesh.points[self.mesh.cells[cell].vertices[corner] as usize].y
    }

    pub fn pressure(&self, cell: usize, shape: &Shape) -> [f64; 2] {
        match shape.support {
            Support::Vertex(corner) => match self.holders.get(&self.mesh.cells[cell].vertices[corner]) {
                Some(&side) => self.model.side_pressure(side, self.height_of(cell, corner), self.times.clone()),
                None => [0.0; 2],
            },
            Support::Facet(facet) => [self.bend(cell, facet, shape.odd); 2],
            Support::Interior => [0.0; 2],
        }
    }

    /// Of an edge's even function 4ab, or its odd one 8ab (a − b). Only on a side at rest does pressure vary.
    fn bend(&self, cell: usize, facet: usize, is_odd: bool) -> f64 {
        let is_at_rest =
            |side: Side| side.is_upright() && self.model.scenario.boundary[side as usize] == Boundary::AtRest;
        if !self.side_of(cell, facet).is_some_and(is_at_rest) {
            return 0.0;
        }
        let [from, to] = [facet, (facet + 1) % 3].map(|corner| self.height_of(cell, corner));
        let pressure = |share: f64| self.model.initial_pressure(from + share * (to - from));
        let [first, second] = NODES.map(|b| pressure(b) - (1.0 - b) * pressure(0.0) - b * pressure(1.0));
        let even = 4.0 * NODES[0] * NODES[1];
        let odd = 2.0 * even * (NODES[1] - NODES[0]);
        if is_odd { (first - second) / (2.0 * odd) } else { (first + second) / (2.0 * even) }
    }

    pub fn flux(&self, cell: usize, shape: &Shape) -> [f64; 2] {
        let (Support::Facet(facet), 0) = (shape.support, shape.rank) else { return [0.0; 2] };
        let Some(side) = self.side_of(cell, facet).filter(|&side| self.model.has_given_flux(side)) else {
            return [0.0; 2];
        };
        let corner = |corner: usize| self.mesh.points[self.mesh.cells[cell].vertices[corner % 3] as usize];
        let per_inflow = match (self.mesh.kind(), side) {
            (Kind::Triangle, _) => -(corner(facet + 1) - corner(facet)).norm(),
            (Kind::Interval, Side::Top) => -1.0,
            (Kind::Interval, _) => 1.0,
        };
        self.model.inflow(side, self.times.clone()).map(|inflow| inflow * per_inflow)
    }
}
