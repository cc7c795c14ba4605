//! What is on screen, as the work of writing it to a file.

use std::path::Path;

use super::Purpose;
use crate::error::Result;
use crate::gui::app::App;
use crate::gui::tabs::grid::GridView;
use crate::gui::tabs::{Film, Tab};
use crate::io::{export, picture};
use crate::progress::Progress;
use crate::render::Subject;

type Writing = Box<dyn FnOnce(&Path, &Progress) -> Result<()> + Send>;

impl App {
    /// The present tab, with the solution whose time and scenario go with it.
    fn film(&self) -> Option<(Film, Subject)> {
        let result = self.run.result.as_ref();
        match self.tab {
            Tab::Draw => self.draw.film(),
            Tab::Results => result.map(|result| (self.results.film(result, self.lookout.line), result.clone())),
            Tab::Grid => result.map(|result| (self.grid.film(result, self.lookout.line), result.clone())),
            Tab::Compare => self.compare.film(result),
            Tab::Sweep => self.sweep.film(),
        }
    }

    /// Whether there is anything to write for this purpose.
    pub(in crate::gui) fn can_write(&self, purpose: Purpose) -> bool {
        let is_history = self.tab == Tab::Grid && self.grid.view == GridView::Solver;
        match purpose {
            Purpose::ExportMovie if is_history || matches!(self.tab, Tab::Draw | Tab::Sweep) => false,
            _ => self.writer(purpose).is_some(),
        }
    }

    pub(super) fn writer(&self, purpose: Purpose) -> Option<Writing> {
        let wanted = self.timeline.wanted;
        Some(match purpose {
            Purpose::SweepFolder => {
                let sweep = self.sweep.sweep()?;
                Box::new(move |folder, progress| sweep.run(folder, progress).map(drop))
            }
            Purpose::ExportPicture | Purpose::ExportMovie => {
                let (film, subject) = self.film()?;
                let when = (wanted.min(subject.time_myr()), picture::USUAL_FRAMES);
                Box::new(move |path, progress| picture::write_view(path, &subject, when, film, progress))
            }
            Purpose::SaveResult => {
                let subject = self.run.result.clone()?;
                Box::new(move |path, _| subject.save(path))
            }
            _ => {
                let subject = self.run.result.clone()?;
                let options = export::Options {
                    time: wanted.min(subject.time_myr()),
                    line: self.lookout.line,
                    probes: if self.results.shows_histories { self.results.marks.probes.clone() } else { Vec::new() },
                    slabs: self.tab == Tab::Grid && self.grid.view == GridView::Solver,
                    ..export::Options::new(&subject)
                };
                Box::new(move |path, progress| export::write(path, &subject, &options, progress))
            }
        })
    }
}
