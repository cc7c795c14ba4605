//! The choices of method.

use eframe::egui;

use crate::gui::widgets::{Form, KeyForm, shelf};
use crate::scenario::Scenario;
use crate::solution::{Method, Settings};

const USUAL_GRID_CELLS: usize = 64;
const USUAL_COLUMN_CELLS: usize = 600;
const USUAL_CELL_LIMIT: usize = 20_000;

pub fn show(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario, settings: &mut Settings) {
    let cells = if scenario.domain.is_column() { USUAL_COLUMN_CELLS } else { USUAL_GRID_CELLS };
    let adaptive = shelf::last(ui, "space-time", Some(*settings).filter(|own| own.is_space_time()));
    // A number of cells that suits a column is far too many for a section.
    let baseline = shelf::last(ui, &format!("baseline of {cells}"), Some(*settings).filter(|own| !own.is_space_time()));
    let methods = [
        ("space-time", adaptive.unwrap_or_default()),
        ("finite differences", baseline.unwrap_or(Settings::finite_difference(cells))),
    ];
    let meaning =
        "The paper's adaptive method keeps jumps exact. The classical baseline smears them over its uniform grid.";
    Form::choice(ui, ["Method", meaning], settings, &methods);
    match &mut settings.0 {
        Method::FiniteDifference { cells } => {
            form.count(ui, "cells", ["Cells", "Across a section, or along a column."], cells)
        }
        Method::SpaceTime { tolerance } => {
            form.number(
                ui,
                "tolerance",
                ["Tolerance", "The relative error to stay under. The accuracy levels set it."],
                tolerance,
            );
            let keys = KeyForm::new(form, scenario.domain);
            let choices = &mut scenario.solver;
            keys.show_others(ui, "solver", choices, &["max_cells"]);
            let mut is_limited = choices.max_cells.is_some();
            ui.checkbox(&mut is_limited, "Own limit on cells")
                .on_hover_text("A higher limit lets a hard run resolve more, and take longer.");
            let limit = shelf::last(ui, "solver.max_cells", choices.max_cells);
            choices.max_cells = is_limited.then(|| limit.unwrap_or(USUAL_CELL_LIMIT));
            keys.show(ui, "solver", choices, &["max_cells"]);
        }
    }
    if let Err(error) = settings.check(scenario) {
        Form::explain(ui, &format!("Cannot run: {error}"));
    }
}

pub fn local_steps(ui: &mut egui::Ui, scenario: &mut Scenario) {
    let units = scenario.units();
    let keys = KeyForm::new(Form::plain(&units), scenario.domain);
    keys.show(ui, "solver", &mut scenario.solver, &["local_time_steps"]);
}
