//! What a state shows that the user should be told: sills, unstable channels, rock fallen apart, closed pores.

use super::march::State;
use super::state::{Fields, ORIGIN, U, mean};
use super::{cells, sheets};
use crate::element::Element;
use crate::geometry::{Bounds, Point};
use crate::mesh::{Mesh, Topology};
use crate::model::{self, Medium, Model};
use crate::solution::Finding;
use crate::solver::remarks::{self, Sill};
use crate::solver::trouble;

/// Fluid counts as a sill where u is this many times the greatest at the start.
const SILL: f64 = 4.0;
/// A cell belongs to a sill if this share of its fluid does.
const LEAST_PONDED: f64 = 0.25;
/// A channel has focused if u in it is this many times the greatest at the start.
const FOCUSED: f64 = 1.5;
/// Only so many sills are told, and none that holds less than this share of the greatest.
const MOST_SILLS: usize = 3;
const SLIGHT: f64 = 0.05;

/// A cell's mean of u, and the part of it that lies where u is high enough for a sill.
#[derive(Clone, Copy)]
pub struct Filling {
    u: f64,
    ponded: f64,
}

pub fn fillings(model: &Model, state: &State) -> Vec<Filling> {
    let element = Element::of(state.mesh.kind());
    let least: Vec<f64> = model.media.iter().map(|medium| SILL * model::log_porosity(medium.greatest)).collect();
    let filling = |(cell, fields): (usize, &Fields)| {
        let (u, least) = (element.values(fields.column(U).as_slice()), least[cells::region(model, &state.mesh, cell)]);
        Filling { u: element.mean(u), ponded: element.mean(u.map(|u| if u > least { u } else { 0.0 })) }
    };
    state.fields.iter().enumerate().map(filling).collect()
}

fn means(state: &State, column: usize) -> Vec<f64> {
    state.fields.iter().map(|fields| mean(&state.mesh, fields, column)).collect()
}

fn greatest(values: impl Iterator<Item = f64>) -> (usize, f64) {
    values.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
}

/// The findings at `time`. Those of the slab `before` tell since when they hold.
pub fn findings(model: &Model, mesh: &Mesh, fillings: &[Filling], time: f64, before: &[Finding]) -> Vec<Finding> {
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

/// The head of an unstable channel, if there is one at `time`.
///
/// Weakened rock that has had the time to compact feeds a channel from its walls. The channel then outgrows its source,
/// and so does any difference in it. A companion may miss that, above all one that is held symmetric by a mirror.
pub fn unstable_channel(model: &Model, mesh: &Mesh, fillings: &[Filling], time: f64) -> Option<Point> {
    let least = FOCUSED * model::log_porosity(model.greatest_porosity);
    let is_unstable = |&cell: &usize| {
        let Medium { laws, greatest, .. } = cells::medium(model, mesh, cell);
        laws.weakening.is_some() && laws.maxwell_time(greatest) < time && !sheets::is_sheet(model, mesh, cell)
    };
    let focused = (0..fillings.len()).filter(|&cell| fillings[cell].u > least).filter(is_unstable);
    let head = focused.max_by(|&a, &b| fillings[a].u.total_cmp(&fillings[b].u))?;
    (!model.scenario.domain.is_column()).then(|| mesh.centroid(head))
}

/// Where the pores have closed. Once the solver `is_stuck`, it is enough that they nearly have.
///
/// An undershoot at a front looks the same, so this is only asked of scenarios in which pores can close.
pub fn closed_pores(model: &Model, state: &State, is_stuck: bool) -> Option<Point> {
    trouble::closing_remedy(model)?;
    let mesh = &*state.mesh;
    let (u, origin) = (means(state, U), means(state, ORIGIN));
    let integral =
        |sign: f64| u.iter().zip(&mesh.cells).map(|(u, cell)| (sign * u).max(0.0) * cell.frame.measure).sum::<f64>();
    // Tight rock undershoots ahead of a front, so it only counts once much fluid is missing.
    let is_overdrawn = integral(-1.0) > 5e-3 * integral(1.0);
    let tight = if is_overdrawn { 0.0 } else { 0.5 * model.background_range().1 };
    let around = if is_stuck || is_overdrawn { u.clone() } else { mesh.spread_max(&mesh.spread_max(&u)) };
    let emptiness = around.iter().zip(origin).map(|(u, origin)| if origin > tight { -u / origin } else { -1.0 });
    let (emptiest, share) = greatest(emptiness);
    (-share < if is_stuck { 0.05 } else { 1e-4 }).then(|| mesh.centroid(emptiest))
}
