//! The help sheet: keys, equations and the citation.

use eframe::egui;

const KEYS: [(&str, &str); 11] = [
    ("Ctrl+Enter", "Run, or stop"),
    ("Space", "Play and pause"),
    ("← →  Home  End", "Step through time"),
    ("Wheel, drag", "Zoom and pan a map"),
    ("Shift+drag", "Draw a section in any direction"),
    ("Delete", "Remove the selected point or shape"),
    ("Ctrl+Z, Ctrl+Shift+Z", "Undo, redo"),
    ("Ctrl+O, Ctrl+S", "Open, save the scenario"),
    ("Ctrl+Plus, Ctrl+Minus", "Larger and smaller type"),
    ("F5", "Presentation mode"),
    ("F1", "This sheet"),
];

const EQUATIONS: [(&str, &str); 5] = [
    ("∂φ/∂t = −(1 − φ) ∇·q", "Porosity φ changes as fluid comes and goes."),
    ("∂p/∂t / K + φ^m p / (η σ(p)) = ∇·q", "Pores yield to the effective pressure p, elastically and viscously."),
    ("q = (k/μ) (φ/φ₀)^n (∇p + (1 − φ) Δρ g e)", "Darcy's flux q follows pressure and buoyancy; e points up."),
    ("σ = 1 − (1 − c₁) (1 − tanh(p/c₂)) / 2", "Rock under fluid overpressure is weaker."),
    ("∂C/∂t + ∇·(C q / (φ + (1 − φ) KD)) = 0", "A tracer C moves the slower, the more the solid holds of it."),
];

const CITATION: &str = "S. Boisserée, E. Moulas and M. Bachmayr: Fluid flow channeling and mass transport with discontinuous \
                        porosity distribution. Geoscientific Model Development 18, 8143 (2025). arXiv:2411.14211.";

pub fn show(ui: &mut egui::Ui) {
    ui.set_width(780.0_f32.min(ui.ctx().content_rect().width() - 60.0));
    super::heading(ui, &format!("Porowave {}", crate::VERSION));
    egui::ScrollArea::vertical().min_scrolled_height(ui.ctx().content_rect().height() - 130.0).show(ui, |ui| {
        for (title, rows) in [("Keys", &KEYS[..]), ("The model", &EQUATIONS[..])] {
            ui.strong(title);
            egui::Grid::new(title).min_row_height(16.0).min_col_width(330.0).show(ui, |ui| {
                for (left, right) in rows {
                    ui.monospace(*left);
                    ui.label(*right);
                    ui.end_row();
                }
            });
            ui.separator();
        }
        ui.strong("The method and the model are those of");
        ui.label(CITATION);
        if ui.button("Copy the citation").clicked() {
            ui.ctx().copy_text(CITATION.into());
        }
    });
}
