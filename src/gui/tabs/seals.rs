//! The table of verdicts on the seals.

use eframe::egui::{self, Rect, RichText, UiBuilder};

use crate::gui::names;
use crate::input::number;
use crate::measure::{Seal, seals};
use crate::render::Subject;
use crate::scenario::units::Quantity;

pub fn table(ui: &mut egui::Ui, area: Rect, run: &Subject, all: &[Seal]) {
    let ui = &mut ui.new_child(UiBuilder::new().max_rect(area.shrink2(egui::vec2(16.0, 6.0))).id_salt("seals"));
    let units = run.scenario().units();
    ui.label(RichText::new(format!("Seals after {}", units.text(Quantity::Time, run.time_myr()))).strong());
    if all.is_empty() {
        ui.weak("There is no seal: no layer has less than half the permeability of the one that the fluid comes from.");
        return;
    }
    let time = |time: Option<f64>| time.map_or("no".into(), |time| format!("at {}", units.text(Quantity::Time, time)));
    let share = |share: Option<f64>| share.map(seals::share_in_words);
    let headings = [
        ("Seal", "A layer with less than half the permeability of the one that the fluid comes from."),
        ("Entered", "When a wave or injected fluid had come 1 % of its thickness into it."),
        ("Crossed", "When either left it on its far side."),
        ("Fluid has come", "Where that is furthest, and the seal's thickness there."),
        ("Injected in", "The share of all injected fluid that has entered it."),
        ("Injected through", "The share that has left it on its far side."),
    ];
    let columns = if all[0].entered_share.is_some() { 6 } else { 4 };
    egui::ScrollArea::both().auto_shrink(false).show(ui, |ui| {
        egui::Grid::new("table").striped(true).spacing([22.0, 6.0]).show(ui, |ui| {
            for (heading, meaning) in &headings[..columns] {
                ui.weak(*heading).on_hover_text(*meaning);
            }
            ui.end_row();
            // As they lie in the rock.
            let mut rows: Vec<&Seal> = all.iter().collect();
            rows.sort_by_key(|seal| std::cmp::Reverse(seal.layer));
            for seal in rows {
                let name = RichText::new(names::shortened(&names::for_display(&seal.name), 28));
                let name = if seal.crossed_myr.is_some() { name.color(ui.visuals().warn_fg_color) } else { name };
                ui.label(name).on_hover_text(seal.verdict());
                let reach = format!("{} of {}", number::length(seal.reach_km), number::length(seal.thickness_km));
                let cells = [time(seal.entered_myr), time(seal.crossed_myr), reach];
                for cell in cells.into_iter().chain(share(seal.entered_share)).chain(share(seal.passed_share)) {
                    ui.label(cell);
                }
                ui.end_row();
            }
        });
    });
}
