//! The choices of method.

use eframe::egui;

use crate::gui::widgets::{Form, KeyForm};
use crate::scenario::Scenario;
use crate::solution::{Method, Settings};

const USUAL_GRID_CELLS: usize = 64;
const USUAL_COLUMN_CELLS: usize = 600;
const USUAL_CELL_LIMIT: usize = 20_000;

pub fn show(ui: &mut egui::Ui, form: Form, scenario: &mut Scenario, settings: &mut Settings) {
    let mut is_baseline = matches!(settings.0, Method::FiniteDifference { .. });
    let meaning =
        "The paper's adaptive method keeps jumps exact. The classical baseline smears them over its uniform grid.";
    Form::choice(ui, ["Method", meaning], &mut is_baseline, &[("space-time", false), ("finite differences", true)]);
    if is_baseline != matches!(settings.0, Method::FiniteDifference { .. }) {
        let cells = if scenario.domain.is_column() { USUAL_COLUMN_CELLS } else { USUAL_GRID_CELLS };
        *settings = if is_baseline { Settings::finite_difference(cells) } else { Settings::default() };
    }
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
            let keys = KeyForm::new(form, scenario.domain, &[]);
            let choices = &mut scenario.solver;
            keys.show_others(ui, "solver", choices, &["max_cells"]);
            let mut is_limited = choices.max_cells.is_some();
            ui.checkbox(&mut is_limited, "Own limit on cells")
                .on_hover_text("A higher limit lets a hard run resolve more, and take longer.");
            choices.max_cells = is_limited.then(|| choices.max_cells.unwrap_or(USUAL_CELL_LIMIT));
            keys.show(ui, "solver", choices, &["max_cells"]);
        }
    }
    if let Err(error) = settings.check(scenario) {
        form.complain(ui, "", Some(format!("Cannot run: {error}")));
    }
}

pub fn local_steps(ui: &mut egui::Ui, scenario: &mut Scenario) {
    let units = scenario.units();
    let keys = KeyForm::new(Form { problems: &[], units: &units }, scenario.domain, &[]);
    keys.show(ui, "solver", &mut scenario.solver, &["local_time_steps"]);
}
