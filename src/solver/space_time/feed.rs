//! The permeability of the rock that feeds each place, by which the Darcy residual is weighted.
//!
//! Weighted by its own permeability alone, a cell at a sharp front could lower the functional by undershooting
//! into a false seal, and the front would stall.

use super::fields::{Fields, ORIGIN, U, mean};
use crate::element::Element;
use crate::mesh::{Cell, Mesh, Roots};
use crate::model::{self, Model};
use crate::scenario::Side;

/// The share of a pond's permeability that feeds the cells next to it.
const POND_SHARE: f64 = 0.03;
/// Away from a front, the feed is at most this many times a cell's own permeability. With more, Darcy's law
/// would hardly count in a tight bed, and the pressure there could be anything.
const MOST_FEED: f64 = 1e3;
/// Rock counts as invaded once its porosity is this many times its initial one.
const INVADED: f64 = 3.0;
/// The diffusion at a front, in permeabilities behind it: this much for each boundary layer of a cell's thickness,
/// up to the second value.
const DIFFUSION: f64 = 0.7;
const MOST_DIFFUSION: f64 = 0.3;
/// The least diffusion in a cell that has undershot. However thin it is, it must not close into a false seal.
const UNDERSHOOT_DIFFUSION: f64 = 0.05;
/// How many rings of cells ahead of a front may need diffusion within one slab.
const FRONT_REACH: usize = 3;

#[derive(Clone, Copy)]
pub struct Surroundings {
    /// The permeability of the rock that feeds the cell.
    pub feed: f64,
    /// A permeability to the pressure gradient alone, which spreads the foot of a front over about one cell.
    /// It is zero except in tight rock just ahead of a front, shrinks with the cell, and counts as error.
    pub diffusion: f64,
}

/// For each root cell, the greatest initial permeability of the layers and bodies upstream of it.
pub struct Feed(Vec<f64>);

impl Feed {
    pub fn new(model: &Model, roots: &Roots) -> Self {
        let laws = &model.laws;
        let centroid = |root: usize| {
            let corners = roots.cells[root].map(|vertex| roots.points[vertex as usize]);
            roots.kind.frame_of(corners).world(roots.kind.centroid())
        };
        let mut order: Vec<usize> = (0..roots.cells.len()).collect();
        order.sort_by(|&a, &b| (centroid(a).y * laws.buoyancy).total_cmp(&(centroid(b).y * laws.buoyancy)));
        // A given inflow feeds the rock as a layer would that carried it by buoyancy.
        let inflow = Side::ALL.into_iter().filter_map(|side| model.inflow(side)).fold(0.0, f64::max);
        let mut greatest = if laws.buoyancy == 0.0 {
            laws.permeability(model.background_range().1)
        } else {
            inflow / laws.buoyancy.abs()
        };
        let mut feed = vec![0.0; order.len()];
        for root in order {
            greatest = greatest.max(laws.permeability(model.scenario.background_porosity(centroid(root))));
            feed[root] = greatest;
        }
        Self(feed)
    }

    /// What each cell needs to know of its surroundings, given the state at the slab's start.
    pub fn surroundings(&self, model: &Model, mesh: &Mesh, start: &[Fields]) -> Vec<Surroundings> {
        let (laws, element) = (&model.laws, Element::of(mesh.kind()));
        let means = |column| start.iter().map(|fields| mean(mesh, fields, column)).collect::<Vec<f64>>();
        let (now, origin) = (means(U), means(ORIGIN));
        let near = mesh.spread_max(&now);
        let invading: Vec<f64> =
            now.iter().zip(&origin).map(|(&u, origin)| if u > INVADED * origin { u } else { 0.0 }).collect();
        let behind = (0..FRONT_REACH).fold(invading, |values, _| mesh.spread_max(&values));
        let of_cell = |(index, cell): (usize, &Cell)| {
            let pond = POND_SHARE * laws.permeability(model::porosity(near[index].max(0.0)));
            let mut diffusion = 0.0;
            // At the edge of a seal, the front is the porous rock next to it.
            let invaded = INVADED * origin[index];
            let is_edge =
                near[index] > invaded && self.0[cell.root as usize] > laws.permeability(model::porosity(invaded));
            let behind = behind[index].max(if is_edge { near[index] } else { 0.0 });
            if behind > 0.0 {
                let least = element.least(start[index].column(U).as_slice()).max(0.0);
                // The front is taken to be that of the feeding rock, however full a pond behind it is.
                let front = model::porosity(behind).min(2.0 * model.background_range().1);
                let share = DIFFUSION * cell.frame.extent(mesh.kind()).0 / laws.boundary_layer(front);
                let least_share = if least < 0.5 * origin[index] { UNDERSHOOT_DIFFUSION } else { 0.0 };
                let least_needed = share.clamp(least_share, MOST_DIFFUSION) * laws.permeability(front);
                diffusion = (least_needed - 4.0 * laws.permeability(model::porosity(least))).max(0.0);
            }
            let reach = if behind > 0.0 { f64::INFINITY } else { MOST_FEED };
            let own = laws.permeability(model::porosity(now[index].max(origin[index])));
            Surroundings { feed: pond.max(self.0[cell.root as usize]).min(reach * own), diffusion }
        };
        mesh.cells.iter().enumerate().map(of_cell).collect()
    }
}
