//! The permeability of the rock that feeds each place, by which the Darcy residual is weighted.
//!
//! Weighted by its own permeability alone, a cell at a sharp front could lower the functional by undershooting
//! into a false seal, and the front would stall.

use crate::mesh::{Mesh, Roots};
use crate::model::{self, Model};
use crate::scenario::Side;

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
        let mut greatest = if laws.buoyancy == 0.0 { laws.permeability(model.background_range().1) } else { inflow / laws.buoyancy.abs() };
        let mut feed = vec![0.0; order.len()];
        for root in order {
            greatest = greatest.max(laws.permeability(model.scenario.background_porosity(centroid(root))));
            feed[root] = greatest;
        }
        Self(feed)
    }

    /// The feed of each cell, given the cells' mean u: a pond also feeds the cells around it.
    pub fn of_cells(&self, model: &Model, mesh: &Mesh, means: &[f64]) -> Vec<f64> {
        let around = mesh.spread_max(means).into_iter().map(|u| model.laws.permeability(model::porosity(u.max(0.0))));
        around.zip(&mesh.cells).map(|(near, cell)| (near * super::knob("NEAR", 0.03)).max(self.0[cell.root as usize] * super::knob("FEED", 1.0))).collect()
    }
}
