//! The error estimate of each slab, and the warnings when it breaks the level's promise.

use super::companion::Gap;
use super::march::Step;
use crate::geometry::Point;
use crate::mesh::Mesh;
use crate::model::Model;
use crate::solution::Slab;
use crate::solver::trouble::Trouble;

/// The error over the gap. It would be 0.5 if errors went with the tolerance, and is less at a sharp front.
const SHARE_OF_GAP: f64 = 0.4;
/// The L² norm is ruled by fronts, where a coarser run is further off than its tolerance suggests.
const SHARE_OF_L2: f64 = 0.6;
/// Two runs may agree by chance, so the estimate is at least this share of what the residuals suggest.
const SHARE_OF_LOCAL: f64 = 0.6;
/// An under-resolved flow is sensitive too if the estimate is this many times what the residuals suggest.
const AMPLIFIED: f64 = 3.0;
const MOST_MASS_DEFECT: f64 = 1e-3;

pub struct Verdict {
    tolerance: f64,
    /// The estimate at the last slab's end, and what it was when the present companion started.
    estimate: f64,
    inherited: f64,
    is_under_resolved: bool,
    is_sensitive: bool,
    /// When and where a channel first became unstable. That is told once the run misses its level.
    instability: Option<(f64, Point)>,
}

impl Verdict {
    pub fn after(last: Option<&Slab>, tolerance: f64) -> Self {
        let estimate = last.and_then(|slab| slab.statistics.error_estimate).unwrap_or(0.0);
        let told = last.map(|slab| slab.checkpoint).unwrap_or_default();
        Self {
            tolerance,
            estimate,
            inherited: estimate,
            is_under_resolved: told.under_resolved,
            is_sensitive: told.sensitive,
            instability: None,
        }
    }

    pub fn has_warned(&self) -> bool {
        self.is_under_resolved || self.is_sensitive
    }

    pub fn note_channel(&mut self, time: f64, head: Option<Point>) {
        self.instability = self.instability.or(head.map(|place| (time, place)));
    }

    /// Gives a slab its estimate and its warnings. There is no `gap` if the companion was replaced or given up.
    ///
    /// Returns the share of the promise that the estimate has used up.
    pub fn judge(&mut self, model: &Model, mesh: &Mesh, step: &mut Step, gap: Option<Gap>) -> f64 {
        let slab = &mut step.slab;
        // The accuracy of earlier times still counts, but their errors are relative to a smaller change.
        let faded = self.estimate * (slab.start / slab.end).powi(2);
        let size = |[l1, l2]: [f64; 2]| l1.max(SHARE_OF_L2 * l2);
        let measured = gap.map_or(0.0, |gap| size(gap.porosity).max(size(gap.pressure)));
        if gap.is_none() {
            self.inherited = self.estimate;
        }
        let fresh = (SHARE_OF_GAP * measured).hypot(self.inherited);
        self.estimate = fresh.max(faded).max(SHARE_OF_LOCAL * step.local_error);
        slab.statistics.error_estimate = Some(self.estimate);

        // The promise is relative to the whole change, of which the first slabs have seen little.
        let seen = (2.0 * slab.end / model.scenario.domain.duration_myr).min(1.0);
        let strain = self.estimate * seen / self.tolerance;
        let is_missed = strain > 1.0;
        if !self.is_under_resolved && (is_missed && step.is_stinted || slab.statistics.mass_defect > MOST_MASS_DEFECT) {
            self.is_under_resolved = true;
            let trouble = Trouble::UnderResolved { tolerance: self.tolerance };
            slab.warnings.push(trouble.warning(model, slab.end, Some(step.worst_place)));
        }
        let is_amplified = !self.is_under_resolved || self.estimate > AMPLIFIED * step.local_error;
        if !self.is_sensitive && is_missed && is_amplified {
            self.is_sensitive = true;
            let trouble = Trouble::Sensitive { tolerance: self.tolerance };
            slab.warnings.push(trouble.warning(model, slab.end, gap.map(|gap| mesh.centroid(gap.widest))));
        }
        if let Some((time, place)) = self.instability.filter(|_| !self.is_sensitive && is_missed) {
            self.is_sensitive = true;
            slab.warnings.insert(0, Trouble::Unstable.warning(model, time, Some(place)));
        }
        slab.checkpoint.under_resolved = self.is_under_resolved;
        slab.checkpoint.sensitive = self.is_sensitive;
        strain
    }
}
