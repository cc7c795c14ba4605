//! A sweep under way: which cases wait, which are being solved, and what has come of the others.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::Sweep;
use super::design::Design;
use super::maps::{MapRequest, MapSummary};
use super::order::{Order, Report};
use super::outcome::{Outcome, Status};
use crate::render::raster::Raster;

/// What all thumbnails of a sweep have together, at most.
const THUMBNAIL_PIXELS: f64 = 4e6;
/// The least and the greatest side of a case's stored map. A sample's have the least.
const MAP_SIDES: [f64; 2] = [180.0, 520.0];
/// About how many cases a search takes.
const USUAL_SEARCH: usize = 11;

/// What is kept of the cases' maps.
pub enum Gallery {
    Nothing,
    /// By case.
    Thumbnails(Vec<Option<Arc<Raster>>>),
    /// Of the complete cases.
    Summary(MapSummary),
}

pub struct Running {
    pub case: usize,
    /// Of its duration.
    pub share: f64,
    cancel: Arc<AtomicBool>,
}

pub struct Agenda {
    pub sweep: Sweep,
    pub outcomes: Vec<Outcome>,
    pub gallery: Gallery,
    pub running: Vec<Running>,
    /// It grows with each change of the outcomes or the gallery.
    pub revision: usize,
    waiting: VecDeque<usize>,
    map: Option<MapRequest>,
    /// How many cases have left the agenda.
    done: usize,
    /// Whether it is to solve open cases, and not only to fetch maps.
    is_solving: bool,
    /// Whether no solved case has left the agenda without giving its map.
    has_all_maps: bool,
}

#[derive(Clone)]
pub struct SharedAgenda(Arc<Mutex<Agenda>>);

impl SharedAgenda {
    pub fn new(agenda: Agenda) -> Self {
        Self(Arc::new(Mutex::new(agenda)))
    }

    pub fn lock(&self) -> MutexGuard<'_, Agenda> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Sweep {
    pub(super) fn map_request(&self) -> Option<MapRequest> {
        let [least, greatest] = MAP_SIDES;
        let field = self.focus.field;
        let side = (THUMBNAIL_PIXELS / self.design.planned_count() as f64).sqrt().clamp(least, greatest);
        match self.design {
            Design::Axes(_) | Design::Search(_) => Some(MapRequest { field, side, is_common: false }),
            Design::Sample { .. } => Some(MapRequest { field, side: least, is_common: true }),
            Design::Ranking(_) => None,
        }
    }
}

impl Gallery {
    /// What the window shows of a sweep.
    pub fn of(sweep: &Sweep) -> Self {
        match sweep.map_request() {
            None => Self::Nothing,
            Some(request) if request.is_common => Self::Summary(MapSummary::new(sweep.focus.exceeds)),
            Some(_) => Self::Thumbnails(Vec::new()),
        }
    }
}

impl Agenda {
    /// Takes up the cases that are `wanted`: one that is open is solved, and one that is solved gives its map.
    pub fn new(
        mut sweep: Sweep,
        known: Vec<Outcome>,
        gallery: Gallery,
        wanted: impl Fn(usize, &Outcome) -> bool,
    ) -> Self {
        let outcomes = sweep.catch_up(|sweep, case| {
            let outcome = known.get(case).filter(|outcome| outcome.fits(&sweep.values(case)));
            let is_retried = |outcome: &&Outcome| outcome.status == Status::Skipped && wanted(case, outcome);
            outcome.filter(|outcome| !is_retried(outcome)).cloned().unwrap_or_default()
        });
        let map = sweep.map_request();
        let is_due = |&case: &usize| {
            let status = outcomes[case].status;
            (status.is_open() || (status.is_solved() && map.is_some())) && wanted(case, &outcomes[case])
        };
        let mut waiting: Vec<usize> = (0..outcomes.len()).filter(is_due).collect();
        waiting.sort_by_key(|&case| outcomes[case].status.is_open());
        let is_solving = waiting.iter().any(|&case| outcomes[case].status.is_open());
        let waiting = waiting.into();
        Self {
            sweep,
            outcomes,
            gallery,
            running: Vec::new(),
            revision: 0,
            waiting,
            map,
            done: 0,
            is_solving,
            has_all_maps: true,
        }
    }

    /// The cases that wait or are being solved.
    pub fn outstanding(&self) -> usize {
        self.waiting.len() + self.running.len()
    }

    pub fn is_solving(&self) -> bool {
        self.is_solving && self.outstanding() > 0
    }

    /// Whether cases or their maps are left to be worked off.
    #[cfg(feature = "gui")]
    pub fn has_rest(&self) -> bool {
        !self.has_all_maps || self.outcomes.iter().any(|outcome| outcome.status.is_open())
    }

    /// Whether a case waits or is being solved.
    pub fn is_due(&self, case: usize) -> bool {
        self.waiting.contains(&case) || self.running.iter().any(|running| running.case == case)
    }

    /// The agenda of what is left of one that has ended: its open cases, and the maps that it did not get to.
    pub fn resumed(&mut self) -> Self {
        let is_search = matches!(self.sweep.design, Design::Search(_));
        // A search may take other steps once a skipped case is solved, and a summary does not know whose maps it has.
        let keeps_gallery = !is_search && self.has_all_maps;
        let fresh = Gallery::of(&self.sweep);
        let gallery = if keeps_gallery { std::mem::replace(&mut self.gallery, fresh) } else { fresh };
        let wanted = |_, outcome: &Outcome| outcome.status.is_open() || !keeps_gallery;
        Self::new(self.sweep.clone(), self.outcomes.clone(), gallery, wanted)
    }

    pub fn share_done(&self) -> f64 {
        let is_search = matches!(self.sweep.design, Design::Search(_)) && self.is_solving();
        let foreseen = if is_search { USUAL_SEARCH.saturating_sub(self.outcomes.len()) } else { 0 };
        let under_way: f64 = self.running.iter().map(|running| running.share).sum();
        match self.done + self.outstanding() + foreseen {
            0 => 1.0,
            total => (self.done as f64 + under_way) / total as f64,
        }
    }

    /// The next case, and the flag that is set if it is skipped or the sweep is stopped.
    pub fn take(&mut self) -> Option<(Order, Arc<AtomicBool>)> {
        let case = self.waiting.pop_front()?;
        let cancel = Arc::new(AtomicBool::new(false));
        self.running.push(Running { case, share: 0.0, cancel: cancel.clone() });
        let order = Order {
            case,
            base: self.sweep.base.clone(),
            changes: self.sweep.changes(case),
            values: self.sweep.rows[case].clone(),
            settings: self.sweep.settings_of(case),
            probes: self.sweep.probes.clone(),
            map: self.map,
            keeps_result: self.sweep.keeps_results,
            known: Some(&self.outcomes[case]).filter(|outcome| outcome.status.is_solved()).cloned(),
        };
        Some((order, cancel))
    }

    pub fn advance(&mut self, case: usize, share: f64) {
        self.running.iter_mut().filter(|running| running.case == case).for_each(|running| running.share = share);
    }

    /// A report that comes after its case was skipped or stopped is dropped.
    pub fn finish(&mut self, case: usize, Report { outcome, map }: Report) {
        if self.running.extract_if(.., |running| running.case == case).count() == 0 {
            return;
        }
        let count = self.outcomes.len();
        match (&mut self.gallery, map) {
            (Gallery::Summary(summary), Some(map)) if outcome.status == Status::Complete => summary.add(&map),
            (Gallery::Thumbnails(all), Some(map)) => {
                let step = (count as f64 * map.values.len() as f64 / THUMBNAIL_PIXELS).sqrt().round().max(1.0);
                all.resize(count, None);
                all[case] = Some(Arc::new(thinned(&map, step as usize)));
            }
            _ => {}
        }
        self.settle(case, outcome);
    }

    /// Passes over a case that waits or is being solved.
    pub fn skip(&mut self, case: usize) {
        let before = self.outstanding();
        self.waiting.retain(|&own| own != case);
        self.running.extract_if(.., |running| running.case == case).for_each(Running::cancel);
        if self.outstanding() < before {
            let known = Some(&self.outcomes[case]).filter(|outcome| outcome.status.is_solved()).cloned();
            self.has_all_maps &= known.is_none();
            self.settle(case, known.unwrap_or_else(|| Outcome::unsolved(Status::Skipped, "")));
        }
    }

    fn settle(&mut self, case: usize, outcome: Outcome) {
        self.outcomes[case] = outcome;
        self.done += 1;
        self.revision += 1;
        if self.sweep.follow(&self.outcomes) {
            self.waiting.push_back(self.outcomes.len());
            self.outcomes.push(Outcome::default());
        }
    }

    pub fn stop(&mut self) {
        let mut due = self.waiting.iter().chain(self.running.iter().map(|running| &running.case));
        self.has_all_maps &= due.all(|&case| self.outcomes[case].status.is_open());
        self.waiting.clear();
        self.running.drain(..).for_each(Running::cancel);
        self.revision += 1;
    }
}

impl Running {
    fn cancel(self) {
        self.cancel.store(true, Ordering::Relaxed);
    }
}

/// One in `step` pixels each way.
fn thinned(map: &Raster, step: usize) -> Raster {
    let rows = map.values.chunks(map.size[0]).step_by(step);
    let values = rows.flat_map(|row| row.iter().step_by(step)).copied().collect();
    Raster { size: map.size.map(|length| length.div_ceil(step)), values }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Scenario;

    #[test]
    fn a_skipped_case_is_counted_and_can_be_solved_later() {
        let varied = [("layer.2.porosity", "6e-4:9e-4:3")];
        let sweep = Sweep::new(Scenario::preset("column-drop").unwrap(), &varied, crate::Accuracy::Draft).unwrap();
        let mut agenda = Agenda::new(sweep.clone(), Vec::new(), Gallery::of(&sweep), |_, _| true);
        let (order, cancel) = agenda.take().unwrap();
        agenda.skip(0);
        agenda.skip(2);
        assert!(matches!(order.carry_out(None, &cancel, |_| {}), Err(crate::Error::Interrupted)));
        let statuses: Vec<Status> = agenda.outcomes.iter().map(|outcome| outcome.status).collect();
        assert!(statuses == [Status::Skipped, Status::Pending, Status::Skipped] && agenda.outstanding() == 1);
        assert_eq!(agenda.resumed().outstanding(), 3);
    }
}
