//! Has it converged? The errors of both methods against what they cost.

use std::sync::Arc;

use eframe::egui;

use super::{cases, form, row};
use crate::error::Error;
use crate::gui::command::{Command, Commands};
use crate::gui::platform::threads;
use crate::gui::state::purpose::Purpose;
use crate::gui::tabs::frame;
use crate::gui::work::jobs::{Job, Jobs};
use crate::gui::{names, style, widgets};
use crate::input::number;
use crate::render::Chart;
use crate::scenario::Scenario;
use crate::solution::Settings;
use crate::study::converge::{Convergence, Cost};

pub struct ConvergencePage {
    seconds: String,
    job: Option<Job<Convergence>>,
    pub study: Option<Arc<Convergence>>,
    complaint: Option<String>,
}

impl Default for ConvergencePage {
    fn default() -> Self {
        Self { seconds: "30".into(), job: None, study: None, complaint: None }
    }
}

impl ConvergencePage {
    pub fn show(&mut self, ui: &mut egui::Ui, jobs: &Jobs, scenario: &Scenario, settings: Settings) -> Commands {
        if let Some(ended) = self.job.as_mut().and_then(Job::poll) {
            self.job = None;
            match ended {
                Ok(study) => self.study = Some(Arc::new(study)),
                Err(Error::Interrupted) => {}
                Err(error) => self.complaint = Some(names::advice(&error.to_string())),
            }
        }
        form::line(ui, "Solve", |ui| {
            ui.label("ever more finely, by the space-time method and by finite differences, for at most");
            row::field(ui, "Seconds", &mut self.seconds, 44.0);
            ui.label("seconds");
        });
        let mut commands = Commands::default();
        ui.add_space(2.0);
        ui.horizontal_wrapped(|ui| {
            if let Some(job) = &self.job {
                if ui.add(egui::Button::new("Stop the runs").min_size(egui::vec2(112.0, 0.0))).clicked() {
                    job.cancel();
                }
                ui.add(cases::bar(job.share_done().into(), 120.0));
                ui.spinner();
                return;
            }
            if ui.add(style::primary("Run both methods")).clicked() {
                self.complaint = self.start(jobs, scenario).err();
            }
            if let Some(study) = &self.study {
                commands.add_if(ui.button("Save to a folder…").clicked(), Command::AskForPath(Purpose::SweepFolder));
                if study.scenario != *scenario {
                    let text = "These runs are of another scenario than the one that is set now.";
                    ui.colored_label(ui.visuals().warn_fg_color, text);
                }
            }
        });
        if let Some(complaint) = &self.complaint {
            ui.colored_label(ui.visuals().error_fg_color, complaint);
        }
        ui.separator();
        match &self.study {
            Some(study) => show_study(ui, study, settings),
            None if self.job.is_some() => {
                frame::placeholder(
                    ui,
                    "Solving. The errors are known once the finest run, their reference, has ended.",
                );
            }
            None => frame::placeholder(ui, "Each run's error is plotted against its unknowns and against its time."),
        }
        commands
    }

    fn start(&mut self, jobs: &Jobs, scenario: &Scenario) -> Result<(), String> {
        let seconds = number::parse(&self.seconds).filter(|seconds| *seconds > 0.0 && seconds.is_finite());
        let seconds = seconds.ok_or("Give the time as a number of seconds above 0.")?;
        let scenario = scenario.clone();
        let work = move |progress: &_| threads::on_own_threads(|| Convergence::measure(&scenario, seconds, progress));
        self.job = Some(jobs.start(work));
        Ok(())
    }
}

fn show_study(ui: &mut egui::Ui, study: &Convergence, settings: Settings) {
    ui.label(egui::RichText::new(study.verdict(settings)).size(15.0).strong());
    for remark in &study.remarks {
        ui.add(egui::Label::new(egui::RichText::new(names::advice(remark)).weak()).truncate());
    }
    let titled = |chart: Chart| Chart { title: format!("{}: relative L² error", chart.title), ..chart };
    let charts: Vec<Chart> =
        [Cost::Unknowns, Cost::Seconds].into_iter().flat_map(|cost| study.charts(cost)).map(titled).collect();
    let (left, right) = ui.available_rect_before_wrap().split_left_right_at_fraction(0.5);
    widgets::charts(ui, left, &charts[..2]);
    widgets::charts(ui, right, &charts[2..]);
}
