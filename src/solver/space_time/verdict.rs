//! The error estimate, and what to tell the user when it breaks the level's promise.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::adaptivity::budget::FADED;
use super::gap::{Gap, Norms};
use crate::geometry::Point;
use crate::solver::trouble::{Event, Trouble};

/// The error over the gap. It would be 0.5 if errors went with the tolerance, and is less at a sharp front.
const SHARE_OF_GAP: f64 = 0.42;
/// The L² norm is ruled by fronts, where a coarser run is further off than its tolerance suggests.
const SHARE_OF_L2: f64 = 0.6;
/// The fluid that may be made or lost, over that in place, before the user is told.
const MOST_MASS_DEFECT: f64 = 1e-3;

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Verdict {
    pub estimate: f64,
    /// When the gap was last measured, and where it was widest.
    pub measured_at: f64,
    widest: Option<[f64; 2]>,
    /// The greatest sizes that the fields have had.
    peaks: Norms,
    /// The error that the run had when the present companion branched off it, times that time. It fades as the
    /// change that it is set against grows.
    inherited: f64,
    /// The integral over time of the squared error that residuals suggested.
    residuals: f64,
    /// When and where a channel first became unstable. That is told once the run misses its level, or runs short.
    instability: Option<(f64, [f64; 2])>,
    /// What the user has been told.
    pub is_under_resolved: bool,
    pub is_imprecise: bool,
    pub is_sensitive: bool,
}

/// What a verdict needs to know of a slab.
pub struct Evidence {
    pub time: f64,
    /// Between the switches around it.
    pub period: Range<f64>,
    pub tolerance: f64,
    pub mass_defect: f64,
    pub lacks_cells: bool,
    pub lacks_work: bool,
    pub worst_residual: Point,
    pub unstable_channel: Option<Point>,
}

impl Verdict {
    pub fn measure(&mut self, gap: &Gap, time: f64) {
        let mut relative_gap: f64 = 0.0;
        for (norm, peak) in self.peaks.0.iter_mut().enumerate() {
            *peak = peak.max(gap.size.0[norm]);
            let size = gap.size.0[norm].max(FADED * *peak).max(f64::MIN_POSITIVE);
            let share = [1.0, SHARE_OF_L2][norm % 2];
            relative_gap = relative_gap.max(share * gap.difference.0[norm] / size);
        }
        self.estimate = (SHARE_OF_GAP * relative_gap).hypot(self.inherited / time);
        self.measured_at = time;
        self.widest = Some(gap.widest.into());
    }

    /// Two solutions may agree by chance, or because a limit on cells lets neither refine. So the estimate is at least
    /// what the residuals suggest.
    pub fn note_residuals(&mut self, residual_error: f64, slab: Range<f64>) {
        self.residuals += residual_error * residual_error * (slab.end - slab.start);
        self.estimate = self.estimate.max((self.residuals / slab.end).sqrt());
    }

    /// Keeps the error so far, which a companion that branches off at `time` shares and so cannot see.
    pub fn inherit(&mut self, time: f64) {
        self.inherited = self.estimate * self.measured_at;
        self.measured_at = time;
    }

    /// The estimate over the tolerance. The promise is relative to the whole change, of which the first slabs of a
    /// period have seen little.
    fn error_ratio(&self, tolerance: f64, period: &Range<f64>) -> f64 {
        let progress = (self.measured_at - period.start) / (period.end - period.start);
        self.estimate / tolerance * (2.0 * progress).clamp(0.0, 1.0)
    }

    /// What has newly to be told.
    pub fn judge(&mut self, evidence: &Evidence) -> Vec<Event> {
        let &Evidence { time, tolerance, lacks_cells, .. } = evidence;
        self.instability = self.instability.or(evidence.unstable_channel.map(|place| (time, place.into())));
        let is_missed = self.error_ratio(tolerance, &evidence.period) > 1.0;
        let is_leaking = evidence.mass_defect > MOST_MASS_DEFECT;
        let mut events = Vec::new();
        // Two runs that both lack the means to follow an unstable channel may agree, and both be wrong.
        let is_short = lacks_cells || evidence.lacks_work;
        if let Some((time, place)) = self.instability.filter(|_| (is_missed || is_short) && !self.is_sensitive) {
            self.is_sensitive = true;
            events.push(Event { trouble: Trouble::Unstable, time, place: Some(place.into()) });
        }
        // A miss that began while cells and work sufficed is not due to their running short later.
        let has_cause = self.is_under_resolved || self.is_imprecise;
        if (is_missed || is_leaking) && is_short && !has_cause {
            self.is_under_resolved = true;
            let trouble = Trouble::UnderResolved { tolerance, lacks_cells };
            events.push(Event { trouble, time, place: Some(evidence.worst_residual) });
        }
        if (is_missed || is_leaking) && !(self.is_under_resolved || self.is_sensitive || self.is_imprecise) {
            self.is_imprecise = true;
            let place = self.widest.filter(|_| is_missed).map_or(evidence.worst_residual, Point::from);
            events.push(Event { trouble: Trouble::Imprecise { tolerance }, time, place: Some(place) });
        }
        events
    }
}
