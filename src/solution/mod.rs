//! The stored space-time solution, and how to evaluate it.

mod grid;
mod paging;
mod prism;
mod remarks;
mod settings;
mod slab;

use std::sync::Arc;

use serde::Serialize;

use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::model::Model;
use crate::scenario::Scenario;
pub use grid::{Grid, GridSlab};
pub use prism::{Prism, STORED_FIELDS, State};
pub use remarks::{Finding, Topic, Warning, WarningKind};
pub use settings::{Accuracy, Method, Settings};
pub use slab::{Checkpoint, Content, Patch, PrismSlab, SavedRun, Slab, Statistics};

/// The history of porosity, pressure and flux that has been computed for a scenario. Cloning it is cheap.
#[derive(Clone)]
pub struct Solution {
    pub(crate) model: Arc<Model>,
    pub(crate) settings: Settings,
    /// Where porosity jumps: segments in a section, points in a column.
    pub(crate) interfaces: Arc<[[Point; 2]]>,
    pub(crate) slabs: Vec<Arc<Slab>>,
    /// Why the solver could not go on, if it could not.
    pub(crate) halt: Option<Warning>,
    /// What was wrong with the file that this was read from.
    pub(crate) damage: Option<String>,
}

/// The figures that `porowave info` prints.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The scenario's title.
    pub title: String,
    /// The method and its accuracy, in words.
    pub method: String,
    /// Whether the scenario's whole duration is covered.
    pub complete: bool,
    /// The time reached.
    pub time_myr: f64,
    /// The time asked for.
    pub duration_myr: f64,
    /// The number of time slabs.
    pub slabs: usize,
    /// The most cells that any slab has in space.
    pub cells: usize,
    /// The unknowns of all slabs together.
    pub unknowns: usize,
    /// Nonlinear iterations of all slabs together.
    pub iterations: usize,
    /// The finest local time step is the slab's length over two to this power.
    pub max_time_level: u8,
    /// The estimated relative error of porosity and pressure at the time reached. Finite differences have none.
    pub error_estimate: Option<f64>,
    /// Fluid gained or lost by the discretisation, over the fluid in place.
    pub mass_defect: f64,
    /// Wall-clock time spent solving.
    pub seconds: f64,
    /// What the user should know before trusting the result.
    pub warnings: Vec<String>,
    /// What the result shows that is easily missed: rock that would fracture, sills of fluid, and rock too porous for the model.
    pub findings: Vec<String>,
}

impl Solution {
    /// A solution of which nothing is computed yet. [`Solution::advance`] computes it.
    pub fn new(scenario: &Scenario, settings: Settings) -> Result<Self> {
        settings.check(scenario)?;
        if let Some(problem) = scenario.problems().first() {
            return Err(Error::input(problem.to_string()));
        }
        let (model, interfaces) = (Arc::new(Model::new(scenario.clone())), crate::mesh::interfaces(scenario)?.into());
        Ok(Self { model, settings, interfaces, slabs: Vec::new(), halt: None, damage: None })
    }

    /// The scenario that this solves.
    pub fn scenario(&self) -> &Scenario {
        &self.model.scenario
    }

    /// The time up to which the solution is known.
    pub fn time_myr(&self) -> f64 {
        self.slabs.last().map_or(0.0, |slab| slab.end)
    }

    /// The start, and the end of each time slab. The solution is known between them as well.
    pub fn times_myr(&self) -> Vec<f64> {
        [0.0].into_iter().chain(self.slabs.iter().map(|slab| slab.end)).collect()
    }

    /// The method and its accuracy.
    pub fn settings(&self) -> Settings {
        self.settings
    }

    /// Whether the scenario's whole duration is covered.
    pub fn is_complete(&self) -> bool {
        self.time_myr() >= self.scenario().domain.duration_myr
    }

    /// Size, accuracy and warnings.
    pub fn summary(&self) -> Summary {
        let all = || self.slabs.iter().map(|slab| &slab.statistics);
        let last = all().next_back().cloned().unwrap_or_default();
        Summary {
            title: self.scenario().title.clone(),
            method: self.settings.to_string(),
            complete: self.is_complete(),
            time_myr: self.time_myr(),
            duration_myr: self.scenario().domain.duration_myr,
            slabs: self.slabs.len(),
            cells: all().map(|s| s.cells).max().unwrap_or(0),
            unknowns: all().map(|s| s.unknowns).fold(0, usize::saturating_add),
            iterations: all().map(|s| s.iterations).fold(0, usize::saturating_add),
            max_time_level: all().map(|s| s.max_time_level).max().unwrap_or(0),
            error_estimate: last.error_estimate,
            mass_defect: last.mass_defect,
            seconds: all().fold(0.0, |sum, s| sum + s.seconds),
            warnings: self.warnings().into_iter().map(|warning| warning.message).collect(),
            findings: self.findings().map(|finding| finding.message.clone()).collect(),
        }
    }

    /// The wall-clock time that it took to reach `time`.
    pub(crate) fn seconds_until(&self, time: f64) -> f64 {
        let share = |slab: &Slab| ((time - slab.start) / (slab.end - slab.start)).clamp(0.0, 1.0);
        self.slabs.iter().map(|slab| share(slab) * slab.statistics.seconds).sum()
    }

    /// The last slab in a few words.
    pub(crate) fn status(&self) -> String {
        let Some(last) = self.slabs.last().map(|slab| &slab.statistics) else { return "no slab yet".into() };
        let estimate =
            last.error_estimate.map(|error| format!(", error estimate {}", crate::input::number::percent(error)));
        let plural = if self.slabs.len() == 1 { "" } else { "s" };
        format!("{} slab{plural}, {} cells{}", self.slabs.len(), last.cells, estimate.unwrap_or_default())
    }

    /// What the user should know before trusting the result.
    pub fn warnings(&self) -> Vec<Warning> {
        let unplaced = |kind, time_myr, message| Warning { kind, time_myr, place_km: None, message };
        let cautions = self.model.cautions().iter().cloned().map(|text| unplaced(WarningKind::Scenario, 0.0, text));
        let damage = self.damage.clone().map(|text| unplaced(WarningKind::DamagedFile, self.time_myr(), text));
        cautions.chain(self.solver_warnings().cloned()).chain(damage).collect()
    }

    pub(crate) fn solver_warnings(&self) -> impl Iterator<Item = &Warning> {
        self.slabs.iter().flat_map(|slab| &slab.warnings).chain(&self.halt)
    }

    /// What the result shows that is easily missed. On each topic, these are the latest.
    pub fn findings(&self) -> impl Iterator<Item = &Finding> {
        [Topic::Fracture, Topic::Suction, Topic::Sill, Topic::Validity].into_iter().flat_map(|topic| {
            let is_on_topic = move |finding: &&Finding| finding.topic == topic;
            let last = self.slabs.iter().rfind(|slab| slab.findings.iter().any(|finding| is_on_topic(&finding)));
            last.into_iter().flat_map(|slab| &slab.findings).filter(is_on_topic)
        })
    }

    /// Whether `scenario` differs from the one solved only in names, tracers, or a duration that is not yet over.
    pub(crate) fn can_become(&self, scenario: &Scenario) -> bool {
        let mut at_old_duration = scenario.clone();
        at_old_duration.domain.duration_myr = self.scenario().domain.duration_myr;
        at_old_duration.has_flow_of(self.scenario())
            && scenario.domain.duration_myr >= self.time_myr()
            && scenario.problems().is_empty()
    }

    /// The same flow under a scenario that it [can become](Self::can_become).
    pub(crate) fn relabelled(&self, scenario: &Scenario) -> Option<Self> {
        self.can_become(scenario).then(|| Self { model: Arc::new(Model::new(scenario.clone())), ..self.clone() })
    }

    /// The number of the slab that holds `time`. An instant between two slabs belongs to the earlier.
    pub(crate) fn slab_index(&self, time: f64) -> Option<usize> {
        Some(self.slabs.partition_point(|slab| slab.end < time).min(self.slabs.len().checked_sub(1)?))
    }

    pub(crate) fn slab_at(&self, time: f64) -> Option<&Slab> {
        self.slab_index(time).map(|index| &*self.slabs[index])
    }

    /// An evaluator for one instant, which is quick for places near each other.
    pub(crate) fn at(&self, time: f64) -> Snapshot<'_> {
        Snapshot { model: &self.model, slab: self.slab_at(time), time: time.min(self.time_myr()), root: 0, patch: None }
    }
}

pub struct Snapshot<'a> {
    model: &'a Model,
    slab: Option<&'a Slab>,
    time: f64,
    root: usize,
    patch: Option<Patch<'a>>,
}

impl Snapshot<'_> {
    /// Appends the states at evenly spaced places on a straight line.
    pub fn states_along(&mut self, mut places: &[Point], states: &mut Vec<State>) {
        while let Some(&first) = places.split_off_first() {
            states.push(self.state(first));
            let (Some(patch), Some(next)) = (self.patch.as_ref().filter(|_| self.time > 0.0), places.first()) else {
                continue;
            };
            let (start, stride) = (patch.frame.local(first), patch.frame.local_from_world * (next - first));
            let inside = ((patch.kind.reach(start, stride, 0.0) - 1e-6) as usize).min(places.len());
            let share = (self.time - patch.time.start) / (patch.time.end - patch.time.start);
            if inside > 0 {
                patch.prism.states_along(start, stride, inside, share, states);
            }
            places = &places[inside..];
        }
    }

    /// The flux at a point of a picture, which may show the rock's mirror image.
    pub fn shown_flux(&mut self, point: Point) -> Point {
        let domain = self.model.scenario.domain;
        let flux = self.state(domain.fold(point)).flux;
        if domain.is_axial() && point.x < 0.0 { Point::new(-flux.x, flux.y) } else { flux }
    }

    /// The state at a place in the domain. A place on a horizon belongs to the layer above.
    #[inline]
    pub fn state(&mut self, place: Point) -> State {
        let mut state = State::default();
        if let Some(slab) = self.slab {
            let holds = |patch: &Patch| patch.kind.least_margin(patch.frame.local(place)) > 1e-9;
            if !self.patch.as_ref().is_some_and(holds) {
                let bounds = self.model.scenario.domain.bounds();
                let inside = bounds.clamp(place + bounds.size().component_mul(&Point::new(1e-14, 1e-11)));
                self.patch = Some(slab.patch(inside, self.time, &mut self.root));
            }
            if let Some(patch) = &self.patch {
                state = patch.state(patch.frame.local(place), self.time);
            }
        }
        if self.time <= 0.0 {
            state.porosity = self.model.initial_porosity(place);
            // Rock that stores nothing has no memory of a pressure, and takes that of the flow at once.
            if self.slab.is_none() || self.model.medium_at(place).laws.storativity(state.porosity) > 0.0 {
                state.pressure = self.model.initial_pressure(place.y);
            }
        }
        state
    }
}
