//! Tells unstable flow, which amplifies any difference, from flow that the solver merely resolves too coarsely.

use super::cells;
use super::sheets::{self, SWOLLEN};
use super::state::{self, State, U};
use crate::geometry::Point;
use crate::model::{self, Medium, Model};

/// The head of an unstable channel, if there is one at `time`.
///
/// Weakened rock that has had the time to compact feeds a channel from its walls. The channel then outgrows its source,
/// and so does any difference in it. A column has no walls.
pub fn unstable_channel(model: &Model, State { mesh, fields }: &State, time: f64) -> Option<Point> {
    if model.scenario.domain.is_column() || model.media.iter().all(|medium| medium.laws.weakening.is_none()) {
        return None;
    }
    let reservoir = model.background_range().1;
    let focused = |cell: usize| {
        // The front that leaves a drawn reservoir has broken into fingers once it is fuller than that, in its host.
        let host = model.scenario.porosity_range(cells::region(model, mesh, cell)).1;
        let is_in_host = SWOLLEN * host <= reservoir && reservoir >= model.greatest_porosity;
        model::log_porosity(model.greatest_porosity) * if is_in_host { 1.0 } else { SWOLLEN }
    };
    let is_unstable = |cell: usize| {
        let Medium { laws, greatest, .. } = cells::medium(model, mesh, cell);
        laws.weakening.is_some() && laws.maxwell_time(greatest) < time && !sheets::is_sheet(model, mesh, cell)
    };
    let least = model::log_porosity(model.greatest_porosity);
    let means = fields.iter().map(|fields| state::mean(mesh, fields, U)).enumerate();
    let heads = means.filter(|&(cell, u)| u > least && u > focused(cell) && is_unstable(cell));
    heads.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(cell, _)| mesh.centroid(cell))
}
