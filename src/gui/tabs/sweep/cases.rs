//! What is told of single cases: how far they are, and what they gave.

use eframe::egui;

use crate::gui::names;
use crate::gui::style::ACCENT;
use crate::study::sweep::{Agenda, Design, Status};

/// More would not fit into a line.
const MOST_SHOWN: usize = 4;

/// A bar for each case that is being solved, with a button to skip it.
pub fn running(ui: &mut egui::Ui, agenda: &mut Agenda) {
    let mut skipped = None;
    let mut shown: Vec<_> = agenda.running.iter().collect();
    // The slowest keep their place, and they are the ones to skip.
    shown.truncate(MOST_SHOWN);
    for (slot, running) in shown.into_iter().enumerate() {
        if ui.available_size_before_wrap().x < 170.0 {
            break;
        }
        ui.add_space(6.0);
        let label = egui::Label::new(egui::RichText::new(format!("Case {}", running.case + 1)).weak());
        ui.add_sized([62.0, 20.0], label).on_hover_text(agenda.sweep.label(running.case));
        ui.add(bar(running.share, 48.0));
        // The button belongs to its case, so that a click that began on another does not skip it.
        let button = ui.push_id((slot, running.case), |ui| ui.small_button("Skip")).inner;
        ui.ctx().accesskit_node_builder(button.id, |node| node.set_label(format!("Skip case {}", running.case + 1)));
        skipped = button.clicked().then_some(running.case).or(skipped);
    }
    skipped.into_iter().for_each(|case| agenda.skip(case));
}

pub fn bar(share: f64, width: f32) -> egui::ProgressBar {
    egui::ProgressBar::new(share as f32).desired_width(width).desired_height(8.0).fill(ACCENT)
}

/// Its values, its measure and its message.
pub fn description(agenda: &Agenda, case: usize) -> String {
    let sweep = &agenda.sweep;
    let Some(outcome) = agenda.outcomes.get(case) else { return String::new() };
    let mut lines = vec![format!("Case {}", case + 1)];
    if matches!(sweep.design, Design::Ranking(_)) {
        lines.push(sweep.label(case));
    } else {
        let told = |(key, value): (&str, &str)| {
            format!("{} = {}", names::of_value(key, &sweep.base), sweep.value_in_words(key, value))
        };
        lines.extend(sweep.keys().into_iter().zip(sweep.values(case)).map(told));
    }
    let gauge = sweep.gauge();
    lines.push(format!("{}: {}", gauge.label, gauge.reading_in_words(gauge.reading(outcome))));
    if !outcome.message.is_empty() {
        lines.push(format!("\n{}", names::advice(&outcome.message)));
    }
    if outcome.status != Status::Failed {
        lines.push("\nClick to open it.".into());
    }
    lines.join("\n")
}
