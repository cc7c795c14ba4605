//! Where and when the pores close, which ends the model, or a well runs dry.
//!
//! Rock that closes loses its permeability, so the flow alone cannot empty it. That takes a sink, or a side that draws
//! fluid out by force, or a permeability that hardly depends on porosity. Elsewhere a negative u is only a
//! polynomial's undershoot at a front, and passes.

use super::adaptivity::trial::Trial;
use super::cells;
use super::skin::NEARLY_CLOSED;
use super::state::{self, Fields, ORIGIN, P, State, U};
use crate::element::{Cubic, Element, cubic};
use crate::geometry::Point;
use crate::mesh::Mesh;
use crate::model::{Model, Source};
use crate::scenario::Side;
use crate::solver::trouble;

pub struct Closure {
    /// Of the slab, that passes before it.
    pub share: f64,
    pub place: Point,
}

/// The first closure in a slab, if there is one.
pub fn within(model: &Model, trial: &Trial) -> Option<Closure> {
    let mesh = &*trial.plan.mesh;
    let closure = |cell: usize| {
        let outcome = &trial.outcomes[cell];
        let after = least_u(mesh, &outcome.end);
        if after > 0.0 || !can_close(model, mesh, cell, &outcome.end, trial.times.end) {
            return None;
        }
        let before = outcome.least_u_before.max(f64::MIN_POSITIVE);
        Some(Closure { share: before / (before - after), place: mesh.centroid(cell) })
    };
    (0..mesh.cells.len()).filter_map(closure).min_by(|a, b| a.share.total_cmp(&b.share))
}

/// Where the pores have all but closed in a state. That is the reason to give once no slab succeeds.
pub fn nearly(model: &Model, State { mesh, fields }: &State, time: f64) -> Option<Point> {
    let kept = |cell: usize| least_u(mesh, &fields[cell]) / state::mean(mesh, &fields[cell], ORIGIN);
    let closing = (0..fields.len()).filter(|&cell| kept(cell) < NEARLY_CLOSED);
    let closing = closing.filter(|&cell| can_close(model, mesh, cell, &fields[cell], time));
    closing.min_by(|&a, &b| kept(a).total_cmp(&kept(b))).map(|cell| mesh.centroid(cell))
}

/// A well that has drawn the fluid's pressure down to nothing by the end of a slab.
pub fn dry_well(model: &Model, trial: &Trial) -> Option<Point> {
    let mesh = &*trial.plan.mesh;
    trouble::dry_well(model, trial.times.end, |place| {
        let cell = mesh.locate(place, &mut 0);
        let monomials = Cubic::from(cubic::monomials(mesh.cells[cell].frame.local(place)));
        trial.outcomes[cell].end.column(P).dot(&monomials)
    })
}

/// At the quadrature points. At its corners a cubic errs most, and would close too soon.
fn least_u(mesh: &Mesh, fields: &Fields) -> f64 {
    Element::of(mesh.kind()).values(fields.column(U).as_slice()).least()
}

fn can_close(model: &Model, mesh: &Mesh, cell: usize, fields: &Fields, time: f64) -> bool {
    let laws = cells::medium(model, mesh, cell).laws;
    let origin = state::mean(mesh, fields, ORIGIN);

    let place = mesh.centroid(cell);
    let region = || cells::region(model, mesh, cell);
    let drawn = |source: &Source| -source.rate.at(time) * source.shape(place, region);
    let is_in_sink =
        model.sources.iter().map(drawn).sum::<f64>() * time > state::mean(mesh, fields, U).max(NEARLY_CLOSED * origin);

    let draws = |side: Side| model.has_outflow(side) || laws.compressibility * model.rise_on(side)[1] >= origin;
    let is_drawn_on = Side::ALL.into_iter().any(|side| draws(side) && cells::touches(mesh, cell, side));

    laws.n <= 1.0 || is_in_sink || is_drawn_on
}
