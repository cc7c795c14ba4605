//! The verdict on each seal, as a card.

use eframe::egui::{self, Rect, RichText, UiBuilder};

use crate::gui::names;
use crate::input::number;
use crate::measure::{Seal, seals};
use crate::render::Subject;
use crate::scenario::units::{Quantity, Units};

const CARD_WIDTH: f32 = 264.0;

/// Unless it `is_current`, the run is no longer the one on the maps.
pub fn show(ui: &mut egui::Ui, area: Rect, run: &Subject, all: &[Seal], is_current: bool) {
    let ui = &mut ui.new_child(UiBuilder::new().max_rect(area.shrink2(egui::vec2(12.0, 6.0))).id_salt("seals"));
    let units = run.scenario().units();
    if is_current && !run.is_sketch() {
        ui.label(format!("Seals after {}", units.text(Quantity::Time, run.time_myr())));
    } else {
        ui.label("Updating the seals…");
        ui.set_opacity(0.35);
    }
    if all.is_empty() {
        ui.weak("There is none: no layer has less than half the permeability of the one that the fluid comes from.");
    }
    // As they lie in the rock.
    let mut from_the_top: Vec<&Seal> = all.iter().collect();
    from_the_top.sort_by_key(|seal| std::cmp::Reverse(seal.layer));
    let columns = (ui.available_width() / (CARD_WIDTH + 24.0)).max(1.0) as usize;
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for row in from_the_top.chunks(columns) {
            ui.horizontal_top(|ui| {
                for seal in row {
                    egui::Frame::group(ui.style())
                        .inner_margin(8)
                        .show(ui, |ui| ui.vertical(|ui| card(ui, seal, &units)));
                }
            });
        }
    });
}

fn card(ui: &mut egui::Ui, seal: &Seal, units: &Units) {
    ui.set_width(CARD_WIDTH);
    let ink = if seal.entered_myr.is_some() || seal.would_fracture() {
        ui.visuals().warn_fg_color
    } else {
        ui.visuals().strong_text_color()
    };
    let heading = format!("{} {}", names::shortened(&names::for_display(&seal.name), 28), seal.state());
    ui.add(egui::Label::new(RichText::new(heading).size(15.0).color(ink)).wrap());
    let time =
        |time: Option<f64>| Some(time.map_or("no".into(), |time| format!("at {}", units.text(Quantity::Time, time))));
    let reach = format!("{} of {}", number::length(seal.reach_km), number::length(seal.thickness_km));
    let entered = match seal.entered_myr {
        None if seal.reach_km > 0.0 => Some("by less than 1 %".into()),
        entered => time(entered),
    };
    let margin = seal.fracture_margin_mpa.map(|margin| units.text(Quantity::Pressure, margin));
    let rows = [
        ("Entered", "When a wave or injected fluid had come 1 % of its thickness into it.", entered),
        ("Crossed", "When either left it on its far side.", time(seal.crossed_myr)),
        ("Fluid has come", "Where that is furthest, and the seal's thickness there.", Some(reach)),
        (
            "Injected, entered",
            "The share of all injected fluid that has entered it.",
            seal.entered_share.map(seals::share_in_words),
        ),
        (
            "Injected, passed",
            "The share that has left it on its far side.",
            seal.passed_share.map(seals::share_in_words),
        ),
        (
            "Margin to fracture",
            "How much more pressure would have fractured it, where its overpressure was greatest.",
            margin,
        ),
    ];
    egui::Grid::new(seal.layer).min_row_height(0.0).spacing([14.0, 3.0]).show(ui, |ui| {
        for (label, meaning, value) in rows {
            let Some(value) = value else { continue };
            ui.weak(label).on_hover_text(meaning);
            ui.label(value);
            ui.end_row();
        }
    });
}
