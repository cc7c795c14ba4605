//! What can go wrong in a run, in words that say what to change.

use crate::error::Error;
use crate::geometry::Point;
use crate::input::number;
use crate::model::Model;
use crate::solution::Warning;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trouble {
    /// The run goes on, with an error above the one asked for.
    UnderResolved {
        ponding: bool,
    },
    /// Porosity grows without bound in an ever thinner sheet.
    Ponding {
        porosity: f64,
    },
    PorosityReachesOne,
    PorosityReachesZero,
    NoConvergence,
    TooMuchWork,
}

impl Trouble {
    pub fn warning(self, model: &Model, time: f64, place: Option<Point>) -> Warning {
        let when = number::time(time);
        let near = place.map_or(String::new(), |place| format!(" near {}", model.scenario.domain.describe(place)));
        let less_ponding = match model.laws.weakening {
            Some(_) => "Raise the weakening ratio, make the barrier more permeable, or shorten the duration.",
            None => "Make the barrier more permeable, drain the boundary, or shorten the duration.",
        };
        let message = match self {
            Self::UnderResolved { ponding: true } => format!(
                "From {when} on the result is under-resolved{near}: fluid ponds in a sheet that is thinner than the \
                 grid can follow. {less_ponding}"
            ),
            Self::UnderResolved { ponding: false } if let Some(cells) = model.scenario.solver.max_cells => format!(
                "From {when} on the result is under-resolved{near}: a mesh of at most {cells} cells cannot meet the \
                 tolerance. Raise that limit (solver.max_cells), or choose a coarser accuracy."
            ),
            Self::UnderResolved { ponding: false } => format!(
                "From {when} on the result is under-resolved{near}: it changes more sharply than the grid can \
                 follow. Choose a finer accuracy level, allow more cells (solver.max_cells), or soften the contrast."
            ),
            Self::Ponding { porosity } => format!(
                "Stopped at {when}: fluid ponds{near}, where the model runs away (porosity {} and rising). {less_ponding}",
                number::short(porosity, 2)
            ),
            Self::PorosityReachesOne => format!(
                "Stopped at {when}: porosity approaches 1{near}, where no rock is left for the model to describe. \
                 {less_ponding}"
            ),
            Self::PorosityReachesZero => format!(
                "Stopped at {when}: porosity reaches 0{near}, where the pores close and the model ends. Raise the \
                 viscosity exponent, let fluid in from below, lower the initial pressure, or shorten the duration."
            ),
            Self::NoConvergence => format!(
                "Stopped at {when}: the equations{near} could not be solved even with very short time steps. Soften \
                 the contrasts in porosity, widen the weakening law, or check the rock's values and their units."
            ),
            Self::TooMuchWork => format!(
                "Stopped at {when}: the run reached its work limit{near}. Resume it to go on, or choose a coarser \
                 accuracy, a shorter duration or a smaller domain."
            ),
        };
        Warning { time_myr: time, place_km: place.map(Into::into), message }
    }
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
        model.scenario.domain.describe(place)
    )))
}
