//! What each rock has gained of each element, and its ore, at the time shown.

use eframe::egui::{self, RichText};

use crate::gui::command::{Command, Commands};
use crate::gui::names;
use crate::gui::platform::threads;
use crate::gui::state::document::Document;
use crate::gui::state::purpose::Purpose;
use crate::gui::style::{self, Icon};
use crate::gui::tabs::frame;
use crate::gui::widgets::{self, Form, Sheet, Stage, buttons};
use crate::gui::work::jobs::{Jobs, Latest};
use crate::input::number;
use crate::io::export::charted::Charted;
use crate::measure::elements::budget::Budget;
use crate::measure::elements::{ElementTable, TableRequest, spider};
use crate::render::{Chart, Subject, elements};
use crate::scenario::units::Quantity;
use crate::scenario::{Scenario, keys};

/// The first two are of all rock.
const ORE_COLUMNS: [(&str, f32); 6] = [
    ("unaccounted", 84.0),
    ("peak enrichment", 108.0),
    ("rock", 66.0),
    ("grade", 88.0),
    ("mostly in", 84.0),
    ("where", 290.0),
];
const GAIN_COLUMNS: [(&str, f32); 2] = [("gain", 74.0), ("of its start", 76.0)];

struct Answer {
    budgets: std::sync::Arc<Vec<Budget>>,
    charts: Vec<Chart>,
}

#[derive(Default)]
pub struct BudgetView {
    answer: Latest<(Subject, f64), Answer>,
    time: f64,
    /// Whether it is the table of ore that is exported, and not that of gains.
    exports_ore: bool,
}

impl BudgetView {
    pub fn tools(&mut self, ui: &mut egui::Ui, document: &mut Document, has_result: bool) -> Commands {
        const KEY: &str = "ore.enrichment";
        let units = document.units();
        let form = Form { problems: &document.problems, ..Form::plain(&units) };
        let help = keys::find(KEY).map_or("", |key| key.help);
        let threshold = &mut document.scenario.ore.enrichment;
        ui.label("Ore is rock enriched over").on_hover_text(format!("{help} That includes what its fluid holds."));
        let mut entry = form.entry(ui, KEY, *threshold);
        let entered = form.field(ui, &mut entry, threshold);
        ui.label("times");
        ui.separator();
        let mut commands = Commands::default();
        for (is_ore, text) in [(false, "Gains as CSV…"), (true, "Ore as CSV…")] {
            let obstacle = (!has_result).then_some("Press Run first");
            if buttons::tool_unless(ui, obstacle, Icon::Download, [text; 2], "The table's numbers, at the time shown") {
                self.exports_ore = is_ore;
                commands.add(Command::AskForPath(Purpose::ExportData("csv")));
            }
        }
        form.judge(ui, KEY, entry.unit, entered);
        commands
    }

    pub fn show(&mut self, ui: &mut egui::Ui, stage: &Stage, result: &Subject) {
        self.time = stage.time.min(result.time_myr());
        let question = (result.clone(), self.time);
        let work = |jobs: &Jobs, (run, time): (Subject, f64)| {
            let answer = move || Ok(Answer { budgets: run.budgets(time), charts: elements::budgets(&run, time) });
            jobs.start(|_| threads::on_own_threads(answer))
        };
        // It takes too long to follow the timeline, or a run under way.
        self.answer.collect(stage.jobs);
        if stage.is_at_rest && !result.is_sketch() {
            self.answer.ask_by(stage.jobs, question.clone(), work);
        }
        let (area, footer) = frame::body(ui, stage);
        let Some((answered @ (run, time), Answer { budgets, charts })) = self.answer.answer() else {
            return frame::placeholder(ui, "Adding up the elements…");
        };
        let scenario = run.scenario();
        let per = match scenario.domain {
            domain if domain.is_axial() => "",
            domain if domain.is_column() => " Masses are for each m² of the column.",
            _ => " Masses are for each m along the strike.",
        };
        if *answered == question {
            let when = scenario.units().text(Quantity::Time, *time);
            frame::footer(ui, footer, RichText::new(format!("At {when}.{per} A negative gain is a loss.")).weak());
        } else {
            frame::footer(ui, footer, RichText::new("Adding up the elements…").color(ui.visuals().warn_fg_color));
            ui.multiply_opacity(0.35);
        }
        let needed = (style::row_height(ui) + 3.0) * (budgets.len() + 2) as f32 + 20.0;
        let (upper, lower) = area.split_top_bottom_at_y(area.bottom() - needed.min(0.45 * area.height()));
        let has_ore = budgets.iter().any(|budget| budget.ore.is_some());
        widgets::chart_grid(ui, upper, if has_ore { charts } else { &charts[..1] });
        table(ui, lower, scenario, budgets);
    }

    pub fn charted(&self, result: &Subject) -> Charted {
        let table = if self.exports_ore { ElementTable::Ore } else { ElementTable::Gains };
        let (phase, reservoir) = Default::default();
        Charted::Elements(result.clone(), TableRequest { table, time: self.time, probes: Vec::new(), phase, reservoir })
    }
}

fn table(ui: &mut egui::Ui, area: egui::Rect, scenario: &Scenario, budgets: &[Budget]) {
    let of_gains = scenario.regions().flat_map(|_| GAIN_COLUMNS);
    let (titles, widths): (Vec<&str>, Vec<f32>) = [("", 70.0)].into_iter().chain(of_gains).chain(ORE_COLUMNS).unzip();
    let rocks =
        scenario.regions().map(|region| (names::for_display(&scenario.region_name(region)), GAIN_COLUMNS.len()));
    let ore = [("All rock".into(), 2), ("Ore".into(), ORE_COLUMNS.len() - 2)];
    let groups: Vec<(String, usize)> = [("Element".into(), 1)].into_iter().chain(rocks).chain(ore).collect();
    let order = spider::order(scenario);
    let sheet = Sheet { name: "budget", widths: &widths, frozen: 1, groups: &groups, rows: order.len() };
    sheet.show(ui, area, |ui, row, column| {
        let text = match row {
            None => RichText::new(titles[column]).weak(),
            Some(row) => RichText::new(cell(scenario, order[row], &budgets[order[row]], column)),
        };
        let is_of_error = titles[column] == ORE_COLUMNS[0].0;
        let is_doubtful = is_of_error && row.is_some_and(|row| budgets[order[row]].doubt().is_some());
        let label = ui
            .add(egui::Label::new(if is_doubtful { text.color(ui.visuals().warn_fg_color) } else { text }).truncate());
        if is_of_error {
            label.on_hover_text(
                "All gains, less what has come in through sides and wells. The gains are wrong by about as much.",
            );
        }
    });
}

fn cell(scenario: &Scenario, tracer: usize, budget: &Budget, column: usize) -> String {
    let Some(column) = column.checked_sub(1) else { return names::for_display(&scenario.tracers[tracer].name) };
    let signed = |text: String| if text.starts_with('-') { text.replacen('-', "−", 1) } else { format!("+{text}") };
    let region = column / GAIN_COLUMNS.len();
    if let Some(&gain) = budget.gains.get(region) {
        return match (column % GAIN_COLUMNS.len(), budget.starts[region]) {
            (0, _) => signed(number::mass(gain)),
            (_, 0.0) => String::new(),
            (_, start) => signed(format!("{} %", number::short(100.0 * gain / start, 3))),
        };
    }
    let units = scenario.units();
    match (column - GAIN_COLUMNS.len() * budget.gains.len(), budget.ore) {
        (0, _) => budget.unaccounted.map_or("unknown".into(), |mass| signed(number::mass(mass))),
        (1, _) => budget.peak_enrichment.map(|peak| number::short(peak, 3)).unwrap_or_default(),
        (2, None) => "none".into(),
        (_, None) => String::new(),
        (2, Some(ore)) => number::mass(ore.rock_mass),
        (3, Some(ore)) => format!("{} {}", number::short(ore.grade, 3), scenario.tracer_unit(tracer)),
        (4, Some(ore)) => names::for_display(&scenario.region_name(ore.host)),
        (_, Some(ore)) => {
            let [bottom, top] = ore.heights_km.map(|height| units.height.shown(height));
            let [low, high] = [bottom.min(top), bottom.max(top)].map(|end| number::short(end, 4));
            let upward = format!("{} {low} to {high} {}", units.symbol(1), units.height.name);
            let across = format!(", about {}", units.coordinate(0, ore.centre_km[0], 3));
            upward + if scenario.domain.is_column() { "" } else { &across }
        }
    }
}
