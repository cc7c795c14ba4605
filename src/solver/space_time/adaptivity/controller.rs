//! The controller: from a solved slab's indicators to the grid of the next attempt.

use std::sync::Arc;

use super::budget::{Allowance, Budget, TIME_SHARE};
use super::marking::{Demand, remesh};
use super::trial::Trial;
use super::{first_mesh, time_steps};
use crate::element::Scheme;
use crate::model::Model;
use crate::solver::space_time::plan::Plan;
use crate::solver::space_time::{cells, state};

/// A cell of a thin row is halved until it is this many times as long as another may be thin.
const SLENDER: f64 = 8.0;
/// A time error under this share of the space error is its echo, which no shorter step would remove.
const ECHO: f64 = 0.6;

/// How often each cell may be halved before it is as small as a cell may be.
fn room(model: &Model, trial: &Trial, budget: &Budget) -> Vec<u8> {
    let mesh = &trial.plan.mesh;
    let halvings = |cell: usize| {
        let (thickness, length) = mesh.cells[cell].frame.extent(mesh.kind());
        let least = budget.least_thickness(&cells::medium(model, mesh, cell));
        mesh.kind().dimension() as f64 * (thickness.max(length / SLENDER) / least).log2()
    };
    (0..mesh.cells.len()).map(|cell| halvings(cell) as u8).collect()
}

/// The part of a slab's error that no finer mesh may remove, for lack of room or of cells.
fn lasting_error(model: &Model, trial: &Trial, budget: &Budget, loss_weight: f64) -> f64 {
    let is_full = budget.is_full(trial.outcomes.len());
    let stuck = room(model, trial, budget).into_iter().enumerate().filter(|&(_, room)| room == 0 || is_full);
    stuck.map(|(cell, _)| trial.space_error(cell, loss_weight)).sum()
}

/// The part of a slab's error that solving it again could remove.
pub fn curable_error(model: &Model, trial: &Trial, budget: &Budget, allowance: &Allowance) -> f64 {
    let lasting = lasting_error(model, trial, budget, allowance.loss_weight);
    trial.error(allowance.loss_weight) - lasting - trial.time_error().min(ECHO * lasting)
}

/// The grid for the same slab `again`, or for the next. It is at most `growth` times as long.
pub fn next_plan(
    model: &Model,
    trial: &Trial,
    budget: &Budget,
    allowance: &Allowance,
    again: bool,
    growth: f64,
) -> Plan {
    let Plan { mesh, time_levels, duration, .. } = &trial.plan;
    let start = if again { trial.times.start } else { trial.times.end };

    let time_errors: Vec<f64> = trial
        .outcomes
        .iter()
        .zip(time_levels)
        .map(|(o, &level)| time_steps::at_level_zero(o.indicator.time, level))
        .collect();
    let space_error =
        if again { lasting_error(model, trial, budget, 0.0) } else { trial.error(0.0) - trial.time_error() };
    let allowed = (TIME_SHARE * allowance.slab).max(ECHO * space_error);
    let excess = time_errors.iter().sum::<f64>() / allowed;
    let uniform = duration * excess.powf(-0.25).clamp(0.1, growth);

    let expected = |cell: usize| {
        let indicator = trial.outcomes[cell].indicator;
        // An error that grew during this slab lies ahead of a front, and goes on growing.
        let trend = (indicator.late + f64::MIN_POSITIVE) / (indicator.early + f64::MIN_POSITIVE);
        let ahead = trend.powf(0.75).clamp(0.5, 8.0);
        if again { trial.space_error(cell, allowance.loss_weight) } else { indicator.space * ahead }
    };
    let demand = Demand {
        errors: &(0..mesh.cells.len()).map(expected).collect::<Vec<_>>(),
        porosity: &trial.outcomes.iter().map(|outcome| outcome.end.column(state::U).into()).collect::<Vec<_>>(),
        loss_weight: &trial
            .outcomes
            .iter()
            .map(|outcome| allowance.loss_weight * outcome.discount * outcome.volume)
            .collect::<Vec<_>>(),
        budget: (1.0 - TIME_SHARE) * budget.for_slab(allowance, start, uniform) * duration / uniform,
        max_cells: budget.max_cells,
        room: &room(model, trial, budget),
        // A slab that was cut short makes too little error to tell which cells the next will need.
        may_merge: start == 0.0 || !again && (growth == 1.0 || uniform < duration * growth),
    };
    let next = first_mesh::revealing(remesh(mesh, &demand), &first_mesh::sources_from(model, start), budget.max_cells);

    let longest = (duration * growth).min(model.scenario.domain.duration_myr - start);
    let time_errors = mesh.transfer(&time_errors, &next, &time_steps::Extensive);
    let scheme = time_steps::scheme(model, allowance.has_travelled());
    // Local steps lean on the pressure at the slab's start, and the initial one need not fit the boundary.
    let room = if start == 0.0 || scheme != Scheme::RADAU { 1.0 } else { longest / uniform };
    let (stretch, time_levels) = time_steps::local_steps(model, &next, &time_errors, room);
    Plan { mesh: Arc::new(next), time_levels, duration: uniform * stretch, scheme }
}
