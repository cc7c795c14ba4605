//! Which cells meet at which facet.

use rustc_hash::FxHashMap;

use super::{Kind, Mesh, edge};
use crate::scenario::Side;

/// An edge of a triangle or an end of an interval.
pub struct Facet {
    /// An end of an interval names its vertex twice.
    pub vertices: [u32; 2],
    pub cells: (u32, Option<u32>),
    /// Where it lies, if it has only one cell.
    pub side: Option<Side>,
}

pub struct Topology {
    pub facets: Vec<Facet>,
    /// A triangle's facet i joins its vertices i and i + 1. An interval's is its vertex i.
    pub cell_facets: Vec<[u32; 3]>,
}

impl Topology {
    pub fn of(mesh: &Mesh) -> Self {
        let mut numbers = FxHashMap::with_capacity_and_hasher(2 * mesh.cells.len(), Default::default());
        let (mut facets, mut cell_facets) = (Vec::<Facet>::new(), vec![[0; 3]; mesh.cells.len()]);
        for (number, cell) in (0..).zip(mesh.cells.iter()) {
            for (i, slot) in cell_facets[number as usize].iter_mut().enumerate().take(mesh.kind().corners()) {
                let next = if mesh.kind() == Kind::Interval { i } else { (i + 1) % 3 };
                let vertices = [cell.vertices[i], cell.vertices[next]];
                let facet = *numbers.entry(edge(vertices[0], vertices[1])).or_insert(facets.len());
                match facets.get_mut(facet) {
                    Some(known) => known.cells.1 = Some(number),
                    None => facets.push(Facet { vertices, cells: (number, None), side: None }),
                }
                *slot = facet as u32;
            }
        }
        let bounds = mesh.roots.bounds;
        for facet in facets.iter_mut().filter(|facet| facet.cells.1.is_none()) {
            let [a, b] = facet.vertices.map(|vertex| mesh.points[vertex as usize]);
            let middle = (a + b) / 2.0;
            facet.side = Some(match (a.y == b.y, middle - bounds.centre()) {
                (true, offset) if offset.y < 0.0 => Side::Bottom,
                (true, _) => Side::Top,
                (false, offset) if offset.x < 0.0 => Side::Left,
                (false, _) => Side::Right,
            });
        }
        Self { facets, cell_facets }
    }
}
