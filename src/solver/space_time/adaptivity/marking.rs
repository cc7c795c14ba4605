//! The next mesh, from the error indicators on this one.
//!
//! Halving a cell is taken to divide its squared error by a fixed factor. Every cell whose error would exceed a
//! threshold is halved, every pair that would stay under it is merged, and the threshold is set to meet the budget.

use crate::element::{Cubic, Element};
use crate::mesh::{Mesh, Node, RefineFlag, Transfer};

/// The most that a cell is halved at once.
const MOST_HALVINGS: u8 = 4;

pub struct Demand<'a> {
    /// The squared error that each cell is expected to have.
    pub errors: &'a [f64],
    /// The polynomial that merging must not spoil, and what one unit of its mean squared error counts as.
    pub porosity: &'a [Cubic],
    pub loss_weight: &'a [f64],
    pub budget: f64,
    pub max_cells: usize,
    /// How often each cell may still be halved.
    pub halvings_left: &'a [u8],
    pub may_merge: bool,
}

/// What a node would be as one cell.
#[derive(Clone, Default)]
struct Merged {
    error: f64,
    porosity: Cubic,
    /// The weight of a loss.
    weight: f64,
    halvings_left: u8,
    /// How many levels of the present mesh lie below it.
    height: u8,
}

pub fn remesh(mesh: &Mesh, demand: &Demand) -> Mesh {
    let element = Element::of(mesh.kind());
    // The residual of cubics is of third order in the cell's diameter.
    let gain = 8.0_f64.powi(2 / mesh.kind().dimension() as i32);
    let leaf = |cell: usize| Merged {
        error: demand.errors[cell],
        porosity: demand.porosity[cell],
        weight: demand.loss_weight[cell],
        halvings_left: demand.halvings_left[cell].min(MOST_HALVINGS),
        height: 0,
    };
    let nodes = mesh.fold_up(leaf, |a, b| {
        let height = 1 + a.height.max(b.height);
        if height > 2 || !demand.may_merge {
            return Merged { error: f64::INFINITY, height, ..Merged::default() };
        }
        let porosity = element.merge([a.porosity, b.porosity]);
        let lost = [a, b].into_iter().enumerate().map(|(half, part)| {
            let gap = element.values((element.restrict(&porosity, half) - part.porosity).as_slice());
            element.mean(gap * gap) * part.weight
        });
        let error = gain * (a.error + b.error) + lost.sum::<f64>();
        Merged { error, porosity, weight: a.weight + b.weight, halvings_left: 0, height }
    });
    let flag = |node: usize, threshold: f64| {
        let Merged { mut error, halvings_left, height, .. } = nodes[node];
        if height > 0 {
            return if error < threshold { RefineFlag::Halve(0) } else { RefineFlag::Keep };
        }
        let mut times = 0;
        while error > threshold && times < halvings_left {
            (error, times) = (error / (2.0 * gain), times + 1);
        }
        RefineFlag::Halve(times)
    };
    // The error expected, without that of cells that cannot be halved far enough, and the number of cells.
    let forecast = |threshold: f64| {
        let (mut error, mut cells) = (0.0, 0);
        let mut pending: Vec<usize> = (0..mesh.roots.cells.len()).collect();
        while let Some(node) = pending.pop() {
            match (flag(node, threshold), mesh.nodes[node]) {
                (RefineFlag::Halve(times), _) => {
                    error += (nodes[node].error / gain.powi(times.into())).min(threshold * f64::from(1 << times));
                    cells += 1_usize << times;
                }
                (RefineFlag::Keep, Node::Split(first)) => pending.extend([first as usize, first as usize + 1]),
                (RefineFlag::Keep, Node::Leaf(_)) => {}
            }
        }
        (error, cells)
    };
    // Closure adds cells to those that are flagged.
    let allowed = (demand.max_cells * 3 / 4).max(mesh.roots.cells.len() * 3 / 2);
    let (mut low, mut high) = (0.1 * demand.budget / allowed as f64, demand.budget);
    for _ in 0..8 {
        let middle = low.sqrt() * high.sqrt();
        *(if forecast(middle).0 > demand.budget { &mut high } else { &mut low }) = middle;
    }
    let thresholds = std::iter::successors(Some(low), |threshold| Some(threshold * 1.3)).take(200);
    let threshold = thresholds.into_iter().find(|&threshold| forecast(threshold).1 <= allowed).unwrap_or(f64::MAX);
    mesh.adapted(|node| flag(node, threshold))
}
