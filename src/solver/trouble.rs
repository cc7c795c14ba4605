//! What can go wrong in a run, in words that say what to change.

use crate::error::Error;
use crate::geometry::Point;
use crate::input::number;
use crate::model::Model;
use crate::scenario::{Boundary, FluidSource, Iteration, Side, SourceKind};
use crate::solution::{Accuracy, Warning, WarningKind};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trouble {
    /// The run goes on, with an error above the one asked for because cells or work ran short.
    UnderResolved {
        tolerance: f64,
        lacks_cells: bool,
    },
    /// The run goes on, with an error above the one asked for although cells and work sufficed.
    Imprecise {
        tolerance: f64,
    },
    /// The run goes on, with an error above the one asked for because the flow amplifies small ones.
    Unstable,
    /// A cell of the uniform grid has filled with fluid.
    CellIsFull,
    PorosityReachesZero,
    /// A well draws more than the rock gives.
    WellRunsDry,
    NoConvergence,
    TooMuchWork,
    /// It holds as many slabs or prisms as a result may.
    ResultIsFull,
}

/// A trouble that is yet to be put in words.
pub struct Event {
    pub trouble: Trouble,
    pub time: f64,
    pub place: Option<Point>,
}

impl Trouble {
    fn kind(self) -> WarningKind {
        match self {
            Self::UnderResolved { .. } => WarningKind::UnderResolved,
            Self::Imprecise { .. } => WarningKind::Imprecise,
            Self::Unstable => WarningKind::Sensitive,
            Self::CellIsFull => WarningKind::CellIsFull,
            Self::PorosityReachesZero => WarningKind::PoresClosed,
            Self::WellRunsDry => WarningKind::RateNotMet,
            Self::NoConvergence => WarningKind::NoConvergence,
            Self::TooMuchWork => WarningKind::WorkLimit,
            Self::ResultIsFull => WarningKind::SizeLimit,
        }
    }

    pub fn warning(self, model: &Model, time: f64, place: Option<Point>) -> Warning {
        let (when, solver) = (number::time(time), &model.scenario.solver);
        let near = place.map_or(String::new(), |place| format!(" near {}", model.scenario.describe(place)));
        let finer = |tolerance: f64| match tolerance > Accuracy::Fine.tolerance() {
            true => "a finer accuracy",
            false => "a smaller tolerance",
        };
        let message = match self {
            Self::UnderResolved { tolerance, lacks_cells: true } if let Some(cells) = solver.max_cells => format!(
                "From {when} on the result is under-resolved{near}: a mesh of at most {cells} cells cannot keep the \
                 error under {}. Raise that limit (solver.max_cells) or remove it.",
                number::percent(tolerance)
            ),
            Self::UnderResolved { tolerance, .. } => format!(
                "From {when} on the result is under-resolved{near}: the solver's cells and work do not suffice to \
                 keep the error under {}. For a smaller error choose {}, which has more of both, or shorten the \
                 duration.",
                number::percent(tolerance),
                finer(tolerance)
            ),
            Self::Imprecise { tolerance } => format!(
                "From {when} on the error may exceed {}, mostly{near}. That is a shortfall of the solver, and says \
                 nothing about the rock. For a smaller error choose {}.",
                number::percent(tolerance),
                finer(tolerance)
            ),
            Self::Unstable => format!(
                "From {when} on the pattern is sensitive{near}: a channel there gathers ever more fluid, and small \
                 differences in the rock or the mesh grow with it. Trust the kind of pattern more than its details."
            ),
            Self::CellIsFull => format!(
                "Stopped at {when}: a cell{near} has filled with fluid, which the finite-difference baseline cannot \
                 follow. The space-time method can."
            ),
            Self::PorosityReachesZero => format!(
                "Stopped at {when}: porosity reaches 0{near}, where the pores close and the model ends. {}",
                closing_remedy(model).unwrap_or_default()
            ),
            Self::WellRunsDry => format!(
                "Stopped at {when}: the rate of the well{near} cannot be met, for the fluid's pressure there falls to 0. \
                 Draw less, or from thicker or more permeable rock."
            ),
            Self::NoConvergence if solver.iteration == Iteration::Picard => format!(
                "Stopped at {when}: Picard's iteration does not converge{near}, even with very short time steps. \
                 Set solver.iteration to \"gauss-newton\"."
            ),
            Self::NoConvergence => format!(
                "Stopped at {when}: the solver's iteration failed{near}, even with very short time steps. That is a \
                 limit of the solver, and says nothing about the rock. The result holds up to that time."
            ),
            Self::TooMuchWork => format!(
                "Stopped at {when}: the run reached its work limit{near}. Resume it to go on, or choose a shorter \
                 duration or a smaller domain."
            ),
            Self::ResultIsFull => format!(
                "Stopped at {when}: the result has reached the solver's limit on its size, and cannot be continued. \
                 It holds up to that time. To get further, run anew with a coarser accuracy or a smaller domain. \
                 A full disk for temporary files lowers that limit."
            ),
        };
        Warning { kind: self.kind(), time_myr: time, place_km: place.map(Into::into), message }
    }
}

/// What keeps the pores open, if the scenario lets them close.
pub fn closing_remedy(model: &Model) -> Option<&'static str> {
    let rise = Side::ALL.into_iter().map(|side| model.rise_on(side)[1]).fold(0.0, f64::max);
    let squeezed = model.greatest(|medium| medium.laws.compressibility * rise);
    if Side::ALL.into_iter().any(|side| model.has_outflow(side)) {
        Some("Draw less fluid out through the boundary, or shorten the duration.")
    } else if model.scenario.sources.iter().any(|source| source.draws()) {
        Some("Let the sources take less fluid, or shorten the duration.")
    } else if squeezed >= model.background_range().0 {
        let has_only_drained =
            model.scenario.boundary.iter().all(|side| !side.holds_pressure() || *side == Boundary::Drained);
        Some(if has_only_drained {
            "Bring the initial pressure nearer to 0."
        } else {
            "Lower the load, or the pressure on the sides."
        })
    } else if model.least(|medium| medium.laws.n) <= 1.0 {
        Some("Raise the permeability exponent above 1, so that closing rock holds its fluid, or shorten the duration.")
    } else {
        // From m = 1 on, viscous compaction slows down too much to ever end.
        (model.least(|medium| medium.laws.m) < 1.0)
            .then_some("Raise the viscosity exponent to 1, or shorten the duration.")
    }
}

/// A well with a total rate that draws at a time, although the fluid at it has no pressure left.
pub fn dry_well(model: &Model, time: f64, effective_pressure: impl Fn(Point) -> f64) -> Option<Point> {
    let scenario = &model.scenario;
    model.knows_fluid_pressure().then_some(())?;
    let draws = |well: &&FluidSource| {
        well.kind == SourceKind::Injection
            && well.has_total_rate()
            && well.is_active(time)
            && well.rate().at(time) < 0.0
    };
    let mut places = scenario.sources.iter().filter(draws).map(|well| well.center_km);
    // A mirrored half has only some of the wells.
    places.find(|&place| {
        scenario.domain.bounds().contains(place) && model.fluid_pressure(place.y, time, effective_pressure(place)) < 0.0
    })
}

/// The initial porosity at a place, or the reason why it is none.
pub fn checked_initial_porosity(model: &Model, place: Point) -> Result<f64, Error> {
    let porosity = model.initial_porosity(place);
    if porosity > 0.0 && porosity < 1.0 {
        return Ok(porosity);
    }
    Err(Error::input(format!(
        "`anomaly` amplitudes bring the initial porosity to {} at {}; change them to keep it above 0 and below 1",
        number::short(porosity, 3),
        model.scenario.describe(place)
    )))
}
