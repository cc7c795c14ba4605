//! What a slab shows that the user should be told: sills, and rock that has fallen apart.

use super::{cells, sheets};
use crate::element::Element;
use crate::geometry::Bounds;
use crate::mesh::{Mesh, Topology};
use crate::model::{self, Model};
use crate::solution::{Finding, PrismSlab};
use crate::solver::remarks::{self, Sill};

/// Fluid counts as a sill where u is this many times the greatest at the start.
const SILL: f64 = 4.0;
/// A cell belongs to a sill if this share of its fluid does.
const LEAST_PONDED: f64 = 0.25;
/// Only so many sills are told, and none that holds less than this share of the greatest.
const MOST_SILLS: usize = 3;
const SLIGHT: f64 = 0.05;

/// A cell's mean of u, and the part of it that lies where u is high enough for a sill.
#[derive(Clone, Copy)]
struct Filling {
    u: f64,
    ponded: f64,
}

fn fillings(model: &Model, slab: &PrismSlab) -> Vec<Filling> {
    let element = Element::of(slab.mesh.kind());
    let least: Vec<f64> = model.media.iter().map(|medium| SILL * model::log_porosity(medium.greatest)).collect();
    let filling = |cell: usize| {
        let last = slab.prisms_of(cell).last().expect("a cell has a step");
        let u = element.values(last.final_u().as_slice());
        let least = least[cells::region(model, &slab.mesh, cell)];
        Filling { u: element.mean(u), ponded: element.mean(u.map(|u| if u > least { u } else { 0.0 })) }
    };
    (0..slab.mesh.cells.len()).map(filling).collect()
}

fn greatest(values: impl Iterator<Item = f64>) -> (usize, f64) {
    values.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
}

/// The findings at the slab's end, `time`. Those of the slab `before` tell since when they hold.
pub fn findings(model: &Model, slab: &PrismSlab, time: f64, before: &[Finding]) -> Vec<Finding> {
    let mesh = &*slab.mesh;
    let fillings = &fillings(model, slab);
    let (fullest, peak) = greatest(fillings.iter().map(|filling| filling.u));
    let sills = sills(model, mesh, fillings).into_iter().map(|sill| sill.finding(model, time, before));
    sills.chain(remarks::fallen_apart(model, time, mesh.centroid(fullest), model::porosity(peak), before)).collect()
}

/// The connected stretches of very porous rock whose peak lies in a sheet, the fullest first.
fn sills(model: &Model, mesh: &Mesh, fillings: &[Filling]) -> Vec<Sill> {
    let (u, ponded): (Vec<f64>, Vec<f64>) = fillings.iter().map(|filling| (filling.u, filling.ponded)).unzip();
    // What a polynomial overshoots beside a sill is no part of it.
    let is_swollen = |cell: usize| ponded[cell] > LEAST_PONDED * u[cell].abs();
    let mut peaks: Vec<usize> = (0..u.len()).filter(|&cell| is_swollen(cell)).collect();
    if peaks.is_empty() {
        return Vec::new();
    }
    peaks.sort_by(|&a, &b| u[b].total_cmp(&u[a]));
    let mut neighbours = vec![Vec::new(); u.len()];
    for facet in Topology::of(mesh).facets {
        if let (a, Some(b)) = facet.cells {
            neighbours[a as usize].push(b as usize);
            neighbours[b as usize].push(a as usize);
        }
    }
    let (mut is_taken, mut sills) = (vec![false; u.len()], Vec::new());
    for peak in peaks {
        let (mut pending, mut corners, mut fluid, mut in_section) = (vec![peak], Vec::new(), 0.0, 0.0);
        while let Some(cell) = pending.pop() {
            if is_swollen(cell) && !std::mem::replace(&mut is_taken[cell], true) {
                let frame = &mesh.cells[cell].frame;
                fluid += ponded[cell].min(u[cell]) * cells::volume(model, mesh, cell);
                in_section += ponded[cell].min(u[cell]) * frame.measure;
                corners.extend(&frame.corners()[..mesh.kind().corners()]);
                pending.extend(&neighbours[cell]);
            }
        }
        if corners.is_empty() || !sheets::is_sheet(model, mesh, peak) {
            continue;
        }
        let extent = Bounds::around(&corners);
        let length = if model.scenario.domain.is_column() { 1.0 } else { extent.size().norm() };
        // A wave that is crossing an interface has its peak in a sheet too, but its fluid is not.
        if in_section / (length * u[peak]) < 0.5 * cells::medium(model, mesh, peak).boundary_layer() {
            sills.push(Sill { place: mesh.centroid(peak), extent, fluid });
        }
    }
    sills.sort_by(|a, b| b.fluid.total_cmp(&a.fluid));
    let most = sills.first().map_or(0.0, |sill| sill.fluid);
    sills.into_iter().take(MOST_SILLS).filter(|sill| sill.fluid > SLIGHT * most).collect()
}
