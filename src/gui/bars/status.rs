//! What has happened in the rock, and the state of the run, beside the timeline.

use eframe::egui::{self, RichText};

use crate::gui::command::{Command, Commands};
use crate::gui::names;
use crate::gui::style::ACCENT;
use crate::gui::work::bench::Bench;
use crate::gui::work::jobs::{Jobs, Latest};
use crate::input::number;
use crate::measure::overall;
use crate::render::Subject;
use crate::scenario::units::Quantity;
use crate::solution::Settings;

/// What has happened in a run, in a few words.
pub type Headline = Latest<Subject, String>;

pub struct Status<'a> {
    pub bench: &'a Bench,
    pub can_run: bool,
    /// `None` where the outcome is not to be told.
    pub headline: Option<(&'a mut Headline, &'a Jobs)>,
    /// The time on show.
    pub time: f64,
    /// Whether there is room for the first words only.
    pub is_brief: bool,
}

fn at_level(settings: Option<Settings>) -> String {
    settings.and_then(Settings::accuracy).map_or(String::new(), |level| format!(" at {}", level.name()))
}

/// The overpressure, and with a well what has become of the last seal.
fn headline_at_rest(run: &Subject) -> Option<String> {
    let scenario = run.scenario();
    let [over, under] = [overall::peak_overpressure(run, 1.0)?, overall::peak_overpressure(run, -1.0)?];
    let (name, (time, peak)) = if under.1 > over.1 { ("underpressure", under) } else { ("overpressure", over) };
    let peak = scenario.units().text(Quantity::Pressure, peak);
    let time = scenario.units().text(Quantity::Time, time);
    let seal = scenario.has_injection().then(|| run.seals().pop()).flatten();
    let verdict =
        seal.map(|seal| format!("; {} {}", names::shortened(&names::for_display(&seal.name), 24), seal.state()));
    Some(format!("Peak {name} {peak} at {time}{}", verdict.unwrap_or_default()))
}

fn headline(run: &Subject) -> String {
    if let Some(text) = run.scenario().has_state_of_rest().then(|| headline_at_rest(run)).flatten() {
        return text;
    }
    let [front, peak] = overall::front_and_peak(run);
    let (units, domain) = (run.scenario().units(), run.scenario().domain);
    let peak = peak.map_or(String::new(), |peak| format!(", peak porosity {}", number::percent(peak)));
    match front {
        None => format!("No rock has gained fluid{peak}"),
        Some(height) if height >= domain.height_km => format!("Front through the top{peak}"),
        Some(height) => {
            format!(
                "Front at {} {}{peak}",
                units.height.text(height, 3),
                if units.has_depth() { "depth" } else { "height" }
            )
        }
    }
}

impl Status<'_> {
    pub fn show(mut self, ui: &mut egui::Ui) -> Commands {
        let (Bench { document, run, .. }, mut commands) = (self.bench, Commands::default());
        let pace = run.pace(self.bench.shown().map(|shown| &**shown));
        if let Some(pace) = pace {
            ui.add(egui::ProgressBar::new(pace.share as f32).desired_width(56.0).desired_height(8.0).fill(ACCENT));
        } else if self.can_run && !self.bench.is_in_drag() && run.can_continue(&document.scenario) {
            let button = ui.button("Continue").on_hover_text("Go on from where the result ends");
            commands.add_if(button.clicked(), Command::Continue);
        }
        let result = self.bench.shown_result().filter(|_| self.can_run && !run.is_outdated(&document.scenario));
        let text = match (pace, result) {
            (Some(pace), _) if run.covers(&document.scenario) => {
                format!("Solving{}: {}", at_level(run.settings()), pace.text())
            }
            (Some(pace), _) => format!("Solving the earlier scenario: {}", pace.text()),
            (None, Some(result)) => {
                commands.add_if(self.outcome(ui, result), Command::ShowSeals);
                return commands;
            }
            _ if self.bench.is_in_drag() => "Sketching: let go to solve at the accuracy chosen".into(),
            _ if self.bench.sketch_mark().is_some() => "Stopped: the maps are only a sketch".into(),
            _ => "Unsolved".into(),
        };
        ui.add(
            egui::Label::new(if self.is_brief { text.split(':').next().unwrap_or_default() } else { &text }).truncate(),
        );
        commands
    }

    /// The rock comes first, and the solver second. Returns whether the user asks about the seals.
    fn outcome(&mut self, ui: &mut egui::Ui, result: &Subject) -> bool {
        let mut asks = false;
        if !result.is_complete() {
            ui.label(format!("Stopped at {}:", number::time(result.time_myr())));
        } else if self.time < result.time_myr() && self.headline.is_some() && !result.scenario().has_state_of_rest() {
            ui.label("In the end:");
        }
        let told = self.headline.as_mut().and_then(|(latest, jobs)| latest.ask(jobs, result.clone(), headline));
        if let Some((_, text)) = told.filter(|(run, _)| run == result) {
            let label = egui::Label::new(text).truncate();
            if result.scenario().has_injection() {
                let response =
                    ui.add(label.sense(egui::Sense::click())).on_hover_cursor(egui::CursorIcon::PointingHand);
                asks = response.on_hover_text("Click for the verdict on each seal").clicked();
            } else {
                ui.add(label);
            }
        }
        let summary = result.summary();
        let seconds = number::seconds(summary.seconds);
        let error = summary.error_estimate.map(|error| format!("error about {}", number::percent(error)));
        let solved = format!("Solved{} in {seconds}", at_level(Some(result.settings)));
        let whole = error.as_ref().map_or(solved.clone(), |error| format!("{solved}, {error}"));
        let brief = error.map_or(solved, |error| format!("{seconds}, {error}"));
        let width = |text: &String| {
            ui.painter().layout_no_wrap(text.clone(), egui::FontId::proportional(14.0), ACCENT).size().x
        };
        let fitting = [&whole, &brief, &seconds].into_iter().find(|text| width(text) + 8.0 < ui.available_width());
        if let Some(text) = fitting.filter(|_| !self.is_brief) {
            ui.add_space(6.0);
            ui.label(RichText::new(text).weak()).on_hover_text(format!("{whole}\n{}", result.status()));
        }
        asks
    }
}
