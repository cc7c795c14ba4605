//! The Sweep tab: questions that take many runs to answer.

mod cases;
mod convergence;
mod diagrams;
mod display;
mod form;
mod measures;
mod page;
mod row;
mod thumbnails;
mod value_list;
mod viewpoint;

use std::path::Path;

use eframe::egui;

use crate::geometry::Point;
use crate::gui::command::Commands;
use crate::gui::platform::IS_BROWSER;
use crate::gui::platform::files::{Output, SweepState};
use crate::gui::widgets::buttons::{self, Segment};
use crate::gui::widgets::{Stage, choices};
use crate::gui::work::jobs::Jobs;
use crate::render::{Film, Subject};
use crate::scenario::Scenario;
use crate::solution::{Settings, Solution};
use crate::study::sweep::Folder;
use convergence::ConvergencePage;
use form::{Kind, Setting};
use page::Page;

/// The questions. The last, which has no kind, is that of convergence.
const QUESTIONS: [(Option<Kind>, &str); 5] = [
    (Some(Kind::Dependence), "How does it depend?"),
    (Some(Kind::Ranking), "What matters most?"),
    (Some(Kind::Sample), "How likely?"),
    (Some(Kind::Search), "Which value gives this?"),
    (None, "Has it converged?"),
];
/// In less, the questions are a drop-down list.
const WIDTH_OF_QUESTIONS: f32 = 720.0;

/// What is worked out once for each scenario and number of probes.
struct Offers {
    scenario: Scenario,
    probes: usize,
    numbers: Vec<(String, f64)>,
    measures: measures::Offer,
}

pub struct SweepTab {
    question: Option<Kind>,
    /// By their kind.
    pages: [Page; 4],
    convergence: ConvergencePage,
    offers: Option<Offers>,
}

impl Default for SweepTab {
    fn default() -> Self {
        let pages = Kind::ALL.map(Page::new);
        Self { question: Some(Kind::default()), pages, convergence: ConvergencePage::default(), offers: None }
    }
}

impl Offers {
    fn of(scenario: &Scenario, probes: usize) -> Self {
        let numbers = scenario.numbers_with_inherited();
        Self { scenario: scenario.clone(), probes, numbers, measures: measures::Offer::of(scenario, probes) }
    }

    fn setting(&self) -> Setting<'_> {
        Setting { scenario: &self.scenario, numbers: &self.numbers, measures: &self.measures }
    }
}

impl SweepTab {
    pub fn attend(&mut self, jobs: &Jobs) -> Commands {
        Commands(self.pages.iter_mut().flat_map(|page| page.attend(jobs).0).collect())
    }

    pub fn show(
        &mut self,
        ui: &mut egui::Ui,
        stage: &Stage,
        scenario: &Scenario,
        settings: Settings,
        probes: &[Point],
    ) -> Commands {
        let questions = &QUESTIONS[..QUESTIONS.len() - usize::from(IS_BROWSER)];
        if ui.available_width() < WIDTH_OF_QUESTIONS {
            choices::bare_list(ui, "Question", &mut self.question, questions);
        } else {
            let segments: Vec<_> = questions.iter().map(|&(kind, text)| Segment::new(kind, text, "")).collect();
            buttons::joined(ui, &mut self.question, &segments);
        }
        ui.add_space(4.0);
        let Some(kind) = self.question else { return self.convergence.show(ui, stage.jobs, scenario, settings) };

        let domain = scenario.domain;
        let level = |&probe: &Point| if domain.is_column() { Point::new(0.0, probe.y) } else { probe };
        let probes: Vec<Point> =
            probes.iter().map(level).filter(|&probe| domain.shown_bounds().contains(probe)).collect();
        let earlier = self.offers.take_if(|offers| offers.scenario != *scenario || offers.probes != probes.len());
        if earlier.is_some_and(|earlier| earlier.scenario.title != scenario.title) {
            self.pages.iter_mut().for_each(|page| page.change_scenario(&scenario.title));
        }
        // The measures of a scenario with a mistake in it cannot be worked out.
        if self.offers.is_none() && !scenario.problems().is_empty() {
            super::frame::placeholder(ui, "Mend the value that is marked in the side panel, and then ask.");
            return Commands::default();
        }
        let offers = self.offers.get_or_insert_with(|| {
            let offers = Offers::of(scenario, probes.len());
            self.pages.iter_mut().for_each(|page| page.form.suit(&offers.setting()));
            offers
        });
        ui.push_id(kind as usize, |ui| self.pages[kind as usize].show(ui, stage, &offers.setting(), settings, &probes))
            .inner
    }

    /// Shows a sweep from a folder, and solves its open cases if it `goes_on`. Its scenario has to be the next shown.
    pub fn open(&mut self, jobs: &Jobs, state: SweepState, goes_on: bool) {
        let kind = Kind::of(&state.sweep.design);
        self.pages.iter_mut().for_each(|page| page.change_scenario(&state.sweep.base.title));
        self.pages[kind as usize] = Page::of(jobs, state, goes_on);
        self.question = Some(kind);
        self.offers = None;
    }

    pub fn is_running(&self) -> bool {
        self.pages.iter().any(|page| page.inquiry.as_ref().is_some_and(|inquiry| inquiry.is_running()))
    }

    pub fn stop(&self) {
        let inquiries = self.pages.iter().filter_map(|page| page.inquiry.as_ref());
        inquiries.filter(|inquiry| inquiry.is_running()).for_each(|inquiry| inquiry.agenda.lock().stop());
    }

    fn page(&self) -> Option<&Page> {
        self.question.map(|kind| &self.pages[kind as usize])
    }

    /// Whether the question on the screen has an answer, and whether that has a table of cases.
    pub fn has_answer_and_table(&self) -> [bool; 2] {
        let has_table = self.page().is_some_and(|page| page.inquiry.is_some());
        [has_table || (self.question.is_none() && self.convergence.study.is_some()), has_table]
    }

    pub fn state(&self) -> Option<SweepState> {
        Some(self.page()?.inquiry.as_ref()?.state())
    }

    /// What is saved to a folder.
    pub fn output(&self) -> Option<Output> {
        match self.question {
            Some(_) => self.state().map(Box::new).map(Output::Sweep),
            None => self.convergence.study.clone().map(Output::Convergence),
        }
    }

    pub fn note_saved(&mut self, saved: &SweepState, path: &Path) {
        if let Some(inquiry) = &mut self.pages[Kind::of(&saved.sweep.design) as usize].inquiry {
            inquiry.move_to(saved, Folder::at(path));
        }
    }

    /// The answer on the screen. It is the same at any time.
    pub fn film(&self) -> Option<Film> {
        let (figure, blank) = match self.page() {
            Some(page) => (page.figure()?, self.state().map(|own| Solution::new(&own.sweep.base, own.sweep.settings))?),
            None => {
                let study = self.convergence.study.as_ref()?;
                (study.figure(), Solution::new(&study.scenario, Settings::default()))
            }
        };
        Some(Film::new(&Subject::new(blank.ok()?), move |_| figure.clone()))
    }
}
