//! From a request for a file to its path, and from what is on screen to what is written.

use std::path::PathBuf;

use eframe::egui::{self, ViewportCommand};

use super::App;
use crate::error::{Error, Result};
use crate::gui::bars::menu::Offers;
use crate::gui::command::{Command, Commands};
use crate::gui::dialogs::Dialog;
use crate::gui::dialogs::export::Export;
use crate::gui::dialogs::import::Import;
use crate::gui::dialogs::path::PathDialog;
use crate::gui::dialogs::placing::Placing;
use crate::gui::dialogs::section::SectionImport;
use crate::gui::names;
use crate::gui::platform::files::{self, Input, Output};
use crate::gui::platform::terms::{Answer, Arrival, Found};
use crate::gui::platform::{IS_BROWSER, chooser, window};
use crate::gui::state::purpose::{self, Purpose};
use crate::gui::state::session::Preferences;
use crate::gui::state::view::{ComparePart, GridPart, Tab};
use crate::gui::tabs::draw::Backdrop;
use crate::gui::tabs::elements;
use crate::gui::work::files::{Done, Files};
use crate::io::export::charted::Charted;
use crate::io::picture::{Choices, FIGURES};
use crate::io::section;
use crate::render::views::{self, Request};
use crate::render::{Film, Subject};
use crate::scenario::PorosityTable;

const NO_SKETCHES: &str = "a sketch is never saved or exported; wait for the run to replace it, or press Run";

#[derive(Default)]
pub struct Filing {
    pub files: Files,
    /// Whether the desktop's dialog has failed to appear.
    pub lacks_dialog: bool,
    /// The file last named for opening, which is offered again if that failed.
    failed: Option<PathBuf>,
    /// The figure or movie that waits for its path.
    picture: Option<Output>,
    /// The last result that was opened or saved, with its file.
    pub result_file: Option<(Subject, PathBuf)>,
}

impl App {
    pub(super) fn offers(&self) -> Offers {
        let result = self.bench.shown_result().is_some();
        let [has_answer, has_table] = self.tabs.sweep.has_answer_and_table();
        let (figure, is_timeless) = match self.view.tab {
            _ if self.is_asking() => (false, true),
            Tab::Draw => (!self.shows_sketch(), !(result && self.view.draw.shows_result)),
            Tab::Results => (result, false),
            Tab::Elements => (result && !self.shows_element_table(), false),
            Tab::Grid => (result, self.view.grid.part == GridPart::Solver),
            Tab::Compare => {
                (self.compared().is_some() && !self.shows_sketch(), self.view.compare.part == ComparePart::Solver)
            }
            Tab::Sweep => (has_answer, true),
        };
        let is_outdated = self.bench.staleness().is_some();
        let numbers = if self.view.tab == Tab::Sweep { has_table } else { self.charted().is_some() };
        Offers { result, is_outdated, numbers, figure, movie: figure && !is_timeless }
    }

    /// What the charts of the present tab show, unless that is a sketch.
    fn charted(&self) -> Option<Charted> {
        match self.view.tab {
            _ if self.shows_sketch() || self.is_asking() => None,
            Tab::Results => self.bench.shown_result().and(self.tabs.results.charted()),
            Tab::Grid if self.view.grid.part == GridPart::Solver => {
                Some(Charted::Slabs(vec![(String::new(), self.bench.shown_result()?.clone())]))
            }
            Tab::Compare => self.compared().and(self.tabs.compare.charted(&self.view.compare)),
            Tab::Elements if !self.shows_element_table() => {
                Some(self.tabs.elements.charted(self.bench.shown_result()?))
            }
            Tab::Draw | Tab::Grid | Tab::Sweep | Tab::Elements => None,
        }
    }

    /// What has to be said of a file that does not hold what is set and shown.
    fn caveat(&self, purpose: Purpose) -> Option<&'static str> {
        let is_of_view = matches!(purpose, Purpose::ExportPicture(_) | Purpose::ExportData("csv"));
        let holds_present_run = match purpose {
            _ if is_of_view => self.shows_present_run(),
            Purpose::SaveResult | Purpose::ExportData(_) => true,
            _ => false,
        };
        if holds_present_run && self.bench.staleness().is_some() {
            Some("It holds an outdated run: the scenario or the accuracy has changed since.")
        } else if holds_present_run && !self.shows_present_run() && self.view.tab != Tab::Draw {
            Some("It holds the present run, which is not in this tab.")
        } else {
            None
        }
    }

    /// The present tab, as it is set up.
    pub(super) fn film(&self) -> Option<Film> {
        let (result, view, line) = (self.bench.shown_result(), &self.view, self.view.viewpoint.line);
        match view.tab {
            _ if self.is_asking() || self.shows_sketch() => None,
            Tab::Draw => self.tabs.draw.film(),
            Tab::Results => Some(self.tabs.results.film(result?, &view.results, line)),
            Tab::Grid => Some(self.tabs.grid.film(result?, &view.grid, line)),
            Tab::Compare => Some(self.tabs.compare.film(self.compared()?, &view.compare)),
            Tab::Elements if self.shows_element_table() => None,
            Tab::Elements => Some(Request::new(views::View::Ore, result?).film(result?)),
            Tab::Sweep => self.tabs.sweep.film(),
        }
    }

    pub(super) fn open_export(&mut self, is_movie: bool) {
        let (time, layout) = (self.timeline.wanted, self.store.preferences.layout);
        let caveat = self.caveat(Purpose::ExportPicture(""));
        match self.film() {
            Some(film) => {
                self.dialog = Some(Dialog::Export(Box::new(Export::new(film, time, is_movie, layout, caveat))))
            }
            None if self.shows_sketch() => self.notices.tell(names::sentence(NO_SKETCHES) + "."),
            None => self.notices.tell("This tab has nothing to export yet."),
        }
    }

    pub(super) fn export_picture(&mut self, film: Film, choices: Choices, extension: &'static str) {
        if FIGURES.contains(&extension) {
            self.store.prefer(Preferences { layout: Some(choices.layout), ..self.store.preferences });
        }
        self.filing.picture = Some(Output::Picture(film, choices));
        self.ask_for_path(Purpose::ExportPicture(extension));
    }

    fn output(&self, purpose: Purpose) -> Option<Output> {
        let document = &self.bench.document;
        Some(match purpose {
            Purpose::Open
            | Purpose::ImportLog
            | Purpose::ImportSection
            | Purpose::LayerTable(_)
            | Purpose::History(_)
            | Purpose::Backdrop
            | Purpose::Elements => {
                return None;
            }
            Purpose::SaveScenario => Output::Scenario(document.lineage(), Box::new(document.scenario.clone())),
            Purpose::SaveLesson => Output::Lesson(self.draft.clone()?),
            Purpose::SaveResult => Output::Result(self.bench.shown_result()?.clone()),
            Purpose::ExportPicture(_) => self.filing.picture.clone()?,
            Purpose::SweepFolder => self.tabs.sweep.output()?,
            Purpose::ExportData("csv") if self.view.tab == Tab::Sweep => {
                Output::SweepTable(Box::new(self.tabs.sweep.state()?))
            }
            Purpose::ExportData("csv") => Output::Numbers(self.charted()?),
            Purpose::ExportData(_) => {
                let result = self.bench.shown_result()?;
                let on_maps = self.view.results.choices.iter().map(|choice| choice.field.within(result.scenario()));
                Output::Data(result.clone(), on_maps.filter(|field| field.tracer().is_some()).collect())
            }
        })
    }

    fn suggestion(&self, purpose: Purpose) -> PathBuf {
        let document = &self.bench.document;
        let folder = chooser::folder_near(document.path().or(self.store.recent.first()));
        let of_lesson = self
            .draft
            .as_ref()
            .filter(|_| purpose == Purpose::SaveLesson)
            .map(|draft| format!("lesson {}", draft.title));
        let words = of_lesson
            .as_ref()
            .unwrap_or(&document.scenario.title)
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty());
        let words: Vec<String> = words.take(8).map(str::to_lowercase).collect();
        let own = document
            .path()
            .filter(|_| of_lesson.is_none())
            .and_then(|path| path.file_stem())
            .map(|stem| stem.to_string_lossy().into_owned());
        let name = own.unwrap_or_else(|| if words.is_empty() { "porowave".into() } else { words.join("-") });
        match (purpose, purpose.extensions().first()) {
            (Purpose::Open, _) if let Some(failed) = &self.filing.failed => failed.clone(),
            _ if !purpose.writes() => folder.join(""),
            (_, Some(extension)) => folder.join(name).with_added_extension(extension),
            (_, None) => folder.join(format!("{name}-sweep")),
        }
    }

    pub(super) fn type_path(&mut self, purpose: Purpose) {
        self.dialog = Some(Dialog::Path(PathDialog::new(purpose, self.suggestion(purpose))));
    }

    pub(super) fn ask_for_path(&mut self, purpose: Purpose) {
        if self.filing.lacks_dialog || self.store.preferences.always_type_paths {
            self.type_path(purpose);
        } else {
            self.filing.files.ask(&self.jobs, purpose, self.suggestion(purpose));
        }
    }

    /// Saves the scenario to its file, and asks for one if it has none.
    pub(super) fn save(&mut self) {
        match self.bench.document.path().cloned() {
            Some(path) => self.use_path(Purpose::SaveScenario, path),
            None => self.ask_for_path(Purpose::SaveScenario),
        }
    }

    pub(super) fn use_path(&mut self, purpose: Purpose, path: PathBuf) {
        match purpose {
            Purpose::Open if !purpose::is_importable(&path) || files::sweep_at(&path).is_some() => {
                self.filing.failed = Some(path.clone());
                self.filing.files.read(&self.jobs, path);
            }
            Purpose::Open if self.shows_element_table() => self.use_path(Purpose::Elements, path),
            Purpose::Elements => {
                self.filing.files.read_elements(&self.jobs, self.bench.document.scenario.tracer_names(), path);
            }
            Purpose::Open => self.filing.files.recognise(&self.jobs, path, None),
            Purpose::ImportSection => self.filing.files.recognise(&self.jobs, path, Some(section::Kind::Picks)),
            Purpose::ImportLog => self.dialog = Some(Dialog::Import(Box::new(Import::new(path)))),
            Purpose::Backdrop => self.filing.files.read_backdrop(&self.jobs, path),
            Purpose::LayerTable(layer) => {
                self.filing.files.read_table(&self.jobs, layer, self.bench.document.scenario.domain, path)
            }
            Purpose::History(index) => {
                let scenario = &self.bench.document.scenario;
                if let Some((key, _)) = scenario.histories().into_iter().nth(index) {
                    self.filing.files.read_history(&self.jobs, key, scenario.unit_context(), path);
                }
            }
            _ => match self.output(purpose) {
                Some(output) => self.filing.files.write(&self.jobs, output, path, self.caveat(purpose)),
                None if self.bench.sketch_mark().is_some() => self.notices.fail(Error::input(NO_SKETCHES)),
                None => self.notices.fail(Error::input("there is nothing to write yet; press Run first")),
            },
        }
    }

    pub(super) fn use_table(&mut self, layer: usize, table: PorosityTable) {
        match self.bench.document.scenario.layers.get_mut(layer) {
            Some(layer) => layer.table = Some(table),
            None => self.notices.fail(Error::input("the table's layer has been deleted")),
        }
    }

    pub(super) fn arrivals(&self, ctx: &egui::Context) -> Commands {
        let command = |arrival| match arrival {
            Arrival::File(path) => Command::UsePath(Purpose::Open, path),
            Arrival::Link(link) => Command::FollowLink(link),
            Arrival::Copied { length, is_copied } => Command::TellOfLink { length, is_copied },
        };
        Commands(window::arrivals(ctx).into_iter().map(command).collect())
    }

    pub(super) fn attend_to_files(&mut self, ctx: &egui::Context) {
        for done in self.filing.files.poll() {
            if let Err(error) = done.and_then(|done| self.finish(ctx, done)) {
                // The window does not close over a file that was not written.
                self.keeper.closes_after_saving = false;
                self.dialog.take_if(|dialog| matches!(dialog, Dialog::Closing));
                self.notices.fail(error);
            }
        }
    }

    fn finish(&mut self, ctx: &egui::Context, done: Done) -> Result<()> {
        match done {
            Done::Answered(purpose, Answer::Chosen(path)) => {
                // The desktop has asked about the name as it was given, not about the completed one.
                let completed = purpose.completed(path.clone());
                if completed != path && (path.extension().is_some() || chooser::look_at(&completed) == Found::File) {
                    self.dialog = Some(Dialog::Path(PathDialog::new(purpose, path)));
                } else {
                    self.use_path(purpose, completed);
                }
            }
            Done::Answered(purpose, Answer::NoDialog) => {
                self.filing.lacks_dialog = true;
                self.type_path(purpose);
            }
            Done::Answered(_, Answer::Cancelled) => self.keeper.closes_after_saving = false,
            Done::Read(input, path) => {
                self.store.remember(&path);
                self.filing.failed = None;
                match input {
                    Input::Scenario(scenario) => self.load(*scenario, Some(path)),
                    Input::Sweep(state) => {
                        self.return_to_sweep((*state.sweep.base).clone(), state.sweep.settings);
                        self.view.results.marks.probes.clone_from(&state.sweep.probes);
                        self.tabs.sweep.open(&self.jobs, *state, false);
                    }
                    Input::Lesson(lesson) => self.go_to_step(lesson, 0),
                    Input::Result(result) => {
                        self.filing.result_file = Some((result.clone(), path));
                        self.show_result(result);
                    }
                }
                self.restore_last_view();
            }
            Done::LastResult(read) => self.take_last_result(read),
            Done::Recognised(path, None) => self.use_path(Purpose::ImportLog, path),
            Done::Recognised(path, Some(kind)) => {
                self.dialog = Some(Dialog::Section(Box::new(SectionImport::new(path, kind))))
            }
            Done::Table(layer, table) => self.use_table(layer, table),
            Done::Grid(layer, open, path) => {
                let placing = Placing::new(layer, open, path, &self.bench.document.scenario);
                self.dialog = Some(Dialog::Placing(Box::new(placing)));
            }
            Done::History(key, history) => {
                let own = self.bench.document.scenario.history_mut(&key);
                *own.ok_or_else(|| Error::input("what the history was meant for has been removed"))? = history;
            }
            Done::Elements(sheet) => {
                let taken = sheet.apply(&mut self.bench.document.scenario)?;
                self.bench.settle();
                self.follow_edit();
                self.carry_out(ctx, elements::news_of(taken));
            }
            Done::Backdrop(image) => self.tabs.draw.backdrop = Some(Backdrop::new(image)),
            Done::Written { output, path, warning } => {
                let verb = match output {
                    _ if IS_BROWSER => "Downloaded",
                    Output::Scenario(..) | Output::Result(_) | Output::Lesson(_) => "Saved",
                    _ => "Wrote",
                };
                let warning = warning.map_or(String::new(), |warning| format!(". {warning}"));
                self.notices.tell(format!("{verb} {}{warning}", path.display()));
                match output {
                    Output::Scenario(lineage, scenario) => {
                        self.store.remember(&path);
                        self.bench.document.mark_saved(lineage, *scenario, path);
                        if std::mem::take(&mut self.keeper.closes_after_saving) {
                            ctx.send_viewport_cmd(ViewportCommand::Close);
                        }
                    }
                    Output::Result(result) => {
                        self.store.remember(&path);
                        self.filing.result_file = Some((result, path));
                    }
                    Output::Lesson(_) => self.store.remember(&path),
                    Output::Sweep(state) => {
                        self.store.remember(&path);
                        self.tabs.sweep.note_saved(&state, &path);
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }
}
