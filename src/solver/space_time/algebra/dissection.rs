//! Nested dissection: the mesh is cut in two along a short line, again and again, down to single cells.
//!
//! The cells are swept in four orders, and the cut is made where a sweep's front is shortest. Two orders follow the
//! axes. The others follow distances in the mesh's graph, so that they cross sloping rows and do not run along them.

use crate::geometry::Point;
use crate::mesh::{Kind, Mesh, Topology};

/// Below this many cells, handing half of the work to another thread costs more than it saves.
pub const PARALLEL_CELLS: usize = 24;
/// Distances in a graph rise in steps. So many rounds of averaging turn their ragged fronts into straight ones.
const SMOOTHINGS: usize = 10;

pub enum Part {
    Cell(usize),
    Halves { cells: usize, halves: Box<[Part; 2]> },
}

impl Part {
    pub fn cell_count(&self) -> usize {
        match self {
            Self::Cell(_) => 1,
            Self::Halves { cells, .. } => *cells,
        }
    }
}

/// A cell within a part of the mesh.
#[derive(Clone, Copy)]
struct Node {
    cell: usize,
    centroid: Point,
    /// Places in the same part. A cell stands in for a neighbour that it lacks.
    neighbours: [u32; 3],
    /// The unknowns on the facets toward them, relatively.
    weights: [i32; 3],
}

/// A sweep's order, and the number of cells after which to cut it.
struct Cut {
    cost: f64,
    order: Vec<u32>,
    count: usize,
}

/// `time_levels` make some facets dearer to cut than others.
pub fn dissect(mesh: &Mesh, topology: &Topology, time_levels: &[u8]) -> Part {
    let kind = mesh.kind();
    let node = |cell: usize| {
        let centroid = mesh.cells[cell].frame.world(kind.centroid());
        let mut node = Node { cell, centroid, neighbours: [cell as u32; 3], weights: [0; 3] };
        for side in 0..kind.corners() {
            if let (a, Some(b)) = topology.facets[topology.cell_facets[cell][side] as usize].cells {
                node.neighbours[side] = a + b - cell as u32;
                node.weights[side] = 1 << time_levels[a as usize].min(time_levels[b as usize]);
            }
        }
        node
    };
    divide(&(0..mesh.cells.len()).map(node).collect::<Vec<_>>(), kind)
}

fn divide(part: &[Node], kind: Kind) -> Part {
    let cells = part.len();
    match part {
        [node] => return Part::Cell(node.cell),
        [a, b] => return Part::Halves { cells, halves: Box::new([Part::Cell(a.cell), Part::Cell(b.cell)]) },
        _ => {}
    }
    let along = |axis: usize| part.iter().map(|node| node.centroid[axis] as f32).collect::<Vec<_>>();
    let mut best = shortest_cut(part, &along(1));
    if kind == Kind::Triangle {
        let across = (cells > 16).then(|| graph_coordinates(part)).into_iter().flatten();
        for cut in across.chain([along(0)]).map(|keys| shortest_cut(part, &keys)) {
            if cut.cost < best.cost {
                best = cut;
            }
        }
    }
    let (first, second) = best.order.split_at(best.count);
    let halves = both(cells, || divide(&select(part, first), kind), || divide(&select(part, second), kind));
    Part::Halves { cells, halves: Box::new(halves) }
}

/// The best cut of the sweep by rising `keys` that leaves a fifth of the cells on either side.
fn shortest_cut(part: &[Node], keys: &[f32]) -> Cut {
    let cells = part.len();
    let mut order: Vec<u32> = (0..cells as u32).collect();
    order.sort_unstable_by(|&a, &b| keys[a as usize].total_cmp(&keys[b as usize]));
    let mut is_swept = vec![false; cells];
    let (mut length, mut least_cost, mut best_count) = (0, f64::INFINITY, 1);
    for (count, &place) in (1..cells).zip(&order) {
        is_swept[place as usize] = true;
        let node = &part[place as usize];
        for (neighbour, weight) in node.neighbours.into_iter().zip(node.weights) {
            length += if is_swept[neighbour as usize] { -weight } else { weight };
        }
        let cost = (f64::from(length) + 0.5) / (count * (cells - count)) as f64;
        if 5 * count.min(cells - count) + 4 >= cells && cost < least_cost {
            (least_cost, best_count) = (cost, count);
        }
    }
    Cut { cost: least_cost, order, count: best_count }
}

/// Two coordinates, each the difference of the distances from two cells that lie far apart.
fn graph_coordinates(part: &[Node]) -> [Vec<f32>; 2] {
    let from_farthest = |distances: &[f32]| {
        let farthest = (0..part.len()).max_by(|&a, &b| distances[a].total_cmp(&distances[b]));
        distances_from(part, farthest.unwrap_or(0))
    };
    let head = from_farthest(&distances_from(part, 0));
    let tail = from_farthest(&head);
    let flank = from_farthest(&head.iter().zip(&tail).map(|(a, b)| a.min(*b)).collect::<Vec<_>>());
    let other_flank = from_farthest(&flank);
    [[head, tail], [flank, other_flank]].map(|[one, other]| {
        let mut keys: Vec<f32> = one.iter().zip(other).map(|(a, b)| a - b).collect();
        for _ in 0..SMOOTHINGS.min(part.len() / 8) {
            let around = |node: &Node| node.neighbours.iter().map(|&place| keys[place as usize]).sum::<f32>();
            keys = part.iter().zip(&keys).map(|(node, own)| 0.25 * (own + around(node))).collect();
        }
        keys
    })
}

/// A cell that cannot be reached is farther than any other.
fn distances_from(part: &[Node], start: usize) -> Vec<f32> {
    let unreached = part.len() as f32;
    let mut distances = vec![unreached; part.len()];
    distances[start] = 0.0;
    let mut queue = std::collections::VecDeque::from([start]);
    while let Some(place) = queue.pop_front() {
        for neighbour in part[place].neighbours.map(|neighbour| neighbour as usize) {
            if distances[neighbour] == unreached {
                distances[neighbour] = distances[place] + 1.0;
                queue.push_back(neighbour);
            }
        }
    }
    distances
}

/// The cells at `places`, as a part of their own.
fn select(part: &[Node], places: &[u32]) -> Vec<Node> {
    let mut new_places = vec![None; part.len()];
    (0..).zip(places).for_each(|(new, &old)| new_places[old as usize] = Some(new));
    let moved = |(new, &old): (u32, &u32)| {
        let node = part[old as usize];
        let neighbours = node.neighbours.map(|neighbour| new_places[neighbour as usize]);
        let weights = [0, 1, 2].map(|side| neighbours[side].map_or(0, |_| node.weights[side]));
        Node { neighbours: neighbours.map(|neighbour| neighbour.unwrap_or(new)), weights, ..node }
    };
    (0..).zip(places).map(moved).collect()
}

/// Does the work of a part's two halves, side by side if the part is large.
pub fn both<T: Send>(cells: usize, first: impl FnOnce() -> T + Send, second: impl FnOnce() -> T + Send) -> [T; 2] {
    if cells >= PARALLEL_CELLS { rayon::join(first, second).into() } else { [first(), second()] }
}
