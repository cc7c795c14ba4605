//! Meshes that have every interface on their edges, and their refinement. They know no physics.
//!
//! A mesh is a forest: each cell of a fixed root mesh is halved again and again by newest-vertex bisection.
//! That rule is the same in every cell's own coordinates, so it keeps the thin cells along a horizon thin,
//! and a mesh is described in full by one bit a node.

mod cell;
pub mod fitted;
pub mod network;
mod refine;
mod roots;
mod topology;

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use rustc_hash::FxHashMap;

use crate::geometry::Point;
use crate::paged::Paged;
pub use cell::{Frame, Kind};
pub use network::interfaces;
pub use refine::RefineFlag;
pub use roots::Roots;
pub use topology::Topology;

/// How often a root cell may be halved.
pub const MAX_DEPTH: u8 = 40;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Node {
    /// The number of a cell.
    Leaf(u32),
    /// The first of two consecutive nodes, which come later in the list than this one.
    Split(u32),
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Cell {
    pub frame: Frame,
    /// Counter-clockwise; the edge from the first to the second is the next to be halved. An interval uses two.
    pub vertices: [u32; 3],
    pub root: u32,
    /// How often the root was halved to give this cell.
    pub depth: u8,
    /// A cell that goes to the disk may have no undefined bytes.
    padding: [u8; 7],
}

pub struct Mesh {
    pub roots: Arc<Roots>,
    /// The roots come first.
    pub nodes: Vec<Node>,
    pub points: Vec<Point>,
    pub cells: Paged<Cell>,
}

impl Mesh {
    pub fn unrefined(roots: Arc<Roots>) -> Self {
        Self::from_splits(roots, &mut std::iter::repeat(false)).expect("no root is too deep")
    }

    /// The mesh whose [`Self::splits`] these are; `None` if they are too few or go too deep.
    pub fn from_splits(roots: Arc<Roots>, splits: &mut impl Iterator<Item = bool>) -> Option<Self> {
        let (mut nodes, mut points) = (vec![Node::Leaf(0); roots.cells.len()], roots.points.clone());
        let (mut cells, mut midpoints) = (Vec::new(), FxHashMap::default());
        for (root, &vertices) in (0..).zip(&roots.cells) {
            let mut pending = vec![(root, vertices, 0)];
            while let Some((node, vertices, depth)) = pending.pop() {
                if !splits.next()? {
                    nodes[node as usize] = Node::Leaf(cells.len() as u32);
                    let frame = roots.kind.frame(&points, vertices);
                    cells.push(Cell { frame, vertices, root, depth, padding: [0; 7] });
                    continue;
                }
                if depth == MAX_DEPTH {
                    return None;
                }
                let [a, b, _] = vertices;
                let middle = *midpoints.entry(edge(a, b)).or_insert_with(|| {
                    points.push((points[a as usize] + points[b as usize]) / 2.0);
                    points.len() as u32 - 1
                });
                let (first, halves) = (nodes.len() as u32, roots.kind.halves(vertices, middle));
                nodes[node as usize] = Node::Split(first);
                nodes.extend([Node::Leaf(0); 2]);
                pending.extend([(first + 1, halves[1], depth + 1), (first, halves[0], depth + 1)]);
            }
        }
        Some(Self { roots, nodes, points, cells: cells.into() })
    }

    /// For each node, depth first, whether it is halved.
    pub fn splits(&self) -> Vec<bool> {
        depth_first_splits(&self.nodes, self.roots.cells.len())
    }

    pub fn kind(&self) -> Kind {
        self.roots.kind
    }

    pub fn centroid(&self, cell: usize) -> Point {
        self.cells[cell].frame.world(self.kind().centroid())
    }

    /// The cell that holds `place`, or the nearest. `root` is where to look first, and is kept up to date.
    #[inline]
    pub fn locate(&self, place: Point, root: &mut usize) -> usize {
        let mut local = self.roots.locate(place, root);
        let mut node = self.nodes[*root];
        loop {
            match node {
                Node::Leaf(cell) => return cell as usize,
                Node::Split(first) => node = self.nodes[first as usize + self.kind().descend(&mut local)],
            }
        }
    }

    /// A value for every node: a cell's from `leaf`, and any other's from those of its halves.
    pub fn fold_up<T: Clone + Default>(&self, leaf: impl Fn(usize) -> T, merge: impl Fn(&T, &T) -> T) -> Vec<T> {
        let mut values = vec![T::default(); self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate().rev() {
            values[index] = match *node {
                Node::Leaf(cell) => leaf(cell as usize),
                Node::Split(first) => merge(&values[first as usize], &values[first as usize + 1]),
            };
        }
        values
    }

    /// Moves one value a cell to another mesh on the same roots.
    pub fn transfer<T: Clone>(&self, values: &[T], to: &Self, rule: &impl Transfer<T>) -> Vec<T> {
        let mut moved = Vec::with_capacity(to.cells.len());
        let mut pending: Vec<_> = (0..self.roots.cells.len()).rev().map(|root| (root, root)).collect();
        while let Some((from_node, to_node)) = pending.pop() {
            if let (Node::Split(a), Node::Split(b)) = (self.nodes[from_node], to.nodes[to_node]) {
                pending.extend([1, 0].map(|half| (a as usize + half, b as usize + half)));
            } else {
                to.scatter(to_node, self.gather(from_node, values, rule), rule, &mut moved);
            }
        }
        moved
    }

    fn gather<T: Clone>(&self, node: usize, values: &[T], rule: &impl Transfer<T>) -> T {
        match self.nodes[node] {
            Node::Leaf(cell) => values[cell as usize].clone(),
            Node::Split(first) => rule.merge([0, 1].map(|half| self.gather(first as usize + half, values, rule))),
        }
    }

    fn scatter<T>(&self, node: usize, value: T, rule: &impl Transfer<T>, moved: &mut Vec<T>) {
        match self.nodes[node] {
            Node::Leaf(_) => moved.push(value),
            Node::Split(first) => {
                (0..2).for_each(|half| self.scatter(first as usize + half, rule.restrict(&value, half), rule, moved));
            }
        }
    }

    /// For each cell, the greatest value among the cells that share a vertex with it.
    pub fn spread_max(&self, values: &[f64]) -> Vec<f64> {
        let corners = self.kind().corners();
        let mut at_vertex = vec![f64::NEG_INFINITY; self.points.len()];
        for (cell, &value) in self.cells.iter().zip(values) {
            for &vertex in &cell.vertices[..corners] {
                at_vertex[vertex as usize] = at_vertex[vertex as usize].max(value);
            }
        }
        let around =
            |cell: &Cell| cell.vertices[..corners].iter().map(|&v| at_vertex[v as usize]).fold(f64::MIN, f64::max);
        self.cells.iter().map(around).collect()
    }
}

/// How a cell's value passes to its halves and back.
pub trait Transfer<T> {
    fn restrict(&self, parent: &T, half: usize) -> T;
    fn merge(&self, halves: [T; 2]) -> T;
}

/// The name of the edge between two vertices.
fn edge(a: u32, b: u32) -> (u32, u32) {
    (a.min(b), a.max(b))
}

fn depth_first_splits(nodes: &[Node], roots: usize) -> Vec<bool> {
    let mut splits = Vec::with_capacity(nodes.len());
    let mut pending: Vec<u32> = (0..roots as u32).rev().collect();
    while let Some(node) = pending.pop() {
        splits.push(matches!(nodes[node as usize], Node::Split(_)));
        if let Node::Split(first) = nodes[node as usize] {
            pending.extend([first + 1, first]);
        }
    }
    splits
}

#[cfg(test)]
mod tests;
