//! Time steps for rock so stiff that explicit ones do not pay, the purely viscous limit included.
//!
//! The pressure is implicit and the porosity explicit. One whole and two half steps are extrapolated to second order.

use std::sync::atomic::{AtomicBool, Ordering};

use faer::linalg::solvers::Solve;
use faer::sparse::linalg::solvers::{Llt, SymbolicLlt};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{MatMut, Side as Triangle};
use sprs::{CsMat, TriMat};

use super::lanes::{fill, load};
use super::scheme::{Fluxes, Scheme, State};
use crate::model::Laws;
use crate::scenario::Side;

/// About how many explicit stages cost as much as one implicit step.
pub const COST_IN_STAGES: usize = 400;
const MOST_ITERATIONS: usize = 60;

/// The state after one step, and the mean fluxes during it.
pub fn step(scheme: &Scheme, start: &State, step: f64, cancel: &AtomicBool) -> Option<(State, Fluxes)> {
    let mut pattern = None;
    let (whole, whole_fluxes) = euler(scheme, start, step, 1.0, &mut pattern, cancel)?;
    let (half, mut fluxes) = euler(scheme, start, step / 2.0, 0.5, &mut pattern, cancel)?;
    let (end, second_fluxes) = euler(scheme, &half, step / 2.0, 1.0, &mut pattern, cancel)?;
    fluxes.add(&second_fluxes, 1.0);
    fluxes.add(&whole_fluxes, -1.0);
    let extrapolated = |fine: &[f64], coarse: &[f64]| fine.iter().zip(coarse).map(|(a, b)| 2.0 * a - b).collect();
    Some((State { u: extrapolated(&end.u, &whole.u), p: extrapolated(&end.p, &whole.p) }, fluxes))
}

/// Solves (Q + β φ) (p − p_start)/Δt + g = div q − s + β φ dL/dt for p by Newton's method, at the porosity of the start.
/// It ends at `end_share` of the scheme's step.
///
/// Each cell's equation is multiplied by its girth, which keeps the matrix symmetric.
fn euler(
    scheme: &Scheme,
    start: &State,
    step: f64,
    end_share: f64,
    pattern: &mut Option<SymbolicLlt<usize>>,
    cancel: &AtomicBool,
) -> Option<(State, Fluxes)> {
    let (rocks, grid, cells) = (&scheme.rocks, scheme.grid, start.u.len());
    let (mut porosity, mut fluxes, mut p) = (vec![0.0; cells], Fluxes::zero(scheme.grid), start.p.clone());
    Scheme::porosity(&start.u, &mut porosity);
    let mut matrix = conductances(scheme, &porosity);
    let conduction = matrix.diag().data().to_vec();
    let (mut correction, mut slope) = (vec![0.0; cells], vec![0.0; cells]);
    let scale = scheme.model.buoyant_load() / grid.rows as f64;
    for _ in 0..MOST_ITERATIONS {
        (!cancel.load(Ordering::Relaxed)).then_some(())?;
        scheme.fluxes(&porosity, &p, end_share, &mut fluxes);
        let respond = |laws: &Laws, i| laws.respond(load(&start.u, i), load(&p, i), 0.0, rocks.softness(i));
        let fluid_storage = |laws: &Laws, i| load(&porosity, i) * laws.fluid_compressibility;
        let storage = |laws: &Laws, i| (fluid_storage(laws, i) + laws.compressibility) / step;
        let stored = |laws: &Laws, i| {
            (load(&p, i) - load(&start.p, i)) * storage(laws, i) - fluid_storage(laws, i) * scheme.load_rate
        };
        fill(&mut correction, |i| rocks.blend(i, |laws| stored(laws, i) + respond(laws, i).compaction));
        fill(&mut slope, |i| rocks.blend(i, |laws| respond(laws, i).compaction_dp + storage(laws, i)));
        for (cell, entry) in matrix.diag_iter_mut().enumerate() {
            correction[cell] =
                (correction[cell] - fluxes.divergence(cell) + scheme.injection[cell]) * grid.girth(cell, 0.0);
            *entry? = conduction[cell] + slope[cell] * grid.girth(cell, 0.0);
        }
        let pointers = matrix.proper_indptr();
        let shape = SymbolicSparseColMatRef::new_checked(cells, cells, &pointers, None, matrix.indices());
        if pattern.is_none() {
            *pattern = SymbolicLlt::try_new(shape, Triangle::Lower).ok();
        }
        let factor =
            Llt::try_new_with_symbolic(pattern.clone()?, SparseColMatRef::new(shape, matrix.data()), Triangle::Lower);
        factor.ok()?.solve_in_place(MatMut::from_column_major_slice_mut(&mut correction, cells, 1));
        p.iter_mut().zip(&correction).for_each(|(p, correction)| *p -= correction);
        let largest = |values: &[f64]| values.iter().fold(0.0, |largest: f64, value| largest.max(value.abs()));
        if rocks.is_linear_in_pressure() || largest(&correction) <= 1e-5 * largest(&p) + 1e-12 * scale {
            scheme.fluxes(&porosity, &p, end_share, &mut fluxes);
            let gain = |cell: usize| {
                let unloading = p[cell] - start.p[cell] - step * scheme.load_rate;
                let expansion = rocks.laws(cell).fluid_compressibility * porosity[cell] * unloading;
                step * (scheme.supply(cell) - fluxes.divergence(cell)) + expansion
            };
            let u = (0..cells).map(|cell| start.u[cell] + gain(cell)).collect();
            return Some((State { u, p }, fluxes));
        }
    }
    None
}

/// The lower triangle of the derivative of −div q by p.
fn conductances(scheme: &Scheme, porosity: &[f64]) -> CsMat<f64> {
    let (grid, cells) = (scheme.grid, porosity.len());
    let (mut entries, mut diagonal) = (TriMat::new((cells, cells)), vec![0.0; cells]);
    for cell in 0..cells {
        for (axis, sides) in [[Side::Left, Side::Right], [Side::Bottom, Side::Top]].into_iter().enumerate() {
            let conductance = |other: usize, sense: f64| {
                let girth = grid.girth(cell, if axis == 0 { 0.5 * sense } else { 0.0 });
                scheme.rocks.permeability_between([cell, other], axis, porosity) * girth / grid.spacing[axis].powi(2)
            };
            if let Some(next) = grid.next(cell, axis) {
                let value = conductance(next, 1.0);
                entries.add_triplet(next, cell, -value);
                [cell, next].into_iter().for_each(|end| diagonal[end] += value);
            }
            let is_first = [cell % grid.columns, cell / grid.columns][axis] == 0;
            for (side, sense, touches) in [(sides[0], -1.0, is_first), (sides[1], 1.0, grid.next(cell, axis).is_none())]
            {
                if touches && scheme.model.holds_pressure(side) {
                    diagonal[cell] += 2.0 * conductance(cell, sense);
                }
            }
        }
        entries.add_triplet(cell, cell, diagonal[cell]);
    }
    entries.to_csc()
}
