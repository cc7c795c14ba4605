//! The choice of a field. For a tracer's, the element and the kind are chosen apart.

use eframe::egui;

use super::buttons::{self, Segment};
use crate::gui::names;
use crate::measure::{Field, Phase};
use crate::scenario::Scenario;

/// Buttons for the elements stand in rows of so many.
const IN_A_ROW: usize = 7;

/// The tracers as buttons. Returns the one that is clicked. Assistive tools call each `role` and its name.
pub fn tracer_buttons(ui: &mut egui::Ui, scenario: &Scenario, role: &str, chosen: Option<usize>) -> Option<usize> {
    let longest = scenario.tracers.iter().map(|tracer| tracer.name.chars().count()).max().unwrap_or(0);
    let in_a_row = if longest > 4 { 2 } else { IN_A_ROW };
    let mut clicked = None;
    egui::Grid::new(role).min_col_width(0.0).spacing([2.0, 2.0]).show(ui, |ui| {
        for (index, tracer) in scenario.tracers.iter().enumerate() {
            let name = names::shortened(&names::for_display(&tracer.name), 16);
            let button = ui.add(egui::Button::selectable(chosen == Some(index), name).min_size(egui::vec2(34.0, 0.0)));
            ui.ctx().accesskit_node_builder(button.id, |node| node.set_label(format!("{role} {}", tracer.name)));
            clicked = button.clicked().then_some(index).or(clicked);
            if (index + 1).is_multiple_of(in_a_row) {
                ui.end_row();
            }
        }
    });
    clicked
}

/// A drop-down list of them.
pub fn tracer_list(ui: &mut egui::Ui, scenario: &Scenario, role: &str, tracer: &mut usize) {
    let name =
        scenario.tracers.get(*tracer).map_or(String::new(), |own| names::shortened(&names::for_display(&own.name), 16));
    let combo = egui::ComboBox::from_id_salt(role).width(48.0).height(500.0).selected_text(name);
    let combo = combo.show_ui(ui, |ui| *tracer = tracer_buttons(ui, scenario, role, Some(*tracer)).unwrap_or(*tracer));
    ui.ctx().accesskit_node_builder(combo.response.id, |node| node.set_label(role));
}

pub fn phases(ui: &mut egui::Ui, phase: &mut Phase) -> bool {
    let meanings = ["The solid and its fluid together", "The fluid or melt", "The grains"];
    buttons::joined(ui, phase, &Phase::ALL.map(|own| Segment::new(own, own.word(), meanings[own as usize])))
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Concentration,
    Enrichment,
    Ratio,
}

/// A field of the tracers, taken apart.
#[derive(Clone, Copy)]
struct Parts {
    tracers: [usize; 2],
    kind: Kind,
    phase: Phase,
}

impl Parts {
    fn of(field: Field) -> Option<Self> {
        let (kind, phase) = match field {
            Field::Enrichment(_) => (Kind::Enrichment, Phase::Bulk),
            Field::Ratio(_, phase) => (Kind::Ratio, phase),
            Field::Concentration(_, phase) => (Kind::Concentration, phase),
            Field::FluidFraction(_) => (Kind::Concentration, Phase::Fluid),
            Field::SolidFraction(_) => (Kind::Concentration, Phase::Solid),
            _ => (Kind::Concentration, Phase::Bulk),
        };
        let first = field.tracer()?;
        Some(Self { tracers: [first, field.tracers().nth(1).unwrap_or(first)], kind, phase })
    }

    fn field(self, scenario: &Scenario) -> Field {
        match self.kind {
            Kind::Concentration => Field::in_phase(scenario, self.tracers[0], self.phase),
            Kind::Enrichment => Field::Enrichment(self.tracers[0]),
            Kind::Ratio => Field::Ratio(self.tracers, self.phase),
        }
    }
}

/// The `others`, and beside them the tracers. Returns the field that is chosen. One of the others closes the menu.
pub fn menu(ui: &mut egui::Ui, scenario: &Scenario, present: Field, others: &[Field]) -> Option<Field> {
    let mut chosen = None;
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    ui.horizontal_top(|ui| {
        ui.vertical(|ui| {
            for &field in others {
                if ui.selectable_label(field == present, field.title(scenario)).clicked() {
                    chosen = Some(field);
                    ui.close();
                }
            }
        });
        ui.add_space(12.0);
        chosen = ui.vertical(|ui| of_tracers(ui, scenario, present)).inner.or(chosen);
    });
    chosen
}

fn of_tracers(ui: &mut egui::Ui, scenario: &Scenario, present: Field) -> Option<Field> {
    let shown = Parts::of(present);
    let mut parts = shown.or(Parts::of(Field::of_tracer(scenario, 0)))?;
    ui.weak("Element");
    let element = tracer_buttons(ui, scenario, "Element", shown.map(|parts| parts.tracers[0]));
    parts.tracers[0] = element.unwrap_or(parts.tracers[0]);

    ui.weak("Shown as");
    let has_pair = scenario.tracers.len() > 1;
    let ratio = if has_pair { "Its mass over that of another element" } else { "A ratio needs two tracers" };
    let kinds = [
        Segment::new(Some(Kind::Concentration), "concentration", "In its unit"),
        Segment::new(
            Some(Kind::Enrichment),
            "enrichment",
            "The bulk's concentration over what that place started with",
        ),
        Segment { is_enabled: has_pair, ..Segment::new(Some(Kind::Ratio), "ratio", ratio) },
    ];
    let mut kind = shown.map(|parts| parts.kind);
    let mut is_changed = buttons::joined(ui, &mut kind, &kinds) || element.is_some();
    if kind == Some(Kind::Ratio) && parts.kind != Kind::Ratio {
        parts.tracers[1] = (parts.tracers[0] + 1) % scenario.tracers.len();
    }
    parts.kind = kind.unwrap_or(parts.kind);
    if shown.is_some() && parts.kind != Kind::Enrichment {
        ui.weak("In the");
        is_changed |= phases(ui, &mut parts.phase);
    }
    if parts.kind == Kind::Ratio {
        ui.weak("Divided by");
        let below = tracer_buttons(ui, scenario, "Divided by", Some(parts.tracers[1]));
        parts.tracers[1] = below.unwrap_or(parts.tracers[1]);
        is_changed |= below.is_some();
    }
    is_changed.then(|| parts.field(scenario))
}
