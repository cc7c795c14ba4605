//! One case, as it is handed to a thread or to a browser's worker, and what comes back.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::folder::Folder;
use super::maps::MapRequest;
use super::outcome::Outcome;
use crate::error::{Error, Result, contain_panic};
use crate::geometry::Point;
use crate::measure::overall::Measures;
use crate::render::raster::Raster;
use crate::scenario::Scenario;
use crate::solution::{Settings, Solution};

pub struct Order {
    pub case: usize,
    pub(super) base: Arc<Scenario>,
    pub(super) changes: Vec<(String, String)>,
    /// The whole of its row.
    pub(super) values: Vec<String>,
    pub(super) settings: Settings,
    pub(super) probes: Vec<Point>,
    pub(super) map: Option<MapRequest>,
    pub(super) keeps_result: bool,
    /// Of a case that was solved before, and is wanted for its map.
    pub(super) known: Option<Outcome>,
}

pub struct Report {
    pub outcome: Outcome,
    pub map: Option<Raster>,
}

impl Order {
    /// Takes from the folder what that has, and leaves there what is new. `hear` gets the share that is solved.
    ///
    /// A case that cannot be solved is an outcome like any other. One that cannot be written is an error.
    pub fn carry_out(self, folder: Option<&Folder>, cancel: &AtomicBool, hear: impl Fn(f64) + Sync) -> Result<Report> {
        if let (Some(folder), Some(known), Some(request)) = (folder, &self.known, self.map)
            && let Some(map) = folder.map(self.case, request, &self.base)
        {
            return Ok(Report { outcome: known.clone(), map: Some(map) });
        }
        let (mut report, solution) = match contain_panic(|| self.solve(cancel, hear)) {
            Ok((report, solution)) => (report, Some(solution).filter(|_| self.keeps_result)),
            Err(Error::Interrupted) => return Err(Error::Interrupted),
            Err(error) => (Report { outcome: Outcome::failed(&error), map: None }, None),
        };
        report.outcome.values = self.values;
        if let Some(folder) = folder {
            let map = self.map.map(|request| request.field).zip(report.map.as_ref());
            folder.record(self.case, &report.outcome, solution.as_ref(), map)?;
        }
        Ok(report)
    }

    fn solve(&self, cancel: &AtomicBool, hear: impl Fn(f64) + Sync) -> Result<(Report, Solution)> {
        let solution = crate::study::solve(&self.base.with(&self.changes)?, self.settings, cancel, hear)?;
        let outcome = Outcome::solved(&solution, Measures::of_variant(&solution, &self.base, &self.probes));
        let map = self.map.map(|request| request.of(&solution, &self.base));
        Ok((Report { outcome, map }, solution))
    }
}

/// A worker shares no memory with its page.
#[cfg(any(test, target_family = "wasm"))]
mod relay {
    use super::{Arc, Error, MapRequest, Order, Outcome, Point, Report, Result, Scenario, Settings};
    use crate::io::result::relay::{push_block, take_block};
    use crate::solution::Method;
    use crate::study::sweep::maps;

    type Parts = (usize, String, Vec<(String, String)>, Vec<String>, Method, Vec<Point>, Option<MapRequest>);

    fn garbled() -> Error {
        Error::Failed("internal error, which is a bug in Porowave: a case arrived garbled".into())
    }

    impl Order {
        pub fn into_bytes(self) -> Vec<u8> {
            let parts: Parts =
                (self.case, self.base.to_toml(), self.changes, self.values, self.settings.0, self.probes, self.map);
            serde_json::to_vec(&parts).unwrap_or_default()
        }

        pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
            let parts: Parts = serde_json::from_slice(bytes).map_err(|_| garbled())?;
            let (case, base, changes, values, method, probes, map) = parts;
            let base = Arc::new(Scenario::from_source(&base, "the scenario", None)?);
            let settings = Settings(method);
            Ok(Self { case, base, changes, values, settings, probes, map, keeps_result: false, known: None })
        }
    }

    impl Report {
        pub fn to_bytes(&self) -> Vec<u8> {
            let mut bytes = Vec::new();
            push_block(&mut bytes, &serde_json::to_vec(&self.outcome).unwrap_or_default());
            bytes.extend(self.map.iter().flat_map(maps::pack));
            bytes
        }

        pub fn from_bytes(mut bytes: &[u8]) -> Result<Self> {
            let outcome = take_block(&mut bytes).and_then(|json| serde_json::from_slice::<Outcome>(json).ok());
            Ok(Self { outcome: outcome.ok_or_else(garbled)?, map: maps::unpack(bytes) })
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::study::sweep::{Agenda, Gallery, Sweep};

    #[test]
    fn a_case_comes_out_the_same_through_a_worker() {
        let varied = [("layer.2.porosity", "0.06 %")];
        let sweep = Sweep::new(Scenario::preset("column-drop").unwrap(), &varied, crate::Accuracy::Draft).unwrap();
        let order = || Agenda::new(sweep.clone(), Vec::new(), Gallery::Nothing, |_, _| true).take().unwrap().0;
        let report = |order: Order| order.carry_out(None, &AtomicBool::new(false), |_| {}).unwrap();
        let direct = report(order());
        let relayed = report(Order::from_bytes(&order().into_bytes()).unwrap());
        let relayed = Report::from_bytes(&relayed.to_bytes()).unwrap();
        assert!(direct.map.is_some() && relayed.map == direct.map);
        assert_eq!(relayed.outcome, direct.outcome);
    }
}
