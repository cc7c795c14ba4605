//! The files in which a sweep's folder gives its answer.

use super::design::Design;
use super::folder::{Folder, write_json};
use super::maps::MapSummary;
use super::outcome::{Outcome, Status};
use super::plots::{self, Style};
use super::{ANSWER, CHART, MAPS, Sweep, TABLE, sheet, table};
use crate::error::{Error, Result};
use crate::io::atomic;
use crate::io::picture::write_figure;
use crate::progress::Progress;
use crate::render::{Figure, Layout, Panel};

impl Sweep {
    /// The table and the answer come first, and are written even if the work has been cancelled.
    pub(super) fn write_report(&self, outcomes: &[Outcome], folder: &Folder, progress: &Progress) -> Result<()> {
        table::write(self, outcomes, &folder.path.join(TABLE))?;
        let answer = self.answer_to_own(outcomes);
        let mut json = serde_json::to_value(&answer).map_err(|error| Error::Failed(error.to_string()))?;
        json["text"] = answer.headline().into();
        write_json(&folder.path.join(ANSWER), &json)?;
        if progress.is_cancelled() {
            return Err(Error::Interrupted);
        }
        let mut diagrams = plots::of(self, outcomes, &answer, Style::default());
        match self.design {
            Design::Axes(_) => sheet::write(self, outcomes, folder, progress)?,
            Design::Sample { .. } => {
                let summary = self.map_summary(outcomes, folder, progress)?;
                atomic::write_with(&folder.path.join(MAPS), |file| summary.write(file, self.base.domain))?;
                diagrams.extend(plots::summary(self, &summary));
            }
            Design::Ranking(_) | Design::Search(_) => {}
        }
        let mut figure = Figure::new(&self.base.title, String::new(), diagrams.into_iter().map(Panel::diagram));
        figure.caption = plots::caption(self, &answer);
        let write = |extension: &str| {
            let path = folder.path.join(CHART).with_extension(extension);
            write_figure(&path, &figure, &Layout::default(), &self.provenance())
        };
        ["png", "svg"].into_iter().try_for_each(write)
    }

    /// It holds one case's map at a time.
    fn map_summary(&self, outcomes: &[Outcome], folder: &Folder, progress: &Progress) -> Result<MapSummary> {
        let mut summary = MapSummary::new(self.focus.exceeds);
        for case in (0..outcomes.len()).filter(|&case| outcomes[case].status == Status::Complete) {
            if progress.is_cancelled() {
                return Err(Error::Interrupted);
            }
            let map = self.map_request().and_then(|request| folder.map(case, request, &self.base));
            map.iter().for_each(|map| summary.add(map));
        }
        Ok(summary)
    }
}
