//! Going on with a solution.

use std::sync::atomic::AtomicBool;

use crate::error::{Error, Result};
use crate::input::number;
use crate::scenario::Scenario;
use crate::solution::Solution;

impl Solution {
    /// Computes what is missing of the duration. [`Solution::advance`] does the same, and can be watched and stopped.
    pub fn resume(&mut self) -> Result<()> {
        self.advance(&AtomicBool::new(false), |_| Ok(()))
    }

    /// Lengthens the duration, and computes the rest.
    ///
    /// ```
    /// use porowave::{Accuracy, Scenario};
    ///
    /// let mut solution = porowave::solve(&Scenario::preset("column-drop")?, Accuracy::Draft)?;
    /// let before = solution.sample(1.0, 0.0, 9.0)?;
    /// solution.extend(2.0)?;
    /// assert_eq!(solution.time_myr(), 2.0);
    /// assert_eq!(solution.sample(1.0, 0.0, 9.0)?, before);
    /// # Ok::<(), porowave::Error>(())
    /// ```
    pub fn extend(&mut self, duration_myr: f64) -> Result<()> {
        let mut scenario = self.scenario().clone();
        scenario.set_all([("domain.duration_myr", duration_myr)])?;
        *self = self.with_scenario(&scenario)?;
        self.resume()
    }

    /// The same flow under a scenario that differs only in its duration, tracers, names or view. Nothing is solved.
    pub fn with_scenario(&self, scenario: &Scenario) -> Result<Self> {
        self.relabelled(scenario).ok_or_else(|| {
            if scenario.duration_myr() < self.time_myr() {
                let [wanted, reached] = [scenario.duration_myr(), self.time_myr()].map(number::time);
                return Error::input(format!(
                    "the duration is {wanted}, and the result has reached {reached}; give a longer one"
                ));
            }
            let keys: Vec<String> = self.scenario().differences(scenario).into_iter().map(|[key, ..]| key).collect();
            Error::input(format!(
                "the scenario differs in {}; a result can only take a longer duration or other tracers, so solve anew",
                keys.join(", ")
            ))
        })
    }
}
