//! The skin: a film of rock that has all but closed where fluid leaves a tight bed.
//!
//! The effective pressure is highest at such a contact, so the rock there compacts most, holds back the flow, and takes
//! on ever more of the fall in pressure. The film soon is thinner than any cell, and carries a jump. In the limit it is
//! just so tight that the rock behind it no longer compacts.
//!
//! A cell at the contact stands in for that film if it compacts under the pressure at its far side, as in an upwind
//! scheme. With ξ rising from 0 there to 1 at the contact, its laws see
//!
//! ```text
//! p − θ ξ (∇ξ · ∇p) / |∇ξ|²
//! ```
//!
//! The share θ is 0 while the cell resolves its porosity, and 1 once it cannot. That pressure is also the one that is
//! stored, so the jump shows at the contact, however thick the cell is.

use super::cells;
use super::state::{self, Fields, ORIGIN, U, U_RATE};
use crate::element::{Element, cubic};
use crate::geometry::Point;
use crate::lanes::Lanes;
use crate::mesh::{Kind, Mesh, Topology};
use crate::model::{self, Laws, Model};

/// Rock has nearly closed when it is down to this share of its initial permeability, and all but closed at this share of
/// its pores. Upwinding rock that is still open would give it an error of first order.
pub const NEARLY_CLOSED: f64 = 0.01;

pub struct Skin {
    /// θ
    pub share: f64,
    /// At each point, the vector whose product with ∇p is added to p.
    pub shift: [Lanes; 2],
    /// From 0 to 1, how far the cell hides a viscous film. Unlike an elastic one, that takes time to reach its limit,
    /// and a thinner cell follows it for longer.
    pub unresolved: f64,
}

/// What decides on the skins of one slab.
pub struct Skins<'a> {
    model: &'a Model,
    mesh: &'a Mesh,
    /// For each vertex, whether two rocks meet at it.
    is_contact: Vec<bool>,
    end: f64,
    duration: f64,
}

impl<'a> Skins<'a> {
    pub fn new(model: &'a Model, mesh: &'a Mesh, topology: &Topology, start: f64, duration: f64) -> Self {
        let region = |cell: u32| cells::region(model, mesh, cell as usize);
        let mut is_contact = vec![false; mesh.points.len()];
        for facet in &topology.facets {
            if facet.cells.1.is_some_and(|other| region(other) != region(facet.cells.0)) {
                facet.vertices.iter().for_each(|&vertex| is_contact[vertex as usize] = true);
            }
        }
        Self { model, mesh, is_contact, end: start + duration, duration }
    }

    /// The skin of a cell that starts the slab with these fields, if it has one.
    pub fn of(&self, cell: usize, fields: &Fields) -> Option<Skin> {
        let element = Element::of(self.mesh.kind());
        let [first, second, third] = self.mesh.cells[cell].vertices.map(|v| f64::from(self.is_contact[v as usize]));
        let slope = Point::new(second - first, if self.mesh.kind() == Kind::Interval { 0.0 } else { third - first });
        if slope == Point::zeros() {
            return None;
        }
        let frame = &self.mesh.cells[cell].frame;
        let gradient = frame.local_from_world.transpose() * slope;
        let to_contact = gradient / gradient.norm_squared();

        let mean = |column: usize| state::mean(self.mesh, fields, column);
        let [px, py] = state::gradient(element, frame, &state::continuous_pressure(fields));
        let rise = element.mean(px * to_contact.x + py * to_contact.y);
        let laws = cells::medium(self.model, self.mesh, cell).laws;
        // By Darcy's law. The flux itself is mere noise in rock that has closed.
        let outflow = rise + laws.buoyancy * to_contact.y;
        if rise <= 0.0 || outflow < 0.0 || laws.n <= 1.0 {
            return None;
        }

        // The shares of its pores that this rise in pressure takes from the cell: at once, and in the course of the run.
        let u = mean(U).max(f64::EPSILON * mean(ORIGIN));
        let elastic = rise * laws.compressibility / u;
        let viscous = rise * self.end * laws.unweakened_fluidity(model::porosity(u)) / u;
        let elastic_share = (2.0 * elastic - 1.0).clamp(0.0, 1.0);
        let viscous_share = self.closedness(fields, &laws) * (laws.n * viscous).min(1.0).powi(2);
        let share = elastic_share.max(viscous_share);
        let xi = element.values(cubic::linear(first, slope.x, slope.y).as_slice());
        (share > 0.0).then(|| Skin {
            share,
            shift: [xi * (-share * to_contact.x), xi * (-share * to_contact.y)],
            unresolved: (share * viscous / (elastic + viscous)).powi(2),
        })
    }

    /// It rises from 0 where a cell's tightest point is [`NEARLY_CLOSED`], to 1 at half that porosity.
    fn closedness(&self, fields: &Fields, laws: &Laws) -> f64 {
        let element = Element::of(self.mesh.kind());
        let foreseen = fields.column(U) + fields.column(U_RATE) * self.duration;
        let least = element.least(fields.column(U).as_slice()).min(element.least(foreseen.as_slice()));
        let nearly_closed = NEARLY_CLOSED.powf(1.0 / laws.n) * state::mean(self.mesh, fields, ORIGIN);
        (nearly_closed / least.max(f64::MIN_POSITIVE) - 1.0).clamp(0.0, 1.0)
    }
}
