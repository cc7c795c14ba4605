//! Tells the cells of a sill from porous rock.
//!
//! What matters of a sill is the fluid that it holds and how well it conducts, not how that is spread over its
//! thickness. So errors count for less in its cells. Porous rock as such gets no discount: a wave is made of it.

use super::cells;
use crate::mesh::Mesh;
use crate::model::{self, Laws, Model};

/// A row is a sheet if it is thinner than so many boundary layers.
const THIN: f64 = 2.0;
/// A sheet is swollen from this many times the greatest initial u on.
pub const SWOLLEN: f64 = 1.5;
/// Past this swelling a sill conducts so well that its pressure is hydrostatic.
const HYDROSTATIC: f64 = 4.0;
/// Along x1 there is no lift, so Darcy's law is held to for longer. A sloping sill would drain too freely otherwise.
const LEVEL: f64 = 100.0;

/// Whether a cell lies in one of the thin rows along an interface or a side.
pub fn is_sheet(model: &Model, mesh: &Mesh, cell: usize) -> bool {
    let thickness = mesh.roots.frame(mesh.cells[cell].root as usize).extent(mesh.kind()).0;
    thickness < THIN * cells::medium(model, mesh, cell).boundary_layer()
}

/// How far a cell of a sheet has filled. Both measures are 1 in all other cells.
pub struct SheetFilling {
    /// Against the most porous rock at the start.
    swelling: f64,
    /// Against the rock that it is made of.
    opening: f64,
}

impl SheetFilling {
    /// For a cell with these means of u, now and at the start.
    pub fn of(model: &Model, mesh: &Mesh, cell: usize, u: f64, origin: f64) -> Self {
        let medium = &model.media[cells::region(model, mesh, cell)];
        let rock = model::log_porosity(medium.background).max(origin);
        let swelling = u.min(1.0) / (SWOLLEN * model::log_porosity(medium.greatest));
        let opening = u.min(1.0) / (SWOLLEN * rock);
        if swelling.max(opening) > 1.0 && is_sheet(model, mesh, cell) {
            Self { swelling: swelling.max(1.0), opening: opening.max(1.0) }
        } else {
            Self { swelling: 1.0, opening: 1.0 }
        }
    }

    pub fn is_sill(&self) -> bool {
        self.swelling > 1.0
    }

    /// What the cell's errors count for.
    pub fn discount(&self) -> f64 {
        1.0 / self.opening
    }

    /// How much of its weakening the cell's balance of mass may count on. Held as tightly as that of stiff rock, a
    /// sill's would leave the iteration only a narrow, curved valley to creep along. Its fluidity grows
    /// about as the square of its swelling.
    pub fn softness(&self) -> f64 {
        self.swelling.powi(2)
    }

    /// What Darcy's residual counts for, along x1 and x2. The fluid's lift varies with porosity in a way that no polynomial pressure
    /// follows, and at a sill's permeability that mismatch would outweigh the whole rest of the functional.
    pub fn darcy_share(&self, laws: &Laws) -> [f64; 2] {
        [LEVEL, HYDROSTATIC].map(|limit| (self.swelling / limit).max(1.0).powf(-laws.n))
    }
}
