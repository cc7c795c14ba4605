//! Nested dissection: the mesh is cut in two along a short line, again and again, down to single cells.

use crate::mesh::{Mesh, Topology};

/// Below this many cells, handing half of the work to another thread costs more than it saves.
pub const PARALLEL_CELLS: usize = 24;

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

struct Graph {
    /// Each cell's neighbours, with the unknowns on the facet between them as the weight.
    neighbours: Vec<[(u32, i32); 3]>,
    /// Each cell's place in the order of the centroids along each axis.
    ranks: Vec<[u32; 2]>,
}

/// `time_levels` make some facets dearer to cut than others.
pub fn dissect(mesh: &Mesh, topology: &Topology, time_levels: &[u8]) -> Part {
    let neighbours_of = |cell: usize| {
        std::array::from_fn(|i| match topology.facets[topology.cell_facets[cell][i] as usize].cells {
            (a, Some(b)) if i < mesh.kind().corners() => {
                (a + b - cell as u32, 1 << time_levels[a as usize].min(time_levels[b as usize]))
            }
            _ => (cell as u32, 0),
        })
    };
    let centroids: Vec<_> = mesh.cells.iter().map(|cell| cell.frame.world(mesh.kind().centroid())).collect();
    let mut ranks = vec![[0; 2]; centroids.len()];
    let orders = [0, 1].map(|axis| {
        let mut order: Vec<u32> = (0..centroids.len() as u32).collect();
        order.sort_unstable_by(|&a, &b| centroids[a as usize][axis].total_cmp(&centroids[b as usize][axis]));
        (0..).zip(&order).for_each(|(rank, &cell)| ranks[cell as usize][axis] = rank);
        order
    });
    let graph = Graph { neighbours: (0..centroids.len()).map(neighbours_of).collect(), ranks };
    graph.cut(orders, [[0, u32::MAX]; 2])
}

impl Graph {
    /// Cuts the cells whose ranks lie in `window`; `orders` lists them along each axis.
    fn cut(&self, orders: [Vec<u32>; 2], window: [[u32; 2]; 2]) -> Part {
        let cells = orders[0].len();
        if cells == 1 {
            return Part::Cell(orders[0][0] as usize);
        }
        let is_inside = |cell: u32| {
            (0..2).all(|axis| (window[axis][0]..window[axis][1]).contains(&self.ranks[cell as usize][axis]))
        };
        let mut best = (f64::INFINITY, 0, 0);
        for (axis, order) in orders.iter().enumerate() {
            let mut length = 0;
            for (count, &cell) in (1..cells).zip(order) {
                let rank = self.ranks[cell as usize][axis];
                for &(other, weight) in self.neighbours[cell as usize].iter().filter(|(other, _)| is_inside(*other)) {
                    length += if self.ranks[other as usize][axis] < rank { -weight } else { weight };
                }
                let smaller = count.min(cells - count) as f64;
                let cost = (f64::from(length) + 0.5) / (smaller * (cells as f64 - smaller));
                if 5.0 * smaller + 4.0 >= cells as f64 && cost < best.0 {
                    best = (cost, axis, count);
                }
            }
        }
        let (_, axis, count) = best;
        let divide = self.ranks[orders[axis][count] as usize][axis];
        let half = |upper: bool| {
            let mut window = window;
            window[axis][usize::from(!upper)] = divide;
            let belongs = |cell: &u32| (self.ranks[*cell as usize][axis] >= divide) == upper;
            self.cut(orders.each_ref().map(|order| order.iter().copied().filter(belongs).collect()), window)
        };
        Part::Halves { cells, halves: Box::new(both(cells, || half(false), || half(true))) }
    }
}

/// Does the work of a part's two halves, side by side if the part is large.
pub fn both<T: Send>(cells: usize, first: impl FnOnce() -> T + Send, second: impl FnOnce() -> T + Send) -> [T; 2] {
    if cells >= PARALLEL_CELLS { rayon::join(first, second).into() } else { [first(), second()] }
}
