//! The parts that every scenario has once: their lines in the list, and their pages in the inspector.

use eframe::egui;

use super::{geology, physics, rock, solver, tracers};
use crate::gui::command::Commands;
use crate::gui::style::Icon;
use crate::gui::widgets::{Form, buttons};
use crate::scenario::Scenario;
use crate::solution::Settings;

#[derive(Clone, Copy, Debug, Default, Hash, PartialEq)]
pub enum Page {
    Weakening,
    #[default]
    Domain,
    Rock,
    Boundaries,
    Tracers,
    Solver,
    Title,
}

impl Page {
    /// Its name, its icon, and how the keys on it start.
    fn description(self) -> (&'static str, Icon, &'static [&'static str]) {
        match self {
            Self::Weakening => ("Weakening", Icon::TrendingDown, &["weakening"]),
            Self::Domain => ("Domain", Icon::Ruler, &["domain", "view"]),
            Self::Rock => ("Rock and fluid", Icon::Mountain, &["rock"]),
            Self::Boundaries => ("Boundaries", Icon::Frame, &["boundary", "initial", "load"]),
            Self::Tracers => ("Tracers", Icon::FlaskConical, &["tracer", "inflow", "ore"]),
            Self::Solver => ("Solver", Icon::Cpu, &["solver"]),
            Self::Title => ("Title", Icon::Type, &[]),
        }
    }

    pub fn show(self, ui: &mut egui::Ui, form: Form, scenario: &mut Scenario, settings: &mut Settings) -> Commands {
        let heading = match self {
            Self::Weakening => "Decompaction weakening",
            Self::Domain => "Size, time and units",
            Self::Rock => "The scenario’s rock and its fluid",
            Self::Boundaries => "Boundaries, load and start",
            Self::Tracers => "Trace elements",
            Self::Solver => "Method of solution",
            Self::Title => "Title and description",
        };
        ui.label(egui::RichText::new(heading).size(15.5).strong());
        let mut commands = Commands::default();
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| match self {
            Self::Weakening => physics::weakening(ui, form, scenario),
            Self::Domain => physics::domain(ui, form, scenario),
            Self::Rock => rock::shared(ui, form, scenario),
            Self::Boundaries => physics::boundaries(ui, form, scenario),
            Self::Tracers => commands = tracers::show(ui, form, scenario),
            Self::Solver => solver::show(ui, form, scenario, settings),
            Self::Title => physics::title(ui, scenario),
        });
        commands
    }
}

/// Returns the page that is asked for. The two values that are changed most stand in their lines.
pub fn list(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario, open: Option<Page>) -> Option<Page> {
    let line = |ui: &mut egui::Ui, page: Page, width: f32| {
        let (name, icon, keys) = page.description();
        let has_problem = form.problems.iter().any(|problem| keys.iter().any(|key| problem.key.starts_with(key)));
        let response = buttons::row(ui, Some(icon), name, width, open == Some(page));
        geology::mark_if(ui, has_problem, &response);
        response.clicked().then_some(page)
    };
    let mut asked = None;
    ui.horizontal(|ui| {
        asked = line(ui, Page::Weakening, geology::NAME_WIDTH);
        asked = asked.or(physics::weakening_choice(ui, scenario).then_some(Page::Weakening));
    });
    ui.horizontal(|ui| {
        asked = line(ui, Page::Domain, geology::NAME_WIDTH).or(asked);
        geology::main_value(ui, form, "domain.duration_myr", "long", &mut scenario.domain.duration_myr);
    });
    for pages in [&[Page::Rock, Page::Boundaries][..], &[Page::Tracers, Page::Solver, Page::Title]] {
        ui.horizontal(|ui| {
            let width =
                (ui.available_width() - geology::NAME_WIDTH) / (pages.len() - 1) as f32 - ui.spacing().item_spacing.x;
            for (index, &page) in pages.iter().enumerate() {
                asked = line(ui, page, if index == 0 { geology::NAME_WIDTH } else { width }).or(asked);
            }
        });
    }
    asked
}
