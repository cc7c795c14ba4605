//! Refinement and coarsening that leave no hanging vertex.

use rustc_hash::FxHashMap;

use super::{Kind, MAX_DEPTH, Mesh, Node, depth_first_splits, edge};

/// What should become of a node of the present mesh.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RefineFlag {
    /// Stay halved, and ask the halves.
    Keep,
    /// Become one cell, then be halved so many times.
    Halve(u8),
}

#[derive(Default)]
struct Edge {
    middle: Option<u32>,
    /// The leaves that have this edge.
    leaves: [Option<u32>; 2],
}

/// A forest under construction, in which halving an edge marks the cell across it.
struct Builder {
    kind: Kind,
    nodes: Vec<Node>,
    vertices: Vec<([u32; 3], u8)>,
    edges: FxHashMap<(u32, u32), Edge>,
    vertex_count: u32,
    hanging: Vec<u32>,
}

impl Mesh {
    /// The coarsest conforming mesh that is at least as fine as flagged. `flag` is asked by node number.
    pub fn adapted(&self, flag: impl Fn(usize) -> RefineFlag) -> Self {
        let roots = &self.roots;
        let mut builder = Builder {
            kind: roots.kind,
            nodes: Vec::new(),
            vertices: Vec::new(),
            edges: FxHashMap::default(),
            vertex_count: roots.points.len() as u32,
            hanging: Vec::new(),
        };
        roots.cells.iter().for_each(|&vertices| builder.add(vertices, 0));
        let mut pending: Vec<(u32, u32)> = (0..roots.cells.len() as u32).map(|root| (root, root)).collect();
        while let Some((old, new)) = pending.pop() {
            match (flag(old as usize), self.nodes[old as usize]) {
                (RefineFlag::Keep, Node::Split(old)) => {
                    let new = builder.split(new);
                    pending.extend([(old, new), (old + 1, new + 1)]);
                }
                (RefineFlag::Keep, Node::Leaf(_)) => {}
                (RefineFlag::Halve(times), _) => builder.halve(new, times),
            }
        }
        while let Some(node) = builder.hanging.pop() {
            builder.split(node);
        }
        let splits = depth_first_splits(&builder.nodes, roots.cells.len());
        Self::from_splits(roots.clone(), &mut splits.into_iter()).expect("flags stop well above the greatest depth")
    }

    /// The mesh with each cell halved as often as `times` says.
    pub fn refined(&self, times: impl Fn(usize) -> u8) -> Self {
        self.adapted(|node| match self.nodes[node] {
            Node::Leaf(cell) => RefineFlag::Halve(times(cell as usize)),
            Node::Split(_) => RefineFlag::Keep,
        })
    }
}

impl Builder {
    fn add(&mut self, vertices: [u32; 3], depth: u8) {
        let node = self.nodes.len() as u32;
        self.nodes.push(Node::Leaf(0));
        self.vertices.push((vertices, depth));
        if self.kind == Kind::Interval {
            return;
        }
        for side in 0..3 {
            let edge = self.edges.entry(edge(vertices[side], vertices[(side + 1) % 3])).or_default();
            let is_free =
                |leaf: Option<u32>| leaf.is_none_or(|leaf| matches!(self.nodes[leaf as usize], Node::Split(_)));
            edge.leaves[usize::from(!is_free(edge.leaves[0]))] = Some(node);
            if edge.middle.is_some() {
                self.hanging.push(node);
            }
        }
    }

    fn halve(&mut self, node: u32, times: u8) {
        // Closure may go up to two levels deeper than a flag does.
        if times > 0 && self.vertices[node as usize].1 + 4 < MAX_DEPTH {
            let first = self.split(node);
            (first..first + 2).for_each(|half| self.halve(half, times - 1));
        }
    }

    /// Halves a node unless it is halved already, and returns its first half.
    fn split(&mut self, node: u32) -> u32 {
        if let Node::Split(first) = self.nodes[node as usize] {
            return first;
        }
        let (vertices, depth) = self.vertices[node as usize];
        let edge = self.edges.entry(edge(vertices[0], vertices[1])).or_default();
        let middle = *edge.middle.get_or_insert_with(|| {
            self.hanging.extend(edge.leaves.into_iter().flatten());
            self.vertex_count += 1;
            self.vertex_count - 1
        });
        let first = self.nodes.len() as u32;
        self.nodes[node as usize] = Node::Split(first);
        self.kind.halves(vertices, middle).into_iter().for_each(|half| self.add(half, depth + 1));
        first
    }
}
