//! The controller: from a solved slab's indicators to the grid of the next attempt.

use std::sync::Arc;

use super::budget::{Allowance, Budget, TIME_SHARE};
use super::problem::Plan;
use super::remesh::{Demand, remesh};
use super::trial::Trial;
use super::{fields, pace};
use crate::model::Model;

/// How often each cell may be halved before it is as thin as a cell may be.
fn room(trial: &Trial, budget: &Budget) -> Vec<u8> {
    let mesh = &trial.plan.mesh;
    let halvings = |thickness: f64| mesh.kind().dimension() as f64 * (thickness / budget.least_thickness()).log2();
    mesh.cells.iter().map(|cell| halvings(cell.frame.extent(mesh.kind()).0) as u8).collect()
}

/// The part of a slab's error that solving it again could remove.
pub fn curable_error(trial: &Trial, budget: &Budget, allowance: &Allowance) -> f64 {
    let may_grow = 3 * trial.outcomes.len() < 2 * budget.max_cells;
    let curable = |(cell, room): (usize, u8)| {
        let space = if room > 0 && may_grow { trial.space_error(cell, allowance.loss_weight) } else { 0.0 };
        space + trial.outcomes[cell].indicator.time
    };
    room(trial, budget).into_iter().enumerate().map(curable).sum()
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
    let Plan { mesh, time_levels, duration } = &trial.plan;
    let start = if again { trial.times.start } else { trial.times.end };

    let time_errors: Vec<f64> = trial
        .outcomes
        .iter()
        .zip(time_levels)
        .map(|(o, &level)| pace::at_level_zero(o.indicator.time, level))
        .collect();
    let space_error = trial.error(0.0) - trial.outcomes.iter().map(|o| o.indicator.time).sum::<f64>();
    // Where the mesh is at its limit, steps far more accurate than it would be wasted.
    let allowed = if again { allowance.slab } else { allowance.slab.max(0.3 * space_error) };
    let excess = time_errors.iter().sum::<f64>() / (TIME_SHARE * allowed);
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
        porosity: &trial.outcomes.iter().map(|outcome| outcome.end.column(fields::U).into()).collect::<Vec<_>>(),
        loss_weight: allowance.loss_weight,
        budget: (1.0 - TIME_SHARE) * budget.for_slab(allowance, start, uniform) * duration / uniform,
        max_cells: budget.max_cells,
        room: &room(trial, budget),
    };
    let next = remesh(mesh, &demand);

    let longest = (duration * growth).min(model.scenario.domain.duration_myr - start);
    let time_errors = mesh.transfer(&time_errors, &next, &pace::Extensive);
    let (stretch, time_levels) =
        pace::local_steps(&next, &time_errors, model.scenario.solver.local_time_steps, longest / uniform);
    Plan { mesh: Arc::new(next), time_levels, duration: uniform * stretch }
}
