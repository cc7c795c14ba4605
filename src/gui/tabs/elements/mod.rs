//! The Elements tab: the table of tracers by layers, and what the run has made of them.

mod budget;
mod table;
mod tools;

use eframe::egui;

use super::frame;
use crate::gui::command::Commands;
use crate::gui::state::document::Document;
use crate::gui::state::view::ElementsPart;
use crate::gui::widgets::Stage;
use crate::gui::widgets::buttons::{self, Segment};
use crate::io::export::charted::Charted;
use crate::render::Subject;
pub use tools::news_of;

#[derive(Default)]
pub struct Elements {
    table: table::Table,
    budget: budget::BudgetView,
}

impl Elements {
    pub fn show(
        &mut self,
        ui: &mut egui::Ui,
        stage: &Stage,
        document: &mut Document,
        result: Option<&Subject>,
        part: &mut ElementsPart,
        takes_paste: bool,
    ) -> Commands {
        let mut commands = Commands::default();
        ui.horizontal_wrapped(|ui| {
            let parts = [
                Segment::new(ElementsPart::Table, "Table", "What each rock and fluid has at the start"),
                Segment::new(ElementsPart::Budget, "Gains and ore", "What the flow has made of it by the time shown"),
            ];
            buttons::joined(ui, part, &parts);
            ui.separator();
            commands = match part {
                ElementsPart::Table => tools::show(ui, &mut document.scenario, &mut self.table.sides),
                ElementsPart::Budget => self.budget.tools(ui, document, result.is_some()),
            };
        });
        match (*part, result) {
            (ElementsPart::Table, _) => commands.append(self.table.show(ui, stage, document, takes_paste)),
            (ElementsPart::Budget, Some(result)) => self.budget.show(ui, stage, result),
            (ElementsPart::Budget, None) => frame::placeholder(ui, "Press Run to solve the scenario."),
        }
        commands
    }

    pub fn charted(&self, result: &Subject) -> Charted {
        self.budget.charted(result)
    }
}
