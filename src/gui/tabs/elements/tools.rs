//! The buttons over the table of elements, and the menus of its columns.

use eframe::egui::{self, PopupCloseBehavior, RichText};

use crate::gui::command::{Command, Commands};
use crate::gui::platform::IS_BROWSER;
use crate::gui::state::purpose::Purpose;
use crate::gui::style::Icon;
use crate::gui::widgets::buttons;
use crate::io::table::inert;
use crate::scenario::elements::{Column, Filler, Host, Taken, library};
use crate::scenario::{Boundary, Scenario, Side, Tracer};

/// So many reasons are given for what was left out.
const MOST_REASONS: usize = 3;

pub fn news_of(Taken { count, added, left_out }: Taken) -> Command {
    let plural = if count == 1 { "" } else { "s" };
    let added = if added.is_empty() { String::new() } else { format!(", and has added {}", added.join(", ")) };
    let news = format!("The table has taken {count} value{plural}{added}.");
    let more = left_out.len().checked_sub(MOST_REASONS + 1).map(|others| format!("and {} more", others + 1));
    let reasons: Vec<String> = left_out.into_iter().take(MOST_REASONS).chain(more).collect();
    if reasons.is_empty() {
        Command::Tell(news)
    } else {
        Command::Refuse(format!("{news} Left out: {}", reasons.join("; ")))
    }
}

/// `sides` are those whose inflow has a column even while it is empty.
pub fn show(ui: &mut egui::Ui, scenario: &mut Scenario, sides: &mut Vec<Side>) -> Commands {
    let mut commands = Commands::default();
    let button = ui.button("+ Elements");
    egui::Popup::menu(&button).close_behavior(PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
        commands.0.extend(add_elements(ui, scenario).err().map(Command::Refuse));
    });
    let button = ui.button("+ Inflow").on_hover_text("Give the fluid that enters through a side a composition");
    egui::Popup::menu(&button).show(|ui| {
        let is_listed = |side: &Side| !side.is_upright() || !scenario.domain.is_column();
        for side in Side::ALL.into_iter().rev().filter(is_listed) {
            let is_open = scenario.boundary[side as usize] != Boundary::Closed;
            let item = ui.add_enabled(is_open, egui::Button::new(format!("At the {}", side.key())));
            sides.extend(item.on_disabled_hover_text("That side is closed").clicked().then_some(side));
        }
    });
    ui.separator();
    let meaning = "Cells from a spreadsheet, under titles such as “Element”, “D” and “Layer 1 (ppm)”";
    // A page may read the clipboard only on its keys.
    if !IS_BROWSER && buttons::tool_unless(ui, None, Icon::ClipboardPaste, ["Paste"; 2], meaning) {
        ui.ctx().send_viewport_cmd(egui::ViewportCommand::RequestPaste);
    }
    let loads =
        buttons::tool_unless(ui, None, Icon::FolderOpen, ["Load…"; 2], "The same from a CSV file or a workbook");
    commands.add_if(loads, Command::AskForPath(Purpose::Elements));
    if buttons::tool_unless(ui, None, Icon::Copy, ["Copy"; 2], "The whole table, for a spreadsheet") {
        let line = |row: &Vec<String>| {
            row.iter().map(|cell| inert(&cell.replace(char::is_control, " "))).collect::<Vec<_>>().join("\t")
        };
        ui.ctx().copy_text(scenario.element_rows().iter().map(|row| line(row) + "\n").collect());
        commands
            .add(Command::Tell("The table is on the clipboard. Fill it in a spreadsheet, and paste it back.".into()));
    }
    commands
}

fn add_elements(ui: &mut egui::Ui, scenario: &mut Scenario) -> Result<(), String> {
    let mut wanted = Vec::new();
    ui.weak("As they are in depleted peridotite");
    egui::Grid::new("library").min_col_width(0.0).spacing([2.0, 2.0]).show(ui, |ui| {
        for (index, symbol) in library::symbols().into_iter().enumerate() {
            let listed = scenario.tracers.iter().position(|tracer| tracer.name == symbol);
            let button = ui.add(egui::Button::selectable(listed.is_some(), symbol).min_size(egui::vec2(40.0, 0.0)));
            match listed {
                _ if !button.clicked() => {}
                Some(index) if scenario.tracers.len() > 1 => scenario.remove_tracer(index),
                _ => wanted.push(Tracer::from_library(symbol)),
            }
            if index % 5 == 4 {
                ui.end_row();
            }
        }
    });
    if ui.button("All 25").clicked() {
        wanted.extend(library::symbols().map(Tracer::from_library));
        ui.close();
    }
    ui.separator();
    if ui.button("Another tracer").on_hover_text("One that you name and fill in").clicked() {
        let taken = scenario.tracer_names();
        let name = (taken.len() + 1..).map(|number| format!("tracer {number}")).find(|name| !taken.contains(name));
        let last = scenario.tracers[taken.len() - 1].clone();
        scenario.push_tracer(Tracer { name: name.unwrap_or_default(), partition: 0.1, concentration: None, ..last })?;
        ui.close();
    }
    wanted.into_iter().try_for_each(|tracer| scenario.add_tracer(tracer?).map(drop))
}

/// Returns whether the column has been emptied too.
pub fn column_menu(ui: &mut egui::Ui, scenario: &mut Scenario, column: Column) -> (Commands, bool) {
    let mut commands = Commands::default();
    ui.weak("Fill from the library");
    for filler in Filler::all(column.property) {
        let [_, label, citation] = filler.description();
        let short = citation.rsplit("after ").next().unwrap_or(citation);
        let item = ui.add(egui::Button::new(label).right_text(RichText::new(short).weak().small()));
        ui.ctx().accesskit_node_builder(item.id, |node| node.set_label(format!("Fill with {label}")));
        if item.on_hover_text(citation).clicked() {
            let lacking = filler.fill(scenario, column);
            commands.add(match lacking.len() {
                0 => Command::Tell(format!("Filled with {label}. {citation}.")),
                _ => Command::Refuse(format!(
                    "the library has no element {}, so that row is unchanged; “+ Elements” lists those that it has",
                    lacking.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(" or ")
                )),
            });
        }
    }
    if column == Host::AnyRock.partition() {
        return (commands, false);
    }
    ui.separator();
    let is_emptied =
        ui.button(if matches!(column.host, Host::Region(_)) { "As any rock" } else { "Empty the column" }).clicked();
    (0..scenario.tracers.len()).filter(|_| is_emptied).for_each(|tracer| column.set(scenario, tracer, None));
    (commands, is_emptied)
}
