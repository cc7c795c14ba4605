//! How the file of a section is read.

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui;

use super::super::file_choices::{self, LENGTH_UNITS};
use crate::gui::platform::files;
use crate::gui::style;
use crate::gui::widgets::Form;
use crate::gui::work::jobs::{Jobs, Latest};
use crate::input::grid_file::OpenChoices;
use crate::io::section::{Choices, Geology, Kind, Vertical};
use crate::scenario::units::Units;

#[derive(Clone, PartialEq)]
struct Question {
    path: PathBuf,
    kind: Kind,
    choices: Choices,
}

struct Answer {
    open: OpenChoices,
    /// Those of a table of picks.
    columns: Vec<String>,
    geology: Result<Arc<Geology>, String>,
}

pub struct Reading {
    question: Question,
    answer: Latest<Question, Answer>,
}

fn read(Question { path, kind, choices }: &Question) -> Answer {
    let (columns, geology) = files::read_section(path, *kind, choices);
    Answer {
        open: files::open_choices(path),
        columns,
        geology: geology.map(Arc::new).map_err(|error| error.to_string()),
    }
}

impl Reading {
    pub fn new(path: PathBuf, kind: Kind) -> Self {
        Self {
            question: Question { path, kind, choices: Choices { least_cells: 1, ..Choices::default() } },
            answer: Latest::default(),
        }
    }

    pub fn file_name(&self) -> String {
        self.question.path.file_name().unwrap_or_default().display().to_string()
    }

    /// The newest, which may be of earlier choices.
    pub fn geology(&mut self, jobs: &Jobs) -> Option<Result<Arc<Geology>, String>> {
        self.answer.ask(jobs, self.question.clone(), read).map(|(_, answer)| answer.geology.clone())
    }

    pub fn is_current(&self) -> bool {
        self.answer.answer().is_some_and(|(answered, _)| *answered == self.question)
    }

    pub fn show(&mut self, ui: &mut egui::Ui, units: &Units) {
        let Question { kind, choices, .. } = &mut self.question;
        let Some((_, answer)) = self.answer.answer().filter(|_| *kind != Kind::Drawing) else { return };
        style::subheading(ui, "File");
        Form::choice(
            ui,
            ["It holds", "What its numbers are."],
            kind,
            &[("picks", Kind::Picks), ("facies", Kind::Facies)],
        );
        if *kind == Kind::Facies {
            file_choices::matrix(ui, &answer.open, &mut choices.matrix, units);
            let texts =
                ["Cells in a patch", "At least. Smaller patches join their neighbours, which makes a run quicker."];
            Form::plain(units).count(ui, "smallest patch", texts, &mut choices.least_cells);
            return;
        }
        let (picks, likeliest, of_file) = (&mut choices.picks, "the likeliest", "as the file says");
        if answer.open.sheets.len() > 1 {
            file_choices::name(
                ui,
                ["Sheet", "The one with the picks."],
                likeliest,
                &mut choices.matrix.sheet,
                &answer.open.sheets,
            );
        }
        file_choices::name(
            ui,
            ["Names from", "The column that tells horizons apart."],
            likeliest,
            &mut picks.horizon,
            &answer.columns,
        );
        file_choices::name(
            ui,
            ["Distance from", "The column of distances along the section."],
            likeliest,
            &mut picks.x,
            &answer.columns,
        );
        file_choices::name(ui, ["Distance in", "Its unit."], of_file, &mut picks.x_unit, &LENGTH_UNITS);
        file_choices::name(
            ui,
            ["Picks from", "The column of depths or elevations."],
            likeliest,
            &mut picks.depth,
            &answer.columns,
        );
        file_choices::name(ui, ["Picks in", "Its unit."], of_file, &mut picks.depth_unit, &LENGTH_UNITS);
        let senses = [(of_file, None), ("depths", Some(Vertical::Depth)), ("elevations", Some(Vertical::Elevation))];
        Form::choice(ui, ["Picks are", "Depths grow downward, and elevations upward."], &mut picks.vertical, &senses);
    }
}
