//! The table of tracers by layers.

use eframe::egui::{self, RichText};

use super::tools;
use crate::gui::command::{Command, Commands};
use crate::gui::names;
use crate::gui::state::document::Document;
use crate::gui::style::Icon;
use crate::gui::tabs::frame;
use crate::gui::widgets::{Entered, Sheet, Stage, buttons, choices, kind_of_number, name_entry, tracer_entry};
use crate::scenario::elements::{Column, Host, Property};
use crate::scenario::{Choice, ConcentrationUnit, PartitionBasis, Problem, Scenario, Side, keys};

/// The title, key and width of the columns that say what a row is.
const LEADING: [(&str, &str, f32); 3] =
    [("Name", "name", 122.0), ("Unit", "unit", 66.0), ("Partition by", "partition_by", 82.0)];
const WIDTH: f32 = 96.0;
/// What a field's frame takes of its cell.
const FRAME: f32 = 10.0;
const HINT: &str = "Grey values are inherited. A column's title fills it from the library, and cells from a spreadsheet can be pasted.";

#[derive(Default)]
pub struct Table {
    /// Those whose inflow has a column even while it is empty.
    pub sides: Vec<Side>,
    /// That of the scenario which they were asked for.
    lineage: usize,
    /// The cell that was being typed in, by its column and its tracer.
    focus: Option<(Column, usize)>,
}

/// What the cells of one frame have to say.
#[derive(Default)]
struct Outcome {
    commands: Commands,
    complaint: Option<String>,
    removed: Option<usize>,
}

impl Outcome {
    /// Marks a field whose text was refused, or whose value cannot work.
    fn judge(&mut self, ui: &egui::Ui, key: &str, problems: &[Problem], Entered { response, refusal }: Entered) {
        if refusal.is_some() || problems.iter().any(|problem| problem.key == key) {
            let rim = egui::Stroke::new(1.5, ui.visuals().error_fg_color);
            ui.painter().rect_stroke(response.rect, 2, rim, egui::StrokeKind::Inside);
        }
        self.complaint = refusal.or(self.complaint.take());
    }
}

impl Table {
    pub fn show(&mut self, ui: &mut egui::Ui, stage: &Stage, document: &mut Document, takes_paste: bool) -> Commands {
        if std::mem::replace(&mut self.lineage, document.lineage()) != self.lineage {
            self.sides.clear();
        }
        let Document { scenario, problems, .. } = document;
        let mut outcome = Outcome::default();
        if takes_paste {
            outcome.commands.0.extend(self.paste(ui, scenario));
        }
        let columns = self.columns(scenario);
        let widths: Vec<f32> = LEADING.iter().map(|&(.., width)| width).chain(columns.iter().map(|_| WIDTH)).collect();
        let of_host = |own: &[Column]| (names::for_display(&own[0].host.name(scenario)), own.len());
        let hosts = columns.chunk_by(|a, b| a.host == b.host).map(of_host);
        let groups: Vec<(String, usize)> =
            [("Element".into(), 1), (String::new(), 2)].into_iter().chain(hosts).collect();
        let sheet =
            Sheet { name: "elements", widths: &widths, frozen: 1, groups: &groups, rows: scenario.tracers.len() };

        let (area, footer) = frame::split_off_footer(ui, stage);
        self.focus = None;
        sheet.show(ui, area, |ui, row, index| match (row, index.checked_sub(LEADING.len()).map(|own| columns[own])) {
            (None, None) => {
                let (title, key, _) = LEADING[index];
                ui.weak(title).on_hover_text(keys::find(&format!("tracer.1.{key}")).map_or("", |key| key.help));
            }
            (None, Some(column)) => outcome.commands.append(self.title(ui, scenario, column)),
            (Some(tracer), None) if index == 0 => name(ui, scenario, tracer, problems, &mut outcome),
            (Some(tracer), None) if index == 1 => unit(ui, scenario, tracer),
            (Some(tracer), None) => outcome.commands.0.extend(basis(ui, scenario, tracer)),
            (Some(tracer), Some(column)) => {
                let entered = tracer_entry(ui, scenario, column, tracer, WIDTH - FRAME);
                self.focus = entered.response.has_focus().then_some((column, tracer)).or(self.focus);
                outcome.judge(ui, &column.key(scenario, tracer), problems, entered);
            }
        });
        outcome.removed.into_iter().for_each(|tracer| scenario.remove_tracer(tracer));
        let complaint =
            outcome.complaint.map(|text| RichText::new(names::advice(&text) + ".").color(ui.visuals().error_fg_color));
        frame::footer(ui, footer, complaint.unwrap_or(RichText::new(HINT).weak()));
        outcome.commands
    }

    fn columns(&self, scenario: &Scenario) -> Vec<Column> {
        let is_shown = |column: &Column| match column.host {
            Host::Inflow(side) => self.sides.contains(&side) || !scenario.inflow.0[side as usize].is_empty(),
            _ => true,
        };
        scenario.tracer_columns().into_iter().filter(is_shown).collect()
    }

    /// Takes a paste of more than one cell, before a field does.
    fn paste(&self, ui: &egui::Ui, scenario: &mut Scenario) -> Option<Command> {
        let is_typing = ui.ctx().text_edit_focused();
        let is_for_table = |event: &mut egui::Event| matches!(event, egui::Event::Paste(text) if !is_typing || text.trim().contains(['\t', '\n']));
        let egui::Event::Paste(text) = ui.input_mut(|input| input.events.extract_if(.., is_for_table).last())? else {
            return None;
        };
        let all = self.columns(scenario);
        let from_focus = self.focus.and_then(|(column, _)| all.iter().position(|own| *own == column));
        let columns = &all[from_focus.unwrap_or(all.len())..];
        ui.memory_mut(|memory| memory.stop_text_input());
        Some(
            match scenario.paste_elements(
                &text.replace("\r\n", "\n").replace('\r', "\n"),
                columns,
                self.focus.map_or(0, |own| own.1),
            ) {
                Ok(taken) => tools::news_of(taken),
                Err(error) if columns.is_empty() => {
                    Command::Refuse(format!("{error}. Or click the first cell to fill, and paste there"))
                }
                Err(error) => Command::Refuse(error.to_string()),
            },
        )
    }

    /// It says what kind the column's numbers are, and opens its menu.
    fn title(&mut self, ui: &mut egui::Ui, scenario: &mut Scenario, column: Column) -> Commands {
        let mut kinds: Vec<&str> =
            (0..scenario.tracers.len()).map(|tracer| kind_of_number(scenario, column, tracer)).collect();
        kinds.dedup();
        let holder = if column.host.is_rock() { "bulk" } else { "fluid" };
        let text = match (column.property, &kinds[..]) {
            (Property::Partition, ["by mass"]) => "D by mass ▾".into(),
            (Property::Partition, [_]) => "K by volume ▾".into(),
            (Property::Partition, _) => "partition ▾".into(),
            (Property::Concentration, [unit]) => format!("{holder}, {unit} ▾"),
            (Property::Concentration, _) => format!("in {holder} ▾"),
        };
        ui.spacing_mut().button_padding.x = 2.0;
        let button = ui.add(egui::Button::new(text).frame_when_inactive(false).truncate());
        ui.ctx()
            .accesskit_node_builder(button.id, |node| node.set_label(format!("Column {}", column.key(scenario, 0))));
        let help = keys::find(&column.key(scenario, 0)).map_or("", |key| key.help);
        let unset = match column.host {
            Host::Inflow(_) => " Without a value, the fluid is that of the rock at the side at the start.",
            _ => "",
        };
        let menu = egui::Popup::menu(&button.on_hover_text(format!("{help}{unset} Click to fill the column.")));
        let (commands, is_emptied) =
            menu.show(|ui| tools::column_menu(ui, scenario, column)).map(|menu| menu.inner).unwrap_or_default();
        self.sides.retain(|&side| !is_emptied || column.host != Host::Inflow(side));
        commands
    }
}

fn name(ui: &mut egui::Ui, scenario: &mut Scenario, tracer: usize, problems: &[Problem], outcome: &mut Outcome) {
    let key = format!("tracer.{}.name", tracer + 1);
    let mut others = scenario.tracer_names();
    let mut name = others.remove(tracer);
    ui.spacing_mut().item_spacing.x = 0.0;
    let entered = name_entry(ui, &key, &mut name, &others.iter().map(String::as_str).collect::<Vec<_>>(), WIDTH - 4.0);
    outcome.judge(ui, &key, problems, entered);
    scenario.rename_tracer(tracer, &name);
    if !others.is_empty() && buttons::icon(ui, true, Icon::X, &format!("Remove {name}")) {
        outcome.removed = Some(tracer);
    }
}

fn options<T: Choice>() -> Vec<(T, &'static str)> {
    T::WORDS.iter().map(|&(_, choice)| (choice, choice.label())).collect()
}

fn unit(ui: &mut egui::Ui, scenario: &mut Scenario, tracer: usize) {
    let mut unit = scenario.tracers[tracer].unit;
    choices::bare_list(ui, &format!("tracer.{}.unit", tracer + 1), &mut unit, &options::<ConcentrationUnit>());
    if unit != scenario.tracers[tracer].unit {
        scenario.set_concentration_unit(tracer, unit);
    }
}

fn basis(ui: &mut egui::Ui, scenario: &mut Scenario, tracer: usize) -> Option<Command> {
    let key = format!("tracer.{}.partition_by", tracer + 1);
    let own = &mut scenario.tracers[tracer];
    let before = own.partition_by;
    choices::bare_list(ui, &key, &mut own.partition_by, &options::<PartitionBasis>());
    let news =
        || format!("The numbers for {} stay as they are, and now count by {}.", own.name, own.partition_by.word());
    (own.partition_by != before).then(|| Command::Tell(news()))
}
