//! A second, coarser solution that goes along with the first, so that their gap can be measured.
//!
//! Residuals tell how much error each slab makes, but not what the flow then does with it. A wave that is slightly too
//! slow falls ever further behind, and a channel may take another way. The companion meets the same fate.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::march::{March, Obstacle};
use crate::error::Result;
use crate::model::Model;

/// The companion's tolerance and aim over those of the run.
pub const LOOSENESS: f64 = 3.0;
/// A companion that needs more slabs than this for one of the run's has gone astray, and would hold the run up.
const MOST_SLABS: usize = 12;

pub struct Companion {
    pub march: March,
}

impl Companion {
    /// At time zero, on a root mesh of its own. `tolerance` is that of the run.
    pub fn new(model: &Arc<Model>, tolerance: f64) -> Result<Self> {
        Ok(Self::of(model, March::new(model, LOOSENESS * tolerance)?))
    }

    /// One that starts from where the run is.
    pub fn branching_off(model: &Arc<Model>, run: &March) -> Self {
        let tolerance = LOOSENESS * run.budget.tolerance;
        Self::of(model, March::resumed(model, tolerance, run.ledger, run.state.clone(), run.plan.clone()))
    }

    pub fn of(model: &Model, mut march: March) -> Self {
        // Held to the same limit, both would have the same mesh, and agree however wrong they were.
        if let Some(cells) = model.scenario.solver.max_cells {
            march.budget.max_cells = cells / 2;
        }
        // The error of a surge along a sill falls so slowly with the step that the two would share most of it.
        march.budget.follows_sill_flow = false;
        Self { march }
    }

    /// Takes every step that ends by `time`. `aim` is that of the run.
    pub fn follow(&mut self, time: f64, aim: f64, cancel: &AtomicBool) -> Result<(), Obstacle> {
        for _ in 0..MOST_SLABS {
            if self.march.ledger.time >= time || self.march.planned_end() > time {
                return Ok(());
            }
            self.march.step(LOOSENESS * aim, cancel)?;
        }
        Err(Obstacle::NoConvergence)
    }
}
