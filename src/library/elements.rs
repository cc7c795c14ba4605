//! What the flow has done to the elements, as tables.

use super::selection::{self, Caller};
use crate::error::{Error, Result};
use crate::measure::elements::spider::Normalisation;
use crate::measure::elements::{ElementTable, TableRequest};
use crate::measure::{LabelledTable, Phase};
use crate::scenario::Choice;
use crate::scenario::elements::Reservoir;
use crate::solution::Solution;

/// What [`Solution::elements`] looks at. Start from the default, and change what you need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ElementOptions {
    /// The default is the end. A table of compositions has all times.
    pub time_myr: Option<f64>,
    /// The places of a spider diagram.
    pub probes_km: Vec<[f64; 2]>,
    /// Whose composition a spider diagram has.
    pub phase: Phase,
    /// The default is primitive mantle, or the start if that has none of the tracers.
    pub reservoir: Option<Reservoir>,
}

impl Solution {
    /// One of the tables of `porowave export --elements`.
    ///
    /// ```
    /// use porowave::{Accuracy, ElementOptions, ElementTable, Scenario};
    ///
    /// let mut scenario = Scenario::preset("column-drop")?;
    /// scenario.set_all([("elements.names", "Rb, La"), ("layer.2.partition", "dunite")])?;
    /// let solution = porowave::solve(&scenario, Accuracy::Draft)?;
    /// let gains = solution.elements(ElementTable::Gains, &ElementOptions::default())?;
    /// assert_eq!(gains.labels[0].1, ["Rb", "Rb", "La", "La"]);
    /// // The upper layer's melt is rich in La, and melt from below washes that out.
    /// assert!(gains.numbers["gain_share"][3] < 0.0);
    /// # Ok::<(), porowave::Error>(())
    /// ```
    pub fn elements(&self, table: ElementTable, options: &ElementOptions) -> Result<LabelledTable> {
        Ok(options.request(table, self, Caller::Library)?.table(self))
    }
}

impl ElementOptions {
    pub(super) fn request(&self, table: ElementTable, solution: &Solution, caller: Caller) -> Result<TableRequest> {
        let probe = caller.option("probe X1,X2", "probes_km");
        match (table == ElementTable::Spider, self.probes_km.is_empty()) {
            (true, true) => return Err(Error::input(format!("a spider diagram needs a place; add {probe}"))),
            (false, false) => return Err(Error::input(format!("only a spider diagram has places; leave out {probe}"))),
            _ => {}
        }
        Ok(TableRequest {
            table,
            time: selection::time(solution, self.time_myr)?,
            probes: selection::places(solution, &self.probes_km)?,
            phase: self.phase,
            reservoir: reservoir(solution, self.reservoir)?,
        })
    }
}

/// One that is asked for has to have some of the tracers.
pub fn reservoir(solution: &Solution, asked: Option<Reservoir>) -> Result<Reservoir> {
    match asked {
        Some(own) if Normalisation::new(solution.scenario(), own).reservoir != own => Err(Error::input(format!(
            "{} has none of the tracers ({}); name them by their symbols and give them a unit, or choose `start`",
            own.label(),
            solution.scenario().tracer_names().join(", ")
        ))),
        _ => Ok(asked.unwrap_or_default()),
    }
}
