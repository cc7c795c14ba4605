//! One question's page: its form, its buttons, and its answer.

use eframe::egui;

use super::cases;
use super::display::Display;
use super::form::{self, Form, Kind, Setting};
use super::viewpoint::Viewpoint;
use crate::error::Error;
use crate::geometry::Point;
use crate::gui::command::{Command, Commands};
use crate::gui::platform::IS_BROWSER;
use crate::gui::platform::files::SweepState;
use crate::gui::state::purpose::Purpose;
use crate::gui::tabs::frame;
use crate::gui::widgets::Stage;
use crate::gui::work::inquiry::Inquiry;
use crate::gui::work::jobs::{Job, Jobs};
use crate::gui::{names, style};
use crate::render::{Figure, Subject};
use crate::scenario::Scenario;
use crate::solution::Settings;
use crate::study::sweep::{self, Focus, Gallery, Gauge, Question, Status, Sweep, SweepOptions};

/// For each kind: its button, and what its empty page says.
const WORDS: [[&str; 2]; 4] = [
    ["Run the sweep", "One value gives a curve, and two give a map. Each case is shown as a thumbnail."],
    ["Rank the values", "Each value is lowered and raised alone, and the values are ranked by what that does."],
    ["Run the sample", "Give each uncertain value a range. The cases give a histogram, a probability and maps."],
    ["Find the value", "Name a measure and its target. About a dozen cases find the value that gives it."],
];

/// For each kind, the first word of the line that says what to look at.
const LEADS: [&str; 4] = ["Chart", "Rank by", "Count", "Show"];

pub struct Page {
    kind: Kind,
    pub form: Form,
    viewpoint: Viewpoint,
    /// Those of the inquiry, while another scenario is set.
    set_aside: Option<(Form, Viewpoint)>,
    pub inquiry: Option<Inquiry>,
    /// The question that it answers, as the form put it.
    asked: Option<Question>,
    /// The case that was opened last.
    opened: Option<(usize, Scenario)>,
    display: Display,
    /// While a question is being turned into cases.
    planning: Option<Job<Sweep>>,
    /// While a case is being read.
    opening: Option<(usize, Job<Option<Subject>>)>,
    complaint: Option<String>,
}

impl Page {
    pub fn new(kind: Kind) -> Self {
        Self {
            kind,
            form: Form::new(kind),
            viewpoint: Viewpoint::default(),
            set_aside: None,
            inquiry: None,
            asked: None,
            opened: None,
            display: Display::default(),
            planning: None,
            opening: None,
            complaint: None,
        }
    }

    /// That of a sweep from a folder.
    pub fn of(jobs: &Jobs, state: SweepState, goes_on: bool) -> Self {
        let sweep = &state.sweep;
        let blank = Self::new(Kind::of(&sweep.design));
        Self {
            form: Form::of(sweep),
            viewpoint: Viewpoint::of(sweep),
            inquiry: Some(Inquiry::of(jobs, state, goes_on)),
            ..blank
        }
    }

    /// An answer that is there stays, and gets its form back when its scenario returns.
    pub fn change_scenario(&mut self, title: &str) {
        let Some(inquiry) = &self.inquiry else { return *self = Self::new(self.kind) };
        let before = (std::mem::replace(&mut self.form, Form::new(self.kind)), std::mem::take(&mut self.viewpoint));
        let own = self.set_aside.take().unwrap_or(before);
        match inquiry.agenda.lock().sweep.base.title == title {
            true => (self.form, self.viewpoint) = own,
            false => self.set_aside = Some(own),
        }
        self.complaint = None;
    }

    pub fn figure(&self) -> Option<Figure> {
        self.inquiry.as_ref().map(|inquiry| self.display.figure(&inquiry.agenda.lock()))
    }

    /// Takes in what its jobs have brought. It is called in every frame, whatever is on the screen.
    pub fn attend(&mut self, jobs: &Jobs) -> Commands {
        if let Some(planned) = self.planning.as_mut().and_then(Job::poll) {
            self.planning = None;
            self.complaint = planned.and_then(|sweep| self.take_up(jobs, sweep)).err().map(|error| advice(&error));
        }
        let mut commands = Commands::default();
        let Some(inquiry) = &mut self.inquiry else { return commands };
        self.complaint = inquiry.failure().map(|error| advice(&error)).or(self.complaint.take());
        if let Some((case, result)) = self.opening.as_mut().and_then(|(case, job)| Some((*case, job.poll()?))) {
            self.opening = None;
            let agenda = inquiry.agenda.lock();
            self.opened = agenda.sweep.scenario(case).ok().map(|scenario| (case, scenario));
            commands.0.push(match (result, agenda.sweep.scenario(case)) {
                (Ok(Some(result)), _) => Command::ShowResult(result),
                (_, Ok(scenario)) => Command::Solve(Box::new(scenario), agenda.sweep.settings_of(case)),
                (_, Err(error)) => Command::Refuse(error.to_string()),
            });
            let news =
                format!("This is case {}: {}. Undo returns to your scenario.", case + 1, agenda.sweep.label(case));
            commands.add_if(self.opened.is_some(), Command::Tell(names::for_display(&news)));
        }
        commands
    }

    /// The same cases as before are not solved again.
    fn take_up(&mut self, jobs: &Jobs, mut sweep: Sweep) -> crate::error::Result<()> {
        sweep.keeps_results = self.form.keeps_results(sweep.case_count());
        let is_same = |inquiry: &&mut Inquiry| {
            let own = &inquiry.agenda.lock().sweep;
            own.has_plan_of(&sweep)
                && own.keeps_results == sweep.keeps_results
                && own.focus.measure == sweep.focus.measure
        };
        self.asked = None;
        self.set_aside = None;
        if let Some(inquiry) = self.inquiry.as_mut().filter(is_same) {
            inquiry.go_on(jobs);
            return Ok(());
        }
        self.opening = None;
        self.opened = None;
        self.display = self.display.renewed();
        self.inquiry = Some(Inquiry::start(jobs, sweep)?);
        Ok(())
    }

    pub fn show(
        &mut self,
        ui: &mut egui::Ui,
        stage: &Stage,
        setting: &Setting,
        settings: Settings,
        probes: &[Point],
    ) -> Commands {
        let before = self.form.clone();
        self.form.show(ui, setting);
        self.complaint.take_if(|_| self.form != before);
        form::line(ui, LEADS[self.kind as usize], |ui| {
            let agenda = self.inquiry.as_ref().map(|inquiry| inquiry.agenda.lock());
            let level = agenda.as_ref().and_then(|agenda| match &agenda.gallery {
                Gallery::Summary(summary) => summary.level,
                _ => None,
            });
            self.viewpoint.show(ui, self.kind, &mut self.form.measure, setting, level);
            ui.add_space(10.0);
            agenda.iter().for_each(|agenda| self.display.show_choices(ui, agenda));
        });
        let lapse = self.refocus(stage.jobs, setting, probes);
        let mut commands = Commands::default();
        ui.add_space(2.0);
        ui.horizontal_wrapped(|ui| {
            if self.show_buttons(ui, stage.jobs, &mut commands) {
                self.complaint = self.plan(stage.jobs, setting, settings, probes).err();
            }
        });
        if let Some(text) = self.complaint.as_ref().or(lapse.as_ref()) {
            ui.colored_label(ui.visuals().error_fg_color, text);
        }
        commands.append(self.show_staleness(ui, setting, settings));
        ui.separator();
        let Some(inquiry) = &self.inquiry else {
            frame::placeholder(ui, WORDS[self.kind as usize][1]);
            return commands;
        };
        let mut agenda = inquiry.agenda.lock();
        self.display.update(&agenda, inquiry.generation);
        let clicked = self.display.show(ui, stage.textures, &mut agenda);
        if let Some(case) = clicked.filter(|&case| agenda.outcomes[case].status != Status::Failed) {
            self.opening = Some((case, inquiry.fetch(stage.jobs, case, agenda.outcomes[case].status)));
        }
        commands
    }

    /// Says so if the answer is no longer that to what stands on the screen.
    fn show_staleness(&mut self, ui: &mut egui::Ui, setting: &Setting, settings: Settings) -> Commands {
        let mut commands = Commands::default();
        let Some(inquiry) = &self.inquiry else { return commands };
        let sweep = &inquiry.agenda.lock().sweep;
        let colour = ui.visuals().warn_fg_color;
        if *sweep.base == *setting.scenario && sweep.settings == settings {
            let question = self.form.clone().question(setting).ok();
            self.asked = self.asked.take().or_else(|| question.clone());
            if question != self.asked && self.planning.is_none() {
                ui.colored_label(colour, "The question has changed since these cases were run.");
            }
            return commands;
        }
        let text = match &self.opened {
            Some((case, own)) if own == setting.scenario => format!("The scenario is now that of case {}.", case + 1),
            _ => "These cases are of another scenario or accuracy than the one that is set now.".into(),
        };
        ui.horizontal_wrapped(|ui| {
            ui.colored_label(colour, text);
            if ui.small_button("Go back to the sweep's").clicked() {
                commands.add(Command::ReturnToSweep(Box::new((*sweep.base).clone()), sweep.settings));
            }
        });
        commands
    }

    /// Has the answer follow what is chosen. Returns why it cannot, if so.
    fn refocus(&mut self, jobs: &Jobs, setting: &Setting, probes: &[Point]) -> Option<String> {
        let gauge = self.form.measure.gauge(setting.measures, self.kind == Kind::Sample);
        let mut focus = match self.viewpoint.focus(gauge, setting.scenario) {
            Ok(focus) => focus,
            Err(fault) => return Some(fault),
        };
        let inquiry = self.inquiry.as_mut()?;
        let agenda = inquiry.agenda.lock();
        let sweep = &agenda.sweep;
        // The choices are those of the scenario that is set, which may have nothing to do with these cases.
        if sweep.base.title != setting.scenario.title {
            return None;
        }
        focus.field = focus.field.within(&sweep.base);
        let is_probed = match gauge.scalar {
            crate::measure::Scalar::Probe(probe, _) => sweep.probes.get(probe) == probes.get(probe),
            _ => true,
        };
        let is_measured = is_probed
            && (focus.measure == sweep.focus.measure
                || Gauge::named(&focus.measure, &sweep.base, sweep.probes.len()).is_ok());
        if self.kind == Kind::Search || !is_measured {
            focus = Focus { field: focus.field, exceeds: focus.exceeds, ..sweep.focus.clone() };
        }
        drop(agenda);
        inquiry.refocus(jobs, focus);
        let lapse = format!("These cases have not measured “{}”. Run them again for it.", gauge.label);
        (!is_measured && self.kind != Kind::Search).then_some(lapse)
    }

    /// Returns whether the question is to be run.
    fn show_buttons(&mut self, ui: &mut egui::Ui, jobs: &Jobs, commands: &mut Commands) -> bool {
        if let Some(inquiry) = self.inquiry.as_ref().filter(|inquiry| inquiry.is_running()) {
            let mut agenda = inquiry.agenda.lock();
            if ui.add(egui::Button::new("Stop the cases").min_size(egui::vec2(112.0, 0.0))).clicked() {
                agenda.stop();
            }
            ui.add(cases::bar(agenda.share_done(), 120.0));
            let settled = agenda.outcomes.iter().filter(|outcome| outcome.status != Status::Pending).count();
            let text = match (agenda.is_solving(), self.kind) {
                (false, _) if agenda.sweep.keeps_results && !IS_BROWSER => "Reading maps".into(),
                (false, _) => "Solving again for the maps".into(),
                (true, Kind::Search) => format!("{settled} cases"),
                (true, _) => format!("{settled} of {}", agenda.outcomes.len()),
            };
            ui.add_sized([92.0, 20.0], egui::Label::new(text).extend());
            cases::running(ui, &mut agenda);
            return false;
        }
        let button = style::primary(WORDS[self.kind as usize][0]).min_size(egui::vec2(112.0, 0.0));
        let is_run = ui.add_enabled(self.planning.is_none(), button).clicked();
        let count = self.inquiry.as_ref().map(|inquiry| inquiry.agenda.lock().outcomes.len());
        self.form.show_keeping(ui, count);
        let Some(inquiry) = &mut self.inquiry else { return is_run };
        let has_rest = inquiry.agenda.lock().has_rest();
        ui.add_space(6.0);
        if has_rest && ui.button("Solve the rest").on_hover_text("The cases that are pending or skipped").clicked() {
            inquiry.go_on(jobs);
        }
        let (text, purpose, meaning) = match IS_BROWSER {
            true => ("Download the table", Purpose::ExportData("csv"), "A row for each case, with all its measures"),
            false => (
                "Save to a folder…",
                Purpose::SweepFolder,
                "The table, the pictures and the cases. If some are not solved, a Slurm job for them too.",
            ),
        };
        commands.add_if(ui.button(text).on_hover_text(meaning).clicked(), Command::AskForPath(purpose));
        let agenda = inquiry.agenda.lock();
        let home = inquiry.home().map(|folder| format!(" In {}", folder.path.display())).unwrap_or_default();
        let tally = format!("Cases: {}.{home}", sweep::tally(&agenda.outcomes));
        ui.add(egui::Label::new(egui::RichText::new(tally).weak()).truncate());
        is_run
    }

    fn plan(&mut self, jobs: &Jobs, setting: &Setting, settings: Settings, probes: &[Point]) -> Result<(), String> {
        let question = self.form.question(setting)?;
        let gauge = self.form.measure.gauge(setting.measures, self.kind == Kind::Sample);
        let focus = self.viewpoint.focus(gauge, setting.scenario)?;
        let scenario = setting.scenario.clone();
        let options =
            SweepOptions { probes_km: probes.iter().map(|&probe| probe.into()).collect(), ..Default::default() };
        self.planning = Some(jobs.start(move |_| {
            let mut sweep = Sweep::asking(scenario, &question, &options, settings)?;
            sweep.focus = focus;
            Ok(sweep)
        }));
        Ok(())
    }
}

/// The window has written the values itself, so only the reason for their refusal is told.
fn advice(error: &Error) -> String {
    let message = error.to_string();
    let reason = message.strip_prefix("cannot vary ").and_then(|rest| {
        let (key, rest) = rest.split_once(" over `")?;
        Some(format!("{key}: {}", rest.split_once("`: ")?.1))
    });
    names::advice(&reason.unwrap_or(message)).trim_end_matches('.').to_owned() + "."
}
