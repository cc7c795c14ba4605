//! A section that is its own mirror image has a solution that is. So only its left half is solved.
//!
//! What is stored is the whole. Its roots are those of the half, and then their images in reverse order. Bisection keeps
//! that pattern: the last cell is the image of the first, and so on.

mod symmetry;

use std::sync::Arc;

use nalgebra::SMatrix;
use rayon::prelude::*;

use crate::element::cubic::{self, POWERS, TERMS};
use crate::geometry::Point;
use crate::mesh::{Mesh, Node, Roots};
use crate::solution::{Content, Prism, PrismSlab, Slab};
pub use symmetry::left_half;

pub struct Mirror {
    /// Those of the whole.
    roots: Arc<Roots>,
    /// From a cell's cubic to that of its image.
    reflection: SMatrix<f64, TERMS, TERMS>,
}

impl Mirror {
    /// At the right side of some roots.
    pub fn beside(half: &Roots) -> Option<Self> {
        let (axis, mut points, mut bounds) = (half.bounds.max.x, half.points.clone(), half.bounds);
        bounds.max.x = 2.0 * axis;
        let mut image_of = |(number, point): (u32, &Point)| {
            if point.x == axis {
                return number;
            }
            points.push(Point::new(2.0 * axis - point.x, point.y));
            points.len() as u32 - 1
        };
        let images: Vec<u32> = (0..).zip(&half.points).map(&mut image_of).collect();
        let mirrored = half.cells.iter().rev().map(|&[a, b, c]| [b, a, c].map(|vertex| images[vertex as usize]));
        let roots = Roots::new(half.kind, bounds, points, half.cells.iter().copied().chain(mirrored).collect())?;
        Some(Self { roots: Arc::new(roots), reflection: reflection() })
    }

    /// The mirror that made a stored slab, if one did, and the half that it was made from.
    pub fn behind(slab: &Slab) -> Option<(Self, Slab)> {
        let Content::Prisms(whole) = &slab.content else { return None };
        let roots = &whole.mesh.roots;
        let mut bounds = roots.bounds;
        bounds.max.x /= 2.0;
        let points = roots.points.iter().copied().take_while(|point| point.x <= bounds.max.x).collect();
        let half = Roots::new(roots.kind, bounds, points, roots.cells[..roots.cells.len() / 2].to_vec())?;
        let mirror = Self::beside(&half).filter(|mirror| mirror.roots.cells == roots.cells)?;
        let mesh = Mesh::from_splits(Arc::new(half), &mut whole.mesh.splits().into_iter())?;
        (mirror.roots.points == roots.points && splits_with_images(&mesh) == whole.mesh.splits()).then_some(())?;
        let cells = mesh.cells.len();
        let (levels, shares) = (whole.time_levels[..cells].to_vec(), whole.indicators[..cells].to_vec());
        (with_images(levels.clone()) == whole.time_levels).then_some(())?;
        let half = PrismSlab::new(Arc::new(mesh), levels, shares, whole.prisms[..whole.prisms.len() / 2].to_vec());
        let checkpoint = slab.checkpoint.clone();
        let half = Slab::new(slab.start..slab.end, Content::Prisms(half), slab.statistics.clone(), checkpoint);
        Some((Self { roots: roots.clone(), ..mirror }, half))
    }

    /// The slab of the whole section. Its count of unknowns stays that of the half, for no others were solved for.
    pub fn completed(&self, mut slab: Slab) -> Slab {
        if let Content::Prisms(half) = &slab.content {
            slab.content = Content::Prisms(self.prisms(half));
            slab.statistics.cells *= 2;
        }
        slab
    }

    fn prisms(&self, half: &PrismSlab) -> PrismSlab {
        let splits = &mut splits_with_images(&half.mesh).into_iter();
        let mesh = Mesh::from_splits(self.roots.clone(), splits).expect("the image is no deeper than the half");
        let cells = half.mesh.cells.len();
        let images = (0..cells).into_par_iter().with_min_len(64).flat_map_iter(|place| {
            let frame = &mesh.cells[cells + place].frame;
            half.prisms_of(cells - 1 - place).iter().map(|prism| prism.mirrored(&self.reflection, frame))
        });
        let mut prisms: Vec<Prism> = Vec::with_capacity(2 * half.prisms.len());
        prisms.extend_from_slice(&half.prisms);
        prisms.par_extend(images);
        let shares = half.indicators.iter().map(|share| share / 2.0).collect();
        PrismSlab::new(Arc::new(mesh), with_images(half.time_levels.clone()), with_images(shares), prisms)
    }
}

/// The splits of the whole mesh. An image has its halves in the other order.
fn splits_with_images(half: &Mesh) -> Vec<bool> {
    let (mut splits, mut pending): (_, Vec<u32>) = (half.splits(), (0..half.roots.cells.len() as u32).collect());
    while let Some(node) = pending.pop() {
        splits.push(matches!(half.nodes[node as usize], Node::Split(_)));
        if let Node::Split(first) = half.nodes[node as usize] {
            pending.extend([first, first + 1]);
        }
    }
    splits
}

/// A value for each cell of the whole, from one for each cell of the half.
fn with_images<T: Copy>(half: Vec<T>) -> Vec<T> {
    half.iter().chain(half.iter().rev()).copied().collect()
}

/// An image has its first two corners swapped, so its point (x, y) is the cell's (1 − x − y, y).
fn reflection() -> SMatrix<f64, TERMS, TERMS> {
    let coordinates = [cubic::linear(1.0, -1.0, -1.0), cubic::linear(0.0, 0.0, 1.0)];
    SMatrix::from_columns(&POWERS.map(|powers| {
        let factors = (0..2).flat_map(|axis| std::iter::repeat_n(&coordinates[axis], powers[axis]));
        factors.fold(cubic::linear(1.0, 0.0, 0.0), |product, factor| cubic::product(&product, factor))
    }))
}

#[cfg(test)]
mod tests;
