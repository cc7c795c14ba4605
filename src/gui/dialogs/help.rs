//! The help sheet: keys, equations and the citation.

use eframe::egui;

use crate::gui::names;
use crate::gui::platform::IS_BROWSER;

const KEYS: [(&str, &str); 14] = [
    ("Ctrl+Enter, Ctrl+Period", "Run, stop"),
    ("Space", "Play and pause"),
    ("← →  Home  End", "Step through time"),
    ("Wheel or pinch, drag", "Zoom and pan a map"),
    ("Shift+drag", "Draw a section in any direction, as the Section tool does"),
    ("Delete", "Remove the selected point or shape"),
    ("Ctrl+Z, Ctrl+Shift+Z", "Undo, redo"),
    ("Ctrl+O, Ctrl+S", "Open, save the scenario"),
    ("Ctrl+E", "Export this view as a figure"),
    ("Ctrl+Plus, Ctrl+Minus", "Larger and smaller type"),
    ("Page Down, Page Up", "The next and the previous step of a lesson"),
    ("F5", "Full-screen presentation, which plays in a loop outside lessons"),
    ("C", "Show and hide the side panel, or a presentation's controls"),
    ("F1", "This sheet"),
];

const EQUATIONS: [(&str, &str); 5] = [
    ("∂φ/∂t = (1 − φ) (s + r − ∇·q)", "Porosity φ changes by injection s, reaction r and the flow."),
    ("∂p/∂t / K + φ^m p / (η σ(p)) = ∇·q − s", "Pores yield to the effective pressure p, elastically and viscously."),
    ("q = (k/μ) (φ/φ₀)^n (∇p + (1 − φ) Δρ g e)", "Darcy's flux q follows pressure and buoyancy; e points up."),
    ("σ = 1 − (1 − c₁) (1 − tanh(p/c₂)) / 2", "Rock under fluid overpressure is weaker."),
    ("∂C/∂t + ∇·(C q / (φ + (1 − φ) D)) = 0", "A tracer C moves the slower, the more the solid holds of it."),
];

const SYMBOLS: &str = "K and η are the rock's bulk modulus and viscosity. k/μ is permeability over fluid viscosity at the \
                       reference porosity φ₀, and n and m are the exponents of permeability and viscosity. Δρ is how \
                       much denser the solid is than the fluid. c₁ and c₂ are the ratio and onset of weakening, and D \
                       is the partition coefficient. p is rock pressure minus fluid pressure, so fluid overpressure \
                       makes it negative.";

const CITATION: &str = "S. Boisserée, E. Moulas and M. Bachmayr: Fluid flow channeling and mass transport with discontinuous \
                        porosity distribution. Geoscientific Model Development 18, 8143 (2025). arXiv:2411.14211.";

/// A text in which the letter after each `^` is raised.
fn with_exponents(text: &str, colour: egui::Color32) -> egui::text::LayoutJob {
    let format = |size, valign| egui::TextFormat {
        valign,
        ..egui::TextFormat::simple(egui::FontId::proportional(size), colour)
    };
    let mut job = egui::text::LayoutJob::default();
    for (index, part) in text.split('^').enumerate() {
        let (raised, level) = part.split_at(usize::from(index > 0));
        job.append(raised, 0.0, format(10.0, egui::Align::TOP));
        job.append(level, 0.0, format(14.0, egui::Align::BOTTOM));
    }
    job
}

pub fn show(ui: &mut egui::Ui) {
    ui.set_width(780.0_f32.min(ui.ctx().content_rect().width() - 60.0));
    super::heading::show(ui, &format!("Porowave {}", crate::VERSION));
    let accent = ui.visuals().hyperlink_color;
    let heading = |text: &str| egui::RichText::new(text).size(16.0).color(accent);
    egui::ScrollArea::vertical().min_scrolled_height(ui.ctx().content_rect().height() - 130.0).show(ui, |ui| {
        for (title, rows) in [("Keys", &KEYS[..]), ("The model", &EQUATIONS[..])] {
            ui.label(heading(title));
            egui::Grid::new(title).min_row_height(16.0).min_col_width(290.0).show(ui, |ui| {
                for (left, right) in rows.iter().filter(|(keys, _)| !(IS_BROWSER && *keys == "F5")) {
                    ui.label(with_exponents(&names::of_keys(ui.ctx(), left), ui.visuals().strong_text_color()));
                    ui.label(*right);
                    ui.end_row();
                }
            });
            ui.add_space(6.0);
        }
        ui.weak(SYMBOLS);
        ui.add_space(6.0);
        ui.horizontal(|ui| {
            ui.label(heading("Citation"));
            if ui.button("Copy").clicked() {
                ui.ctx().copy_text(CITATION.into());
            }
        });
        ui.label(CITATION);
    });
}
