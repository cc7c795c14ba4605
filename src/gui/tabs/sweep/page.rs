//! One question's page: its form, its buttons, and its answer.

use eframe::egui;

use super::cases;
use super::display::Display;
use super::form::{self, Form, Kind, Setting};
use super::row;
use crate::error::Error;
use crate::geometry::Point;
use crate::gui::command::{Command, Commands};
use crate::gui::platform::IS_BROWSER;
use crate::gui::platform::files::SweepState;
use crate::gui::state::purpose::Purpose;
use crate::gui::tabs::frame;
use crate::gui::widgets::{Stage, choices, fields};
use crate::gui::work::inquiry::Inquiry;
use crate::gui::work::jobs::{Job, Jobs};
use crate::gui::{names, style};
use crate::input::number;
use crate::measure::Field;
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

pub struct Page {
    kind: Kind,
    pub form: Form,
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
    /// If the user has chosen one.
    field: Option<Field>,
    /// Whether a sample counts the cases above its limit, and that limit as it is typed.
    is_above: bool,
    limit: String,
    /// The value to be exceeded on a sample's map: as it is typed, and as it was entered.
    level: [String; 2],
    complaint: Option<String>,
}

impl Page {
    pub fn new(kind: Kind) -> Self {
        Self {
            kind,
            form: Form::new(kind),
            inquiry: None,
            asked: None,
            opened: None,
            display: Display::default(),
            planning: None,
            opening: None,
            field: None,
            is_above: true,
            limit: String::new(),
            level: Default::default(),
            complaint: None,
        }
    }

    /// That of a sweep from a folder.
    pub fn of(jobs: &Jobs, state: SweepState, goes_on: bool) -> Self {
        let sweep = &state.sweep;
        let Focus { above, below, field, exceeds, .. } = sweep.focus;
        let level = exceeds.map(|level| field.text(&sweep.base, level, 12)).unwrap_or_default();
        let limit = above.or(below).map(|limit| number::short(sweep.gauge().unit.shown(limit), 12));
        let blank = Self::new(Kind::of(&sweep.design));
        Self {
            form: Form::of(sweep),
            field: Some(field),
            is_above: below.is_none() || above.is_some(),
            limit: limit.unwrap_or_default(),
            level: [level.clone(), level],
            inquiry: Some(Inquiry::of(jobs, state, goes_on)),
            ..blank
        }
    }

    /// For another scenario. An answer that is there stays, with what it shows.
    pub fn clear_form(&mut self) {
        let measure = self.form.measure.clone();
        self.form = Form::new(self.kind);
        self.complaint = None;
        match self.inquiry {
            Some(_) => self.form.measure = measure,
            None => *self = Self::new(self.kind),
        }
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
        self.show_focus(ui, setting);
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

    /// The measure and the field to look at.
    fn show_focus(&mut self, ui: &mut egui::Ui, setting: &Setting) {
        let scenario = setting.scenario;
        let field = self.field.map_or(Field::foremost(scenario), |field| field.within(scenario));
        let mut chosen = None;
        let mut field_list = |ui: &mut egui::Ui| {
            let combo = egui::ComboBox::from_id_salt("Field").height(500.0).selected_text(field.title(scenario));
            let combo = combo.close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
            let others = [Field::of_flow(scenario), Field::OF_GRID.into()].concat();
            let combo = combo.show_ui(ui, |ui| chosen = fields::menu(ui, scenario, field, &others));
            ui.ctx().accesskit_node_builder(combo.response.id, |node| node.set_label("Field"));
        };
        let lead = ["Chart", "Rank by", "Count", "Show"][self.kind as usize];
        form::line(ui, lead, |ui| {
            let before = self.form.measure.gauge(setting.measures, self.kind == Kind::Sample);
            let gauge = match self.kind {
                Kind::Search => before,
                kind => self.form.measure.show(ui, setting.measures, kind == Kind::Sample),
            };
            if gauge.name != before.name {
                self.limit.clear();
            }
            match self.kind {
                Kind::Ranking => {}
                Kind::Sample => {
                    self.show_limit(ui, gauge);
                    ui.add_space(10.0);
                    ui.label("and map");
                    field_list(ui);
                    ui.label("exceeding");
                    self.show_level(ui, field, setting);
                }
                Kind::Dependence | Kind::Search => {
                    ui.label(if self.kind == Kind::Search { "thumbnails of" } else { "with thumbnails of" });
                    field_list(ui);
                }
            }
            if let Some(inquiry) = &self.inquiry {
                ui.add_space(10.0);
                self.display.show_choices(ui, &inquiry.agenda.lock());
            }
        });
        if chosen.is_some_and(|chosen| chosen != field) {
            self.field = chosen;
            self.level = Default::default();
        }
    }

    fn show_limit(&mut self, ui: &mut egui::Ui, gauge: &Gauge) {
        let is_event = gauge.scalar.is_event();
        let words = if is_event { [(false, "before"), (true, "after")] } else { [(true, "above"), (false, "below")] };
        if is_event && self.limit.is_empty() {
            self.is_above = false;
        }
        choices::bare_list(ui, "Side of the limit", &mut self.is_above, &words);
        if is_event && self.is_above && self.limit.is_empty() {
            self.limit.push('0');
        }
        let entry = row::field(ui, "Limit", &mut self.limit, 64.0);
        hint(ui, &entry, &self.limit, if is_event { "the end" } else { "a value" });
        if number::parse(&self.limit).is_some() || (self.limit.is_empty() && !is_event) {
            ui.label(gauge.unit.name);
        }
    }

    fn show_level(&mut self, ui: &mut egui::Ui, field: Field, setting: &Setting) {
        let [typed, entered] = &mut self.level;
        let entry = row::field(ui, "Level", typed, 64.0);
        if !entry.has_focus() {
            entered.clone_from(typed);
        }
        let in_use = self.inquiry.as_ref().and_then(|inquiry| match &inquiry.agenda.lock().gallery {
            Gallery::Summary(summary) => summary.level,
            _ => None,
        });
        hint(ui, &entry, typed, &in_use.map_or("a value".into(), |level| field.text(setting.scenario, level, 3)));
        if number::parse(typed).is_some() || typed.is_empty() {
            ui.label(field.unit(setting.scenario).name);
        }
    }

    /// What is chosen and typed, or what is wrong with that.
    fn focus(&self, setting: &Setting) -> Result<Focus, String> {
        let scenario = setting.scenario;
        let gauge = self.form.measure.gauge(setting.measures, self.kind == Kind::Sample);
        let field = self.field.map_or(Field::foremost(scenario), |field| field.within(scenario));
        let typed = |text: &'_ String| (!text.trim().is_empty()).then(|| text.clone());
        let fault = |error: Error| names::sentence(&format!("the value {error}."));
        let limit =
            typed(&self.limit).map(|text| gauge.read(&text, scenario, gauge.unit)).transpose().map_err(fault)?;
        let exceeds = typed(&self.level[1]).map(|text| Focus::read_level(field, &text, scenario, true));
        Ok(Focus {
            measure: gauge.name.clone(),
            above: limit.filter(|_| self.is_above),
            below: limit.filter(|_| !self.is_above),
            field,
            exceeds: exceeds.transpose().map_err(fault)?,
        })
    }

    /// Has the answer follow what is chosen. Returns why it cannot, if so.
    fn refocus(&mut self, jobs: &Jobs, setting: &Setting, probes: &[Point]) -> Option<String> {
        let mut focus = match self.focus(setting) {
            Ok(focus) => focus,
            Err(fault) => return Some(fault),
        };
        let gauge = self.form.measure.gauge(setting.measures, self.kind == Kind::Sample);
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
                (false, _) => "Fetching maps".into(),
                (true, Kind::Search) => format!("{settled} cases"),
                (true, _) => format!("{settled} of {}", agenda.outcomes.len()),
            };
            ui.add_sized([92.0, 20.0], egui::Label::new(text));
            cases::running(ui, &mut agenda);
            return false;
        }
        let button = style::primary(WORDS[self.kind as usize][0]).min_size(egui::vec2(112.0, 0.0));
        let is_run = ui.add_enabled(self.planning.is_none(), button).clicked();
        let count = self.inquiry.as_ref().map(|inquiry| inquiry.agenda.lock().outcomes.len());
        self.form.show_keeping(ui, count);
        let Some(inquiry) = &mut self.inquiry else { return is_run };
        let has_open_cases = inquiry.agenda.lock().outcomes.iter().any(|outcome| outcome.status.is_open());
        ui.add_space(6.0);
        if has_open_cases
            && ui.button("Solve the rest").on_hover_text("The cases that are pending or skipped").clicked()
        {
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
        let focus = self.focus(setting)?;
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

/// A faint text in an entry that is empty.
fn hint(ui: &egui::Ui, entry: &egui::Response, text: &str, hint: &str) {
    if text.is_empty() {
        let at = entry.rect.left_center() + egui::vec2(5.0, 0.0);
        let colour = ui.visuals().text_color().gamma_multiply(0.45);
        ui.painter().text(at, egui::Align2::LEFT_CENTER, hint, egui::FontId::proportional(14.0), colour);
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
