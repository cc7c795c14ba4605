//! Which matrix or picture of porosity a file is to give, where it lies, and what its greys mean.

use std::path::PathBuf;

use eframe::egui;

use super::file_choices;
use crate::geometry::Bounds;
use crate::gui::command::{Command, Commands};
use crate::gui::platform::files;
use crate::gui::widgets::Form;
use crate::gui::work::jobs::{Jobs, Latest};
use crate::gui::{names, style};
use crate::input::grid_file::OpenChoices;
use crate::input::matrix::MatrixChoices;
use crate::scenario::table_file::TableFile;
use crate::scenario::{Domain, PorosityTable, Scenario};

#[derive(Clone, PartialEq)]
struct Question {
    path: PathBuf,
    choices: MatrixChoices,
    domain: Domain,
}

pub struct Placing {
    layer: usize,
    open: OpenChoices,
    question: Question,
    answer: Latest<Question, Result<TableFile, String>>,
    area: Bounds,
    /// The porosities of black and of white, for a picture.
    greys: [f64; 2],
    refusal: Option<String>,
}

impl Placing {
    pub fn new(layer: usize, open: OpenChoices, path: PathBuf, scenario: &Scenario) -> Self {
        let porosity = scenario.layers.get(layer).map_or(0.1, |layer| layer.material.porosity);
        Self {
            layer,
            open,
            question: Question { path, choices: MatrixChoices::default(), domain: scenario.domain },
            answer: Latest::default(),
            area: scenario.domain.bounds(),
            greys: [porosity / 2.0, porosity],
            refusal: None,
        }
    }

    pub fn show(&mut self, ui: &mut egui::Ui, jobs: &Jobs, scenario: &Scenario) -> Commands {
        ui.set_width(400.0);
        let name = self.question.path.file_name().unwrap_or_default().display().to_string();
        super::heading::show(ui, &format!("Porosity from {}", names::shortened(&name, 24)));
        let (units, mut commands) = (scenario.units(), Commands::default());
        file_choices::matrix(ui, &self.open, &mut self.question.choices, &units);
        let read =
            |own: &Question| files::read_table(&own.path, &own.choices, own.domain).map_err(|error| error.to_string());
        let (answered, file) = match self.answer.ask(jobs, self.question.clone(), read) {
            Some((answered, Ok(file))) => (answered, file),
            Some((_, Err(reason))) => {
                Form::explain(ui, reason);
                return commands;
            }
            None => {
                ui.label("Reading…");
                return commands;
            }
        };
        let (form, Bounds { min, max }) = (Form::plain(&units), &mut self.area);
        if let TableFile::Porosities(matrix) | TableFile::Greys(matrix) = file {
            ui.label(format!("It is {} cells across and {} high.", matrix.columns, matrix.rows()));
            let edge = "Beyond its edges the table is constant.";
            if !scenario.domain.is_column() {
                form.number(ui, "left edge_km.1", ["Left edge", edge], &mut min.x);
                form.number(ui, "right edge_km.1", ["Right edge", edge], &mut max.x);
            }
            form.number(ui, "top edge_km.2", ["Top edge", edge], &mut max.y);
            form.number(ui, "bottom edge_km.2", ["Bottom edge", edge], &mut min.y);
        }
        if let (TableFile::Greys(_), [black, white]) = (file, &mut self.greys) {
            let meaning = "The porosity of this shade. Greys lie evenly between.";
            form.number(ui, "porosity of black", ["Black is", meaning], black);
            form.number(ui, "porosity of white", ["White is", meaning], white);
        }
        self.refusal.iter().for_each(|reason| Form::explain(ui, reason));
        if ui.add_enabled(*answered == self.question, style::primary("Use this table")).clicked() {
            match placed(file, self.area, self.greys, scenario.domain) {
                Ok(table) => {
                    commands.add(Command::UseTable(self.layer, table));
                    ui.close();
                }
                Err(cause) => self.refusal = Some(format!("The table {cause}")),
            }
        }
        commands
    }
}

fn placed(file: &TableFile, area: Bounds, greys: [f64; 2], domain: Domain) -> Result<PorosityTable, String> {
    let size = area.size();
    match file {
        TableFile::Placed(table) => Ok(table.clone()),
        _ if !(size.y > 0.0 && (size.x > 0.0 || domain.is_column()) && size.sum().is_finite()) => {
            Err("needs its edges in order".into())
        }
        TableFile::Greys(matrix) => matrix.between(greys).table(area, domain),
        TableFile::Porosities(matrix) => matrix.table(area, domain),
    }
}
